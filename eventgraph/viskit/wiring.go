package viskit

import (
	"errors"
	"maps"
	"reflect"
	"slices"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

// checkBuild builds the assembly once, which finds bad values, and then looks for
// connections that can carry nothing.
func (m *Model) checkBuild(c checker) {
	var sim eventgraph.Sim
	if _, err := m.Build(&sim, new(random.Streams), nil); err != nil {
		problems, _ := errors.AsType[Problems](err) // with no settings, it is
		*c.problems = append(*c.problems, problems...)
		return
	}
	events := map[*model.Entity]map[string][][]reflect.Type{}
	for i, e := range sim.Entities()[:len(m.assembly.Entities)] {
		events[m.assembly.Entities[i]] = e.Signatures()
	}
	for _, a := range m.assembly.Adapters {
		heard, sent := events[a.Source], events[a.Target]
		switch {
		case len(heard) == 0 || len(sent) == 0 || a.Heard == "Run": // a bridge has no events of its own
		case heard[a.Heard] == nil && !schedules(a.Source, a.Heard):
			c.warnf(a.Line, "the adapter will hear nothing: in %s %s", a.Source.Name, noSuch("event", a.Heard, slices.Sorted(maps.Keys(heard))))
		case sent[a.Sent] == nil:
			c.warnf(a.Line, "the adapter will do nothing: in %s %s", a.Target.Name, noSuch("event", a.Sent, slices.Sorted(maps.Keys(sent))))
		case heard[a.Heard] != nil && !mayMatch(heard[a.Heard], sent[a.Sent]):
			c.warnf(a.Line, "the adapter will do nothing: %s.%s and %s.%s have different arguments", a.Source.Name, a.Heard, a.Target.Name, a.Sent)
		}
	}
	for _, l := range m.assembly.Listeners {
		hears := len(events[l.Source]) == 0 || len(events[l.Target]) == 0
		for name, handlers := range events[l.Target] {
			own := events[l.Source][name]
			hears = hears || name != "Run" && (mayMatch(own, handlers) || own == nil && schedules(l.Source, name))
		}
		if !hears {
			c.warnf(l.Line, "%s will hear nothing from %s: they have no event with the same name and arguments; an adapter renames one", l.Target.Name, l.Source.Name)
		}
	}
	for _, w := range m.assembly.Watches {
		if g := w.Source.Component.Graph; g != nil && w.Property != "" && !slices.Contains(properties(g), w.Property) {
			c.warnf(w.Line, "%q will get nothing: in %s %s", w.Watcher.Name, w.Source.Name, noSuch("announced property", w.Property, properties(g)))
		}
	}
}

func mayMatch(given, declared [][]reflect.Type) bool {
	alike := func(a, b reflect.Type) bool {
		x, _ := lang.TypeOf(a)
		y, _ := lang.TypeOf(b)
		return x.Same(y) || a.Kind() == reflect.Interface || b.Kind() == reflect.Interface
	}
	return slices.ContainsFunc(given, func(a []reflect.Type) bool {
		return slices.ContainsFunc(declared, func(b []reflect.Type) bool { return slices.EqualFunc(a, b, alike) })
	})
}

// schedules reports whether an entity has an edge to an event, which it need not declare.
func schedules(e *model.Entity, event string) (found bool) {
	if g := e.Component.Graph; g != nil {
		g.Walk(func(s *lang.Stmt) { found = found || s.Action == lang.Schedule && s.Name == event })
	}
	return found
}

func properties(g *model.Graph) (names []string) {
	g.Walk(func(s *lang.Stmt) {
		switch s.Action {
		case lang.Set:
			names = append(names, s.Var.Name)
		case lang.Announce:
			names = append(names, s.Name)
		}
	})
	slices.Sort(names)
	return slices.Compact(names)
}
