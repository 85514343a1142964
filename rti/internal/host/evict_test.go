package host_test

import (
	"testing"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
)

func TestOnlyTheSilentAreEvicted(t *testing.T) {
	s := newStage(t)
	s.EvictAfter = time.Minute
	join := func(name string) *federate {
		f := s.join("road", name)
		f.call(wire.Message{Op: wire.EnableRegulation, Limit: 1})
		return f
	}
	waiter, slowed, reader, suspended := join("waiter"), join("slowed"), s.join("road", "reader"), s.join("road", "suspended")
	join("computer")
	waiter.call(wire.Message{Op: wire.EnableConstraint})
	waiter.advance(10)
	send := connect(slowed, reader, "Route0")
	reader.reportBacklog(2 * highWater)
	slowed.call(send)
	tickAfter := func(d time.Duration) {
		reader.reportBacklog(reader.backlog - 1) // slowly, but it reads
		s.Tick(time.Now().Add(d))
	}

	suspended.silence = time.Minute - 1
	tickAfter(time.Second)
	s.wantLogged(0, "federate lost")

	suspended.silence = time.Minute
	tickAfter(time.Hour)
	s.wantLogged(1, "federate lost", "federate=suspended", "silent for 1m0s")
	s.wantLogged(1, "federate lost", "federate=computer", "silent for 1m0s")
	s.wantLogged(2, "federate lost")
}
