package eventgraph

import (
	"math"
	"reflect"
	"slices"
)

const runEvent = "Run"

// Entity is a component's identity in a [Sim]: its name, events, state and listeners.
type Entity struct {
	sim    *Sim
	name   string
	resets []func()

	handlers   map[string][]*handler
	kinds      map[string][]*kind
	properties map[string]*property
	variables  []variable
	initial    []func() // announce the state when Run occurs

	connections
}

// Component is an *Entity, or any struct that embeds one.
type Component interface{ entity() *Entity }

func (e *Entity) entity() *Entity { return e }

// NewEntity adds an entity, for a component's constructor to fill in.
func (s *Sim) NewEntity(name string) *Entity {
	e := &Entity{sim: s, name: name, handlers: map[string][]*handler{}, kinds: map[string][]*kind{}, properties: map[string]*property{}}
	s.entities = append(s.entities, e)
	return e
}

// Name returns the entity's name. That of a part is "WHOLE:PART".
func (e *Entity) Name() string { return e.name }

// Sim returns the model that the entity is in.
func (e *Entity) Sim() *Sim { return e.sim }

// Now returns the model's time.
func (e *Entity) Now() float64 { return e.sim.now }

// OnReset has f called at the start of each replication, to set the state.
func (e *Entity) OnReset(f func()) { e.resets = append(e.resets, f) }

// handler is what an entity does for the events of one name and signature.
type handler struct {
	entity *Entity
	name   string
	types  []reflect.Type // as declared
	run    func([]Value)
	plain  func() // in place of run, to save a call where there are no arguments
}

// kind is the events that one entity schedules with one name and one list of types.
type kind struct {
	entity *Entity
	name   string
	types  []reflect.Type // see [Value.matchType]
	index  *index
	route
}

// Handle is [On] for code that learns the types of the arguments only as it runs. The
// arguments are valid until run returns. It replaces a handler with the same types.
func (e *Entity) Handle(name string, types []reflect.Type, run func(args []Value)) {
	e.handle(&handler{entity: e, name: name, types: slices.Clone(types), run: run})
}

func (e *Entity) handle(fresh *handler) {
	name, types := fresh.name, fresh.types
	others := slices.DeleteFunc(e.handlers[name], func(h *handler) bool {
		return slices.EqualFunc(h.types, types, func(a, b reflect.Type) bool { return matchType(a) == matchType(b) })
	})
	e.handlers[name] = append(others, fresh)
	e.sim.rewire()
}

// Schedule is [Event.Schedule] for an event that is given by its name. The entity need have
// no handler for it.
func (e *Entity) Schedule(name string, delay float64, priority Priority, args ...Value) {
	e.kindOf(name, args).scheduleIn(delay, priority, args)
}

// ScheduleAt is Schedule at a time, which a delay could miss by rounding.
func (e *Entity) ScheduleAt(name string, time float64, priority Priority, args ...Value) {
	if !(time >= e.sim.now) || math.IsInf(time, 1) || priority != priority {
		e.Failf("it cannot schedule %s at time %v with priority %v", name, time, priority)
	}
	e.kindOf(name, args).schedule(time, priority, args)
}

// Cancel is [Event.Cancel] for an event that is given by its name.
func (e *Entity) Cancel(name string, args ...Value) bool { return e.kindOf(name, args).cancel(args) }

func (e *Entity) kindOf(name string, args []Value) *kind {
	for _, k := range e.kinds[name] {
		if slices.EqualFunc(k.types, args, func(t reflect.Type, arg Value) bool { return t == arg.matchType() }) {
			return k
		}
	}
	types := make([]reflect.Type, len(args))
	for i, arg := range args {
		types[i] = arg.matchType()
	}
	return e.kindFor(name, types)
}

func (e *Entity) kindFor(name string, types []reflect.Type) *kind {
	for _, k := range e.kinds[name] {
		if slices.Equal(k.types, types) {
			return k
		}
	}
	k := &kind{entity: e, name: name, types: types}
	e.kinds[name] = append(e.kinds[name], k)
	return k
}

// handlerFor prefers the very types to an interface that they satisfy.
func (e *Entity) handlerFor(name string, types []reflect.Type) *handler {
	same := func(declared, given reflect.Type) bool { return matchType(declared) == given }
	for _, fits := range []func(declared, given reflect.Type) bool{same, func(declared, given reflect.Type) bool {
		if given == nil {
			return slices.Contains([]reflect.Kind{reflect.Interface, reflect.Pointer, reflect.Slice, reflect.Map}, declared.Kind())
		}
		return same(declared, given) || declared.Kind() == reflect.Interface && given.Implements(declared)
	}} {
		for _, h := range e.handlers[name] {
			if slices.EqualFunc(h.types, types, fits) {
				return h
			}
		}
	}
	return nil
}

// Signatures returns the entity's events by name, each with the types of its arguments.
// An event has several lists if it is overloaded. Those that an entity passes to or from
// its parts are among them.
func (e *Entity) Signatures() map[string][][]reflect.Type {
	all := map[string][][]reflect.Type{}
	for name, handlers := range e.handlers {
		for _, h := range handlers {
			all[name] = append(all[name], slices.Clone(h.types))
		}
	}
	for _, a := range e.inward {
		all[a.heard] = append(all[a.heard], a.target.Signatures()[a.sent]...)
	}
	for _, part := range e.parts {
		for _, a := range part.outward {
			all[a.sent] = append(all[a.sent], part.Signatures()[a.heard]...)
		}
	}
	return all
}
