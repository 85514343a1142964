// Package model has an event graph and an assembly as they are once they have been checked.
// The interpreter runs them, and the generator writes them as Go.
package model

import (
	"slices"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
)

// Graph is an event graph.
type Graph struct {
	Name, Package, Description string
	Parameters, State          []*Field
	// Create runs once, when an entity is made. Reset runs before each replication.
	Create, Reset []*lang.Stmt
	Events        []*Event
	// CarriedOver names the state variables that Reset does not set.
	CarriedOver []string
}

// Field is a parameter or a state variable.
type Field struct {
	*lang.Var
	Description string
}

// Event is an event's handler. Its body has its variables, code, transitions and edges.
type Event struct {
	Name, Description string
	Arguments         []*lang.Var
	Body              []*lang.Stmt
}

// Handler returns the event that is sure to handle a name with these arguments, or nil.
func (g *Graph) Handler(name string, args []*lang.Expr) *Event {
	return g.find(name, args, lang.Type.Same)
}

// MayHandle reports whether some event could handle them. What an Object holds shows only at run time.
func (g *Graph) MayHandle(name string, args []*lang.Expr) bool {
	return nil != g.find(name, args, func(declared, given lang.Type) bool {
		return declared.Same(given) || declared.Kind == lang.Object || given.Kind == lang.Object
	})
}

func (g *Graph) find(name string, args []*lang.Expr, fits func(declared, given lang.Type) bool) *Event {
	for _, e := range g.Events {
		if e.Name == name && slices.EqualFunc(e.Arguments, args, func(v *lang.Var, arg *lang.Expr) bool { return fits(v.Type, arg.Type) }) {
			return e
		}
	}
	return nil
}

// Walk calls f for each statement of each event.
func (g *Graph) Walk(f func(*lang.Stmt)) {
	for _, e := range g.Events {
		lang.Walk(e.Body, f)
	}
}
