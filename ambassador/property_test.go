package ambassador_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/internal/oracle"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

var schedules = flag.Uint64("schedules", 12, "how many random schedules to run against the oracle, for each case")

// TestSchedulesAgainstOracle takes each step in the schedule's order, and
// expects the oracle's answers and callbacks with the horizon and without.
func TestSchedulesAgainstOracle(t *testing.T) {
	t.Run("float", func(t *testing.T) { forSchedules(t, ambassador.HLAfloat64Time, false, (*scheduleRun[float64]).inOrder) })
	t.Run("integer", func(t *testing.T) { forSchedules(t, ambassador.HLAinteger64Time, false, (*scheduleRun[int64]).inOrder) })
}

// TestSchedulesRepeatInParallel lets each federate run at its own pace.
func TestSchedulesRepeatInParallel(t *testing.T) {
	t.Run("float", func(t *testing.T) {
		forSchedules(t, ambassador.HLAfloat64Time, true, (*scheduleRun[float64]).inParallel)
	})
	t.Run("integer", func(t *testing.T) {
		forSchedules(t, ambassador.HLAinteger64Time, true, (*scheduleRun[int64]).inParallel)
	})
}

type scheduleRun[T ambassador.Time] struct {
	conn       *ambassador.Conn
	federation string
	horizon    bool
	steps      []oracle.Step
	players    map[int]*schedulePlayer[T]
}

func forSchedules[T ambassador.Time](t *testing.T, timeType ambassador.TimeType, repeatable bool, play func(*scheduleRun[T], context.Context) error) {
	module, err := omt.Parse("topics.xml", []byte(oracle.FOM))
	if err != nil {
		t.Fatal(err)
	}
	conn, err := ambassador.Connect(t.Context(), rtitest.Start(t).URL())
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	for seed := range *schedules {
		steps := oracle.Schedule(seed, oracle.Options{Unit: oracle.Unit[T](), Repeatable: repeatable})
		for _, horizon := range []bool{false, true} {
			r := &scheduleRun[T]{conn, fmt.Sprint(seed, horizon), horizon, steps, map[int]*schedulePlayer[T]{}}
			ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second) // a grant that never comes
			err := conn.CreateFederationExecution(ctx, r.federation, timeType, module)
			if err == nil {
				err = errors.Join(play(r, ctx), conn.DestroyFederationExecution(ctx, r.federation))
			}
			if cancel(); err != nil {
				t.Fatalf("seed %d, horizon %t: %v", seed, horizon, err)
			}
		}
	}
}

// due returns the callbacks that a federate must have had after so many steps.
func (r *scheduleRun[T]) due(who, steps int) (events []oracle.Event) {
	for _, s := range r.steps[:steps] {
		for _, e := range s.Events {
			if e.To == who {
				events = append(events, e)
			}
		}
	}
	return events
}

func (r *scheduleRun[T]) expect(ctx context.Context, who, steps int) error {
	p, want := r.players[who], r.due(who, steps)
	if err := p.await(ctx, len(want)); err != nil || !slices.Equal(p.events, want) {
		return errors.Join(err, fmt.Errorf("before step %d, federate %d has had\n%v\nwant\n%v", steps, who, p.events, want))
	}
	return nil
}

// take takes one step, once its federate has had the callbacks that came before.
func (r *scheduleRun[T]) take(ctx context.Context, i int) error {
	s := &r.steps[i]
	if s.Op == oracle.Join {
		r.players[s.Who] = &schedulePlayer[T]{}
		return r.players[s.Who].join(ctx, r.conn, r.federation, s, r.horizon)
	}
	if err := r.expect(ctx, s.Who, i); err != nil {
		return err
	}
	if answer, err := r.players[s.Who].call(ctx, s, i); err != nil || answer != s.Answer {
		return errors.Join(err, fmt.Errorf("step %d (%v) is answered %+v", i, s, answer))
	}
	return nil
}

func (r *scheduleRun[T]) inOrder(ctx context.Context) error {
	for i, s := range r.steps {
		if err := r.take(ctx, i); err != nil {
			return err
		}
		switch {
		case s.Op == oracle.Resign:
			delete(r.players, s.Who)
		case r.steps[i+1].Who == s.Who:
			continue // so that sends share frames, and grants share reports
		default:
			if err := errors.Join(r.players[s.Who].catchUp(ctx), r.expect(ctx, s.Who, i+1)); err != nil {
				return err
			}
		}
		for _, who := range slices.Sorted(maps.Keys(r.players)) {
			if err := errors.Join(r.players[who].catchUp(ctx), r.expect(ctx, who, i+1)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *scheduleRun[T]) inParallel(ctx context.Context) error {
	start := slices.IndexFunc(r.steps, func(s oracle.Step) bool {
		return !slices.Contains([]oracle.Op{oracle.Join, oracle.EnableConstraint, oracle.EnableRegulation, oracle.Subscribe}, s.Op)
	})
	for i := range start {
		if err := r.take(ctx, i); err != nil {
			return err
		}
	}
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var running sync.WaitGroup
	for who := range r.players {
		running.Go(func() {
			for i := start; i < len(r.steps) && ctx.Err() == nil; i++ {
				if r.steps[i].Who != who {
					continue
				}
				if err := r.take(ctx, i); err != nil {
					fail(err)
				}
			}
		})
	}
	running.Wait()
	return context.Cause(ctx)
}
