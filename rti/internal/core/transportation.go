package core

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// Every message is carried reliably, whatever its transportation type. The type is told to
// receivers, and says whether an update rate may drop the message. So a change takes effect,
// and is confirmed, at once.

func (x *Federation) transportationOf(call *wire.Message) (uint16, error) {
	if call.Code == 0 || int(call.Code) > len(x.terms.transportations) {
		return 0, InvalidTransportationTypeHandle.With("no transportation type has the handle %d", call.Code)
	}
	return uint16(call.Code), nil
}

func (f *federate) defaultTransportation(class, attribute uint32) uint16 {
	if t, changed := f.attributeTransportations[[2]uint32{class, attribute}]; changed {
		return t
	}
	return f.x.declaredTransportation(attribute)
}

func (x *Federation) declaredTransportation(attribute uint32) uint16 {
	return x.terms.declaredTransportation(x.model.AttributeByHandle(omt.AttributeHandle(attribute)).Transportation)
}

func (f *federate) interactionTransportation(class *omt.InteractionClass) uint16 {
	if t, changed := f.interactionTransportations[uint32(class.Handle)]; changed {
		return t
	}
	return f.x.terms.declaredTransportation(class.Transportation)
}

func (f *federate) changeAttributeTransportation(call *wire.Message) error {
	v, err := f.viewOfOwn(call)
	if err != nil {
		return err
	}
	t, err := f.x.transportationOf(call)
	if err != nil || len(call.Handles) == 0 {
		return err
	}
	for _, h := range call.Handles {
		v.object.attribute(h).transportation = t
	}
	f.tell(wire.Message{Op: wire.AttributeTransportation, Flags: wire.Yes, Object: call.Object, Handles: distinct(call.Handles), Code: call.Code})
	return nil
}

func (f *federate) changeDefaultTransportation(call *wire.Message) error {
	if _, err := f.x.checkAttributes(call.Class, call.Handles); err != nil {
		return err
	}
	t, err := f.x.transportationOf(call)
	if err != nil {
		return err
	}
	for _, h := range call.Handles {
		f.attributeTransportations[[2]uint32{call.Class, h}] = t
	}
	return nil
}

func (f *federate) queryAttributeTransportation(call *wire.Message) error {
	v, err := f.viewOf(call)
	if err != nil {
		return err
	}
	for _, h := range distinct(call.Handles) {
		t := f.x.declaredTransportation(h)
		if a := v.object.attribute(h); a != nil {
			t = a.transportation
		}
		f.tell(wire.Message{Op: wire.AttributeTransportation, Object: call.Object, Handles: []uint32{h}, Code: uint32(t)})
	}
	return nil
}

func (f *federate) changeInteractionTransportation(call *wire.Message) error {
	if _, err := f.sendable(call.Class); err != nil {
		return err
	}
	t, err := f.x.transportationOf(call)
	if err == nil {
		setIn(&f.interactionTransportations, call.Class, t)
		f.tell(wire.Message{Op: wire.InteractionTransportation, Flags: wire.Yes, Class: call.Class, Code: call.Code})
	}
	return err
}

// queryInteractionTransportation gives the model's type for a federate that is not joined.
func (f *federate) queryInteractionTransportation(call *wire.Message) error {
	class, err := f.x.interactionClass(call.Class)
	if err != nil {
		return err
	}
	t := f.x.terms.declaredTransportation(class.Transportation)
	if g := f.x.byHandle[call.Federate]; g != nil {
		t = g.interactionTransportation(class)
	}
	f.tell(wire.Message{Op: wire.InteractionTransportation, Federate: call.Federate, Class: call.Class, Code: uint32(t)})
	return nil
}
