package mobility_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/examples/mobility/model"
	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/launcher"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// result is what one run of the federation gave.
type result struct {
	text                string
	trace               []byte
	toCome              int32
	coupled, sequential model.Outcome
}

// run runs the federation file with a seed, an end, and properties as FEDERATE.PROPERTY=VALUE.
func run(t *testing.T, seed int64, until string, properties ...string) result {
	t.Helper()
	sharedtest.Watch(t, "lift/*.go", "port/*.go")
	file, err := launcher.Load("federation.yaml")
	check(t, err)
	file.Seed = seed
	check(t, file.SetUntil(until))
	for _, property := range properties {
		name, value, _ := strings.Cut(property, "=")
		file, err = file.With(name, json.RawMessage(value))
		check(t, err)
	}
	tracePath := filepath.Join(t.TempDir(), "trace.jsonl")
	report, err := launcher.Run(t.Context(), file, launcher.Options{Trace: tracePath, Log: t.Output()})
	check(t, err)
	defer report.Close()

	var text strings.Builder
	check(t, report.WriteText(&text))
	r := result{text: text.String(), toCome: int32(report.Federates[0].Measures["tonnes_to_come"])}
	r.trace, err = os.ReadFile(tracePath)
	check(t, err)
	for name, o := range map[string]*model.Outcome{"coupled": &r.coupled, "sequential": &r.sequential} {
		_, row, _ := strings.Cut(r.text, "| "+name+" ")
		if _, err := fmt.Sscanf(row, "%d t %d t %d", &o.Delivered, &o.InTheatre, &o.Diverted); err != nil {
			t.Fatalf("the %s outcome: %v, in\n%s", name, err, r.text)
		}
		measures := report.Federates[1].Measures
		o.DaysWaited = measures[name+"_days_waited"]
		if got := measures[name+"_tonnes_delivered"]; got != float64(o.Delivered) {
			t.Errorf("the %s measure is %v tonnes, but the run printed\n%s", name, got, r.text)
		}
	}
	return r
}

// line is a line of the trace.
type line struct {
	Time                float64
	From, Class, Object string
	Values              struct{ State, Port, Ship string }
}

func (r result) lines(t *testing.T) (lines []line) {
	t.Helper()
	for text := range bytes.Lines(r.trace) {
		var l line
		check(t, json.Unmarshal(text, &l))
		l.Object, _, _ = strings.Cut(l.Object, "@") // each writer has its own object for an entity
		lines = append(lines, l)
	}
	return lines
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
