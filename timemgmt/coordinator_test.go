package timemgmt_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tactus-rti/tactus/timemgmt"
)

type (
	coordinator = timemgmt.Coordinator[string]
	federate    = timemgmt.Federate[string]
	event       = timemgmt.Event[string]
)

// inStep returns regulating and constrained federates at the time start, whose
// ids are their indexes.
func inStep(t *testing.T, kind timemgmt.Kind, start, lookahead timemgmt.Time, names ...string) (*coordinator, []*federate) {
	t.Helper()
	c := timemgmt.NewCoordinator[string](kind)
	var all []*federate
	for id, name := range names {
		f := c.Join(uint32(id), name)
		must(t, c.EnableRegulation(f, lookahead))
		must(t, c.EnableConstraint(f))
		c.Settle(nil)
		all = append(all, f)
	}
	for _, f := range all {
		must(t, c.Advance(f, timemgmt.TimeAdvanceRequest, start))
	}
	if events := c.Settle(nil); len(events) != len(all) {
		t.Fatalf("not everyone was granted the start: %+v", events)
	}
	return c, all
}

func wantEvents(t *testing.T, c *coordinator, want ...event) {
	t.Helper()
	got := c.Settle(nil)
	slices.SortStableFunc(got, func(a, b event) int { return int(a.Federate) - int(b.Federate) })
	if !slices.Equal(got, want) {
		t.Fatalf("\n got: %+v\nwant: %+v", got, want)
	}
}

func grant(id uint32, at timemgmt.Time) event {
	return event{Kind: timemgmt.Grant, Federate: id, Time: at}
}

func delivery(id uint32, at timemgmt.Time, message string) event {
	return event{Kind: timemgmt.Deliver, Federate: id, Time: at, Message: message}
}

func TestIntegerTimesAboveTwoToThe53StayApart(t *testing.T) {
	for _, start := range []timemgmt.Time{1 << 53, math.MaxInt64 - 3} {
		c, all := inStep(t, integer, start, 1, "a", "b")
		a, b := all[0], all[1]
		c.Enqueue(a, b, start+2, "second")
		c.Enqueue(a, b, start+1, "first")
		must(t, c.Advance(b, timemgmt.NextMessageRequest, start+3))
		wantEvents(t, c)

		must(t, c.Advance(a, timemgmt.TimeAdvanceRequest, start+1))
		wantEvents(t, c, grant(0, start+1), delivery(1, start+1, "first"), grant(1, start+1))
		if got := a.Clock().Bound(); got != start+2 {
			t.Errorf("the bound is %d, want %d", got, start+2)
		}
	}
}

func TestVanishingLookaheadNeitherStallsNorReorders(t *testing.T) {
	const large, tiny = 1e18, 1e-9
	now := timemgmt.FromFloat(large)
	c, all := inStep(t, float, now, timemgmt.FromFloat(tiny), "a", "b")
	for turn := range uint32(6) {
		from, to := turn%2, 1-turn%2
		next := timemgmt.FromFloat(math.Nextafter(now.Float(), math.Inf(1)))
		if all[from].Clock().CheckSend(timemgmt.FromFloat(now.Float()+tiny)) == nil {
			t.Fatal("a send was let into the instant that the receiver has finished")
		}
		must(t, all[from].Clock().CheckSend(next))

		c.Enqueue(all[from], all[to], next, "early")
		must(t, c.Advance(all[to], timemgmt.NextMessageRequest, float.Final()))
		wantEvents(t, c)

		c.Enqueue(all[from], all[to], next, "late")
		// The Available form leaves the lookahead alone to close the instant.
		must(t, c.Advance(all[from], timemgmt.TimeAdvanceRequestAvailable, next))
		want := []event{delivery(to, next, "early"), delivery(to, next, "late"), grant(to, next)}
		wantEvents(t, c, slices.Insert(want, int(from)*len(want), grant(from, next))...)
		now = next
	}
}

func TestSteadyLockstepAllocatesNothing(t *testing.T) {
	c, all := inStep(t, integer, 0, 1, "a", "b", "c", "d", "e")
	var now timemgmt.Time
	var events []event
	// AllocsPerRun rounds its average down, so one run is many steps. Its own
	// first run, which is not counted, grows the buffers.
	steps := func() {
		for range 100 {
			now++
			told := 0
			for i, f := range all {
				c.Enqueue(f, all[(i+1)%len(all)], now, "state")
				must(t, c.Advance(f, timemgmt.TimeAdvanceRequest, now))
				events = c.Settle(events)
				told += len(events)
			}
			if told != 2*len(all) {
				t.Fatalf("%d events at time %d, want a delivery and a grant for each federate", told, now)
			}
		}
	}
	if n := testing.AllocsPerRun(10, steps); n != 0 {
		t.Errorf("100 steps allocate %v times", n)
	}
}
