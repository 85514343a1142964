package ambassador

import (
	"context"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// MemberHandle is the handle of an attribute or of a parameter.
type MemberHandle interface {
	omt.AttributeHandle | omt.ParameterHandle
}

// Value is an encoded value. The member's [omt.Datatype] encodes and decodes it.
type Value[H MemberHandle] struct {
	Handle H
	Data   []byte
}

// AttributeValue is the value of an attribute.
type AttributeValue = Value[omt.AttributeHandle]

// ParameterValue is the value of a parameter.
type ParameterValue = Value[omt.ParameterHandle]

// ReserveObjectInstanceName asks for the sole use of a name. A callback says
// whether it was free. It fails with [ErrIllegalName].
func (f *Federate[T]) ReserveObjectInstanceName(ctx context.Context, name string) error {
	return f.s.do(ctx, wire.Message{Op: wire.ReserveName, Name: name})
}

// ReleaseObjectInstanceName gives a name back. It fails with
// [ErrObjectInstanceNameNotReserved].
func (f *Federate[T]) ReleaseObjectInstanceName(ctx context.Context, name string) error {
	return f.s.do(ctx, wire.Message{Op: wire.ReleaseName, Name: name})
}

// ReserveMultipleObjectInstanceNames reserves all of the names, or none. It also fails with
// [ErrNameSetWasEmpty].
func (f *Federate[T]) ReserveMultipleObjectInstanceNames(ctx context.Context, names ...string) error {
	return f.s.do(ctx, namesCall(wire.ReserveNames, names))
}

// ReleaseMultipleObjectInstanceNames gives all of the names back, or none.
func (f *Federate[T]) ReleaseMultipleObjectInstanceNames(ctx context.Context, names ...string) error {
	return f.s.do(ctx, namesCall(wire.ReleaseNames, names))
}

func namesCall(op wire.Op, names []string) wire.Message {
	call := wire.Message{Op: op}
	for _, name := range names {
		call.Items = append(call.Items, wire.Item{Name: name})
	}
	return call
}

// RegisterObjectInstance makes an object, under a reserved name or, if name is
// empty, under one that the RTI chooses. It fails with [ErrObjectClassNotPublished],
// [ErrObjectInstanceNameNotReserved] or [ErrObjectInstanceNameInUse].
func (f *Federate[T]) RegisterObjectInstance(ctx context.Context, class omt.ObjectClassHandle, name string) (ObjectHandle, error) {
	return f.register(ctx, class, name, wire.Message{Op: wire.Register})
}

func (f *Federate[T]) register(ctx context.Context, class omt.ObjectClassHandle, name string, call wire.Message) (ObjectHandle, error) {
	call.Class, call.Name = uint32(class), name
	reply, err := f.s.ask(ctx, call)
	return ObjectHandle(reply.Object), err
}

// UpdateAttributeValues sends values in receive order. They are copied, so the
// caller may reuse them. It slows down for a subscriber that is far behind, and
// fails with [ErrRTIinternalError] when one is at the RTI's queue limit. It also
// fails with [ErrObjectInstanceNotKnown], [ErrAttributeNotDefined] or
// [ErrAttributeNotOwned].
func (f *Federate[T]) UpdateAttributeValues(ctx context.Context, object ObjectHandle, values []AttributeValue, tag []byte) error {
	return untimed(send(ctx, f.s, &wire.Message{Op: wire.Update, Object: uint32(object), Tag: tag}, values))
}

// UpdateAttributeValuesAt is UpdateAttributeValues with a timestamp. If the
// federate is regulating, the attributes whose order type is [omt.Timestamp] go
// in that order, and a time before its own plus its lookahead fails with
// [ErrInvalidLogicalTime]. What goes in that order can be withdrawn with [Federate.Retract].
func (f *Federate[T]) UpdateAttributeValuesAt(ctx context.Context, object ObjectHandle, values []AttributeValue, tag []byte, t T) (Retraction, error) {
	return send(ctx, f.s, &wire.Message{Op: wire.Update, Object: uint32(object), Tag: tag, Flags: wire.Timed, Time: uint64(toBits(t))}, values)
}

// SendInteraction sends an interaction, in the way that UpdateAttributeValues
// sends an update. It fails with [ErrInteractionClassNotPublished] or
// [ErrInteractionParameterNotDefined].
func (f *Federate[T]) SendInteraction(ctx context.Context, class omt.InteractionClassHandle, values []ParameterValue, tag []byte) error {
	return untimed(send(ctx, f.s, &wire.Message{Op: wire.Send, Class: uint32(class), Tag: tag}, values))
}

// SendInteractionAt is SendInteraction with a timestamp, under the rules of
// UpdateAttributeValuesAt.
func (f *Federate[T]) SendInteractionAt(ctx context.Context, class omt.InteractionClassHandle, values []ParameterValue, tag []byte, t T) (Retraction, error) {
	return send(ctx, f.s, &wire.Message{Op: wire.Send, Class: uint32(class), Tag: tag, Flags: wire.Timed, Time: uint64(toBits(t))}, values)
}

// DeleteObjectInstance deletes an object. Others remove it after any updates of
// it that are queued for them. It fails with [ErrObjectInstanceNotKnown] or
// [ErrDeletePrivilegeNotHeld].
func (f *Federate[T]) DeleteObjectInstance(ctx context.Context, object ObjectHandle, tag []byte) error {
	return untimed(f.s.delete(ctx, &wire.Message{Op: wire.Delete, Object: uint32(object), Tag: tag}))
}

// DeleteObjectInstanceAt is DeleteObjectInstance with a timestamp, under the
// rules of UpdateAttributeValuesAt and the order type of [omt.PrivilegeToDelete].
// In timestamp order, it also cancels the updates that are stamped later.
func (f *Federate[T]) DeleteObjectInstanceAt(ctx context.Context, object ObjectHandle, tag []byte, t T) (Retraction, error) {
	return f.s.delete(ctx, &wire.Message{Op: wire.Delete, Object: uint32(object), Tag: tag, Flags: wire.Timed, Time: uint64(toBits(t))})
}

func (s *session) delete(ctx context.Context, call *wire.Message) (Retraction, error) {
	return send[omt.AttributeHandle](ctx, s, call, nil)
}

// LocalDeleteObjectInstance has the federate forget an object, which it discovers afresh if it
// still subscribes. It fails with [ErrObjectInstanceNotKnown], [ErrFederateOwnsAttributes] or
// [ErrOwnershipAcquisitionPending].
func (f *Federate[T]) LocalDeleteObjectInstance(ctx context.Context, object ObjectHandle) error {
	return f.s.do(ctx, wire.Message{Op: wire.LocalDelete, Object: uint32(object)})
}

// RequestAttributeValueUpdate asks the owners of some attributes of an object
// to update them. It fails with [ErrObjectInstanceNotKnown] or [ErrAttributeNotDefined].
func (f *Federate[T]) RequestAttributeValueUpdate(ctx context.Context, object ObjectHandle, attributes []omt.AttributeHandle, tag []byte) error {
	return f.s.do(ctx, objectCall(wire.RequestObjectValues, object, attributes, tag))
}

// RequestClassAttributeValueUpdate does the same for every object of a class
// and of its subclasses.
func (f *Federate[T]) RequestClassAttributeValueUpdate(ctx context.Context, class omt.ObjectClassHandle, attributes []omt.AttributeHandle, tag []byte) error {
	return f.s.do(ctx, wire.Message{Op: wire.RequestClassValues, Class: uint32(class), Handles: convert[uint32](attributes), Tag: tag})
}
