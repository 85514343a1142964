//go:build unix

package main

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/sharedtest"
)

func TestStopAsksFirst(t *testing.T) {
	t.Parallel()
	dir := project(t, "until: 1e9\npace: 1e-9", "a join listen say=goodbye resign")
	run := startRTID(t, dir, "run", "f.yaml", "--http", "127.0.0.1:0", "--grace", "1h")
	address := run.awaitLog(`are at http://(\S+)\n`)[0]
	awaitRoute(t, address, "/api/federations", `"state":"advancing"`)
	wantEqual(t, rtid(t, "", "stop", "f", "--http", address).wantStatus(0).stdout, "f has stopped\n")
	wantEqual(t, run.wait().wantStatus(0).stdout, "a | goodbye\nf was stopped: 1 federate, 0 messages, seed 1, until 0\n")
}

func TestStopThenKillsTheWholeGroup(t *testing.T) {
	t.Parallel()
	gate := newGate(t)
	dir := project(t, "", "deaf join ignore-sigterm spawn="+gate.address+" hold="+gate.address)
	run := startRTID(t, dir, "run", "f.yaml", "--http", "127.0.0.1:0", "--grace", "10ms", "--json")
	gate.await(2)
	rtid(t, "", "stop", "f", "--http", run.awaitLog(`are at http://(\S+)\n`)[0]).wantStatus(0)
	got := run.wait().wantStatus(0)
	wantIn(t, got.stderr, `federate "deaf" has not finished within 10ms of the stop`)
	wantIn(t, got.stdout, `"stopped": true`)
	gate.wantEnded()
}

func TestTheOthersFinishAfterAFailure(t *testing.T) {
	t.Parallel()
	dir := project(t, "until: 100", "a join listen say=goodbye resign", "b join advance=4 log=boom exit=3")
	got := rtid(t, dir, "run", "f.yaml", "--grace", "1h").wantStatus(1)
	wantIn(t, got.stderr, `federate "b" failed (exit status 3) at time 4`, "    boom")
	wantIn(t, got.stdout, "a | goodbye\n")
}

func TestAFederateThatNeverJoinsFailsTheRun(t *testing.T) {
	t.Parallel()
	dir := withScript(t, project(t, "join_timeout: 1s"), "run: [sh, s.sh]", "echo loading >&2; exec sleep 600")
	wantIn(t, rtid(t, dir, "run", "f.yaml").wantStatus(1).stderr, `federate "s" has not joined within 1s; if it needs longer, raise join_timeout`, "    loading")
}

func TestAnExternalFederate(t *testing.T) {
	t.Parallel()
	dir := project(t, "until: 10\njoin_timeout: 1h", "a join listen resign", "b join send=3 show=TACTUS_PROPERTIES resign")
	writeFile(t, dir, "f.yaml", readFile(t, dir, "f.yaml")+"    external: true\n    properties: {say: it's}\n")
	run := startRTID(t, dir, "run", "f.yaml")
	script := run.awaitLog(`(?s)waiting for you to start the federate "b".*?\n\n(.*?)\n\n`)[0]
	output, err := exec.Command("sh", "-c", script).CombinedOutput()
	must(t, err)
	wantEqual(t, string(output), `{"say":"it's"}`+"\n")
	wantIn(t, run.wait().wantStatus(0).stdout, "a | Ping at 3\n")
}

func TestAFederateOverHTTP(t *testing.T) {
	t.Parallel()
	sharedtest.Tool(t, "curl")
	dir := withScript(t, project(t, "turns: true", "a join send=2 resign"), "http: [sh, s.sh]", `
		ask() { curl -s --noproxy '*' -d "$1" "$TACTUS_GATEWAY"; }
		ask '{"op":"join","subscribe":["Ping"]}'; ask '{"op":"next"}'; ask '{"op":"next"}'`)
	wantIn(t, rtid(t, dir, "run", "f.yaml").wantStatus(0).stdout, `"turns":true`, `s | {"ok":true,"time":2}`, `s | {"ok":true,"time":2,"done":true}`)
}

func TestStepsPhasesPropertiesMeasuresAndLogs(t *testing.T) {
	t.Parallel()
	dir := withScript(t, project(t, "until: 0.15\nphases: 1\nstep: 0.05", "../a join say=out log=err listen resign"),
		pipeKeys+", properties: {berths: 2, code: '007', tides: [.5, 1e3], deep: {on: true}}",
		sayJoin+`for op in phase advance advance advance; do say "{\"op\":\"$op\"}"; hear; done
		say '{"op":"measure","name":"mean wait","value":2.5}'; hear`)
	got := rtid(t, dir, "run", "f.yaml", "--set", "s.berths=3", "--logs", "logs").wantStatus(0)
	wantIn(t, got.stdout, "s    | mean wait = 2.5\n")
	wantIn(t, readFile(t, dir, "logs/s.log"), `"step":0.05,"phases":1,"properties":{"berths":3,"code":"007","deep":{"on":true},"tides":[0.5,1e3]}`,
		`{"ok":true}`+"\n"+`{"ok":true,"time":0.05}`+"\n"+`{"ok":true,"time":0.1}`+"\n"+`{"ok":true,"time":0.15,"done":true}`)
	wantIn(t, readFile(t, dir, "logs/_._a.log"), "out\n", "err\n")
	wantIn(t, rtid(t, dir, "run", "f.yaml", "--set", "s.births=3").wantStatus(1).stderr, `did you mean "s.berths"?`)
}

func TestRunReportsAZeroDelayLoop(t *testing.T) {
	t.Parallel()
	dir := withScript(t, project(t, "turns: true\nloop_limit: 50", "a join listen resign"), pipeKeys,
		sayJoin+`while say '{"op":"schedule","name":"Spin","time":3}' && say '{"op":"next"}' && read -r a && read -r b && read -r c; do :; done`)
	got := rtid(t, dir, "run", "f.yaml").wantStatus(1)
	if last := got.stderr[strings.LastIndex(got.stderr, "rtid: "):]; !strings.HasPrefix(last, "rtid: a zero-delay loop at time 3: s schedules Spin.") {
		t.Errorf("the log is:\n%s", got.stderr)
	}
	wantEqual(t, strings.Count(got.stderr, "zero-delay loop"), 1)
	wantEqual(t, strings.Count(got.stderr, "warning"), 0)
}
