package ambassador

import (
	"context"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// RegionHandle identifies a region within its federation.
type RegionHandle uint32

// Range is the part of a dimension from Lower up to, but not including, Upper.
type Range struct{ Lower, Upper uint32 }

// ConveyedRegion is a region that a message was sent in, as it was then.
type ConveyedRegion map[omt.DimensionHandle]Range

// AttributeRegions pairs each of some attributes with each of some regions.
type AttributeRegions struct {
	Attributes []omt.AttributeHandle
	Regions    []RegionHandle
}

func regionalCall(op wire.Op, pairs []AttributeRegions) wire.Message {
	call := wire.Message{Op: op, Flags: wire.Regional}
	for _, p := range pairs {
		for _, a := range p.Attributes {
			call.Values = call.Values.AppendRegions(uint32(a), convert[uint32](p.Regions))
		}
	}
	return call
}

func conveyedRegions(flat []uint32) (regions []ConveyedRegion) {
	for len(flat) > 0 {
		region, n := ConveyedRegion{}, flat[0]
		for flat = flat[1:]; n > 0 && len(flat) >= 3; n, flat = n-1, flat[3:] {
			region[omt.DimensionHandle(flat[0])] = Range{flat[1], flat[2]}
		}
		regions = append(regions, region)
	}
	return regions
}

// CreateRegion makes a region template. Set a range on each of its dimensions, and commit
// it, before it is used. It fails with [ErrInvalidDimensionHandle].
func (f *Federate[T]) CreateRegion(ctx context.Context, dimensions ...omt.DimensionHandle) (RegionHandle, error) {
	reply, err := f.s.ask(ctx, wire.Message{Op: wire.CreateRegion, Handles: convert[uint32](dimensions)})
	return RegionHandle(reply.Object), err
}

// SetRangeBounds changes a region, from its next commit. It does not wait for the RTI. Like
// the other calls that take a region, it fails with [ErrInvalidRegion] or
// [ErrRegionNotCreatedByThisFederate]. It also fails with
// [ErrRegionDoesNotContainSpecifiedDimension] or [ErrInvalidRangeBound].
func (f *Federate[T]) SetRangeBounds(ctx context.Context, region RegionHandle, dimension omt.DimensionHandle, r Range) error {
	s := f.s
	return s.quietIf(ctx, &wire.Message{Op: wire.SetRange, Object: uint32(region), Code: uint32(dimension), Time: uint64(r.Lower), Limit: uint64(r.Upper)}, func() bool {
		return slices.Contains(s.regions[uint32(region)].dimensions, uint32(dimension)) && r.Lower < r.Upper && r.Upper <= s.model.DimensionByHandle(dimension).Bound()
	})
}

// CommitRegionModifications makes the ranges that have been set take effect, all at once. It
// waits for the RTI only for a region's first commit.
func (f *Federate[T]) CommitRegionModifications(ctx context.Context, regions ...RegionHandle) error {
	s := f.s
	return s.quietIf(ctx, &wire.Message{Op: wire.CommitRegions, Handles: convert[uint32](regions)}, func() bool {
		return !slices.ContainsFunc(regions, func(r RegionHandle) bool { return !s.regions[uint32(r)].complete })
	})
}

// RangeBounds returns the range that was last set.
func (f *Federate[T]) RangeBounds(ctx context.Context, region RegionHandle, dimension omt.DimensionHandle) (Range, error) {
	reply, err := f.s.ask(ctx, wire.Message{Op: wire.GetRange, Object: uint32(region), Code: uint32(dimension)})
	return Range{uint32(reply.Time), uint32(reply.Limit)}, err
}

// DimensionHandleSet returns a region's dimensions.
func (f *Federate[T]) DimensionHandleSet(ctx context.Context, region RegionHandle) ([]omt.DimensionHandle, error) {
	reply, err := f.s.ask(ctx, wire.Message{Op: wire.RegionDimensions, Object: uint32(region)})
	return convert[omt.DimensionHandle](reply.Handles), err
}

// DeleteRegion fails with [ErrRegionInUseForUpdateOrSubscription].
func (f *Federate[T]) DeleteRegion(ctx context.Context, region RegionHandle) error {
	return f.s.do(ctx, wire.Message{Op: wire.DeleteRegion, Object: uint32(region)})
}

// RegisterObjectInstanceWithRegions is [Federate.RegisterObjectInstance], with attributes that
// are in their regions from the start. Like the other calls that put a region to use, it fails
// with [ErrInvalidRegionContext] for a dimension that the model does not give to an attribute
// or a class. It also fails with [ErrAttributeNotPublished].
func (f *Federate[T]) RegisterObjectInstanceWithRegions(ctx context.Context, class omt.ObjectClassHandle, name string, pairs ...AttributeRegions) (ObjectHandle, error) {
	return f.register(ctx, class, name, regionalCall(wire.Register, pairs))
}

// AssociateRegionsForUpdates adds to the regions that attributes are updated in. One that has
// none is updated everywhere. Those that the federate does not own are passed over.
func (f *Federate[T]) AssociateRegionsForUpdates(ctx context.Context, object ObjectHandle, pairs ...AttributeRegions) error {
	call := regionalCall(wire.AssociateRegions, pairs)
	call.Object = uint32(object)
	return f.s.do(ctx, call)
}

// UnassociateRegionsForUpdates undoes that.
func (f *Federate[T]) UnassociateRegionsForUpdates(ctx context.Context, object ObjectHandle, pairs ...AttributeRegions) error {
	call := regionalCall(wire.UnassociateRegions, pairs)
	call.Object = uint32(object)
	return f.s.do(ctx, call)
}

// SubscribeObjectClassAttributesWithRegions subscribes to the updates whose regions overlap
// these. It adds to any subscription without regions, which is to updates anywhere.
func (f *Federate[T]) SubscribeObjectClassAttributesWithRegions(ctx context.Context, class omt.ObjectClassHandle, how Subscription, pairs ...AttributeRegions) error {
	call := regionalCall(wire.SubscribeAttributes, pairs)
	call.Class = uint32(class)
	return f.s.do(ctx, how.of(call))
}

// UnsubscribeObjectClassAttributesWithRegions undoes that.
func (f *Federate[T]) UnsubscribeObjectClassAttributesWithRegions(ctx context.Context, class omt.ObjectClassHandle, pairs ...AttributeRegions) error {
	call := regionalCall(wire.UnsubscribeAttributes, pairs)
	call.Class = uint32(class)
	return f.s.do(ctx, call)
}

// RequestAttributeValueUpdateWithRegions is [Federate.RequestClassAttributeValueUpdate], for
// the attributes whose regions overlap these.
func (f *Federate[T]) RequestAttributeValueUpdateWithRegions(ctx context.Context, class omt.ObjectClassHandle, pairs []AttributeRegions, tag []byte) error {
	call := regionalCall(wire.RequestClassValues, pairs)
	call.Class, call.Tag = uint32(class), tag
	return f.s.do(ctx, call)
}

func interactionCall(op wire.Op, class omt.InteractionClassHandle, regions []RegionHandle) wire.Message {
	return wire.Message{Op: op, Flags: wire.Regional, Class: uint32(class), Handles: convert[uint32](regions)}
}

// SubscribeInteractionClassWithRegions subscribes to the interactions that are sent in
// regions that overlap these, or with none.
func (f *Federate[T]) SubscribeInteractionClassWithRegions(ctx context.Context, class omt.InteractionClassHandle, how Subscription, regions ...RegionHandle) error {
	return f.s.do(ctx, how.of(interactionCall(wire.SubscribeInteraction, class, regions)))
}

// UnsubscribeInteractionClassWithRegions undoes that.
func (f *Federate[T]) UnsubscribeInteractionClassWithRegions(ctx context.Context, class omt.InteractionClassHandle, regions ...RegionHandle) error {
	return f.s.do(ctx, interactionCall(wire.UnsubscribeInteraction, class, regions))
}

// SendInteractionWithRegions is [Federate.SendInteraction], for those whose regions overlap
// these. It waits for the RTI.
func (f *Federate[T]) SendInteractionWithRegions(ctx context.Context, class omt.InteractionClassHandle, values []ParameterValue, regions []RegionHandle, tag []byte) error {
	call := interactionCall(wire.Send, class, regions)
	call.Tag = tag
	return untimed(send(ctx, f.s, &call, values))
}

// SendInteractionWithRegionsAt is that with a timestamp, as [Federate.SendInteractionAt] has.
func (f *Federate[T]) SendInteractionWithRegionsAt(ctx context.Context, class omt.InteractionClassHandle, values []ParameterValue, regions []RegionHandle, tag []byte, t T) (Retraction, error) {
	call := interactionCall(wire.Send, class, regions)
	call.Tag, call.Flags, call.Time = tag, call.Flags|wire.Timed, uint64(toBits(t))
	return send(ctx, f.s, &call, values)
}
