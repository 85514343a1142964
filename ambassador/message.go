package ambassador

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/tactus-rti/tactus/omt"
)

// Kind says what a [Message] is. Later releases may add kinds.
type Kind uint8

// The kinds of message.
const (
	Discover    Kind = iota + 1 // another federate has an object of a subscribed class
	Reflect                     // it has updated the object
	Interaction                 // it has sent an interaction
	Remove                      // it has deleted the object
	Provide                     // someone asks for an update of the federate's own object; Fields have no Data
	Lost                        // the federate From has failed, or gone without resigning
	Scheduled                   // an event on the shared queue has come: the federate's own, or one of From that it listens to
)

// String returns the kind's name in lower case.
func (k Kind) String() string {
	if names := [...]string{"discover", "reflect", "interaction", "remove", "provide", "lost", "scheduled"}; k > 0 && int(k) <= len(names) {
		return names[k-1]
	}
	return fmt.Sprintf("Kind(%d)", k)
}

// Message is something that has come to a [Mailbox].
type Message[T Time] struct {
	Kind   Kind
	Class  string // the path, without the root, of the class subscribed to
	Object string // empty for an interaction
	From   string // the sender's name

	// Time is the sender's timestamp, if it gave one.
	Time        T
	Timestamped bool
	// Order is [omt.Timestamp] for a timestamped message from a regulating federate
	// to a constrained one. Those come in order, and the same on every run. The
	// rest, discoveries among them, come whenever they do, even from the past.
	Order omt.Order

	Fields Fields
	Tag    []byte

	// Of a scheduled event.
	Name     string
	Args     json.RawMessage // nil if it has none
	Priority float64

	class class
}

// Decode stores the message's values in v, as [Fields.Decode] does. So that a
// slip loses no value, it also fails with [ErrNameNotFound] if a struct field
// stands for no member of the message's class, nor of a subclass.
//
// The arguments of a scheduled event are stored as by [json.Unmarshal].
func (m Message[T]) Decode(v any) error {
	if m.Kind == Scheduled {
		return decodeArgs(m.Name, m.Args, v)
	}
	if m.Kind == Provide {
		return ErrCouldNotDecode.with("a Provide message only names attributes, and has no values; answer it with an update")
	}
	return m.Fields.decode(v, m.class)
}

// Object is another federate's object, as the mailbox last heard of it. The
// mailbox keeps it up to date, in place.
type Object struct {
	Name   string
	Class  string // the path, without the root, of the class subscribed to
	From   string // the federate that registered it
	Fields Fields // the latest value of each attribute that has had one

	class class
}

// Decode stores the object's latest values in v, as [Message.Decode] does.
func (o *Object) Decode(v any) error { return o.Fields.decode(v, o.class) }

// Object returns the object of that name, if it has been discovered and not removed.
func (m *Mailbox[T]) Object(name string) (*Object, bool) {
	o, ok := m.named[name]
	return o, ok
}

// Objects returns the discovered objects of a class and its subclasses, by name.
func (m *Mailbox[T]) Objects(class string) ([]*Object, error) {
	c, err := m.Model().ObjectClass(class)
	if err != nil {
		return nil, nameError(err)
	}
	var objects []*Object
	for _, o := range m.named {
		if o.class.object.Is(c) {
			objects = append(objects, o)
		}
	}
	slices.SortFunc(objects, func(a, b *Object) int { return cmp.Compare(a.Name, b.Name) })
	return objects, nil
}

// callbacks are all that the mailbox is, on the receiving side.
func (m *Mailbox[T]) callbacks() Callbacks[T] {
	answer := func(T) { m.answer = true }
	return Callbacks[T]{
		TimeAdvanceGrant: answer, TimeRegulationEnabled: answer, TimeConstrainedEnabled: answer,
		StopTime: m.stopAt, peek: m.peek,
		PhaseEnded:                   func() { m.answer = true },
		Started:                      func() { m.answer = true },
		AnnounceSynchronizationPoint: func(label string, _ []byte) { m.announced[label] = true },
		FederationSynchronized:       m.synchronized,
		DiscoverObjectInstance:       m.discover,
		ReflectAttributeValues:       m.reflect,
		ReceiveInteraction:           m.receive,
		RemoveObjectInstance:         m.remove,
		ProvideAttributeValueUpdate:  m.provide,
		FederateLost: func(federate FederateHandle, _ string) {
			m.post(Message[T]{Kind: Lost}, Envelope[T]{From: federate})
		},
	}
}

func (m *Mailbox[T]) post(message Message[T], e Envelope[T]) {
	message.From, message.Tag = m.federate.FederateName(e.From), bytes.Clone(e.Tag)
	message.Time, message.Timestamped, message.Order = e.Time, e.Timestamped, e.ReceivedOrder
	m.messages = append(m.messages, message)
}

func (m *Mailbox[T]) discover(handle ObjectHandle, as omt.ObjectClassHandle, name string, from FederateHandle) {
	model := m.Model()
	c := model.ObjectClassByHandle(as)
	o := &Object{Name: name, Class: c.Path, From: m.federate.FederateName(from), class: class{model: model, object: c}}
	m.remote[handle], m.named[name] = o, o
	m.post(Message[T]{Kind: Discover, Class: o.Class, Object: name}, Envelope[T]{From: from})
}

func (m *Mailbox[T]) reflect(handle ObjectHandle, values []AttributeValue, e Envelope[T]) {
	o, model := m.remote[handle], m.Model()
	if o == nil {
		return // registered through Mailbox.Federate
	}
	if model != o.class.model { // a module has come, perhaps with attributes
		o.class = class{model: model, object: model.ObjectClassByHandle(o.class.object.Handle)}
	}
	fields := make(Fields, len(values))
	for i, v := range values {
		a := model.AttributeByHandle(v.Handle)
		fields[i] = Field{a.Name, a.Datatype, bytes.Clone(v.Data)}
		o.Fields.set(fields[i])
	}
	m.post(Message[T]{Kind: Reflect, Class: o.Class, Object: o.Name, Fields: fields, class: o.class}, e)
}

func (m *Mailbox[T]) receive(as omt.InteractionClassHandle, values []ParameterValue, e Envelope[T]) {
	model, fields := m.Model(), make(Fields, len(values))
	for i, v := range values {
		p := model.ParameterByHandle(v.Handle)
		fields[i] = Field{p.Name, p.Datatype, bytes.Clone(v.Data)}
	}
	c := model.InteractionClassByHandle(as)
	m.post(Message[T]{Kind: Interaction, Class: c.Path, Fields: fields, class: class{model: model, interaction: c}}, e)
}

func (m *Mailbox[T]) remove(handle ObjectHandle, e Envelope[T]) {
	o := m.remote[handle]
	if o == nil {
		return
	}
	delete(m.remote, handle)
	if m.named[o.Name] == o {
		delete(m.named, o.Name)
	}
	m.post(Message[T]{Kind: Remove, Class: o.Class, Object: o.Name}, e)
}

func (m *Mailbox[T]) provide(handle ObjectHandle, attributes []omt.AttributeHandle, tag []byte) {
	name, ok := m.ownNames[handle]
	if !ok {
		return // deleted since
	}
	model := m.Model()
	message := Message[T]{Kind: Provide, Class: model.ObjectClassByHandle(m.own[name].class).Path, Object: name}
	for _, h := range attributes {
		if a := model.AttributeByHandle(h); h != omt.PrivilegeToDelete {
			message.Fields = append(message.Fields, Field{Name: a.Name, Datatype: a.Datatype})
		}
	}
	m.post(message, Envelope[T]{Tag: tag})
}
