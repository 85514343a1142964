package ambassador

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/tactus-rti/tactus/internal/wire"
)

// State is the part of a save that is the model's own. Its methods run inside the mailbox's
// call that waits, and must not use the mailbox.
//
// A restored model goes on from the call in which it was saved. If that was a request to
// advance, the request stands, and the model must first make the same call again. Until then Now and
// Done are as they were before it, so a loop that begins with that call needs nothing more.
type State interface {
	// Save returns all that the model needs to go on, its random numbers included. An error
	// fails the save, and the model goes on.
	Save(label string) ([]byte, error)
	// Restore puts the model in a saved state, once every federate has agreed to.
	Restore(state []byte) error
}

var (
	// ErrRestored ends the wait of a mailbox whose federation has gone back to a save. The
	// model's [State] has been restored, and the mailbox's own.
	ErrRestored = errors.New("the federation has been restored from a save")
	// ErrStateNotReady is for a [State] that must first ask something outside, such as a program
	// behind a gateway. If Save returns it, so does the call that waits; see [Mailbox.FinishSave].
	ErrStateNotReady = errors.New("the federation waits for this federate's state")
)

// saver is a mailbox's part in saves and restores.
type saver[T Time] struct {
	state      State
	parts      parts
	label      string // of the save under way
	busy       bool   // from a marker until the outcome
	owed       bool   // the save waits for this federate
	checkpoint bool
	incoming   *mailboxState[T] // of the restore under way

	asked    *wire.Message // the request whose outcome Save or Restore waits for
	settled  *wire.Message // that request, if FinishSave has met its outcome; until the next wait
	outcome  error
	planned  *string // the label that SaveAt has asked for
	restored bool    // at some time
	news     error   // ends the present wait
}

// Save has the whole federation save now, and waits for the outcome, which is as for
// [Callbacks].FederationSaved. If ctx ends first, the same call takes up the wait again.
func (m *Mailbox[T]) Save(ctx context.Context, label string) error {
	return m.awaitOutcome(ctx, wire.Message{Op: wire.RequestSave, Name: label})
}

// SaveAt asks for a save at a time, as [Federate.RequestFederationSaveAt] does, and does not
// wait. A [Saved] message gives the outcome, which is [ErrAborted] if a later request by any
// federate has replaced this one.
func (m *Mailbox[T]) SaveAt(ctx context.Context, label string, t T) error {
	err := m.federate.RequestFederationSaveAt(ctx, label, t)
	if err == nil {
		m.dropPlan(label)
		m.saver.planned = &label
	}
	return err
}

// Restore takes the whole federation back to a save, and waits as Save does. The waits of
// the other mailboxes end with [ErrRestored].
func (m *Mailbox[T]) Restore(ctx context.Context, label string) error {
	return m.awaitOutcome(ctx, wire.Message{Op: wire.RequestRestore, Name: label})
}

// FinishSave asks for the model's state again, after [ErrStateNotReady], and waits until the save
// is over. The call that had failed can then be repeated. If that was [Mailbox.Save], it gives
// this save's outcome.
func (m *Mailbox[T]) FinishSave(ctx context.Context) error {
	s := &m.saver
	request := cmp.Or(s.asked, s.settled)
	err := m.catchUp(ctx)
	if s.asked == nil && !errors.Is(err, ErrRestored) {
		s.settled = request
	}
	return err
}

// catchUp sees through a save or a restore that has begun.
func (m *Mailbox[T]) catchUp(ctx context.Context) error {
	return m.evokeUntil(ctx, func() bool { return true })
}

// Restored reports whether the federate has been restored from a save. After [Join] it means
// that the run resumes, so the model's objects exist already.
func (m *Mailbox[T]) Restored() bool { return m.saver.restored }

func (m *Mailbox[T]) awaitOutcome(ctx context.Context, request wire.Message) error {
	s := &m.saver
	repeats := func(earlier *wire.Message) bool {
		return earlier != nil && earlier.Op == request.Op && earlier.Name == request.Name
	}
	over := func() bool { return s.asked == nil }
	if !repeats(s.asked) && !repeats(s.settled) {
		// The outcome of another request, whose wait was given up, is not this one's.
		if err := m.evokeUntil(ctx, over); err != nil {
			return err
		}
		if err := m.request(ctx, request); err != nil {
			return err
		}
		s.asked = &request
	}
	err := m.evokeUntil(ctx, over)
	if request.Op == wire.RequestRestore && errors.Is(err, ErrRestored) {
		return nil
	}
	return cmp.Or(err, s.outcome)
}

// request first sees through any save that is under way, such as a checkpoint.
func (m *Mailbox[T]) request(ctx context.Context, request wire.Message) error {
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		// The reply comes at once. To give up on it would leave the call in doubt.
		err := m.federate.s.do(context.WithoutCancel(ctx), request)
		if !errors.Is(err, ErrSaveInProgress) {
			return err
		}
		if err := m.evokeArrived(ctx); err != nil {
			return err
		}
	}
}

// answerSave gives the RTI the mailbox's state and the model's.
func (m *Mailbox[T]) answerSave() error {
	s, saved := &m.saver, m.capture()
	var err error
	if s.state != nil {
		if saved.Parts, err = s.parts.save(s.label); err == nil {
			saved.Model, err = s.state.Save(s.label)
		}
	} else if s.checkpoint {
		err = errNoModelState
	}
	if errors.Is(err, ErrStateNotReady) {
		return err
	}
	var data []byte
	if saved.HasModel = s.state != nil; err == nil {
		data, err = saved.encode()
	}
	s.owed = false
	m.federate.s.answerSave(data, err)
	return nil
}

var errNoModelState = fmt.Errorf("%w (a Go model sets State in its Config, and a simulator joins with saves)", errNoState)

func (m *Mailbox[T]) saved(label string, err error) {
	s := &m.saver
	s.busy, s.owed = false, false
	if s.asked != nil && s.asked.Op == wire.RequestSave && s.asked.Name == label {
		if s.asked, s.outcome = nil, nil; err != nil {
			s.outcome = fmt.Errorf("the save %q has failed: %w", label, err)
		}
	}
	switch {
	case s.checkpoint: // which leaves a timed save standing
	case s.planned != nil && *s.planned == label:
		s.planned = nil
		m.keep(&Message[T]{Kind: Saved, Name: label, Err: err}, &Envelope[T]{})
	default:
		m.dropPlan(label)
	}
	s.checkpoint = false
}

// dropPlan gives the outcome of a timed save that another has replaced, as the RTI gives none.
func (m *Mailbox[T]) dropPlan(successor string) {
	if s := &m.saver; s.planned != nil && *s.planned != successor {
		err := &failure{ErrAborted, fmt.Sprintf("a request for the save %q has replaced it", successor)}
		m.keep(&Message[T]{Kind: Saved, Name: *s.planned, Err: err}, &Envelope[T]{})
		s.planned = nil
	}
}

func (m *Mailbox[T]) restoreRequested(label string, err error) {
	if err != nil {
		m.saver.asked, m.saver.outcome = nil, fmt.Errorf("the save %q cannot be restored: %w", label, err)
	}
}

// initiateRestore only checks the state, so that a restore that fails changes nothing.
func (m *Mailbox[T]) initiateRestore(_, _ string, _ FederateHandle, data []byte) {
	s := &m.saver
	var err error
	if s.incoming, err = decodeState[T](data); err == nil && (s.state == nil || !s.incoming.HasModel) {
		err = errNoModelState
	}
	m.federate.s.answerRestore(err)
}

func (m *Mailbox[T]) federationRestored(err error) {
	s := &m.saver
	saved := s.incoming
	if s.busy, s.incoming, s.asked, s.outcome = false, nil, nil, err; err != nil {
		return
	}
	if s.restored, s.news = true, ErrRestored; saved == nil {
		s.news = errors.New("the federation has been restored, and this federate could not be")
	} else if err := errors.Join(m.reinstate(saved), s.parts.restore(saved.Parts), s.state.Restore(saved.Model)); err != nil {
		s.news = fmt.Errorf("the federation has been restored, and this federate could not be: %w", err)
	}
}
