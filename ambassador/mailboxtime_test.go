package ambassador_test

import (
	"cmp"
	"context"
	"math"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/status"
)

// sourceAndSink opens a mailbox "a" that only regulates and sends notes, and one
// named "b" that is only constrained and gets them. One goroutine can drive both.
func sourceAndSink[T ambassador.Time](s *stage, lookahead, until T) (a, b box[T]) {
	s.Helper()
	a = openBox(s, ambassador.Config[T]{Name: "a", Unconstrained: true, Lookahead: lookahead, Publish: noteClass})
	b = openBox(s, ambassador.Config[T]{Name: "b", Unregulated: true, Until: new(cmp.Or(until, ambassador.Final[T]())), Subscribe: noteClass})
	return a, b
}

func TestNextStopsAtMessagesAndAdvanceDoesNot(t *testing.T) {
	s := newStage(t)
	a, b := sourceAndSink(s, 1.0, 0)
	for n, at := range []float64{7, 2, 2, 6, 3} {
		s.ok(a.SendAt(s.ctx, "Note", numbered(n), at))
	}
	a.step(a.Advance, 10, 10)
	b.step(b.Next, 1.5, 1.5)
	b.step(b.Next, 9, 2, "interaction Note from=a t=2 n=1", "interaction Note from=a t=2 n=2")
	b.step(b.Advance, 6, 6, "interaction Note from=a t=3 n=4", "interaction Note from=a t=6 n=3")

	s.fails(advanceErr(b.Next(s.ctx, 5)), ambassador.ErrLogicalTimeAlreadyPassed)
	s.fails(advanceErr(b.Advance(s.ctx, math.NaN())), ambassador.ErrInvalidLogicalTime)
	s.fails(a.SendAt(s.ctx, "Note", nil, 10.5), ambassador.ErrInvalidLogicalTime, "10.5", "lookahead 1")
	b.step(b.Next, math.Inf(1), 7, "interaction Note from=a t=7 n=0")
}

func TestTiesGoBySenderName(t *testing.T) {
	s := newStage(t)
	sink := openBox(s, floatConfig{Name: "sink", Unregulated: true, Subscribe: noteClass})
	for _, name := range []string{"b", "c", "a"} {
		m := openBox(s, floatConfig{Name: name, Lookahead: 1, Publish: noteClass})
		s.ok(m.SendAt(s.ctx, "Note", nil, 1))
		s.ok(m.Resign(s.ctx))
	}
	sink.step(sink.Next, 5, 1, "interaction Note from=a t=1", "interaction Note from=b t=1", "interaction Note from=c t=1")
}

func TestUntil(t *testing.T) {
	s := newStage(t)
	a, b := sourceAndSink(s, 10.0, 10)
	s.ok(a.SendAt(s.ctx, "Note", numbered(1), 10))
	s.ok(a.SendAt(s.ctx, "Note", numbered(3), 11))
	a.settle()
	final := ambassador.Final[float64]()
	b.step(b.NextAvailable, final, 10, "interaction Note from=a t=10 n=1")
	s.equal(b.Done(), false) // more may come at 10

	s.ok(a.SendAt(s.ctx, "Note", numbered(2), 10))
	a.step(a.Advance, 20, 20)
	b.step(b.NextAvailable, final, 10, "interaction Note from=a t=10 n=2")
	s.equal([]any{b.Done(), b.Until()}, []any{true, 10.0})
	b.step(b.Advance, 15, 10)
}

func TestAvailableFormsEndAtUntil(t *testing.T) {
	s := newStage(t)
	a := openBox(s, floatConfig{Name: "a", Until: new(10.0)})
	a.step(a.NextAvailable, a.Until(), 10)
	a.step(a.NextAvailable, a.Until(), 10)
	s.equal(a.Done(), true)
}

func TestMessageGivesItsOrder(t *testing.T) {
	s := newStage(t)
	a := openBox(s, floatConfig{Name: "a", Lookahead: 1, Publish: noteClass})
	u := openBox(s, floatConfig{Name: "u", Unregulated: true, Publish: noteClass})
	b := openBox(s, floatConfig{Name: "b", Unregulated: true, Subscribe: noteClass})
	s.ok(u.SendAt(s.ctx, "Note", nil, 1))
	u.settle()
	s.ok(a.SendAt(s.ctx, "Note", nil, 1))
	a.step(a.Advance, 1, 1)
	_, messages, err := b.Advance(s.ctx, 1)
	s.ok(err)
	s.equal([]any{messages[0].From, messages[0].Order, messages[1].From, messages[1].Order}, []any{"u", omt.Receive, "a", omt.Timestamp})
}

func TestFinalTimeEndsTheRun(t *testing.T) {
	t.Run("float64", func(t *testing.T) { testFinalTime(t, math.MaxFloat64) })
	t.Run("int64", func(t *testing.T) { testFinalTime[int64](t, math.MaxInt64) })
}

func testFinalTime[T ambassador.Time](t *testing.T, final T) {
	s := newStage(t)
	s.equal(ambassador.Final[T](), final)
	a := openBox(s, ambassador.Config[T]{Name: "a", Lookahead: 1, Publish: noteClass})
	b := openBox(s, ambassador.Config[T]{Name: "b", Lookahead: 1, Subscribe: noteClass})
	s.ok(a.SendAt(s.ctx, "Note", nil, 1000))
	idle := s.beside(func() error { return advanceErr(a.Next(s.ctx, final)) })
	b.step(b.Next, final, 1000, "interaction Note from=a t=1000")
	s.equal(b.Done(), false)
	b.step(b.Next, final, final)
	s.ok(idle())
	s.equal([]bool{a.Done(), b.Done()}, []bool{true, true})
	s.fails(a.SendAt(s.ctx, "Note", nil, final), ambassador.ErrInvalidLogicalTime)
}

func TestIntegerTimesAreExact(t *testing.T) {
	const big = 1<<53 + 1 // no float64 holds it
	s := newStage(t)
	a, b := sourceAndSink[int64](s, 1, 0)
	a.step(a.Advance, big-1, big-1)
	s.fails(a.SendAt(s.ctx, "Note", nil, big-1), ambassador.ErrInvalidLogicalTime)
	s.fails(a.SendAt(s.ctx, "Note", nil, -1), ambassador.ErrInvalidLogicalTime)
	s.ok(a.SendAt(s.ctx, "Note", nil, big+1))
	s.ok(a.SendAt(s.ctx, "Note", nil, big))
	a.step(a.Advance, big+2, big+2)
	b.step(b.Next, math.MaxInt64, big, "interaction Note from=a t=9007199254740993")
	b.step(b.Next, math.MaxInt64, big+1, "interaction Note from=a t=9007199254740994")
}

func TestZeroLookahead(t *testing.T) {
	s := newStage(t)
	a := openBox(s, floatConfig{Name: "a", Publish: noteClass, Subscribe: noteClass})
	b := openBox(s, floatConfig{Name: "b", Publish: noteClass, Subscribe: noteClass})
	echoed := s.beside(func() error {
		now, messages, err := b.NextAvailable(s.ctx, 9)
		if err != nil {
			return err
		}
		for _, m := range messages {
			if err := b.SendAt(s.ctx, "Note", m.Fields, now); err != nil {
				return err
			}
		}
		return advanceErr(b.Advance(s.ctx, 3))
	})
	a.step(a.AdvanceAvailable, 3, 3)
	s.ok(a.SendAt(s.ctx, "Note", numbered(1), 3))
	a.step(a.NextAvailable, 9, 3, "interaction Note from=b t=3 n=1")

	// A plain advance closes the instant.
	a.step(a.Advance, 3, 3)
	s.ok(echoed())
	s.fails(a.SendAt(s.ctx, "Note", nil, 3), ambassador.ErrInvalidLogicalTime, "Available")
	s.ok(a.SendAt(s.ctx, "Note", nil, math.Nextafter(3, 4)))
}

func TestAdvanceIsTakenUpAgain(t *testing.T) {
	s := newStage(t)
	a, b := sourceAndSink(s, 1.0, 8)
	s.ok(a.Send(s.ctx, "Note", numbered(1)))
	a.settle()
	now, messages, err := b.Next(s.cancelledAt("b", status.Advancing), 9)
	s.fails(err, context.Canceled)
	s.equal([]any{now, len(messages)}, []any{0.0, 0})
	s.fails(advanceErr(b.Next(s.ctx, 7)), ambassador.ErrInTimeAdvancingState)
	s.fails(advanceErr(b.Advance(s.ctx, 9)), ambassador.ErrInTimeAdvancingState)

	s.ok(a.SendAt(s.ctx, "Note", numbered(2), 3))
	a.step(a.Advance, 20, 20)
	b.step(b.Next, 9, 3, "interaction Note from=a n=1", "interaction Note from=a t=3 n=2")
	b.step(b.Next, 9, 8)
}

func TestGrantMetByPollIsStillReturned(t *testing.T) {
	s := newStage(t)
	a, b := sourceAndSink(s, 1.0, 0)
	s.fails(advanceErr(b.Next(s.cancelledAt("b", status.Advancing), 9)), context.Canceled)
	s.ok(a.SendAt(s.ctx, "Note", nil, 3))
	a.step(a.Advance, 20, 20)
	b.settle()
	b.gets("interaction Note from=a t=3")
	b.step(b.Next, 9, 3)
	b.step(b.Next, 9, 9)
}
