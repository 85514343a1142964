package ambassador

import (
	"context"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

func classCall(op wire.Op, class omt.ObjectClassHandle, attributes []omt.AttributeHandle) wire.Message {
	return wire.Message{Op: op, Class: uint32(class), Handles: convert[uint32](attributes)}
}

// PublishObjectClassAttributes adds to the attributes that the federate owns in
// the objects that it registers as class. Like the other calls that take an
// object class, it fails with [ErrObjectClassNotDefined] or [ErrAttributeNotDefined].
func (f *Federate[T]) PublishObjectClassAttributes(ctx context.Context, class omt.ObjectClassHandle, attributes ...omt.AttributeHandle) error {
	return f.s.do(ctx, classCall(wire.PublishAttributes, class, attributes))
}

// UnpublishObjectClassAttributes stops publishing some attributes, and gives up
// owning them in the objects that the federate knows as class. It fails with
// [ErrOwnershipAcquisitionPending].
func (f *Federate[T]) UnpublishObjectClassAttributes(ctx context.Context, class omt.ObjectClassHandle, attributes ...omt.AttributeHandle) error {
	return f.s.do(ctx, classCall(wire.UnpublishAttributes, class, attributes))
}

// UnpublishObjectClass unpublishes every attribute of class.
func (f *Federate[T]) UnpublishObjectClass(ctx context.Context, class omt.ObjectClassHandle) error {
	return f.s.do(ctx, wire.Message{Op: wire.UnpublishAttributes, Class: uint32(class), Flags: wire.All})
}

// SubscribeObjectClassAttributes adds to the attributes that the federate
// reflects. It discovers an object as the nearest class, from the object's own
// upwards, to which it subscribes.
func (f *Federate[T]) SubscribeObjectClassAttributes(ctx context.Context, class omt.ObjectClassHandle, attributes ...omt.AttributeHandle) error {
	return f.s.do(ctx, classCall(wire.SubscribeAttributes, class, attributes))
}

// Subscription says how to subscribe. The zero one is the plain way.
type Subscription struct {
	// A Passive subscription gets the same messages, and makes nothing relevant to an advisory.
	Passive bool
	// Rate names one of the model's update rates, for attributes. Updates that come faster are
	// dropped, if they come in receive order and are not sent reliably.
	Rate string
}

func (s Subscription) of(call wire.Message) wire.Message {
	call.Flags, call.Text = call.Flags|wire.Passive.If(s.Passive), s.Rate
	return call
}

// SubscribeObjectClassAttributesAs is SubscribeObjectClassAttributes, passively or at a rate. It
// replaces the way in which those attributes were subscribed to. It fails with
// [ErrInvalidUpdateRateDesignator].
func (f *Federate[T]) SubscribeObjectClassAttributesAs(ctx context.Context, class omt.ObjectClassHandle, how Subscription, attributes ...omt.AttributeHandle) error {
	return f.s.do(ctx, how.of(classCall(wire.SubscribeAttributes, class, attributes)))
}

// UnsubscribeObjectClassAttributes stops reflecting some attributes, also from
// updates that are queued.
func (f *Federate[T]) UnsubscribeObjectClassAttributes(ctx context.Context, class omt.ObjectClassHandle, attributes ...omt.AttributeHandle) error {
	return f.s.do(ctx, classCall(wire.UnsubscribeAttributes, class, attributes))
}

// UnsubscribeObjectClass unsubscribes from every attribute of class. Objects
// that have been discovered stay known.
func (f *Federate[T]) UnsubscribeObjectClass(ctx context.Context, class omt.ObjectClassHandle) error {
	return f.s.do(ctx, wire.Message{Op: wire.UnsubscribeAttributes, Class: uint32(class), Flags: wire.All})
}

// PublishInteractionClass lets the federate send class. Like the other calls
// that take an interaction class, it fails with [ErrInteractionClassNotDefined].
func (f *Federate[T]) PublishInteractionClass(ctx context.Context, class omt.InteractionClassHandle) error {
	return f.s.do(ctx, wire.Message{Op: wire.PublishInteraction, Class: uint32(class)})
}

// UnpublishInteractionClass undoes PublishInteractionClass, and any change of
// the class's order type.
func (f *Federate[T]) UnpublishInteractionClass(ctx context.Context, class omt.InteractionClassHandle) error {
	return f.s.do(ctx, wire.Message{Op: wire.UnpublishInteraction, Class: uint32(class)})
}

// SubscribeInteractionClass has the federate receive class. An interaction of a
// subclass comes as the nearest class subscribed to, with that class's parameters.
func (f *Federate[T]) SubscribeInteractionClass(ctx context.Context, class omt.InteractionClassHandle) error {
	return f.s.do(ctx, wire.Message{Op: wire.SubscribeInteraction, Class: uint32(class)})
}

// SubscribeInteractionClassPassively makes the class relevant to nobody's advisory.
func (f *Federate[T]) SubscribeInteractionClassPassively(ctx context.Context, class omt.InteractionClassHandle) error {
	return f.s.do(ctx, wire.Message{Op: wire.SubscribeInteraction, Class: uint32(class), Flags: wire.Passive})
}

// UnsubscribeInteractionClass stops receiving class, also what is queued.
func (f *Federate[T]) UnsubscribeInteractionClass(ctx context.Context, class omt.InteractionClassHandle) error {
	return f.s.do(ctx, wire.Message{Op: wire.UnsubscribeInteraction, Class: uint32(class)})
}
