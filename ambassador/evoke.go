package ambassador

import (
	"context"
	"errors"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Evoke runs the callbacks that have arrived, and first waits for one if there
// is none. To have them run as they come, call it in a loop on a goroutine of
// its own. It fails with [ErrCallNotAllowedFromWithinCallback] while it is
// already running.
func (f *Federate[T]) Evoke(ctx context.Context) error { return f.evoke(ctx, true) }

// EvokeArrived is Evoke without the wait.
func (f *Federate[T]) EvokeArrived(ctx context.Context) error { return f.evoke(ctx, false) }

func (f *Federate[T]) evoke(ctx context.Context, wait bool) error {
	s := f.s
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.evoking {
		return ErrCallNotAllowedFromWithinCallback.with("callbacks are already being evoked")
	}
	s.evoking = true
	defer func() { s.evoking = false }()

	// What arrived before the RTI went is still delivered.
	switch err := ctx.Err(); {
	case err != nil:
		return err
	case wait:
		if err := s.await(ctx, func() bool { return s.inbox.count > 0 }); err != nil {
			return err
		}
	case s.inbox.count == 0 && s.err != nil:
		return s.err
	case s.inbox.count == 0:
		s.flush()
		s.conn.lane.Attend()
	}
	// Only those here now: a callback can cause another at once, without end.
	m := &f.evoked
	for n := s.inbox.count; n > 0 && s.inbox.count > 0; n-- {
		size, err := s.inbox.pop(m)
		if err != nil {
			s.fail(ErrNotConnected.with("%v", err))
			return s.err
		}
		s.pace.follow(m)
		s.cut.follow(m)
		if s.err == nil && !m.Has(wire.Quiet) { // a quiet grant is the federate's own
			s.link.Consume(size)
		}
		// The federate gets to act on these before what follows. So a save finds it waiting,
		// and not between a grant and its step.
		if f.dispatchUnlocked(m); m.Op == wire.Started || m.Op == wire.PhaseEnded || m.Op == wire.Restored || m.Op == wire.Grant && s.markers > 0 {
			break
		}
	}
	return nil
}

func (f *Federate[T]) dispatchUnlocked(m *wire.Message) {
	f.s.mu.Unlock()
	defer f.s.mu.Lock() // even if the callback panics
	if f.callbacks.peek != nil {
		f.callbacks.peek(m)
	}
	if !f.dispatchMessage(m) {
		f.dispatchFederation(m)
		f.dispatchSave(m)
		f.dispatchClass(m)
		f.dispatchAttributes(m)
	}
}

func timeOf[T Time](bits uint64) T { return timemgmt.ValueOf[T](timemgmt.Time(bits)) }

// dispatchMessage reports whether the callback is one of the common ones, which it runs.
func (f *Federate[T]) dispatchMessage(m *wire.Message) bool {
	c, object, class := &f.callbacks, ObjectHandle(m.Object), omt.InteractionClassHandle(m.Class)
	switch op := m.Op; {
	case op == wire.Reflect && c.ReflectAttributeValues != nil:
		c.ReflectAttributeValues(object, unpackValues(m.Values, &f.attributeRoom), envelope[T](m))
	case op == wire.Receive && c.ReceiveInteraction != nil:
		c.ReceiveInteraction(class, unpackValues(m.Values, &f.parameterRoom), envelope[T](m))
	case op == wire.FlushGrant && c.FlushQueueGrant != nil:
		c.FlushQueueGrant(timeOf[T](m.Time), timeOf[T](m.Limit))
	case (op == wire.Grant || op == wire.FlushGrant) && c.TimeAdvanceGrant != nil:
		c.TimeAdvanceGrant(timeOf[T](m.Time))
	case op == wire.Discover && c.DiscoverObjectInstance != nil:
		c.DiscoverObjectInstance(object, omt.ObjectClassHandle(m.Class), m.Name, FederateHandle(m.Federate))
	case op == wire.Remove && c.RemoveObjectInstance != nil:
		c.RemoveObjectInstance(object, envelope[T](m))
	case op == wire.ReceiveDirected && c.ReceiveDirectedInteraction != nil:
		c.ReceiveDirectedInteraction(class, object, unpackValues(m.Values, &f.parameterRoom), envelope[T](m))
	case op == wire.Retracted && c.RequestRetraction != nil:
		c.RequestRetraction(retractionOf(m))
	default:
		return false
	}
	return true
}

func (f *Federate[T]) dispatchFederation(m *wire.Message) {
	switch c, op, t := &f.callbacks, m.Op, timeOf[T](m.Time); {
	case op == wire.NameReserved && c.ObjectInstanceNameReserved != nil:
		c.ObjectInstanceNameReserved(m.Name, m.Has(wire.Yes))
	case op == wire.NamesReserved && c.MultipleObjectInstanceNamesReserved != nil:
		var names []string
		for _, item := range m.Items {
			names = append(names, item.Name)
		}
		c.MultipleObjectInstanceNamesReserved(names, m.Has(wire.Yes))
	case op == wire.RegulationEnabled && c.TimeRegulationEnabled != nil:
		c.TimeRegulationEnabled(t)
	case op == wire.ConstraintEnabled && c.TimeConstrainedEnabled != nil:
		c.TimeConstrainedEnabled(t)
	case op == wire.SyncPointRegistered && c.SynchronizationPointRegistered != nil:
		c.SynchronizationPointRegistered(m.Name, registrationFailure(m))
	case op == wire.AnnounceSyncPoint && c.AnnounceSynchronizationPoint != nil:
		c.AnnounceSynchronizationPoint(m.Name, m.Tag)
	case op == wire.Synchronized && c.FederationSynchronized != nil:
		c.FederationSynchronized(m.Name, convert[FederateHandle](m.Handles))
	case op == wire.Started && c.Started != nil:
		c.Started()
	case op == wire.FederateLost && c.FederateLost != nil:
		c.FederateLost(FederateHandle(m.Federate), m.Text)
	case op == wire.PhaseEnded && c.PhaseEnded != nil:
		c.PhaseEnded()
	case op == wire.StopTime && c.StopTime != nil:
		c.StopTime(t)
	}
}

var errNoState = errors.New("it does not save its own state")

// dispatchSave answers for a federate that has no callback to, so that nobody waits for it.
func (f *Federate[T]) dispatchSave(m *wire.Message) {
	switch c, op := &f.callbacks, m.Op; {
	case op == wire.InitiateSave && c.InitiateFederateSave != nil && m.Has(wire.Timed):
		c.InitiateFederateSave(m.Name, new(timeOf[T](m.Time)))
	case op == wire.InitiateSave && c.InitiateFederateSave != nil:
		c.InitiateFederateSave(m.Name, nil)
	case op == wire.InitiateSave && m.Has(wire.All):
		f.s.answerSave(nil, errNoState)
	case op == wire.InitiateSave:
		f.s.answerSave(nil, nil)
	case op == wire.Saved && c.FederationSaved != nil:
		c.FederationSaved(outcome(m))
	case op == wire.SaveStatus && c.FederationSaveStatusResponse != nil:
		statuses := map[FederateHandle]SaveStatus{}
		for h := m.Handles; len(h) >= 2; h = h[2:] {
			statuses[FederateHandle(h[0])] = SaveStatus(h[1])
		}
		c.FederationSaveStatusResponse(statuses)
	case op == wire.RestoreRequested && c.FederationRestoreRequested != nil:
		c.FederationRestoreRequested(m.Name, outcome(m))
	case op == wire.RestoreBegun && c.FederationRestoreBegun != nil:
		c.FederationRestoreBegun()
	case op == wire.InitiateRestore && c.InitiateFederateRestore != nil:
		c.InitiateFederateRestore(m.Name, m.Text, FederateHandle(m.Federate), m.Tag)
	case op == wire.InitiateRestore:
		f.s.answerRestore(errNoState)
	case op == wire.Restored && c.FederationRestored != nil:
		c.FederationRestored(outcome(m))
	case op == wire.RestoreStatus && c.FederationRestoreStatusResponse != nil:
		var statuses []FederateRestoreStatus
		for h := m.Handles; len(h) >= 3; h = h[3:] {
			statuses = append(statuses, FederateRestoreStatus{FederateHandle(h[0]), FederateHandle(h[1]), RestoreStatus(h[2])})
		}
		c.FederationRestoreStatusResponse(statuses)
	}
}

func (f *Federate[T]) dispatchClass(m *wire.Message) {
	c, yes, class, interaction := &f.callbacks, m.Has(wire.Yes), omt.ObjectClassHandle(m.Class), omt.InteractionClassHandle(m.Class)
	switch op := m.Op; {
	case op == wire.Registration && yes && c.StartRegistrationForObjectClass != nil:
		c.StartRegistrationForObjectClass(class)
	case op == wire.Registration && !yes && c.StopRegistrationForObjectClass != nil:
		c.StopRegistrationForObjectClass(class)
	case op == wire.Interactions && yes && c.TurnInteractionsOn != nil:
		c.TurnInteractionsOn(interaction)
	case op == wire.Interactions && !yes && c.TurnInteractionsOff != nil:
		c.TurnInteractionsOff(interaction)
	case op == wire.InteractionTransportation && yes && c.ConfirmInteractionTransportationTypeChange != nil:
		c.ConfirmInteractionTransportationTypeChange(interaction, Transportation(m.Code))
	case op == wire.InteractionTransportation && !yes && c.ReportInteractionTransportationType != nil:
		c.ReportInteractionTransportationType(FederateHandle(m.Federate), interaction, Transportation(m.Code))
	}
}

// dispatchAttributes runs the callbacks that are about some attributes of an object.
func (f *Federate[T]) dispatchAttributes(m *wire.Message) {
	c, yes, object, attributes := &f.callbacks, m.Has(wire.Yes), ObjectHandle(m.Object), convert[omt.AttributeHandle](m.Handles)
	var plain func(ObjectHandle, []omt.AttributeHandle)
	var tagged func(ObjectHandle, []omt.AttributeHandle, []byte)
	switch op := m.Op; {
	case op == wire.Provide:
		tagged = c.ProvideAttributeValueUpdate
	case op == wire.AssumptionRequested:
		tagged = c.RequestAttributeOwnershipAssumption
	case op == wire.ConfirmationRequested:
		tagged = c.RequestDivestitureConfirmation
	case op == wire.Acquired:
		tagged = c.AttributeOwnershipAcquisitionNotification
	case op == wire.Unavailable:
		tagged = c.AttributeOwnershipUnavailable
	case op == wire.ReleaseRequested:
		tagged = c.RequestAttributeOwnershipRelease
	case op == wire.AcquisitionCancelled:
		plain = c.ConfirmAttributeOwnershipAcquisitionCancellation
	case op == wire.Unowned:
		plain = c.AttributeIsNotOwned
	case op == wire.OwnedByRTI:
		plain = c.AttributeIsOwnedByRTI
	case op == wire.Scope && yes:
		plain = c.AttributesInScope
	case op == wire.Scope:
		plain = c.AttributesOutOfScope
	case op == wire.Updates && !yes:
		plain = c.TurnUpdatesOffForObjectInstance
	case op == wire.Updates && c.TurnUpdatesOnForObjectInstance != nil:
		c.TurnUpdatesOnForObjectInstance(object, attributes, m.Text)
	case op == wire.OwnedBy && c.InformAttributeOwnership != nil:
		c.InformAttributeOwnership(object, attributes, FederateHandle(m.Federate))
	case op == wire.AttributeTransportation && yes && c.ConfirmAttributeTransportationTypeChange != nil:
		c.ConfirmAttributeTransportationTypeChange(object, attributes, Transportation(m.Code))
	case op == wire.AttributeTransportation && !yes && c.ReportAttributeTransportationType != nil:
		c.ReportAttributeTransportationType(object, attributes[0], Transportation(m.Code))
	}
	if plain != nil {
		plain(object, attributes)
	} else if tagged != nil {
		tagged(object, attributes, m.Tag)
	}
}

func registrationFailure(m *wire.Message) error {
	switch {
	case m.Has(wire.Yes):
		return nil
	case m.Code == wire.LabelNotUnique:
		return ErrLabelNotUnique
	}
	return ErrSetMemberNotJoined
}

func retractionOf(m *wire.Message) Retraction { return Retraction{FederateHandle(m.Federate), m.Limit} }

func envelope[T Time](m *wire.Message) (e Envelope[T]) {
	// Field by field, as a literal would be made aside and then copied.
	e.From, e.Tag, e.Transportation = FederateHandle(m.Federate), m.Tag, Transportation(m.Code)
	e.Time, e.Timestamped = timeOf[T](m.Time), m.Has(wire.Timed)
	if m.Has(wire.SentTimestampOrder) {
		e.SentOrder, e.Retraction = omt.Timestamp, retractionOf(m)
	}
	if m.Has(wire.ReceivedTimestampOrder) {
		e.ReceivedOrder = omt.Timestamp
	}
	if m.Has(wire.Regional) {
		e.Regions = conveyedRegions(m.Handles)
	}
	return e
}

func unpackValues[H MemberHandle](packed wire.Values, room *[]Value[H]) []Value[H] {
	values := (*room)[:0]
	for h, data := range packed.All {
		values = append(values, Value[H]{H(h), data})
	}
	*room = values
	return values
}
