package core

import (
	"cmp"
	"maps"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// object is an object instance.
type object struct {
	handle, class uint32
	name          string
	registrar     *federate
	attributes    []attribute // those that have an owner, by ascending handle
	views         []*view
}

// attribute is an instance attribute.
type attribute struct {
	handle uint32
	order  omt.Order
	owner  *federate
}

func (o *object) attribute(h uint32) *attribute {
	i, found := slices.BinarySearchFunc(o.attributes, h, func(a attribute, h uint32) int { return cmp.Compare(a.handle, h) })
	if !found {
		return nil
	}
	return &o.attributes[i]
}

func (o *object) ownedInPartBy(f *federate) bool {
	return slices.ContainsFunc(o.attributes, func(a attribute) bool { return a.owner == f })
}

func (o *object) deletableBy(f *federate) bool {
	a := o.attribute(privilege)
	return a != nil && a.owner == f
}

// divest leaves those of f's attributes of o that pick chooses without an owner.
func (f *federate) divest(o *object, pick func(uint32) bool) {
	before := len(o.attributes)
	o.attributes = slices.DeleteFunc(o.attributes, func(a attribute) bool { return a.owner == f && pick(a.handle) })
	if len(o.attributes) < before {
		f.tellObjectRights(o)
	}
}

// instances returns the objects of a class and its subclasses, oldest first.
func (x *Federation) instances(class *omt.ObjectClass) []*object {
	var all []*object
	for h, objects := range x.objects {
		if x.objectClass(h).Is(class) {
			all = slices.AppendSeq(all, maps.Values(objects))
		}
	}
	slices.SortFunc(all, func(a, b *object) int { return cmp.Compare(a.handle, b.handle) })
	return all
}

func (f *federate) register(call *wire.Message) error {
	x := f.x
	class, err := x.checkAttributes(call.Class, nil)
	if err != nil {
		return err
	}
	p := f.publications[call.Class]
	if p == nil {
		return ObjectClassNotPublished.With("%s does not publish %s; publish it first", f.name, class.Path)
	}
	if err := x.checkRoomForObject(); err != nil {
		return err
	}
	name, err := f.nameFor(call)
	if err != nil {
		return err
	}

	x.lastObject++
	o := &object{handle: x.lastObject, class: call.Class, name: name, registrar: f}
	o.attributes = make([]attribute, 0, p.attributes.len())
	for h := range p.attributes.all {
		o.attributes = append(o.attributes, attribute{h, f.defaultOrder(call.Class, h), f})
	}
	if x.objects[o.class] == nil {
		x.objects[o.class] = map[uint32]*object{}
	}
	x.objects[o.class][o.handle], x.objectNamed[name] = o, o
	f.know(o, o.class).discovered = true
	f.tellObjectRights(o)
	for c := class; c != nil; c = c.Parent {
		for _, g := range x.objectSubscribers[uint32(c.Handle)] {
			g.discover(o)
		}
	}
	x.reply.Object, x.reply.Name = o.handle, name
	return nil
}

func (f *federate) delete(call *wire.Message) error {
	v, err := f.view(call.Object)
	if err != nil {
		return err
	}
	if !v.object.deletableBy(f) {
		return DeletePrivilegeNotHeld.With("%s may not delete object %q, which %s registered", f.name, v.object.name, v.object.registrar.name)
	}
	m := f.compose(wire.Remove, call)
	if err := f.stamp(&m, v.object.attribute(privilege).order); err != nil {
		return err
	}
	f.deleteObject(v, &m)
	return nil
}

// deleteObject ends the object for its deleter and for late joiners at once,
// and for each other federate when the removal reaches it.
func (f *federate) deleteObject(own *view, removal *message) {
	x, o := f.x, own.object
	own.forget()
	delete(x.objects[o.class], o.handle)
	delete(x.objectNamed, o.name)
	o.attributes = nil
	f.tellObjectRights(o)

	removal.object = o
	routes := x.routes[:0]
	for _, v := range o.views {
		v.federate.leaving[o.name] = v
		routes = append(routes, route{v.federate, v})
	}
	f.count(removal)
	x.dispatch(removal, routes)
}

func (f *federate) requestObjectValues(call *wire.Message) error {
	v, err := f.view(call.Object)
	if err != nil {
		return err
	}
	if _, err := f.x.checkAttributes(v.class, call.Handles); err != nil {
		return err
	}
	f.askOwners(v.object, call)
	return nil
}

func (f *federate) requestClassValues(call *wire.Message) error {
	class, err := f.x.checkAttributes(call.Class, call.Handles)
	if err != nil {
		return err
	}
	for _, o := range f.x.instances(class) {
		f.askOwners(o, call)
	}
	return nil
}

// askOwners asks each other federate for those of the requested attributes that
// it owns.
func (f *federate) askOwners(o *object, call *wire.Message) {
	for _, v := range o.views {
		var handles []uint32
		for _, a := range o.attributes {
			if a.owner == v.federate && a.owner != f && slices.Contains(call.Handles, a.handle) {
				handles = append(handles, a.handle)
			}
		}
		if handles != nil {
			v.federate.tell(wire.Message{Op: wire.Provide, Object: o.handle, Handles: handles, Tag: call.Tag})
		}
	}
}
