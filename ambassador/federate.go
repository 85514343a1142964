package ambassador

import (
	"cmp"
	"context"
	"fmt"
	"os"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// FederateHandle identifies a federate within its federation.
type FederateHandle uint32

// ObjectHandle identifies an object instance within its federation.
type ObjectHandle uint32

// Federate is a joined federate, with the standard's services under their own
// names. It is safe for concurrent use, and callbacks may make calls.
//
// Updates, interactions and time requests are checked here and do not wait for
// the RTI. Other calls do wait; if the context of one ends first, the call may
// still take effect.
type Federate[T Time] struct {
	s         *session
	callbacks Callbacks[T]

	// Room for a callback and its values, so that Evoke allocates nothing.
	evoked        wire.Message
	attributeRoom []AttributeValue
	parameterRoom []ParameterValue
}

// Membership says who joins which federation.
// Under rtid run, an empty Federation or Name means the federation file's.
type Membership struct {
	Federation string
	Name       string        // unique in the federation; empty to let the RTI choose
	Type       string        // free text, shown by rtid status
	Modules    []*omt.Module // to add to the federation's model
}

// JoinFederationExecution joins a federation, whose time type T must match. It
// fails with [ErrFederationExecutionDoesNotExist], [ErrFederateNameAlreadyInUse],
// [ErrInconsistentFOM], [ErrInvalidFOM] or [ErrCouldNotCreateLogicalTimeFactory].
func JoinFederationExecution[T Time](ctx context.Context, conn *Conn, m Membership, callbacks Callbacks[T]) (*Federate[T], error) {
	return join(ctx, conn, m, callbacks, 0)
}

// join can first create the federation, to last while it has members; see [wire.Join].
func join[T Time](ctx context.Context, conn *Conn, m Membership, callbacks Callbacks[T], flags wire.Flags) (*Federate[T], error) {
	if conn.launched {
		m.Federation = cmp.Or(m.Federation, os.Getenv(wire.EnvFederation))
		m.Name = cmp.Or(m.Name, os.Getenv(wire.EnvFederate))
	}
	host, _ := os.Hostname() // only the management model shows it
	s, reply, err := conn.begin(ctx, m.Federation, timemgmt.KindOf[T](), &wire.Message{
		Op: wire.Join, Flags: flags | wire.All.If(callbacks.StopTime != nil), Code: uint32(timemgmt.KindOf[T]()),
		Name: m.Name, Text: m.Type, Tag: []byte(host), Items: moduleItems(m.Modules),
	})
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.handle, s.name = FederateHandle(reply.Federate), reply.Name
	return &Federate[T]{s: s, callbacks: callbacks}, nil
}

// Handle returns the federate's own handle, which only a restore changes.
func (f *Federate[T]) Handle() FederateHandle {
	f.s.mu.Lock()
	defer f.s.mu.Unlock()
	return f.s.handle
}

// Name returns the federate's own name.
func (f *Federate[T]) Name() string { return f.FederateName(f.Handle()) }

// Model returns the federation's object model, in which to find handles and
// datatypes. A federate that joins with a new module extends the model, and
// changes no handle.
func (f *Federate[T]) Model() *omt.Model {
	f.s.mu.Lock()
	defer f.s.mu.Unlock()
	return f.s.model
}

// FederateName returns the name for a handle that came from a callback or a
// call, even if that federate has since resigned. For any other it returns "".
func (f *Federate[T]) FederateName(h FederateHandle) string {
	f.s.mu.Lock()
	defer f.s.mu.Unlock()
	if h == f.s.handle {
		return f.s.name
	}
	return f.s.federate[uint32(h)]
}

// FederateHandle returns the handle of a joined federate. It fails with
// [ErrNameNotFound].
func (f *Federate[T]) FederateHandle(ctx context.Context, name string) (FederateHandle, error) {
	reply, err := f.s.call(ctx, &wire.Message{Op: wire.FindFederate, Name: name})
	if err != nil {
		return 0, err
	}
	return FederateHandle(reply.Federate), nil
}

// ResignAction says what becomes of what a resigning federate owns.
type ResignAction uint32

// The standard's resign actions.
const (
	UnconditionallyDivestAttributes    = ResignAction(wire.UnconditionallyDivestAttributes)
	DeleteObjects                      = ResignAction(wire.DeleteObjects)
	CancelPendingOwnershipAcquisitions = ResignAction(wire.CancelPendingOwnershipAcquisitions)
	DeleteObjectsThenDivest            = ResignAction(wire.DeleteObjectsThenDivest)
	CancelThenDeleteThenDivest         = ResignAction(wire.CancelThenDeleteThenDivest)
	NoAction                           = ResignAction(wire.NoAction)
)

// ResignFederationExecution leaves the federation. When it returns, the RTI has
// all that the federate sent, and will deliver it. It fails with
// [ErrFederateOwnsAttributes], [ErrOwnershipAcquisitionPending] or [ErrInvalidResignAction].
func (f *Federate[T]) ResignFederationExecution(ctx context.Context, action ResignAction) error {
	return f.s.resign(ctx, wire.Message{Op: wire.Resign, Code: uint32(action)})
}

// Fail leaves the federation without having done the federate's work. What it has sent
// is delivered, the others are told that it is lost, and rtid run fails with the cause.
// It is not a standard service.
func (f *Federate[T]) Fail(ctx context.Context, cause error) error {
	return f.s.resign(ctx, wire.Message{Op: wire.Resign, Code: wire.CancelThenDeleteThenDivest, Text: cmp.Or(fmt.Sprint(cause), "no cause is given")})
}

func (s *session) resign(ctx context.Context, call wire.Message) error {
	if err := s.do(ctx, call); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.inbox.count = 0
	s.fail(errResigned)
	return nil
}

// RegisterFederationSynchronizationPoint asks for a point to be announced to
// the given federates. With none given it is announced to all, and to those who
// join before it is achieved. A callback says whether it was registered. It
// fails with [ErrInvalidFederateHandle].
func (f *Federate[T]) RegisterFederationSynchronizationPoint(ctx context.Context, label string, tag []byte, federates ...FederateHandle) error {
	return f.s.do(ctx, wire.Message{Op: wire.RegisterSyncPoint, Name: label, Tag: tag, Handles: convert[uint32](federates)})
}

// SynchronizationPointAchieved says that the federate has reached a point, with
// or without success. It fails with [ErrSynchronizationPointLabelNotAnnounced].
func (f *Federate[T]) SynchronizationPointAchieved(ctx context.Context, label string, success bool) error {
	return f.s.do(ctx, wire.Message{Op: wire.AchieveSyncPoint, Name: label, Flags: wire.Yes.If(success)})
}

// Ready says that the federate has made its declarations and set its time
// modes. The callback Started follows when so many federates are ready, this
// one included, and under rtid run when all of the federation file's are.
//
// It is not a standard service. A federate that does not call it counts as
// ready from its first request to advance.
func (f *Federate[T]) Ready(ctx context.Context, federates int) error {
	return f.s.do(ctx, wire.Message{Op: wire.Ready, Code: uint32(min(max(federates, 1), 1<<30))})
}

// convert changes the type of some handles.
func convert[To, From ~uint32](from []From) []To {
	var to []To
	for _, h := range from {
		to = append(to, To(h))
	}
	return to
}
