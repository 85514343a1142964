package eventgraph_test

import (
	"fmt"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph"
)

// hearers returns entities that each note their own name for the event E.
func hearers(sim *eventgraph.Sim, d *diary, names ...string) (all []*eventgraph.Entity) {
	for i, name := range names {
		all = append(all, sim.NewEntity(name))
		eventgraph.On(all[i], "E", d.note(name))
	}
	return all
}

func TestTheSourceIsFirstThenAdaptersThenListeners(t *testing.T) {
	var sim eventgraph.Sim
	var d diary
	e := hearers(&sim, &d, "source", "b", "c", "second-hand", "adapted")
	e[0].Hear("E", func(eventgraph.Notice) { d.note("tap")() })
	e[2].Listen(e[0])
	e[1].Listen(e[0])
	e[2].Listen(e[0])
	e[3].Listen(e[1])
	eventgraph.On(e[4], "F", d.note("F"))
	e[4].Adapt(e[0], "E", "F")
	eventgraph.On(e[1], "Run", d.note("run"))
	eventgraph.On(e[0], "Run", func() { e[0].Schedule("E", 1, 0); e[0].Schedule("E", 2, 0) })
	run(t, &sim, 1)
	d.want(t, "run source F c b tap")
	e[3].Listen(e[0]) // while an event is pending
	run(t, &sim, 2)
	d.want(t, "source F c b second-hand tap")
}

func TestAHandlerIsChosenByTheTypesOfItsArguments(t *testing.T) {
	var sim eventgraph.Sim
	var d diary
	source, e := sim.NewEntity("source"), hearers(&sim, &d, "none")[0]
	e.Listen(source)
	eventgraph.On1(e, "E", func(s fmt.Stringer) { d.note("stringer")() })
	eventgraph.On1(e, "E", func(n int) { d.note(fmt.Sprint("int", n))() })
	eventgraph.On1(e, "E", func(*eventgraph.Token) { d.note("token")() })
	eventgraph.On2(e, "E", func(a any, b float64) { d.note(fmt.Sprintf("%v,%v", a, b))() })
	one, two := eventgraph.On1[any](source, "E", nil), eventgraph.On2[any, any](source, "E", nil)
	eventgraph.On(source, "Run", func() {
		for _, arg := range []any{1, int32(2), 3.0, int64(4), "5", e.NewToken(), new(eventgraph.List[int])} {
			one.Schedule(0, arg)
		}
		two.Schedule(0, "x", 1)
		two.Schedule(0, nil, 1.5)
		source.Schedule("E", 0, 0)
	})
	run(t, &sim, 1)
	d.want(t, "int1 int2 token stringer <nil>,1.5 none")
}

func TestABridgeSchedulesWithTheSamePriorityAndArguments(t *testing.T) {
	var sim eventgraph.Sim
	var d diary
	source, bridge, sink := sim.NewEntity("source"), eventgraph.NewBridge(sim.NewEntity("bridge"), "Out", "In"), sim.NewEntity("sink")
	bridge.Listen(source)
	sink.Listen(bridge)
	eventgraph.On1(sink, "In", func(n int) { d.note(fmt.Sprint("in", n))() })
	out, other := eventgraph.On1[int](source, "Out", nil), eventgraph.On1(source, "Other", func(s string) { d.note(s)() })
	eventgraph.On(source, "Run", func() {
		other.Schedule(1, "default")
		out.WithPriority(eventgraph.High).Schedule(1, 7)
		other.WithPriority(eventgraph.High).Schedule(1, "high")
	})
	run(t, &sim, 1)
	d.want(t, "high in7 default")
}

func TestAWholeLooksLikeAnyComponent(t *testing.T) {
	var sim eventgraph.Sim
	var d diary
	source, whole, sink := sim.NewEntity("source"), sim.NewEntity("whole"), sim.NewEntity("sink")
	middle := whole.NewPart("middle")
	inner := middle.NewPart("inner")
	ticker(source)
	seen, done := eventgraph.State(inner, "seen", 0), eventgraph.On1[int](inner, "Done", nil)
	eventgraph.On(inner, "Start", func() { seen.Set(seen.Value + 1); done.Schedule(0.5, 9) })
	whole.Inward("Tick", middle, "Go")
	middle.Inward("Go", inner, "Start")
	middle.Outward(inner, "Done", "Gone")
	whole.Outward(middle, "Gone", "Left")
	whole.Listen(source)
	sink.Listen(whole)
	for _, name := range []string{"Done", "Gone", "Left"} {
		eventgraph.On1(sink, name, func(n int) { d.note(fmt.Sprint(name, n))() })
	}
	whole.Watch("middle:inner:seen", eventgraph.WatcherFunc(func(c eventgraph.Change) { d.note(fmt.Sprint(c.Source.Name(), ".", c.Name, "=", c.Value))() }))
	run(t, &sim, 1.5)
	d.want(t, "whole.middle:inner:seen=0 whole.middle:inner:seen=1 Left9")
	for name, value := range whole.Variables() {
		d.note(fmt.Sprint(name, "=", value))()
	}
	d.note(fmt.Sprint(len(sim.Entities()), whole.Signatures()))()
	d.want(t, "middle:inner:seen=1 3 map[Left:[[int]] Tick:[[]]]")
}

type namedWatcher struct {
	name string
	d    *diary
}

func (w namedWatcher) Changed(c eventgraph.Change) {
	w.d.note(fmt.Sprint(w.name, "/", c.Name, "/", c.Index))()
}

func TestWatchersOfAllPropertiesAreToldFirst(t *testing.T) {
	var sim eventgraph.Sim
	var d diary
	e := sim.NewEntity("e")
	e.Watch("x", namedWatcher{"one", &d})
	e.Watch("", namedWatcher{"all", &d})
	e.Watch("x", namedWatcher{"one", &d})
	e.Watch("x", eventgraph.Namespace("n", namedWatcher{"two", &d}))
	eventgraph.Announce(e, "x", 1)
	eventgraph.AnnounceAt(e, "y", 2, 1)
	d.want(t, "all/x/-1 one/x/-1 two/n:x/-1 all/y/2")
}

func TestForeseeHearsSchedulingAndCancelling(t *testing.T) {
	var sim eventgraph.Sim
	var d diary
	e := sim.NewEntity("e")
	event := eventgraph.On1[int](e, "E", nil)
	e.Foresee("E", func(n eventgraph.Notice) { d.note(fmt.Sprint("+", n, n.Time))() }, func(n eventgraph.Notice) { d.note(fmt.Sprint("-", n, n.Time))() })
	eventgraph.On(e, "Run", func() { event.Schedule(3, 1); event.Schedule(2, 1); event.Cancel(1); event.Cancel(5) })
	run(t, &sim, 9)
	d.want(t, "+e.E(1) 3 +e.E(1) 2 -e.E(1) 2")
}

func TestConnectionsStayWithinASimAndAWhole(t *testing.T) {
	var one, other eventgraph.Sim
	for name, connect := range map[string]func(){
		"another Sim": func() { one.NewEntity("a").Listen(other.NewEntity("b")) },
		"no part":     func() { one.NewEntity("a").Inward("E", one.NewEntity("b"), "E") },
	} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("%s: it was connected", name)
				}
			}()
			connect()
		}()
	}
}
