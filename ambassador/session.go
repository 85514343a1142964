package ambassador

import (
	"context"
	"crypto/rand"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/internal/lane"
	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// session is the federate's end of a link, with all that it knows of its own
// standing in the federation.
type session struct {
	conn *Conn
	id   string
	sub  *nats.Subscription
	done chan struct{}

	mu      sync.Mutex
	changed *lane.Cond      // something has arrived, or a context has ended
	waiting int             // goroutines in await
	watched <-chan struct{} // the end of a context that interrupts them
	unwatch func() bool
	link    *link.Link
	err     error // why the session is over

	reader   pack.Reader
	arrival  wire.Message    // scratch
	replies  []*wire.Message // one for each call that waits, oldest first; Op is zero until it is answered
	inbox    inbox
	evoking  bool
	packed   wire.Values // scratch
	model    *omt.Model
	federate map[uint32]string // names, by handle

	plan plan
	linger
	rights
	pace
}

var errResigned = ErrFederateNotExecutionMember.with("the federate has resigned")

// open makes a link that concerns the named federation.
func (c *Conn) open(ctx context.Context, federation string, kind timemgmt.Kind) (*session, error) {
	id := rand.Text()
	welcome, err := c.greet(ctx, link.Hello{Version: link.Version, Link: id, Federation: federation})
	if err != nil {
		return nil, err
	}
	s := &session{conn: c, id: id, done: make(chan struct{}), federate: map[uint32]string{}, rights: newRights()}
	s.changed = c.lane.NewCond(&s.mu)
	s.unwatch = func() bool { return false }
	s.clock = timemgmt.NewClock(kind)
	s.link = link.New(link.OverNATS(c.lane, link.UpSubject(welcome.Daemon, id), link.DownSubject(id)))
	s.timer = time.AfterFunc(time.Hour, s.endLinger)
	s.timer.Stop()

	s.mu.Lock()
	defer s.mu.Unlock()
	if s.sub, err = c.nc.SubscribeSync(link.DownSubject(id)); err != nil { // the lane takes its messages
		return nil, ErrNotConnected.with("%v", err)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.sessions[id] = s
	c.watchers.Go(func() { s.watch(welcome.Grace) })
	return s, nil
}

func (c *Conn) greet(ctx context.Context, hello link.Hello) (welcome link.Welcome, err error) {
	request, err := msgpack.Marshal(hello)
	if err != nil {
		return welcome, err
	}
	var answer *nats.Msg
	for range 10 { // the request or its answer may be lost, and repeating it is harmless
		attempt, cancel := context.WithTimeout(ctx, time.Second)
		c.lane.Attend()
		answer, err = c.nc.RequestWithContext(attempt, link.OpenSubject, request)
		if errors.Is(err, nats.ErrReconnectBufExceeded) {
			<-attempt.Done()
		}
		again := err != nil && attempt.Err() != nil && ctx.Err() == nil
		if cancel(); !again {
			break
		}
	}
	switch {
	case ctx.Err() != nil:
		return welcome, ctx.Err()
	case errors.Is(err, nats.ErrNoResponders):
		return welcome, ErrConnectionFailed.with("%s is a NATS server with no RTI behind it; give the address of rtid serve", c.address)
	case err != nil:
		return welcome, ErrNotConnected.with("the RTI at %s does not answer: %v", c.address, err)
	case msgpack.Unmarshal(answer.Data, &welcome) != nil:
		return welcome, ErrConnectionFailed.with("what answers at %s is not a Tactus RTI", c.address)
	case welcome.Refusal != "":
		return welcome, ErrConnectionFailed.with("the RTI at %s refuses: %s", c.address, welcome.Refusal)
	}
	return welcome, nil
}

// watch ends the session when the RTI has been gone for the grace period.
func (s *session) watch(grace time.Duration) {
	ticker := time.NewTicker(link.TickEvery(grace))
	defer ticker.Stop()
	for {
		select {
		case <-s.done:
			return
		case now := <-ticker.C:
			s.mu.Lock()
			if !s.conn.nc.IsConnected() {
				s.link.Absent(now)
			}
			if s.err == nil && (s.link.Tick(now) >= grace || s.conn.nc.IsClosed()) {
				s.fail(ErrNotConnected.with("the RTI at %s has been gone for %v; it has stopped, or the network is down", s.conn.address, grace))
			}
			s.mu.Unlock()
		}
	}
}

func (s *session) probe() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err == nil {
		s.link.Probe()
	}
}

// close ends the session, after sending what it holds.
func (s *session) close(why error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err == nil {
		s.flush()
	}
	s.fail(why)
}

// fail ends the session, so that every call returns why. Like the other methods
// that do not lock, it needs s.mu.
func (s *session) fail(why error) {
	if s.err != nil {
		return
	}
	s.err = why
	s.link.Close("")
	s.timer.Stop()
	s.unwatch()
	_ = s.sub.Unsubscribe() // fails only if the connection is closed, which does the same
	close(s.done)
	s.changed.Broadcast()
	s.conn.mu.Lock()
	defer s.conn.mu.Unlock()
	delete(s.conn.sessions, s.id)
}

// usable returns why no call can be made, if that is so.
func (s *session) usable(ctx context.Context) error {
	if s.err != nil {
		return s.err
	}
	return ctx.Err()
}

// await blocks until ready. Whatever it waits for may depend on what is still
// in the buffer, so that leaves first.
func (s *session) await(ctx context.Context, ready func() bool) error {
	if ready() {
		return nil
	}
	if s.err == nil {
		s.flush()
	}
	s.burst = time.Time{}
	// A federate usually waits with one context, again and again, so that is
	// watched for good. Any other is watched for this wait.
	switch done := ctx.Done(); {
	case done == nil || done == s.watched:
	case s.waiting == 0 && s.err == nil:
		s.unwatch()
		s.watched, s.unwatch = done, context.AfterFunc(ctx, s.interrupt)
	default:
		defer context.AfterFunc(ctx, s.interrupt)()
	}
	s.waiting++
	defer func() { s.waiting-- }()
	for !ready() {
		if err := s.usable(ctx); err != nil {
			return err
		}
		s.changed.Wait()
	}
	return nil
}

func (s *session) interrupt() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.changed.Broadcast()
}
