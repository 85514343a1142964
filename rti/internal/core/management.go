package core

import (
	"fmt"
	"slices"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/space"
)

// management is the federation's part of the management model. Its objects are made when a
// federate first subscribes to one of their classes, and until then it does nothing.
type management struct {
	commands      set    // the interaction classes that the RTI acts on
	serviceReport uint32 // the class HLAreportServiceInvocation

	object *object // HLAfederation
	facts  []uint64
}

// managed is a federate's part.
type managed struct {
	tallies tallies
	avatar  *object // its HLAfederate object
	facts   []uint64
	reports uint32 // of its services

	period, nextReport time.Duration

	joinedAt, askedAt, advancing time.Duration // by the wall clock
}

// property is an attribute that the RTI keeps, of a federate or of the federation.
type property[T any] struct {
	name  string
	value func(T) []byte
	// fact changes when the value does, for one that is sent at each change.
	fact     func(T) uint64
	periodic bool
}

func (x *Federation) managedClass(name string) *omt.ObjectClass {
	class, _ := x.model.ObjectClass("HLAmanager" + name) // a test's model may lack it
	return class
}

// findManagement looks up the interaction classes, in a model that is new.
func (x *Federation) findManagement() {
	x.mom.commands = nil
	for _, c := range x.model.InteractionClasses() {
		if _, found := commandFor(c); found != nil {
			x.mom.commands.add(uint32(c.Handle))
		} else if c.Path == federateReports+"HLAreportServiceInvocation" {
			x.mom.serviceReport = uint32(c.Handle)
		}
	}
}

// wakeManagement comes before a subscription to an object class.
func (x *Federation) wakeManagement(subscribed *omt.ObjectClass) {
	if manager := x.managedClass(""); x.mom.object != nil || manager == nil || !subscribed.Is(manager) {
		return
	}
	x.mom.object = registerManaged(x, "HLAfederation", x.managedClass(".HLAfederation"), federationProperties, nil)
	for _, f := range x.federates {
		f.registerAvatar()
	}
	x.noteFacts()
}

func (f *federate) registerAvatar() {
	x := f.x
	where := &region{owner: x.rti, box: x.point("HLAfederate", f.handle), committed: true}
	where.draft = where.box
	x.rti.addRegion(where)
	f.avatar = registerManaged(x, fmt.Sprintf("HLAfederate-%s-%d", f.name, f.handle), x.managedClass(".HLAfederate"), federateProperties, where)
	changed(f, federateProperties, &f.facts)
	x.review(f.avatar)
}

func (x *Federation) point(dimension string, at uint32) space.Box {
	h, _ := x.model.Dimension(dimension) // the management model has it
	return space.Box{{Dimension: uint32(h), Lower: at, Upper: at + 1}}
}

// registerManaged leaves unowned the attributes that a model has added to the class.
func registerManaged[T any](x *Federation, name string, class *omt.ObjectClass, properties []property[T], where *region) *object {
	x.lastObject++
	o := &object{handle: x.lastObject, class: uint32(class.Handle), name: name, registrar: x.rti}
	for _, h := range distinct(handlesOf(x, o, properties)) {
		if o.attributes = append(o.attributes, attribute{handle: h, transportation: uint16(wire.Reliable), owner: x.rti}); where != nil {
			o.associate(pair{h, where})
		}
	}
	x.enter(o)
	return o
}

func handlesOf[T any](x *Federation, o *object, properties []property[T]) (handles []uint32) {
	for _, p := range properties {
		if a, err := x.objectClass(o.class).Attribute(p.name); err == nil {
			handles = append(handles, uint32(a.Handle))
		}
	}
	return handles
}

// ownsItself reports whether the attribute is the RTI's, and so can be no federate's.
func (x *Federation) ownsItself(o *object, h uint32) bool {
	a := o.attribute(h)
	return o.registrar == x.rti && (h == privilege || a != nil && a.owner == x.rti)
}

func (f *federate) enterManagement() {
	if f.joinedAt = f.x.now; f.x.mom.object != nil {
		f.registerAvatar()
	}
}

func (f *federate) leaveManagement() {
	if o, rti := f.avatar, f.x.rti; o != nil {
		pairs := o.pairs()
		for _, p := range pairs {
			o.unassociate(p)
		}
		rti.dropRegion(pairs[0].region)
		rti.deleteObject(o, &message{op: wire.Remove, sender: rti})
	}
}

// provide answers a federate's request for values.
func (x *Federation) provide(to *federate, o *object, handles []uint32) {
	v := to.known[o.handle]
	if v == nil || o.deleted {
		return
	}
	if o == x.mom.object {
		show(x, x, o, federationProperties, handles, []*view{v})
	} else if i := slices.IndexFunc(x.federates, func(f *federate) bool { return f.avatar == o }); i >= 0 {
		show(x, x.federates[i], o, federateProperties, handles, []*view{v})
	}
}

// show sends the present values of some attributes, of those that the views would reflect.
func show[T any](x *Federation, subject T, o *object, properties []property[T], handles []uint32, views []*view) {
	m := message{op: wire.Reflect, sender: x.rti, object: o, transportation: uint16(wire.Reliable)}
	for _, h := range distinct(handles) {
		name := x.attributeName(h)
		i := slices.IndexFunc(properties, func(p property[T]) bool { return p.name == name })
		if i >= 0 && slices.ContainsFunc(views, func(v *view) bool { return v.reflects(h) }) {
			m.values = m.values.Append(h, properties[i].value(subject))
		}
	}
	var routes []route
	for _, v := range views {
		if v.wants(m.values) {
			routes = append(routes, route{to: v.federate, view: v})
		}
	}
	x.dispatch(&m, routes)
}

// changed returns the properties whose facts are not those noted, and notes the new ones.
func changed[T any](subject T, properties []property[T], noted *[]uint64) (list []property[T]) {
	if *noted == nil {
		*noted = make([]uint64, len(properties))
	}
	for i := range properties {
		if p := &properties[i]; p.fact != nil && p.fact(subject) != (*noted)[i] {
			(*noted)[i], list = p.fact(subject), append(list, *p)
		}
	}
	return list
}

func (x *Federation) noteFacts() {
	changed(x, federationProperties, &x.mom.facts)
	for _, f := range x.federates {
		changed(f, federateProperties, &f.facts)
	}
}

// showChanges sends the attributes that are sent at each change.
func (x *Federation) showChanges() {
	if o, list := x.mom.object, changed(x, federationProperties, &x.mom.facts); list != nil {
		show(x, x, o, list, handlesOf(x, o, list), o.views)
	}
	for _, f := range x.federates {
		if o, list := f.avatar, changed(f, federateProperties, &f.facts); list != nil {
			show(x, f, o, list, handlesOf(x, o, list), o.views)
		}
	}
}

// SetWallClock says how long the federation has existed, for update rates and for the
// management model. Nothing else depends on it.
func (x *Federation) SetWallClock(now time.Duration) { x.now = now }

// Tick sends the management model's periodic updates that are due. It reports whether it may have.
func (x *Federation) Tick() bool {
	if x.mom.object == nil {
		return false
	}
	periodic := slices.DeleteFunc(slices.Clone(federateProperties), func(p property[*federate]) bool { return !p.periodic })
	for _, f := range x.federates {
		if o := f.avatar; o != nil && f.period > 0 && x.now >= f.nextReport {
			f.nextReport = max(f.nextReport, x.now-f.period/2) + f.period
			show(x, f, o, periodic, handlesOf(x, o, periodic), o.views)
		}
	}
	x.settle()
	return true
}

// later puts work off until the present service is over, and so sees a state that is whole.
func (x *Federation) later(work func()) { x.work = append(x.work, work) }

// manage does that work, and reports whether there was any.
func (x *Federation) manage() bool {
	if x.mom.object != nil {
		x.showChanges()
	}
	work, reply := x.work, x.reply
	x.work = nil
	for _, do := range work {
		do()
	}
	x.reply = reply
	return len(work) > 0
}
