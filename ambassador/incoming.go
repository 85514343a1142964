package ambassador

import (
	"bytes"
	"errors"
	"slices"
	"time"

	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// receive takes a frame, or the word that the RTI is absent, on whichever goroutine is reading the connection.
func (s *session) receive(frame []byte, absent bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err != nil {
		return
	}
	if absent {
		s.link.Absent(time.Now())
		return
	}
	batch, err := s.link.Receive(frame)
	for s.reader.Reset(batch); err == nil && s.reader.Len() > 0; {
		err = s.take(batch)
	}
	if err != nil {
		if _, refused := errors.AsType[*Error](err); !refused {
			err = ErrNotConnected.with("%v", err)
		}
		s.fail(err)
	}
	s.arrival = wire.Message{}
	s.reader.Reset(nil)
	s.changed.Broadcast()
}

// take reads one message. A callback goes to the inbox, and earns the RTI credit
// when it is evoked. Anything else takes effect now.
func (s *session) take(batch []byte) error {
	start, m := len(batch)-s.reader.Len(), &s.arrival
	if err := m.Skim(&s.reader); err != nil {
		return err
	}
	packed := batch[start : len(batch)-s.reader.Len()]
	if m.Op < wire.FirstCallback {
		s.link.Consume(len(packed))
		return s.notice(m)
	}
	switch {
	case m.Op == wire.Grant && !s.noHorizon:
		s.horizon = timemgmt.Time(m.Limit)
	case m.Op == wire.InitiateSave:
		s.markers++
	case m.Op == wire.Resigned:
		return ErrFederateNotExecutionMember.with("%s", m.Text)
	}
	s.inbox.arrived.Raw(packed)
	s.inbox.count++
	return nil
}

func (s *session) notice(m *wire.Message) (err error) {
	switch m.Op {
	case wire.Reply, wire.Exception, wire.Moved:
		if len(s.replies) == 0 {
			return errors.New("the RTI answered a call that was never made")
		}
		for i := range m.Items {
			m.Items[i].Data = bytes.Clone(m.Items[i].Data) // the frame's bytes are about to be reused
		}
		*s.replies[0] = *m
		s.replies = slices.Delete(s.replies, 0, 1)
	case wire.Refused:
		if Exception(m.Name) == ErrFederateNotExecutionMember {
			return errResigned // another goroutine's call crossed the resignation
		}
		// The federate was told that this call had succeeded. To go on without
		// it would silently corrupt the results.
		return ErrNotConnected.with("the RTI refused a call that did not wait for its answer, "+
			"so the federate cannot go on: %s: %s", m.Name, m.Text)
	case wire.Introduce:
		s.federate[m.Federate] = m.Name
	case wire.ModelChanged:
		var model *omt.Model
		if model, err = omt.UnmarshalModel(bytes.Clone(m.Tag)); err == nil {
			s.model = model
		}
	case wire.ObjectRights, wire.InteractionRights, wire.RegionRights, wire.Congested:
		s.change(m)
	case wire.Plan:
		s.takePlan(m)
	case wire.Rewind:
		err = s.rewind(m)
	case wire.Perform:
		s.perform(m)
	case wire.Recall:
		s.surrender()
	}
	return err
}

// inbox is the queue of callbacks that wait to be evoked, still packed. It has two
// buffers, so that what arrives never moves the bytes that a callback is reading.
type inbox struct {
	arrived  pack.Writer
	draining []byte
	reader   pack.Reader // of draining
	count    int
}

// pop unpacks the oldest callback, which is valid until the next pop, and returns
// its size.
func (q *inbox) pop(into *wire.Message) (int, error) {
	if q.reader.Len() == 0 {
		if cap(q.draining) > 4*credit {
			q.draining = nil // let a burst go
		}
		q.draining = q.arrived.Swap(q.draining)
		q.reader.Reset(q.draining)
	}
	q.count--
	before := q.reader.Len()
	if err := into.Unpack(&q.reader); err != nil {
		*q = inbox{} // what follows a lost callback would mislead
		return 0, err
	}
	return before - q.reader.Len(), nil
}
