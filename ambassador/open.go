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
	s.link = link.New(link.OverNATS(c.lane, c.client.Up(welcome.Daemon, id), c.client.Down(id)))
	s.timer = time.AfterFunc(time.Hour, s.endLinger)
	s.timer.Stop()

	c.mu.Lock()
	defer c.mu.Unlock()
	c.sessions[id] = s
	c.watchers.Go(func() { s.watch(welcome) })
	return s, nil
}

func (c *Conn) greet(ctx context.Context, daemon, federation string) (id string, welcome link.Welcome, err error) {
	var answer *nats.Msg
	// The request or its answer may be lost. Each attempt is for a link of its own, as
	// another daemon may get it. Those left over end at their first probe.
	for wait := 100 * time.Millisecond; wait < 3*time.Second; wait += wait / 3 {
		id = strconv.FormatInt(c.links.Add(1), 10)
		request, _ := msgpack.Marshal(link.Hello{Version: link.Version, Link: id, Federation: federation}) // it always can be
		attempt, cancel := context.WithTimeout(ctx, wait)
		c.lane.Attend()
		answer, err = c.nc.RequestWithContext(attempt, c.client.Open(daemon), request)
		if errors.Is(err, nats.ErrReconnectBufExceeded) {
			<-attempt.Done()
		}
		again := err != nil && attempt.Err() != nil && ctx.Err() == nil && !errors.Is(c.nc.LastError(), nats.ErrPermissionViolation)
		if cancel(); !again {
			break
		}
	}
	switch {
	case ctx.Err() != nil:
		return id, welcome, ctx.Err()
	case err != nil && errors.Is(c.nc.LastError(), nats.ErrPermissionViolation):
		return id, welcome, ErrConnectionFailed.with("the NATS server at %s does not give the user %s the subjects that a federate needs (%v)",
			c.address, c.client.User(), c.nc.LastError())
	case errors.Is(err, nats.ErrNoResponders) && daemon != link.AnyDaemon:
		return id, welcome, ErrNotConnected.with("the daemon that owns the federation %q has gone; its name is free after the grace period", federation)
	case errors.Is(err, nats.ErrNoResponders):
		return id, welcome, ErrConnectionFailed.with("%s is a NATS server with no RTI behind it; give the address of rtid serve", c.address)
	case err != nil:
		return id, welcome, ErrNotConnected.with("the RTI at %s does not answer: %v", c.address, err)
	case msgpack.Unmarshal(answer.Data, &welcome) != nil:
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
	ticker := time.NewTicker(every)
	defer ticker.Stop()
	for {
		select {
		case <-s.done:
			return
		case now := <-ticker.C:
			if silent := s.tick(now, absence, welcome.Grace); welcome.Patient || silent == 0 {
				continue
			} else if silent >= silence {
				s.close(ErrNotConnected.with("the RTI at %s has not answered for %v; it is suspended, or the network is down",
					s.conn.address, max(welcome.Grace, minSilence)))
			} else if silent%(silence/3) == 0 && s.conn.mayCut() {
				s.conn.lane.Cut() // a path can die with no word, and another may work
			}
		}
	}
}

// tick returns for how many ticks the RTI has been silent.
func (s *session) tick(now time.Time, absence, grace time.Duration) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	nc := s.conn.nc
	if !nc.IsConnected() {
		s.link.Absent(now)
	}
	switch {
	case s.err != nil:
	case nc.IsClosed():
		s.fail(ErrNotConnected.with("the RTI at %s has ended the connection, or has restarted with other credentials (%v)", s.conn.address, nc.LastError()))
	case s.link.Tick(now) >= max(absence, time.Nanosecond):
		s.fail(ErrNotConnected.with("the RTI at %s has been gone for its grace period of %v; it has stopped or restarted, or the network is down",
			s.conn.address, grace))
	}
	return s.link.SilentTicks()
}

// mayCut keeps many silent links from cutting their one connection again and again.
func (c *Conn) mayCut() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if time.Since(c.cut) < minSilence/4 {
		return false
	}
	c.cut = time.Now()
	return true
}
