package ambassador_test

import (
	"errors"
	"fmt"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
)

// actor is a federate on a stage that writes its callbacks down.
type actor struct {
	*ambassador.Federate[float64]
	depotHandles
	s     *stage
	conn  *ambassador.Conn
	heard []string
}

type depotHandles struct {
	vehicle, truck        omt.ObjectClassHandle
	position, fuel, cargo omt.AttributeHandle
	note, urgent          omt.InteractionClassHandle
	n, reason             omt.ParameterHandle
}

func (s *stage) handlesIn(model *omt.Model) depotHandles {
	truck, err := model.ObjectClass("Truck")
	s.ok(err)
	urgent, err := model.InteractionClass("Urgent")
	s.ok(err)
	attribute := func(name string) omt.AttributeHandle {
		a, err := truck.Attribute(name)
		s.ok(err)
		return a.Handle
	}
	parameter := func(name string) omt.ParameterHandle {
		p, err := urgent.Parameter(name)
		s.ok(err)
		return p.Handle
	}
	return depotHandles{
		truck.Parent.Handle, truck.Handle, attribute("position"), attribute("fuel_level"), attribute("cargo"),
		urgent.Parent.Handle, urgent.Handle, parameter("n"), parameter("reason"),
	}
}

// actor joins on a connection of its own, and creates the federation if need
// be. A change replaces some of the callbacks.
func (s *stage) actor(name string, changes ...func(*ambassador.Callbacks[float64])) *actor {
	s.Helper()
	a := &actor{s: s, conn: s.connect(s.server.URL())}
	err := a.conn.CreateFederationExecution(s.ctx, "depot", ambassador.HLAfloat64Time, s.fom...)
	if !errors.Is(err, ambassador.ErrFederationExecutionAlreadyExists) {
		s.ok(err)
	}
	callbacks := a.callbacks()
	for _, change := range changes {
		change(&callbacks)
	}
	a.Federate, err = ambassador.JoinFederationExecution(s.ctx, a.conn, ambassador.Membership{Federation: "depot", Name: name}, callbacks)
	s.ok(err)
	a.depotHandles = s.handlesIn(a.Model())
	return a
}

func (a *actor) callbacks() ambassador.Callbacks[float64] {
	type envelope = ambassador.Envelope[float64]
	hear := func(format string, args ...any) { a.heard = append(a.heard, fmt.Sprintf(format, args...)) }
	show := func(e envelope) string {
		text := "from=" + a.FederateName(e.From)
		if len(e.Tag) > 0 {
			text += " tag=" + string(e.Tag)
		}
		if e.Timestamped {
			text += fmt.Sprintf(" t=%v %v/%v", e.Time, e.SentOrder, e.ReceivedOrder)
		}
		return text
	}
	names := map[ambassador.ObjectHandle]string{}
	return ambassador.Callbacks[float64]{
		SynchronizationPointRegistered: func(label string, err error) { hear("registered %s: %v", label, err) },
		AnnounceSynchronizationPoint:   func(label string, tag []byte) { hear("announce %s tag=%s", label, tag) },
		FederationSynchronized: func(label string, failed []ambassador.FederateHandle) {
			for _, h := range failed {
				label += " failed=" + a.FederateName(h)
			}
			hear("synchronized %s", label)
		},
		ObjectInstanceNameReserved: func(name string, succeeded bool) { hear("reserved %s %v", name, succeeded) },
		DiscoverObjectInstance: func(o ambassador.ObjectHandle, class omt.ObjectClassHandle, name string, from ambassador.FederateHandle) {
			names[o] = name
			hear("discover %s %s from=%s", a.Model().ObjectClassByHandle(class).Path, name, a.FederateName(from))
		},
		ReflectAttributeValues: func(o ambassador.ObjectHandle, values []ambassador.AttributeValue, e envelope) {
			text := names[o]
			for _, v := range values {
				text += fmt.Sprintf(" %s=%s", a.Model().AttributeByHandle(v.Handle).Name, v.Data)
			}
			hear("reflect %s %s", text, show(e))
		},
		ReceiveInteraction: func(class omt.InteractionClassHandle, values []ambassador.ParameterValue, e envelope) {
			text := a.Model().InteractionClassByHandle(class).Path
			for _, v := range values {
				text += fmt.Sprintf(" %s=%s", a.Model().ParameterByHandle(v.Handle).Name, v.Data)
			}
			hear("receive %s %s", text, show(e))
		},
		RemoveObjectInstance: func(o ambassador.ObjectHandle, e envelope) { hear("remove %s %s", names[o], show(e)) },
		ProvideAttributeValueUpdate: func(o ambassador.ObjectHandle, attributes []omt.AttributeHandle, tag []byte) {
			hear("provide %d %v tag=%s", o, attributes, tag)
		},
		TimeRegulationEnabled:  func(t float64) { hear("regulating %v", t) },
		TimeConstrainedEnabled: func(t float64) { hear("constrained %v", t) },
		TimeAdvanceGrant:       func(t float64) { hear("grant %v", t) },
		Started:                func() { hear("started") },
		FederateLost:           func(h ambassador.FederateHandle, why string) { hear("lost %s: %s", a.FederateName(h), why) },
	}
}

// hears checks that exactly these callbacks come next. With none, it checks
// that the RTI has nothing for the federate.
func (a *actor) hears(want ...string) {
	a.s.Helper()
	for len(a.heard) < len(want) {
		if err := a.Evoke(a.s.ctx); err != nil {
			a.s.Fatalf("%v after %q, want %q", err, a.heard, want)
		}
	}
	a.settle()
	a.s.ok(a.EvokeArrived(a.s.ctx))
	a.s.equal(a.heard, want)
	a.heard = nil
}

// settle is as for a box.
func (a *actor) settle() {
	a.s.Helper()
	a.s.ok(errOf(a.TransportationTypeName(a.s.ctx, ambassador.Reliable)))
}

func (a *actor) regulate(lookahead float64) {
	a.s.Helper()
	a.s.ok(a.EnableTimeRegulation(a.s.ctx, lookahead))
	a.hears("regulating 0")
}

func (a *actor) constrain() {
	a.s.Helper()
	a.s.ok(a.EnableTimeConstrained(a.s.ctx))
	a.hears("constrained 0")
}

// newTruck publishes the class, and registers an object of it.
func (a *actor) newTruck(name string) ambassador.ObjectHandle {
	a.s.Helper()
	a.s.ok(a.PublishObjectClassAttributes(a.s.ctx, a.truck, a.position, a.fuel, a.cargo))
	a.s.ok(a.ReserveObjectInstanceName(a.s.ctx, name))
	a.hears("reserved " + name + " true")
	object, err := a.RegisterObjectInstance(a.s.ctx, a.truck, name)
	a.s.ok(err)
	return object
}

// notePair returns a federate that publishes Note, and one that subscribes to it.
func (s *stage) notePair() (a, b *actor) {
	s.Helper()
	a, b = s.actor("a"), s.actor("b")
	s.ok(a.PublishInteractionClass(s.ctx, a.note))
	s.ok(b.SubscribeInteractionClass(s.ctx, b.note))
	return a, b
}

// textValues gives each handle the same text. Callbacks take values as they
// are, so text will do for any datatype.
func textValues[H ambassador.MemberHandle](text string, handles ...H) (values []ambassador.Value[H]) {
	for _, h := range handles {
		values = append(values, ambassador.Value[H]{Handle: h, Data: []byte(text)})
	}
	return values
}
