package gateway_test

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// stage is an RTI, and the gateways of one test.
type stage struct {
	*testing.T
	ctx     context.Context // its deadline is reached only by a test that fails
	server  *rti.Server
	options gateway.Options
	log     syncBuffer
}

func newStage(t *testing.T) *stage {
	s := &stage{T: t, server: rtitest.Start(t)}
	var cancel context.CancelFunc
	s.ctx, cancel = context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	s.options = gateway.Options{RTI: s.server.URL(), Dir: "testdata", Log: slog.New(slog.NewTextHandler(&s.log, nil))}
	return s
}

func (s *stage) ok(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// beside runs work until the test ends, at the latest. The result waits for it.
func (s *stage) beside(work func() error) (wait func() error) {
	done := make(chan error, 1)
	go func() { done <- work() }()
	wait = sync.OnceValue(func() error { return <-done })
	s.Cleanup(func() { _ = wait() })
	return wait
}

func (s *stage) until(what string, done func() bool) {
	s.Helper()
	for !done() {
		select {
		case <-time.After(time.Millisecond):
		case <-s.ctx.Done():
			s.Fatalf("waiting until %s: %v\n%s", what, s.ctx.Err(), &s.log)
		}
	}
}

// state returns a federate's state, or "" if it is not joined.
func (s *stage) state(name string) string {
	for _, federation := range s.server.Status().Federations {
		for _, f := range federation.Federates {
			if f.Name == name {
				return f.State
			}
		}
	}
	return ""
}

type syncBuffer struct {
	mu sync.Mutex
	b  bytes.Buffer
}

func (b *syncBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.b.Write(p)
}

func (b *syncBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.b.String()
}

// simulator is the test's end of a conversation.
type simulator struct {
	s     *stage
	to    io.WriteCloser
	from  io.ReadCloser
	lines *bufio.Reader
	ended func() error // waits for the gateway's end, where that is this conversation's
}

func (s *stage) simulator(to io.WriteCloser, from io.ReadCloser) *simulator {
	m := &simulator{s: s, to: to, from: from, lines: bufio.NewReader(from)}
	context.AfterFunc(s.ctx, m.die)
	return m
}

func (m *simulator) die() { _, _ = m.to.Close(), m.from.Close() }

func (m *simulator) write(text string) {
	m.s.Helper()
	_, err := io.WriteString(m.to, text)
	m.s.ok(err)
}

// expect reads a line. In want, "..." stands for any text.
func (m *simulator) expect(want string) {
	m.s.Helper()
	got, err := m.lines.ReadString('\n')
	if got == want+"\n" {
		return
	}
	pattern := "^" + strings.ReplaceAll(regexp.QuoteMeta(want[:min(len(want), 1000)]), `\.\.\.`, ".*") + "\n$"
	if !regexp.MustCompile(pattern).MatchString(got) {
		m.s.Fatalf("got  %.500s\nwant %.500s (%v)", got, want, err)
	}
}

func (m *simulator) ask(request, want string) {
	m.s.Helper()
	m.write(request + "\n")
	m.expect(want)
}

// join joins a federate that publishes and subscribes to Honk.
func (m *simulator) join(name string) *simulator {
	m.s.Helper()
	m.ask(`{"op":"join","federation":"f","name":"`+name+`","fom":["road.xml"],"lookahead":1,"publish":["Honk"],"subscribe":["Honk"]}`, `{"ok":true,"time":0}`)
	return m
}

var transports = map[string]func(*stage) *simulator{
	"pipes": (*stage).pipes,
	"tcp":   func(s *stage) *simulator { return s.socket("tcp", "127.0.0.1:0") },
	"http":  func(s *stage) *simulator { return s.poster(s.web(time.Hour) + "/sessions/x") },
	"files": (*stage).files,
}

func (s *stage) pipe() (r, w *os.File) {
	r, w, err := os.Pipe()
	s.ok(err)
	s.Cleanup(func() { _, _ = r.Close(), w.Close() })
	return r, w
}

func (s *stage) pipes() *simulator {
	in, to := s.pipe()
	from, out := s.pipe()
	m, options := s.simulator(to, from), s.options
	m.ended = s.beside(func() error { return gateway.Converse(s.ctx, in, out, options) })
	return m
}

func (s *stage) socket(network, address string) *simulator {
	return s.dial(network, s.listen(network, address))
}

// listen returns the address of a socket.
func (s *stage) listen(network, address string) string {
	listener, err := net.Listen(network, address)
	s.ok(err)
	options := s.options
	s.beside(func() error { return gateway.Serve(s.ctx, listener, options) })
	return listener.Addr().String()
}

func (s *stage) dial(network, address string) *simulator {
	conn, err := net.Dial(network, address)
	s.ok(err)
	return s.simulator(conn, conn)
}

// web returns the URL of a web service.
func (s *stage) web(idle time.Duration) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	s.ok(err)
	options := s.options
	s.beside(func() error { return gateway.ServeHTTP(s.ctx, listener, idle, options) })
	return "http://" + listener.Addr().String()
}

var client = &http.Client{Transport: &http.Transport{DisableKeepAlives: true}}

func call(ctx context.Context, method, url, body string, header ...string) (status int, answer string, err error) {
	request, err := http.NewRequestWithContext(ctx, method, url, strings.NewReader(body))
	if err != nil {
		return 0, "", err
	}
	if len(header) == 2 {
		request.Header.Set(header[0], header[1])
	}
	response, err := client.Do(request)
	if err != nil {
		return 0, "", err
	}
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	return response.StatusCode, string(text), err
}

// poster posts each line that the test writes.
func (s *stage) poster(url string) *simulator {
	in, to := s.pipe()
	from, out := s.pipe()
	m := s.simulator(to, from)
	s.beside(func() (err error) {
		for lines := bufio.NewReader(in); err == nil; {
			var line, answer string
			if line, err = lines.ReadString('\n'); err == nil {
				_, answer, err = call(s.ctx, "POST", url, line)
				_, _ = io.WriteString(out, answer) // or the test misses it
			}
		}
		return err
	})
	return m
}

func (s *stage) files() *simulator {
	dir := s.TempDir()
	in, out := filepath.Join(dir, "in"), filepath.Join(dir, "out")
	from, err := os.Create(out)
	s.ok(err)
	ended := s.beside(func() error { return gateway.Files(s.ctx, in, out, nil, s.options) })
	to, err := os.Create(in)
	s.ok(err)
	m := s.simulator(to, &tail{from, s})
	m.ended = ended
	return m
}

// tail reads a file as it grows.
type tail struct {
	*os.File
	s *stage
}

func (t *tail) Read(p []byte) (n int, err error) {
	t.s.until("the file grows", func() bool {
		n, err = t.File.Read(p)
		return err != io.EOF
	})
	return n, err
}
