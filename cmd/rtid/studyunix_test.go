//go:build unix

package main

import (
	"fmt"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

func TestStudyFailureIsRepeatedByItsCommand(t *testing.T) {
	t.Parallel()
	dir := modelProject(t, "replications: 3")
	env := []string{fmt.Sprint(failingSeed, "=", seedOfA(7, 1))}
	args := []string{"run", "f.yaml", "--seed", "7", "--until", "9", "--set", "a.berths=4", "--sweep", `a.rule="it's <1>"`}
	got := start(t, dir, env, append([]string{asRTID}, args...)...).wait().wantStatus(1)
	sank := fmt.Sprintf(`sank with 4 berths, rule "it's <1>", seed %d, until 9`, seedOfA(7, 1))
	wantIn(t, got.stdout, "partial results: 2 of 3 replications finished, 1 failed")
	found := regexp.MustCompile(`repeat it: rtid (.*)\n  its logs: +(.*)\n`).FindStringSubmatch(got.stderr)
	if found == nil {
		t.Fatalf("no command in:\n%s", got.stderr)
	}
	wantIn(t, readFile(t, dir, found[2]+"/a.log"), sank)

	again := exec.CommandContext(t.Context(), "sh", "-c", `exec "$0" `+asRTID+" "+found[1], testBinary(t))
	again.Dir = dir
	again.Env = append(again.Environ(), env...)
	said, _ := again.CombinedOutput()
	wantIn(t, string(said), sank)
	wantEqual(t, again.ProcessState.ExitCode(), 1)

	wantIn(t, rtid(t, dir, args...).wantStatus(0).stderr, "resuming", "2 of 3")
}

func TestStudyResumesAfterASignal(t *testing.T) {
	t.Parallel()
	want := rtid(t, modelProject(t, "replications: 4"), "run", "f.yaml").wantStatus(0).stdout
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			gate, dir := newGate(t), modelProject(t, "replications: 4")
			study := start(t, dir, []string{fmt.Sprint(holdingSeed, "=", seedOfA(1, 2)), holdingGate + "=" + gate.address}, asRTID, "run", "f.yaml", "--workers", "1")
			gate.await(1)
			wantIn(t, rtid(t, dir, "run", "f.yaml").wantStatus(1).stderr, "already running")
			must(t, study.cmd.Process.Signal(signal))
			got := study.wait()
			gate.wantEnded()
			if signal == syscall.SIGINT {
				wantIn(t, got.wantStatus(1).stdout, "a.wait", "partial results: 2 of 4 replications finished, 0 failed")
				wantIn(t, got.stderr, "the study was interrupted")
			}

			got = rtid(t, dir, "run", "f.yaml").wantStatus(0)
			wantIn(t, got.stderr, "resuming", "2 of 4")
			wantEqual(t, got.stdout, want)
		})
	}
}

func TestStudyWithFilesRunsOneAtATime(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeFile(t, dir, "f.yaml", "federation: f\nfederates:\n  - {name: a, run: [sh, tool.sh], files: {in: in.txt, out: out.txt}}\n")
	writeFile(t, dir, "tool.sh", `printf '{"op":"join"}\n{"op":"measure","name":"seed","value":%s}\n{"op":"resign"}\n' $TACTUS_SEED >>in.txt`)
	got := start(t, dir, []string{"TMPDIR=" + t.TempDir()}, asRTID, "run", "f.yaml", "--replications", "2", "--workers", "2", "--json").wait().wantStatus(0)
	wantIn(t, got.stderr, "one at a time")
	wantEqual(t, decode[studyReport](t, got.stdout).Points[0].Measures["a.seed"].Values, []float64{seed1A, float64(seedOfA(1, 1))})
}

func TestStudySeesAnEditToAGoProgram(t *testing.T) {
	t.Parallel()
	const source = "package main\nimport \"os\"\nfunc main() { os.Stdout.WriteString(`{\"op\":\"join\"}\n{\"op\":\"measure\",\"name\":\"x\",\"value\":VALUE}\n`) }\n"
	dir := t.TempDir()
	writeFile(t, dir, "f.yaml", "federation: f\nfederates:\n  - {name: a, pipe: [go, run, model.go]}\n")
	study := func(value, replications string) outcome {
		writeFile(t, dir, "model.go", strings.Replace(source, "VALUE", value, 1))
		return rtid(t, dir, "run", "f.yaml", "--replications", replications, "--json")
	}
	study("1", "1").wantStatus(0)
	wantIn(t, study("1", "2").wantStatus(0).stderr, "resuming")
	got := study("2", "3").wantStatus(0)
	wantIn(t, got.stderr, "differs in go run model.go")
	wantEqual(t, decode[studyReport](t, got.stdout).Points[0].Measures["a.x"].Values, []float64{2, 2, 2})
	wantIn(t, study("` + absent + `", "3").wantStatus(1).stderr, `federate "a" cannot be built`, "undefined: absent")
}
