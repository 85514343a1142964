package eventgraph

import (
	"reflect"
	"slices"
)

// Change is the announcement of a property's value, which may be the same as before.
type Change struct {
	Source *Entity
	Name   string
	Index  int // of the element of an array, or else -1
	Value  Value
}

// Watcher is a property-change listener. It hears a change at once, in the middle of the event.
type Watcher interface{ Changed(Change) }

// WatcherFunc is a function as a [Watcher].
type WatcherFunc func(Change)

// Changed calls f.
func (f WatcherFunc) Changed(c Change) { f(c) }

// Namespace returns a watcher that passes each change to w as "NAMESPACE:PROPERTY", so
// that w can tell apart the properties of like components.
func Namespace(namespace string, w Watcher) Watcher {
	names := map[string]string{}
	return WatcherFunc(func(c Change) {
		if names[c.Name] == "" {
			names[c.Name] = namespace + namespaceMark + c.Name
		}
		c.Name = names[c.Name]
		w.Changed(c)
	})
}

type watch struct {
	source   *Entity
	property string
	watcher  Watcher
}

// Watch tells w of each change of a property, or for "" of every property. Those who watch
// them all are told first. Connecting one watcher twice counts once, unless it is a function.
func (e *Entity) Watch(property string, w Watcher) {
	if !reflect.ValueOf(w).Comparable() || !slices.Contains(e.watchers, watch{e, property, w}) {
		e.watchers = append(e.watchers, watch{e, property, w})
	}
	e.sim.rewire()
}

// Announce tells an entity's watchers of a value that is no state variable, such as a
// customer's wait.
func Announce[T any](c Component, property string, value T) {
	c.entity().property(property).announce(-1, ValueOf(value))
}

// AnnounceAt is Announce for one element of an array.
func AnnounceAt[T any](c Component, property string, index int, value T) {
	c.entity().property(property).announce(index, ValueOf(value))
}

// property keeps its watchers as a [route] keeps handlers.
type property struct {
	entity  *Entity
	name    string
	fresh   bool
	watches []watch // each with the name by which its source knows the property
}

func (e *Entity) property(name string) *property {
	p := e.properties[name]
	if p == nil {
		p = &property{entity: e, name: name}
		e.properties[name] = p
	}
	return p
}

func (p *property) watched() bool {
	if !p.fresh {
		p.rewire()
	}
	return len(p.watches) > 0
}

func (p *property) announce(index int, value Value) {
	if p.watched() {
		for i := range p.watches {
			w := &p.watches[i]
			w.watcher.Changed(Change{w.source, w.property, index, value})
		}
	}
}

func (p *property) rewire() {
	p.watches = nil
	p.entity.sim.markFresh(&p.fresh)
	for e, name := p.entity, p.name; ; e, name = e.whole, e.namespace()+name {
		for _, wanted := range slices.Compact([]string{"", name}) {
			for _, w := range e.watchers {
				if w.property == wanted {
					p.watches = append(p.watches, watch{e, name, w.watcher})
				}
			}
		}
		if e.whole == nil {
			return
		}
	}
}
