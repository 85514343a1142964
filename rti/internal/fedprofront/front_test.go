package fedprofront

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/rti/internal/lobby"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// errorsFail is a log in which an internal fault, which a daemon survives, fails the test.
type errorsFail struct{ testing.TB }

func (e errorsFail) Write(line []byte) (int, error) {
	e.Error(string(line))
	return len(line), nil
}

func start(t testing.TB) (*Front, *host.Host, string) {
	log := slog.New(slog.NewTextHandler(errorsFail{t}, &slog.HandlerOptions{Level: slog.LevelError}))
	h := host.New(host.Settings{Log: log, QueueLimit: 1 << 20, Grace: time.Minute})
	f := New(Config{Lobby: (&lobby.Lobby{Host: h}).Serve, Grace: time.Minute, Log: log, Wake: func() {}})
	t.Cleanup(func() { check(t, h.Close("the test is over")) })
	return f, h, listen(t, f)
}

func listen(t testing.TB, f *Front) string {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	f.Listen(l, nil)
	t.Cleanup(func() { f.Close("the test is over") })
	return l.Addr().String()
}

type peer struct {
	testing.TB
	net.Conn
	in *bufio.Reader
	id uint64
}

func dial(t testing.TB, address string) *peer {
	c, err := net.Dial("tcp", address)
	check(t, err)
	check(t, c.SetDeadline(time.Now().Add(time.Minute)))
	t.Cleanup(func() { _ = c.Close() })
	return &peer{TB: t, Conn: c, in: bufio.NewReader(c)}
}

func (p *peer) send(kind uint32, seq, ack sequence, payload string) {
	_, err := p.Write(header{seq: seq, session: p.id, ack: ack, kind: kind}.seal(append(begin(0), payload...)))
	check(p.TB, err)
}

func (p *peer) receive() (header, []byte) {
	p.Helper()
	h, err := readHeader(p.in)
	check(p.TB, err)
	payload, err := readPayload(p.in, h)
	check(p.TB, err)
	p.id = h.session
	return h, payload
}

func (p *peer) open() *peer {
	p.send(newSession, 0, none, "\x00\x00\x00\x01")
	p.receive()
	return p
}

// Calls in protobuf.
const (
	connect = "\x0a\x00"
	list    = "\x6a\x00"
	joinF   = "\x7a\x03\x12\x01F"
)

// In the exchange, F is not listed, cannot be destroyed, and is then joined. So it appears at that refusal.
func TestTheWorkedExchange(t *testing.T) {
	page, err := os.ReadFile(sharedtest.Path(t, "fedpro/protocol.md"))
	check(t, err)
	f, h, _ := start(t)
	front := New(f.Config)
	front.Lobby = func(user *access.User, federation string, call *wire.Message, out host.Outlet) (*host.Member, *wire.Message) {
		if call.Op != wire.DestroyFederation {
			return f.Lobby(user, federation, call, out)
		}
		_, err := h.Create(host.Spec{Config: core.Config{Name: federation}})
		return nil, host.Refusal(call, cmp.Or(err, core.Unauthorized.With("")))
	}

	p, lines := dial(t, listen(t, front)), regexp.MustCompile(`(?m)^([CS]) ([0-9a-f ]+)# (.*)$`).FindAllStringSubmatch(string(page), -1)
	if len(lines) != 18 {
		t.Fatalf("the page has %d messages", len(lines))
	}
	for _, line := range lines {
		var got []byte
		if line[1] == "S" {
			h, payload := p.receive()
			got = h.seal(append(begin(0), payload...))
		}
		want, err := hex.DecodeString(strings.NewReplacer(" ", "", "1122334455667788", fmt.Sprintf("%016x", p.id)).Replace(line[2]))
		if check(t, err); line[1] == "C" {
			_, err = p.Write(want)
			check(t, err)
		} else if !bytes.Equal(got, want) {
			t.Errorf("%s:\n got %x\nwant %x", line[3], got, want)
		}
	}
	if _, err := p.in.ReadByte(); err != io.EOF {
		t.Errorf("after the session came %v", err)
	}
}

func TestNumbersWrapAndSurviveAResume(t *testing.T) {
	f, _, address := start(t)
	p := dial(t, address).open()
	p.send(callRequest, none-3, none, connect)
	p.receive()
	p.send(heartbeat, none-2, 2, "")
	p.receive()
	s := f.find(p.id)
	s.mu.Lock()
	s.out.last, s.out.forgotten = none-4, none-4
	s.mu.Unlock()

	var numbers []sequence
	for _, seq := range []sequence{none - 1, 0, 1} {
		p.send(callRequest, seq, none-4, list)
		response, _ := p.receive()
		callback, _ := p.receive()
		numbers = append(numbers, response.seq, callback.seq)
	}
	q := dial(t, address)
	q.id = p.id
	q.send(resumeRequest, none, none, "\x7f\xff\xff\xfe\x7f\xff\xff\xfd")
	if _, status := q.receive(); string(status) != "\x00\x00\x00\x00\x00\x00\x00\x01" {
		t.Fatalf("the resume got %x", status)
	}
	for range 4 {
		h, _ := q.receive()
		numbers = append(numbers, h.seq)
	}
	if want := []sequence{none - 3, none - 2, none - 1, 0, 1, 2, none - 1, 0, 1, 2}; !slices.Equal(numbers, want) {
		t.Errorf("got %v, want %v", numbers, want)
	}
}

func TestAHeartbeatIsAnsweredDuringASlowCall(t *testing.T) {
	f, _, _ := start(t)
	front, finish := New(f.Config), make(chan struct{})
	front.Lobby = func(*access.User, string, *wire.Message, host.Outlet) (*host.Member, *wire.Message) {
		<-finish
		return nil, &wire.Message{Op: wire.Reply}
	}
	defer close(finish)
	p := dial(t, listen(t, front)).open()
	p.send(callRequest, 1, none, connect)
	p.receive()
	p.send(callRequest, 2, none, list)
	p.send(heartbeat, 3, none, "")
	if h, _ := p.receive(); h.kind != heartbeatResponse {
		t.Errorf("got %+v", h)
	}
}

func TestWhatIsHeldForAClientIsBounded(t *testing.T) {
	o := outbox{forgotten: none}
	for message := make([]byte, 1<<20); o.last < 100; o.take(new([]byte), true) { // it reads, and never acknowledges
		o.last++
		o.add(entry{message: message, seq: o.last})
	}
	if len(o.entries) != maxHistory>>20 || o.canRewind(none) || o.canRewind(67) || !o.canRewind(68) || o.canRewind(101) {
		t.Errorf("it holds %d messages, after number %d", len(o.entries), o.forgotten)
	}

	f, _, address := start(t) // it asks, and never reads
	p := dial(t, address).open()
	s, heartbeats := f.find(p.id), bytes.Repeat(header{session: p.id, kind: heartbeat}.seal(begin(0)), 4096)
	held := func() int {
		s.mu.Lock()
		defer s.mu.Unlock()
		return s.out.waiting
	}
	for stuck := 0; stuck < 3; {
		check(t, p.SetWriteDeadline(time.Now().Add(20*time.Millisecond)))
		n, err := p.Write(heartbeats)
		if heartbeats = slices.Concat(heartbeats[n:], heartbeats[:n]); err != nil && held() > maxAnswers {
			stuck++
		}
		if held() > maxAnswers+1000 {
			t.Fatalf("%d bytes wait for it", held())
		}
	}
	check(t, p.Close())
}

func TestASessionThatNeverConnectsEnds(t *testing.T) {
	f, _, address := start(t)
	idle, connected := dial(t, address).open(), dial(t, address).open()
	connected.send(callRequest, 1, none, connect)
	connected.receive()
	f.Tick(time.Now().Add(24 * time.Hour))
	if f.find(idle.id) != nil || f.find(connected.id) == nil {
		t.Errorf("the sessions are %v", f.all())
	}
}

const upgradeRequest = "GET / HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n" +
	"Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"

func TestAWebSocketFrameThatIsCutShortIsNotRead(t *testing.T) {
	f, _, _ := start(t)
	front := New(f.Config)
	front.Log = slog.New(slog.NewTextHandler(errorsFail{t}, &slog.HandlerOptions{Level: slog.LevelWarn}))
	p := dial(t, listen(t, front))
	masked := header{kind: newSession}.seal(begin(0, 1))
	for i := range masked {
		masked[i] ^= 0xff
	}
	_, err := io.WriteString(p, upgradeRequest+"\x82\x9c\xff\xff\xff\xff"+string(masked[:len(masked)-1]))
	check(t, err)
	check(t, p.Conn.(*net.TCPConn).CloseWrite())
	_, err = io.Copy(io.Discard, p.in)
	check(t, err)
}

// FuzzFrames sends any bytes into a session, with its id wherever a header would have one.
func FuzzFrames(f *testing.F) {
	frame := func(kind uint32, payload string) []byte {
		return header{seq: 1, kind: kind}.seal(append(begin(0), payload...))
	}
	f.Add(slices.Concat(frame(callRequest, connect), frame(heartbeat, ""), frame(callRequest, joinF), frame(callbackResponse, ""), frame(terminateSession, "")), true)
	f.Add(frame(resumeRequest, "\x80\x00\x00\x00\x80\x00\x00\x00"), false)
	f.Add([]byte(upgradeRequest+"\x82\x9c\x00\x00\x00\x00"+string(frame(newSession, "\x00\x00\x00\x01"))), false)
	f.Fuzz(func(t *testing.T, data []byte, inSession bool) {
		front, h, address := start(t)
		_, err := h.Create(host.Spec{Config: core.Config{Name: "F"}})
		check(t, err)
		p := dial(t, address).open()
		data = bytes.Clone(data)
		for rest := data; len(rest) >= headerSize && rest[0] == 0; rest = rest[min(max(headerSize, int(binary.BigEndian.Uint32(rest))), len(rest)):] {
			binary.BigEndian.PutUint64(rest[8:], p.id)
		}
		if !inSession {
			check(t, p.Close()) // or closing the front would wait for it
			p = dial(t, address)
		}
		_, _ = p.Write(data) // the front may have closed already
		_ = p.Conn.(*net.TCPConn).CloseWrite()
		if _, err := io.Copy(io.Discard, p.in); os.IsTimeout(err) {
			t.Error("the connection outlasts its input")
		}
		if front.Close("over"); len(h.Status().Federations) == 1 && len(h.Status().Federations[0].Federates) > 0 {
			t.Error("a federate outlasts its session")
		}
	})
}

// FuzzCalls has a joined federate make any two calls. Each must get one response.
func FuzzCalls(f *testing.F) {
	const handle = "\x06\x0a\x04\x00\x00\x00\x02"
	for number := range 179 {
		tag := string(binary.AppendUvarint(nil, uint64(number)<<3|2))
		f.Add([]byte(tag+"\x12\x0a"+handle+"\x12\x08\x0a"+handle), []byte(tag+"\x0c\x0a\x0a\x0a\x08\x40\x00\x00\x00\x00\x00\x00\x00"))
	}
	f.Fuzz(func(t *testing.T, first, second []byte) {
		_, h, address := start(t)
		_, err := h.Create(host.Spec{Config: core.Config{Name: "F", Modules: []*omt.Module{fom.Traffic()}}})
		check(t, err)
		p := dial(t, address).open()
		for i, call := range []string{connect, joinF, string(first), string(second)} {
			p.send(callRequest, sequence(i), none, call)
			h, payload := p.receive()
			for h.kind == callbackRequest {
				h, payload = p.receive()
			}
			if h.kind != callResponse || binary.BigEndian.Uint32(payload) != uint32(i) {
				t.Fatalf("call %d got %+v", i, h)
			}
		}
		p.send(terminateSession, 4, none, "") // or closing the front would wait for a resume
		_, err = io.Copy(io.Discard, p.in)
		check(t, err)
		check(t, p.Close())
	})
}
