package model

import (
	"reflect"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
)

// Assembly is entities, and how they are connected.
type Assembly struct {
	Name, Description string
	Until             float64
	Replications      int

	Entities  []*Entity
	Adapters  []Adapter
	Listeners []Adapter // with no events
	Watchers  []*Watcher
	Watches   []Watch
}

// Entity is an instance of an event graph, or of a component in Go.
type Entity struct {
	Name      string
	Line      int
	Component *Component
	Arguments []*Argument
}

// Component is what an entity is made from: a Graph or a Constructor.
type Component struct {
	Parameters []*lang.Var
	Graph      *Graph
	// Constructor takes a new entity and the parameters. Its last result may be an error.
	Constructor reflect.Value
}

// Argument is a parameter's value: a constant, a variate, or an array of arguments.
type Argument struct {
	Type lang.Type
	Line int
	Text string // as it was written, for messages
	Link string // the name by which a design sets it

	Constant *lang.Expr
	Variate  *Variate
	Elements []*Argument
}

// Variate is a distribution, its parameters, and the stream that it draws from.
type Variate struct {
	Distribution string
	Parameters   []*Argument
	Stream       Stream
}

// Stream names a method of random.Streams, and its argument. The zero Stream is the shared one.
type Stream struct {
	Method string // "Stream" or "Seeded"
	Number int64
}

// Adapter connects two entities.
type Adapter struct {
	Source, Target *Entity
	Heard, Sent    string
	Line           int
}

// Watcher is a property-change listener.
type Watcher struct {
	Name     string
	Kind     string // what package stats calls it
	Property string // that it takes; empty for a Dumper
}

// Watch connects a watcher.
type Watch struct {
	Source   *Entity
	Watcher  *Watcher
	Property string // empty for all
	Line     int
}

// CarriedOver names the state variables that no reset sets, as "ENTITY.VARIABLE".
func (a *Assembly) CarriedOver() (names []string) {
	for _, e := range a.Entities {
		if g := e.Component.Graph; g != nil {
			for _, name := range g.CarriedOver {
				names = append(names, e.Name+"."+name)
			}
		}
	}
	return names
}
