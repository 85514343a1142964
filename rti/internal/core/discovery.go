package core

import (
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// view is one federate's knowledge of one object.
type view struct {
	federate *federate
	object   *object
	class    uint32 // the known class, fixed at discovery
	wanted   *set   // the federate's subscription at that class

	// A name is free as soon as its object is deleted, while a federate that
	// lags still knows the old object. The new one is then its heir, and is
	// discovered after the old one's removal.
	discovered bool
	heir       *view

	queued int // messages about the object that wait for the federate
	// removal is a receive-order removal that waits behind them, so that what
	// was sent before a delete or a resignation still arrives.
	removal *message
	gone    bool
}

func (f *federate) know(o *object, class uint32) *view {
	v := &view{federate: f, object: o, class: class, wanted: f.subscription(class)}
	f.known[o.handle] = v
	o.views = append(o.views, v)
	return v
}

func (v *view) forget() {
	v.gone = true
	delete(v.federate.known, v.object.handle)
	v.object.views = without(v.object.views, v)
}

// discover makes o known to f, if it is not and should be: f subscribes, at the
// most specific class at which it subscribes at all, to an attribute that
// another federate owns.
func (f *federate) discover(o *object) {
	if f.known[o.handle] != nil {
		return
	}
	class := f.x.objectClass(o.class)
	for class != nil && !f.subscribes(uint32(class.Handle)) {
		class = class.Parent
	}
	if class == nil {
		return
	}
	wanted := f.subscriptions[uint32(class.Handle)]
	if !slices.ContainsFunc(o.attributes, func(a attribute) bool { return wanted.has(a.handle) }) {
		return
	}
	v := f.know(o, uint32(class.Handle))
	if old := f.leaving[o.name]; old != nil {
		old.heir = v
	} else {
		v.announce()
	}
}

func (f *federate) discoverAll(class *omt.ObjectClass) {
	for _, o := range f.x.instances(class) {
		f.discover(o)
	}
}

// announce gives the discovery callback, once.
func (v *view) announce() {
	if f, o := v.federate, v.object; !v.discovered {
		v.discovered = true
		f.tell(wire.Message{Op: wire.Discover, Object: o.handle, Class: v.class, Name: o.name, Federate: f.meet(o.registrar)})
	}
}

// removed ends the view, when its federate has been told of the removal.
func (v *view) removed() {
	f := v.federate
	v.forget()
	if f.leaving[v.object.name] == v {
		delete(f.leaving, v.object.name)
	}
	if v.heir != nil {
		v.heir.announce()
	}
}
