//go:build unix

package main

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/internal/proxytest"
)

var faultSeeds = flag.Int("fault-seeds", 3, "how many seeds TestSeededFaults tries")

const pholdSteps = "join=3 phold=80 resign"

// pholdRun is PHOLD on a daemon of its own, with a proxy before each process.
type pholdRun struct {
	daemon  daemon
	proxies []*proxytest.Proxy
	players []*process
}

func startPHOLD(t *testing.T, prepare func(i int, p *proxytest.Proxy)) *pholdRun {
	r := &pholdRun{daemon: serve(t)}
	for i := range pholdProcesses {
		proxy := proxytest.New(t, r.daemon.url)
		prepare(i, proxy)
		r.proxies, r.players = append(r.proxies, proxy), append(r.players, startPlayer(t, proxy.URL(), "f", strconv.Itoa(i), pholdSteps))
	}
	return r
}

// traces returns all that each process was granted and given.
func (r *pholdRun) traces() (traces []string) {
	r.daemon.t.Helper()
	for _, p := range r.players {
		traces = append(traces, p.wait().wantStatus(0).stdout)
	}
	return traces
}

// disturb makes one fault, and undoes it.
func (r *pholdRun) disturb(random *rand.Rand) (kind string) {
	i, while := random.IntN(pholdProcesses), time.Duration(random.IntN(30))*time.Millisecond
	suspend := func(p *process) {
		_ = p.cmd.Process.Signal(syscall.SIGSTOP) // it may have finished
		time.Sleep(while)
		_ = p.cmd.Process.Signal(syscall.SIGCONT)
	}
	switch proxy := r.proxies[i]; random.IntN(5) {
	case 0:
		proxy.SetDelay(while / 8)
		time.Sleep(while)
		proxy.SetDelay(0)
		return "delays"
	case 1:
		proxy.SetDown(true)
		time.Sleep(while)
		proxy.SetDown(false)
		return "outages"
	case 2:
		suspend(r.daemon.process)
		return "suspensions of the daemon"
	case 3:
		proxy.Cut()
	}
	suspend(r.players[i])
	return "suspensions of a federate"
}

// A seed decides at which bytes connections are cut, and the order and length of the other
// faults. Where those land in the run is up to the machine.
func TestSeededFaults(t *testing.T) {
	t.Parallel()
	want := startPHOLD(t, func(int, *proxytest.Proxy) {}).traces()
	if lines := strings.Count(want[0], "\n"); lines < 1000 {
		t.Fatalf("the undisturbed trace has only %d lines", lines)
	}
	for seed := range uint64(*faultSeeds) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			r := startPHOLD(t, func(i int, p *proxytest.Proxy) {
				random := rand.New(rand.NewPCG(seed, uint64(i+1)))
				limit := func() int64 { return int64(math.Exp2(9 + 12*random.Float64())) } // from within the handshake to 2 MiB
				p.CutAt(func() (up, down int64) { return limit(), limit() })
			})
			for _, p := range r.players {
				p.awaitLog("step phold") // a federate's first connection does not outwait an outage
			}
			random, faults := rand.New(rand.NewPCG(seed, 0)), map[string]int{}
			for n := 0; n < 100 && r.players[0].running(); n++ {
				faults[r.disturb(random)]++
				time.Sleep(time.Duration(random.IntN(10)) * time.Millisecond)
			}
			for i, got := range r.traces() {
				wantSameLines(t, got, want[i])
				faults["cuts"] += r.proxies[i].Cuts()
			}
			if t.Log(faults); faults["cuts"] == 0 || len(faults) == 1 {
				t.Error("the run was hardly disturbed")
			}
		})
	}
}

func wantSameLines(t *testing.T, got, want string) {
	t.Helper()
	gotLines, wantLines := strings.Split(got+"the end", "\n"), strings.Split(want+"the end", "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Fatalf("line %d is %q, and that of the undisturbed run %q", i+1, gotLines[i], wantLines[i])
		}
	}
}

// Here the trace is that of rtid run, which asks for credentials at each reconnect.
func TestEightCutsLeaveTheTraceUnchanged(t *testing.T) {
	t.Parallel()
	trace := func(cuts int) string {
		dir, file := t.TempDir(), "federation: f\nfom: [player.xml]\nfederates:\n  - {name: '0', external: true}\n"
		for i := 1; i < pholdProcesses; i++ {
			file += fmt.Sprintf("  - {name: '%d', run: [%q, %s, %s]}\n", i, testBinary(t), asPlayer, strings.ReplaceAll(pholdSteps, " ", ", "))
		}
		writeFile(t, dir, "f.yaml", file)
		writeFile(t, dir, "player.xml", playerFOM)
		run := startRTID(t, dir, "run", "f.yaml", "--trace", "trace")
		env := map[string]string{}
		exports := run.awaitLog(`(?s)waiting for you to start.*?\n\n(.*?)\n\n`)[0]
		for _, export := range regexp.MustCompile(`export (\w+)='?([^'\n]*)`).FindAllStringSubmatch(exports, -1) {
			env[export[1]] = export[2]
		}
		proxy, left := proxytest.New(t, env["TACTUS_RTI"]), cuts
		proxy.CutAt(func() (up, down int64) {
			if left--; left < 0 {
				return proxytest.Never, proxytest.Never
			} else if left%2 == 0 {
				return 20_011, proxytest.Never
			}
			return proxytest.Never, 50_021
		})
		began := time.Now()
		startPlayer(t, proxy.URL(), "f", "0", pholdSteps, "TACTUS_CREDENTIALS="+env["TACTUS_CREDENTIALS"]).wait().wantStatus(0)
		t.Logf("with %d cuts the federate took %v", cuts, time.Since(began))
		run.wait().wantStatus(0)
		// Each reconnect came by the address given, and not by the one that NATS tells its clients.
		wantEqual(t, [2]int{proxy.Cuts(), proxy.Accepted()}, [2]int{cuts, cuts + 1})
		return readFile(t, dir, "trace")
	}
	want := trace(0)
	wantIn(t, want, `"from":"0"`, `"from":"2"`)
	wantSameLines(t, trace(8), want)
}
