package driving_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/examples/driving/road"
	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/launcher"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// lane names the vehicles from the front.
var lane = []string{road.Driven, "car1", "car2", "car3", "car4"}

// result is what one run of the federation gave.
type result struct {
	text     string
	trace    []byte
	took     time.Duration
	braked   map[string]float64 // when each vehicle first did, by the trace
	leastGap float64
}

// run runs the federation file at a pace, or at none for zero, and with another script if one is given.
func run(t *testing.T, pace float64, script string) result {
	t.Helper()
	sharedtest.Watch(t, "driver/*.go", "traffic/*.go")
	file, err := launcher.Load("federation.yaml")
	check(t, err)
	if file.Pace != 1 {
		t.Fatalf("the file's pace is %v, want real time", file.Pace)
	}
	file.Pace = pace
	if script != "" {
		file, err = file.With("driver.script", json.RawMessage(script))
		check(t, err)
	}
	tracePath := filepath.Join(t.TempDir(), "trace.jsonl")
	began := time.Now()
	report, err := launcher.Run(t.Context(), file, launcher.Options{Trace: tracePath, Log: t.Output()})
	check(t, err)
	defer report.Close()

	r := result{took: time.Since(began), braked: map[string]float64{}, leastGap: math.Inf(1)}
	var text strings.Builder
	check(t, report.WriteText(&text))
	r.text = text.String()
	r.trace, err = os.ReadFile(tracePath)
	check(t, err)
	r.replay(t)
	return r
}

// replay finds the braking and the gaps in the trace.
func (r *result) replay(t *testing.T) {
	t.Helper()
	vehicles := map[string]*road.Vehicle{}
	for _, name := range lane {
		vehicles[name] = new(road.Vehicle)
	}
	steps := 0
	for text := range bytes.Lines(r.trace) {
		var line struct {
			Time   float64
			Object string
			Values json.RawMessage // only those that changed
		}
		check(t, json.Unmarshal(text, &line))
		check(t, json.Unmarshal(line.Values, vehicles[line.Object]))
		if vehicles[line.Object].Acceleration < -0.5 && r.braked[line.Object] == 0 {
			r.braked[line.Object] = line.Time
		}
		if line.Object == lane[len(lane)-1] { // the last line of its instant
			steps++
			for i, name := range lane[1:] {
				r.leastGap = min(r.leastGap, vehicles[name].Gap(vehicles[lane[i]]))
			}
		}
	}
	if steps != 100 {
		t.Fatalf("the trace has %d steps of the traffic, want 100", steps)
	}
}

func TestDriving(t *testing.T) {
	// This run also builds the programs, which could otherwise pass for pacing.
	unpaced := run(t, 0, "")
	const pace = 4
	paced := run(t, pace, "")

	t.Run("the followers brake in order", func(t *testing.T) {
		if got := paced.braked[road.Driven]; got != 2.02 {
			t.Errorf("the driver braked in the step to %v, want the first after 2", got)
		}
		for i, name := range lane[1:] {
			if paced.braked[name] <= paced.braked[lane[i]] {
				t.Errorf("%s did not brake after %s: %v", name, lane[i], paced.braked)
			}
			if want := fmt.Sprintf("| %s braked at %.1f s,", name, paced.braked[name]); !strings.Contains(paced.text, want) {
				t.Errorf("want %q in\n%s", want, paced.text)
			}
		}
	})
	t.Run("none collides", func(t *testing.T) {
		if paced.leastGap <= 0 {
			t.Errorf("a gap fell to %v m", paced.leastGap)
		}
	})
	t.Run("the pace changes no result", func(t *testing.T) {
		if !bytes.Equal(paced.trace, unpaced.trace) || paced.text != unpaced.text {
			t.Errorf("the traces or reports differ:\n%s\n%s", paced.text, unpaced.text)
		}
	})
	t.Run("the run takes its time", func(t *testing.T) {
		if least := 10 * time.Second / pace; paced.took < least {
			t.Errorf("it took %v, want %v or more", paced.took, least)
		}
	})
}

func TestNobodyBrakesUnlessTheDriverDoes(t *testing.T) {
	r := run(t, 20, "[]")
	if len(r.braked) > 0 || strings.Count(r.text, "did not brake") != len(lane)-1 {
		t.Errorf("these braked: %v\n%s", r.braked, r.text)
	}
}

// Here followers that did not react would run into a standing car.
func TestNoneCollidesInAnEmergencyStop(t *testing.T) {
	r := run(t, 20, `[{"at": 1, "acceleration": -9}]`)
	if r.leastGap <= 0 || !strings.Contains(r.text, "drove 60 m, and ended at 0.0 m/s") {
		t.Errorf("the least gap was %v m:\n%s", r.leastGap, r.text)
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
