package ambassador

import (
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/timemgmt"
)

// open makes a link to a daemon, which concerns the named federation.
func (c *Conn) open(ctx context.Context, daemon, federation string, kind timemgmt.Kind) (*session, error) {
	c.opening.Add(1)
	defer c.opening.Add(-1)
	id, welcome, err := c.greet(ctx, daemon, federation)
	if err != nil {
		return nil, err
	}
	s := &session{conn: c, id: id, done: make(chan struct{}), federate: map[uint32]string{}, rights: newRights()}
	s.changed = c.lane.NewCond(&s.mu)
	s.unwatch = func() bool { return false }
	s.clock = timemgmt.NewClock(kind)
	s.link = link.New(link.OverNATS(c.lane, id, c.client.Up(welcome.Daemon, link.Shared), c.client.Down(id)))
	s.timer = time.AfterFunc(time.Hour, s.endLinger)
	s.timer.Stop()

	c.mu.Lock()
	defer c.mu.Unlock()
	if c.ended != nil {
		return nil, c.ended
	}
	c.sessions[id], c.grace = s, welcome.Grace
	c.watchers.Go(func() { s.watch(welcome) })
	return s, nil
}

// usualGrace stands for the RTI's grace period until that is known.
const usualGrace = 10 * time.Second

func (c *Conn) standing() (grace time.Duration, ended error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.grace, c.ended
}

// ring sends a [link.Hello] until it is answered, since that or its answer may be lost. Each
// attempt is for a link of its own, as another daemon may get it. Those left over end at
// their first probe.
func (c *Conn) ring(ctx context.Context, daemon, federation string) (id string, answer *nats.Msg, err error) {
	grace, _ := c.standing()
	for left, next := max(grace, minSilence)*9/10, 100*time.Millisecond; left > 0; {
		if _, err := c.standing(); err != nil {
			return "", nil, err
		}
		began, wait, connected := time.Now(), 20*time.Millisecond, c.lane.Connected()
		if connected {
			wait, next = min(next, left), min(next+next/3, 3*time.Second)
		}
		attempt, cancel := context.WithTimeout(ctx, wait)
		if err = nats.ErrReconnectBufExceeded; connected {
			id = strconv.FormatInt(c.links.Add(1), 10)
			request, _ := msgpack.Marshal(link.Hello{Version: link.Version, Link: id, Federation: federation}) // it always can be
			c.lane.Attend()
			answer, err = c.nc.RequestWithContext(attempt, c.client.Open(daemon), request)
		}
		// An owner that another daemon has just heard from is out of reach only while a cluster's routes mend.
		if errors.Is(err, nats.ErrReconnectBufExceeded) || errors.Is(err, nats.ErrNoResponders) && daemon != link.AnyDaemon {
			<-attempt.Done()
		}
		again := err != nil && attempt.Err() != nil && ctx.Err() == nil
		if cancel(); !again {
			return id, answer, err
		}
		if c.lane.Connected() && errors.Is(c.nc.LastError(), nats.ErrPermissionViolation) {
			return "", nil, ErrConnectionFailed.with("the NATS server at %s does not give the user %s the subjects that a federate needs (%v)",
				c.address, c.client.User(), c.nc.LastError())
		}
		left -= min(time.Since(began), wait+100*time.Millisecond) // any more was this end's own suspension
	}
	return "", nil, c.gone(grace)
}

func (c *Conn) gone(grace time.Duration) error {
	return ErrNotConnected.with("the RTI at %s has been gone for its grace period of %v; it has stopped, restarted "+
		"or been suspended, or the network is down", c.address, grace)
}

func (c *Conn) greet(ctx context.Context, daemon, federation string) (id string, welcome link.Welcome, err error) {
	id, answer, err := c.ring(ctx, daemon, federation)
	_, explained := errors.AsType[*Error](err)
	switch {
	case ctx.Err() != nil:
		return id, welcome, ctx.Err()
	case explained:
		return id, welcome, err
	case errors.Is(err, nats.ErrNoResponders):
		return id, welcome, ErrConnectionFailed.with("%s is a NATS server with no RTI behind it; give the address of rtid serve", c.address)
	case err != nil:
		return id, welcome, ErrNotConnected.with("the RTI at %s does not answer: %v", c.address, err)
	}
	switch welcome, err = link.ParseWelcome(answer.Data); {
	case err != nil:
		return id, welcome, ErrConnectionFailed.with("what answers at %s is not a Tactus RTI", c.address)
	case welcome.Refusal != "":
		return id, welcome, ErrConnectionFailed.with("the RTI at %s refuses: %s", c.address, welcome.Refusal)
	}
	return id, welcome, nil
}

// minSilence keeps a short grace period from making a busy machine look like a dead one.
const minSilence = 2 * time.Second

// watch ends the session by the time that the RTI has been gone for the grace period.
func (s *session) watch(welcome link.Welcome) {
	every := link.TickEvery(welcome.Grace)
	// It can take a tick to see the absence, and another to act.
	absence, silence := welcome.Grace-2*every, int(max(welcome.Grace, minSilence)/every)-3
	// A short grace period would end while an RTI that is only busy takes the new connection.
	cuts := !welcome.Patient && welcome.Grace >= minSilence
	ticker := time.NewTicker(every)
	defer ticker.Stop()
	for {
		select {
		case <-s.done:
			return
		case <-ticker.C: // whose time is stale after a suspension
			switch absent, silent := s.tick(time.Now()); {
			case absent > 0 && absent >= absence, !welcome.Patient && silent >= silence:
				s.close(s.conn.gone(welcome.Grace))
			case cuts && silent > 0 && silent%(silence/3) == 0 && s.conn.mayCut():
				s.conn.lane.Cut() // a path can die with no word, and another may work
			}
		}
	}
}

// tick returns for how long the RTI has been absent, and for how many ticks silent.
func (s *session) tick(now time.Time) (absent time.Duration, silent int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err != nil {
		return 0, 0
	}
	if !s.conn.lane.Connected() {
		s.link.Absent(now)
	}
	return s.link.Tick(now), s.link.SilentTicks()
}

// mayCut keeps many silent links from cutting their one connection again and again, and
// lets a slow handshake finish.
func (c *Conn) mayCut() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if time.Since(c.cut) < minSilence/4 || !c.lane.Connected() {
		return false
	}
	c.cut = time.Now()
	return true
}
