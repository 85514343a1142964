package ambassador

import (
	"context"
	"errors"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Callbacks are the federate's side of the standard's services. Set those that
// you need. They run one at a time, in order, inside [Federate.Evoke].
//
// As in the standard's C++ API, values and tags are valid only until the callback
// returns: decode or copy what you keep. In return, a message costs no allocation.
type Callbacks[T Time] struct {
	// SynchronizationPointRegistered answers a registration. If that failed,
	// err is [ErrLabelNotUnique] or [ErrSetMemberNotJoined].
	SynchronizationPointRegistered func(label string, err error)
	AnnounceSynchronizationPoint   func(label string, tag []byte)
	FederationSynchronized         func(label string, failed []FederateHandle)

	// ObjectInstanceNameReserved answers a reservation.
	ObjectInstanceNameReserved  func(name string, succeeded bool)
	DiscoverObjectInstance      func(object ObjectHandle, class omt.ObjectClassHandle, name string, from FederateHandle)
	ReflectAttributeValues      func(object ObjectHandle, values []AttributeValue, e Envelope[T])
	ReceiveInteraction          func(class omt.InteractionClassHandle, values []ParameterValue, e Envelope[T])
	RemoveObjectInstance        func(object ObjectHandle, e Envelope[T])
	ProvideAttributeValueUpdate func(object ObjectHandle, attributes []omt.AttributeHandle, tag []byte)

	TimeRegulationEnabled  func(t T)
	TimeConstrainedEnabled func(t T)
	TimeAdvanceGrant       func(t T)

	// Started answers [Federate.Ready].
	Started func()
	// FederateLost says that the RTI has resigned another federate, which had
	// gone without a word.
	FederateLost func(federate FederateHandle, why string)
	// PhaseEnded answers [Federate.EndPhase].
	PhaseEnded func()
	// StopTime gives the end of the run, and comes again if that is brought forward by
	// [Federate.SetStopTime] or rtid stop. Setting it departs from the standard: a request
	// for a later time is then granted t, after which the federate should resign.
	StopTime func(t T)

	// peek sees each callback first, for what only the mailbox offers.
	peek func(*wire.Message)
}

// Why a synchronization point was not registered.
var (
	ErrLabelNotUnique     = errors.New("the label of the synchronization point is in use")
	ErrSetMemberNotJoined = errors.New("a federate of the synchronization set has resigned")
)

// Envelope is what comes with an update, an interaction or a removal.
type Envelope[T Time] struct {
	From FederateHandle
	Tag  []byte
	// Time is the sender's timestamp, if it gave one. Only a message whose
	// ReceivedOrder is [omt.Timestamp] comes in step with the receiver's time.
	Time        T
	Timestamped bool

	SentOrder, ReceivedOrder omt.Order
}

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
	var m wire.Message
	for n := s.inbox.count; n > 0 && s.inbox.count > 0; n-- {
		size := s.inbox.pop(&m)
		s.follow(&m)
		if s.err == nil && !m.Has(wire.Quiet) { // a quiet grant is the federate's own
			s.link.Consume(size)
		}
		if f.dispatchUnlocked(&m); m.Op == wire.Started || m.Op == wire.PhaseEnded {
			break // what follows belongs to the next phase
		}
	}
	return nil
}

func (f *Federate[T]) dispatchUnlocked(m *wire.Message) {
	f.s.mu.Unlock()
	defer f.s.mu.Lock() // even if the callback panics
	f.dispatch(m)
}

func (f *Federate[T]) dispatch(m *wire.Message) {
	c, object, t := &f.callbacks, ObjectHandle(m.Object), timemgmt.ValueOf[T](timemgmt.Time(m.Time))
	if c.peek != nil {
		c.peek(m)
	}
	switch op := m.Op; {
	case op == wire.Reflect && c.ReflectAttributeValues != nil:
		c.ReflectAttributeValues(object, unpackValues(m.Values, &f.attributeRoom), envelope(m, t))
	case op == wire.Receive && c.ReceiveInteraction != nil:
		c.ReceiveInteraction(omt.InteractionClassHandle(m.Class), unpackValues(m.Values, &f.parameterRoom), envelope(m, t))
	case op == wire.Grant && c.TimeAdvanceGrant != nil:
		c.TimeAdvanceGrant(t)
	case op == wire.Discover && c.DiscoverObjectInstance != nil:
		c.DiscoverObjectInstance(object, omt.ObjectClassHandle(m.Class), m.Name, FederateHandle(m.Federate))
	case op == wire.Remove && c.RemoveObjectInstance != nil:
		c.RemoveObjectInstance(object, envelope(m, t))
	case op == wire.Provide && c.ProvideAttributeValueUpdate != nil:
		c.ProvideAttributeValueUpdate(object, convert[omt.AttributeHandle](m.Handles), m.Tag)
	case op == wire.NameReserved && c.ObjectInstanceNameReserved != nil:
		c.ObjectInstanceNameReserved(m.Name, m.Has(wire.Yes))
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

func registrationFailure(m *wire.Message) error {
	switch {
	case m.Has(wire.Yes):
		return nil
	case m.Code == wire.LabelNotUnique:
		return ErrLabelNotUnique
	}
	return ErrSetMemberNotJoined
}

func envelope[T Time](m *wire.Message, t T) Envelope[T] {
	e := Envelope[T]{From: FederateHandle(m.Federate), Tag: m.Tag, Time: t, Timestamped: m.Has(wire.Timed)}
	if m.Has(wire.SentTimestampOrder) {
		e.SentOrder = omt.Timestamp
	}
	if m.Has(wire.ReceivedTimestampOrder) {
		e.ReceivedOrder = omt.Timestamp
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
