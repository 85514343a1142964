package federates

import "github.com/tactus-rti/tactus/omt"

// Each step of setting up does nothing after a fault.

func (m *member) manageTime(lookahead int64) {
	if m.err == nil {
		m.answered(m.EnableTimeConstrained(m.ctx))
		m.answered(m.EnableTimeRegulation(m.ctx, lookahead))
	}
}

func (m *member) body() *omt.ObjectClass {
	if m.err != nil {
		return nil
	}
	class, err := m.Model().ObjectClass("Body")
	m.note(err)
	return class
}

func dataOf(class *omt.ObjectClass) omt.AttributeHandle {
	return class.Attributes[len(class.Attributes)-1].Handle
}

func (m *member) publishBodies() {
	if class := m.body(); class != nil {
		m.attributes[0].Handle = dataOf(class)
		m.note(m.PublishObjectClassAttributes(m.ctx, class.Handle, dataOf(class)))
	}
}

func (m *member) registerBody() {
	if class := m.body(); class != nil {
		m.object, m.err = m.RegisterObjectInstance(m.ctx, class.Handle, "")
	}
}

func (m *member) subscribeToBodies() {
	if class := m.body(); class != nil {
		m.note(m.SubscribeObjectClassAttributes(m.ctx, class.Handle, dataOf(class)))
	}
}

func (m *member) channelOf(index int) *omt.InteractionClass {
	if m.err != nil {
		return nil
	}
	class, err := m.Model().InteractionClass(channelName(index))
	m.note(err)
	return class
}

// tune publishes the federate's own channel, and subscribes to those of others.
func (m *member) tune(others ...int) {
	if class := m.channelOf(m.index); class != nil {
		m.channel, m.parameters[0].Handle = class.Handle, class.Parameters[0].Handle
		m.note(m.PublishInteractionClass(m.ctx, class.Handle))
	}
	for _, other := range others {
		if class := m.channelOf(other); class != nil {
			m.note(m.SubscribeInteractionClass(m.ctx, class.Handle))
		}
	}
}

// start waits until every federate has declared.
func (m *member) start() error {
	if m.err == nil {
		m.answered(m.Ready(m.ctx, m.federates))
	}
	return m.err
}
