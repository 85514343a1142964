package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// Federates' seeds by the documented formula, worked out apart from the launcher.
const (
	seed1A = 1409923584
	seed1B = 550379768
	seed7A = 1534940058 // for the run's seed -7
)

// report is the result of "rtid run --json".
type report struct {
	Federation, Error string
	Seed, Messages    int
	Until             json.Number
	Federates         []federateReport
}

type federateReport struct {
	Name, Output string
	Seed, Sent   int
	Time         json.Number
}

func pingLine(time, from string, seed int) string {
	return fmt.Sprintf(`{"v":1,"time":%s,"from":%q,"event":"interaction","class":"Ping","values":{"seed":%d}}`+"\n", time, from, seed)
}

func TestRun(t *testing.T) {
	t.Parallel()
	dir := project(t, "until: 10",
		"b join send=2.5 listen resign",
		"a join send=4 send=2.5 send=10 send=11 log=sent listen resign")
	writeFile(t, dir, "trace", strings.Repeat("an older and longer trace\n", 100))

	got := rtid(t, dir, "run", "f.yaml", "--trace", "trace").wantStatus(0)
	wantEqual(t, got.stdout, `b | Ping at 2.5
b | Ping at 4
b | Ping at 10
a | Ping at 2.5
f finished: 2 federates, 5 messages, seed 1, until 10
`)
	wantEqual(t, got.stderr, "a | sent\n")
	wantEqual(t, readFile(t, dir, "trace"),
		pingLine("2.5", "a", seed1A)+pingLine("2.5", "b", seed1B)+pingLine("4", "a", seed1A)+pingLine("10", "a", seed1A))
}

func TestRunJSON(t *testing.T) {
	t.Parallel()
	dir := project(t, "until: 10", "a join send=3 advance=5 resign", "b join listen resign")
	got := rtid(t, dir, "run", "f.yaml", "--json").wantStatus(0)
	wantEqual(t, decode[report](t, got.stdout), report{
		Federation: "f", Seed: 1, Until: "10", Messages: 1,
		Federates: []federateReport{
			{Name: "a", Seed: seed1A, Time: "5", Sent: 1},
			{Name: "b", Seed: seed1B, Time: "10", Output: "Ping at 3\n"},
		},
	})
}

func TestRunFlagsOverrideTheFile(t *testing.T) {
	t.Parallel()
	dir := project(t, "until: 10\nseed: 3", "a join send=2 send=3 listen show=TACTUS_UNTIL resign")
	got := rtid(t, dir, "run", "f.yaml", "--until", "2.5", "--seed", "-7", "--trace", "trace").wantStatus(0)
	wantEqual(t, got.stdout, "a | 2.5\nf finished: 1 federate, 2 messages, seed -7, until 2.5\n")
	wantEqual(t, readFile(t, dir, "trace"), pingLine("2", "a", seed7A))
}

func TestRunWithNoEndStopsWhenNothingCanArrive(t *testing.T) {
	t.Parallel()
	dir := project(t, "", "a join send=3 listen resign", "b show=TACTUS_UNTIL join listen resign")
	got := start(t, dir, []string{"TACTUS_UNTIL=1"}, asRTID, "run", "f.yaml").wait().wantStatus(0)
	wantEqual(t, got.stdout, "b | \nb | Ping at 3\nf finished: 2 federates, 1 message, seed 1\n")
}

func TestRunFromAnotherFolder(t *testing.T) {
	t.Parallel()
	dir, elsewhere := project(t, "", "a cat=input join send=1 resign"), t.TempDir()
	writeFile(t, dir, "input", "beside the file")
	got := rtid(t, elsewhere, "run", filepath.Join(dir, "f.yaml"), "--trace", "trace").wantStatus(0)
	wantIn(t, got.stdout, "a | beside the file\n")
	wantEqual(t, readFile(t, elsewhere, "trace"), pingLine("1", "a", seed1A))
}

func TestRunKeepsLargeIntegerTimesExact(t *testing.T) {
	t.Parallel()
	const sent, until = "9007199254740993", "9007199254740995" // no float64 holds either
	dir := project(t, "time: integer",
		"a integer join send="+sent+" send=9007199254740996 resign", "b integer join listen resign")
	got := rtid(t, dir, "run", "f.yaml", "--until", until, "--trace", "trace", "--json").wantStatus(0)
	result := decode[report](t, got.stdout)
	wantEqual(t, result.Until, until)
	wantEqual(t, result.Federates[1], federateReport{Name: "b", Seed: seed1B, Time: until, Output: "Ping at " + sent + "\n"})
	wantEqual(t, readFile(t, dir, "trace"), pingLine(sent, "a", seed1A))
}

func TestRunServesHTTP(t *testing.T) {
	t.Parallel()
	gate := newGate(t)
	dir := project(t, "until: 10", "a join listen resign", "b hold="+gate.address+" join resign")
	run := startRTID(t, dir, "run", "f.yaml", "--http", "127.0.0.1:0")
	address := run.awaitLog(`status and metrics are at http://(\S+)\n`)[0]
	gate.await(1)
	awaitRoute(t, address, "/api/federations", `"state":"starting"`)

	wantIn(t, get(t, address, "/metrics"), `tactus_federates{federation="f"} 1`+"\n")
	wantEqual(t, rtid(t, "", "status", "--http", address).wantStatus(0).stdout,
		`Federation f (HLAfloat64Time): objects 0, messages 0, grants 0
FEDERATE  TIME  LOOKAHEAD  MODE                    STATE       REQUEST  QUEUED  WAITING FOR
a         0     1          regulating+constrained  starting    -        0       b
b         -     -          -                       not joined  -        -       -
the start waits for b to join and declare
`)
	gate.release()
	run.wait().wantStatus(0)
}
