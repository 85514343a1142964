package ambassador

import (
	"context"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

func directedCall(op wire.Op, class omt.ObjectClassHandle, interactions []omt.InteractionClassHandle, flags wire.Flags) wire.Message {
	return wire.Message{Op: op, Flags: flags, Class: uint32(class), Handles: convert[uint32](interactions)}
}

// PublishObjectClassDirectedInteractions lets the federate direct interactions at the objects
// of a class and its subclasses. Like the next three, it fails with
// [ErrInteractionClassNotDefined] for one that the model does not list for that class.
func (f *Federate[T]) PublishObjectClassDirectedInteractions(ctx context.Context, class omt.ObjectClassHandle, interactions ...omt.InteractionClassHandle) error {
	return f.s.do(ctx, directedCall(wire.PublishDirected, class, interactions, 0))
}

// UnpublishObjectClassDirectedInteractions undoes that, for all of them if none is given.
func (f *Federate[T]) UnpublishObjectClassDirectedInteractions(ctx context.Context, class omt.ObjectClassHandle, interactions ...omt.InteractionClassHandle) error {
	return f.s.do(ctx, directedCall(wire.UnpublishDirected, class, interactions, wire.All.If(len(interactions) == 0)))
}

// SubscribeObjectClassDirectedInteractions subscribes to those directed at an object of which
// the federate owns an attribute, or if universally at any that it knows.
func (f *Federate[T]) SubscribeObjectClassDirectedInteractions(ctx context.Context, class omt.ObjectClassHandle, universally bool, interactions ...omt.InteractionClassHandle) error {
	return f.s.do(ctx, directedCall(wire.SubscribeDirected, class, interactions, wire.Yes.If(universally)))
}

// UnsubscribeObjectClassDirectedInteractions undoes that, for all of them if none is given.
func (f *Federate[T]) UnsubscribeObjectClassDirectedInteractions(ctx context.Context, class omt.ObjectClassHandle, interactions ...omt.InteractionClassHandle) error {
	return f.s.do(ctx, directedCall(wire.UnsubscribeDirected, class, interactions, wire.All.If(len(interactions) == 0)))
}

// SendDirectedInteraction is [Federate.SendInteraction], directed at an object that the
// federate knows. It waits for the RTI.
func (f *Federate[T]) SendDirectedInteraction(ctx context.Context, class omt.InteractionClassHandle, object ObjectHandle, values []ParameterValue, tag []byte) error {
	return untimed(send(ctx, f.s, &wire.Message{Op: wire.SendDirected, Class: uint32(class), Object: uint32(object), Tag: tag}, values))
}

// SendDirectedInteractionAt is that with a timestamp, as [Federate.SendInteractionAt] has.
func (f *Federate[T]) SendDirectedInteractionAt(ctx context.Context, class omt.InteractionClassHandle, object ObjectHandle, values []ParameterValue, tag []byte, t T) (Retraction, error) {
	return send(ctx, f.s, &wire.Message{Op: wire.SendDirected, Class: uint32(class), Object: uint32(object), Tag: tag, Flags: wire.Timed, Time: uint64(toBits(t))}, values)
}
