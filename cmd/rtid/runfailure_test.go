package main

import (
	"os"
	"strings"
	"testing"
)

func TestRunEndsWhenAFederateFails(t *testing.T) {
	t.Parallel()
	bystander, failing := newGate(t), newGate(t)
	dir := project(t, "until: 10",
		"a join send=2 resign say=partial log=overheated hold="+failing.address+" exit=3",
		"b join say=alive hold="+bystander.address)
	run := startRTID(t, dir, "run", "f.yaml", "--trace", "trace")
	bystander.await(1)
	failing.await(1)
	failing.release()

	got := run.wait().wantStatus(1)
	wantEqual(t, got.stderr, `a | overheated
rtid: federate "a" failed (exit status 3) at time 0; its last output:
    partial
    overheated
`)
	wantEqual(t, got.stdout, "a | partial\nb | alive\n")
	wantEqual(t, readFile(t, dir, "trace"), pingLine("2", "a", seed1A))
	bystander.wantEnded()
}

func TestRunReportsAFailureAsJSON(t *testing.T) {
	t.Parallel()
	dir := project(t, "until: 10", "a join advance=4 exit=3", "b join listen resign")
	got := rtid(t, dir, "run", "f.yaml", "--json").wantStatus(1)
	wantEqual(t, decode[report](t, got.stdout).Error, `federate "a" failed (exit status 3) at time 4`)
}

func TestRunEndsWhenAFederateExitsWithoutJoining(t *testing.T) {
	t.Parallel()
	got := rtid(t, project(t, "", "a join listen resign", "b say=usage"), "run", "f.yaml").wantStatus(1)
	wantIn(t, got.stderr, `rtid: federate "b" ended without joining`, "$TACTUS_RTI", "its last output:\n    usage\n")
}

func TestRunExplainsTheWrongKindOfTime(t *testing.T) {
	t.Parallel()
	got := rtid(t, project(t, "time: integer", "a join resign"), "run", "f.yaml").wantStatus(1)
	wantIn(t, got.stderr, `rtid: federate "a" failed (exit status 1); its last output:`, "HLAinteger64Time", "HLAfloat64Time")
}

func TestRunFailsWhenAFederateDoesNotResign(t *testing.T) {
	t.Parallel()
	dir := project(t, "until: 10", "a join send=5 advance=2", "b join listen resign")
	got := rtid(t, dir, "run", "f.yaml").wantStatus(1)
	wantIn(t, got.stderr, `federate "a" ended without resigning, which can lose its last messages, at time 2`)
}

// The runs share one test, since each has to stand still for five seconds.
func TestRunNeverHangsInSilence(t *testing.T) {
	t.Parallel()
	gate := newGate(t)
	hold := " hold=" + gate.address
	runs := map[string]*process{}
	for notice, federates := range map[string][]string{
		"still waiting for a, b to join":                     {"a" + hold + " join resign", "b" + hold + " join resign"},
		"overdue: the start waits for b to join and declare": {"a join resign", "b" + hold + " join resign"},
		"overdue: a waits in timeAdvanceRequest to 5 for b, which is at time 0 with lookahead 1 and has not asked to advance": {
			"a join advance=5 resign", "b join" + hold + " resign",
		},
	} {
		runs[notice] = startRTID(t, project(t, "", federates...), "run", "f.yaml")
	}
	gate.await(4)
	for notice, run := range runs {
		run.awaitLog(notice)
	}
	gate.release()
	for notice, run := range runs {
		wantEqual(t, strings.Count(run.wait().wantStatus(0).stderr, notice), 1)
	}
}

func TestRunRefusesBadInputAndKeepsTheOldTrace(t *testing.T) {
	t.Parallel()
	taken := listen(t).Addr().String()
	for _, test := range []struct{ name, keys, fom, args, want string }{
		{name: "no file", args: "gone.yaml", want: "gone.yaml: cannot read the federation file"},
		{name: "unknown key", keys: "untill: 5", args: "f.yaml", want: `f.yaml:3: unknown key "untill"; did you mean "until"?`},
		{name: "broken FOM", fom: "<objectModel>\n<objects>\n</objectModel>", args: "f.yaml", want: "f.yaml:2: ping.xml:3: "},
		{name: "NaN", args: "f.yaml --until NaN", want: `--until: "NaN" is not a time`},
		{name: "negative time", args: "f.yaml --until -1", want: `--until: "-1" is not a time`},
		{name: "fraction", keys: "time: integer", args: "f.yaml --until 1.5", want: `--until: "1.5" is not an HLAinteger64Time`},
		{name: "bad address", args: "f.yaml --http 8516", want: `--http: cannot listen on "8516"; give HOST:PORT`},
		{name: "port in use", args: "f.yaml --http " + taken, want: "cannot listen for HTTP on " + taken},
	} {
		t.Run(test.name, func(t *testing.T) {
			dir := project(t, test.keys, "a log=started join resign")
			writeFile(t, dir, "trace", "old\n")
			if test.fom != "" {
				writeFile(t, dir, "ping.xml", test.fom)
			}
			got := rtid(t, dir, strings.Fields("run --trace trace "+test.args)...).wantStatus(1)
			if !strings.HasPrefix(got.stderr, "rtid: "+test.want) || strings.Count(got.stderr, "\n") != 1 {
				t.Errorf("got %q, want one line that starts with %q", got.stderr, test.want)
			}
			wantEqual(t, got.stdout, "")
			wantEqual(t, readFile(t, dir, "trace"), "old\n")
		})
	}
}

func TestRunRefusesABadPlaceForTheTrace(t *testing.T) {
	t.Parallel()
	dir := project(t, "", "a join resign")
	file := readFile(t, dir, "f.yaml")
	for path, want := range map[string]string{
		"f.yaml":     "the trace would overwrite f.yaml",
		"./ping.xml": "the trace would overwrite ping.xml",
		"gone/trace": "cannot write the trace to gone/trace",
	} {
		wantIn(t, rtid(t, dir, "run", "f.yaml", "--trace", path).wantStatus(1).stderr, want)
	}
	wantEqual(t, readFile(t, dir, "f.yaml"), file)
	wantEqual(t, readFile(t, dir, "ping.xml"), pingFOM)
}

func TestRunFailsWhenTheTraceIsLost(t *testing.T) {
	t.Parallel()
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("no device stands for a full disk")
	}
	got := rtid(t, project(t, "", "a join send=1 resign"), "run", "f.yaml", "--trace", "/dev/full").wantStatus(1)
	wantIn(t, got.stderr, "rtid: cannot write the trace to /dev/full: no space left")
}
