package core_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/timemgmt"
)

// randomOps holds every service, and again those that keep objects and time moving.
var randomOps = sync.OnceValue(func() (ops []wire.Op) {
	ops = core.Calls()
	for range 5 {
		ops = append(ops, wire.PublishAttributes, wire.SubscribeAttributes, wire.Register, wire.Update, wire.Update, wire.Update, wire.Delete,
			wire.Send, wire.Advance, wire.Advance, wire.Advance, wire.EnableRegulation, wire.EnableConstraint, wire.Acquire, wire.NegotiateDivestiture,
			wire.ConfirmDivestiture, wire.SetRange, wire.SetRange, wire.CommitRegions, wire.AssociateRegions, wire.Retract, wire.SetSwitch, wire.Schedule)
	}
	return ops
})

var randomNames = []string{"", "a", "b", "c", "d", "HLAname"}

func pickOne[T any](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

// rarely is how often each argument is spoilt: seldom enough that most calls get far.
func (r *randomRun) rarely() bool { return r.IntN(16) == 0 }

func (r *randomRun) spoil(valid uint32) uint32 {
	if r.rarely() {
		return pickOne(r.Rand, 0, r.Uint32N(12), 1000, math.MaxUint32)
	}
	return valid
}

func (r *randomRun) timeAfter(t uint64) uint64 {
	switch {
	case r.rarely():
		return pickOne(r.Rand, 0, math.Float64bits(math.NaN()), math.Float64bits(math.Inf(1)),
			math.Float64bits(-1), 1<<63, math.MaxUint64)
	case r.IntN(500) == 0:
		return uint64(r.kind.Final())
	case r.kind == timemgmt.Integer64:
		return t + r.Uint64N(5)
	}
	return math.Float64bits(math.Float64frombits(t) + float64(r.IntN(5))/2)
}

// randomCall fills every field, whether or not the op uses it.
func (r *randomRun) randomCall(f *randomFederate) *wire.Message {
	call := &wire.Message{
		Op: pickOne(r.Rand, randomOps()...), Flags: wire.Flags(r.Uint32()), Name: pickOne(r.Rand, randomNames...), Federate: f.handle,
		Code: r.Uint32N(2), Time: r.timeAfter(f.now), Limit: r.timeAfter(0), Tag: []byte{byte(r.Uint32())},
		Text: pickOne(r.Rand, "", "", "Slow"), Items: []wire.Item{{Name: pickOne(r.Rand, randomNames...)}},
	}
	if call.Op == wire.Resign && r.IntN(4) > 0 {
		call.Op = wire.Register // or few would stay long enough to have objects
	}
	if r.rarely() {
		call.Op = wire.Op(r.Uint32())
	} else if call.Flags &^= wire.Proxy; r.IntN(3) > 0 {
		call.Flags &^= wire.Regional | wire.All
	}
	var members, regions []uint32
	call.Class, call.Object, members = r.randomSubject(f, call.Op)
	if len(f.regions) > 0 {
		regions = append(regions, pickOne(r.Rand, f.regions...))
	}
	members = r.suit(f, call, members, regions)
	call.Class, call.Object, call.Code = r.spoil(call.Class), r.spoil(call.Object), r.spoil(call.Code)
	paired := call.Has(wire.Regional) && call.Op != wire.Update && !core.OfInteraction(call.Op) || call.Op == wire.AssociateRegions || call.Op == wire.UnassociateRegions
	for _, h := range members {
		if r.IntN(3) == 0 {
			continue
		}
		if h = r.spoil(h); paired {
			call.Handles, call.Values = append(call.Handles, h), call.Values.AppendRegions(h, regions)
		} else {
			call.Handles, call.Values = append(call.Handles, h), call.Values.Append(h, call.Tag)
		}
	}
	if call.Has(wire.Regional) && core.OfInteraction(call.Op) {
		call.Handles = regions
	}
	if r.rarely() && r.plan == nil { // the link would refuse it, and a save drops it
		call.Values = append(call.Values, 0xff)
	}
	return call
}

// suit gives a call the arguments that chance alone would seldom get right, and returns its handles.
func (r *randomRun) suit(f *randomFederate, call *wire.Message, members, regions []uint32) []uint32 {
	model := r.x.Model()
	x, _ := model.Dimension("X")
	order, _ := model.InteractionClass("Order")
	switch op := call.Op; {
	case op == wire.Advance:
		call.Code = 1 + r.Uint32N(5)
	case op == wire.Resign || op == wire.SetResignAction:
		call.Code = r.Uint32N(wire.NoAction + 1)
	case op == wire.SetSwitch || op == wire.GetSwitch:
		call.Code = r.Uint32N(wire.AutoProvide)
	case op == wire.Register && r.IntN(2) == 0:
		call.Name, call.Flags = "", call.Flags&wire.Regional
	case op == wire.RegisterSyncPoint:
		return []uint32{f.handle, 1 + r.Uint32N(f.handle)}
	case op == wire.Update || op == wire.Send || op == wire.Delete || op == wire.SendDirected:
		call.Limit = 0
	case op == wire.Schedule:
		call.Object = r.Uint32N(20)
	case op == wire.Retract:
		call.Limit = f.sent - r.Uint64N(2)
	case op == wire.BeginSave || op == wire.CompleteSave || op == wire.CompleteRestore:
		call.Code = 0
	case op >= wire.PublishDirected && op <= wire.UnsubscribeDirected:
		return []uint32{uint32(order.Handle)}
	case op == wire.CreateRegion:
		return []uint32{uint32(x), uint32(x), uint32(x) + r.Uint32N(3)}
	case op == wire.CommitRegions:
		return regions
	case op == wire.DeleteRegion || op >= wire.RegionDimensions && op <= wire.SetRange:
		call.Object, call.Code, call.Time = pickOne(r.Rand, append(regions, 0)[:1]...), uint32(x)+r.Uint32N(3)*r.Uint32N(2), r.Uint64N(6)
		call.Limit = call.Time + r.Uint64N(4)
	case op >= wire.FederateName && op < wire.GetSwitch:
		call.Name = pickOne(r.Rand, "a", "Vehicle", "Event", "id", "position", "Slow", "Receive", "HLAreliable", "X")
	}
	return members
}

// randomSubject picks a class or an object that suits op, and lists its members.
func (r *randomRun) randomSubject(f *randomFederate, op wire.Op) (class, object uint32, members []uint32) {
	model := r.x.Model()
	c, objects := pickOne(r.Rand, r.objectClasses()...), f.objects
	if !r.rarely() && (op == wire.Update || op == wire.Delete || r.IntN(2) == 0) {
		objects = slices.DeleteFunc(slices.Clone(objects), func(o knownObject) bool { return !o.own })
	}
	if len(objects) > 0 && op > wire.Register {
		o := pickOne(r.Rand, objects...)
		c, object = model.ObjectClassByHandle(omt.ObjectClassHandle(o.class)), o.handle
	}
	if core.OfInteraction(op) {
		c := pickOne(r.Rand, r.interactionClasses()...)
		if op == wire.SendDirected {
			c, _ = model.InteractionClass("Order")
		}
		for _, p := range c.Parameters {
			members = append(members, uint32(p.Handle))
		}
		return uint32(c.Handle), object, members
	}
	for _, a := range c.Attributes {
		members = append(members, uint32(a.Handle))
	}
	return uint32(c.Handle), object, members
}

func (r *randomRun) objectClasses() []*omt.ObjectClass { return r.x.Model().ObjectClasses() }

// interactionClasses leaves out most of the management model's, which would crowd out the rest.
func (r *randomRun) interactionClasses() []*omt.InteractionClass {
	return slices.DeleteFunc(slices.Clone(r.x.Model().InteractionClasses()), func(c *omt.InteractionClass) bool {
		return managed(c.Path) && !slices.Contains([]string{"HLAreport", "HLArequestPublications", "HLAreportException"}, c.Name)
	})
}

// randomOpening returns the declarations that chance alone would seldom complete.
func (r *randomRun) randomOpening() []*wire.Message {
	calls := []*wire.Message{{Op: wire.EnableRegulation, Limit: r.timeAfter(0)}, {Op: wire.EnableConstraint}}
	add := func(class uint32, handles []uint32, ops ...wire.Op) {
		for _, op := range ops {
			if r.IntN(4) > 0 {
				calls = append(calls, &wire.Message{Op: op, Class: class, Handles: handles})
			}
		}
	}
	for _, c := range r.objectClasses() {
		var handles []uint32
		for _, a := range c.Attributes {
			handles = append(handles, uint32(a.Handle))
		}
		add(uint32(c.Handle), handles, wire.PublishAttributes, wire.SubscribeAttributes)
	}
	for _, c := range r.interactionClasses() {
		add(uint32(c.Handle), nil, wire.PublishInteraction, wire.SubscribeInteraction)
	}
	plane, _ := r.x.Model().ObjectClass("Plane")
	order, _ := r.x.Model().InteractionClass("Order")
	x, _ := r.x.Model().Dimension("X")
	add(uint32(plane.Handle), []uint32{uint32(order.Handle)}, wire.PublishDirected, wire.SubscribeDirected)
	add(0, []uint32{uint32(x)}, wire.CreateRegion)
	return calls
}
