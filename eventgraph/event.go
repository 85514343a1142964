package eventgraph

import "reflect"

// edge is what the typed events have in common.
type edge struct {
	kind     *kind
	open     bool // an argument's type is an interface, so the kind depends on its value
	priority Priority
}

func declare(c Component, name string, run func([]Value), types ...reflect.Type) edge {
	e := c.entity()
	e.Handle(name, types, run)
	open := false
	for i, t := range types {
		types[i], open = matchType(t), open || t.Kind() == reflect.Interface
	}
	return edge{kind: e.kindFor(name, types), open: open}
}

func (e edge) kindOf(args []Value) *kind {
	if e.open {
		return e.kind.entity.kindOf(e.kind.name, args)
	}
	return e.kind
}

func (e edge) schedule(delay float64, args ...Value) {
	e.kindOf(args).scheduleIn(delay, e.priority, args)
}

func (e edge) cancel(args ...Value) bool { return e.kindOf(args).cancel(args) }

func ignore([]Value) {}

// Event is an entity's event that has no arguments.
type Event struct{ edge edge }

// On gives an entity an event. Its handler, f, runs when the entity's own event of that name
// occurs, and when it hears one from another. It may be nil for an event that is only for
// listeners. The event "Run" starts each replication, and is not heard from others.
//
// A handler is chosen by the event's name and the types of its arguments, so one name can
// have several. If none fits, the entity does nothing.
func On(c Component, name string, f func()) Event {
	e := c.entity()
	e.handle(&handler{entity: e, name: name, run: ignore, plain: f})
	return Event{edge{kind: e.kindFor(name, nil)}}
}

// Schedule puts the event on the list, to occur after a delay. A negative delay is a
// [Fault]. An infinite or NaN one schedules nothing.
func (e Event) Schedule(delay float64) { e.edge.kind.scheduleIn(delay, e.edge.priority, nil) }

// Cancel takes the entity's next such event off the list, and reports whether there was one.
func (e Event) Cancel() bool { return e.edge.kind.cancel(nil) }

// WithPriority returns the event, to be scheduled with another priority than [Default].
func (e Event) WithPriority(p Priority) Event { e.edge.priority = p; return e }

// Event1 is an [Event] with an argument.
type Event1[A any] struct{ edge edge }

// On1 is [On] for an event with an argument.
func On1[A any](c Component, name string, handler func(A)) Event1[A] {
	run := ignore
	if handler != nil {
		run = func(args []Value) { handler(As[A](args[0])) }
	}
	return Event1[A]{declare(c, name, run, reflect.TypeFor[A]())}
}

// Schedule is [Event.Schedule].
func (e Event1[A]) Schedule(delay float64, a A) { e.edge.schedule(delay, ValueOf(a)) }

// Cancel is [Event.Cancel] for the next such event whose argument is equal, as by [Value.Equal].
func (e Event1[A]) Cancel(a A) bool { return e.edge.cancel(ValueOf(a)) }

// WithPriority is [Event.WithPriority].
func (e Event1[A]) WithPriority(p Priority) Event1[A] { e.edge.priority = p; return e }

// Event2 is an [Event] with two arguments. For more, pass a struct, or use [Entity.Handle].
type Event2[A, B any] struct{ edge edge }

// On2 is [On] for an event with two arguments.
func On2[A, B any](c Component, name string, handler func(A, B)) Event2[A, B] {
	run := ignore
	if handler != nil {
		run = func(args []Value) { handler(As[A](args[0]), As[B](args[1])) }
	}
	return Event2[A, B]{declare(c, name, run, reflect.TypeFor[A](), reflect.TypeFor[B]())}
}

// Schedule is [Event.Schedule].
func (e Event2[A, B]) Schedule(delay float64, a A, b B) {
	e.edge.schedule(delay, ValueOf(a), ValueOf(b))
}

// Cancel is [Event1.Cancel].
func (e Event2[A, B]) Cancel(a A, b B) bool { return e.edge.cancel(ValueOf(a), ValueOf(b)) }

// WithPriority is [Event.WithPriority].
func (e Event2[A, B]) WithPriority(p Priority) Event2[A, B] { e.edge.priority = p; return e }
