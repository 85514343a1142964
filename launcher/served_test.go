package launcher

import (
	"os"
	"strings"
	"testing"
)

func TestServedFederatesAreCheckedBeforeTheRun(t *testing.T) {
	enterProject(t)
	writeFile(t, "empty.csv", "time,class\n")
	writeFile(t, "bad.csv", "time,class\n1,Honk\n")
	writeFile(t, "bad.yaml", "classes:\n  H: Honk\n")
	for list, want := range map[string]string{
		"[{name: r, record: ./empty.csv}, {name: p, play: empty.csv}]":                     "the run would empty ./empty.csv",
		"[{name: r, record: notes.txt}, {name: p, run: [go, notes.txt]}]":                  "the run would empty notes.txt",
		"[{name: r, record: a.csv}, {name: s, record: a.csv}]":                             "the run would empty a.csv",
		"[{name: r, record: f.yaml}]":                                                      "the run would empty f.yaml",
		"[{name: r, record: notes.txt}, {name: p, run: [go], properties: {a: notes.txt}}]": "the run would empty notes.txt",
		"[{name: p, play: none.csv}]":                                                      "f.yaml:2: cannot find none.csv",
		"[{name: p, play: bad.csv}]":                                                       `bad.csv:2: the FOM has no class "Honk"`,
		"[{name: p, pipe: [go], mapping: bad.yaml}]":                                       `bad.yaml:2: the FOM has no class "Honk"`,
		"[{name: p, run: [go], mapping: bad.yaml}]":                                        "mapping goes with pipe, http, files, play or record",
		"[{name: p, play: empty.csv, record: a.csv}]":                                      "the keys play and record",
	} {
		if _, err := load(t, header+"federates: "+list); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", list, err, want)
		}
	}
}

func TestTraceCannotBeARecording(t *testing.T) {
	enterProject(t)
	_, err := Run(t.Context(), mustLoad(t, header+"federates: [{name: r, record: a.csv}]"), Options{Trace: "a.csv"})
	if _, statErr := os.Stat("a.csv"); err == nil || statErr == nil {
		t.Errorf("got %v, and the file: %v", err, statErr)
	}
}
