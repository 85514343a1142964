package core

import (
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

const privilege = uint32(omt.PrivilegeToDelete)

// publication is what a federate publishes at one object class. It is never
// empty.
type publication struct {
	attributes set
	// The privilege to delete comes with any other attribute and goes with the
	// last, unless it was itself published or unpublished by name.
	namedPrivilege bool
}

func (f *federate) publishAttributes(call *wire.Message) error {
	if _, err := f.x.checkAttributes(call.Class, call.Handles); err != nil || len(call.Handles) == 0 {
		return err
	}
	p := f.publications[call.Class]
	if p == nil {
		p = &publication{}
		p.attributes.add(privilege)
		f.publications[call.Class] = p
	}
	p.attributes.add(call.Handles...)
	p.namedPrivilege = p.namedPrivilege || slices.Contains(call.Handles, privilege)
	return nil
}

func (f *federate) unpublishAttributes(call *wire.Message) error {
	p := f.publications[call.Class]
	if _, err := f.x.checkAttributes(call.Class, call.Handles); err != nil || p == nil {
		return err
	}
	p.attributes.remove(call.Handles...)
	onlyImplied := p.attributes.len() == 1 && p.attributes.has(privilege) && !p.namedPrivilege
	if call.Has(wire.All) || p.attributes.len() == 0 || onlyImplied {
		p.attributes = nil
		delete(f.publications, call.Class)
	}
	// A federate owns only what it publishes at the class it knows an object as.
	for _, v := range inOrder(f.known) {
		if v.class == call.Class {
			f.divest(v.object, func(a uint32) bool { return !p.attributes.has(a) })
		}
	}
	return nil
}

// subscription returns the attributes that f subscribes to at a class, which may be none.
func (f *federate) subscription(class uint32) *set {
	if f.subscriptions[class] == nil {
		f.subscriptions[class] = new(set)
	}
	return f.subscriptions[class]
}

func (f *federate) subscribes(class uint32) bool {
	attributes := f.subscriptions[class]
	return attributes != nil && *attributes != nil
}

func (f *federate) subscribeAttributes(call *wire.Message) error {
	x := f.x
	class, err := x.checkAttributes(call.Class, call.Handles)
	if err != nil || len(call.Handles) == 0 {
		return err
	}
	if !f.subscribes(call.Class) {
		x.objectSubscribers[call.Class] = append(x.objectSubscribers[call.Class], f)
	}
	f.subscription(call.Class).add(call.Handles...)
	f.discoverAll(class)
	return nil
}

func (f *federate) unsubscribeAttributes(call *wire.Message) error {
	x := f.x
	attributes := f.subscriptions[call.Class]
	class, err := x.checkAttributes(call.Class, call.Handles)
	if err != nil || !f.subscribes(call.Class) {
		return err
	}
	attributes.remove(call.Handles...)
	if call.Has(wire.All) || attributes.len() == 0 {
		*attributes = nil
		x.objectSubscribers[call.Class] = without(x.objectSubscribers[call.Class], f)
		f.discoverAll(class) // a subscription to a superclass may now apply
	}
	f.dropUnwanted()
	return nil
}

func (f *federate) publishInteraction(call *wire.Message) error {
	class, err := f.x.interactionClass(call.Class)
	if err == nil {
		f.publishedInteractions.add(call.Class)
		f.tellInteractionRights(class)
	}
	return err
}

func (f *federate) unpublishInteraction(call *wire.Message) error {
	class, err := f.x.interactionClass(call.Class)
	if err == nil {
		f.publishedInteractions.remove(call.Class)
		delete(f.interactionOrders, call.Class)
		f.tellInteractionRights(class)
	}
	return err
}

func (f *federate) subscribeInteraction(call *wire.Message) error {
	_, err := f.x.interactionClass(call.Class)
	if err == nil && !f.heardInteractions.has(call.Class) {
		f.heardInteractions.add(call.Class)
		f.x.interactionSubscribers[call.Class] = append(f.x.interactionSubscribers[call.Class], f)
	}
	return err
}

func (f *federate) unsubscribeInteraction(call *wire.Message) error {
	_, err := f.x.interactionClass(call.Class)
	if err == nil && f.heardInteractions.has(call.Class) {
		f.heardInteractions.remove(call.Class)
		f.x.interactionSubscribers[call.Class] = without(f.x.interactionSubscribers[call.Class], f)
		f.dropUnwanted()
	}
	return err
}

// hearsAs returns the most specific class, from class upwards, to which f
// subscribes, or nil.
func (f *federate) hearsAs(class *omt.InteractionClass) *omt.InteractionClass {
	for class != nil && !f.heardInteractions.has(uint32(class.Handle)) {
		class = class.Parent
	}
	return class
}
