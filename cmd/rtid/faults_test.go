//go:build unix

package main

import (
	"errors"
	"flag"
	"fmt"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/internal/proxytest"
	"github.com/tactus-rti/tactus/rti/status"
)

// NATS's own defaults would end a connection after 10 s without reading, or 6 minutes
// without answering a ping. To pass those, give -silence 7m -deadline 20m.
var silence = flag.Duration("silence", 2*time.Second, "how long the federates of TestSilentFederatesStayJoined are silent")

// shortGrace is still longer than a busy machine keeps a daemon from answering.
const shortGrace = "4s"

func startPlayer(t *testing.T, url, federation, name, steps string, env ...string) *process {
	t.Helper()
	env = append(env, "TACTUS_RTI="+url, "TACTUS_FEDERATION="+federation, "TACTUS_FEDERATE="+name)
	return start(t, "", env, append([]string{asPlayer}, strings.Fields(steps)...)...)
}

func (d daemon) player(name, steps string) *process {
	d.t.Helper()
	return startPlayer(d.t, d.url, "f", name, steps)
}

func (p *process) running() bool {
	select {
	case <-p.ended:
		return false
	default:
		return true
	}
}

func (p *process) send(signal syscall.Signal) {
	p.t.Helper()
	must(p.t, p.cmd.Process.Signal(signal))
	// A process stops some time after the signal, and could answer a call meanwhile.
	for state := syscall.WaitStatus(0); signal == syscall.SIGSTOP; {
		if _, err := syscall.Wait4(p.cmd.Process.Pid, &state, syscall.WUNTRACED, nil); !errors.Is(err, syscall.EINTR) {
			must(p.t, err)
			return
		}
	}
}

// awaitFederate waits until a joined federate's status meets a condition.
func (d daemon) awaitFederate(name string, met func(status.Federate) bool) status.Federate {
	d.t.Helper()
	for poll, end := time.Tick(4*pollInterval), time.Now().Add(deadline/2); ; <-poll {
		body := get(d.t, d.http, "/api/federations")
		for _, federation := range decode[status.Report](d.t, body).Federations {
			for _, f := range federation.Federates {
				if f.Name == name && met(f) {
					return f
				}
			}
		}
		if time.Now().After(end) {
			d.t.Fatalf("%s never came to the state wanted:\n%s%s", name, body, &d.stderr)
		}
	}
}

func inState(state string) func(status.Federate) bool {
	return func(f status.Federate) bool { return f.State == state }
}

func silentFor(d time.Duration) func(status.Federate) bool {
	return func(f status.Federate) bool { return f.Silent && f.SilentSeconds >= d.Seconds() }
}

// serveAnother shows that the daemon runs another federation from start to end.
func (d daemon) serveAnother() {
	d.t.Helper()
	a, b := startPlayer(d.t, d.url, "other", "x", "join=2 send=3 resign"), startPlayer(d.t, d.url, "other", "y", "join=2 advance=5 resign")
	a.wait().wantStatus(0)
	wantEqual(d.t, b.wait().wantStatus(0).stdout, "interaction Parcel from x at 3\ngranted 5\n")
}

func TestAKilledFederateIsResigned(t *testing.T) {
	t.Parallel()
	d, gate := serve(t, "--grace", "1s"), newGate(t)
	a, b := d.player("a", "join=2 register=box send=7 hold="+gate.address), d.player("b", "join=2 advance=10 resign")
	d.awaitFederate("b", func(f status.Federate) bool { return f.Queued == 1 && f.State == status.Advancing })
	killed := time.Now()
	a.send(syscall.SIGKILL)
	wantEqual(t, b.wait().wantStatus(0).stdout,
		"discover box from a at 0\nlost  from a at 0\nremove box from a at 0\ninteraction Parcel from a at 7\ngranted 10\n")
	if waited := time.Since(killed); waited < time.Second {
		t.Errorf("it was resigned after %v, within its grace period", waited)
	}
	t.Log("the other had ended after", time.Since(killed))
	d.awaitLog(`msg="federate lost" federation=f federate=a reason="it was disconnected for 1s`)
	wantIn(t, get(t, d.http, "/metrics"), "\ntactus_federates_lost_total 1\n")
}

// One federate computes. The others are suspended, with more on its way than their sockets hold.
func TestSilentFederatesStayJoined(t *testing.T) {
	t.Parallel()
	d, computing, crowdGate, sending := serve(t, "--grace", "500ms"), newGate(t), newGate(t), newGate(t)
	computer := d.player("computer", "join hold="+computing.address+" take advance=5 resign")
	computing.await(1)
	debugged, crowd := d.player("debugged", "join take advance=5 resign"), d.player("", "crowd-listens="+crowdGate.address)
	sender := d.player("sender", "join hold="+sending.address+" stream=24 advance=5 resign")
	debugged.awaitLog("step take")
	crowdGate.await(1)
	sending.await(1)
	debugged.send(syscall.SIGSTOP)
	crowd.send(syscall.SIGSTOP)
	sending.release()

	d.awaitFederate("sender", inState(status.Advancing))
	d.serveAnother()
	for _, name := range []string{"computer", "debugged"} {
		d.awaitFederate(name, silentFor(*silence))
	}
	table := rtid(t, "", "status", "--http", d.http).wantStatus(0).stdout
	wantEqual(t, [2]int{strings.Count(table, ", silent for "), strings.Count(table, "disconnected")}, [2]int{2 + crowdSize, 0})

	debugged.send(syscall.SIGCONT)
	crowd.send(syscall.SIGCONT)
	crowdGate.release()
	computing.release()
	for _, p := range []*process{computer, debugged, sender} {
		wantEqual(t, p.wait().wantStatus(0).stdout, "24 parcels\ngranted 5\n")
	}
	awaitRoute(t, d.http, "/metrics", "\ntactus_federates_lost_total 0\n", fmt.Sprintf("tactus_federates{federation=\"f\"} %d\n", crowdSize))
}

func TestEviction(t *testing.T) {
	t.Parallel()
	for reason, flags := range map[string][]string{"an operator has evicted it": nil, "it was silent for 2s": {"--grace", "1s", "--evict-after", "2s"}} {
		t.Run(reason, func(t *testing.T) {
			d := serve(t, flags...)
			a, b := d.player("a", "join=2 poll"), d.player("b", "join=2 advance=5 resign")
			a.awaitLog("step poll")
			a.send(syscall.SIGSTOP)
			if flags == nil {
				d.awaitFederate("b", inState(status.Advancing))
				wantIn(t, rtid(t, "", "evict", "f", "c", "--http", d.http).wantStatus(1).stderr, `the federate "c" was not found`)
				wantEqual(t, rtid(t, "", "evict", "f", "a", "--http", d.http).wantStatus(0).stdout, "a has been evicted from f\n")
			}
			wantEqual(t, b.wait().wantStatus(0).stdout, "lost  from a at 0\ngranted 5\n")
			a.send(syscall.SIGCONT)
			wantIn(t, a.wait().wantStatus(1).stderr, "NotConnected: the RTI has evicted this federate: "+reason)
		})
	}
}

// The stream is twice the queue limit, so the sender is either slowed or refused.
func TestASlowSubscriberSlowsItsSender(t *testing.T) {
	t.Parallel()
	d := serve(t, "--queue-limit", "10")
	slow, sender := d.player("slow", "join-untimed=2 pause=3ms take resign"), d.player("sender", "join-untimed=2 stream=320 resign")
	wantEqual(t, sender.wait().wantStatus(0).stdout, "320 parcels\n")
	wantEqual(t, slow.wait().wantStatus(0).stdout, "320 parcels\n")
}

func TestSendsToAStuckSubscriberAreRefusedAtTheLimit(t *testing.T) {
	t.Parallel()
	const limit = 8 << 20
	d, gate := serve(t, "--queue-limit", "8"), newGate(t)
	stuck, sender := d.player("stuck", "join-untimed=2 take resign"), d.player("sender", "join-untimed=2 hold="+gate.address+" stream=1000 resign")
	gate.await(1)
	stuck.awaitLog("step take")
	stuck.send(syscall.SIGSTOP)
	gate.release()
	sender.awaitLog(`refused: RTIinternalError: federate "stuck" is too slow: \d+ bytes wait for it, and the limit is 8388608`)
	d.awaitFederate("stuck", func(f status.Federate) bool { return limit <= f.QueuedBytes && f.QueuedBytes < limit+3<<20 })
	d.serveAnother()
	stuck.send(syscall.SIGCONT)
	wantEqual(t, stuck.wait().wantStatus(0).stdout, sender.wait().wantStatus(0).stdout)
}

// blockedCalls returns federates that each wait in another call: for the start, a grant, the
// others at a synchronization point, a message, and credit.
func (d daemon) blockedCalls() []*process {
	d.t.Helper()
	gate := newGate(d.t)
	blocked := []*process{
		startPlayer(d.t, d.url, "g", "starter", "join=2"),
		d.player("advancer", "join=3 advance=5"), d.player("syncer", "join=3 sync=point"), d.player("poller", "join=3 poll"),
		startPlayer(d.t, d.url, "h", "sender", "join-untimed=2 stream=1000 poll"),
	}
	startPlayer(d.t, d.url, "h", "deaf", "join-untimed=2 hold="+gate.address)
	d.awaitFederate("starter", inState(status.Starting))
	d.awaitFederate("advancer", inState(status.Advancing))
	d.awaitFederate("syncer", inState(status.Synchronizing))
	d.awaitFederate("deaf", func(f status.Federate) bool { return f.QueuedBytes > 4<<20 })
	return blocked
}

func wantAllFail(t *testing.T, players []*process, parts ...string) {
	t.Helper()
	since := time.Now()
	for _, p := range players {
		wantIn(t, p.wait().wantStatus(1).stderr, parts...)
	}
	t.Log("all had failed after", time.Since(since))
}

func TestBlockedCallsFailWhenTheDaemonIsKilled(t *testing.T) {
	t.Parallel()
	d, gate := serve(t, "--grace", shortGrace), newGate(t)
	blocked := append(d.blockedCalls(), d.player("", "list="+gate.address))
	gate.await(1)
	d.send(syscall.SIGKILL)
	d.wait()
	gate.release()
	wantAllFail(t, blocked, "NotConnected: the RTI at "+d.url+" has been gone for its grace period of "+shortGrace)
}

// Its sockets stay open, as when its machine has died, and they fill.
func TestBlockedCallsFailWhenTheDaemonIsSuspended(t *testing.T) {
	t.Parallel()
	d, gate := serve(t, "--grace", shortGrace), newGate(t)
	blocked := []*process{d.player("starter", "join=99")}
	d.awaitFederate("starter", inState(status.Starting))
	blocked = append(blocked, d.player("", "crowd-sends="+gate.address), d.player("", "list="+gate.address))
	gate.await(2)
	d.send(syscall.SIGSTOP)
	gate.release()
	wantAllFail(t, blocked, "NotConnected: the RTI at "+d.url+" has been gone for its grace period of "+shortGrace)
}

func TestNobodyCarriesOnAgainstARestartedDaemon(t *testing.T) {
	t.Parallel()
	first, gate := serve(t, "--grace", shortGrace), newGate(t)
	// The proxy keeps the address for the second daemon.
	proxy := proxytest.New(t, first.url)
	old := []*process{
		startPlayer(t, proxy.URL(), "f", "a", "join=2 hold="+gate.address+" send=3 advance=5"),
		startPlayer(t, proxy.URL(), "f", "b", "join=2 advance=5"),
	}
	first.awaitFederate("b", inState(status.Advancing))
	gate.await(1)
	second := serve(t)
	b := second.player("b", "join=2 advance=5 resign")
	second.awaitFederate("b", inState(status.Starting))
	proxy.SetTarget(second.url)
	first.send(syscall.SIGKILL)
	gate.release()
	wantAllFail(t, old, "NotConnected: the RTI at "+proxy.URL()+" has been gone for its grace period of "+shortGrace)
	if proxy.Accepted() < 4 {
		t.Error("they did not reach the second daemon")
	}

	second.player("a", "join=2 send=4 resign")
	wantEqual(t, b.wait().wantStatus(0).stdout, "interaction Parcel from a at 4\ngranted 5\n")
}

func TestSIGTERMTellsEveryBlockedCall(t *testing.T) {
	t.Parallel()
	d := serve(t)
	blocked := d.blockedCalls()
	d.send(syscall.SIGTERM)
	d.wait().wantStatus(0)
	wantAllFail(t, blocked, "NotConnected: the RTI has shut down")
}

// The crowd's socket is full, so the daemon can neither tell it nor wait to.
func TestSIGTERMDoesNotWaitForSuspendedFederates(t *testing.T) {
	t.Parallel()
	d, gate := serve(t, "--grace", shortGrace), newGate(t)
	debugged := startPlayer(t, d.url, "g", "debugged", "join poll")
	sender := d.player("sender", "join-untimed hold="+gate.address+" stream=24 resign")
	gate.await(1)
	crowd := d.player("", "crowd-listens="+gate.address)
	gate.await(1)
	debugged.awaitLog("step poll")
	debugged.send(syscall.SIGSTOP)
	crowd.send(syscall.SIGSTOP)
	gate.release()
	sender.wait().wantStatus(0)
	d.send(syscall.SIGTERM)
	d.wait().wantStatus(0)

	debugged.send(syscall.SIGCONT)
	crowd.send(syscall.SIGCONT)
	wantIn(t, debugged.wait().wantStatus(1).stderr, "NotConnected: the RTI has shut down")
	wantIn(t, crowd.wait().wantStatus(1).stderr, "NotConnected: the RTI ")
}

// Neither end hears of it, as when a firewall forgets a connection.
func TestAPathThatDiesWithNoWordIsReplaced(t *testing.T) {
	t.Parallel()
	d, gate := serve(t, "--grace", shortGrace), newGate(t)
	proxy := proxytest.New(t, d.url)
	a, b := startPlayer(t, proxy.URL(), "f", "a", "join=2 hold="+gate.address+" send=3 advance=5 resign"), d.player("b", "join=2 advance=5 resign")
	gate.await(1)
	proxy.SetBlackHole(true)
	proxy.SetBlackHole(false)
	gate.release()
	a.wait().wantStatus(0)
	wantEqual(t, b.wait().wantStatus(0).stdout, "interaction Parcel from a at 3\ngranted 5\n")
}
