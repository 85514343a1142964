package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

// With this variable set the test binary is gatewayd, so that it runs as a real
// process and yet under the race detector.
const asGatewayd = "TEST_AS_GATEWAYD"

func TestMain(m *testing.M) {
	if os.Getenv(asGatewayd) != "" {
		main()
	}
	goleak.VerifyTestMain(m)
}

// process is a running gatewayd.
type process struct {
	t      *testing.T
	cmd    *exec.Cmd
	stdin  io.WriteCloser
	stdout *bufio.Reader
	stderr strings.Builder // to be read once it has ended
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// start starts gatewayd, which is killed if it outlasts the test.
func start(t *testing.T, args ...string) *process {
	t.Helper()
	self, err := os.Executable()
	must(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	p := &process{t: t, cmd: exec.CommandContext(ctx, self, args...)}
	p.cmd.Env, p.cmd.Stderr = append(p.cmd.Environ(), asGatewayd+"=1", "GORACE=atexit_sleep_ms=0 halt_on_error=1"), &p.stderr
	p.stdin, err = p.cmd.StdinPipe()
	out, outErr := p.cmd.StdoutPipe()
	must(t, errors.Join(err, outErr, p.cmd.Start()))
	p.stdout = bufio.NewReader(out)
	t.Cleanup(func() { cancel(); _ = p.cmd.Wait() })
	return p
}

// end waits for the exit, checks it, and returns the rest of the output.
func (p *process) end(status int, logged ...string) string {
	p.t.Helper()
	out, err := io.ReadAll(p.stdout)
	must(p.t, err)
	_ = p.cmd.Wait() // the outcome is in ProcessState
	if got := p.cmd.ProcessState.ExitCode(); got != status {
		p.t.Errorf("%q: exit status %d, want %d: %s", p.cmd.Args[1:], got, status, &p.stderr)
	}
	for _, want := range logged {
		if !strings.Contains(p.stderr.String(), want) {
			p.t.Errorf("%q: the log lacks %q: %s", p.cmd.Args[1:], want, &p.stderr)
		}
	}
	return string(out)
}

func ask(t *testing.T, to io.Writer, from *bufio.Reader, request, want string) {
	t.Helper()
	_, err := io.WriteString(to, request+"\n")
	must(t, err)
	if got, err := from.ReadString('\n'); got != want+"\n" {
		t.Fatalf("%s gives %q (%v), want %s", request, got, err, want)
	}
}

const (
	join   = `{"op":"join","federation":"f","name":"a","fom":["rally.xml"],"lookahead":1}`
	joined = `{"ok":true,"time":0}`
	rally  = "../../examples/rally"
)

// wantEmpty checks that every federate has resigned, as a lost one would be joined still.
func wantEmpty(t *testing.T, server *rti.Server) {
	t.Helper()
	if left := server.Status().Federations; len(left) > 0 {
		t.Errorf("still there: %+v", left)
	}
}

func TestStdio(t *testing.T) {
	t.Parallel()
	server := rtitest.Start(t)
	p := start(t, "stdio", "--rti", server.URL())
	ask(t, p.stdin, p.stdout, strings.Replace(join, "rally.xml", rally+"/rally.xml", 1), joined)
	_, err := io.WriteString(p.stdin, `{"op":"advance","time":2}`)
	must(t, errors.Join(err, p.stdin.Close()))
	if rest := p.end(0); rest != `{"ok":true,"time":2}`+"\n" {
		t.Errorf("the last line got %q", rest)
	}
	wantEmpty(t, server)
}

func TestHelpAndWrongCalls(t *testing.T) {
	t.Parallel()
	for _, command := range []string{"", "stdio", "exec", "serve", "files"} {
		if help := start(t, append(strings.Fields(command), "--help")...).end(0); !strings.Contains(help, "\n    gatewayd "+command) {
			t.Errorf("no example in\n%s", help)
		}
	}
	if version := start(t, "--version").end(0); !strings.HasPrefix(version, "gatewayd ") {
		t.Errorf("the version is %q", version)
	}
	for _, args := range []string{"", "exec", "files --in a", "stdio --rit x", "serve --idle 0s"} {
		start(t, strings.Fields(args)...).end(2, "--help")
	}
	start(t, "stdio", "--rti", "nats://127.0.0.1:0").end(1, "no RTI answers at nats://127.0.0.1:0")
	url := rtitest.Start(t).URL()
	start(t, "serve", "--rti", url, "--listen", "127.0.0.1:0").end(1, "give tcp://HOST:PORT")
	start(t, "serve", "--rti", url, "--listen", "tcp://127.0.0.1:0", "--fom-dir", "nowhere").end(1, "no folder nowhere")
	start(t, "serve", "--rti", url, "--listen", strings.Replace(url, "nats", "tcp", 1)).end(1, "cannot listen")
	start(t, "exec", "--rti", url, "--", "no-such-simulator").end(1, "no-such-simulator")
}
