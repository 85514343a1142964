package ambassador_test

import (
	"errors"
	"fmt"
	"strconv"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

func TestCallsFromWithinCallbacks(t *testing.T) {
	s := newStage(t)
	var a *actor
	var grants []float64
	a = s.actor("a", func(c *ambassador.Callbacks[float64]) {
		c.TimeAdvanceGrant = func(now float64) {
			grants = append(grants, now)
			s.equal(a.QueryLogicalTime(), now)
			s.fails(a.Evoke(s.ctx), ambassador.ErrCallNotAllowedFromWithinCallback)
			s.fails(a.EvokeArrived(s.ctx), ambassador.ErrCallNotAllowedFromWithinCallback)
			switch now {
			case 1:
				s.ok(a.PublishInteractionClass(s.ctx, a.note))
			case 2:
				s.ok(a.SendInteraction(s.ctx, a.note, nil, nil))
			case 3:
				s.ok(a.ResignFederationExecution(s.ctx, ambassador.NoAction))
				return
			}
			s.ok(a.TimeAdvanceRequest(s.ctx, now+1))
		}
	})
	b := s.actor("b")
	s.ok(b.SubscribeInteractionClass(s.ctx, b.note))
	s.ok(a.TimeAdvanceRequest(s.ctx, 1))
	for n := 1; n <= 3; n++ {
		s.ok(a.Evoke(s.ctx))
		s.equal(len(grants), n) // a callback that another caused waits for the next Evoke
	}
	s.fails(a.Evoke(s.ctx), ambassador.ErrFederateNotExecutionMember)
	s.equal(grants, []float64{1, 2, 3})
	b.hears("receive Note from=a")
}

func TestEvokeGoesOnAfterCallbackPanics(t *testing.T) {
	s := newStage(t)
	a := s.actor("a", func(c *ambassador.Callbacks[float64]) { c.Started = func() { panic("mine") } })
	s.ok(a.Ready(s.ctx, 1))
	s.ok(a.ReserveObjectInstanceName(s.ctx, "x"))
	func() {
		defer func() { s.equal(recover(), "mine") }()
		s.ok(a.Evoke(s.ctx))
	}()
	a.hears("reserved x true")
}

func TestCallbacksNeedNotBeSet(t *testing.T) {
	s := newStage(t)
	a := s.actor("a", func(c *ambassador.Callbacks[float64]) { *c = ambassador.Callbacks[float64]{} })
	s.ok(a.TimeAdvanceRequest(s.ctx, 3))
	s.ok(a.Evoke(s.ctx))
	s.equal(a.QueryLogicalTime(), 3.0)
}

// evokeBeside evokes a's callbacks on a goroutine, until that fails.
func (a *actor) evokeBeside() func() error {
	return a.s.beside(func() (err error) {
		for err == nil {
			err = a.Evoke(a.s.ctx)
		}
		return err
	})
}

func TestEvokeBesideConcurrentCalls(t *testing.T) {
	const senders, each = 4, 300
	s := newStage(t)
	var a, b *actor
	var echoes [][2]string
	all := make(chan struct{})
	a = s.actor("a", func(c *ambassador.Callbacks[float64]) {
		c.ReceiveInteraction = func(_ omt.InteractionClassHandle, values []ambassador.ParameterValue, _ ambassador.Envelope[float64]) {
			if echoes = append(echoes, [2]string{string(values[0].Data), string(values[1].Data)}); len(echoes) == senders*each {
				close(all)
			}
		}
	})
	b = s.actor("b", func(c *ambassador.Callbacks[float64]) {
		c.ReceiveInteraction = func(class omt.InteractionClassHandle, values []ambassador.ParameterValue, _ ambassador.Envelope[float64]) {
			if err := b.SendInteraction(s.ctx, class, values, nil); err != nil {
				t.Error(err)
			}
		}
	})
	var evokers, callers []func() error
	for _, f := range []*actor{a, b} {
		s.ok(f.PublishInteractionClass(s.ctx, f.urgent))
		s.ok(f.SubscribeInteractionClass(s.ctx, f.urgent))
		evokers = append(evokers, f.evokeBeside())
	}
	for sender := range senders {
		callers = append(callers, s.beside(func() error {
			for i := range each {
				values := append(textValues(strconv.Itoa(sender), a.reason), textValues(strconv.Itoa(i), a.n)...)
				if err := a.SendInteraction(s.ctx, a.urgent, values, nil); err != nil {
					return err
				}
				// Each caller must get the reply to its own call.
				if f := []*actor{a, b}[sender%2]; i%20 == 0 {
					if h, err := a.FederateHandle(s.ctx, f.Name()); err != nil || h != f.Handle() {
						return errors.Join(err, fmt.Errorf("got the handle %d for %s", h, f.Name()))
					}
				}
			}
			return nil
		}))
	}
	for _, wait := range callers {
		s.ok(wait())
	}
	select {
	case <-all:
	case <-s.ctx.Done():
	}
	for i, f := range []*actor{a, b} {
		s.ok(f.ResignFederationExecution(s.ctx, ambassador.NoAction))
		s.fails(evokers[i](), ambassador.ErrFederateNotExecutionMember)
	}
	next := map[string]int{}
	for _, values := range echoes {
		sender := values[0]
		s.equal(values[1], strconv.Itoa(next[sender]))
		next[sender]++
	}
	s.equal(next, map[string]int{"0": each, "1": each, "2": each, "3": each})
}

// A request that crosses the resignation must not pass for a fault of the RTI.
func TestResignBesideAdvancingCallbacks(t *testing.T) {
	s := newStage(t)
	for range 20 {
		var a *actor
		moving := make(chan struct{})
		a = s.actor("a", func(c *ambassador.Callbacks[float64]) {
			c.TimeAdvanceGrant = func(now float64) {
				if now == 2 {
					close(moving)
				}
				_ = a.TimeAdvanceRequest(s.ctx, now+1) // Evoke returns the same error
			}
		})
		evoked := a.evokeBeside()
		s.ok(a.TimeAdvanceRequest(s.ctx, 1))
		select {
		case <-moving:
		case <-s.ctx.Done():
		}
		s.ok(a.ResignFederationExecution(s.ctx, ambassador.NoAction))
		s.fails(evoked(), ambassador.ErrFederateNotExecutionMember)
	}
}

// An interaction is not read until it is evoked.
func TestAMalformedCallbackEndsTheFederate(t *testing.T) {
	s := newStage(t)
	grants := 0
	a := s.actor("a", func(c *ambassador.Callbacks[float64]) { c.TimeAdvanceGrant = func(float64) { grants++ } })
	grant := string([]byte{0x92, byte(wire.Grant), 0})
	cutShort := string([]byte{0x93, byte(wire.Receive)}) + "\x20\xc4\x03\x01\x02x"
	s.ok(errors.Join(a.Arrive(grant), a.Arrive(cutShort), a.Arrive(grant)))
	for range 2 {
		s.fails(a.Evoke(s.ctx), ambassador.ErrNotConnected, "its values are cut short")
	}
	s.equal(grants, 1)
}
