package gateway

import (
	"context"
	"errors"
	"maps"

	"github.com/tactus-rti/tactus/ambassador"
)

// sentByID holds the messages that the simulator has given an id.
type sentByID[T ambassador.Time] struct {
	messages map[string]sentMessage[T]
	room     int // for so many, before those that are past are cleared out
}

// sentMessage is one of those. Its fields are saved.
type sentMessage[T ambassador.Time] struct {
	Retraction ambassador.Retraction
	Time       T
	Sent       Sent
}

func (s *sentByID[T]) add(id string, m sentMessage[T], now T) {
	if s.messages == nil {
		s.messages = map[string]sentMessage[T]{}
	}
	if len(s.messages) >= s.room {
		maps.DeleteFunc(s.messages, func(_ string, m sentMessage[T]) bool { return m.Time <= now })
		s.room = 2*len(s.messages) + 16
	}
	s.messages[id] = m
}

// send carries out an update, a send or a delete.
func (f *federate[T]) send(ctx context.Context, r *Request, t T) error {
	values, err := f.parseValues(r.Values)
	switch op, timed := r.Op, r.Time != ""; {
	case err != nil:
	case r.ID != "" && !timed:
		err = errors.New(`id: only a message with the key "time" can be retracted`)
	case r.ID != "" && !f.regulating:
		err = refuse(ambassador.ErrTimeRegulationIsNotEnabled, "id: only a federate that has joined with a lookahead can retract")
	case op == "update" && timed:
		err = f.UpdateAt(ctx, r.Object, values, t)
	case op == "update":
		err = f.Update(ctx, r.Object, values)
	case op == "delete" && timed:
		err = f.DeleteAt(ctx, r.Object, t)
	case op == "delete":
		err = f.Delete(ctx, r.Object)
	case r.Region != "" && timed:
		err = f.SendInAt(ctx, r.Region, r.Class, values, t)
	case r.Region != "":
		err = f.SendIn(ctx, r.Region, r.Class, values)
	case timed:
		err = f.SendAt(ctx, r.Class, values, t)
	default:
		err = f.Send(ctx, r.Class, values)
	}
	if err == nil && r.ID != "" {
		f.keeper.sent.add(r.ID, sentMessage[T]{f.LastSent(), t, Sent{r.Op, r.Class, r.Object}}, f.Now())
	}
	return err
}

func (f *federate[T]) retract(ctx context.Context, id string) (Reply, error) {
	m, ok := f.keeper.sent.messages[id]
	if !ok || m.Time <= f.Now() {
		return Reply{}, refuse(ambassador.ErrMessageCanNoLongerBeRetracted,
			"no message with the id %.80q is still to come: none was sent, its time has passed, or it has been retracted", id)
	}
	if err := f.Retract(ctx, m.Retraction); err != nil {
		return Reply{}, err
	}
	delete(f.keeper.sent.messages, id)
	return Reply{Retracted: new(m.Sent)}, nil
}
