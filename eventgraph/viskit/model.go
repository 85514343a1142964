package viskit

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/experiment"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/gogen"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/interp"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

// Kind says what a file holds.
type Kind string

// The kinds of file.
const (
	EventGraph Kind = "event graph"
	Assembly   Kind = "assembly"
	Variate    Kind = "variate"
)

// Model is a file that has been checked. It is safe for concurrent use.
type Model struct {
	Name     string
	Kind     Kind
	Files    []string // its own, and those of the event graphs that it names
	Warnings Problems

	variates *random.Catalog
	assembly *model.Assembly
	graph    *model.Graph
	variate  *model.Argument
}

func (m *Model) need(kind Kind) error {
	if m.Kind != kind {
		return &Problem{File: m.Files[0], Message: fmt.Sprintf("it is a Viskit %s, and here the file must be a Viskit %s", m.Kind, kind)}
	}
	return nil
}

// Experiment returns an assembly's, with the file's stop time and number of replications.
func (m *Model) Experiment() (*experiment.Experiment, error) {
	if err := m.need(Assembly); err != nil {
		return nil, err
	}
	return &experiment.Experiment{
		Name: m.Name, Build: m.Build, Until: m.assembly.Until, Replications: m.assembly.Replications, CarryOver: len(m.CarriedOver()) > 0,
	}, nil
}

// CarriedOver names the state variables of an assembly that no transition of Run sets, as
// "ENTITY.VARIABLE". Each replication starts with what the last one left in them.
func (m *Model) CarriedOver() []string {
	if m.Kind != Assembly {
		return nil
	}
	return m.assembly.CarriedOver()
}

// ArgumentNames returns the names of the arguments of the first event of that name in an
// assembly's entity. A component in Go has none.
func (m *Model) ArgumentNames(entity, event string) (names []string) {
	if m.Kind != Assembly {
		return nil
	}
	for _, e := range m.assembly.Entities {
		if g := e.Component.Graph; e.Name == entity && g != nil {
			if i := slices.IndexFunc(g.Events, func(e *model.Event) bool { return e.Name == event }); i >= 0 {
				for _, v := range g.Events[i].Arguments {
					names = append(names, v.Name)
				}
			}
		}
	}
	return names
}

// Instantiate makes a new entity an instance of an event graph, for a model that is put
// together in Go. An int will do for any number.
func (m *Model) Instantiate(e *eventgraph.Entity, parameters ...any) error {
	if err := m.need(EventGraph); err != nil {
		return err
	} else if len(parameters) != len(m.graph.Parameters) {
		return fmt.Errorf("%s takes %d parameters, and is given %d", m.Name, len(m.graph.Parameters), len(parameters))
	}
	args := make([]any, len(parameters))
	for i, p := range m.graph.Parameters {
		arg, err := fit(reflect.ValueOf(parameters[i]), interp.GoType(p.Type))
		if err != nil {
			return fmt.Errorf("%s: parameter %s: %w", m.Name, p.Name, err)
		}
		args[i] = arg.Interface()
	}
	return interp.Instantiate(m.graph, e, args)
}

// NewVariate returns the variate of a file that has one alone.
func (m *Model) NewVariate(streams *random.Streams) (random.Variate, error) {
	if err := m.need(Variate); err != nil || m.variate == nil {
		return nil, err
	}
	v, err := (&builder{Model: m, streams: streams}).value(m.variate)
	variate, _ := v.(random.Variate)
	return variate, err
}

// Go returns the model as Go source that gives the same numbers. An event graph becomes a
// component. An assembly becomes its components and a function Experiment, and in the
// package main also a program. The default package is main for an assembly, and an event graph's own.
func (m *Model) Go(packageName string) ([]byte, error) {
	if m.Kind == EventGraph {
		return gogen.Graph(m.graph, packageName)
	} else if err := m.need(Assembly); err != nil {
		return nil, err
	}
	return gogen.Assembly(m.assembly, packageName)
}
