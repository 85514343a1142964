package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// daemon is "rtid serve" on ports that the system chose.
type daemon struct {
	*process
	url, http, fedpro string
}

func startServe(t *testing.T, dir string, flags ...string) *process {
	t.Helper()
	// Of two flags with one name, the later wins.
	return startRTID(t, dir, append([]string{"serve", "--listen", "127.0.0.1:0", "--http", "127.0.0.1:0", "--fedpro", "127.0.0.1:0"}, flags...)...)
}

func serve(t *testing.T, flags ...string) daemon {
	t.Helper()
	return ready(startServe(t, "", flags...))
}

func ready(p *process) daemon {
	p.t.Helper()
	addresses := p.awaitLog(`msg=ready rti=(\S+) http=(\S+) fedpro=(\S+)\n`)
	return daemon{p, addresses[0], addresses[1], addresses[2]}
}

// federate starts a federate of the federation "f".
func (d daemon) federate(name, steps string) *process {
	d.t.Helper()
	env := []string{"TACTUS_RTI=" + d.url, "TACTUS_FEDERATION=f", "TACTUS_FEDERATE=" + name}
	return start(d.t, "", env, append([]string{asFederate}, strings.Fields(steps)...)...)
}

func TestServe(t *testing.T) {
	t.Parallel()
	data := filepath.Join(t.TempDir(), "new", "data")
	d := serve(t, "--data", data, "--fedpro", "off")
	if info, err := os.Stat(data); err != nil || !info.IsDir() {
		t.Errorf("--data made no folder: %v", err)
	}
	wantEqual(t, get(t, d.http, "/healthz"), "ok\n")
	wantEqual(t, get(t, d.http, "/api/federations"), `{"federations":[]}`+"\n")
	wantIn(t, get(t, d.http, "/metrics"), "\ntactus_federations 0\n")

	a, b := d.federate("a", "join=2 send=3 resign"), d.federate("b", "join=2 listen resign")
	a.wait().wantStatus(0)
	wantEqual(t, b.wait().wantStatus(0).stdout, "Ping at 3\n")
	d.awaitLog(`msg="federate joined" federation=f federate=b`)
	wantEqual(t, get(t, d.http, "/api/federations"), `{"federations":[]}`+"\n")
}

func TestServeResignsALostFederateAfterTheGrace(t *testing.T) {
	t.Parallel()
	d := serve(t, "--grace", "500ms")
	d.federate("a", "join=2 exit=0")
	d.federate("b", "join=2 advance=5 resign").wait().wantStatus(0)
	d.awaitLog(`level=WARN msg="federate lost" federation=f federate=a .*500ms`)
}

func TestServeRefusesBadFlags(t *testing.T) {
	t.Parallel()
	taken, dir := listen(t).Addr().String(), t.TempDir()
	writeFile(t, dir, "file", "")
	for flags, want := range map[string]string{
		"--listen " + taken:           "cannot listen for federates on " + taken + ": address already in use; stop the program",
		"--http " + taken:             "cannot listen for HTTP on " + taken + ": address already in use; stop the program",
		"--listen nats://127.0.0.1:0": `--listen: cannot listen on "nats://127.0.0.1:0"; give HOST:PORT`,
		"--listen=":                   `--listen: cannot listen on ""`,
		"--http 127.0.0.1":            `--http: cannot listen on "127.0.0.1"; give HOST:PORT`,
		"--http 127.0.0.1:":           `--http: cannot listen on "127.0.0.1:"`,
		"--http 127.0.0.1:65536":      `--http: cannot listen on "127.0.0.1:65536"`,
		"--data file":                 "--data: ",
		"--fedpro 15164":              "--fedpro",
		"--fedpro 0.0.0.0:0":          "0.0.0.0:0 can be reached from other machines",
		"--fom-dir nowhere":           "--fom-dir: nowhere is not a folder",
	} {
		got := startServe(t, dir, strings.Fields(flags+" --json")...).wait().wantStatus(1)
		wantIn(t, got.stderr, "rtid: "+want)
		wantEqual(t, got.stdout, "")
	}
}
