package ambassador_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/status"
)

func joinAs[T ambassador.Time](a *actor, m ambassador.Membership) (*ambassador.Federate[T], error) {
	return ambassador.JoinFederationExecution(a.s.ctx, a.conn, m, ambassador.Callbacks[T]{})
}

func TestJoinRefusals(t *testing.T) {
	s := newStage(t)
	a := s.actor("a")
	s.fails(errOf(joinAs[float64](a, ambassador.Membership{Federation: "nowhere"})),
		ambassador.ErrFederationExecutionDoesNotExist, "nowhere")
	s.fails(errOf(joinAs[int64](a, ambassador.Membership{Federation: "depot"})),
		ambassador.ErrCouldNotCreateLogicalTimeFactory, "HLAfloat64Time", "HLAinteger64Time")
	s.fails(errOf(joinAs[float64](a, ambassador.Membership{Federation: "depot", Name: "a"})),
		ambassador.ErrFederateNameAlreadyInUse)
	clash := []*omt.Module{s.vehicles("clash.xml", clashingPosition)}
	s.fails(errOf(joinAs[float64](a, ambassador.Membership{Federation: "depot", Modules: clash})),
		ambassador.ErrInconsistentFOM, "clash.xml")

	a.hears()
	s.equal(len(s.server.Status().Federations[0].Federates), 1)
}

func TestFederateNamesAndHandles(t *testing.T) {
	s := newStage(t)
	a := s.actor("a")
	b, err := joinAs[float64](a, ambassador.Membership{Federation: "depot", Type: "viewer"})
	s.ok(err)
	s.equal([]string{a.Name(), b.Name(), s.statusOf(b.Name()).Type}, []string{"a", "HLAfederate2", "viewer"})

	handle, err := a.FederateHandle(s.ctx, b.Name())
	s.ok(err)
	s.equal(handle, b.Handle())
	s.ok(b.ResignFederationExecution(s.ctx, ambassador.NoAction))
	s.fails(errOf(a.FederateHandle(s.ctx, b.Name())), ambassador.ErrNameNotFound)
	s.equal([]string{a.FederateName(a.Handle()), a.FederateName(handle), a.FederateName(99)}, []string{"a", b.Name(), ""})
}

func TestModuleBroughtAtJoin(t *testing.T) {
	s := newStage(t)
	a := s.actor("a")
	s.ok(a.SubscribeObjectClassAttributes(s.ctx, a.vehicle, a.position))
	boats := s.vehicles("boats.xml", `<objectClass><name>Boat</name></objectClass>`)
	b, err := joinAs[float64](a, ambassador.Membership{Federation: "depot", Name: "b", Modules: []*omt.Module{boats}})
	s.ok(err)
	boat, err := b.Model().ObjectClass("Boat")
	s.ok(err)
	s.ok(b.PublishObjectClassAttributes(s.ctx, boat.Handle, a.position))
	s.ok(errOf(b.RegisterObjectInstance(s.ctx, boat.Handle, "")))

	a.hears("discover Vehicle HLAobject-b-1 from=b")
	s.equal(a.Model().ObjectClassByHandle(boat.Handle).Path, "Vehicle.Boat")
	if now := s.handlesIn(a.Model()); now != a.depotHandles {
		t.Errorf("the handles changed from %v to %v", a.depotHandles, now)
	}
}

func TestResignActions(t *testing.T) {
	s := newStage(t)
	watcher := s.actor("watcher")
	s.ok(watcher.SubscribeObjectClassAttributes(s.ctx, watcher.vehicle, watcher.position))
	for i, test := range []struct {
		action  ambassador.ResignAction
		deletes bool
	}{
		{ambassador.UnconditionallyDivestAttributes, false},
		{ambassador.DeleteObjects, true},
		{ambassador.DeleteObjectsThenDivest, true},
		{ambassador.CancelThenDeleteThenDivest, true},
	} {
		a, name := s.actor("a"), fmt.Sprint("t", i)
		a.newTruck(name)
		s.fails(a.ResignFederationExecution(s.ctx, ambassador.NoAction), ambassador.ErrFederateOwnsAttributes, name)
		s.fails(a.ResignFederationExecution(s.ctx, ambassador.CancelPendingOwnershipAcquisitions), ambassador.ErrFederateOwnsAttributes)
		s.fails(a.ResignFederationExecution(s.ctx, 99), ambassador.ErrInvalidResignAction)
		s.ok(a.ResignFederationExecution(s.ctx, test.action))

		want := []string{"discover Vehicle " + name + " from=a"}
		if test.deletes {
			want = append(want, "remove "+name+" from=a")
		}
		watcher.hears(want...)
		for _, err := range []error{
			a.ResignFederationExecution(s.ctx, test.action), a.SendInteraction(s.ctx, a.note, nil, nil),
			a.TimeAdvanceRequest(s.ctx, 1), a.EnableTimeConstrained(s.ctx), a.Evoke(s.ctx), a.EvokeArrived(s.ctx),
		} {
			s.fails(err, ambassador.ErrFederateNotExecutionMember)
		}
	}
}

func TestSynchronizationPoints(t *testing.T) {
	s := newStage(t)
	a, b := s.actor("a"), s.actor("b")
	s.fails(a.SynchronizationPointAchieved(s.ctx, "all", true), ambassador.ErrSynchronizationPointLabelNotAnnounced)
	s.ok(a.RegisterFederationSynchronizationPoint(s.ctx, "all", []byte("go")))
	a.hears("registered all: <nil>", "announce all tag=go")
	s.ok(b.RegisterFederationSynchronizationPoint(s.ctx, "all", nil))
	b.hears("announce all tag=go", "registered all: "+ambassador.ErrLabelNotUnique.Error())
	late := s.actor("late")
	late.hears("announce all tag=go")

	s.ok(a.SynchronizationPointAchieved(s.ctx, "all", true))
	s.ok(b.SynchronizationPointAchieved(s.ctx, "all", false))
	a.hears()
	s.ok(late.SynchronizationPointAchieved(s.ctx, "all", true))
	for _, f := range []*actor{a, b, late} {
		f.hears("synchronized all failed=b")
	}

	s.ok(a.RegisterFederationSynchronizationPoint(s.ctx, "some", nil, b.Handle()))
	a.hears("registered some: <nil>")
	b.hears("announce some tag=")
	s.ok(late.ResignFederationExecution(s.ctx, ambassador.NoAction))
	s.ok(a.RegisterFederationSynchronizationPoint(s.ctx, "gone", nil, late.Handle()))
	a.hears("registered gone: " + ambassador.ErrSetMemberNotJoined.Error())
	s.fails(a.RegisterFederationSynchronizationPoint(s.ctx, "never", nil, 99), ambassador.ErrInvalidFederateHandle)
}

func TestReadyWaitsForOthers(t *testing.T) {
	s := newStage(t)
	a, b := s.actor("a"), s.actor("b")
	s.ok(a.Ready(s.ctx, 2))
	a.hears()
	s.equal(s.statusOf("a").State, status.Starting)
	s.ok(b.Ready(s.ctx, 0))
	a.hears("started")
	b.hears("started")
}

func TestEndedContextMakesNoCall(t *testing.T) {
	s := newStage(t)
	a, b := s.notePair()
	ctx := s.cancelled()
	for _, err := range []error{
		a.SendInteraction(ctx, a.note, nil, nil), a.ReserveObjectInstanceName(ctx, "x"), a.TimeAdvanceRequest(ctx, 1),
		a.EnableTimeRegulation(ctx, 1), a.ResignFederationExecution(ctx, ambassador.NoAction), a.Evoke(ctx), a.EvokeArrived(ctx),
		errOf(a.conn.ListFederationExecutions(ctx)), errOf(ambassador.Connect(ctx, s.server.URL())),
	} {
		s.fails(err, context.Canceled)
	}
	a.hears()
	b.hears()
	a.regulate(1)
}
