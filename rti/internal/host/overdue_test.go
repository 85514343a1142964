package host_test

import (
	"testing"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
)

const overdue = 5 * time.Second

func TestOverdueIsLoggedOnceForEachStandstill(t *testing.T) {
	s := newStage(t)
	holder, waiter := s.join("road", "holder"), s.join("road", "waiter")
	holder.call(wire.Message{Op: wire.EnableRegulation, Limit: 1})
	waiter.call(wire.Message{Op: wire.EnableConstraint})
	now := time.Now()
	wantAfter := func(d time.Duration, warnings int) {
		t.Helper()
		now = now.Add(d)
		s.Tick(now)
		s.wantLogged(warnings, "overdue")
	}

	wantAfter(0, 0)
	wantAfter(time.Hour, 0) // nobody waits

	waiter.advance(10)
	wantAfter(0, 0)
	wantAfter(overdue-1, 0)
	wantAfter(1, 1)
	s.wantLogged(1, "level=WARN", "federation=road", "overdue: waiter waits", "for holder, which is at time 0")
	wantAfter(time.Hour, 1)

	holder.call(wire.Message{Op: wire.QueryTime}) // a call alone is no progress
	wantAfter(0, 1)
	wantAfter(time.Hour, 1)

	for to := range uint64(3) { // slow, but never still for long enough
		holder.advance(to + 1)
		wantAfter(1, 1)
		wantAfter(overdue-1, 1)
	}
	wantAfter(1, 2)
	s.wantLogged(1, "overdue", "for holder, which is at time 3")

	holder.advance(10)
	wantAfter(0, 2)
	wantAfter(time.Hour, 2)
}
