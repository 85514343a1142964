package core_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// randomOps holds every service, and again those that keep objects and time moving.
var randomOps = func() (ops []wire.Op) {
	for _, group := range [][2]wire.Op{
		{wire.Resign, wire.Measure},
		{wire.PublishAttributes, wire.UnsubscribeInteraction},
		{wire.ReserveName, wire.RequestClassValues},
		{wire.Advance, wire.Cancel},
	} {
		for op := group[0]; op <= group[1]; op++ {
			ops = append(ops, op)
		}
	}
	for range 3 {
		ops = append(ops, wire.PublishAttributes, wire.SubscribeAttributes, wire.Register, wire.Update, wire.Update,
			wire.Update, wire.Delete, wire.Send, wire.Advance, wire.Advance, wire.EnableRegulation, wire.EnableConstraint)
	}
	return ops
}()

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
		Op: pickOne(r.Rand, randomOps...), Flags: wire.Flags(r.Uint32()), Name: pickOne(r.Rand, randomNames...),
		Code: r.Uint32N(2), Time: r.timeAfter(f.now), Limit: r.timeAfter(0), Tag: []byte{byte(r.Uint32())},
	}
	if call.Op == wire.Resign && r.IntN(4) > 0 {
		call.Op = wire.Register // or few would stay long enough to have objects
	}
	if r.rarely() {
		call.Op = wire.Op(r.Uint32())
	}
	var members []uint32
	call.Class, call.Object, members = r.randomSubject(f, call.Op)
	switch call.Op {
	case wire.Advance:
		call.Code = 1 + r.Uint32N(4)
	case wire.Resign:
		call.Code = r.Uint32N(wire.NoAction + 1)
	case wire.Register:
		if r.IntN(2) == 0 {
			call.Name, call.Flags = "", 0
		}
	case wire.RegisterSyncPoint:
		members = []uint32{f.handle, 1 + r.Uint32N(f.handle)}
	}
	call.Class, call.Object, call.Code = r.spoil(call.Class), r.spoil(call.Object), r.spoil(call.Code)
	for _, h := range members {
		if r.IntN(3) > 0 {
			h = r.spoil(h)
			call.Handles, call.Values = append(call.Handles, h), call.Values.Append(h, call.Tag)
		}
	}
	if r.rarely() {
		call.Values = append(call.Values, 0xff)
	}
	return call
}

// randomSubject picks a class or an object that suits op, and lists its members.
func (r *randomRun) randomSubject(f *randomFederate, op wire.Op) (class, object uint32, members []uint32) {
	model := r.x.Model()
	if op == wire.Send || op == wire.ChangeInteractionOrder || op >= wire.PublishInteraction && op <= wire.UnsubscribeInteraction {
		c := pickOne(r.Rand, model.InteractionClasses()...)
		for _, p := range c.Parameters {
			members = append(members, uint32(p.Handle))
		}
		return uint32(c.Handle), 0, members
	}
	c := pickOne(r.Rand, model.ObjectClasses()...)
	objects := f.objects
	if !r.rarely() {
		objects = slices.DeleteFunc(slices.Clone(objects), func(o knownObject) bool { return !o.own })
	}
	if len(objects) > 0 && (op == wire.Update || op == wire.Delete || op == wire.RequestObjectValues || op == wire.ChangeAttributeOrder) {
		o := pickOne(r.Rand, objects...)
		c, object = model.ObjectClassByHandle(omt.ObjectClassHandle(o.class)), o.handle
	}
	for _, a := range c.Attributes {
		members = append(members, uint32(a.Handle))
	}
	return uint32(c.Handle), object, members
}

// randomOpening returns the declarations that chance alone would seldom complete.
func (r *randomRun) randomOpening() []*wire.Message {
	calls := []*wire.Message{{Op: wire.EnableRegulation, Limit: r.timeAfter(0)}, {Op: wire.EnableConstraint}}
	for _, c := range r.x.Model().ObjectClasses() {
		var handles []uint32
		for _, a := range c.Attributes {
			handles = append(handles, uint32(a.Handle))
		}
		for _, op := range []wire.Op{wire.PublishAttributes, wire.SubscribeAttributes} {
			if r.IntN(4) > 0 {
				calls = append(calls, &wire.Message{Op: op, Class: uint32(c.Handle), Handles: handles})
			}
		}
	}
	return calls
}
