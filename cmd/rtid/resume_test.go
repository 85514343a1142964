//go:build unix

package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const checkpointFile = "d/saves/f/checkpoint.save"

var (
	checkpointing = []string{"run", "f.yaml", "--trace", "t", "--logs", "logs", "--data", "d", "--checkpoint-every", "7"}
	resuming      = with(checkpointing, "--resume")
)

func with(args []string, more ...string) []string { return append(args[:len(args):len(args)], more...) }

// undisturbed returns the report and the trace of a run with no checkpoints.
func undisturbed(t *testing.T, dir string, flags ...string) (report, trace string) {
	t.Helper()
	report = rtid(t, dir, with([]string{"run", "f.yaml", "--trace", "plain"}, flags...)...).wantStatus(0).stdout
	if trace = readFile(t, dir, "plain"); strings.Count(trace, "\n") < 50 {
		t.Fatalf("the trace is too short to show much:\n%s", trace)
	}
	return report, trace
}

// killAt kills a run when the walker a has reached a time; see dueAtGate.
func killAt(t *testing.T, dir, time string, args ...string) {
	t.Helper()
	gate := newGate(t)
	run := start(t, dir, []string{"WALK_GATE=" + gate.address, "WALK_TO=" + time, "TMPDIR=" + t.TempDir()}, with([]string{asRTID}, args...)...)
	gate.await(1)
	must(t, run.cmd.Process.Kill())
	run.wait().wantStatus(-1)
	gate.wantEnded()
}

func TestAKilledRunResumesExactly(t *testing.T) {
	t.Parallel()
	for name, keys := range map[string]string{"lookahead": "", "turns": "turns: true", "paced": "pace: 500"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := project(t, "until: 150\n"+keys, "a log=up walk", "bb walk", "ccc walk")
			report, trace := undisturbed(t, dir)
			killAt(t, dir, "40", checkpointing...)
			killAt(t, dir, "100", resuming...)
			got := rtid(t, dir, resuming...).wantStatus(0)
			wantIn(t, got.stderr, "resuming from the checkpoint at time 9")
			wantEqual(t, got.stdout, report)
			wantEqual(t, readFile(t, dir, "t"), trace)
			wantEqual(t, strings.Count(readFile(t, dir, "logs/a.log"), "up\n"), 3)
		})
	}
}

func TestARunResumesWithAnotherEnd(t *testing.T) {
	t.Parallel()
	for name, keys := range map[string]string{"lookahead": "", "turns": "turns: true"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := project(t, keys, "a walk", "bb walk", "ear walk=listens", "far walk=strides")
			killAt(t, dir, "40", with(checkpointing, "--until", "90")...)
			for _, until := range []string{"75.5", "200"} {
				if until == "200" {
					rtid(t, dir, with(checkpointing, "--until", "75.5", "--fresh", "--checkpoint-every", "30")...).wantStatus(0)
				}
				report, trace := undisturbed(t, dir, "--until", until)
				wantEqual(t, rtid(t, dir, with(resuming, "--until", until)...).wantStatus(0).stdout, report)
				wantEqual(t, readFile(t, dir, "t"), trace)
			}
		})
	}
}

func TestAResumedRunKeepsThoseThatHadFinished(t *testing.T) {
	t.Parallel()
	// Each checkpoint is left out until the first federate's process has ended, however long that takes.
	dir := project(t, "until: 1e9", "early log=up join send=20 measure=4 resign say=goodbye", "a walk", "bb walk")
	killAt(t, dir, "saved", checkpointing...)
	last := strings.Fields(rtid(t, dir, with(resuming, "--until", "0")...).wantStatus(1).stderr)
	at, err := strconv.Atoi(strings.TrimSuffix(last[slices.Index(last, "time")+1], ","))
	must(t, err)
	until := []string{"--until", strconv.Itoa(at + 100)}
	report, trace := undisturbed(t, dir, until...)
	wantIn(t, report, "early | goodbye\nearly | result = 4\n")
	wantEqual(t, rtid(t, dir, with(resuming, until...)...).wantStatus(0).stdout, report)
	wantEqual(t, rtid(t, dir, with(resuming, until...)...).wantStatus(0).stdout, report) // from a checkpoint of the resumed run
	wantEqual(t, readFile(t, dir, "t"), trace)
	wantEqual(t, readFile(t, dir, "logs/early.log"), "up\ngoodbye\n")
}

func TestNoCheckpointPassesOverAFederateThatMayYetFail(t *testing.T) {
	t.Parallel()
	gate := newGate(t)
	dir := project(t, "until: 50", "early join resign hold="+gate.address+" exit=3", "a walk log=over")
	run := startRTID(t, dir, checkpointing...)
	gate.await(1)
	run.awaitLog(`\| over`)
	wantIn(t, rtid(t, dir, resuming...).wantStatus(1).stderr, "another run uses the folder d")
	gate.release()
	run.wait().wantStatus(1)
	wantIn(t, rtid(t, dir, resuming...).wantStatus(1).stderr, checkpointFile+": there is no such save")
}

func TestAFederateWithNoStateIsNamedOnce(t *testing.T) {
	t.Parallel()
	dir := project(t, "until: 100", "a walk", "plain join listen resign")
	got := rtid(t, dir, checkpointing...).wantStatus(0)
	wantIn(t, got.stderr, "no checkpoint can be made, and the run goes on without: plain could not save", "sets State in its Config")
	wantEqual(t, strings.Count(got.stderr, "checkpoint"), 1)
}

// contents returns every file below dir.
func contents(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path] = readFile(t, dir, path)
		}
		return err
	}))
	return files
}

func TestARefusedResumeChangesNothing(t *testing.T) {
	t.Parallel()
	dir := project(t, "until: 50", "a log=up walk", "bb walk")
	rtid(t, dir, checkpointing...).wantStatus(0)
	must(t, os.MkdirAll(filepath.Join(dir, "d/saves/g"), 0o700))
	writeFile(t, dir, "d/saves/g/checkpoint.save", readFile(t, dir, checkpointFile))
	refused := func(want string, args ...string) {
		t.Helper()
		before := contents(t, dir)
		wantIn(t, rtid(t, dir, args...).wantStatus(1).stderr, want)
		wantEqual(t, contents(t, dir), before)
	}
	refused("d has a checkpoint of f already; add --resume", checkpointing...)
	refused("name the --data folder of the earlier run", with(resuming, "--data", "absent")...)
	refused("was made with other seeds; give --seed 1\n", with(resuming, "--seed", "2")...)
	refused("give --seed 1 --replication 0\n", with(resuming, "--replication", "2")...)
	refused("past the end of the run at 10", with(resuming, "--until", "10", "--trace", "new")...)
	refused(`--checkpoint-every: "0" is not a positive`, with(resuming, "--checkpoint-every", "0")...)
	for _, test := range []struct{ file, old, new, want string }{
		{checkpointFile, readFile(t, dir, checkpointFile)[100:], "", checkpointFile + ": it is damaged"},
		{"f.yaml", "federation: f", "federation: h", "h/checkpoint.save: there is no such save"},
		{"f.yaml", "federation: f", "federation: g", `it is a save of the federation "f"`},
		{"f.yaml", "until", "turns: true\nuntil", "only one of it and the federation takes turns"},
		{"f.yaml", `name: "bb"`, `name: "c"`, `it has the federate "bb", and this run does not`},
		{"f.yaml", "federates:\n", "federates:\n  - {name: c, run: [sh]}\n", `it was made without the federate "c"`},
		{"ping.xml", "HLAinteger64BE", "HLAinteger32BE", "another object model: its model has another parameter seed of Ping"},
	} {
		whole := readFile(t, dir, test.file)
		writeFile(t, dir, test.file, strings.Replace(whole, test.old, test.new, 1))
		refused(test.want, resuming...)
		writeFile(t, dir, test.file, whole)
	}

	// This shows only once the federates have joined.
	trace, checkpoint := readFile(t, dir, "t"), readFile(t, dir, checkpointFile)
	writeFile(t, dir, "f.yaml", strings.Replace(readFile(t, dir, "f.yaml"), `"log=up","walk"`, `"join","listen"`, 1))
	wantIn(t, rtid(t, dir, resuming...).wantStatus(1).stderr, "cannot resume from the checkpoint: a could not restore")
	wantEqual(t, []string{readFile(t, dir, "t"), readFile(t, dir, checkpointFile)}, []string{trace, checkpoint})
}

func TestAResumedRunWithAnotherTraceSaysSo(t *testing.T) {
	t.Parallel()
	dir := project(t, "until: 60", "a walk", "bb walk")
	rtid(t, dir, with(checkpointing, "--checkpoint-every", "40")...).wantStatus(0)
	wantIn(t, rtid(t, dir, with(resuming, "--trace", "rest")...).wantStatus(0).stderr, "the trace begins at the checkpoint")
	if whole, rest := readFile(t, dir, "t"), readFile(t, dir, "rest"); rest == "" || rest == whole || !strings.HasSuffix(whole, rest) {
		t.Errorf("want the end of\n%s\ngot\n%s", whole, rest)
	}
}

func TestAFederateThatHadReachedTheEndCannotBeTakenFurther(t *testing.T) {
	t.Parallel()
	dir := project(t, "until: 1e6", "quick join-unconstrained advance=1e6 resign", "a walk")
	killAt(t, dir, "saved", checkpointing...)
	wantIn(t, rtid(t, dir, with(resuming, "--until", "2e6")...).wantStatus(1).stderr, `federate "quick" had already finished`, "give --until 1000000")
}

func TestWrongCallsForCheckpoints(t *testing.T) {
	t.Parallel()
	dir := project(t, "", "a walk")
	for flags, want := range map[string]string{
		"--resume":                           "add --data DIR",
		"--checkpoint-every 5":               "add --data DIR",
		"--data d --checkpoint-every=":       "give a logical time",
		"--data d --resume --fresh":          "leave one out",
		"--data d --resume --replications 2": "are for one run",
	} {
		wantIn(t, rtid(t, dir, strings.Fields("run f.yaml "+flags)...).wantStatus(2).stderr, want)
	}
}
