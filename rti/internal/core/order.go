package core

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

func orderOf(call *wire.Message) (omt.Order, error) {
	if call.Code > uint32(omt.Timestamp) {
		return 0, RTIinternalError.With("%d is not an order type", call.Code)
	}
	return omt.Order(call.Code), nil
}

// defaultOrder returns the order that an attribute starts with when f owns it.
func (f *federate) defaultOrder(class, attribute uint32) omt.Order {
	if order, changed := f.attributeOrders[[2]uint32{class, attribute}]; changed {
		return order
	}
	return f.x.model.AttributeByHandle(omt.AttributeHandle(attribute)).Order
}

func (f *federate) interactionOrder(class *omt.InteractionClass) omt.Order {
	if order, changed := f.interactionOrders[uint32(class.Handle)]; changed {
		return order
	}
	return class.Order
}

func (f *federate) changeAttributeOrder(call *wire.Message) error {
	order, err := orderOf(call)
	if err != nil {
		return err
	}
	v, err := f.viewOfOwn(call)
	if err != nil {
		return err
	}
	for _, h := range call.Handles {
		v.object.attribute(h).order = order
	}
	f.tellObjectRights(v.object)
	return nil
}

func (f *federate) changeDefaultAttributeOrder(call *wire.Message) error {
	order, err := orderOf(call)
	if err != nil {
		return err
	}
	if _, err := f.x.checkAttributes(call.Class, call.Handles); err != nil {
		return err
	}
	for _, h := range call.Handles {
		f.attributeOrders[[2]uint32{call.Class, h}] = order
	}
	return nil
}

func (f *federate) changeInteractionOrder(call *wire.Message) error {
	order, err := orderOf(call)
	if err != nil {
		return err
	}
	class, err := f.sendable(call.Class)
	if err != nil {
		return err
	}
	setIn(&f.interactionOrders, call.Class, order)
	f.tellInteractionRights(class)
	return nil
}
