package ambassador

import (
	"cmp"
	"context"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
)

// course is how the run goes for a mailbox.
type course[T Time] struct {
	turns    bool
	timeless bool // it is neither regulating nor constrained
	until    T
	ownEnd   T    // its Config's
	stopTime T    // the federation's, which until is never past
	stopped  bool // by an operator
	last     bool // under turns, the last grant ended its run
	inPhase  bool // EndPhase has been called, and has not returned
	paused   func(bool)
}

// Turns reports whether the federation is one shared event queue.
func (m *Mailbox[T]) Turns() bool { return m.turns }

// Phases returns how many rounds of initial data the federation file asks for.
func (m *Mailbox[T]) Phases() int { return m.federate.Phases() }

// EndPhase waits until every federate has ended the present round, and returns what
// they sent in it in receive order, by sender's name. Call it once for each of
// [Mailbox.Phases], or advance to skip those that are left. If ctx ends first, the same
// call takes up the wait again.
func (m *Mailbox[T]) EndPhase(ctx context.Context) ([]Message[T], error) {
	if !m.inPhase {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// The reply comes at once. To give up on it would leave the call in doubt.
		if err := m.federate.EndPhase(context.WithoutCancel(ctx)); err != nil {
			return nil, err
		}
		m.inPhase, m.phaseEnded = true, false
	}
	if err := m.evokeUntil(ctx, func() bool { return m.phaseEnded }); err != nil {
		return nil, err
	}
	m.inPhase = false
	slices.SortStableFunc(m.messages, func(a, b Message[T]) int { return cmp.Compare(a.From, b.From) })
	return m.collect(), nil
}

// SetStopTime brings [Mailbox.Until] forward for the whole federation; see
// [Federate.SetStopTime].
func (m *Mailbox[T]) SetStopTime(ctx context.Context, t T) error {
	err := m.federate.SetStopTime(ctx, t)
	if err == nil {
		m.stopAt(min(t, m.stopTime))
	}
	return err
}

func (m *Mailbox[T]) stopAt(t T) { m.until, m.stopTime = min(m.ownEnd, t), t }

// Measure reports a result of the run; see [Federate.Measure].
func (m *Mailbox[T]) Measure(ctx context.Context, name string, value float64) error {
	return m.federate.Measure(ctx, name, value)
}

// endsByTurns reports whether it is the shared event queue that says when the
// federate is done. It alone knows when the last instant is over.
func (c *course[T]) endsByTurns() bool { return c.turns && !c.timeless && c.until == c.stopTime }

func (m *Mailbox[T]) peek(callback *wire.Message) {
	switch yes := callback.Has(wire.Yes); callback.Op {
	case wire.Grant:
		m.last = yes
	case wire.StopTime:
		m.stopped = m.stopped || yes
	case wire.Paused:
		if m.paused != nil {
			m.paused(yes)
		}
	case wire.InitiateSave:
		m.saver.label, m.saver.checkpoint = callback.Name, callback.Has(wire.All)
	case wire.Saved:
		m.saved(callback.Name, outcome(callback))
	case wire.Scheduled:
		m.hear(callback)
	}
}
