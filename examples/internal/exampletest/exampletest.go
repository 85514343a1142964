// Package exampletest runs an example for its test.
package exampletest

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/launcher"
)

// Message is a line of a trace.
type Message struct {
	Time                 float64
	Event, Class, Object string
	Values               map[string]any

	// Of a scheduled event.
	Name string
	Args map[string]any
}

// Result is what a run of a federation gave.
type Result struct {
	Text   string // the log, which has what pipe federates print, and then the report
	Report string // alone, as the log says so if a federate was slow to build
	Trace  []Message
}

// Run runs the federation.yaml of the working directory, after change has had it.
func Run(t testing.TB, change func(*launcher.File)) Result {
	t.Helper()
	file, err := launcher.Load("federation.yaml")
	if err != nil {
		t.Fatal(err)
	}
	change(file)
	var text strings.Builder
	tracePath := filepath.Join(t.TempDir(), "trace.jsonl")
	report, err := launcher.Run(t.Context(), file, launcher.Options{Trace: tracePath, Log: &text})
	if report != nil {
		defer report.Close()
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, &text)
	}
	logged := text.Len()
	if err := report.WriteText(&text); err != nil {
		t.Fatal(err)
	}
	lines, err := os.ReadFile(tracePath)
	if err != nil {
		t.Fatal(err)
	}
	result := Result{Text: text.String(), Report: text.String()[logged:]}
	for line := range bytes.Lines(lines) {
		var m Message
		if err := json.Unmarshal(line, &m); err != nil {
			t.Fatal(err)
		}
		result.Trace = append(result.Trace, m)
	}
	return result
}

// Shows fails the test unless the run printed the text.
func (r Result) Shows(t testing.TB, text string) {
	t.Helper()
	if !strings.Contains(r.Text, text) {
		t.Errorf("want %q in\n%s", text, r.Text)
	}
}
