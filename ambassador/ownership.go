package ambassador

import (
	"context"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

func objectCall(op wire.Op, object ObjectHandle, attributes []omt.AttributeHandle, tag []byte) wire.Message {
	return wire.Message{Op: op, Object: uint32(object), Handles: convert[uint32](attributes), Tag: tag}
}

// UnconditionalAttributeOwnershipDivestiture gives attributes up at once. Each goes to the
// federate that has waited longest for it, or else is offered to all that could own it.
// Like the other ownership services, it fails with [ErrObjectInstanceNotKnown] or
// [ErrAttributeNotDefined]; and like those for an owner, with [ErrAttributeNotOwned].
func (f *Federate[T]) UnconditionalAttributeOwnershipDivestiture(ctx context.Context, object ObjectHandle, attributes []omt.AttributeHandle, tag []byte) error {
	return f.s.do(ctx, objectCall(wire.Divest, object, attributes, tag))
}

// NegotiatedAttributeOwnershipDivestiture offers attributes, and keeps them until the callback
// RequestDivestitureConfirmation has been answered. It fails with [ErrAttributeAlreadyBeingDivested].
func (f *Federate[T]) NegotiatedAttributeOwnershipDivestiture(ctx context.Context, object ObjectHandle, attributes []omt.AttributeHandle, tag []byte) error {
	return f.s.do(ctx, objectCall(wire.NegotiateDivestiture, object, attributes, tag))
}

// ConfirmDivestiture hands offered attributes over. It fails with
// [ErrAttributeDivestitureWasNotRequested], or with [ErrNoAcquisitionPending] if nobody wants
// one any more; the offer then stands.
func (f *Federate[T]) ConfirmDivestiture(ctx context.Context, object ObjectHandle, attributes []omt.AttributeHandle, tag []byte) error {
	return f.s.do(ctx, objectCall(wire.ConfirmDivestiture, object, attributes, tag))
}

// CancelNegotiatedAttributeOwnershipDivestiture withdraws an offer. It fails with
// [ErrAttributeDivestitureWasNotRequested].
func (f *Federate[T]) CancelNegotiatedAttributeOwnershipDivestiture(ctx context.Context, object ObjectHandle, attributes []omt.AttributeHandle) error {
	return f.s.do(ctx, objectCall(wire.CancelDivestiture, object, attributes, nil))
}

// AttributeOwnershipDivestitureIfWanted hands over those of the attributes that another
// federate waits for, and returns them.
func (f *Federate[T]) AttributeOwnershipDivestitureIfWanted(ctx context.Context, object ObjectHandle, attributes []omt.AttributeHandle, tag []byte) ([]omt.AttributeHandle, error) {
	reply, err := f.s.ask(ctx, objectCall(wire.DivestIfWanted, object, attributes, tag))
	return convert[omt.AttributeHandle](reply.Handles), err
}

// AttributeOwnershipReleaseDenied refuses all who wait for the attributes.
func (f *Federate[T]) AttributeOwnershipReleaseDenied(ctx context.Context, object ObjectHandle, attributes []omt.AttributeHandle, tag []byte) error {
	return f.s.do(ctx, objectCall(wire.DenyRelease, object, attributes, tag))
}

// AttributeOwnershipAcquisition asks for attributes, and has their owners asked to release
// them. The request stands until a callback says that each is acquired or unavailable. It fails
// with [ErrObjectClassNotPublished], [ErrAttributeNotPublished] or [ErrFederateOwnsAttributes].
func (f *Federate[T]) AttributeOwnershipAcquisition(ctx context.Context, object ObjectHandle, attributes []omt.AttributeHandle, tag []byte) error {
	return f.s.do(ctx, objectCall(wire.Acquire, object, attributes, tag))
}

// AttributeOwnershipAcquisitionIfAvailable asks only for what has no owner, or is on offer. It
// also fails with [ErrAttributeAlreadyBeingAcquired].
func (f *Federate[T]) AttributeOwnershipAcquisitionIfAvailable(ctx context.Context, object ObjectHandle, attributes []omt.AttributeHandle, tag []byte) error {
	return f.s.do(ctx, objectCall(wire.AcquireIfAvailable, object, attributes, tag))
}

// CancelAttributeOwnershipAcquisition withdraws a request. It fails with
// [ErrAttributeAcquisitionWasNotRequested], or with [ErrAttributeAlreadyOwned] if it comes too late.
func (f *Federate[T]) CancelAttributeOwnershipAcquisition(ctx context.Context, object ObjectHandle, attributes []omt.AttributeHandle) error {
	return f.s.do(ctx, objectCall(wire.CancelAcquisition, object, attributes, nil))
}

// QueryAttributeOwnership asks who owns the attributes. Callbacks answer.
func (f *Federate[T]) QueryAttributeOwnership(ctx context.Context, object ObjectHandle, attributes []omt.AttributeHandle) error {
	return f.s.do(ctx, objectCall(wire.QueryOwnership, object, attributes, nil))
}

// IsAttributeOwnedByFederate reports whether this federate owns the attribute.
func (f *Federate[T]) IsAttributeOwnedByFederate(ctx context.Context, object ObjectHandle, attribute omt.AttributeHandle) (bool, error) {
	reply, err := f.s.ask(ctx, objectCall(wire.IsOwned, object, []omt.AttributeHandle{attribute}, nil))
	return reply.Has(wire.Yes), err
}
