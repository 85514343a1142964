package ambassador

import (
	"context"
	"math"

	"github.com/tactus-rti/tactus/internal/wire"
)

// These are Tactus's own services, which concern a run as a whole.

// plan is what the RTI has said of the run.
type plan struct {
	turns  bool
	phases int

	// An event's name and arguments leave the federate only if it is heard.
	heard    map[string]bool
	allHeard bool
	named    bool // the RTI suspects a loop, and wants every name
}

func (s *session) takePlan(m *wire.Message) {
	s.plan = plan{turns: m.Has(wire.Turns), phases: int(m.Code), heard: map[string]bool{}, allHeard: m.Has(wire.All), named: m.Has(wire.Yes)}
	for _, item := range m.Items {
		s.plan.heard[item.Name] = true
	}
	if s.plan.turns {
		s.clock.TakeTurns()
	}
}

func (f *Federate[T]) plan() plan {
	f.s.mu.Lock()
	defer f.s.mu.Unlock()
	return f.s.plan
}

// Phases returns how many rounds of initial data the federation file asks for.
func (f *Federate[T]) Phases() int { return f.plan().phases }

// EndPhase says that the federate has sent its data for the present round. The callback
// PhaseEnded follows when all have, after what they sent in receive order. A request
// to advance ends all of a federate's phases. It fails with [ErrBadRequest] if none is left.
func (f *Federate[T]) EndPhase(ctx context.Context) error {
	return f.s.do(ctx, wire.Message{Op: wire.EndPhase})
}

// SetStopTime ends the run at t, unless it is to end sooner. What is stamped t still
// happens. It fails with [ErrTimeRegulationIsNotEnabled], [ErrInTimeAdvancingState], or
// [ErrInvalidLogicalTime] for a time that the federate could not stamp a message with.
// Under turns the lookahead does not count.
func (f *Federate[T]) SetStopTime(ctx context.Context, t T) error {
	return f.s.do(ctx, wire.Message{Op: wire.SetStopTime, Time: uint64(toBits(t))})
}

// Measure reports a result of the run, such as a mean wait, for rtid run to show and
// for a study to average. The last value for a name stands. It must be finite.
func (f *Federate[T]) Measure(ctx context.Context, name string, value float64) error {
	return f.s.do(ctx, wire.Message{Op: wire.Measure, Name: name, Limit: math.Float64bits(value)})
}
