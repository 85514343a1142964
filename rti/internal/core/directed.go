package core

import (
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// directed is a federate's declarations of directed interactions, as pairs of an object
// class and an interaction class. One at an object class holds for its subclasses too.
type directed struct {
	published  map[[2]uint32]bool
	subscribed map[[2]uint32]bool // true for every known object, and false for those it owns part of
}

// directedPairs checks that the model directs each of a call's classes at its object class.
func (x *Federation) directedPairs(call *wire.Message) (pairs [][2]uint32, err error) {
	target, err := x.checkAttributes(call.Class, nil)
	if err != nil {
		return nil, err
	}
	for _, h := range call.Handles {
		class, err := x.interactionClass(h)
		if err != nil {
			return nil, err
		}
		if !x.directs(class, target) {
			return nil, InteractionClassNotDefined.With("the model does not list %s as a directed interaction of %s", class.Path, target.Path)
		}
		pairs = append(pairs, [2]uint32{call.Class, h})
	}
	return pairs, nil
}

func (x *Federation) directs(class *omt.InteractionClass, target *omt.ObjectClass) bool {
	for ; target != nil; target = target.Parent {
		if slices.ContainsFunc(target.DirectedInteractions, func(name string) bool {
			listed, err := x.model.InteractionClass(name)
			return err == nil && class.Is(listed)
		}) {
			return true
		}
	}
	return false
}

func (x *Federation) declareDirected(in map[[2]uint32]bool, call *wire.Message, value bool) error {
	pairs, err := x.directedPairs(call)
	for _, p := range pairs {
		in[p] = value
	}
	return err
}

func (x *Federation) undeclareDirected(in map[[2]uint32]bool, call *wire.Message) error {
	pairs, err := x.directedPairs(call)
	for p := range in {
		if err == nil && (slices.Contains(pairs, p) || call.Has(wire.All) && p[0] == call.Class) {
			delete(in, p)
		}
	}
	return err
}

func (f *federate) publishDirected(call *wire.Message) error {
	return f.x.declareDirected(f.directed.published, call, true)
}

func (f *federate) unpublishDirected(call *wire.Message) error {
	return f.x.undeclareDirected(f.directed.published, call)
}

func (f *federate) subscribeDirected(call *wire.Message) error {
	err := f.x.declareDirected(f.directed.subscribed, call, call.Has(wire.Yes))
	if err == nil {
		f.reviewQueue()
	}
	return err
}

func (f *federate) unsubscribeDirected(call *wire.Message) error {
	err := f.x.undeclareDirected(f.directed.subscribed, call)
	if err == nil {
		f.reviewQueue()
	}
	return err
}

// sendable returns the class, if f publishes it plainly or directed at some object class.
func (f *federate) sendable(h uint32) (*omt.InteractionClass, error) {
	for p := range f.directed.published {
		if p[1] == h {
			return f.x.interactionClass(h)
		}
	}
	return f.publishedInteraction(h)
}

// declared looks up a pair from the view's known class upwards.
func (v *view) declared(in map[[2]uint32]bool, interaction uint32) (value, found bool) {
	for c := v.federate.x.objectClass(v.class); c != nil; c = c.Parent {
		here, ok := in[[2]uint32{uint32(c.Handle), interaction}]
		value, found = value || here, found || ok
	}
	return value, found
}

// hearsAs returns the class as which an interaction directed at the object comes, or nil.
func (v *view) hearsAs(class *omt.InteractionClass) *omt.InteractionClass {
	for ; class != nil; class = class.Parent {
		if universal, found := v.declared(v.federate.directed.subscribed, uint32(class.Handle)); universal || found && v.object.ownedInPartBy(v.federate) {
			break
		}
	}
	return class
}

func (f *federate) sendDirected(call *wire.Message) error {
	x := f.x
	class, err := x.interactionClass(call.Class)
	if err != nil {
		return err
	}
	v, err := f.view(call.Object)
	if err != nil {
		return err
	}
	if published, _ := v.declared(f.directed.published, call.Class); !published {
		return InteractionClassNotPublished.With("%s does not publish %s as directed at %s; publish it first", f.name, class.Path, x.objectClass(v.class).Path)
	}
	m, err := f.composeInteraction(wire.ReceiveDirected, class, call)
	if err != nil {
		return err
	}
	m.object = v.object
	routes := x.routes[:0]
	for _, w := range v.object.views {
		if w != v && w.hearsAs(class) != nil {
			routes = append(routes, route{to: w.federate, view: w})
		}
	}
	if err := f.admit(call, routes); err != nil {
		return err
	}
	f.number(&m, call)
	f.emit(&m, routes)
	return nil
}

// hearsDirectedAs is hearsAs for a message that was routed. An owner that has since divested
// still gets it, as the new owner never will.
func (v *view) hearsDirectedAs(class *omt.InteractionClass) *omt.InteractionClass {
	for ; class != nil; class = class.Parent {
		if _, found := v.declared(v.federate.directed.subscribed, uint32(class.Handle)); found {
			break
		}
	}
	return class
}
