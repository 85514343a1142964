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
		d.periods = append(d.periods, period[T]{p, length, 1})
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
}

type period[T ambassador.Time] struct {
	Period[T]
	length *timemgmt.Step
	next   int64
}

func (d *driver[T]) run(ctx context.Context) (err error) {
	mb := d.mb
	if _, ok := mb.NextStep(); !ok {
		return errors.New("the federate has no step; give it one in the federation file, as in `step: 0.05`")
	}
	for phase := 1; phase <= max(mb.Phases(), 1); phase++ {
		if err := d.model.Initialize(ctx, mb, phase, d.take()); err != nil {
			return fmt.Errorf("in phase %d: %w", phase, err)
		}
		if phase <= mb.Phases() {
			if d.messages, err = mb.EndPhase(ctx); err != nil {
				return err
			}
		}
	}
	if !mb.Turns() {
		// So that the first step, like every other, has all up to its start.
		_, err = d.advance(ctx, mb.Now())
	}
	for err == nil && !mb.Done() {
		err = d.step(ctx)
	}
	if err != nil {
		return err
	}
	return d.model.Terminate(ctx, d.take())
}

// step works ahead of its grant, beside the others, unless it must wait for its turn.
func (d *driver[T]) step(ctx context.Context) (err error) {
	from := d.mb.Now()
	to, _ := d.mb.NextStep()
	if d.mb.Turns() {
		// A run that is stopped at the last step's time grants that again.
		if to, err = d.advance(ctx, to); err != nil || to == from {
			return err
		}
		return d.execute(ctx, to)
	}
	if to = min(to, d.mb.Until()); to > from {
		if err := d.execute(ctx, to); err != nil {
			return err
		}
	}
	_, err = d.advance(ctx, to)
	return err
}

func (d *driver[T]) advance(ctx context.Context, to T) (T, error) {
	granted, messages, err := d.mb.Advance(ctx, to)
	d.messages = append(d.messages, messages...)
	return granted, err
}

func (d *driver[T]) take() (messages []ambassador.Message[T]) {
	messages, d.messages = d.messages, nil
	return messages
}

func (d *driver[T]) execute(ctx context.Context, to T) error {
	if err := d.model.Execute(ctx, to, d.take()); err != nil {
		return fmt.Errorf("in the step to %v: %w", to, err)
	}
	for i := range d.periods {
		for p := &d.periods[i]; timemgmt.ValueOf[T](p.length.Times(p.next)) <= to; p.next++ {
			if err := p.Complete(ctx, p.next); err != nil {
				return fmt.Errorf("at the end of period %d: %w", p.next, err)
			}
		}
	}
	return nil
}
