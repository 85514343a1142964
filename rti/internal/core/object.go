package core

import (
	"cmp"
	"maps"
	"slices"
	"sort"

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
	deleted       bool // and known only to those whose removal has yet to come

	// These are nil for most objects, and are by attribute.
	regions   map[uint32][]*region
	transfers map[uint32]*transfer
	orphans   set // divested, and on offer
	orphanTag []byte
}

// attribute is an instance attribute.
type attribute struct {
	handle         uint32
	order          omt.Order
	advised        uint8 // see updatesOff
	transportation uint16
	owner          *federate
}

func (f *federate) newAttribute(class, h uint32) attribute {
	return attribute{handle: h, order: f.defaultOrder(class, h), transportation: f.defaultTransportation(class, h), owner: f}
}

// place is on the path of each update, where slices.BinarySearchFunc would copy what it compares.
func (o *object) place(h uint32) (int, bool) {
	i := sort.Search(len(o.attributes), func(i int) bool { return o.attributes[i].handle >= h })
	return i, i < len(o.attributes) && o.attributes[i].handle == h
}

func (o *object) attribute(h uint32) *attribute {
	if i, found := o.place(h); found {
		return &o.attributes[i]
	}
	return nil
}

func (o *object) ownedInPartBy(f *federate) bool {
	return slices.ContainsFunc(o.attributes, func(a attribute) bool { return a.owner == f })
}

func (v *view) mayDelete() bool { return v.owns(privilege) && !v.object.deleted }

// instances returns the objects of a class and its subclasses, oldest first.
func (x *Federation) instances(class *omt.ObjectClass) []*object {
	var all []*object
	for h, objects := range x.objects {
		if x.objectClass(h).Is(class) {
			all = slices.AppendSeq(all, maps.Values(objects))
		}
	}
	return oldestFirst(all)
}

// oldestFirst sorts objects in place, and drops those that are repeated.
func oldestFirst(objects []*object) []*object {
	slices.SortFunc(objects, func(a, b *object) int { return cmp.Compare(a.handle, b.handle) })
	return slices.Compact(objects)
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
	var pairs []pair
	if call.Has(wire.Regional) {
		if _, pairs, err = f.pairsOf(call.Class, call, true); err != nil {
			return err
		}
		for a := range call.Values.All {
			if !p.attributes.has(a) {
				return AttributeNotPublished.With("%s does not publish %s of %s; publish it first", f.name, x.attributeName(a), class.Path)
			}
		}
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
		o.attributes = append(o.attributes, f.newAttribute(call.Class, h))
	}
	for _, p := range pairs {
		o.associate(p)
	}
	x.enter(o)
	x.show(o)
	f.know(o, o.class).discovered = true
	f.tallies.add(objectsRegistered, 0, 0)
	f.tellObjectRights(o)
	x.review(o)
	x.reply.Object, x.reply.Name = o.handle, name
	return nil
}

func (x *Federation) enter(o *object) {
	if x.objects[o.class] == nil {
		x.objects[o.class] = map[uint32]*object{}
	}
	x.objects[o.class][o.handle], x.objectNamed[o.name] = o, o
}

func (f *federate) delete(call *wire.Message) error {
	v, err := f.view(call.Object)
	if err != nil {
		return f.unlessCrossed(call, err)
	}
	if !v.mayDelete() {
		owner := "no federate"
		if a := v.object.attribute(privilege); a != nil && a.owner != nil && !v.object.deleted {
			owner = a.owner.name
		}
		return DeletePrivilegeNotHeld.With("%s may not delete object %q, as %s owns its HLAprivilegeToDeleteObject", f.name, v.object.name, owner)
	}
	m := f.compose(wire.Remove, call)
	m.values = nil
	if err := f.stamp(&m, v.object.attribute(privilege).order); err != nil {
		return err
	}
	if record := f.number(&m, call); record != nil {
		record.grave = graveOf(v.object)
	}
	f.deleteObject(v.object, &m)
	return nil
}

// deleteObject ends the object for its deleter and for late joiners at once,
// and for each other federate when the removal reaches it. Until then that
// keeps what it owns.
func (f *federate) deleteObject(o *object, removal *message) {
	x := f.x
	o.deleted = true
	delete(x.objects[o.class], o.handle)
	delete(x.objectNamed, o.name)
	if own := f.known[o.handle]; own != nil {
		own.withdraw(removal.tag)
	}

	removal.object = o
	routes := x.routes[:0]
	for _, v := range o.views {
		v.federate.leaving[o.name] = v
		routes = append(routes, route{to: v.federate, view: v})
	}
	f.tallies.add(objectsDeleted, 0, 0)
	f.count(removal)
	x.dispatch(removal, routes)
}

func (f *federate) requestObjectValues(call *wire.Message) error {
	v, err := f.viewOf(call)
	if err == nil {
		f.askOwners(v.object, func(a uint32) bool { return slices.Contains(call.Handles, a) }, call.Tag)
	}
	return err
}

func (f *federate) requestClassValues(call *wire.Message) error {
	x := f.x
	class, pairs, err := f.pairsOf(call.Class, call, true)
	if err != nil {
		return err
	}
	for _, o := range x.instances(class) {
		f.askOwners(o, func(a uint32) bool {
			return slices.ContainsFunc(pairs, func(p pair) bool {
				return p.attribute == a && p.region.meets(o.regions[a], x.terms.attributeRealm(o.class, a))
			})
		}, call.Tag)
	}
	return nil
}

// askOwners asks each other federate for those attributes of o that it owns, and pick chooses.
func (f *federate) askOwners(o *object, pick func(uint32) bool, tag []byte) {
	var n news
	for _, a := range o.attributes {
		if a.owner != f && pick(a.handle) {
			n.add(a.owner, wire.Message{Op: wire.Provide, Object: o.handle, Tag: tag}, a.handle)
		}
	}
	for _, item := range n {
		if item.to == f.x.rti {
			f.x.provide(f, o, item.message.Handles)
		} else {
			item.to.tell(item.message)
		}
	}
}
