package ambassador

import (
	"context"
	"errors"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// credit is how far sends may run ahead of what the RTI has accepted.
const credit = 2 << 20

// call makes a call, and waits for its reply.
func (s *session) call(ctx context.Context, call *wire.Message) (*wire.Message, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.free(ctx, call.Op); err != nil {
		return nil, err
	}
	return s.roundTrip(ctx, call)
}

// ask is call, with an empty reply in place of none.
func (s *session) ask(ctx context.Context, call wire.Message) (*wire.Message, error) {
	reply, err := s.call(ctx, &call)
	if err != nil {
		reply = &wire.Message{}
	}
	return reply, err
}

// do is call, for a reply that holds nothing.
func (s *session) do(ctx context.Context, call wire.Message) error {
	_, err := s.call(ctx, &call)
	return err
}

// tell makes a call whose reply is of no interest. Unlike do, it has not made
// the call if it fails.
func (s *session) tell(ctx context.Context, call *wire.Message) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.free(ctx, call.Op); err != nil {
		return err
	}
	s.replies = append(s.replies, &wire.Message{})
	s.put(call)
	s.flush()
	return nil
}

func (s *session) roundTrip(ctx context.Context, call *wire.Message) (*wire.Message, error) {
	if err := checkSize(call); err != nil {
		return nil, err
	}
	reply := &wire.Message{}
	s.replies = append(s.replies, reply)
	s.put(call)
	if err := s.await(ctx, func() bool { return reply.Op != 0 }); err != nil {
		return nil, err
	}
	if reply.Op == wire.Exception {
		return nil, &Error{Exception(reply.Name), reply.Text}
	}
	return reply, nil
}

func checkSize(call *wire.Message) error {
	if size := call.Size(); size > wire.MaxSize {
		return ErrRTIinternalError.with("the call carries %d bytes, and the limit is %d; send less at a time", size, wire.MaxSize)
	}
	return nil
}

// awaitCredit waits until a call may be made that does not wait for its reply.
func (s *session) awaitCredit(ctx context.Context, op wire.Op) error {
	if err := s.await(ctx, func() bool { return s.link.Backlog() < credit }); err != nil {
		return err
	}
	return s.free(ctx, op)
}

// quietIf makes a call, and waits for its reply unless it is sure to be accepted.
func (s *session) quietIf(ctx context.Context, call *wire.Message, sure func() bool) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.awaitCredit(ctx, call.Op); err != nil {
		return err
	}
	if len(s.replies) > 0 || !sure() {
		_, err := s.roundTrip(ctx, call)
		return err
	}
	call.Flags |= wire.Quiet
	s.put(call)
	s.lingerFor(briefly)
	return nil
}

// send sends an update, an interaction or a deletion.
//
// If the federate's rights and clock show that the RTI will accept it, it does
// not wait. In any doubt it makes an ordinary call, so that the RTI decides, and
// gives the exact exception.
func send[H MemberHandle](ctx context.Context, s *session, call *wire.Message, values []Value[H]) (Retraction, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.awaitCredit(ctx, call.Op); err != nil && (!errors.Is(err, s.busy) || !s.manages(call)) {
		return Retraction{}, err
	}
	call.Values = s.packed[:0]
	for _, v := range values {
		call.Values = call.Values.Append(uint32(v.Handle), v.Data)
	}
	if cap(call.Values) <= credit {
		s.packed = call.Values
	}

	allowed, ordered := s.allow(call)
	if allowed {
		if err := s.checkStamp(call, ordered); err != nil {
			return Retraction{}, err
		}
	}
	if call.Has(wire.Timed) {
		s.sent++
		call.Limit = s.sent
	}
	// A call under way may change the rights, and a pending placement the clock.
	if !allowed || s.congested || len(s.replies) > 0 || s.busy != nil || s.clock.Regulation() == timemgmt.Pending || call.Size() > wire.MaxSize {
		reply, err := s.roundTrip(ctx, call)
		if err != nil || reply.Limit == 0 {
			return Retraction{}, err
		}
		return Retraction{s.handle, reply.Limit}, nil
	}
	call.Flags |= wire.Quiet
	s.put(call)
	if call.Op == wire.Delete {
		delete(s.objects, call.Object) // the RTI's word on that would come too late
	}
	ordered = s.inTimestampOrder(call, ordered)
	if s.dispatchSend(ordered); !ordered {
		return Retraction{}, nil
	}
	return Retraction{s.handle, s.sent}, nil
}

func untimed(_ Retraction, err error) error { return err }

// manages reports whether a call is an interaction of the management model, which can
// answer for another federate in a save.
func (s *session) manages(call *wire.Message) bool {
	class := s.model.InteractionClassByHandle(omt.InteractionClassHandle(call.Class))
	return call.Op == wire.Send && class != nil && strings.HasPrefix(class.Path, "HLAmanager.")
}

// put buffers a call, after the progress that came before it.
func (s *session) put(call *wire.Message) {
	s.reportProgress()
	s.link.Put(call)
}

func (s *session) flush() {
	s.reportProgress()
	s.link.Flush()
}
