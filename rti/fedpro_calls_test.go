package rti_test

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/rti"
)

var update = flag.Bool("update", false, "rewrite the outcomes in testdata/fedpro/services.txt")

const anyPort = "127.0.0.1:0"

// playServices returns the script with what came of it, and the calls and callbacks that went through.
func playServices(t *testing.T, url string, server *rti.Server) (transcript string, seen map[string]bool) {
	clients, names, seen := map[string]*client{}, newNotation(t), map[string]bool{}
	var out strings.Builder
	for line := range strings.Lines(string(testModule(t, "services.txt"))) {
		if line[0] == '#' || line[0] == '\n' {
			out.WriteString(line)
		}
		if strings.ContainsAny(line[:1], "#\n ") {
			continue
		}
		line, _, _ = strings.Cut(strings.TrimSpace(line), " => ")
		who, call, _ := strings.Cut(line, " ")
		call, waits := strings.CutSuffix(call, " ...")
		call, names.next, _ = strings.Cut(call, " as ")
		c := clients[who]
		if c == nil {
			c = openSession(t, url, nil)
			clients[who], c.notation = c, names
		}
		outcome := c.call("%s", call)
		if len(c.callbacks) > 0 && !waits {
			t.Errorf("%s: %v came before the response", line, c.callbacks)
		}
		if outcome[0] == '!' {
			outcome, _, _ = strings.Cut(outcome, " ")
		} else {
			seen[strings.Fields(call)[0]] = true
		}
		for waits && len(c.callbacks) == 0 {
			c.receive()
		}
		fmt.Fprintf(&out, "%s => %s\n", line, outcome)
		for _, name := range slices.Sorted(maps.Keys(clients)) {
			for _, callback := range clients[name].arrived() {
				fmt.Fprintf(&out, "    %s: %s\n", name, callback)
				seen[strings.Fields(callback)[0]] = true
			}
		}
	}
	if server.Status().Federations[0].Daemon != "" { // the federation goes on, and would tell a of b's loss
		clients["b"].must("resignFederationExecution")
		clients["a"].arrived()
	}
	check(t, server.Close())
	clients["a"].wantClosed()
	wantEqual(t, clients["a"].callbacks, []string{`connectionLost "the RTI has shut down"`})
	seen["connectionLost"] = true
	return out.String(), seen
}

func wantEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func TestEveryCallAndEveryCallback(t *testing.T) {
	t.Parallel()
	for _, transport := range []string{"tcp", "tls", "ws", "wss"} {
		t.Run(transport, func(t *testing.T) {
			_, server := startServer(t, rti.Options{FedPro: anyPort})
			got, seen := playServices(t, transport+"://"+server.FedProAddr(), server)
			if *update {
				check(t, os.WriteFile("testdata/fedpro/services.txt", []byte(got), 0o644))
			}
			wantEqual(t, got, string(testModule(t, "services.txt")))
			for _, row := range standardTable(t, "messages.tsv") {
				if name := strings.TrimSuffix(row[1], "Request"); row[0] == "CallRequest" && !seen[name] && !seen[row[1]] || row[0] == "CallbackRequest" && !seen[row[1]] {
					t.Errorf("%s never went through", row[1])
				}
			}
		})
	}
}

func TestEveryCallGoesToTheDaemonThatOwnsTheFederation(t *testing.T) {
	t.Parallel()
	ctx, p := startPair(t, 10*time.Second)
	conn, err := ambassador.Connect(ctx, p.owner.URL())
	check(t, err)
	check(t, conn.DestroyFederationExecution(ctx, "f"))
	check(t, conn.Close())
	connectTo(t, p.owner.FedProAddr()).must(`createFederationExecution "f" harbour.xml`)

	got, _ := playServices(t, "tcp://"+p.other.FedProAddr(), p.other)
	const create = `a createFederationExecution "f" harbour.xml => `
	wantEqual(t, got, strings.Replace(string(testModule(t, "services.txt")), create+"ok", create+"!FederationExecutionAlreadyExists", 1))
	if len(p.owner.Status().Federations) != 1 {
		t.Error("the federation has not outlived the daemon that its federates came by")
	}
	until(ctx, t, func() bool { return len(p.owner.Status().Federations[0].Federates) == 0 })
}

func TestACallWithNoArgumentsGetsOneOfItsOwnExceptions(t *testing.T) {
	t.Parallel()
	_, server := startServer(t, rti.Options{FedPro: anyPort})
	stranger, outsider := openSession(t, "tcp://"+server.FedProAddr(), nil), connectTo(t, server.FedProAddr())
	for i, row := range standardTable(t, "exceptions.tsv")[5:] {
		call, listed := row[0], strings.Split(row[4], ",")
		stranger.refused("NotConnected", "%s", call)
		if slices.Contains(listed, "FederateNotExecutionMember") {
			outsider.refused("FederateNotExecutionMember", "%s", call)
		}
		member := connectTo(t, server.FedProAddr())
		member.must(`createFederationExecution "f%d" harbour.xml`, i)
		member.must(`joinFederationExecution "" "f%d"`, i)
		outcome := member.call("%s", call)
		if exception, _, _ := strings.Cut(outcome[1:], " "); outcome[0] == '!' && (exception == "RTIinternalError" || !slices.Contains(listed, exception)) {
			t.Errorf("%s gave %s", call, outcome)
		}
	}
}

func TestIntegerTimeIsExact(t *testing.T) {
	t.Parallel()
	_, server := startServer(t, rti.Options{FedPro: anyPort})
	c := connectTo(t, server.FedProAddr())
	c.integer = true
	c.must(`createFederationExecutionWithTime "f" harbour.xml "HLAinteger64Time"`)
	wantEqual(t, c.must(`joinFederationExecution "" "f"`), `{#00000001 "HLAinteger64Time"}`)
	c.refused("LogicalTimeAlreadyPassed", "timeAdvanceRequest -9223372036854775808")
	c.must("timeAdvanceRequest 9007199254740993")
	wantEqual(t, c.nextCallback(), "timeAdvanceGrant 9007199254740993")
}
