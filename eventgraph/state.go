package eventgraph

import (
	"iter"
)

// Var is a state variable. It is also a property of its entity, by the same name.
type Var[T any] struct {
	// Value is for reading. To assign to it announces nothing.
	Value    T
	property *property
}

type variable struct {
	name  string
	value func() Value
}

// State gives an entity a state variable that starts each replication at a value, which
// is announced when Run occurs. A collection with a method Clear, such as a [*List], starts empty.
func State[T any](c Component, name string, initial T) *Var[T] {
	e, v := c.entity(), NewVar[T](c, name)
	v.Value = initial
	e.OnReset(func() {
		v.Value = initial
		if collection, ok := any(initial).(interface{ Clear() }); ok {
			collection.Clear()
		}
	})
	e.initial = append(e.initial, v.Announce)
	return v
}

// NewVar is [State] for a variable that the component itself resets and announces. Until
// then it is zero, and if nothing resets it, it carries over from one replication to the next.
func NewVar[T any](c Component, name string) *Var[T] {
	e := c.entity()
	v := &Var[T]{property: e.property(name)}
	e.variables = append(e.variables, variable{name, func() Value { return ValueOf(v.Value) }})
	return v
}

// Set changes the variable, and announces it.
func (v *Var[T]) Set(value T) {
	if v.Value = value; v.property.watched() {
		v.property.announce(-1, ValueOf(value))
	}
}

// Announce tells the watchers the value, as after a change to a collection.
func (v *Var[T]) Announce() { v.Set(v.Value) }

func (e *Entity) announceState([]Value) {
	for _, announce := range e.initial {
		announce()
	}
}

// Variables yields the name and present value of each state variable, its parts' included.
func (e *Entity) Variables() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		for _, v := range e.variables {
			if !yield(v.name, v.value()) {
				return
			}
		}
		for _, part := range e.parts {
			for name, value := range part.Variables() {
				if !yield(part.namespace()+name, value) {
					return
				}
			}
		}
	}
}
