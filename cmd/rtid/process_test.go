package main

import (
	"context"
	"encoding/json"
	"flag"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/launcher"
)

// deadline bounds every wait. Only a test that fails gets near it.
var deadline = 2 * time.Minute

func init() {
	flag.DurationVar(&deadline, "deadline", deadline, "how long any process or wait may take")
}

// process is the test binary, running in one of its roles.
type process struct {
	t              *testing.T
	cmd            *exec.Cmd
	stdout, stderr transcript
	ended          chan struct{}
}

// outcome is how a process ended.
type outcome struct {
	t              *testing.T
	status         int // -1 after a signal
	stdout, stderr string
}

// start starts a process in dir, which is killed if it outlasts the test.
func start(t *testing.T, dir string, env []string, args ...string) *process {
	t.Helper()
	return startProgram(t, testBinary(t), dir, env, args...)
}

func startProgram(t *testing.T, program, dir string, env []string, args ...string) *process {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), deadline)
	p := &process{t: t, cmd: exec.CommandContext(ctx, program, args...), ended: make(chan struct{})}
	p.cmd.Dir, p.cmd.Stdout, p.cmd.Stderr = dir, &p.stdout, &p.stderr
	// The race detector would otherwise add a second to every exit.
	p.cmd.Env = append(append(p.cmd.Environ(), "GORACE=atexit_sleep_ms=0 halt_on_error=1"), env...)
	if err := p.cmd.Start(); err != nil {
		cancel()
		t.Fatal(err)
	}
	go func() {
		defer close(p.ended)
		defer cancel()
		_ = p.cmd.Wait() // the outcome is in ProcessState
	}()
	t.Cleanup(func() { <-p.ended })
	return p
}

func startRTID(t *testing.T, dir string, args ...string) *process {
	t.Helper()
	return start(t, dir, nil, append([]string{asRTID}, args...)...)
}

// rtid runs a command to its end.
func rtid(t *testing.T, dir string, args ...string) outcome {
	t.Helper()
	return startRTID(t, dir, args...).wait()
}

func testBinary(t *testing.T) string {
	t.Helper()
	path, err := os.Executable()
	must(t, err)
	return path
}

func (p *process) wait() outcome {
	<-p.ended
	return outcome{p.t, p.cmd.ProcessState.ExitCode(), p.stdout.String(), p.stderr.String()}
}

// awaitLog waits for the pattern on standard error, and returns its groups.
func (p *process) awaitLog(pattern string) []string {
	p.t.Helper()
	re := regexp.MustCompile(pattern)
	for ended := false; ; {
		if match := re.FindStringSubmatch(p.stderr.String()); match != nil {
			return match[1:]
		}
		if ended {
			p.t.Fatalf("the process ended without logging %q:\n%s", pattern, &p.stderr)
		}
		select {
		case <-p.ended:
			ended = true
		case <-time.After(pollInterval):
		}
	}
}

func (o outcome) wantStatus(want int) outcome {
	o.t.Helper()
	if o.status != want {
		o.t.Fatalf("exit status %d, want %d\nstdout: %s\nstderr: %s", o.status, want, o.stdout, o.stderr)
	}
	return o
}

// transcript is a stream that may be read while it is written.
type transcript struct {
	mu   sync.Mutex
	text strings.Builder
}

func (s *transcript) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.Write(p)
}

func (s *transcript) String() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.String()
}

const pollInterval = 5 * time.Millisecond

// listen takes a loopback port for the length of the test.
func listen(t *testing.T) *net.TCPListener {
	t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	return listener
}

// get returns the body of a route that must answer 200.
func get(t *testing.T, address, route string) string {
	t.Helper()
	code, body := request(t, http.MethodGet, "http://"+address+route, launcher.OperatorCredentials(address))
	if code != http.StatusOK {
		t.Fatalf("%s gave %d: %s", route, code, body)
	}
	return body
}

// request shows the credentials in a file, if one is named.
func request(t *testing.T, method, url, credentials string) (code int, body string) {
	t.Helper()
	r, err := http.NewRequestWithContext(t.Context(), method, url, nil)
	must(t, err)
	if credentials != "" {
		c, err := access.LoadCredentials(credentials)
		must(t, err)
		r.SetBasicAuth(c.User, c.Secret)
	}
	response, err := (&http.Client{Timeout: deadline, Transport: &http.Transport{DisableKeepAlives: true}}).Do(r)
	must(t, err)
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	must(t, err)
	return response.StatusCode, string(text)
}

// awaitRoute waits until the route's body holds all the parts.
func awaitRoute(t *testing.T, address, route string, parts ...string) {
	t.Helper()
	poll := time.Tick(pollInterval)
	for end := time.Now().Add(deadline / 2); ; <-poll {
		body := get(t, address, route)
		if len(absent(body, parts)) == 0 {
			return
		}
		if time.Now().After(end) {
			t.Fatalf("%s never had %q:\n%s", route, absent(body, parts), body)
		}
	}
}

func absent(text string, parts []string) (missing []string) {
	for _, part := range parts {
		if !strings.Contains(text, part) {
			missing = append(missing, part)
		}
	}
	return missing
}

func wantIn(t *testing.T, text string, parts ...string) {
	t.Helper()
	if missing := absent(text, parts); missing != nil {
		t.Errorf("want %q in:\n%s", missing, text)
	}
}

func wantEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// decode reads text that must be exactly one JSON document.
func decode[T any](t *testing.T, text string) (v T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &v); err != nil {
		t.Fatalf("%v in:\n%s", err, text)
	}
	return v
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
