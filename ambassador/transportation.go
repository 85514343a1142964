package ambassador

import (
	"context"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// Transportation identifies a transportation type. Tactus loses no message of any type, but
// an update rate drops only what is not sent reliably.
type Transportation uint32

// The standard's transportation types. A model may add others.
const (
	Reliable   = Transportation(wire.Reliable)
	BestEffort = Transportation(wire.BestEffort)
)

// TransportationTypeHandle fails with [ErrInvalidTransportationName].
func (f *Federate[T]) TransportationTypeHandle(ctx context.Context, name string) (Transportation, error) {
	reply, err := f.s.ask(ctx, wire.Message{Op: wire.FindTransportation, Name: name})
	return Transportation(reply.Code), err
}

// TransportationTypeName, like the other calls that take a type, fails with
// [ErrInvalidTransportationTypeHandle].
func (f *Federate[T]) TransportationTypeName(ctx context.Context, t Transportation) (string, error) {
	reply, err := f.s.ask(ctx, wire.Message{Op: wire.TransportationName, Code: uint32(t)})
	return reply.Name, err
}

// RequestAttributeTransportationTypeChange changes the type of attributes that the federate
// owns, at once. A callback confirms it.
func (f *Federate[T]) RequestAttributeTransportationTypeChange(ctx context.Context, object ObjectHandle, t Transportation, attributes ...omt.AttributeHandle) error {
	call := objectCall(wire.ChangeAttributeTransportation, object, attributes, nil)
	call.Code = uint32(t)
	return f.s.do(ctx, call)
}

// ChangeDefaultAttributeTransportationType sets the type that attributes start with when the
// federate comes to own them, in objects that it knows as class.
func (f *Federate[T]) ChangeDefaultAttributeTransportationType(ctx context.Context, class omt.ObjectClassHandle, t Transportation, attributes ...omt.AttributeHandle) error {
	call := classCall(wire.ChangeDefaultAttributeTransportation, class, attributes)
	call.Code = uint32(t)
	return f.s.do(ctx, call)
}

// QueryAttributeTransportationType is answered by a callback.
func (f *Federate[T]) QueryAttributeTransportationType(ctx context.Context, object ObjectHandle, attribute omt.AttributeHandle) error {
	return f.s.do(ctx, objectCall(wire.QueryAttributeTransportation, object, []omt.AttributeHandle{attribute}, nil))
}

// RequestInteractionTransportationTypeChange changes the type of a published class, at once.
// A callback confirms it.
func (f *Federate[T]) RequestInteractionTransportationTypeChange(ctx context.Context, class omt.InteractionClassHandle, t Transportation) error {
	return f.s.do(ctx, wire.Message{Op: wire.ChangeInteractionTransportation, Class: uint32(class), Code: uint32(t)})
}

// QueryInteractionTransportationType asks in which type a federate sends a class. A callback answers.
func (f *Federate[T]) QueryInteractionTransportationType(ctx context.Context, federate FederateHandle, class omt.InteractionClassHandle) error {
	return f.s.do(ctx, wire.Message{Op: wire.QueryInteractionTransportation, Federate: uint32(federate), Class: uint32(class)})
}
