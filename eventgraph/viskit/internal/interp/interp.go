// Package interp runs checked Java. It turns each tree into closures once, for one entity,
// with each variable's address bound in, so that an event looks nothing up and boxes nothing.
package interp

import (
	"reflect"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/internal/panics"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

// code is a func() T, where T is the Go type of an expression, or a func() for one of no type.
type code any

type compiler struct {
	entity *eventgraph.Entity
	places map[*lang.Var]any // a *T for each
	states map[*lang.Var]any // an *eventgraph.Var[T] for each
}

func newCompiler(e *eventgraph.Entity) *compiler {
	return &compiler{entity: e, places: map[*lang.Var]any{}, states: map[*lang.Var]any{}}
}

// GoType returns the type that holds a Java type's values.
func GoType(t lang.Type) reflect.Type { return opsOf(t).goType() }

// Instantiate makes e an instance of the graph. Each argument is of its parameter's [GoType].
func Instantiate(g *model.Graph, e *eventgraph.Entity, args []any) (err error) {
	c := newCompiler(e)
	for i, p := range g.Parameters {
		opsOf(p.Type).binder(c.place(p.Var))(eventgraph.ValueOf(args[i]))
	}
	for _, s := range g.State {
		c.states[s.Var], c.places[s.Var] = opsOf(s.Type).state(e, s.Name)
	}
	reset := c.block(g.Reset)
	e.OnReset(func() { reset() })
	for _, event := range g.Events {
		c.handle(event)
	}
	defer catch(&err)
	c.block(g.Create)()
	return nil
}

func (c *compiler) handle(event *model.Event) {
	types, binders := make([]reflect.Type, len(event.Arguments)), make([]func(eventgraph.Value), len(event.Arguments))
	for i, v := range event.Arguments {
		types[i], binders[i] = GoType(v.Type), opsOf(v.Type).binder(c.place(v))
	}
	// A handler is never entered twice at once, so one set of local variables is enough.
	body := c.block(event.Body)
	c.entity.Handle(event.Name, types, func(args []eventgraph.Value) {
		for i, bind := range binders {
			bind(args[i])
		}
		body()
	})
}

// Evaluate returns the value of an expression that reads no variable.
func Evaluate(e *lang.Expr) (value any, err error) {
	run := newCompiler(new(eventgraph.Sim).NewEntity("")).value(e)
	defer catch(&err)
	return run().Any(), nil
}

func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = panics.Error(cause)
	}
}

func (c *compiler) place(v *lang.Var) any {
	if c.places[v] == nil {
		c.places[v] = reflect.New(GoType(v.Type)).Interface()
	}
	return c.places[v]
}

// as compiles an expression whose Go type is T.
func as[T any](c *compiler, e *lang.Expr) func() T { return c.expr(e).(func() T) }

func (c *compiler) value(e *lang.Expr) func() eventgraph.Value { return opsOf(e.Type).value(c, e) }

func (c *compiler) expr(e *lang.Expr) code {
	switch e.Op {
	case lang.Unary, lang.Binary:
		return c.operator(e)
	case lang.Convert:
		return c.convert(e)
	case lang.InstanceOf:
		return opsOf(e.Value.(lang.Type)).instanceOf(as[any](c, e.Args[0]))
	case lang.Call:
		return c.call(e)
	case lang.Index, lang.Length, lang.ListCall, lang.ArrayCall:
		return elementsOf(*e.Args[0].Type.Elem).expr(c, e)
	case lang.NewArray:
		return elementsOf(e.Innermost()).expr(c, e)
	case lang.NewList, lang.ArrayOf:
		return elementsOf(*e.Type.Elem).expr(c, e)
	}
	return opsOf(e.Type).expr(c, e)
}
