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

func (f *federate) publishes(class, attribute uint32) bool {
	p := f.publications[class]
	return p != nil && p.attributes.has(attribute)
}

func (f *federate) publishAttributes(call *wire.Message) error {
	class, err := f.x.checkAttributes(call.Class, call.Handles)
	if err != nil || len(call.Handles) == 0 {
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
	f.adviseRegistration(class)
	for _, v := range f.knownAs(call.Class) {
		v.offer()
	}
	return nil
}

// knownAs returns f's views of the objects that it knows as a class, oldest first.
func (f *federate) knownAs(class uint32) []*view {
	return slices.DeleteFunc(inOrder(f.known), func(v *view) bool { return v.class != class })
}

func (f *federate) unpublishAttributes(call *wire.Message) error {
	p := f.publications[call.Class]
	class, err := f.x.checkAttributes(call.Class, call.Handles)
	if err != nil || p == nil {
		return err
	}
	left := slices.Clone(p.attributes)
	left.remove(call.Handles...)
	if onlyImplied := left.len() == 1 && left.has(privilege) && !p.namedPrivilege; onlyImplied || call.Has(wire.All) {
		left = nil
	}
	// A federate owns, or asks for, only what it publishes at the class it knows an object as.
	views, dropped := f.knownAs(call.Class), func(a uint32) bool { return !left.has(a) }
	for _, v := range views {
		if err := v.checkNoClaim(dropped); err != nil {
			return err
		}
	}
	if p.attributes = left; left.len() == 0 {
		delete(f.publications, call.Class)
		f.relevantClasses.remove(call.Class)
	}
	for _, v := range views {
		v.divest(dropped, nil)
	}
	f.adviseRegistration(class)
	return nil
}

func (f *federate) publishInteraction(call *wire.Message) error {
	class, err := f.x.interactionClass(call.Class)
	if err == nil {
		f.publishedInteractions.add(call.Class)
		f.tellInteractionRights(class)
		f.adviseInteractions(class)
	}
	return err
}

func (f *federate) unpublishInteraction(call *wire.Message) error {
	class, err := f.x.interactionClass(call.Class)
	if err == nil {
		f.publishedInteractions.remove(call.Class)
		f.relevantInteractions.remove(call.Class)
		delete(f.interactionOrders, call.Class)
		delete(f.interactionTransportations, call.Class)
		f.tellInteractionRights(class)
	}
	return err
}
