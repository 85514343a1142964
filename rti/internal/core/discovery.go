package core

import (
	"slices"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
)

// view is one federate's knowledge of one object.
type view struct {
	federate *federate
	object   *object
	wanted   *subscription // the federate's, at the known class
	outside  set           // the attributes of that whose regions do not overlap
	class    uint32        // the known class, fixed at discovery

	// A name is free as soon as its object is deleted, while a federate that
	// lags still knows the old object. The new one is then its heir, and is
	// discovered after the old one's removal.
	discovered bool
	gone       bool
	// For the management model: the federate has updated the object, or reflected it.
	updated, reflected bool
	heir               *view

	queued int // messages about the object that wait for the federate
	// removal is a receive-order removal that waits behind them, so that what
	// was sent before a delete or a resignation still arrives.
	removal *message

	inScope set                      // as last advised
	offered set                      // attributes that it has been asked to assume
	due     map[uint32]time.Duration // when an update rate lets each through again
}

func (f *federate) know(o *object, class uint32) *view {
	v := &view{federate: f, object: o, class: class, wanted: f.subscription(class)}
	f.known[o.handle] = v
	i, _ := slices.BinarySearchFunc(o.views, f, func(w *view, f *federate) int { return joinedBefore(w.federate, f) })
	o.views = slices.Insert(o.views, i, v)
	return v
}

func (v *view) forget() {
	v.gone = true
	delete(v.federate.known, v.object.handle)
	v.object.views = without(v.object.views, v)
}

// reflects reports whether an update of the attribute would now be for the view's federate.
func (v *view) reflects(attribute uint32) bool {
	return v.wanted.attributes.has(attribute) && !v.outside.has(attribute)
}

// overlaps reports whether a subscription is to the attribute, where that is.
func (x *Federation) overlaps(s *subscription, o *object, attribute uint32) bool {
	if !s.attributes.has(attribute) || len(x.regions.byHandle) == 0 {
		return s.attributes.has(attribute)
	}
	return s.interests[attribute].meet(o.regions[attribute], x.terms.attributeRealm(o.class, attribute))
}

// discover makes o known to f, if it is not and should be: f subscribes, at the
// most specific class at which it subscribes at all, to an attribute that
// another federate owns, and their regions overlap.
func (f *federate) discover(o *object) {
	if o.deleted || f.known[o.handle] != nil {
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
	if slices.ContainsFunc(o.attributes, func(a attribute) bool { return f.x.overlaps(wanted, o, a.handle) }) {
		f.learn(o, uint32(class.Handle))
	}
}

func (f *federate) learn(o *object, class uint32) *view {
	v := f.know(o, class)
	v.place()
	if old := f.leaving[o.name]; old != nil {
		old.heir = v
	} else {
		v.announce()
	}
	return v
}

// review follows a change to who owns o's attributes, or to where they are.
func (x *Federation) review(o *object) {
	for _, v := range o.views {
		v.review()
	}
	for c := x.objectClass(o.class); c != nil; c = c.Parent {
		for _, g := range x.objectSubscribers[uint32(c.Handle)] {
			g.discover(o)
		}
	}
	x.adviseOwners(o)
}

// review follows a change to f's subscriptions that may concern o.
func (f *federate) review(o *object) {
	if v := f.known[o.handle]; v != nil {
		v.review()
	} else {
		f.discover(o)
	}
	f.x.adviseOwners(o)
}

func (v *view) review() {
	v.place()
	v.adviseScope()
	v.offer()
}

// place works out which attributes are outside the federate's regions.
func (v *view) place() {
	v.outside = v.outside[:0]
	if x := v.federate.x; len(x.regions.byHandle) > 0 && len(v.wanted.interests) > 0 {
		for _, a := range v.object.attributes {
			if v.wanted.attributes.has(a.handle) && !x.overlaps(v.wanted, v.object, a.handle) {
				v.outside.add(a.handle)
			}
		}
	}
}

// announce gives the discovery callback, once, and all that follows from it.
func (v *view) announce() {
	if v.discovered {
		return
	}
	f, o := v.federate, v.object
	v.discovered = true
	discovery := wire.Message{Op: wire.Discover, Object: o.handle, Class: v.class, Name: o.name}
	if !f.hidesProducer() {
		discovery.Federate = f.meet(o.registrar)
	}
	f.tell(discovery)
	f.tallies.add(objectsDiscovered, 0, 0)
	v.adviseScope()
	v.offer()
	if f.x.switches.has(wire.AutoProvide) || o.registrar == f.x.rti {
		f.askOwners(o, v.reflects, nil)
	}
}

// removed ends the view, when its federate has been told of the removal.
func (v *view) removed() {
	f := v.federate
	v.withdraw(nil)
	if f.leaving[v.object.name] == v {
		delete(f.leaving, v.object.name)
	}
	if v.heir != nil {
		v.heir.announce()
	}
}

// localDelete forgets an object, which is discovered afresh if it would be now.
func (f *federate) localDelete(call *wire.Message) error {
	v, err := f.view(call.Object)
	if err != nil {
		return err
	}
	if v.object.ownedInPartBy(f) {
		return FederateOwnsAttributes.With("%s owns attributes of object %q; divest them first", f.name, v.object.name)
	}
	if err := v.checkNoClaim(every); err != nil {
		return err
	}
	v.removal = nil
	v.removed()
	f.reviewQueue()
	f.review(v.object)
	return nil
}

func every(uint32) bool { return true }
