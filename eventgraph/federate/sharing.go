// Package federate makes an event-graph model a federate. Chosen events go out as
// interactions, those of others are heard as if they were local, and chosen state variables
// are published as attributes. The model's components know nothing of it.
//
// With a lookahead, an event is sent when it is scheduled and is stamped with its own time, so
// others hear it just when it occurs. Its delay must then be at least the lookahead. With none,
// as is usual on a shared event queue, it is sent when it occurs.
package federate

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/internal/suggest"
	"github.com/tactus-rti/tactus/omt"
)

// Sharing is what a model shares with a federation.
type Sharing struct {
	Sends, Hears []Link
	Publishes    []Variable
}

// Link ties an entity's event to an interaction class.
type Link struct {
	Entity, Event, Class string
	// Parameters names the event's arguments. If the class has no parameters of these names, the
	// arguments go by position. An event with no arguments fits any class.
	Parameters []string
}

// Variable is a state variable. Its entity becomes an object named "FEDERATE.ENTITY", of
// the class that has the entity's name.
type Variable struct{ Entity, Name string }

// Declare adds the classes to those that a federate publishes and subscribes to as it joins.
func (s Sharing) Declare(config *ambassador.Config[float64]) {
	add := func(classes *[]string, class string) {
		if !slices.Contains(*classes, class) {
			*classes = append(*classes, class)
		}
	}
	for _, l := range s.Sends {
		add(&config.Publish, l.Class)
	}
	for _, l := range s.Hears {
		add(&config.Subscribe, l.Class)
	}
	for _, v := range s.Publishes {
		add(&config.Publish, v.Entity)
	}
}

// Check reports the first thing shared that the model or the object model does not have.
func (s Sharing) Check(sim *eventgraph.Sim, model *omt.Model) error {
	_, err := s.bind(sim, model)
	return err
}

// binding is a link whose names have been looked up.
type binding struct {
	Link
	entity     *eventgraph.Entity
	class      *omt.InteractionClass
	types      []reflect.Type
	parameters []string // for each of the types
}

type bindings struct{ sends, hears []binding }

func (s Sharing) bind(sim *eventgraph.Sim, model *omt.Model) (all bindings, err error) {
	for i, l := range slices.Concat(s.Sends, s.Hears) {
		sent := i < len(s.Sends)
		b, err := l.bind(sim, model, sent)
		if err != nil {
			return all, err
		} else if sent {
			all.sends = append(all.sends, b)
		} else {
			all.hears = append(all.hears, b)
		}
	}
	for _, v := range s.Publishes {
		if _, err := v.value(sim); err != nil {
			return all, err
		}
		class, err := model.ObjectClass(v.Entity)
		if err == nil {
			_, err = class.Attribute(v.Name)
		}
		if err != nil {
			return all, fmt.Errorf("cannot publish %s.%s: %w", v.Entity, v.Name, err)
		}
	}
	return all, nil
}

func (l Link) bind(sim *eventgraph.Sim, model *omt.Model, sent bool) (b binding, err error) {
	b.Link = l
	var signatures [][]reflect.Type
	if b.entity, signatures, err = l.find(sim, sent); err != nil {
		return b, err
	} else if b.class, err = model.InteractionClass(l.Class); err != nil {
		return b, err
	}
	var all []string
	for _, p := range b.class.Parameters {
		all = append(all, p.Name)
	}
	named := len(l.Parameters) > 0 && !slices.ContainsFunc(l.Parameters, func(name string) bool { return !slices.Contains(all, name) })
	for _, names := range [][]string{map[bool][]string{true: l.Parameters, false: all}[named], all, nil} {
		if i := slices.IndexFunc(signatures, func(types []reflect.Type) bool { return len(types) == len(names) }); i >= 0 {
			b.types, b.parameters = signatures[i], names
			return b, b.checkTypes()
		}
	}
	return b, fmt.Errorf("%s.%s has %d arguments, and the interaction %s has the parameters (%s)", l.Entity, l.Event, len(signatures[0]), l.Class, strings.Join(all, ", "))
}

// checkTypes tries each datatype on its argument's zero value.
func (b binding) checkTypes() error {
	for i, t := range b.types {
		p, _ := b.class.Parameter(b.parameters[i]) // it is one of the class's
		zero := reflect.Zero(t)
		if t.Kind() == reflect.Pointer {
			zero = reflect.New(t.Elem())
		}
		// An enumeration need not have 0 or "", and a fixed array is never empty.
		if _, err := p.Datatype.Encode(plain(eventgraph.ValueOf(zero.Interface()))); err != nil && t.Kind() != reflect.Interface &&
			(p.Datatype == nil || p.Datatype.Kind != omt.Enumerated && t.Kind() != reflect.Slice) {
			return fmt.Errorf("argument %d of %s.%s does not fit the parameter %s of %s: %w", i+1, b.Entity, b.Event, p.Name, b.Class, err)
		}
	}
	return nil
}

func (l Link) find(sim *eventgraph.Sim, sent bool) (*eventgraph.Entity, [][]reflect.Type, error) {
	e, err := findEntity(sim, l.Entity)
	if err != nil {
		return nil, nil, err
	}
	events := e.Signatures()
	switch signatures := events[l.Event]; {
	case len(signatures) == 0:
		return nil, nil, missing(l.Entity+" has no event", l.Event, slices.Sorted(maps.Keys(events)))
	case sent && len(signatures) > 1:
		return nil, nil, fmt.Errorf("%s.%s is overloaded, and an interaction has one list of parameters; send another event", l.Entity, l.Event)
	case !sent && l.Event == "Run":
		return nil, nil, fmt.Errorf("%s cannot hear Run from another", l.Entity)
	default:
		return e, signatures, nil
	}
}

func findEntity(sim *eventgraph.Sim, name string) (*eventgraph.Entity, error) {
	var names []string
	for _, e := range sim.Entities() {
		if names = append(names, e.Name()); e.Name() == name {
			return e, nil
		}
	}
	return nil, missing("the model has no entity", name, names)
}

func (v Variable) value(sim *eventgraph.Sim) (eventgraph.Value, error) {
	e, err := findEntity(sim, v.Entity)
	if err != nil {
		return eventgraph.Value{}, err
	}
	var names []string
	for name, value := range e.Variables() {
		if names = append(names, name); name == v.Name {
			return value, nil
		}
	}
	return eventgraph.Value{}, missing(v.Entity+" has no state variable", v.Name, names)
}

func missing(what, name string, known []string) error {
	if nearest, ok := suggest.Nearest(name, known); ok {
		return fmt.Errorf("%s %q; did you mean %q?", what, name, nearest)
	}
	return fmt.Errorf("%s %q; it has (%s)", what, name, strings.Join(known, ", "))
}

// plain returns a value as the ambassador can encode it.
func plain(v eventgraph.Value) any {
	if _, isList := v.Any().(interface{ Len() int }); isList {
		elements, _ := v.Elements()
		list := make([]any, len(elements))
		for i, element := range elements {
			list[i] = element.Any()
		}
		return list
	}
	return v.Any()
}
