package interp

import (
	"reflect"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/java"
)

// ops is what can be done with values of one type, whatever it is.
type ops interface {
	goType() reflect.Type
	state(e *eventgraph.Entity, name string) (state, place any)
	binder(place any) func(eventgraph.Value)
	expr(*compiler, *lang.Expr) code
	value(*compiler, *lang.Expr) func() eventgraph.Value
	stmt(*compiler, *lang.Stmt) step
	box(code) func() any
	unbox(func() any) code
	instanceOf(func() any) func() bool
}

func opsOf(t lang.Type) ops {
	switch t.Kind {
	case lang.Array:
		return elementsOf(*t.Elem).array()
	case lang.List:
		return elementsOf(*t.Elem).list()
	}
	return elementsOf(t).single()
}

type values[T any] struct{}

func (values[T]) goType() reflect.Type { return reflect.TypeFor[T]() }

func (values[T]) state(e *eventgraph.Entity, name string) (state, place any) {
	v := eventgraph.NewVar[T](e, name)
	return v, &v.Value
}

func (values[T]) binder(place any) func(eventgraph.Value) {
	p := place.(*T)
	return func(v eventgraph.Value) { *p = eventgraph.As[T](v) }
}

func (values[T]) value(c *compiler, e *lang.Expr) func() eventgraph.Value {
	f := as[T](c, e)
	return func() eventgraph.Value { return eventgraph.ValueOf(f()) }
}

func (values[T]) box(typed code) func() any {
	f := typed.(func() T)
	return func() any { return f() }
}

func (values[T]) unbox(f func() any) code { return func() T { return java.Cast[T](f()) } }

func (values[T]) instanceOf(f func() any) func() bool { return func() bool { return java.Is[T](f()) } }

func (v values[T]) expr(c *compiler, e *lang.Expr) code {
	switch e.Op {
	case lang.Literal:
		value, _ := e.Value.(T) // or else it is null
		return func() T { return value }
	case lang.Variable:
		p := c.place(e.Var).(*T)
		return func() T { return *p }
	case lang.Conditional:
		condition, a, b := as[bool](c, e.Args[0]), as[T](c, e.Args[1]), as[T](c, e.Args[2])
		return func() T {
			if condition() {
				return a()
			}
			return b()
		}
	}
	return v.assign(c, e)
}

func (values[T]) assign(c *compiler, e *lang.Expr) func() T {
	var target func() *T
	if to := e.Args[0]; to.Op == lang.Variable {
		p := c.place(to.Var).(*T)
		target = func() *T { return p }
	} else {
		array, index := as[[]T](c, to.Args[0]), as[int32](c, to.Args[1])
		target = func() *T { return &array()[index()] }
	}
	value := as[T](c, e.Args[1])
	if e.Var == nil {
		return func() T { return java.Assign(target(), value()) }
	}
	old := c.place(e.Var).(*T)
	return func() T {
		p := target()
		*old = *p
		if *p = value(); e.After {
			return *old
		}
		return *p
	}
}

// stmt compiles a statement that depends on the type of its Expr.
func (values[T]) stmt(c *compiler, s *lang.Stmt) step {
	value, e := as[T](c, s.Expr), c.entity
	switch {
	case s.Action == lang.Declare:
		p := c.place(s.Var).(*T)
		return func() flow { *p = value(); return onward }
	case s.Action == lang.Set:
		v := c.states[s.Var].(*eventgraph.Var[T])
		return func() flow { v.Set(value()); return onward }
	case s.Action == lang.Announce && s.Index != nil:
		index := as[int32](c, s.Index)
		return func() flow { eventgraph.AnnounceAt(e, s.Name, int(index()), value()); return onward }
	case s.Action == lang.Announce:
		return func() flow { eventgraph.Announce(e, s.Name, value()); return onward }
	}
	return func() flow { value(); return onward }
}
