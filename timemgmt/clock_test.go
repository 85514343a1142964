package timemgmt_test

import (
	"errors"
	"math"
	"testing"

	"github.com/tactus-rti/tactus/timemgmt"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func regulatingClock(t *testing.T, kind timemgmt.Kind, now, lookahead timemgmt.Time) *timemgmt.Clock {
	t.Helper()
	c := timemgmt.NewClock(kind)
	must(t, c.EnableRegulation(lookahead))
	c.RegulationEnabled(now, 0)
	return &c
}

func advanceClock(t *testing.T, c *timemgmt.Clock, s timemgmt.Service, to timemgmt.Time) {
	t.Helper()
	must(t, c.Advance(s, to))
	c.Grant(to)
}

func TestLookaheadFallsOnlyAsTimeAdvances(t *testing.T) {
	for kind, at := range map[timemgmt.Kind]func(int) timemgmt.Time{
		integer: func(n int) timemgmt.Time { return timemgmt.Time(n) },
		float:   func(n int) timemgmt.Time { return timemgmt.FromFloat(float64(n) / 4) },
	} {
		t.Run(kind.String(), func(t *testing.T) {
			c := regulatingClock(t, kind, 0, at(10))
			for _, step := range []struct{ now, ask, want int }{
				{now: 0, ask: 2, want: 10},
				{now: 3, want: 7},
				{now: 4, ask: 1, want: 6},
				{now: 5, ask: 3, want: 5},
				{now: 7, want: 3},
				{now: 20, want: 3},
				{now: 20, ask: 8, want: 8},
			} {
				advanceClock(t, c, timemgmt.TimeAdvanceRequest, at(step.now))
				if step.ask != 0 {
					must(t, c.ModifyLookahead(at(step.ask)))
				}
				got, err := c.Lookahead()
				must(t, err)
				if got != at(step.want) || c.Bound() != at(step.now+step.want) {
					t.Fatalf("%+v: lookahead %s and bound %s, want %s and %s", step, kind.Format(got),
						kind.Format(c.Bound()), kind.Format(at(step.want)), kind.Format(at(step.now+step.want)))
				}
			}
		})
	}
}

func TestLoweredLookaheadCanBeSentWithDespiteRounding(t *testing.T) {
	c := regulatingClock(t, float, timemgmt.FromFloat(0.1), timemgmt.FromFloat(0.8))
	must(t, c.ModifyLookahead(timemgmt.FromFloat(0.001)))
	for i := 10; i < 90; i++ {
		now := float64(i) / 100
		advanceClock(t, c, timemgmt.TimeAdvanceRequest, timemgmt.FromFloat(now))
		lookahead, err := c.Lookahead()
		must(t, err)
		must(t, c.CheckSend(timemgmt.FromFloat(now+lookahead.Float())))
	}
}

func TestCheckSendSaysWhyItRefuses(t *testing.T) {
	advancing := regulatingClock(t, integer, 10, 2)
	must(t, advancing.Advance(timemgmt.NextMessageRequest, 20))
	closed := regulatingClock(t, integer, 0, 0)
	advanceClock(t, closed, timemgmt.TimeAdvanceRequest, 10)
	lowered := regulatingClock(t, integer, 10, 5)
	must(t, lowered.ModifyLookahead(1))
	fractional := regulatingClock(t, float, timemgmt.FromFloat(1.5), timemgmt.FromFloat(0.25))

	for _, c := range []struct {
		clock *timemgmt.Clock
		time  timemgmt.Time
		want  string
	}{
		{fractional, timemgmt.FromFloat(1.7), "time 1.7 is before 1.75, the time 1.5 plus the lookahead 0.25"},
		{advancing, 21, "time 21 is before 22, the requested time 20 plus the lookahead 2"},
		{closed, 10, "time 10 is not after the time 10; to send at the same instant with lookahead 0, advance with an Available service"},
		{lowered, 14, "time 14 is before 15, which an earlier, longer lookahead promised"},
		{regulatingClock(t, integer, math.MaxInt64, 1), math.MaxInt64, "nothing can be sent after the time 9223372036854775807: no later time exists"},
		{fractional, timemgmt.FromFloat(math.NaN()), "NaN is not a time: give a finite number, zero or more"},
		{fractional, timemgmt.FromFloat(math.Inf(1)), "+Inf is not a time: give a finite number, zero or more"},
		{fractional, timemgmt.FromFloat(-2), "-2 is not a time: give a finite number, zero or more"},
		{lowered, math.MaxUint64, "-1 is not a time: give a finite number, zero or more"},
	} {
		err, want := c.clock.CheckSend(c.time), timemgmt.Error{Exception: "InvalidLogicalTime", Message: c.want}
		if got, ok := errors.AsType[*timemgmt.Error](err); !ok || *got != want {
			t.Errorf("\n got: %v\nwant: %v", err, &want)
		}
	}
}
