//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/sharedtest"
)

// survivor would reach 1000 at once if nobody held it back.
const survivor = "a join listen now resign"

// advanceTo4 leaves a script at time 4, where with its lookahead it lets nobody reach 5.
const advanceTo4 = sayJoin + `say '{"op":"advance","time":4}'; hear; `

// obey carries out the instructions that a run prints for an external federate.
func obey(run *process, path string) (instructions string, cmd *exec.Cmd) {
	run.t.Helper()
	instructions = run.awaitLog(`(?s)waiting for you to start the federate.*?\n\n(.*?)\n\n`)[0]
	cmd = exec.CommandContext(run.t.Context(), "sh", "-c", instructions)
	cmd.Env = append(cmd.Environ(), "PATH="+path+":"+os.Getenv("PATH"), "GORACE=atexit_sleep_ms=0")
	return instructions, cmd
}

func TestAnExternalGoFederateThatFailsFailsTheRun(t *testing.T) {
	t.Parallel()
	for steps, want := range map[string]string{
		"join advance=4 fail=overheated": `rtid: federate "b" failed (overheated) at time 4`,
		"step=5":                         `rtid: federate "b" failed (in the step to 5: overheated) at time 4`,
		"join advance=4 exit=0":          `rtid: federate "b" failed (`,
	} {
		dir := project(t, "until: 1000", survivor, "b "+steps)
		writeFile(t, dir, "f.yaml", readFile(t, dir, "f.yaml")+"    external: true\n")
		run := startRTID(t, dir, "run", "f.yaml")
		_, federate := obey(run, "")
		_ = federate.Run() // the run must find out for itself
		got := run.wait().wantStatus(1)
		wantIn(t, got.stderr, want)
		wantEqual(t, got.stdout, "a | now 4\n")
	}
}

func TestAFailureUnderGatewaydExecFailsTheRun(t *testing.T) {
	t.Parallel()
	bin := t.TempDir()
	if output, err := exec.Command("go", "build", "-o", bin, "../gatewayd").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for ending, want := range map[string]string{
		"exit 3":                        `federate "s" failed (exit status 3) at time 4`,
		"kill -INT $PPID; exec sleep 9": `federate "s" failed (interrupt`,
	} {
		run := startRTID(t, withScript(t, project(t, "until: 1000", survivor), pipeKeys+", external: true", advanceTo4+ending), "run", "f.yaml")
		_, gatewayd := obey(run, bin)
		if output, _ := gatewayd.CombinedOutput(); gatewayd.ProcessState.ExitCode() != 1 {
			t.Errorf("after %s, gatewayd ends with %v: %s", ending, gatewayd.ProcessState, output)
		}
		got := run.wait().wantStatus(1)
		wantIn(t, got.stderr, want)
		wantEqual(t, got.stdout, "a | now 4\n")
	}
}

func TestNobodyRunsOnPastAFailure(t *testing.T) {
	t.Parallel()
	client, err := filepath.Abs("../../clients/python")
	must(t, err)
	const requests = `'{"op":"join","lookahead":1}' '{"op":"advance","time":4}'`
	for name, test := range map[string]struct{ tool, keys, script string }{
		"pipe":         {"sh", pipeKeys, advanceTo4 + "exit 3"},
		"closed first": {"sh", pipeKeys, advanceTo4 + "exec >&-; cat; exit 3"},
		"says so":      {"sh", pipeKeys, advanceTo4 + `say '{"op":"resign","failure":"overheated"}'; hear`},
		"files": {"sh", "run: [sh, s.sh], files: {in: i, out: o}",
			`printf '%s\n' ` + requests + ` >> i; until grep -q '"time":4' o; do sleep 0.01; done; exit 3`},
		"http": {"curl", "http: [sh, s.sh]", `for r in ` + requests + `; do curl -s --noproxy '*' -d "$r" "$TACTUS_GATEWAY" >&2; done; exit 3`},
		"python": {"python3", pipeKeys, "PYTHONPATH='" + client + `' exec python3 -B -c '
import tactus
with tactus.join(lookahead=1) as federate:
    federate.advance(4)
    1 / 0'`},
	} {
		t.Run(name, func(t *testing.T) {
			sharedtest.Tool(t, test.tool)
			got := rtid(t, withScript(t, project(t, "until: 1000", survivor), test.keys, test.script), "run", "f.yaml").wantStatus(1)
			wantIn(t, got.stderr, `rtid: federate "s" failed (`, ") at time 4")
			wantEqual(t, got.stdout, "a | now 4\n")
			wantEqual(t, strings.Count(got.stderr, "federate lost"), 0)
		})
	}
}

func TestTheFirstFailureIsTheOneThatIsNamed(t *testing.T) {
	t.Parallel()
	gate := newGate(t)
	dir := withScript(t, project(t, "until: 1000", "a join listen resign hold="+gate.address+" exit=9"), pipeKeys,
		advanceTo4+`say '{"op":"resign","failure":"overheated"}'; hear; exec sleep 600`)
	run := startRTID(t, dir, "run", "f.yaml")
	gate.await(1)
	gate.release()
	wantIn(t, run.wait().wantStatus(1).stderr, `rtid: federate "s" failed (overheated) at time 4`)
}

func TestEvictingAFederateFailsTheRun(t *testing.T) {
	t.Parallel()
	for _, grace := range []string{"10ms", "1h"} {
		t.Run(grace, func(t *testing.T) {
			t.Parallel()
			gate := newGate(t)
			dir := project(t, "until: 1000", survivor, "b join advance=4 hold="+gate.address)
			run := startRTID(t, dir, "run", "f.yaml", "--http", "127.0.0.1:0", "--grace", grace)
			address := run.awaitLog(`are at http://(\S+)\n`)[0]
			gate.await(1)
			wantIn(t, rtid(t, "", "evict", "f", "c", "--http", address).wantStatus(1).stderr, `the federate "c" was not found`)
			wantEqual(t, rtid(t, "", "evict", "f", "b", "--http", address).wantStatus(0).stdout, "b has been evicted from f\n")
			wantIn(t, run.wait().wantStatus(1).stderr, `rtid: federate "b" failed (an operator has evicted it) at time 4`)
			gate.wantEnded()
		})
	}
}
