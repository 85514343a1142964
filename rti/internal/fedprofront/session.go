package fedprofront

import (
	"fmt"
	"sync"
	"time"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/direct"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/fedpro"
)

// idleLimit is how long a session may last without being connected, in the HLA sense. One that
// is connected may be silent for ever, as in a debugger.
const idleLimit = 3 * time.Minute

// session is one federate's. It outlives its connections.
type session struct {
	front   *Front
	id      uint64
	guest   *Guest
	vouched bool
	address string // of its first connection

	// The one goroutine that runs calls has this to itself.
	call fedpro.Call

	mu      sync.Mutex
	changed sync.Cond
	conn    *conn     // nil while it is dropped
	dropped time.Time // when that last was
	out     outbox
	taken   sequence // of the last HLA message from the client, or none
	seen    sequence // of the last of any type
	corked  bool     // more calls are at hand, so their responses can leave together
	ended   string   // why, once it has

	oversized header // of the last message that was

	inbox   []request
	queued  int  // bytes in that
	running bool // a goroutine runs calls

	party        fedpro.Party
	connected    bool
	disconnected time.Time // since when it has not been
	user         *access.User
	joined       *channel
}

func (f *Front) newSession(c *conn, first sequence) *session {
	s := &session{
		front: f, guest: c.guest, vouched: c.vouched, address: c.socket.RemoteAddr().String(),
		out: outbox{forgotten: none}, taken: none, seen: first, disconnected: time.Now(),
	}
	s.changed.L = &s.mu
	return s
}

// The methods from here to resume need the lock.

func (s *session) attach(c *conn) {
	s.drop()
	s.conn = c
	_ = c.socket.SetDeadline(time.Time{}) // a read would meet the same fault
}

func (s *session) drop() {
	if s.conn != nil {
		_ = s.conn.socket.Close() // its reader may have done so
		s.conn, s.dropped = nil, time.Now()
		s.changed.Broadcast()
	}
}

// send numbers a message, which leaves at the next flush.
func (s *session) send(kind uint32, message []byte) {
	if s.ended != "" {
		return
	}
	s.out.last = s.out.last.next()
	header{seq: s.out.last, session: s.id, ack: s.taken, kind: kind}.seal(message)
	s.out.add(entry{message: message, seq: s.out.last, control: kind < callRequest, answer: kind != callbackRequest || s.joined == nil})
}

func (s *session) notify(callback int, m *wire.Message) {
	if message, ok := s.party.AppendNotice(begin(0), callback, m); ok {
		s.send(callbackRequest, message)
	}
}

// flush writes what the socket takes at once, which saves waking a goroutine, and leaves the rest to one.
func (s *session) flush() {
	c := s.conn
	for c != nil && c.writing == 0 && s.out.waiting > 0 {
		batch := s.out.take(&c.room, c.webSocket == nil)
		if batch = batch[direct.TryWrite(c.plain, batch):]; len(batch) > 0 {
			c.writing = len(batch)
			s.front.running.Go(func() { s.write(c, batch) })
		}
	}
	if c != nil && c.writing == 0 && s.ended != "" && !c.closing {
		c.closing = true
		s.front.running.Go(c.hangUp)
	}
}

func (s *session) backlog() int {
	if s.conn == nil {
		return s.out.waiting
	}
	return s.out.waiting + s.conn.writing
}

// evict ends the session, and tells the federate why.
func (s *session) evict(why string) {
	if s.connected {
		s.notify(fedpro.ConnectionLost, &wire.Message{Text: why})
	}
	if s.connected && s.conn != nil && s.ended == "" {
		s.front.expect(s.id)
	}
	s.end(why)
}

// end sends nothing further, and resigns the federate if that is still joined.
func (s *session) end(why string) {
	if s.ended != "" {
		return
	}
	s.ended, s.inbox, s.queued = why, nil, 0
	s.front.remove(s)
	if s.conn != nil {
		_ = s.conn.socket.SetDeadline(time.Now().Add(lastWords)) // it may have closed
	}
	s.flush()
	s.changed.Broadcast()
	s.work()
}

// resume moves the session to a new connection. The client has received up to one number, and
// can send again from another.
func (s *session) resume(c *conn, received, oldest sequence) (status uint32) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ended != "" {
		return invalidSession
	}
	if !s.out.canRewind(received) || oldest < none && !s.seen.next().reaches(oldest) {
		s.end("its connection was cut, and too much was lost with that to resume")
		return messagesMissing
	}
	s.attach(c)
	answer := header{seq: none, session: s.id, ack: s.taken, kind: resumeStatus}.seal(begin(0, accepted, uint32(s.taken)))
	s.out.rewind(received, entry{message: answer, control: true})
	s.flush()
	s.front.running.Go(s.reportProgress)
	return accepted
}

// write writes a batch, and then whatever else waits.
func (s *session) write(c *conn, batch []byte) {
	for batch != nil {
		_, err := c.stream.Write(batch)
		s.mu.Lock()
		if batch = nil; err != nil && s.conn == c {
			s.drop()
		} else if s.conn == c {
			batch = s.out.take(&c.room, c.webSocket == nil)
			c.writing = len(batch)
			s.flush()
			s.changed.Broadcast()
		}
		s.mu.Unlock()
		s.reportProgress()
	}
}

// reportProgress tells the federation that a backlog which it knows of has fallen.
func (s *session) reportProgress() {
	s.mu.Lock()
	ch := s.joined
	due := ch != nil && ch.member != nil && ch.reported > batchSize && ch.reported > s.backlog()
	s.mu.Unlock()
	if due {
		ch.member.Serve(noCalls{}, 0)
	}
}

// release follows the end of a connection's input.
func (s *session) release(c *conn) {
	s.mu.Lock()
	ended := s.ended != ""
	s.corked = false
	s.flush()
	s.mu.Unlock()
	if ended {
		c.drain()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.conn == c {
		s.drop()
	}
}

func (s *session) tick(now time.Time) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch grace := s.front.Grace; {
	case s.conn == nil && now.Sub(s.dropped) >= grace && !s.running: // what has been taken in is carried out first
		s.end(fmt.Sprintf("it was disconnected for %v without resigning", grace))
	case !s.connected && now.Sub(s.disconnected) >= idleLimit:
		s.end("it has not connected")
	}
}
