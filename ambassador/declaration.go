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
// owning them in the objects that the federate knows as class.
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

// UnsubscribeInteractionClass stops receiving class, also what is queued.
func (f *Federate[T]) UnsubscribeInteractionClass(ctx context.Context, class omt.InteractionClassHandle) error {
	return f.s.do(ctx, wire.Message{Op: wire.UnsubscribeInteraction, Class: uint32(class)})
}
