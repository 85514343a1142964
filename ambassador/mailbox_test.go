package ambassador_test

import (
	"context"
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/rti/status"
)

func TestMailboxFederationLastsWhileItHasMembers(t *testing.T) {
	s := newStage(t)
	a, b := openBox(s, floatConfig{Name: "a", Seed: 42, Lookahead: 2}), s.untimed(floatConfig{Name: "b"})
	s.equal([]any{a.Name(), a.Seed(), a.Now(), a.Until(), a.Done()}, []any{"a", int64(42), 0.0, math.MaxFloat64, false})
	s.equal(a.Model().ObjectClassByHandle(s.handlesIn(b.Model()).truck).Path, "Vehicle.Truck")
	x, y := s.statusOf("a"), s.statusOf("b")
	s.equal([]any{x.Regulating, x.Constrained, x.Lookahead.String(), y.Regulating, y.Constrained}, []any{true, true, "2", false, false})

	s.ok(a.Resign(s.ctx))
	s.fails(a.Resign(s.ctx), ambassador.ErrFederateNotExecutionMember)
	s.fails(advanceErr(a.Next(s.ctx, 1)), ambassador.ErrFederateNotExecutionMember)
	s.equal(len(s.server.Status().Federations), 1)
	s.ok(b.Resign(s.ctx))
	s.equal(len(s.server.Status().Federations), 0)
}

func TestFailedJoinLeavesNothingBehind(t *testing.T) {
	s := newStage(t)
	a := s.untimed(floatConfig{Name: "a"})
	join := func(config floatConfig) error { return errOf(ambassador.Join(s.ctx, staged(s, config))) }
	s.fails(join(floatConfig{Name: "a"}), ambassador.ErrFederateNameAlreadyInUse)
	s.fails(join(floatConfig{Name: "b", Lookahead: -1}), ambassador.ErrInvalidLookahead, "-1")
	s.fails(join(floatConfig{Name: "b", Lookahead: math.NaN()}), ambassador.ErrInvalidLookahead)
	s.fails(join(floatConfig{Name: "b", Until: new(-1.0)}), ambassador.ErrInvalidLogicalTime, "Until")
	s.fails(join(floatConfig{Name: "b", Until: new(math.NaN())}), ambassador.ErrInvalidLogicalTime, "Until")
	s.fails(join(floatConfig{Name: "b", Publish: []string{"Truk"}}), ambassador.ErrNameNotFound, "Truk", "Truck")
	s.fails(join(floatConfig{Name: "b", Subscribe: []string{"Nothing"}}), ambassador.ErrNameNotFound)
	s.fails(errOf(ambassador.Join(s.ctx, staged(s, ambassador.Config[int64]{Name: "b"}))), ambassador.ErrCouldNotCreateLogicalTimeFactory)
	s.fails(errOf(ambassador.Join(s.ctx, floatConfig{RTI: s.server.URL()})), ambassador.ErrFederationExecutionDoesNotExist, "rtid run")

	s.equal(len(s.server.Status().Federations[0].Federates), 1)
	a.settle()
	messages, err := a.Poll(s.ctx, 0)
	s.ok(err)
	s.equal(a.lines(messages), []string(nil)) // none of them was lost
}

func TestJoinWaitsForCommonStart(t *testing.T) {
	s := newStage(t)
	config := staged(s, floatConfig{Name: "a", Federates: 2, Lookahead: 1, Publish: noteClass})
	s.fails(errOf(ambassador.Join(s.cancelledAt("a", status.Starting), config)), context.Canceled)
	s.ok(s.reaches("a", ""))

	sent := s.beside(func() error {
		a, err := ambassador.Join(s.ctx, config)
		if err != nil {
			return err
		}
		if err := a.SendAt(s.ctx, "Note", numbered(1), 1); err != nil {
			return err
		}
		return a.Resign(s.ctx)
	})
	s.ok(s.reaches("a", status.Starting))
	b := openBox(s, floatConfig{Name: "b", Federates: 2, Subscribe: noteClass})
	b.step(b.Advance, 5, 5, "interaction Note from=a t=1 n=1")
	s.ok(sent())
}

func TestEnvironment(t *testing.T) {
	s := newStage(t)
	t.Setenv("TACTUS_RTI", s.server.URL())
	t.Setenv("TACTUS_FEDERATION", "launched")
	t.Setenv("TACTUS_FEDERATE", "given")
	t.Setenv("TACTUS_UNTIL", "9007199254740993")
	t.Setenv("TACTUS_SEED", "-7")
	config := ambassador.Config[int64]{Federation: "own", Name: "own", Until: new(int64(5)), Seed: 1}
	joinsAs := func(config ambassador.Config[int64], want ...any) {
		t.Helper()
		m, err := ambassador.Join(s.ctx, config)
		s.ok(err)
		got := []any{s.server.Status().Federations[0].Name, m.Name(), m.Until(), m.Seed()}
		s.ok(m.Resign(s.ctx))
		s.equal(got, want)
	}
	joinsAs(config, "launched", "given", int64(1<<53+1), int64(-7))
	direct := config
	direct.RTI = s.server.URL()
	joinsAs(direct, "own", "own", int64(5), int64(1))

	conn, err := ambassador.Connect(s.ctx, "")
	s.ok(err)
	s.ok(conn.CreateFederationExecution(s.ctx, "launched", ambassador.HLAinteger64Time))
	federate, err := ambassador.JoinFederationExecution(s.ctx, conn, ambassador.Membership{}, ambassador.Callbacks[int64]{})
	s.ok(err)
	s.equal(federate.Name(), "given")
	s.ok(federate.ResignFederationExecution(s.ctx, ambassador.NoAction))
	s.ok(conn.Close())

	t.Setenv("TACTUS_SEED", "lucky")
	_, err = ambassador.Join(s.ctx, config)
	s.equal(fmt.Sprint(err), `TACTUS_SEED: "lucky" is not a whole number`)
	t.Setenv("TACTUS_UNTIL", "1.5")
	s.fails(errOf(ambassador.Join(s.ctx, config)), ambassador.ErrInvalidLogicalTime, "TACTUS_UNTIL", "1.5")
}

func TestPoll(t *testing.T) {
	s := newStage(t)
	a := openBox(s, floatConfig{Name: "a", Lookahead: 5, Publish: noteClass})
	b := openBox(s, floatConfig{Name: "b", Unregulated: true, Subscribe: noteClass})
	s.ok(a.SendAt(s.ctx, "Note", numbered(1), 5))
	a.settle()
	b.settle()
	for _, wait := range []time.Duration{0, time.Millisecond} {
		messages, err := b.Poll(s.ctx, wait)
		s.ok(err)
		s.equal(len(messages), 0)
	}
	ctx, cancel := context.WithTimeout(s.ctx, time.Millisecond)
	defer cancel()
	s.fails(errOf(b.Poll(ctx, time.Hour)), context.DeadlineExceeded)

	s.ok(a.Send(s.ctx, "Note", numbered(2)))
	b.gets("interaction Note from=a n=2")
	b.step(b.NextAvailable, 9, 5, "interaction Note from=a t=5 n=1")
}

func TestSyncLabelCanBeUsedAgain(t *testing.T) {
	const rounds = 30
	s := newStage(t)
	a := s.untimed(floatConfig{Name: "a", Publish: noteClass})
	b := s.untimed(floatConfig{Name: "b", Subscribe: noteClass})
	sent := s.beside(func() (err error) {
		for i := 0; i < rounds && err == nil; i++ {
			if err = a.Send(s.ctx, "Note", numbered(i)); err == nil {
				err = a.Sync(s.ctx, "round")
			}
		}
		return err
	})
	got := 0
	for i := range rounds {
		s.ok(b.Sync(s.ctx, "round"))
		messages, err := b.Poll(s.ctx, 0)
		s.ok(err)
		if got += len(messages); got != i+1 && got != i+2 {
			t.Fatalf("%d notes after round %d: the two are out of step", got, i)
		}
	}
	s.ok(sent())
}

func TestSyncIsTakenUpAgain(t *testing.T) {
	s := newStage(t)
	a, b := s.untimed(floatConfig{Name: "a"}), s.untimed(floatConfig{Name: "b"})
	s.fails(a.Sync(s.cancelledAt("a", status.Synchronizing), "p"), context.Canceled)
	s.equal(s.statusOf("a").WaitingFor, []string{"b"})
	s.ok(b.Sync(s.ctx, "p"))
	a.settle()
	s.ok(errOf(a.Poll(s.ctx, 0))) // meets the end of the point, which must not be forgotten
	s.ok(a.Sync(s.ctx, "p"))
}

func TestSyncOnPointOfOthers(t *testing.T) {
	s := newStage(t)
	a, b := s.actor("a"), s.untimed(floatConfig{Name: "b"})
	s.ok(a.RegisterFederationSynchronizationPoint(s.ctx, "private", nil, a.Handle()))
	s.fails(b.Sync(s.ctx, "private"), ambassador.ErrSynchronizationPointLabelNotAnnounced, "private")
}

func TestKindString(t *testing.T) {
	if got := fmt.Sprint(ambassador.Kind(0), ambassador.Lost, ambassador.Kind(99)); got != "Kind(0) lost Kind(99)" {
		t.Errorf("got %q", got)
	}
}
