package federate

import (
	"slices"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/eventgraph"
)

// object is an entity whose state is published.
type object struct {
	name    string
	entity  *eventgraph.Entity
	changed map[string]bool // by the name of each variable that is published
}

func (f *federate) register(variables []Variable) error {
	for _, v := range variables {
		e, _ := findEntity(f.sim, v.Entity) // it has been checked
		i := slices.IndexFunc(f.objects, func(o *object) bool { return o.entity == e })
		if i < 0 {
			i, f.objects = len(f.objects), append(f.objects, &object{f.mb.Name() + "." + v.Entity, e, map[string]bool{}})
			if err := f.mb.Register(f.ctx, v.Entity, f.objects[i].name); err != nil {
				return err
			}
		}
		changed := f.objects[i].changed
		changed[v.Name] = true
		e.Watch(v.Name, eventgraph.WatcherFunc(func(eventgraph.Change) { changed[v.Name] = true }))
	}
	return nil
}

func (f *federate) provide(name string) {
	for _, o := range f.objects {
		for variable := range o.changed {
			o.changed[variable] = o.changed[variable] || o.name == name
		}
	}
}

// publish sends what has been announced, stamped as early as the lookahead allows. An attribute
// cannot be null, so it then keeps its last value.
func (f *federate) publish() error {
	for _, o := range f.objects {
		values := ambassador.Values{}
		for name, value := range o.entity.Variables() {
			if o.changed[name] && value.Any() != nil {
				values[name], o.changed[name] = plain(value), false
			}
		}
		if len(values) > 0 && !f.mb.Done() {
			if err := f.mb.UpdateAt(f.ctx, o.name, values, f.mb.Now()+f.lookahead); err != nil {
				return err
			}
		}
	}
	return nil
}
