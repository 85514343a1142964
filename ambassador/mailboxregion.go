package ambassador

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// Ranges are those of a region, by the names of the model's dimensions.
type Ranges map[string]Range

// region is one of a mailbox's. Its fields are saved.
type region struct {
	Handle     RegionHandle
	Dimensions []string
}

// SetRegion makes a region under a name of the federate's own choosing, or moves one. A move
// may leave dimensions out, and does not wait for the RTI. Regions are not in step with time:
// a message goes to those whose regions overlap its own when it is sent.
//
// It fails with [ErrNameNotFound], [ErrInvalidRangeBound] or [ErrRegionDoesNotContainSpecifiedDimension].
func (m *Mailbox[T]) SetRegion(ctx context.Context, name string, ranges Ranges) error {
	f, model, names := m.federate, m.Model(), slices.Sorted(maps.Keys(ranges))
	r, exists := m.regions[name]
	handles := make([]omt.DimensionHandle, len(names))
	for i, dimension := range names {
		var err error
		if handles[i], err = model.Dimension(dimension); err != nil {
			return nameError(err)
		}
		if in, bound := ranges[dimension], model.DimensionByHandle(handles[i]).Bound(); in.Lower >= in.Upper || in.Upper > bound {
			return ErrInvalidRangeBound.with("[%d, %d) is no range on %s: the lower bound is below the upper, and that is at most %d", in.Lower, in.Upper, dimension, bound)
		}
		if exists && !slices.Contains(r.Dimensions, dimension) {
			return ErrRegionDoesNotContainSpecifiedDimension.with("region %q has the dimensions %v, and not %s", name, r.Dimensions, dimension)
		}
	}
	if len(names) == 0 {
		return ErrInvalidRangeBound.with("region %q needs a range on at least one dimension", name)
	}
	if !exists {
		handle, err := f.CreateRegion(ctx, handles...)
		if err != nil {
			return err
		}
		r = region{handle, names}
		m.regions[name] = r
	}
	for i, dimension := range names {
		if err := f.SetRangeBounds(ctx, r.Handle, handles[i], ranges[dimension]); err != nil {
			return err
		}
	}
	return f.CommitRegionModifications(ctx, r.Handle)
}

func (m *Mailbox[T]) region(name string) (region, error) {
	if r, ok := m.regions[name]; ok {
		return r, nil
	}
	return region{}, ErrInvalidRegion.with("%s has no region named %q; set its ranges first", m.Name(), name)
}

// naming puts a region's name in a refusal by the RTI, which knows only its handle.
func (m *Mailbox[T]) naming(name string, err error) error {
	if refusal, ok := errors.AsType[*Error](err); ok {
		if rest, found := strings.CutPrefix(refusal.Message, fmt.Sprintf("region %d ", m.regions[name].Handle)); found {
			return refusal.Exception.with("region %q %s", name, rest)
		}
	}
	return err
}

// DeleteRegion fails with [ErrRegionInUseForUpdateOrSubscription]. Like the other calls that
// name a region, it fails with [ErrInvalidRegion].
func (m *Mailbox[T]) DeleteRegion(ctx context.Context, name string) error {
	r, err := m.region(name)
	if err == nil {
		err = m.naming(name, m.federate.DeleteRegion(ctx, r.Handle))
	}
	if err == nil {
		delete(m.regions, name)
	}
	return err
}

// pairs puts attributes in a region: those named, or else all that have its dimensions.
func (m *Mailbox[T]) pairs(name string, class *omt.ObjectClass, attributes []string) ([]AttributeRegions, error) {
	r, err := m.region(name)
	if err != nil {
		return nil, err
	}
	handles, err := attributeHandles(class, attributes)
	if len(attributes) == 0 {
		fitting := slices.DeleteFunc(slices.Clone(handles), func(h omt.AttributeHandle) bool {
			available := class.AvailableDimensions(h)
			return h == omt.PrivilegeToDelete || slices.ContainsFunc(r.Dimensions, func(d string) bool { return !slices.Contains(available, d) })
		})
		if len(fitting) > 0 {
			handles = fitting // with none, the RTI says what is wrong
		}
	}
	return []AttributeRegions{{handles, []RegionHandle{r.Handle}}}, err
}

// SubscribeIn is [Mailbox.Subscribe] within a region. With no attributes named, it is to those
// that the model gives the region's dimensions. It adds to any subscription without a region,
// which is to everywhere. From then on the mailbox also gives [InScope] and [OutOfScope]
// messages. It fails with [ErrInvalidRegionContext].
func (m *Mailbox[T]) SubscribeIn(ctx context.Context, region, class string, attributes ...string) error {
	call, err := m.regionalDeclaration(wire.SubscribeAttributes, wire.SubscribeInteraction, region, class, attributes)
	if err == nil {
		err = m.naming(region, m.federate.s.do(ctx, call))
	}
	if err != nil || m.scoped || call.Op == wire.SubscribeInteraction {
		return err
	}
	m.scoped = true
	return m.federate.SetSwitch(ctx, AttributeScopeAdvisory, true)
}

// UnsubscribeIn undoes that.
func (m *Mailbox[T]) UnsubscribeIn(ctx context.Context, region, class string, attributes ...string) error {
	call, err := m.regionalDeclaration(wire.UnsubscribeAttributes, wire.UnsubscribeInteraction, region, class, attributes)
	if err != nil {
		return err
	}
	return m.naming(region, m.federate.s.do(ctx, call))
}

func (m *Mailbox[T]) regionalDeclaration(forObjects, forInteractions wire.Op, region, class string, attributes []string) (wire.Message, error) {
	d, err := m.declaration(class, attributes)
	if err != nil {
		return wire.Message{}, err
	}
	if d.interaction != 0 {
		r, err := m.region(region)
		return interactionCall(forInteractions, d.interaction, []RegionHandle{r.Handle}), err
	}
	pairs, err := m.pairs(region, m.Model().ObjectClassByHandle(d.object), attributes)
	call := regionalCall(forObjects, pairs)
	call.Class = uint32(d.object)
	return call, err
}

// RegisterIn is [Mailbox.Register] for an object that is in a region from the start, with the
// attributes chosen as for [Mailbox.SubscribeIn].
func (m *Mailbox[T]) RegisterIn(ctx context.Context, region, class, object string, attributes ...string) error {
	c, err := m.Model().ObjectClass(class)
	if err != nil {
		return nameError(err)
	}
	pairs, err := m.pairs(region, c, attributes)
	if err != nil {
		return err
	}
	return m.naming(region, m.register(ctx, c, object, regionalCall(wire.Register, pairs)))
}

// Associate adds a region to those that attributes of an object are updated in, as after
// they have been acquired. They are chosen as for [Mailbox.SubscribeIn].
func (m *Mailbox[T]) Associate(ctx context.Context, region, object string, attributes ...string) error {
	return m.reassociate(ctx, m.federate.AssociateRegionsForUpdates, region, object, attributes)
}

// Unassociate undoes that. An attribute with no region left is updated everywhere.
func (m *Mailbox[T]) Unassociate(ctx context.Context, region, object string, attributes ...string) error {
	return m.reassociate(ctx, m.federate.UnassociateRegionsForUpdates, region, object, attributes)
}

func (m *Mailbox[T]) reassociate(ctx context.Context, call func(context.Context, ObjectHandle, ...AttributeRegions) error, region, object string, attributes []string) error {
	o, err := m.object(object)
	if err != nil {
		return err
	}
	pairs, err := m.pairs(region, m.classOf(o), attributes)
	if err != nil {
		return err
	}
	return m.naming(region, call(ctx, o.handle, pairs...))
}

// SendIn is [Mailbox.Send], for those whose regions overlap one of the federate's.
func (m *Mailbox[T]) SendIn(ctx context.Context, region, class string, values any) error {
	return m.sendIn(ctx, region, class, values, nil)
}

// SendInAt is SendIn in timestamp order.
func (m *Mailbox[T]) SendInAt(ctx context.Context, region, class string, values any, t T) error {
	return m.sendIn(ctx, region, class, values, &t)
}

func (m *Mailbox[T]) sendIn(ctx context.Context, region, class string, values any, t *T) error {
	r, err := m.region(region)
	if err != nil {
		return err
	}
	handle, encoded, err := m.encoder.parameters(m.Model(), class, values)
	switch {
	case err != nil:
		return err
	case t == nil:
		return m.naming(region, m.federate.SendInteractionWithRegions(ctx, handle, encoded, []RegionHandle{r.Handle}, nil))
	}
	return m.naming(region, m.sent(m.federate.SendInteractionWithRegionsAt(ctx, handle, encoded, []RegionHandle{r.Handle}, nil, *t)))
}

func (m *Mailbox[T]) scope(kind Kind) func(ObjectHandle, []omt.AttributeHandle) {
	return func(object ObjectHandle, attributes []omt.AttributeHandle) {
		if m.scoped { // and not because the model has the switch on
			m.about(kind)(object, attributes, nil)
		}
	}
}
