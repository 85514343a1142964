package host_test

import (
	"testing"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/store"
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

func TestASaveEvictsTheOneThatItWaitsFor(t *testing.T) {
	s := newStage(t)
	s.EvictAfter = time.Minute
	saved := s.join("road", "saved")
	saved.call(wire.Message{Op: wire.EnableRegulation, Limit: 1})
	s.join("road", "late") // it takes no part in time
	for _, op := range []wire.Op{wire.RequestSave, wire.BeginSave, wire.CompleteSave} {
		saved.call(wire.Message{Op: op, Flags: wire.Yes.If(op == wire.CompleteSave)})
	}
	s.Tick(time.Now().Add(time.Hour))
	s.wantLogged(1, "federate lost", "federate=late")
	s.wantLogged(1, "federate lost")
}

// slowSaves finds no save, once it is closed.
type slowSaves chan struct{}

func (slowSaves) Put(string, string, []byte) error { return nil }
func (slowSaves) Place(string, string) string      { return "nowhere" }

func (s slowSaves) Get(string, string) ([]byte, error) {
	<-s
	return nil, store.ErrNotFound
}

func TestWaitingForASaveToLoadIsNotSilence(t *testing.T) {
	s, saves := newStage(t), make(slowSaves)
	defer close(saves)
	s.EvictAfter, s.Saves = time.Minute, saves
	f := s.join("road", "asker")
	f.call(wire.Message{Op: wire.EnableRegulation, Limit: 1})
	f.call(wire.Message{Op: wire.RequestRestore})
	s.Tick(time.Now().Add(time.Hour))
	s.wantLogged(0, "federate lost")
}
