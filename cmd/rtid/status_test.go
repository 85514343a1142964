package main

import (
	"net"
	"strings"
	"testing"
)

func TestStatusShowsWhoWaitsForWhom(t *testing.T) {
	t.Parallel()
	d, gate := serve(t), newGate(t)
	wantEqual(t, rtid(t, "", "status", "--http", d.http).wantStatus(0).stdout, "The RTI is running, with no federations.\n")

	a := d.federate("a", "join=2 advance=3 advance=9 resign")
	b := d.federate("b", "join=2 send=7 advance=3 hold="+gate.address+" resign")
	gate.await(1)
	awaitRoute(t, d.http, "/api/federations", `"requested_time":9`, `"name":"b","state":"working","time":3`)

	wantEqual(t, rtid(t, "", "status", "--http", d.http).wantStatus(0).stdout,
		`Federation f (HLAfloat64Time): objects 0, messages 1, grants 2
FEDERATE  TIME  LOOKAHEAD  MODE                    STATE      REQUEST                QUEUED  WAITING FOR
a         3     1          regulating+constrained  advancing  timeAdvanceRequest(9)  1       b
b         3     1          regulating+constrained  working    -                      0       -
a waits in timeAdvanceRequest to 9 for b, which is at time 3 with lookahead 1 and has not asked to advance
`)

	// Scripts rely on these keys, so they are spelt out here and not imported.
	type federate struct {
		Name       string   `json:"name"`
		Time       float64  `json:"time"`
		WaitingFor []string `json:"waiting_for"`
	}
	type federation struct {
		Name      string     `json:"name"`
		Federates []federate `json:"federates"`
	}
	got := rtid(t, "", "status", "--json", "--http", d.http).wantStatus(0)
	wantEqual(t, decode[map[string][]federation](t, got.stdout), map[string][]federation{
		"federations": {{"f", []federate{{"a", 3, []string{"b"}}, {"b", 3, []string{}}}}},
	})

	gate.release()
	a.wait().wantStatus(0)
	b.wait().wantStatus(0)
}

func TestStatusWithNoDaemon(t *testing.T) {
	t.Parallel()
	// Nothing listens at the near end of a connection, and no other program can take its port.
	conn, err := net.Dial("tcp", listen(t).Addr().String())
	must(t, err)
	defer func() { _ = conn.Close() }()
	address := conn.LocalAddr().String()

	got := rtid(t, "", "status", "--json", "--http", address).wantStatus(1)
	wantIn(t, got.stderr, "rtid: no RTI answers at "+address, "refused", `Start one with "rtid serve"`)
	wantEqual(t, got.stdout, "")
}

func TestStatusAtThePortForFederates(t *testing.T) {
	t.Parallel()
	d := serve(t)
	wantIn(t, rtid(t, "", "status", "--http", d.url).wantStatus(1).stderr, "is where federates connect")
	wantIn(t, rtid(t, "", "status", "--http", strings.TrimPrefix(d.url, "nats://")).wantStatus(1).stderr,
		"does not speak HTTP, as on the port for federates")
}
