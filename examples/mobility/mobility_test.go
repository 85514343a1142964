package mobility_test

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/sharedtest"
)

// As the federation file has them.
const (
	allCargo   = 24*5000 + 8000
	mainBerths = 2
	step       = 0.05
)

func TestMobility(t *testing.T) {
	r := run(t, 1, "30")
	t.Run("cargo is conserved", func(t *testing.T) {
		conserves(t, r)
		if got := r.sequential.InTheatre + r.sequential.Delivered; got != allCargo { // by now all has arrived
			t.Errorf("one after the other there are %d tonnes, want %d", got, allCargo)
		}
	})
	t.Run("ships divert only when coupled, and it helps", func(t *testing.T) {
		if r.coupled.Diverted == 0 || r.sequential.Diverted != 0 ||
			r.coupled.Delivered <= r.sequential.Delivered || r.coupled.DaysWaited >= r.sequential.DaysWaited {
			t.Error(r.text)
		}
	})
	t.Run("each diversion follows a backlog", func(t *testing.T) {
		lines, diversions := r.lines(t), 0
		for _, l := range lines {
			if l.Values.Port == "Spare" {
				diversions++
				if n := waitingAtMain(lines, l.Time-step); n < mainBerths {
					t.Errorf("%s diverted on day %v, with %d waiting", l.Object, l.Time, n)
				}
			}
		}
		if diversions != r.coupled.Diverted {
			t.Errorf("%d ships diverted, and %d came to the spare port", diversions, r.coupled.Diverted)
		}
	})
	t.Run("the steps do not drift", func(t *testing.T) {
		if !strings.Contains(r.text, "| 600 steps to day 30\n") {
			t.Error(r.text)
		}
		for _, l := range r.lines(t) {
			if l.From == "lift" && l.Time != math.Round(l.Time*20)/20 {
				t.Errorf("the lift sent at %v", l.Time)
			}
		}
	})
	t.Run("the seed decides the run", func(t *testing.T) {
		if again := run(t, 1, "30"); !bytes.Equal(r.trace, again.trace) || r.text != again.text {
			t.Errorf("one seed gave two traces or reports:\n%s\n%s", r.text, again.text)
		}
		if bytes.Equal(r.trace, run(t, 2, "30").trace) {
			t.Error("two seeds gave one trace")
		}
	})
}

// conserves adds up counts that the two federates keep apart.
func conserves(t *testing.T, r result) {
	t.Helper()
	if got := r.toCome + r.coupled.InTheatre + r.coupled.Delivered; got != allCargo {
		t.Errorf("there are %d tonnes, want %d:\n%s", got, allCargo, r.text)
	}
}

// waitingAtMain counts the ships that the trace shows waiting at the main port on a day.
func waitingAtMain(lines []line, day float64) (n int) {
	states, diverted := map[string]string{}, map[string]bool{}
	for _, l := range lines {
		if l.Time <= day+1e-9 && l.Values.State != "" {
			states[l.Object] = l.Values.State
		}
		diverted[l.Object] = diverted[l.Object] || l.Values.Port == "Spare"
	}
	for ship, state := range states {
		if state == "Waiting" && !diverted[ship] {
			n++
		}
	}
	return n
}

func TestAnEndBetweenSteps(t *testing.T) {
	r := run(t, 1, "14.33")
	if !strings.Contains(r.text, "| 287 steps to day 14.33\n") {
		t.Errorf("want a short last step:\n%s", r.text)
	}
	if r.toCome == 0 || r.coupled.InTheatre == 0 || r.coupled.Delivered == 0 {
		t.Errorf("want cargo at every stage:\n%s", r.text)
	}
	conserves(t, r)
}

// Diversion is all that coupling adds, so without it the two ways of running must agree.
func TestWithoutDiversionTheOutcomesAgree(t *testing.T) {
	for property, waits := range map[string]bool{"port.berths=24": false, "lift.divert_at=100": true} {
		t.Run(property, func(t *testing.T) {
			r := run(t, 1, "18", property)
			if r.coupled.Diverted != 0 || (r.coupled.DaysWaited > 0) != waits {
				t.Error(r.text)
			}
			if r.coupled != r.sequential {
				t.Errorf("coupled %+v, sequential %+v", r.coupled, r.sequential)
			}
			conserves(t, r)
		})
	}
}

func TestTheGeneratedFileIsCurrent(t *testing.T) {
	sharedtest.Watch(t, "mobility.xml", "../../cmd/rtid/internal/fomgen/*.go")
	generate := exec.CommandContext(t.Context(), "go", "run", "../../cmd/rtid", "fom", "gen", "mobility.xml", "--package", "model")
	generate.Stderr = t.Output()
	want, err := generate.Output()
	check(t, err)
	got, err := os.ReadFile("model/fom.go")
	check(t, err)
	if !bytes.Equal(got, want) {
		t.Error("model/fom.go is out of date; run go generate ./examples/mobility/...")
	}
}
