package core

import (
	"fmt"

	"github.com/tactus-rti/tactus/omt"
)

// Classes are kept by handle and looked up when needed, because a federate
// that joins with a new module replaces the model.

func (x *Federation) objectClass(h uint32) *omt.ObjectClass {
	return x.model.ObjectClassByHandle(omt.ObjectClassHandle(h))
}

func (x *Federation) interaction(h uint32) *omt.InteractionClass {
	return x.model.InteractionClassByHandle(omt.InteractionClassHandle(h))
}

// checkAttributes returns the class, if it exists and has all the attributes.
func (x *Federation) checkAttributes(h uint32, attributes []uint32) (*omt.ObjectClass, error) {
	class := x.objectClass(h)
	if class == nil {
		return nil, ObjectClassNotDefined.With("no object class has the handle %d", h)
	}
	for _, a := range attributes {
		if !class.Has(omt.AttributeHandle(a)) {
			return nil, x.attributeNotDefined(class, a)
		}
	}
	return class, nil
}

func (x *Federation) attributeNotDefined(class *omt.ObjectClass, a uint32) error {
	return AttributeNotDefined.With("class %s has no attribute %s", class.Path, x.attributeName(a))
}

func (x *Federation) attributeName(h uint32) string {
	if a := x.model.AttributeByHandle(omt.AttributeHandle(h)); a != nil {
		return a.Name
	}
	return fmt.Sprint("with the handle ", h)
}

func (x *Federation) interactionClass(h uint32) (*omt.InteractionClass, error) {
	class := x.interaction(h)
	if class == nil {
		return nil, InteractionClassNotDefined.With("no interaction class has the handle %d", h)
	}
	return class, nil
}

// publishedInteraction returns the class, if f may send it.
func (f *federate) publishedInteraction(h uint32) (*omt.InteractionClass, error) {
	class, err := f.x.interactionClass(h)
	if err == nil && !f.publishedInteractions.has(h) {
		err = InteractionClassNotPublished.With("%s does not publish %s; publish it first", f.name, class.Path)
	}
	return class, err
}

// view returns f's view of an object, if it knows the object.
func (f *federate) view(object uint32) (*view, error) {
	v := f.known[object]
	if v == nil || !v.discovered {
		return nil, ObjectInstanceNotKnown.With("%s knows no object with the handle %d", f.name, object)
	}
	return v, nil
}

// owned returns the instance attribute, if f owns it.
func (f *federate) owned(v *view, h uint32) (*attribute, error) {
	if a := v.object.attribute(h); a != nil && a.owner == f {
		return a, nil
	}
	if class := f.x.objectClass(v.class); !class.Has(omt.AttributeHandle(h)) {
		return nil, f.x.attributeNotDefined(class, h)
	}
	return nil, AttributeNotOwned.With("%s does not own attribute %s of object %q; it owns those that it "+
		"published before registering the object, and those that it has acquired", f.name, f.x.attributeName(h), v.object.name)
}
