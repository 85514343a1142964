package lane

import (
	"bytes"
	"net"
	"runtime"
	"strconv"
	"sync"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// echo is a lane that gets back from a real server all that it publishes to e.*.
type echo struct {
	*Lane
	nc *nats.Conn

	mu      sync.Mutex
	changed map[string]*Cond
	got     map[string][][]byte
	each    chan struct{} // has a value after any message
}

func newEcho(t *testing.T, tokens int) *echo {
	s, err := server.NewServer(&server.Options{Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true})
	if err != nil {
		t.Fatal(err)
	}
	s.Start()
	t.Cleanup(func() { s.Shutdown(); s.WaitForShutdown() })
	e := &echo{changed: map[string]*Cond{}, got: map[string][][]byte{}, each: make(chan struct{}, 1)}
	e.Lane = New("e.", e.take)
	for i := range tokens {
		e.changed[strconv.Itoa(i)] = e.NewCond(&e.mu)
	}
	if e.nc, err = nats.Connect(s.ClientURL(), nats.SetCustomDialer(e.Over(&net.Dialer{})), nats.WriteBufferSize(1)); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(e.nc.Close)
	if _, err := e.nc.SubscribeSync("e.*"); err != nil {
		t.Fatal(err)
	}
	return e
}

func (e *echo) take(m Message) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.got[string(m.Token)] = append(e.got[string(m.Token)], bytes.Clone(m.Data))
	e.changed[string(m.Token)].Broadcast()
	select {
	case e.each <- struct{}{}:
	default:
	}
}

func (e *echo) roundTrip(token string, data []byte) []byte {
	e.mu.Lock()
	defer e.mu.Unlock()
	n := len(e.got[token])
	e.Publish("e."+token, "", data)
	for len(e.got[token]) == n {
		e.changed[token].Wait()
	}
	return e.got[token][n]
}

func TestWaitersShareTheReading(t *testing.T) {
	const waiters = 5
	e := newEcho(t, waiters)
	var all sync.WaitGroup
	for i := range waiters {
		all.Go(func() {
			for n := range 100 * (i + 1) { // so that they end one by one
				want := bytes.Repeat([]byte{byte(n)}, n*n%100_000+1)
				if got := e.roundTrip(strconv.Itoa(i), want); !bytes.Equal(got, want) {
					t.Errorf("waiter %d got %d bytes for message %d", i, len(got), n)
				}
			}
		})
	}
	all.Wait()
}

func TestMessagesComeWhileNobodyWaits(t *testing.T) {
	e := newEcho(t, 1)
	e.roundTrip("0", nil)
	e.roundTrip("0", nil) // by now this goroutine has done the reading
	<-e.each
	e.Publish("e.0", "", []byte("late"))
	<-e.each
	if err := e.nc.Flush(); err != nil { // nats.go gets its own answers too
		t.Error(err)
	}
	if got := string(e.got["0"][2]); got != "late" {
		t.Errorf("got %q", got)
	}
}

func TestBroadcastEndsAWaitThatIsReading(t *testing.T) {
	e := newEcho(t, 2)
	c, released, done := e.changed["0"], false, make(chan struct{})
	reading := func() bool {
		e.Lane.mu.Lock()
		defer e.Lane.mu.Unlock()
		return e.socket.reader == c && e.socket.blocked
	}
	go func() {
		defer close(done)
		e.mu.Lock()
		defer e.mu.Unlock()
		for !released {
			c.Wait()
		}
	}()
	for !reading() { // the lane's own reader gives way after a message that it has woken the waiter for
		e.Publish("e.0", "", nil)
		<-e.each
		runtime.Gosched()
	}
	e.mu.Lock()
	released = true
	c.Broadcast()
	e.mu.Unlock()
	<-done
	if got := string(e.roundTrip("1", []byte("still"))); got != "still" {
		t.Errorf("after the interruption, got %q", got)
	}
}
