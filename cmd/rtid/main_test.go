package main

import (
	"os"
	"strings"
	"testing"

	"go.uber.org/goleak"
)

// The test binary is also rtid and its federates, so that they run as real
// processes and yet under the race detector. Its first argument picks the role.
const (
	asRTID     = "as-rtid"
	asFederate = "as-federate"
)

func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == asFederate {
		os.Exit(federateMain(os.Args[2:]))
	}
	if len(os.Args) > 1 && os.Args[1] == asPlayer {
		os.Exit(playerMain(os.Args[2:]))
	}
	if len(os.Args) > 1 && os.Args[1] == asRTID {
		os.Args = os.Args[1:]
	}
	if os.Args[0] == asRTID { // also when rtid serve has started itself afresh
		main()
	}
	goleak.VerifyTestMain(m)
}

func TestHelp(t *testing.T) {
	t.Parallel()
	for command, example := range map[string]string{
		"":       "rtid run federation.yaml",
		"run":    "rtid run federation.yaml",
		"serve":  "rtid serve --listen",
		"status": "rtid status --http",
		"fom":    "rtid fom check base.xml",
	} {
		got := rtid(t, "", append(strings.Fields(command), "--help")...).wantStatus(0)
		wantIn(t, got.stdout, "Usage: rtid "+command, "Example", "\n    "+example)
		wantEqual(t, got.stderr, "")
		wantEqual(t, rtid(t, "", strings.Fields("help "+command)...).wantStatus(0).stdout, got.stdout)
	}
}

func TestVersion(t *testing.T) {
	t.Parallel()
	got := rtid(t, "", "--version").wantStatus(0)
	if words := strings.Fields(got.stdout); len(words) != 2 || words[0] != "rtid" {
		t.Errorf("got %q, want rtid and a version", got.stdout)
	}
}

func TestWrongCalls(t *testing.T) {
	t.Parallel()
	for args, want := range map[string]string{
		"":                          `Run "rtid --help"`,
		"stats":                     `did you mean "status"?`,
		"run":                       `Run "rtid run --help"`,
		"run f.yaml g.yaml":         "unexpected argument g.yaml",
		"run f.yaml --untill 5":     `did you mean "--until"?`,
		"run f.yaml --seed 1.5":     "--seed",
		"run f.yaml --trace --json": "--trace needs a value",
		"serve --listen 127.0.0.1:0 --http 127.0.0.1:0 --grace 0s": "give a time above zero",
	} {
		got := rtid(t, t.TempDir(), strings.Fields(args)...).wantStatus(2)
		wantIn(t, got.stderr, "rtid: ", want)
		wantEqual(t, got.stdout, "")
	}
}
