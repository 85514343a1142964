package ambassador

import (
	"context"
	"errors"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/timemgmt"
)

// pace is the federate's own copy of its time state.
//
// The clock takes each call before the RTI does, and each answer only when its
// callback is evoked. The RTI's copy is never behind in a way that matters, so a
// call that passes here passes there.
type pace struct {
	clock timemgmt.Clock

	// Nothing timestamped will arrive before the horizon, so a request below it
	// is granted here. The RTI hears of many such grants at once, as progress.
	horizon   timemgmt.Time
	noHorizon bool // for tests, which show that the horizon changes no result
	progress  wire.Message
}

func (s *session) advance(ctx context.Context, service timemgmt.Service, t timemgmt.Time) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.free(ctx, wire.Advance); err != nil {
		return err
	}
	if err := s.clock.Advance(service, t); err != nil {
		return timeError(err)
	}
	if t >= s.horizon || service == timemgmt.FlushQueueRequest {
		s.horizon = 0
		s.put(&wire.Message{Op: wire.Advance, Flags: wire.Quiet, Code: uint32(service), Time: uint64(t)})
		s.flush()
		return nil
	}
	granted := s.clock
	granted.Grant(t)
	s.progress.Time, s.progress.Flags = uint64(t), wire.Quiet|wire.Yes.If(granted.Closed())
	s.progress.Code++
	s.lingerFor(briefly)
	grant := wire.Message{Op: wire.Grant, Flags: wire.Quiet, Time: uint64(t)}
	grant.Pack(&s.inbox.arrived)
	if s.inbox.count++; s.waiting > 0 { // usually this goroutine evokes it
		s.changed.Broadcast()
	}
	return nil
}

func (s *session) reportProgress() {
	if s.progress.Code > 0 {
		s.progress.Op = wire.Progress
		s.link.Put(&s.progress)
		s.progress.Code = 0
	}
}

// surrender answers a recall. It runs as the recall arrives, so that a federate
// busy with its own work holds nobody up.
func (s *session) surrender() {
	s.horizon = 0
	s.put(&wire.Message{Op: wire.Surrender, Flags: wire.Quiet})
	s.flush()
}

// changeMode makes a call that changes the clock, if the clock allows it.
func (s *session) changeMode(ctx context.Context, op wire.Op, lookahead timemgmt.Time) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	call := &wire.Message{Op: op, Limit: uint64(lookahead)}
	if err := s.free(ctx, op); err != nil {
		return err
	}
	if err := s.apply(call); err != nil {
		return err
	}
	_, err := s.roundTrip(ctx, call)
	return err
}

// apply gives the clock a call.
func (p *pace) apply(call *wire.Message) (err error) {
	switch c, lookahead := &p.clock, timemgmt.Time(call.Limit); call.Op {
	case wire.Advance:
		if err = c.Advance(timemgmt.Service(call.Code), timemgmt.Time(call.Time)); err == nil {
			p.horizon = 0
		}
	case wire.EnableRegulation:
		err = c.EnableRegulation(lookahead)
	case wire.DisableRegulation:
		err = c.DisableRegulation()
	case wire.ModifyLookahead:
		err = c.ModifyLookahead(lookahead)
	case wire.EnableConstraint:
		err = c.EnableConstraint()
	case wire.DisableConstraint:
		err = c.DisableConstraint()
	}
	return timeError(err)
}

// perform makes a call that the management model has asked for, or tells the RTI why it cannot.
func (s *session) perform(m *wire.Message) {
	call := &wire.Message{Op: wire.Op(m.Class), Flags: wire.Proxy, Code: m.Code, Time: m.Time, Limit: m.Limit}
	err := s.busy
	if err == nil {
		err = s.apply(call)
	}
	if refusal, refused := errors.AsType[*Error](err); refused {
		call = &wire.Message{Op: wire.Decline, Class: m.Class, Code: m.Code, Name: string(refusal.Exception), Text: refusal.Message}
	}
	s.replies = append(s.replies, &wire.Message{})
	s.put(call)
	s.flush()
}

// inTimestampOrder reports whether a call goes in timestamp order, given whether
// that is its order type.
func (p *pace) inTimestampOrder(call *wire.Message, ordered bool) bool {
	return ordered && call.Has(wire.Timed) && p.clock.Regulation() == timemgmt.On
}

func (p *pace) checkStamp(call *wire.Message, ordered bool) error {
	if p.inTimestampOrder(call, ordered) {
		return timeError(p.clock.CheckSend(timemgmt.Time(call.Time)))
	}
	return timeError(p.clock.CheckTime(timemgmt.Time(call.Time)))
}

// follow moves the clock as a callback is about to be evoked.
func (p *pace) follow(callback *wire.Message) {
	switch t := timemgmt.Time(callback.Time); callback.Op {
	case wire.Grant, wire.FlushGrant:
		p.clock.Grant(t)
	case wire.RegulationEnabled:
		p.clock.RegulationEnabled(t, timemgmt.Time(callback.Limit))
	case wire.ConstraintEnabled:
		p.clock.ConstraintEnabled()
	}
}
