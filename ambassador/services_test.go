package ambassador_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
)

// airfield is a stage whose model has dimensions too.
type airfield struct {
	*stage
	plane     omt.ObjectClassHandle
	x, livery omt.AttributeHandle
	radio     omt.InteractionClassHandle
	dimension omt.DimensionHandle
}

func newAirfield(t *testing.T, options rti.Options) *airfield {
	s := &airfield{stage: newStageWith(t, options)}
	module, err := omt.ReadFile("testdata/airfield.xml")
	s.ok(err)
	s.fom = append(s.fom, module)
	return s
}

// pilot is an actor that writes down every other callback too, under its name.
func (s *airfield) pilot(name string) (a *actor) {
	a = s.actor(name, func(c *ambassador.Callbacks[float64]) {
		for field, v := range reflect.ValueOf(c).Elem().Fields() {
			if !field.IsExported() || !v.IsNil() || field.Name == "StopTime" {
				continue
			}
			v.Set(reflect.MakeFunc(field.Type, func(args []reflect.Value) []reflect.Value {
				words := []string{field.Name}
				for _, arg := range args {
					words = append(words, s.show(a, arg.Interface()))
				}
				a.heard = append(a.heard, strings.Join(strings.Fields(strings.Join(words, " ")), " "))
				return nil
			}))
		}
	})
	plane, _ := a.Model().ObjectClass("Plane")
	radio, _ := a.Model().InteractionClass("Radio")
	s.plane, s.x, s.livery, s.radio = plane.Handle, plane.Attributes[1].Handle, plane.Attributes[2].Handle, radio.Handle
	s.dimension, _ = a.Model().Dimension("X")
	return a
}

func (s *airfield) show(a *actor, arg any) string {
	switch v := arg.(type) {
	case []byte:
		return string(v)
	case omt.AttributeHandle:
		return a.Model().AttributeByHandle(v).Name
	case []omt.AttributeHandle:
		var names []string
		for _, h := range v {
			names = append(names, s.show(a, h))
		}
		return strings.Join(names, ",")
	case omt.ObjectClassHandle:
		return a.Model().ObjectClassByHandle(v).Name
	case omt.InteractionClassHandle:
		return a.Model().InteractionClassByHandle(v).Name
	case *float64:
		if v != nil {
			return fmt.Sprint("at ", *v)
		}
		return ""
	case ambassador.Envelope[float64]:
		return fmt.Sprint(v.Time)
	}
	return fmt.Sprint(arg)
}

func (s *airfield) onlyX() []omt.AttributeHandle { return []omt.AttributeHandle{s.x} }

// planePair returns the owner of a plane and another federate, which both publish and subscribe.
func (s *airfield) planePair() (a, b *actor, plane ambassador.ObjectHandle) {
	a, b = s.pilot("a"), s.pilot("b")
	for _, f := range []*actor{a, b} {
		s.ok(f.PublishObjectClassAttributes(s.ctx, s.plane, s.x, s.livery))
		s.ok(f.SubscribeObjectClassAttributes(s.ctx, s.plane, s.x))
	}
	s.ok(a.ReserveMultipleObjectInstanceNames(s.ctx, "p", "q"))
	a.hears("MultipleObjectInstanceNamesReserved [p q] true")
	s.ok(a.ReleaseMultipleObjectInstanceNames(s.ctx, "q"))
	plane, err := a.RegisterObjectInstance(s.ctx, s.plane, "p")
	s.ok(err)
	b.hears("discover Plane p from=a")
	return a, b, plane
}

func value[V any](v V, err error) any {
	if err != nil {
		return err.Error()
	}
	return v
}

func TestOwnershipServices(t *testing.T) {
	s := newAirfield(t, rti.Options{})
	a, b, p := s.planePair()
	s.ok(b.AttributeOwnershipAcquisition(s.ctx, p, s.onlyX(), []byte("please")))
	a.hears("RequestAttributeOwnershipRelease 1 x please")
	s.ok(a.AttributeOwnershipReleaseDenied(s.ctx, p, s.onlyX(), []byte("no")))
	b.hears("AttributeOwnershipUnavailable 1 x no")
	s.ok(a.NegotiatedAttributeOwnershipDivestiture(s.ctx, p, s.onlyX(), []byte("anyone")))
	b.hears("RequestAttributeOwnershipAssumption 1 x anyone")
	s.ok(b.AttributeOwnershipAcquisition(s.ctx, p, s.onlyX(), nil))
	s.ok(b.CancelAttributeOwnershipAcquisition(s.ctx, p, s.onlyX()))
	b.hears("ConfirmAttributeOwnershipAcquisitionCancellation 1 x")
	a.hears("RequestDivestitureConfirmation 1 x")
	s.fails(a.ConfirmDivestiture(s.ctx, p, s.onlyX(), nil), ambassador.ErrNoAcquisitionPending)
	s.ok(b.AttributeOwnershipAcquisitionIfAvailable(s.ctx, p, s.onlyX(), nil))
	s.ok(a.ConfirmDivestiture(s.ctx, p, s.onlyX(), []byte("yours")))
	b.hears("AttributeOwnershipAcquisitionNotification 1 x yours")
	s.fails(a.UpdateAttributeValues(s.ctx, p, textValues("1", s.x), nil), ambassador.ErrAttributeNotOwned)
	s.equal(value(b.IsAttributeOwnedByFederate(s.ctx, p, s.x)), true)
	s.fails(b.CancelNegotiatedAttributeOwnershipDivestiture(s.ctx, p, s.onlyX()), ambassador.ErrAttributeDivestitureWasNotRequested)
	s.ok(a.UnconditionalAttributeOwnershipDivestiture(s.ctx, p, []omt.AttributeHandle{s.livery}, nil))
	s.ok(b.QueryAttributeOwnership(s.ctx, p, []omt.AttributeHandle{s.x, s.livery}))
	b.hears("RequestAttributeOwnershipAssumption 1 livery", "InformAttributeOwnership 1 x 2", "AttributeIsNotOwned 1 livery")
}

func TestTwoFederatesSwapAnAttributeTenThousandTimes(t *testing.T) {
	const swaps = 10_000
	s := newAirfield(t, rti.Options{})
	ctx, done := context.WithTimeout(t.Context(), 3*time.Minute) // long, for the race detector
	defer done()
	var sides [2]*actor
	var acquired, reflected [2]int
	var faults [2]error
	for i := range sides {
		sides[i] = s.actor(fmt.Sprint(i), func(c *ambassador.Callbacks[float64]) {
			c.ReflectAttributeValues = func(ambassador.ObjectHandle, []ambassador.AttributeValue, ambassador.Envelope[float64]) {
				reflected[i]++
			}
			c.AttributeOwnershipAcquisitionNotification = func(o ambassador.ObjectHandle, attributes []omt.AttributeHandle, _ []byte) {
				acquired[i]++
				faults[i] = errors.Join(faults[i], sides[i].UpdateAttributeValues(ctx, o, textValues("", attributes...), nil))
			}
			c.RequestAttributeOwnershipRelease = func(o ambassador.ObjectHandle, attributes []omt.AttributeHandle, _ []byte) {
				faults[i] = errors.Join(faults[i], errOf(sides[i].AttributeOwnershipDivestitureIfWanted(ctx, o, attributes, nil)))
				if acquired[i] < swaps/2 {
					faults[i] = errors.Join(faults[i], sides[i].AttributeOwnershipAcquisition(ctx, o, attributes, nil))
				}
			}
		})
		s.ok(sides[i].PublishObjectClassAttributes(ctx, sides[i].truck, sides[i].position))
		s.ok(sides[i].SubscribeObjectClassAttributes(ctx, sides[i].truck, sides[i].position))
	}
	s.ok(sides[1].AttributeOwnershipAcquisition(ctx, sides[0].newTruck("t"), []omt.AttributeHandle{sides[1].position}, nil))
	play := func(i int) error {
		for faults[i] == nil && (acquired[i] < swaps/2 || reflected[i] < swaps/2) {
			if err := sides[i].Evoke(ctx); err != nil {
				return fmt.Errorf("after acquiring %d times: %w", acquired[i], err)
			}
		}
		return faults[i]
	}
	other := s.beside(func() error { return play(1) })
	s.ok(errors.Join(play(0), other()))
}

func TestRegionServices(t *testing.T) {
	s := newAirfield(t, rti.Options{})
	a, b := s.pilot("a"), s.pilot("b")
	region := func(f *actor, lower, upper uint32) []ambassador.AttributeRegions {
		r, err := f.CreateRegion(s.ctx, s.dimension)
		s.ok(err)
		s.fails(f.CommitRegionModifications(s.ctx, r), ambassador.ErrInvalidRegion, "no range on X")
		s.fails(f.SetRangeBounds(s.ctx, r, s.dimension, ambassador.Range{Upper: 101}), ambassador.ErrInvalidRangeBound)
		s.ok(f.SetRangeBounds(s.ctx, r, s.dimension, ambassador.Range{Lower: lower, Upper: upper}))
		s.ok(f.CommitRegionModifications(s.ctx, r))
		s.equal(value(f.RangeBounds(s.ctx, r, s.dimension)), ambassador.Range{Lower: lower, Upper: upper})
		s.equal(value(f.DimensionHandleSet(s.ctx, r)), []omt.DimensionHandle{s.dimension})
		return []ambassador.AttributeRegions{{Attributes: s.onlyX(), Regions: []ambassador.RegionHandle{r}}}
	}
	far, near, west := region(a, 50, 51), region(a, 9, 10), region(b, 0, 10)
	for _, advisory := range []ambassador.Switch{ambassador.AttributeScopeAdvisory, ambassador.ObjectClassRelevanceAdvisory, ambassador.AttributeRelevanceAdvisory, ambassador.InteractionRelevanceAdvisory} {
		s.ok(errors.Join(a.SetSwitch(s.ctx, advisory, true), b.SetSwitch(s.ctx, advisory, true)))
		s.equal(value(a.Switch(s.ctx, advisory)), true)
	}
	s.ok(a.PublishObjectClassAttributes(s.ctx, s.plane, s.x))
	s.ok(b.SubscribeObjectClassAttributesWithRegions(s.ctx, s.plane, ambassador.Subscription{Rate: "Hourly"}, west...))
	p, err := a.RegisterObjectInstanceWithRegions(s.ctx, s.plane, "", far...)
	s.ok(err)
	b.hears()
	s.ok(a.AssociateRegionsForUpdates(s.ctx, p, near...))
	b.hears("discover Plane HLAobject-a-1 from=a", "AttributesInScope 1 x")
	s.equal(value(b.UpdateRateValueForAttribute(s.ctx, p, s.x)), 0.0003)
	s.ok(b.RequestAttributeValueUpdateWithRegions(s.ctx, s.plane, west, nil))
	s.ok(a.UnassociateRegionsForUpdates(s.ctx, p, near...))
	b.hears("AttributesOutOfScope 1 x")
	s.ok(b.UnsubscribeObjectClassAttributesWithRegions(s.ctx, s.plane, west...))
	a.hears("StartRegistrationForObjectClass Plane", "TurnUpdatesOnForObjectInstance 1 x Hourly", fmt.Sprintf("provide 1 [%d] tag=", s.x),
		"TurnUpdatesOffForObjectInstance 1 x", "StopRegistrationForObjectClass Plane")

	var conveyed []ambassador.ConveyedRegion
	c := s.actor("c", func(c *ambassador.Callbacks[float64]) {
		c.ReceiveInteraction = func(_ omt.InteractionClassHandle, _ []ambassador.ParameterValue, e ambassador.Envelope[float64]) {
			conveyed = append(conveyed, e.Regions...)
		}
	})
	s.ok(errors.Join(c.SetSwitch(s.ctx, ambassador.ConveyRegionDesignatorSets, true), c.SubscribeInteractionClassPassively(s.ctx, s.radio)))
	s.ok(a.PublishInteractionClass(s.ctx, s.radio))
	s.ok(b.SubscribeInteractionClassWithRegions(s.ctx, s.radio, ambassador.Subscription{}, west[0].Regions...))
	s.ok(a.SendInteractionWithRegions(s.ctx, s.radio, nil, far[0].Regions, []byte("far")))
	s.ok(errOf(a.SendInteractionWithRegionsAt(s.ctx, s.radio, nil, near[0].Regions, []byte("near"), 1)))
	b.hears("receive Radio from=a tag=near t=1 Receive/Receive")
	c.hears()
	s.equal(conveyed, []ambassador.ConveyedRegion{{s.dimension: {Lower: 50, Upper: 51}}, {s.dimension: {Lower: 9, Upper: 10}}})
	s.fails(b.DeleteRegion(s.ctx, west[0].Regions[0]), ambassador.ErrRegionInUseForUpdateOrSubscription)
	s.ok(b.UnsubscribeInteractionClassWithRegions(s.ctx, s.radio, west[0].Regions...))
	s.ok(b.DeleteRegion(s.ctx, west[0].Regions[0]))
	s.fails(b.CommitRegionModifications(s.ctx, west[0].Regions...), ambassador.ErrInvalidRegion)
	a.hears("TurnInteractionsOn Radio", "TurnInteractionsOff Radio")
}

func TestTheOtherObjectServices(t *testing.T) {
	s := newAirfield(t, rti.Options{})
	a, b, p := s.planePair()
	s.equal(value(a.conn.ListFederationExecutionMembers(s.ctx, "depot")), []ambassador.FederationExecutionMember{{Name: "a"}, {Name: "b"}})
	s.fails(errOf(a.conn.ListFederationExecutionMembers(s.ctx, "none")), ambassador.ErrFederationExecutionDoesNotExist)
	s.equal([]any{value(b.ObjectInstanceHandle(s.ctx, "p")), value(b.ObjectInstanceName(s.ctx, p)), value(b.KnownObjectClassHandle(s.ctx, p))}, []any{p, "p", s.plane})
	s.equal([]any{value(a.TransportationTypeHandle(s.ctx, "HLAbestEffort")), value(a.TransportationTypeName(s.ctx, ambassador.Reliable))}, []any{ambassador.BestEffort, "HLAreliable"})
	s.ok(a.SetAutomaticResignDirective(s.ctx, ambassador.NoAction))
	s.equal(value(a.AutomaticResignDirective(s.ctx)), ambassador.NoAction)

	s.ok(b.PublishObjectClassDirectedInteractions(s.ctx, s.plane, s.radio))
	s.ok(a.SubscribeObjectClassDirectedInteractions(s.ctx, s.plane, false, s.radio))
	s.ok(b.SendDirectedInteraction(s.ctx, s.radio, p, nil, nil))
	s.ok(errOf(b.SendDirectedInteractionAt(s.ctx, s.radio, p, nil, nil, 3)))
	s.ok(a.UnsubscribeObjectClassDirectedInteractions(s.ctx, s.plane))
	s.ok(b.SendDirectedInteraction(s.ctx, s.radio, p, nil, nil))
	a.hears("ReceiveDirectedInteraction Radio 1 [] 0", "ReceiveDirectedInteraction Radio 1 [] 3")
	s.ok(b.RequestInteractionTransportationTypeChange(s.ctx, s.radio, ambassador.BestEffort))
	s.ok(a.QueryInteractionTransportationType(s.ctx, b.Handle(), s.radio))
	s.ok(b.UnpublishObjectClassDirectedInteractions(s.ctx, s.plane))
	s.fails(b.SendDirectedInteraction(s.ctx, s.radio, p, nil, nil), ambassador.ErrInteractionClassNotPublished)
	b.hears("ConfirmInteractionTransportationTypeChange Radio 2")

	s.ok(a.ChangeDefaultAttributeTransportationType(s.ctx, s.plane, ambassador.Reliable, s.livery))
	s.ok(a.RequestAttributeTransportationTypeChange(s.ctx, p, ambassador.BestEffort, s.x))
	s.ok(a.QueryAttributeTransportationType(s.ctx, p, s.x))
	a.hears("ReportInteractionTransportationType 2 Radio 2", "ConfirmAttributeTransportationTypeChange 1 x 2", "ReportAttributeTransportationType 1 x 2")
	s.ok(b.SubscribeObjectClassAttributesAs(s.ctx, s.plane, ambassador.Subscription{Rate: "Hourly"}, s.x))
	for _, text := range []string{"first", "second"} {
		s.ok(a.UpdateAttributeValues(s.ctx, p, textValues(text, s.x), nil))
	}
	a.settle()
	s.ok(b.LocalDeleteObjectInstance(s.ctx, p))
	b.hears("reflect p x=first from=a", "discover Plane p from=a")
}

func TestFlushAndRetraction(t *testing.T) {
	s := newAirfield(t, rti.Options{})
	a, b := s.pilot("a"), s.pilot("b")
	s.ok(errors.Join(a.PublishInteractionClass(s.ctx, a.note), b.SubscribeInteractionClass(s.ctx, b.note)))
	a.regulate(5)
	b.constrain()
	var sent []ambassador.Retraction
	for _, at := range []float64{5, 7, 9} {
		r, err := a.SendInteractionAt(s.ctx, a.note, nil, nil, at)
		s.ok(err)
		sent = append(sent, r)
	}
	for _, at := range []float64{1, 2} { // the second is below a horizon
		s.ok(b.TimeAdvanceRequest(s.ctx, at))
		b.hears(fmt.Sprint("grant ", at))
	}
	s.fails(a.Retract(s.ctx, sent[0]), ambassador.ErrMessageCanNoLongerBeRetracted)
	s.fails(a.Retract(s.ctx, ambassador.Retraction{}), ambassador.ErrInvalidMessageRetractionHandle)
	s.ok(a.Retract(s.ctx, sent[1]))
	s.ok(b.FlushQueueRequest(s.ctx, 3)) // also below it, and yet it must bring all
	b.hears("receive Note from=a t=5 TimeStamp/TimeStamp", "receive Note from=a t=9 TimeStamp/TimeStamp", "FlushQueueGrant 3 3")
	s.ok(a.Retract(s.ctx, sent[2]))
	b.hears(fmt.Sprint("RequestRetraction ", sent[2]))
}

func TestSaveAndRestoreServices(t *testing.T) {
	s := newAirfield(t, rti.Options{})
	a, b, p := s.planePair()
	a.regulate(1)
	s.ok(b.RequestFederationSave(s.ctx, "one"))
	// Until it has seen the marker a federate goes on, and what it does is in the save.
	s.ok(a.UpdateAttributeValues(s.ctx, p, textValues("before", s.x), nil))
	s.ok(a.TimeAdvanceRequest(s.ctx, 4))
	a.hears("InitiateFederateSave one")
	b.hears("InitiateFederateSave one")
	s.fails(a.UpdateAttributeValues(s.ctx, p, textValues("during", s.x), nil), ambassador.ErrSaveInProgress)
	s.ok(errors.Join(a.FederateSaveBegun(s.ctx), a.FederateSaveComplete(s.ctx, []byte("mine")), a.QueryFederationSaveStatus(s.ctx)))
	a.hears("FederationSaveStatusResponse map[1:3 2:1]")
	s.ok(errors.Join(b.FederateSaveBegun(s.ctx), b.FederateSaveComplete(s.ctx, nil)))
	a.hears("FederationSaved <nil>", "grant 4")
	b.hears("FederationSaved <nil>", "reflect p x=before from=a")

	s.ok(a.RequestFederationSaveAt(s.ctx, "two", 9))
	s.ok(a.AbortFederationSave(s.ctx))
	for _, f := range []*actor{a, b} {
		f.hears("InitiateFederateSave two at 9", "FederationSaved a has aborted it")
	}
	s.ok(a.DeleteObjectInstance(s.ctx, p, nil))
	b.hears("remove p from=a")
	s.ok(a.RequestFederationRestore(s.ctx, "two"))
	a.hears("FederationRestoreRequested two the daemon's memory, as it has no --data: there is no such save")
	for _, refused := range []bool{true, false} {
		s.ok(a.RequestFederationRestore(s.ctx, "one"))
		a.hears("FederationRestoreRequested one <nil>", "FederationRestoreBegun", "InitiateFederateRestore one a 1 mine")
		b.hears("FederationRestoreBegun", "InitiateFederateRestore one b 2")
		s.fails(a.TimeAdvanceRequest(s.ctx, 9), ambassador.ErrRestoreInProgress)
		s.ok(errors.Join(a.FederateRestoreComplete(s.ctx), a.QueryFederationRestoreStatus(s.ctx)))
		a.hears("FederationRestoreStatusResponse [{1 1 5} {2 2 4}]")
		if refused {
			s.ok(b.FederateRestoreNotComplete(s.ctx, errors.New("its file is gone")))
			a.hears("FederationRestored b could not restore: its file is gone")
			b.hears("FederationRestored b could not restore: its file is gone")
			s.fails(a.AbortFederationRestore(s.ctx), ambassador.ErrRestoreNotInProgress)
		}
	}
	s.ok(b.FederateRestoreComplete(s.ctx))
	a.hears("FederationRestored <nil>", "grant 4")
	s.ok(a.UpdateAttributeValues(s.ctx, p, textValues("after", s.x), nil))
	b.hears("FederationRestored <nil>", "reflect p x=before from=a", "reflect p x=after from=a")
}

func TestAnUpdateThatCrossesItsObjectsDeletionIsNoFault(t *testing.T) {
	s := newAirfield(t, rti.Options{})
	a, b, p := s.planePair()
	a.regulate(1)
	s.ok(errors.Join(b.AttributeOwnershipAcquisition(s.ctx, p, s.onlyX(), nil), a.UnconditionalAttributeOwnershipDivestiture(s.ctx, p, s.onlyX(), nil)))
	b.hears("AttributeOwnershipAcquisitionNotification 1 x")
	b.regulate(1)
	s.ok(errOf(b.UpdateAttributeValuesAt(s.ctx, p, textValues("", s.x), nil, 5))) // it waits in the buffer for b's step
	s.ok(a.DeleteObjectInstance(s.ctx, p, nil))
	b.hears("remove p from=a")
}
