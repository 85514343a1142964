package ambassador_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
)

func TestLifeOfAnObject(t *testing.T) {
	s := newStage(t)
	a, b := s.actor("a"), s.actor("b")
	s.ok(b.SubscribeObjectClassAttributes(s.ctx, b.vehicle, b.position, b.fuel))
	truck := a.newTruck("t1")
	values := textValues("1", a.position, a.cargo)
	s.ok(a.UpdateAttributeValues(s.ctx, truck, values, []byte("first")))
	values[0].Data[0] = '2' // the call has copied them
	s.ok(errOf(a.UpdateAttributeValuesAt(s.ctx, truck, values, nil, 7)))
	b.hears("discover Vehicle t1 from=a", "reflect t1 position=1 from=a tag=first", "reflect t1 position=2 from=a t=7 Receive/Receive")

	s.ok(b.RequestAttributeValueUpdate(s.ctx, truck, []omt.AttributeHandle{b.fuel}, []byte("one")))
	s.ok(b.RequestClassAttributeValueUpdate(s.ctx, b.vehicle, []omt.AttributeHandle{b.position}, []byte("all")))
	a.hears(fmt.Sprintf("provide %d [%d] tag=one", truck, a.fuel), fmt.Sprintf("provide %d [%d] tag=all", truck, a.position))

	s.ok(a.DeleteObjectInstance(s.ctx, truck, []byte("scrapped")))
	s.fails(a.UpdateAttributeValues(s.ctx, truck, values, nil), ambassador.ErrObjectInstanceNotKnown)
	s.fails(a.DeleteObjectInstance(s.ctx, truck, nil), ambassador.ErrObjectInstanceNotKnown)
	b.hears("remove t1 from=a tag=scrapped")
}

func TestObjectNames(t *testing.T) {
	s := newStage(t)
	a, b := s.actor("a"), s.actor("b")
	s.fails(errOf(a.RegisterObjectInstance(s.ctx, a.truck, "")), ambassador.ErrObjectClassNotPublished)
	a.newTruck("t1")
	s.fails(errOf(a.RegisterObjectInstance(s.ctx, a.truck, "t1")), ambassador.ErrObjectInstanceNameInUse)
	s.fails(errOf(a.RegisterObjectInstance(s.ctx, a.truck, "t2")), ambassador.ErrObjectInstanceNameNotReserved)
	s.fails(a.ReserveObjectInstanceName(s.ctx, "HLAtruck"), ambassador.ErrIllegalName)

	s.ok(a.ReserveObjectInstanceName(s.ctx, "t2"))
	s.ok(b.ReserveObjectInstanceName(s.ctx, "t2"))
	s.fails(b.ReleaseObjectInstanceName(s.ctx, "t2"), ambassador.ErrObjectInstanceNameNotReserved)
	s.ok(a.ReleaseObjectInstanceName(s.ctx, "t2"))
	s.ok(b.ReserveObjectInstanceName(s.ctx, "t2"))
	b.hears("reserved t2 false", "reserved t2 true")
}

func TestWithdrawingAttributes(t *testing.T) {
	s := newStage(t)
	a, b := s.actor("a"), s.actor("b")
	s.ok(b.SubscribeObjectClassAttributes(s.ctx, b.truck, b.position, b.fuel, b.cargo))
	truck := a.newTruck("t1")
	update := func(handles ...omt.AttributeHandle) error {
		return a.UpdateAttributeValues(s.ctx, truck, textValues("x", handles...), nil)
	}
	s.ok(b.UnsubscribeObjectClassAttributes(s.ctx, b.truck, b.fuel))
	s.ok(a.UnpublishObjectClassAttributes(s.ctx, a.truck, a.cargo))
	s.fails(update(a.position, a.cargo), ambassador.ErrAttributeNotOwned, "cargo")
	s.ok(update(a.position, a.fuel))
	b.hears("discover Vehicle.Truck t1 from=a", "reflect t1 position=x from=a")

	s.ok(b.UnsubscribeObjectClass(s.ctx, b.truck))
	s.ok(update(a.position))
	s.ok(a.UnpublishObjectClass(s.ctx, a.truck))
	s.fails(update(a.position), ambassador.ErrAttributeNotOwned)
	b.hears()
}

func TestInteractions(t *testing.T) {
	s := newStage(t)
	a, b := s.notePair()
	s.ok(a.PublishInteractionClass(s.ctx, a.urgent))
	s.ok(a.SendInteraction(s.ctx, a.urgent, textValues("1", a.n, a.reason), []byte("tag")))
	b.hears("receive Note n=1 from=a tag=tag")
	s.ok(b.SubscribeInteractionClass(s.ctx, b.urgent))
	s.ok(b.UnsubscribeInteractionClass(s.ctx, b.note))
	s.ok(a.SendInteraction(s.ctx, a.note, textValues("2", a.n), nil))
	s.ok(a.SendInteraction(s.ctx, a.urgent, textValues("3", a.n, a.reason), nil))
	s.ok(a.UnpublishInteractionClass(s.ctx, a.urgent))
	s.fails(a.SendInteraction(s.ctx, a.urgent, nil, nil), ambassador.ErrInteractionClassNotPublished)
	b.hears("receive Note.Urgent n=3 reason=3 from=a")
}

// Sends do not wait for the RTI, yet a bad one must fail in its own call.
func TestRefusedCallsChangeNothing(t *testing.T) {
	s := newStage(t)
	a, b := s.notePair()
	a.regulate(2)
	s.ok(b.SubscribeObjectClassAttributes(s.ctx, b.truck, b.position))
	truck, position := a.newTruck("t1"), textValues("x", a.position)
	b.hears("discover Vehicle.Truck t1 from=a")

	s.fails(a.PublishObjectClassAttributes(s.ctx, 9999, a.position), ambassador.ErrObjectClassNotDefined)
	s.fails(a.SubscribeObjectClassAttributes(s.ctx, a.vehicle, a.cargo), ambassador.ErrAttributeNotDefined)
	s.fails(a.PublishInteractionClass(s.ctx, 9999), ambassador.ErrInteractionClassNotDefined)
	s.fails(a.SendInteraction(s.ctx, 9999, nil, nil), ambassador.ErrInteractionClassNotDefined)
	s.fails(a.SendInteraction(s.ctx, a.urgent, nil, nil), ambassador.ErrInteractionClassNotPublished)
	s.fails(a.SendInteraction(s.ctx, a.note, textValues("x", a.reason), nil), ambassador.ErrInteractionParameterNotDefined)
	s.fails(a.UpdateAttributeValues(s.ctx, 9999, position, nil), ambassador.ErrObjectInstanceNotKnown)
	s.fails(a.UpdateAttributeValues(s.ctx, truck, textValues[omt.AttributeHandle]("x", 9999), nil), ambassador.ErrAttributeNotDefined)
	s.fails(b.UpdateAttributeValues(s.ctx, truck, position, nil), ambassador.ErrAttributeNotOwned)
	s.fails(b.DeleteObjectInstance(s.ctx, truck, nil), ambassador.ErrDeletePrivilegeNotHeld)
	s.fails(b.RequestAttributeValueUpdate(s.ctx, 9999, nil, nil), ambassador.ErrObjectInstanceNotKnown)
	s.ok(a.ChangeAttributeOrderType(s.ctx, truck, omt.Timestamp, omt.PrivilegeToDelete))
	for _, at := range []float64{math.NaN(), math.Inf(1), -1, 0, math.Nextafter(2, 0)} {
		s.fails(errOf(a.SendInteractionAt(s.ctx, a.note, nil, nil, at)), ambassador.ErrInvalidLogicalTime)
		s.fails(errOf(a.UpdateAttributeValuesAt(s.ctx, truck, position, nil, at)), ambassador.ErrInvalidLogicalTime)
		s.fails(errOf(a.DeleteObjectInstanceAt(s.ctx, truck, nil, at)), ambassador.ErrInvalidLogicalTime)
	}

	s.ok(errOf(a.UpdateAttributeValuesAt(s.ctx, truck, position, nil, 2)))
	s.ok(errOf(a.DeleteObjectInstanceAt(s.ctx, truck, nil, 3)))
	b.hears("reflect t1 position=x from=a t=2 TimeStamp/Receive", "remove t1 from=a t=3 TimeStamp/Receive")
}

func TestOrderTypes(t *testing.T) {
	s := newStage(t)
	a, b := s.notePair()
	a.regulate(10)
	b.constrain()
	s.ok(b.SubscribeObjectClassAttributes(s.ctx, b.truck, b.position, b.fuel))
	plain, changed := a.newTruck("plain"), a.newTruck("changed")
	s.ok(a.ChangeAttributeOrderType(s.ctx, changed, omt.Receive, a.position))
	s.ok(a.ChangeDefaultAttributeOrderType(s.ctx, a.truck, omt.Timestamp, a.fuel))
	later := a.newTruck("later")
	s.ok(a.ChangeInteractionOrderType(s.ctx, a.note, omt.Receive))
	s.fails(a.ChangeInteractionOrderType(s.ctx, a.urgent, omt.Receive), ambassador.ErrInteractionClassNotPublished)
	b.hears("discover Vehicle.Truck plain from=a", "discover Vehicle.Truck changed from=a", "discover Vehicle.Truck later from=a")

	// Only what goes in timestamp order must respect the lookahead.
	both := textValues("x", a.position, a.fuel)
	s.ok(errOf(a.UpdateAttributeValuesAt(s.ctx, later, both, nil, 12)))
	s.ok(errOf(a.UpdateAttributeValuesAt(s.ctx, plain, both, nil, 11)))
	s.ok(errOf(a.UpdateAttributeValuesAt(s.ctx, changed, both, nil, 1)))
	s.ok(errOf(a.SendInteractionAt(s.ctx, a.note, nil, nil, 2)))
	s.ok(a.TimeAdvanceRequest(s.ctx, 20))
	s.ok(b.TimeAdvanceRequest(s.ctx, 20))
	b.hears(
		"reflect plain fuel_level=x from=a t=11 Receive/Receive",
		"reflect changed position=x fuel_level=x from=a t=1 Receive/Receive",
		"receive Note from=a t=2 Receive/Receive",
		"reflect plain position=x from=a t=11 TimeStamp/TimeStamp",
		"reflect later position=x fuel_level=x from=a t=12 TimeStamp/TimeStamp",
		"grant 20")
}

func TestLoneSendLeaves(t *testing.T) {
	s := newStage(t)
	a, b := s.notePair()
	a.regulate(1)
	s.ok(a.SendInteraction(s.ctx, a.note, nil, nil))
	b.hears("receive Note from=a")
	s.ok(errOf(a.SendInteractionAt(s.ctx, a.note, nil, nil, 5)))
	b.hears("receive Note from=a t=5 TimeStamp/Receive")

	// So does the last of a burst.
	s.ok(a.SendInteraction(s.ctx, a.note, nil, []byte("1")))
	s.ok(a.SendInteraction(s.ctx, a.note, nil, []byte("2")))
	b.hears("receive Note from=a tag=1", "receive Note from=a tag=2")
}
