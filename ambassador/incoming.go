package ambassador

import (
	"bytes"
	"errors"
	"time"

	"github.com/tactus-rti/tactus/internal/lane"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// receive takes a frame, on whichever goroutine is reading the connection.
func (s *session) receive(m lane.Message) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err != nil {
		return
	}
	if m.NoResponders {
		s.link.Absent(time.Now())
		return
	}
	batch, err := s.link.Receive(bytes.Clone(m.Data)) // callbacks may keep what they are given
	for s.reader.Reset(batch); err == nil && s.reader.Len() > 0; {
		err = s.take()
	}
	if _, refused := errors.AsType[*Error](err); refused {
		s.fail(err)
	} else if err != nil {
		s.fail(ErrNotConnected.with("%v", err))
	}
	s.changed.Broadcast()
}

// take reads one message. A callback goes to the inbox, and earns the RTI credit
// when it is evoked. Anything else takes effect now.
func (s *session) take() error {
	before := s.reader.Len()
	entry := s.inbox.push()
	err := entry.Unpack(&s.reader)
	entry.size = before - s.reader.Len()
	if err == nil && entry.Op >= wire.FirstCallback {
		if entry.Op == wire.Grant && !s.noHorizon {
			s.horizon = timemgmt.Time(entry.Limit)
		}
		return nil
	}
	notice := s.inbox.unpush()
	if err != nil {
		return err
	}
	s.link.Consume(notice.size)
	return s.notice(&notice.Message)
}

func (s *session) notice(m *wire.Message) (err error) {
	switch m.Op {
	case wire.Reply, wire.Exception:
		if len(s.replies) == 0 {
			return errors.New("the RTI answered a call that was never made")
		}
		*s.replies[0], s.replies = *m, s.replies[1:]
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
		if model, err = omt.UnmarshalModel(m.Tag); err == nil {
			s.model = model
		}
	case wire.ObjectRights, wire.InteractionRights, wire.Congested:
		s.change(m)
	case wire.Recall:
		s.surrender()
	}
	return err
}

// inbox is the queue of callbacks that wait to be evoked.
type inbox struct {
	entries []entry
	head    int
}

type entry struct {
	wire.Message
	size int // on the link
}

func (q *inbox) len() int { return len(q.entries) - q.head }

// push adds an empty entry, and returns it to be filled.
func (q *inbox) push() *entry {
	if len(q.entries) == cap(q.entries) && q.head >= len(q.entries)/2 {
		n := copy(q.entries, q.entries[q.head:])
		clear(q.entries[n:])
		q.entries, q.head = q.entries[:n], 0
	}
	q.entries = append(q.entries, entry{})
	return &q.entries[len(q.entries)-1]
}

func (q *inbox) unpush() entry {
	last := len(q.entries) - 1
	e := q.entries[last]
	q.entries[last], q.entries = entry{}, q.entries[:last]
	return e
}

func (q *inbox) pop(into *entry) {
	*into, q.entries[q.head] = q.entries[q.head], entry{}
	if q.head++; q.head == len(q.entries) {
		q.entries, q.head = q.entries[:0], 0
	}
}
