package eventgraph_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph"
)

var forever = math.Inf(1)

// diary records what handlers did, in order.
type diary []string

func (d *diary) note(text string) func() { return func() { *d = append(*d, text) } }

func (d *diary) want(t *testing.T, want string) {
	t.Helper()
	if got := strings.Join(*d, " "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	*d = nil
}

func run(t *testing.T, sim *eventgraph.Sim, until float64) {
	t.Helper()
	if err := sim.Run(t.Context(), until); err != nil {
		t.Fatal(err)
	}
}

func TestEventsOccurByTimeThenPriorityThenScheduling(t *testing.T) {
	var sim eventgraph.Sim
	var d diary
	e := sim.NewEntity("e")
	say := eventgraph.On1(e, "Say", func(text string) { d.note(text)() })
	eventgraph.On(e, "Run", func() {
		say.WithPriority(eventgraph.Highest).Schedule(math.Nextafter(1, 2), "later")
		for _, p := range []eventgraph.Priority{eventgraph.Lower, eventgraph.Higher, eventgraph.Low, 0.5, eventgraph.High} {
			say.WithPriority(p).Schedule(1, fmt.Sprint(p))
		}
		say.WithPriority(eventgraph.Lowest).Schedule(1, "lowest")
		say.Schedule(1, "first")
		say.Schedule(1, "second")
		say.WithPriority(eventgraph.Highest).Schedule(1, "highest")
		say.Schedule(forever, "never")
		say.Schedule(math.NaN(), "never")
	})
	run(t, &sim, forever)
	d.want(t, "highest 20 10 0.5 first second -10 -20 lowest later")
}

func TestSchedulingAndCancellingMatchAPlainList(t *testing.T) {
	type entry struct {
		time     float64
		priority eventgraph.Priority
		entity   int
		arg      any
		serial   uint64
	}
	args := []any{0, 1, 2, 1.0, "1", true, new(eventgraph.Token), new(eventgraph.Token)}
	for seed := range uint64(20) {
		r := rand.New(rand.NewPCG(seed, 1))
		var sim eventgraph.Sim
		entities := []*eventgraph.Entity{sim.NewEntity("0"), sim.NewEntity("1")}
		run(t, &sim, 0)
		var list []entry
		for step, serial := 0, uint64(len(entities)); step < 2000 || len(list) > 0; step++ {
			who, arg := r.IntN(2), args[r.IntN(len(args))]
			switch choice := r.IntN(10); {
			case step < 100 || step < 2000 && choice < 5: // the first cancel finds many pending
				delay, priority := float64(r.IntN(6)), eventgraph.Priority(r.IntN(3))
				entities[who].Schedule("E", delay, priority, eventgraph.ValueOf(arg))
				serial++
				list = append(list, entry{sim.Now() + delay, priority, who, arg, serial})
				slices.SortStableFunc(list, func(a, b entry) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(b.priority, a.priority)) })
			case choice < 8:
				i := slices.IndexFunc(list, func(e entry) bool { return e.entity == who && e.arg == arg })
				if found := entities[who].Cancel("E", eventgraph.ValueOf(arg)); found != (i >= 0) {
					t.Fatalf("seed %d, step %d: cancelling %v gives %v", seed, step, arg, found)
				} else if found {
					list = slices.Delete(list, i, i+1)
				}
			default:
				if occurred, err := sim.Step(t.Context()); err != nil || occurred != (len(list) > 0) {
					t.Fatalf("seed %d, step %d: Step gives %v, %v", seed, step, occurred, err)
				} else if occurred {
					if list = list[1:]; r.IntN(2) == 0 {
						continue // so that the next change meets the place that the event has left
					}
				}
			}
			if n, ok := sim.Next(); ok != (len(list) > 0) || ok && (n.Serial != list[0].serial || n.Time != list[0].time || n.Args[0].Any() != list[0].arg) {
				t.Fatalf("seed %d, step %d: the next is %v, and the list is %v", seed, step, n, list)
			}
		}
	}
}

func TestCancelNeedsTheSameArguments(t *testing.T) {
	var sim eventgraph.Sim
	e := sim.NewEntity("e")
	none, one, two := eventgraph.On(e, "E", nil), eventgraph.On1[int](e, "E", nil), eventgraph.On2[int, string](e, "E", nil)
	run(t, &sim, 0)
	one.Schedule(1, 7)
	two.WithPriority(eventgraph.High).Schedule(1, 7, "a")
	got := []bool{none.Cancel(), one.Cancel(8), two.Cancel(7, "b"), two.Cancel(7, "a"), e.Cancel("E", eventgraph.ValueOf(int32(7))), one.Cancel(7)}
	if want := []bool{false, false, false, true, true, false}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestASteadyEventDoesNotAllocate(t *testing.T) {
	var sim eventgraph.Sim
	e, listener := sim.NewEntity("e"), sim.NewEntity("listener")
	count, queue := eventgraph.State(e, "count", 1000), eventgraph.State(e, "queue", new(eventgraph.List[*eventgraph.Token]))
	token, heard := e.NewToken(), 0
	timeout := eventgraph.On1[int](e, "Timeout", nil)
	pass := eventgraph.On2(e, "Pass", func(*eventgraph.Token, float64) { queue.Value.Remove(token) })
	var tick eventgraph.Event
	tick = eventgraph.On(e, "Tick", func() {
		timeout.Cancel(count.Value - 50)
		count.Set(count.Value + 1)
		timeout.Schedule(100, count.Value)
		queue.Value.Add(token)
		queue.Announce()
		pass.Schedule(0.5, token, e.Now())
		pass.Schedule(0.7, token, -1)
		pass.Cancel(token, -1)
		e.Schedule("Flag", 0, eventgraph.Low, eventgraph.ValueOf(true))
		eventgraph.Announce(e, "now", e.Now())
		tick.Schedule(1)
	})
	eventgraph.On(e, "Run", func() { tick.Schedule(1) })
	eventgraph.On1(listener, "Flag", func(bool) { heard++ })
	listener.Listen(e)
	e.Watch("", eventgraph.Namespace("n", eventgraph.WatcherFunc(func(eventgraph.Change) { heard++ })))
	run(t, &sim, 10000)
	ctx := t.Context()
	if allocations := testing.AllocsPerRun(10, func() { _ = sim.Run(ctx, sim.Now()+1000) }); allocations > 0 {
		t.Errorf("1,000 ticks allocate %v times", allocations)
	}
	if want := 2 + 4*21000; heard != want {
		t.Errorf("heard %d times, want %d", heard, want)
	}
}
