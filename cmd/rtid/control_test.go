package main

import "testing"

func TestRunControl(t *testing.T) {
	t.Parallel()
	gate := newGate(t)
	dir := project(t, "until: 10", "a join listen resign", "b join send=3 send=7 hold="+gate.address+" listen resign")
	run := startRTID(t, dir, "run", "f.yaml", "--http", "127.0.0.1:0")
	address := run.awaitLog(`status and metrics are at http://(\S+)\n`)[0]
	control := func(args ...string) outcome { return rtid(t, "", append(args, "--http", address)...) }
	gate.await(1)
	wantIn(t, control("step", "f").wantStatus(1).stderr, `rtid: federation "f" is running; pause it first`)
	wantIn(t, control("pause", "g").wantStatus(1).stderr, `rtid: the federation "g" was not found`)

	pause := startRTID(t, "", "pause", "f", "--http", address)
	awaitRoute(t, address, "/api/federations", `"state":"pausing"`, "the pause at time 0 waits for b to ask to advance")
	gate.release()
	wantEqual(t, pause.wait().wantStatus(0).stdout, "f is paused at time 0\n")
	wantEqual(t, control("step", "f").wantStatus(0).stdout, "f is paused at time 3\n")
	wantIn(t, control("step", "f", "--json").wantStatus(0).stdout, `"state": "paused"`, `"paused_at": 7`)
	wantIn(t, control("status").wantStatus(0).stdout, "paused at time 7; rtid resume goes on")
	wantEqual(t, control("resume", "f").wantStatus(0).stdout, "f is running\n")
	wantIn(t, run.wait().wantStatus(0).stdout, "a | Ping at 3\na | Ping at 7\n")
}

func TestAStepToTheEndIsNoFailure(t *testing.T) {
	t.Parallel()
	run := startRTID(t, project(t, "until: 10\npace: 1e-9", "a join advance=7 listen resign"), "run", "f.yaml", "--http", "127.0.0.1:0")
	address := run.awaitLog(`are at http://(\S+)\n`)[0]
	awaitRoute(t, address, "/api/federations", `"state":"advancing"`)
	for _, step := range [][2]string{{"pause", "is paused at time 0"}, {"step", "is paused at time 7"}, {"step", "has reached the end of its run"}} {
		wantEqual(t, rtid(t, "", step[0], "f", "--http", address).wantStatus(0).stdout, "f "+step[1]+"\n")
	}
	wantIn(t, run.wait().wantStatus(0).stdout, "f finished")
}

func TestAStoppedRunsTraceEndsWithTheRun(t *testing.T) {
	t.Parallel()
	dir := project(t, "until: 20\npace: 1e-9", "a join send=1 send=1.5 advance=1 advance=9 resign")
	run := startRTID(t, dir, "run", "f.yaml", "--http", "127.0.0.1:0", "--trace", "trace")
	address := run.awaitLog(`are at http://(\S+)\n`)[0]
	awaitRoute(t, address, "/api/federations", `"requested_time":1`) // so nothing before 2 can still be sent
	for _, control := range []string{"pause", "step", "stop"} {
		rtid(t, "", control, "f", "--http", address).wantStatus(0)
	}
	wantIn(t, run.wait().wantStatus(0).stdout, "until 1\n")
	wantEqual(t, readFile(t, dir, "trace"), pingLine("1", "a", seed1A))
}
