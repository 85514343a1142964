package eventgraph

import (
	"reflect"
	"slices"
)

// connections are who hears an entity, and how it stands to its whole and its parts.
type connections struct {
	adapters  []adapter
	listeners []*Entity
	taps      []tap
	watchers  []watch
	bridge    *adapter

	whole           *Entity
	parts           []*Entity
	inward, outward []adapter
}

type adapter struct {
	heard, sent string
	target      *Entity
}

// tap is a listener that is no entity. It has either occurred, or the other two.
type tap struct {
	event                          string
	occurred, scheduled, cancelled func(Notice)
}

// Listen makes the entity hear each event that source schedules, after source itself has
// handled it. It does not hear what source only hears. Listening twice counts once.
func (e *Entity) Listen(source Component) {
	if from := e.peer(source); !slices.Contains(from.listeners, e) {
		from.listeners = append(from.listeners, e)
	}
}

// Adapt makes the entity hear one event of source under another name, with the same
// arguments. A source serves its adapters before its listeners.
func (e *Entity) Adapt(source Component, heard, as string) {
	from := e.peer(source)
	from.adapters = append(from.adapters, adapter{heard, as, e})
}

// peer returns the other end of a connection that is about to be made.
func (e *Entity) peer(c Component) *Entity {
	if c.entity().sim != e.sim {
		panic("eventgraph: " + e.name + " and " + c.entity().name + " are in different Sims")
	}
	e.sim.rewire()
	return c.entity()
}

// NewBridge makes e a bridge: when it hears one event, it schedules another with no
// delay, and the same priority and arguments, for its own listeners to hear.
func NewBridge(e *Entity, heard, sent string) *Entity {
	e.bridge = &adapter{heard, sent, e}
	e.sim.rewire()
	return e
}

// Hear has f called each time that the entity's event occurs, after its listeners.
func (e *Entity) Hear(event string, f func(Notice)) {
	e.taps = append(e.taps, tap{event: event, occurred: f})
	e.sim.rewire()
}

// Foresee has scheduled called each time that the entity's event is put on the list, and
// cancelled when one is taken off it.
func (e *Entity) Foresee(event string, scheduled, cancelled func(Notice)) {
	e.taps = append(e.taps, tap{event: event, scheduled: scheduled, cancelled: cancelled})
	e.sim.rewire()
}

// route is where the events of a kind go. It is worked out once, and again after any
// change to the Sim's wiring, so that an event costs no look-up.
type route struct {
	fresh     bool
	handlers  []*handler
	foreseers []tap
}

func (s *Sim) markFresh(mark *bool) { *mark, s.fresh = true, append(s.fresh, mark) }

// rewire makes every route stale. Any new handler or connection calls it.
func (s *Sim) rewire() {
	for _, mark := range s.fresh {
		*mark = false
	}
	s.fresh = s.fresh[:0]
}

func (k *kind) wired() *route {
	if !k.fresh {
		k.rewire()
	}
	return &k.route
}

func (k *kind) rewire() {
	e := k.entity
	k.route = route{}
	e.sim.markFresh(&k.fresh)
	if k.name == runEvent && len(k.types) == 0 {
		k.handlers = append(k.handlers, &handler{entity: e, name: runEvent, run: e.announceState})
	}
	if h := e.handlerFor(k.name, k.types); h != nil {
		k.handlers = append(k.handlers, h)
	}
	k.from(e, k.name, k.types)
}

// from adds all who hear an event of source.
func (r *route) from(source *Entity, name string, types []reflect.Type) {
	for _, a := range source.adapters {
		if a.heard == name {
			r.to(a.target, a.sent, types)
		}
	}
	for _, listener := range source.listeners {
		r.to(listener, name, types)
	}
	for _, a := range source.outward {
		if a.heard == name {
			r.from(a.target, a.sent, types)
		}
	}
	for _, t := range source.taps {
		if t.event == name && t.occurred == nil {
			r.foreseers = append(r.foreseers, t)
		} else if t.event == name {
			r.handlers = append(r.handlers, &handler{entity: source, name: name, run: func([]Value) {
				t.occurred(source.sim.occurring.describe())
			}})
		}
	}
}

// to adds what an entity does when it hears an event.
func (r *route) to(e *Entity, name string, types []reflect.Type) {
	if b := e.bridge; b != nil && b.heard == name {
		r.handlers = append(r.handlers, &handler{entity: e, name: name, run: func(args []Value) {
			e.Schedule(b.sent, 0, e.sim.occurring.priority, args...)
		}})
	}
	if h := e.handlerFor(name, types); h != nil && name != runEvent {
		r.handlers = append(r.handlers, h)
	}
	for _, a := range e.inward {
		if a.heard == name {
			r.to(a.target, a.sent, types)
		}
	}
}
