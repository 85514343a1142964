package ambassador

import (
	"context"
	"errors"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// Acquire asks for attributes of an object, and has their owners asked to release them. With
// none named it asks for all that the federate publishes and does not own, with the right to
// delete the object. It must publish those that it names. Each comes back in an [Acquired] or an [Unavailable]
// message. An owner's mailbox sees the [Wanted] message only when its own wait ends, so keep
// advancing meanwhile, unless the attributes are on offer.
func (m *Mailbox[T]) Acquire(ctx context.Context, object string, attributes ...string) error {
	return m.transfer(ctx, wire.Acquire, object, attributes, false)
}

// AcquireIfAvailable is Acquire for attributes that are on offer, or have no owner. The others
// are Unavailable at once.
func (m *Mailbox[T]) AcquireIfAvailable(ctx context.Context, object string, attributes ...string) error {
	return m.transfer(ctx, wire.AcquireIfAvailable, object, attributes, false)
}

// CancelAcquire withdraws an Acquire of those attributes, or of all. It fails with
// [ErrAttributeAlreadyOwned] if it comes too late.
func (m *Mailbox[T]) CancelAcquire(ctx context.Context, object string, attributes ...string) error {
	return m.transfer(ctx, wire.CancelAcquisition, object, attributes, false)
}

// Divest gives attributes up at once: those named, or all that the federate owns. Each goes to
// whoever has waited longest for it, and is otherwise [Offered] to all that publish it.
func (m *Mailbox[T]) Divest(ctx context.Context, object string, attributes ...string) error {
	return m.transfer(ctx, wire.Divest, object, attributes, true)
}

// Offer is Divest, but the federate keeps each attribute until another asks for it. The
// mailbox then hands it over while it waits, and gives a [Divested] message.
func (m *Mailbox[T]) Offer(ctx context.Context, object string, attributes ...string) error {
	return m.transfer(ctx, wire.NegotiateDivestiture, object, attributes, true)
}

// CancelOffer withdraws an Offer.
func (m *Mailbox[T]) CancelOffer(ctx context.Context, object string, attributes ...string) error {
	return m.transfer(ctx, wire.CancelDivestiture, object, attributes, true)
}

// Deny refuses all who want the attributes. Divest is the other answer to a [Wanted] message.
func (m *Mailbox[T]) Deny(ctx context.Context, object string, attributes ...string) error {
	return m.transfer(ctx, wire.DenyRelease, object, attributes, true)
}

// Owned returns the names of the attributes of an object that the federate may update.
func (m *Mailbox[T]) Owned(object string) (attributes []string) {
	if o, err := m.object(object); err == nil {
		for _, f := range m.fieldsNamed(m.federate.s.owned(o.handle)) {
			attributes = append(attributes, f.Name)
		}
	}
	return attributes
}

func (s *session) owned(object ObjectHandle) []omt.AttributeHandle {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Sorted(slices.Values(convert[omt.AttributeHandle](s.objects[uint32(object)].attributes)))
}

// transfer makes an ownership call. No names stand for all that it can apply to, of the
// attributes that the federate owns, or else of those that it does not.
func (m *Mailbox[T]) transfer(ctx context.Context, op wire.Op, object string, names []string, own bool) error {
	o, err := m.object(object)
	if err != nil {
		return err
	}
	handles, err := attributeHandles(m.classOf(o), names)
	if err != nil {
		return err
	}
	if len(names) == 0 {
		owned := m.federate.s.owned(o.handle)
		if chosen := slices.DeleteFunc(slices.Clone(handles), func(h omt.AttributeHandle) bool { return slices.Contains(owned, h) != own }); len(chosen) > 0 {
			handles = chosen // with none, the RTI says what is wrong
		}
	}
	call := func(some ...omt.AttributeHandle) error {
		return m.federate.s.do(ctx, objectCall(op, o.handle, some, nil))
	}
	refusal := call(handles...)
	if len(names) > 0 || !inapplicable(refusal) {
		return refusal
	}
	// Only the RTI knows which requests are open, and a refusal changes nothing.
	for _, h := range handles {
		if err := call(h); err == nil {
			refusal = nil
		} else if !inapplicable(err) {
			return err
		}
	}
	return refusal
}

// inapplicable reports whether an ownership call was refused for an attribute that it cannot apply to.
func inapplicable(err error) bool {
	return slices.ContainsFunc([]Exception{
		ErrAttributeNotPublished, ErrAttributeAlreadyBeingAcquired, ErrAttributeAlreadyBeingDivested,
		ErrAttributeAcquisitionWasNotRequested, ErrAttributeDivestitureWasNotRequested,
	}, func(e Exception) bool { return errors.Is(err, e) })
}

// handOver answers a request for confirmation. The acquirer may have cancelled since, and the
// federate may have withdrawn its offer, or given the attribute up.
func (m *Mailbox[T]) handOver(object ObjectHandle, attributes []omt.AttributeHandle, _ []byte) {
	confirm := func(some ...omt.AttributeHandle) bool {
		return m.federate.ConfirmDivestiture(context.Background(), object, some, nil) == nil
	}
	if !confirm(attributes...) {
		attributes = slices.DeleteFunc(attributes, func(a omt.AttributeHandle) bool { return !confirm(a) })
	}
	m.about(Divested)(object, attributes, nil)
}

// about returns a callback that posts a message which names attributes.
func (m *Mailbox[T]) about(kind Kind) func(ObjectHandle, []omt.AttributeHandle, []byte) {
	return func(handle ObjectHandle, attributes []omt.AttributeHandle, tag []byte) {
		if kind == Provide {
			attributes = slices.DeleteFunc(attributes, func(h omt.AttributeHandle) bool { return h == omt.PrivilegeToDelete })
		}
		if o := m.objects[handle]; o != nil && len(attributes) > 0 { // or it has been deleted since
			m.keep(&Message[T]{Kind: kind, Class: o.Class, Object: o.Name, Fields: m.fieldsNamed(attributes)}, &Envelope[T]{Tag: tag})
		}
	}
}

func (m *Mailbox[T]) fieldsNamed(attributes []omt.AttributeHandle) (fields Fields) {
	model := m.Model()
	for _, h := range attributes {
		a := model.AttributeByHandle(h)
		fields = append(fields, Field{Name: a.Name, Datatype: a.Datatype})
	}
	return fields
}
