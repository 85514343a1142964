package ambassador

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Why a save or a restore has failed. Test for one with [errors.Is].
var (
	ErrRTIUnable        = errors.New("the RTI was unable to")
	ErrFederateFailed   = errors.New("a federate has reported failure")
	ErrFederateResigned = errors.New("a federate has resigned meanwhile")
	ErrSaveTimePassed   = errors.New("the time of the save cannot be honoured")
	ErrAborted          = errors.New("it has been aborted")
)

type failure struct {
	reason error
	why    string
}

func (f *failure) Error() string { return f.why }
func (f *failure) Unwrap() error { return f.reason }

// outcome returns that of a save or a restore.
func outcome(m *wire.Message) error {
	reason := ErrRTIUnable
	switch {
	case m.Has(wire.Yes):
		return nil
	case m.Code == wire.FederateFailed:
		reason = ErrFederateFailed
	case m.Code == wire.FederateResigned:
		reason = ErrFederateResigned
	case m.Op == wire.Saved && m.Code == wire.SaveTimePassed:
		reason = ErrSaveTimePassed
	case m.Op == wire.Saved && m.Code == wire.SaveAborted, m.Op == wire.Restored && m.Code == wire.RestoreAborted:
		reason = ErrAborted
	}
	return &failure{reason, m.Text}
}

// SaveStatus says how far a federate has got with a save.
type SaveStatus uint32

// The standard's save statuses.
const (
	NoSaveInProgress                   = SaveStatus(wire.NoSave)
	FederateInstructedToSave           = SaveStatus(wire.InstructedToSave)
	FederateSaving                     = SaveStatus(wire.Saving)
	FederateWaitingForFederationToSave = SaveStatus(wire.WaitingForSave)
)

// RestoreStatus says how far a federate has got with a restore.
type RestoreStatus uint32

// The standard's restore statuses that last for any time in Tactus.
const (
	NoRestoreInProgress                   = RestoreStatus(wire.NoRestore)
	FederateRestoreRequestPending         = RestoreStatus(wire.RestorePending)
	FederateRestoring                     = RestoreStatus(wire.Restoring)
	FederateWaitingForFederationToRestore = RestoreStatus(wire.WaitingForRestore)
)

// FederateRestoreStatus is one federate's status, and the handle that the restore gives it, or else zero.
type FederateRestoreStatus struct {
	Before, After FederateHandle
	Status        RestoreStatus
}

// RequestFederationSave has every federate told to save now. From that callback until the
// one with the outcome, most calls fail with [ErrSaveInProgress]. A save replaces any other
// of the federation with that label.
func (f *Federate[T]) RequestFederationSave(ctx context.Context, label string) error {
	return f.s.do(ctx, wire.Message{Op: wire.RequestSave, Name: label})
}

// RequestFederationSaveAt asks for a save once every constrained federate has had its messages
// up to t, and waits to pass it. It replaces any such request that stands. It fails with
// [ErrInvalidLogicalTime], [ErrLogicalTimeAlreadyPassed] or [ErrFederateUnableToUseTime].
func (f *Federate[T]) RequestFederationSaveAt(ctx context.Context, label string, t T) error {
	return f.s.do(ctx, wire.Message{Op: wire.RequestSave, Name: label, Flags: wire.Timed, Time: uint64(toBits(t))})
}

// FederateSaveBegun answers InitiateFederateSave. It fails with [ErrSaveNotInitiated].
func (f *Federate[T]) FederateSaveBegun(ctx context.Context) error {
	return f.s.do(ctx, f.s.answer(wire.BeginSave, nil, nil))
}

// FederateSaveComplete follows that. The RTI stores state, which may be nil, with its own, and
// gives it back in InitiateFederateRestore. It fails with [ErrFederateHasNotBegunSave].
func (f *Federate[T]) FederateSaveComplete(ctx context.Context, state []byte) error {
	return f.s.do(ctx, f.s.answer(wire.CompleteSave, state, nil))
}

// FederateSaveNotComplete fails the save. The others are told the cause.
func (f *Federate[T]) FederateSaveNotComplete(ctx context.Context, cause error) error {
	return f.s.do(ctx, f.s.answer(wire.CompleteSave, nil, cmp.Or(cause, ErrFederateFailed)))
}

// AbortFederationSave also calls off a timed save that is to come. It fails with [ErrSaveNotInProgress].
func (f *Federate[T]) AbortFederationSave(ctx context.Context) error {
	return f.s.do(ctx, wire.Message{Op: wire.AbortSave})
}

// QueryFederationSaveStatus is answered by a callback.
func (f *Federate[T]) QueryFederationSaveStatus(ctx context.Context) error {
	return f.s.do(ctx, wire.Message{Op: wire.QuerySave})
}

// RequestFederationRestore asks to go back to a save. It needs the federates that the save
// has, by name or else by type, and the same object model. A callback says whether it can be
// done. While it is, most calls fail with [ErrRestoreInProgress].
func (f *Federate[T]) RequestFederationRestore(ctx context.Context, label string) error {
	return f.s.do(ctx, wire.Message{Op: wire.RequestRestore, Name: label})
}

// FederateRestoreComplete answers InitiateFederateRestore. It fails with [ErrRestoreNotRequested].
func (f *Federate[T]) FederateRestoreComplete(ctx context.Context) error {
	return f.s.do(ctx, f.s.answer(wire.CompleteRestore, nil, nil))
}

// FederateRestoreNotComplete fails the restore, which leaves the RTI as it was.
func (f *Federate[T]) FederateRestoreNotComplete(ctx context.Context, cause error) error {
	return f.s.do(ctx, f.s.answer(wire.CompleteRestore, nil, cmp.Or(cause, ErrFederateFailed)))
}

// AbortFederationRestore fails with [ErrRestoreNotInProgress].
func (f *Federate[T]) AbortFederationRestore(ctx context.Context) error {
	return f.s.do(ctx, wire.Message{Op: wire.AbortRestore})
}

// QueryFederationRestoreStatus is answered by a callback.
func (f *Federate[T]) QueryFederationRestoreStatus(ctx context.Context) error {
	return f.s.do(ctx, wire.Message{Op: wire.QueryRestore})
}

// cut is the federate's side of a save or a restore. The RTI takes its calls until it answers,
// so that none on its way is lost. It is here that they are refused, from when the marker is
// evoked, since the federate's own state is that of that moment.
type cut struct {
	busy    error
	serial  uint32
	markers int // in the inbox
}

func (c *cut) follow(callback *wire.Message) {
	switch callback.Op {
	case wire.InitiateSave:
		c.busy, c.serial = ErrSaveInProgress.with("the save %q is in progress; wait for its outcome", callback.Name), callback.Code
		c.markers--
	case wire.RestoreBegun:
		c.busy = ErrRestoreInProgress.with("a restore is in progress; wait for its outcome")
	case wire.InitiateRestore:
		c.serial = callback.Code
	case wire.Saved, wire.Restored:
		c.busy = nil
	}
}

// free returns why a call cannot be made now, if that is so.
func (s *session) free(ctx context.Context, op wire.Op) error {
	if err := s.usable(ctx); err != nil || s.busy == nil || op.AnyTime() {
		return err
	}
	return s.busy
}

func (s *session) answer(op wire.Op, state []byte, cause error) wire.Message {
	s.mu.Lock()
	defer s.mu.Unlock()
	call := wire.Message{Op: op, Code: s.serial, Flags: wire.Yes.If(cause == nil), Tag: state}
	if cause != nil {
		call.Text = fmt.Sprintf("%.1000s", cause)
	}
	return call
}

// answerSave does not wait. If the save has been aborted meanwhile, a callback says so.
func (s *session) answerSave(state []byte, cause error) {
	done := s.answer(wire.CompleteSave, state, cause)
	if err := checkSize(&done); err != nil {
		done = s.answer(wire.CompleteSave, nil, err)
	}
	// These fail only if the session has, which the next wait reports.
	_ = s.tell(context.Background(), new(s.answer(wire.BeginSave, nil, nil)))
	_ = s.tell(context.Background(), &done)
}

func (s *session) answerRestore(cause error) {
	_ = s.tell(context.Background(), new(s.answer(wire.CompleteRestore, nil, cause))) // as for a save
}

// rewind takes the standing that a restore gives the federate.
func (s *session) rewind(m *wire.Message) error {
	var clock timemgmt.ClockState
	if err := msgpack.Unmarshal(m.Tag, &clock); err != nil {
		return err
	}
	s.clock.Restore(clock)
	s.handle, s.name, s.rights, s.sent = FederateHandle(m.Federate), m.Name, newRights(), m.Limit
	clear(s.federate)
	return nil
}
