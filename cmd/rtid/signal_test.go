//go:build unix

package main

import (
	"syscall"
	"testing"
)

func TestRunLeavesNoProcessAfterASignal(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			gate := newGate(t)
			dir := project(t, "",
				"a join send=5 advance=0.5 say=partial hold="+gate.address,
				"b join spawn="+gate.address+" hold="+gate.address)
			run := startRTID(t, dir, "run", "f.yaml", "--trace", "trace", "--http", "127.0.0.1:0")
			gate.await(3)
			awaitRoute(t, run.awaitLog(`http://(\S+)\n`)[0], "/api/federations", `"messages":1`)
			must(t, run.cmd.Process.Signal(signal))

			got := run.wait()
			gate.wantEnded()
			if signal != syscall.SIGKILL {
				wantIn(t, got.wantStatus(1).stderr, "rtid: the run was interrupted\n")
				wantEqual(t, got.stdout, "a | partial\n")
				wantEqual(t, readFile(t, dir, "trace"), pingLine("5", "a", seed1A))
			}
		})
	}
}

func TestRunKillsAFederateThatIgnoresSIGTERM(t *testing.T) {
	t.Parallel()
	gate := newGate(t)
	run := startRTID(t, project(t, "", "a ignore-sigterm join hold="+gate.address), "run", "f.yaml")
	gate.await(1)
	must(t, run.cmd.Process.Signal(syscall.SIGTERM))
	run.wait().wantStatus(1)
	gate.wantEnded()
}

func TestServeEndsCleanlyOnASignal(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			d := serve(t)
			waiting := d.federate("a", "join=2")
			awaitRoute(t, d.http, "/api/federations", `"state":"starting"`)
			must(t, d.cmd.Process.Signal(signal))

			wantEqual(t, d.wait().wantStatus(0).stdout, "")
			wantIn(t, waiting.wait().wantStatus(1).stderr, "the RTI has shut down")
		})
	}
}

func TestServeJSONGivesTheAddresses(t *testing.T) {
	t.Parallel()
	d := serve(t, "--json")
	must(t, d.cmd.Process.Signal(syscall.SIGTERM))
	wantEqual(t, decode[map[string]string](t, d.wait().wantStatus(0).stdout), map[string]string{"rti": d.url, "http": d.http, "fedpro": d.fedpro})
}
