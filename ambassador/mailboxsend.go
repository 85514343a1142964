package ambassador

import (
	"context"
	"errors"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// Publish lets the federate register objects of an object class, or send an
// interaction class. Naming attributes narrows it to those. Whatever order the
// FOM gives, what the mailbox sends with a time goes in timestamp order.
func (m *Mailbox[T]) Publish(ctx context.Context, class string, attributes ...string) error {
	f := m.federate
	d, err := m.declaration(class, attributes)
	if err != nil {
		return err
	}
	if d.interaction != 0 {
		if err := f.PublishInteractionClass(ctx, d.interaction); err != nil {
			return err
		}
		return f.ChangeInteractionOrderType(ctx, d.interaction, omt.Timestamp)
	}
	if err := f.PublishObjectClassAttributes(ctx, d.object, d.attributes...); err != nil {
		return err
	}
	return f.ChangeDefaultAttributeOrderType(ctx, d.object, omt.Timestamp, append(d.attributes, omt.PrivilegeToDelete)...)
}

// Subscribe has the federate get the objects or interactions of a class and of
// its subclasses. Naming attributes narrows it to those.
func (m *Mailbox[T]) Subscribe(ctx context.Context, class string, attributes ...string) error {
	d, err := m.declaration(class, attributes)
	if err != nil {
		return err
	}
	if d.interaction != 0 {
		return m.federate.SubscribeInteractionClass(ctx, d.interaction)
	}
	return m.federate.SubscribeObjectClassAttributes(ctx, d.object, d.attributes...)
}

// RequestValues asks the owners of all objects of a class for their attributes,
// or for those named. It is how a late joiner catches up. A mailbox that is
// asked gets a [Provide] message for each object, and answers with an update.
// Like any message in receive order, that does not end a wait in Next.
func (m *Mailbox[T]) RequestValues(ctx context.Context, class string, attributes ...string) error {
	c, err := m.Model().ObjectClass(class)
	if err != nil {
		return nameError(err)
	}
	handles, err := attributeHandles(c, attributes)
	if err != nil {
		return err
	}
	return m.federate.RequestClassAttributeValueUpdate(ctx, c.Handle, handles, nil)
}

// Register makes an object of a published class. It fails with
// [ErrObjectClassNotPublished], [ErrObjectInstanceNameInUse] or [ErrIllegalName].
func (m *Mailbox[T]) Register(ctx context.Context, class, object string) error {
	c, err := m.Model().ObjectClass(class)
	if err != nil {
		return nameError(err)
	}
	return m.register(ctx, c, object, wire.Message{Op: wire.Register})
}

func (m *Mailbox[T]) register(ctx context.Context, c *omt.ObjectClass, object string, call wire.Message) error {
	call.Flags |= wire.Yes
	handle, err := m.federate.register(ctx, c.Handle, object, call)
	if err == nil {
		m.add(&Object{Name: object, Class: c.Path, From: m.Name(), class: class{model: m.Model(), object: c}, handle: handle, own: true})
	}
	return err
}

// Update sends new values for attributes that the federate owns, in receive order.
//
// The values are a map such as [Values], a [Fields] as received, or a struct or a
// pointer to one. Each key or exported field gives the attribute of its name,
// ignoring case and underscores, or of the name in a tag `hla:"Name"`. A field tagged
// `hla:"-"` is left out, and so is a nil pointer. A value that does not fit the
// attribute's datatype fails with [ErrCouldNotEncode]; see [omt.Datatype.Encode]
// for those that do.
func (m *Mailbox[T]) Update(ctx context.Context, object string, values any) error {
	handle, encoded, err := m.attributeValues(object, values)
	if err != nil {
		return err
	}
	return m.federate.UpdateAttributeValues(ctx, handle, encoded, nil)
}

// UpdateAt is Update in timestamp order. It fails with [ErrInvalidLogicalTime]
// if t is before the federate's time plus its lookahead.
func (m *Mailbox[T]) UpdateAt(ctx context.Context, object string, values any, t T) error {
	handle, encoded, err := m.attributeValues(object, values)
	if err != nil {
		return err
	}
	return m.sent(m.federate.UpdateAttributeValuesAt(ctx, handle, encoded, nil, t))
}

// Send sends an interaction of a published class, in receive order. The values
// are as for Update, or nil.
func (m *Mailbox[T]) Send(ctx context.Context, class string, values any) error {
	handle, encoded, err := m.encoder.parameters(m.Model(), class, values)
	if err != nil {
		return err
	}
	return m.federate.SendInteraction(ctx, handle, encoded, nil)
}

// SendAt is Send in timestamp order, under the rule of UpdateAt.
func (m *Mailbox[T]) SendAt(ctx context.Context, class string, values any, t T) error {
	handle, encoded, err := m.encoder.parameters(m.Model(), class, values)
	if err != nil {
		return err
	}
	return m.sent(m.federate.SendInteractionAt(ctx, handle, encoded, nil, t))
}

// Delete deletes an object that the federate has registered, or has acquired the right to
// delete, in receive order. Its name is free again at once.
func (m *Mailbox[T]) Delete(ctx context.Context, object string) error {
	o, err := m.object(object)
	if err == nil {
		err = m.federate.DeleteObjectInstance(ctx, o.handle, nil)
	}
	if err == nil {
		m.forget(o)
	}
	return err
}

// DeleteAt is Delete in timestamp order, under the rule of UpdateAt.
func (m *Mailbox[T]) DeleteAt(ctx context.Context, object string, t T) error {
	o, err := m.object(object)
	if err == nil {
		err = m.sent(m.federate.DeleteObjectInstanceAt(ctx, o.handle, nil, t))
	}
	if err != nil {
		return err
	}
	if m.forget(o); len(m.graves) == cap(m.graves) {
		now := m.Now()
		m.graves = slices.DeleteFunc(m.graves, func(g grave[T]) bool { return g.time <= now })
		m.graves = slices.Grow(m.graves, len(m.graves))
	}
	if m.lastSent.Number != 0 {
		m.graves = append(m.graves, grave[T]{m.lastSent.Number, t, o})
	}
	return nil
}

// grave is an object whose deletion may yet be retracted.
type grave[T Time] struct {
	number uint64
	time   T
	object *Object
}

func (m *Mailbox[T]) sent(message Retraction, err error) error {
	if err == nil {
		m.lastSent = message
	}
	return err
}

// LastSent identifies the last message that the mailbox has sent with a time.
func (m *Mailbox[T]) LastSent() Retraction { return m.lastSent }

// Retract withdraws a message that the mailbox has sent; see [Federate.Retract]. A federate
// that does not keep in step may have had it already, and gets a [Retracted] message.
func (m *Mailbox[T]) Retract(ctx context.Context, message Retraction) error {
	err := m.federate.Retract(ctx, message)
	if i := slices.IndexFunc(m.graves, func(g grave[T]) bool { return g.number == message.Number }); err == nil && i >= 0 {
		m.add(m.graves[i].object)
		m.graves = slices.Delete(m.graves, i, i+1)
	}
	return err
}

func (m *Mailbox[T]) attributeValues(object string, values any) (ObjectHandle, []AttributeValue, error) {
	o, err := m.object(object)
	if err != nil {
		return 0, nil, err
	}
	if !o.own && len(m.federate.s.owned(o.handle)) == 0 {
		return 0, nil, ErrAttributeNotOwned.with("object %q belongs to %s; %s has acquired none of its attributes", object, o.From, m.Name())
	}
	encoded, err := m.encoder.attributes(m.classOf(o), values)
	return o.handle, encoded, err
}

// declaration is an object class with some attributes, or an interaction class.
type declaration struct {
	object      omt.ObjectClassHandle
	attributes  []omt.AttributeHandle
	interaction omt.InteractionClassHandle
}

func (m *Mailbox[T]) declaration(class string, attributes []string) (d declaration, err error) {
	model := m.Model()
	object, objectErr := model.ObjectClass(class)
	interaction, interactionErr := model.InteractionClass(class)
	// A full path settles it, even where the other kind has that last part.
	objectPath, interactionPath := object != nil && object.Path == class, interaction != nil && interaction.Path == class
	noObject, noInteraction := errors.Is(objectErr, omt.ErrNotFound), errors.Is(interactionErr, omt.ErrNotFound)
	switch {
	case object != nil && (noInteraction || len(attributes) > 0 || objectPath && !interactionPath):
		d.object = object.Handle
		d.attributes, err = attributeHandles(object, attributes)
	case interaction != nil && len(attributes) > 0:
		err = ErrNameNotFound.with("%s is an interaction class, which is declared whole and has no attributes", interaction.Path)
	case interaction != nil && (noObject || interactionPath && !objectPath):
		d.interaction = interaction.Handle
	case object != nil && interaction != nil:
		err = ErrNameNotFound.with("%q is ambiguous: say HLAobjectRoot.%s or HLAinteractionRoot.%s", class, object.Path, interaction.Path)
	case noObject && noInteraction:
		err = ErrNameNotFound.with("%v; %v", objectErr, interactionErr)
	case errors.Is(objectErr, omt.ErrAmbiguous):
		err = nameError(objectErr)
	default:
		err = nameError(interactionErr)
	}
	return d, err
}

// attributeHandles returns the handles of the named attributes, or of all.
func attributeHandles(class *omt.ObjectClass, names []string) (handles []omt.AttributeHandle, err error) {
	for _, name := range names {
		a, err := class.Attribute(name)
		if err != nil {
			return nil, nameError(err)
		}
		handles = append(handles, a.Handle)
	}
	if len(names) == 0 {
		for _, a := range class.Attributes {
			handles = append(handles, a.Handle)
		}
	}
	return handles, nil
}

func nameError(err error) error { return ErrNameNotFound.with("%v", err) }
