package oracle

import (
	"slices"
	"strings"
	"testing"
)

// Schedules that never did anything hard would pass any RTI.
func TestSchedulesAreSoundAndVaried(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(300) {
		steps := Schedule(seed, Options{Unit: FloatUnit})
		if err := Audit(steps); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for _, s := range steps {
			seen[s.Answer.Exception]++
			for i, e := range s.Events {
				seen[string(e.Kind)]++
				if e.Kind == Regulating && e.Time > 0 {
					seen["late regulation"]++
				}
				if e.Kind == Constrained && e.To != s.Who {
					seen["delayed constraint"]++
				}
				if i > 0 && tie(steps, s.Events[i-1], e) && s.Events[i-1].Message > e.Message {
					seen["tie against the order of sending"]++
				}
			}
		}
	}
	for _, what := range []string{
		"ordered", "unordered", "grant", "late regulation", "delayed constraint", "tie against the order of sending",
		"InvalidLogicalTime", "InvalidLookahead", "LogicalTimeAlreadyPassed", "InTimeAdvancingState",
	} {
		if seen[what] < 10 {
			t.Errorf("%s: only %d in all the schedules", what, seen[what])
		}
	}
}

func tie(steps []Step, a, b Event) bool {
	return a.Kind == Ordered && b.Kind == Ordered && a.To == b.To && a.Time == b.Time && steps[a.Message].Name != steps[b.Message].Name
}

func TestAuditFindsEachBrokenPromise(t *testing.T) {
	early, late, grant := Event{0, Ordered, 1, 6}, Event{0, Ordered, 1, 7}, Event{0, Grant, 1, 0}
	run := func(sent Time, events ...Event) []Step {
		return []Step{
			{Who: 0, Op: Join}, {Who: 1, Op: Join}, {Who: 0, Op: Subscribe},
			{Who: 0, Op: EnableConstraint, Events: []Event{{To: 0, Kind: Constrained}}},
			{Who: 1, Op: EnableRegulation, Events: []Event{{To: 1, Kind: Regulating}}},
			{Who: 0, Op: TAR, Events: []Event{{To: 0, Kind: Grant}}},
			{Who: 1, Op: SendAt, Time: sent}, {Who: 1, Op: SendAt, Time: 1}, {Who: 1, Op: Resign},
			{Who: 0, Op: TAR, Time: 1, Events: events}, {Who: 0, Op: Resign},
		}
	}
	good := run(1, early, late, grant)
	if err := Audit(good); err != nil {
		t.Fatal(err)
	}
	for want, steps := range map[string][]Step{
		"without message 7":    run(1, early, grant),
		"doubled":              run(1, early, late, late, grant),
		"came after message 7": run(1, late, early, grant),
		"in its past":          run(0, Event{0, Ordered, 0, 6}, late, grant),
		"wrong order type":     run(1, Event{0, Unordered, 1, 6}, late, grant),
		"wait for ever":        slices.Clone(good[:len(good)-1]),
	} {
		if err := Audit(steps); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}
