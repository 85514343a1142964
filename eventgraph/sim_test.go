package eventgraph_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph"
)

// ticker has the event Tick at times 1, 2, 3 and so on.
func ticker(e *eventgraph.Entity) *eventgraph.Var[int] {
	count := eventgraph.State(e, "count", 0)
	var tick eventgraph.Event
	tick = eventgraph.On(e, "Tick", func() { count.Set(count.Value + 1); tick.Schedule(1) })
	eventgraph.On(e, "Run", func() { tick.Schedule(1) })
	return count
}

func TestAtTheStopTimeAllButTheLowestOccur(t *testing.T) {
	var sim eventgraph.Sim
	var d diary
	e := sim.NewEntity("e")
	successor, last := eventgraph.On(e, "Successor", d.note("successor")), eventgraph.On(e, "Last", d.note("last"))
	at := eventgraph.On(e, "At", func() { successor.WithPriority(eventgraph.Lower).Schedule(0) })
	eventgraph.On(e, "Run", func() { last.WithPriority(eventgraph.Lowest).Schedule(5); at.Schedule(5) })
	run(t, &sim, 5)
	d.want(t, "successor")
	run(t, &sim, 9)
	if d.want(t, "last"); sim.Now() != 9 || sim.Events() != 4 {
		t.Errorf("it ends at %v after %d events", sim.Now(), sim.Events())
	}
	for _, until := range []float64{8, math.NaN()} {
		if sim.Run(t.Context(), until) == nil {
			t.Errorf("it ran from 9 until %v", until)
		}
	}
}

func TestResetStartsAfresh(t *testing.T) {
	var sim eventgraph.Sim
	var d diary
	e := sim.NewEntity("e")
	count, kept, list := ticker(e), eventgraph.NewVar[int](e, "kept"), eventgraph.State(e, "list", new(eventgraph.List[int]))
	e.Watch("", eventgraph.WatcherFunc(func(c eventgraph.Change) { d.note(fmt.Sprint(c.Name, "=", c.Value))() }))
	sim.OnReset(d.note("sim"))
	e.OnReset(d.note("entity"))
	run(t, &sim, 1.5)
	d.want(t, "sim entity count=0 list=[] count=1")
	kept.Value = 7
	list.Value.Add(1)
	if e.Cancel("Tick"); sim.Reset() != nil || sim.Now() != 0 || sim.Events() != 0 || count.Value != 0 || kept.Value != 7 {
		t.Errorf("after a reset: time %v, %d events, count %d, kept %d", sim.Now(), sim.Events(), count.Value, kept.Value)
	}
	d.want(t, "sim entity")
	run(t, &sim, 0.5)
	if err := sim.Reset(); err != nil { // with a Tick pending
		t.Fatal(err)
	}
	run(t, &sim, 2)
	d.want(t, "count=0 list=[] sim entity count=0 list=[] count=1 count=2")
}

func TestStopAfterACountInEachReplication(t *testing.T) {
	var sim eventgraph.Sim
	e := sim.NewEntity("e")
	count := ticker(e)
	sim.StopAfter(3, e, "Tick")
	for range 2 {
		if run(t, &sim, 100); count.Value != 3 || sim.Now() != 3 || !sim.Stopped() {
			t.Errorf("count %d at time %v", count.Value, sim.Now())
		}
		if run(t, &sim, 10); count.Value != 10 || sim.Stopped() {
			t.Errorf("going on, the count is %d", count.Value)
		}
		if err := sim.Reset(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestStepsAreShownWithTheEventList(t *testing.T) {
	var out strings.Builder
	sim := eventgraph.Sim{Output: &out, Verbose: true}
	e := sim.NewEntity("e")
	leave := eventgraph.On2[int, string](e, "Leave", nil)
	eventgraph.On(e, "Run", func() { leave.Schedule(2, 7, "b"); leave.WithPriority(eventgraph.High).Schedule(1.5, 8, "a") })
	for i, want := range []bool{true, true, true, false} {
		if occurred, err := sim.Step(t.Context()); occurred != want || err != nil {
			t.Errorf("step %d: %v, %v", i, occurred, err)
		}
	}
	const want = `time 0.0000: e.Run, priority highest
    event list:
          1.5000  e.Leave(8, a), priority 10
          2.0000  e.Leave(7, b)
time 1.5000: e.Leave(8, a), priority 10
    event list:
          2.0000  e.Leave(7, b)
time 2.0000: e.Leave(7, b)
    event list: empty
`
	if out.String() != want {
		t.Errorf("got\n%s", &out)
	}
}

func TestAFaultNamesTheListenerTheEventAndTheTime(t *testing.T) {
	zero, list := 0, new(eventgraph.List[int])
	for want, handler := range map[string]func(*eventgraph.Entity){
		"the list is empty":   func(*eventgraph.Entity) { list.RemoveAt(0) },
		"division by zero":    func(*eventgraph.Entity) { list.Add(1 / zero) },
		"index out of range":  func(*eventgraph.Entity) { list.Add(list.Slice()[zero]) },
		"negative delay -0.5": func(e *eventgraph.Entity) { e.Schedule("X", -0.5, 0) },
		"not a number":        func(e *eventgraph.Entity) { e.Schedule("X", 1, eventgraph.Priority(math.NaN())) },
		"at time 0.5":         func(e *eventgraph.Entity) { e.ScheduleAt("X", 0.5, 0) },
		"out of 3":            func(e *eventgraph.Entity) { e.Failf("out of %d", 3) },
		"any value":           func(*eventgraph.Entity) { panic("any value") },
	} {
		var sim eventgraph.Sim
		source, e := sim.NewEntity("source"), sim.NewEntity("e")
		ticker(source)
		eventgraph.On(e, "Tock", func() { handler(e) })
		e.Adapt(source, "Tick", "Tock")
		f, ok := errors.AsType[*eventgraph.Fault](sim.Run(t.Context(), 9))
		if !ok || !strings.HasPrefix(f.Error(), `entity "e", event Tock, at time 1: `) || !strings.Contains(f.Err.Error(), want) {
			t.Errorf("got %v, want %s", f, want)
		}
		if err := errors.Join(sim.Reset(), sim.Run(t.Context(), 0.5)); err != nil {
			t.Errorf("after a reset: %v", err)
		}
	}
}

func TestAnEndlessRunEndsWithItsContext(t *testing.T) {
	for _, within := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		var sim eventgraph.Sim
		e := sim.NewEntity("e")
		ticker(e)
		e.Hear("Tick", func(eventgraph.Notice) {
			for cancel(); within; {
				sim.CheckInterrupt()
			}
		})
		if err := sim.Run(ctx, forever); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}
