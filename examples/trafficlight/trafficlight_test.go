package trafficlight_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/examples/trafficlight/junction"
	"github.com/tactus-rti/tactus/launcher"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// result is what one run of the federation gave.
type result struct {
	text  string
	trace []byte
	seeds map[string]int64
}

func run(t *testing.T, seed int64) result {
	t.Helper()
	return runUntil(t, seed, "3600", filepath.Join(t.TempDir(), "trace.jsonl"), launcher.Saves{})
}

func runUntil(t *testing.T, seed int64, until json.Number, tracePath string, saves launcher.Saves) result {
	t.Helper()
	file, err := launcher.Load("federation.yaml")
	if err != nil {
		t.Fatal(err)
	}
	file.Seed, file.Until = seed, until
	report, err := launcher.Run(t.Context(), file, launcher.Options{Trace: tracePath, Saves: saves, Log: t.Output()})
	if err != nil {
		t.Fatal(err)
	}
	defer report.Close()

	var text strings.Builder
	if err := report.WriteText(&text); err != nil {
		t.Fatal(err)
	}
	trace, err := os.ReadFile(tracePath)
	if err != nil {
		t.Fatal(err)
	}
	seeds := map[string]int64{}
	for _, federate := range report.Federates {
		seeds[federate.Name] = federate.Seed
	}
	return result{text.String(), trace, seeds}
}

func TestTheSeedDecidesTheRun(t *testing.T) {
	first, again, other := run(t, 1), run(t, 1), run(t, 2)
	if lines := bytes.Count(first.trace, []byte("\n")); lines < 1000 {
		t.Errorf("the trace has only %d lines", lines)
	}
	if !bytes.Equal(first.trace, again.trace) || first.text != again.text {
		t.Errorf("one seed gave two traces or reports:\n%s\n%s", first.text, again.text)
	}
	if bytes.Equal(first.trace, other.trace) {
		t.Error("two seeds gave one trace")
	}
}

func TestTheManualShowsThisRun(t *testing.T) {
	got := run(t, 1)
	page := func(name string) string {
		text, err := os.ReadFile("../../" + name)
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	for _, name := range []string{"README.md", "docs/running.md"} {
		if !strings.Contains(page(name), got.text) {
			t.Errorf("%s does not show\n%s", name, got.text)
		}
	}
	for line := range strings.Lines(page("docs/monitoring.md")) {
		if strings.HasPrefix(line, `{"v":1,`) && !bytes.Contains(got.trace, []byte(line)) {
			t.Errorf("docs/monitoring.md shows a line that is not in the trace: %s", line)
		}
	}
}

func TestAResumedRunIsTheUndisturbedOne(t *testing.T) {
	data, calm := t.TempDir(), run(t, 4)
	trace := filepath.Join(data, "trace.jsonl")
	runUntil(t, 4, "1500", trace, launcher.Saves{Data: data, Every: "400"})
	resumed := runUntil(t, 4, "3600", trace, launcher.Saves{Data: data, Resume: true})
	if !bytes.Equal(resumed.trace, calm.trace) || resumed.text != calm.text {
		t.Errorf("the traces or the reports differ:\n%s\n%s", resumed.text, calm.text)
	}
}

func TestFederatingChangesNoResult(t *testing.T) {
	federated := run(t, 3)
	var controller junction.Controller
	cars, people := junction.NewCars(federated.seeds["cars"]), junction.NewPedestrians(federated.seeds["pedestrians"])
	junction.Simulate(&controller, cars, people, 3600)

	for _, want := range []string{
		fmt.Sprintf(" %d greens for the side street, %d for the crossing\n", controller.SideGreens, controller.Walks),
		fmt.Sprintf(" %d cars,   %v\n", cars.Waits(junction.Main).Count, cars.Waits(junction.Main)),
		fmt.Sprintf(" %d cars,   %v\n", cars.Waits(junction.Side).Count, cars.Waits(junction.Side)),
		fmt.Sprintf(" %d people, %v\n", people.Waits.Count, people.Waits),
		fmt.Sprintf(" %d of them crossed against the lights\n", people.Jaywalkers),
	} {
		if !strings.Contains(federated.text, want) {
			t.Errorf("one process gives %q, but the federation gives\n%s", want, federated.text)
		}
	}
}
