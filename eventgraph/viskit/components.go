package viskit

import (
	"maps"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

// Component describes what an assembly can make an entity of.
type Component struct {
	Type        string      `json:"type"`
	File        string      `json:"file,omitempty"` // empty for one in Go
	Description string      `json:"description,omitempty"`
	Parameters  []Parameter `json:"parameters"`
	Events      []string    `json:"events"`
	Properties  []string    `json:"properties"`
}

// Parameter is one of a component's, with its type in Java.
type Parameter struct {
	Name string `json:"name"`
	Type string `json:"type"`
}

// Components returns those that an assembly at a path could name, the event graphs first.
// It leaves out any that has a fault.
func (l *Library) Components(assemblyPath string) (all []Component) {
	m := &Model{}
	f := &finder{model: m, registered: l.components(), roots: append([]string{filepath.Dir(assemblyPath)}, l.Path...), found: map[string]*model.Component{}}
	f.list()
	var names []string
	for _, file := range slices.Concat(f.levels...) {
		names = append(names, file.graphName())
	}
	slices.Sort(names)
	for _, name := range append(names, slices.Sorted(maps.Keys(f.registered))...) {
		if _, done := f.found[name]; done || name == "" {
			continue
		}
		found := f.component(checker{problems: new(Problems)}, 0, name)
		if found == nil {
			continue
		}
		c := Component{Type: name, Parameters: []Parameter{}, Events: []string{}, Properties: []string{}}
		for _, p := range found.Parameters {
			c.Parameters = append(c.Parameters, Parameter{p.Name, p.Type.String()})
		}
		if g := found.Graph; g != nil {
			c.File, c.Description, c.Properties = m.Files[len(m.Files)-1], g.Description, append(c.Properties, properties(g)...)
			for _, e := range g.Events {
				c.Events = append(c.Events, e.Name)
			}
		} else {
			c.try(found.Constructor)
		}
		slices.Sort(c.Events)
		c.Events = slices.Compact(c.Events)
		all = append(all, c)
	}
	return all
}

// try learns the events and state of a component in Go by making one, with ones for its parameters.
func (c *Component) try(constructor reflect.Value) {
	defer func() { _ = recover() }() // it need not accept those, and then nothing is learnt
	e := new(eventgraph.Sim).NewEntity("")
	args := []reflect.Value{reflect.ValueOf(e)}
	for i := 1; i < constructor.Type().NumIn(); i++ {
		t, one := constructor.Type().In(i), random.DiscreteFunc(func() int { return 1 })
		args = append(args, reflect.Zero(t))
		for _, sample := range []any{1, one, []any{1}, []any{one}} {
			if arg, err := fit(reflect.ValueOf(sample), t); err == nil {
				args[i] = arg
			}
		}
	}
	constructor.Call(args)
	c.Events = slices.AppendSeq(c.Events, maps.Keys(e.Signatures()))
	for name := range e.Variables() {
		c.Properties = append(c.Properties, name)
	}
}
