// Package stepped drives a model that goes in fixed steps of time.
//
// The model implements [Model], and [Run] does the rest: it joins, goes through the
// phases of the start, steps to the end of the run, and resigns. The step is the
// federation file's. Stepped and event-driven federates mix, with or without turns.
package stepped

import (
	"context"
	"errors"
	"fmt"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Model is a simulation that wants to be driven. Its methods are called one at a time.
// It sends through the mailbox, and leaves advancing and resigning to [Run]. An error
// ends the run as a failure; see [ambassador.Federate.Fail].
type Model[T ambassador.Time] interface {
	// Initialize is called once for each phase, counted from 1, or once if the file
	// has none. The messages are what the others sent, with no time, in the phase before.
	// Those of the last phase come with the first step.
	Initialize(ctx context.Context, mb *ambassador.Mailbox[T], phase int, messages []ambassador.Message[T]) error

	// Execute takes the model to the end of a step. It stamps what it sends with that
	// time. The messages are all those up to the start of the step; under turns, also
	// those that were sent before its turn at the end.
	Execute(ctx context.Context, to T, messages []ambassador.Message[T]) error

	// Terminate ends a run that has not failed, and is the place to report measures.
	// The messages are those that no step has had.
	Terminate(ctx context.Context, messages []ambassador.Message[T]) error
}

// Pauser is a [Model] that wants to know when an operator pauses the run. Its methods
// come between steps, and must not use the mailbox.
type Pauser interface {
	Pause()
	Resume()
}

// Period is a longer interval, such as a day, whose ends a model wants to know of.
type Period[T ambassador.Time] struct {
	Length string // as for [ambassador.Config.Step]
	// Complete is called after the step that reaches the end of the nth period, counted
	// from 1. What it sends is stamped as in that step.
	Complete func(ctx context.Context, n int64) error
}

// Run drives a model through one run. The config needs no lookahead, and its Step is
// the default for when the federation file gives none. If the end of the run is not a
// multiple of the step, the last step is shorter.
func Run[T ambassador.Time](ctx context.Context, config ambassador.Config[T], model Model[T], periods ...Period[T]) (err error) {
	d := driver[T]{model: model}
	for _, p := range periods {
		length, err := timemgmt.KindOf[T]().ParseStep(p.Length)
		if err != nil {
			return fmt.Errorf("the length of a period: %w", err)
		}
		d.periods = append(d.periods, period[T]{p, length})
	}
	d.at.Periods = make([]int64, len(periods))
	if _, ok := model.(Restorer[T]); config.State != nil && !ok {
		return fmt.Errorf("the config has a State, so %T needs the method Restored; see stepped.Restorer", model)
	}
	if pauser, ok := model.(Pauser); ok {
		config.Paused = func(paused bool) {
			if paused {
				pauser.Pause()
			} else {
				pauser.Resume()
			}
		}
	}
	if d.mb, err = ambassador.Join(ctx, config); err != nil {
		return err
	}
	return d.mb.Finish(context.WithoutCancel(ctx), d.run(ctx))
}

type driver[T ambassador.Time] struct {
	mb       *ambassador.Mailbox[T]
	model    Model[T]
	periods  []period[T]
	messages []ambassador.Message[T] // that the model has not had
	at       place[T]
	waiting  bool // for the RTI, and not for the model
	restored bool // and the model has yet to be told
}

type period[T ambassador.Time] struct {
	Period[T]
	length *timemgmt.Step
}

func (d *driver[T]) run(ctx context.Context) error {
	if _, ok := d.mb.NextStep(); !ok {
		return errors.New("the federate has no step; give it one in the federation file, as in `step: 0.05`")
	}
	_, err := d.mb.Attach("stepped", d)
	if err == nil && d.mb.Restored() {
		err = ambassador.ErrRestored
	}
	for over := false; ; {
		switch {
		case errors.Is(err, ambassador.ErrRestored):
			d.restored = false
			over, err = false, d.model.(Restorer[T]).Restored(ctx, d.mb) // only one with a State is restored
		case err != nil || over:
			return err
		default:
			over, err = d.next(ctx)
		}
	}
}

// next does what is due at the driver's place. A call that fails may have been ended by a
// restore, so the place changes only after one that has not.
func (d *driver[T]) next(ctx context.Context) (over bool, err error) {
	switch mb, at := d.mb, &d.at; {
	case at.InPhase || at.Advancing:
		return false, d.wait(ctx)
	case at.Phase < max(mb.Phases(), 1):
		phase := at.Phase + 1
		if err := d.outcome(d.model.Initialize(ctx, mb, phase, d.take())); err != nil {
			return false, fmt.Errorf("in phase %d: %w", phase, err)
		}
		at.Phase, at.InPhase = phase, phase <= mb.Phases()
	case !at.Begun:
		// So that the first step, like every other, has all up to its start.
		at.Begun, at.Advancing, at.From, at.To = true, !mb.Turns(), mb.Now(), mb.Now()
	case !mb.Done():
		return false, d.step(ctx)
	default:
		return true, d.outcome(d.model.Terminate(ctx, d.take()))
	}
	return false, nil
}

// step works ahead of its grant, beside the others, unless it must wait for its turn.
func (d *driver[T]) step(ctx context.Context) error {
	from := d.mb.Now()
	to, _ := d.mb.NextStep()
	if !d.mb.Turns() {
		if to = min(to, d.mb.Until()); to > from {
			if err := d.execute(ctx, to); err != nil {
				return err
			}
		}
	}
	d.at.Advancing, d.at.From, d.at.To = true, from, to
	return nil
}

// wait is where saves happen, so the mailbox holds the messages meanwhile.
func (d *driver[T]) wait(ctx context.Context) (err error) {
	d.mb.PutBack(d.take())
	granted := d.at.From
	if d.waiting = true; d.at.InPhase {
		d.messages, err = d.mb.EndPhase(ctx)
	} else {
		granted, d.messages, err = d.mb.Advance(ctx, d.at.To)
	}
	if d.waiting = false; err != nil {
		return err
	}
	// A run that is stopped at the last step's time grants that again.
	if d.at.InPhase, d.at.Advancing = false, false; d.mb.Turns() && granted != d.at.From {
		return d.execute(ctx, granted)
	}
	return nil
}

func (d *driver[T]) take() (messages []ambassador.Message[T]) {
	messages, d.messages = d.messages, nil
	return messages
}

func (d *driver[T]) execute(ctx context.Context, to T) error {
	if err := d.outcome(d.model.Execute(ctx, to, d.take())); err != nil {
		return fmt.Errorf("in the step to %v: %w", to, err)
	}
	for i, p := range d.periods {
		for n := d.at.Periods[i] + 1; timemgmt.ValueOf[T](p.length.Times(n)) <= to; n++ {
			if err := d.outcome(p.Complete(ctx, n)); err != nil {
				return fmt.Errorf("at the end of period %d: %w", n, err)
			}
			d.at.Periods[i] = n
		}
	}
	return nil
}
