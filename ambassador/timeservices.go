package ambassador

import (
	"context"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// EnableTimeRegulation asks to send in timestamp order, never earlier than the
// federate's time plus lookahead. The callback TimeRegulationEnabled gives that
// time, which is moved up to that of the furthest constrained federate. It fails
// with [ErrInvalidLookahead], [ErrInTimeAdvancingState],
// [ErrTimeRegulationAlreadyEnabled] or [ErrRequestForTimeRegulationPending].
func (f *Federate[T]) EnableTimeRegulation(ctx context.Context, lookahead T) error {
	return f.s.changeMode(ctx, wire.EnableRegulation, toBits(lookahead))
}

// DisableTimeRegulation stops holding others back. It fails with
// [ErrTimeRegulationIsNotEnabled].
func (f *Federate[T]) DisableTimeRegulation(ctx context.Context) error {
	return f.s.changeMode(ctx, wire.DisableRegulation, 0)
}

// ModifyLookahead raises the lookahead at once, or lowers it as time advances.
// It fails with [ErrInvalidLookahead], [ErrInTimeAdvancingState] or
// [ErrTimeRegulationIsNotEnabled].
func (f *Federate[T]) ModifyLookahead(ctx context.Context, lookahead T) error {
	return f.s.changeMode(ctx, wire.ModifyLookahead, toBits(lookahead))
}

// EnableTimeConstrained asks to receive in timestamp order. The callback
// TimeConstrainedEnabled comes once nobody can send into the federate's past. It
// fails with [ErrInTimeAdvancingState], [ErrTimeConstrainedAlreadyEnabled] or
// [ErrRequestForTimeConstrainedPending].
func (f *Federate[T]) EnableTimeConstrained(ctx context.Context) error {
	return f.s.changeMode(ctx, wire.EnableConstraint, 0)
}

// DisableTimeConstrained ends that. The messages queued for the federate come at
// once, in receive order. It fails with [ErrTimeConstrainedIsNotEnabled].
func (f *Federate[T]) DisableTimeConstrained(ctx context.Context) error {
	return f.s.changeMode(ctx, wire.DisableConstraint, 0)
}

// TimeAdvanceRequest asks to advance to t. Every message stamped t or earlier
// comes before the callback TimeAdvanceGrant. Like the other requests, it fails
// with [ErrLogicalTimeAlreadyPassed], [ErrInvalidLogicalTime], [ErrInTimeAdvancingState],
// [ErrRequestForTimeRegulationPending] or [ErrRequestForTimeConstrainedPending].
func (f *Federate[T]) TimeAdvanceRequest(ctx context.Context, t T) error {
	return f.s.advance(ctx, timemgmt.TimeAdvanceRequest, requested(t))
}

// TimeAdvanceRequestAvailable is TimeAdvanceRequest, but more messages stamped t
// may come after the grant, and with zero lookahead the federate may send at t.
func (f *Federate[T]) TimeAdvanceRequestAvailable(ctx context.Context, t T) error {
	return f.s.advance(ctx, timemgmt.TimeAdvanceRequestAvailable, requested(t))
}

// NextMessageRequest, nextEventRequest in HLA 1.3, asks to advance to the next
// message in timestamp order, or to t if that is earlier.
func (f *Federate[T]) NextMessageRequest(ctx context.Context, t T) error {
	return f.s.advance(ctx, timemgmt.NextMessageRequest, requested(t))
}

// NextMessageRequestAvailable is the Available form of NextMessageRequest.
func (f *Federate[T]) NextMessageRequestAvailable(ctx context.Context, t T) error {
	return f.s.advance(ctx, timemgmt.NextMessageRequestAvailable, requested(t))
}

// FlushQueueRequest delivers every message that is queued for the federate, without waiting
// for others. It is granted the least of t, the first of those messages, and the federate's
// GALT, so more may come that are stamped earlier than some that it has had.
func (f *Federate[T]) FlushQueueRequest(ctx context.Context, t T) error {
	return f.s.advance(ctx, timemgmt.FlushQueueRequest, requested(t))
}

// Retraction identifies a message that was sent in timestamp order. The zero one is for none.
type Retraction struct {
	Sender FederateHandle
	Number uint64
}

// Retract withdraws a message. Those that have had it get the callback RequestRetraction, and
// the others never get it. An object whose deletion is retracted is back, with its owners.
//
// It fails with [ErrMessageCanNoLongerBeRetracted] unless the message is stamped later than the
// federate's time, or the time it has asked for, plus its lookahead. It also fails with
// [ErrInvalidMessageRetractionHandle] or [ErrTimeRegulationIsNotEnabled].
func (f *Federate[T]) Retract(ctx context.Context, message Retraction) error {
	return f.s.do(ctx, wire.Message{Op: wire.Retract, Federate: uint32(message.Sender), Limit: message.Number})
}

// EnableAsynchronousDelivery lets a constrained federate get receive-order
// messages at any time, and not only while it is advancing. It fails with
// [ErrAsynchronousDeliveryAlreadyEnabled].
func (f *Federate[T]) EnableAsynchronousDelivery(ctx context.Context) error {
	return f.s.do(ctx, wire.Message{Op: wire.EnableAsynchronous})
}

// DisableAsynchronousDelivery undoes that. It fails with
// [ErrAsynchronousDeliveryAlreadyDisabled].
func (f *Federate[T]) DisableAsynchronousDelivery(ctx context.Context) error {
	return f.s.do(ctx, wire.Message{Op: wire.DisableAsynchronous})
}

// QueryLogicalTime returns the time of the last grant that was evoked.
func (f *Federate[T]) QueryLogicalTime() T {
	clock := f.clock()
	return timemgmt.ValueOf[T](clock.Now())
}

// QueryLookahead returns the lookahead in force. It fails with
// [ErrTimeRegulationIsNotEnabled].
func (f *Federate[T]) QueryLookahead() (T, error) {
	clock := f.clock()
	lookahead, err := clock.Lookahead()
	return timemgmt.ValueOf[T](lookahead), timeError(err)
}

func (f *Federate[T]) clock() timemgmt.Clock {
	f.s.mu.Lock()
	defer f.s.mu.Unlock()
	return f.s.clock
}

// QueryGALT returns the earliest timestamp that another federate may still send.
// It is defined if any other is regulating.
func (f *Federate[T]) QueryGALT(ctx context.Context) (galt T, defined bool, err error) {
	return f.queryTime(ctx, wire.QueryGALT)
}

// QueryLITS returns the earliest timestamp that the federate may yet receive:
// its GALT, or that of a queued message.
func (f *Federate[T]) QueryLITS(ctx context.Context) (lits T, defined bool, err error) {
	return f.queryTime(ctx, wire.QueryLITS)
}

func (f *Federate[T]) queryTime(ctx context.Context, op wire.Op) (T, bool, error) {
	reply, err := f.s.call(ctx, &wire.Message{Op: op})
	if err != nil {
		return 0, false, err
	}
	return timemgmt.ValueOf[T](timemgmt.Time(reply.Time)), reply.Has(wire.Timed), nil
}

// ChangeAttributeOrderType sets the order type of attributes of one object. It
// fails as UpdateAttributeValues does.
func (f *Federate[T]) ChangeAttributeOrderType(ctx context.Context, object ObjectHandle, order omt.Order, attributes ...omt.AttributeHandle) error {
	return f.s.do(ctx, wire.Message{Op: wire.ChangeAttributeOrder, Object: uint32(object), Code: uint32(order), Handles: convert[uint32](attributes)})
}

// ChangeDefaultAttributeOrderType sets the order type that attributes start with
// in the objects that the federate registers as class from now on.
func (f *Federate[T]) ChangeDefaultAttributeOrderType(ctx context.Context, class omt.ObjectClassHandle, order omt.Order, attributes ...omt.AttributeHandle) error {
	call := classCall(wire.ChangeDefaultAttributeOrder, class, attributes)
	call.Code = uint32(order)
	return f.s.do(ctx, call)
}

// ChangeInteractionOrderType sets the order type in which the federate sends
// class. It fails with [ErrInteractionClassNotPublished].
func (f *Federate[T]) ChangeInteractionOrderType(ctx context.Context, class omt.InteractionClassHandle, order omt.Order) error {
	return f.s.do(ctx, wire.Message{Op: wire.ChangeInteractionOrder, Class: uint32(class), Code: uint32(order)})
}
