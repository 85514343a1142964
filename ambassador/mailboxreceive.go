package ambassador

import (
	"bytes"

	"github.com/tactus-rti/tactus/omt"
)

// callbacks are all that the mailbox is, on the receiving side.
func (m *Mailbox[T]) callbacks() Callbacks[T] {
	answer := func(T) { m.answer = true }
	return Callbacks[T]{
		TimeRegulationEnabled: answer, TimeConstrainedEnabled: answer,
		StopTime: m.stopAt, peek: m.peek,
		TimeAdvanceGrant:             func(T) { m.granted = true },
		PhaseEnded:                   func() { m.phaseEnded = true },
		Started:                      func() { m.answer = true },
		AnnounceSynchronizationPoint: func(label string, _ []byte) { m.announced[label] = true },
		FederationSynchronized:       m.synchronized,
		DiscoverObjectInstance:       m.discover,
		ReflectAttributeValues:       m.reflect,
		ReceiveDirectedInteraction:   m.receive,
		RemoveObjectInstance:         m.remove,
		ProvideAttributeValueUpdate:  m.about(Provide),
		ReceiveInteraction: func(class omt.InteractionClassHandle, values []ParameterValue, e Envelope[T]) {
			m.receive(class, 0, values, e)
		},
		FederateLost: func(federate FederateHandle, _ string) {
			m.post(&Message[T]{Kind: Lost}, &Envelope[T]{From: federate})
		},
		RequestRetraction: func(r Retraction) {
			m.post(&Message[T]{Kind: Retracted}, &Envelope[T]{From: r.Sender, Retraction: r})
		},

		AttributeOwnershipAcquisitionNotification: m.about(Acquired),
		AttributeOwnershipUnavailable:             m.about(Unavailable),
		RequestAttributeOwnershipRelease:          m.about(Wanted),
		RequestAttributeOwnershipAssumption:       m.about(Offered),
		RequestDivestitureConfirmation:            m.handOver,
		AttributesInScope:                         m.scope(InScope),
		AttributesOutOfScope:                      m.scope(OutOfScope),

		InitiateFederateSave:       func(string, *T) { m.saver.busy, m.saver.owed = true, true },
		FederationRestoreRequested: m.restoreRequested,
		FederationRestoreBegun:     func() { m.saver.busy = true },
		InitiateFederateRestore:    m.initiateRestore,
		FederationRestored:         m.federationRestored,
	}
}

func (m *Mailbox[T]) post(message *Message[T], e *Envelope[T]) {
	message.From = m.federate.FederateName(e.From)
	m.keep(message, e)
}

// keep is post for a message that has no sender.
func (m *Mailbox[T]) keep(message *Message[T], e *Envelope[T]) {
	message.Tag, message.Retraction = bytes.Clone(e.Tag), e.Retraction
	message.Time, message.Timestamped, message.Order = e.Time, e.Timestamped, e.ReceivedOrder
	m.messages = append(m.messages, *message)
}

func (m *Mailbox[T]) discover(handle ObjectHandle, as omt.ObjectClassHandle, name string, from FederateHandle) {
	model := m.Model()
	c := model.ObjectClassByHandle(as)
	m.add(&Object{Name: name, Class: c.Path, From: m.federate.FederateName(from), class: class{model: model, object: c}, handle: handle})
	m.post(&Message[T]{Kind: Discover, Class: c.Path, Object: name}, &Envelope[T]{From: from})
}

func (m *Mailbox[T]) reflect(handle ObjectHandle, values []AttributeValue, e Envelope[T]) {
	o := m.objects[handle]
	if o == nil {
		return // registered through Mailbox.Federate, or deleted since
	}
	m.classOf(o)
	fields := make(Fields, len(values))
	for i, v := range values {
		a := o.class.model.AttributeByHandle(v.Handle)
		fields[i] = Field{a.Name, a.Datatype, bytes.Clone(v.Data)}
		o.Fields.set(fields[i])
	}
	m.post(&Message[T]{Kind: Reflect, Class: o.Class, Object: o.Name, Fields: fields, class: o.class}, &e)
}

func (m *Mailbox[T]) receive(as omt.InteractionClassHandle, target ObjectHandle, values []ParameterValue, e Envelope[T]) {
	model, fields := m.Model(), make(Fields, len(values))
	for i, v := range values {
		p := model.ParameterByHandle(v.Handle)
		fields[i] = Field{p.Name, p.Datatype, bytes.Clone(v.Data)}
	}
	c := model.InteractionClassByHandle(as)
	message := Message[T]{Kind: Interaction, Class: c.Path, Fields: fields, class: class{model: model, interaction: c}}
	if target != 0 && m.objects[target] != nil {
		message.Object = m.objects[target].Name
	}
	m.post(&message, &e)
}

func (m *Mailbox[T]) remove(handle ObjectHandle, e Envelope[T]) {
	if o := m.objects[handle]; o != nil {
		m.forget(o)
		m.post(&Message[T]{Kind: Remove, Class: o.Class, Object: o.Name}, &e)
	}
}
