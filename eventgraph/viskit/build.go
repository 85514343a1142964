package viskit

import (
	"cmp"
	"fmt"
	"reflect"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/experiment"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/stats"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/interp"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

// builder puts an assembly into a Sim.
type builder struct {
	*Model
	streams  *random.Streams
	replaced map[*model.Argument]*model.Argument // by settings
	entity   string                              // that is being made
}

// Build puts an assembly into a Sim, and returns its statistics. It is an [experiment.Build].
//
// A setting's name is one of [Model.Settings]. Its value is Java, bare text for a String, a
// list such as [1, 2] for an array, or as in Gamma(2, 1.5) for a variate.
func (m *Model) Build(sim *eventgraph.Sim, streams *random.Streams, settings map[string]string) ([]experiment.Statistic, error) {
	if err := m.need(Assembly); err != nil {
		return nil, err
	}
	replaced, err := m.replacements(settings)
	if err != nil {
		return nil, err
	}
	b, entities := &builder{Model: m, streams: streams, replaced: replaced}, map[*model.Entity]*eventgraph.Entity{}
	var problems Problems
	for _, e := range m.assembly.Entities {
		b.entity, entities[e] = e.Name, sim.NewEntity(e.Name)
		if err := b.instantiate(e, entities[e]); err != nil {
			problems = append(problems, asProblem(m.Files[0], err))
		}
	}
	if problems != nil {
		return nil, problems
	}
	for _, a := range m.assembly.Adapters {
		entities[a.Target].Adapt(entities[a.Source], a.Heard, a.Sent)
	}
	for _, l := range m.assembly.Listeners {
		entities[l.Target].Listen(entities[l.Source])
	}
	var statistics []experiment.Statistic
	watchers := map[*model.Watcher]eventgraph.Watcher{}
	for _, w := range m.assembly.Watchers {
		watchers[w] = newWatcher(sim, w.Kind)
		if s, ok := watchers[w].(stats.Statistic); ok {
			statistics = append(statistics, experiment.Statistic{Name: w.Name, Property: w.Property, Statistic: s})
		}
	}
	for _, w := range m.assembly.Watches {
		entities[w.Source].Watch(w.Property, watchers[w.Watcher])
	}
	return statistics, nil
}

func newWatcher(sim *eventgraph.Sim, kind string) eventgraph.Watcher {
	switch kind {
	case "Tally":
		return stats.NewTally(sim)
	case "TimeWeighted":
		return stats.NewTimeWeighted(sim)
	case "CollectionSize":
		return stats.NewCollectionSize(sim)
	}
	return new(stats.Dumper)
}

func (b *builder) problem(line int, expression string, err error) error {
	if err == nil {
		return nil
	}
	return &Problem{File: b.Files[0], Line: line, Entity: b.entity, Expression: expression, Message: err.Error()}
}

func (b *builder) instantiate(e *model.Entity, entity *eventgraph.Entity) error {
	component, in, args := e.Component, []reflect.Value{reflect.ValueOf(entity)}, []any{}
	for i, a := range e.Arguments {
		value, err := b.value(a)
		if err != nil {
			return err
		}
		p, t := component.Parameters[i], interp.GoType(component.Parameters[i].Type)
		if component.Graph == nil {
			t = component.Constructor.Type().In(i + 1)
		} else if _, discrete := value.(random.Discrete); p.Type.Discrete && !discrete {
			t = reflect.TypeFor[random.Discrete]()
		}
		arg, err := fit(reflect.ValueOf(value), t)
		if err != nil {
			return b.problem(a.Line, a.Text, fmt.Errorf("parameter %s: %w", p.Name, err))
		}
		in, args = append(in, arg), append(args, arg.Interface())
	}
	if component.Graph != nil {
		return b.problem(e.Line, "", interp.Instantiate(component.Graph, entity, args))
	}
	var err error
	if out := component.Constructor.Call(in); len(out) > 0 {
		err, _ = out[len(out)-1].Interface().(error)
	}
	return b.problem(e.Line, "", err)
}

// value makes a new one each time, so that no replication sees what another did to an array.
func (b *builder) value(a *model.Argument) (any, error) {
	a = cmp.Or(b.replaced[a], a)
	if a.Constant != nil {
		value, err := interp.Evaluate(a.Constant)
		return value, b.problem(a.Line, a.Text, err)
	}
	parts := a.Elements
	if a.Variate != nil {
		parts = a.Variate.Parameters
	}
	values := make([]any, len(parts))
	for i, part := range parts {
		var err error
		if values[i], err = b.value(part); err != nil {
			return nil, err
		}
	}
	if a.Variate != nil {
		v, err := b.variates.Variate(b.stream(a.Variate.Stream), a.Variate.Distribution, values...)
		return v, b.problem(a.Line, "", err)
	}
	array, err := fit(reflect.ValueOf(values), interp.GoType(a.Type))
	if err != nil {
		return nil, b.problem(a.Line, "", err)
	}
	return array.Interface(), nil
}

func (b *builder) stream(s model.Stream) random.Generator {
	switch s.Method {
	case "Stream":
		return b.streams.Stream(int(s.Number))
	case "Seeded":
		return b.streams.Seeded(s.Number)
	}
	return b.streams.Shared()
}

// fit gives a value the Go type of a parameter, where nothing is lost by that.
func fit(v reflect.Value, t reflect.Type) (reflect.Value, error) {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	zero := reflect.Zero(t)
	switch {
	case !v.IsValid() && (t.Kind() == reflect.Interface || t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice):
		return zero, nil
	case !v.IsValid():
		return zero, fmt.Errorf("it is nil where %v is needed", t)
	case v.Type().AssignableTo(t):
		return v, nil
	case v.CanInt() && (zero.CanFloat() || zero.CanInt() && !zero.OverflowInt(v.Int())), v.CanFloat() && zero.CanFloat():
		return v.Convert(t), nil
	case t == reflect.TypeFor[random.Discrete]():
		return zero, fmt.Errorf("it needs a variate of whole numbers, such as DiscreteInteger or Poisson")
	case v.Kind() != reflect.Slice || t.Kind() != reflect.Slice:
		return zero, fmt.Errorf("it is %v where %v is needed", v.Type(), t)
	}
	array := reflect.MakeSlice(t, v.Len(), v.Len())
	for i := range v.Len() {
		element, err := fit(v.Index(i), t.Elem())
		if err != nil {
			return zero, err
		}
		array.Index(i).Set(element)
	}
	return array, nil
}
