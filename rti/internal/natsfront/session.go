package natsfront

import (
	"bytes"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/host"
)

// session is one link. It concerns one federation, which it may join once.
type session struct {
	front      *Front
	id         string
	user       *access.User
	federation string

	// serving is held while calls are taken, so that they run in order. It
	// comes before the federation's lock.
	serving sync.Mutex
	member  *host.Member
	lost    bool
	joined  atomic.Bool  // from just before the reply to its join leaves
	waiting atomic.Int32 // batches that wait their turn beside the reader
	ending  atomic.Bool
	reader  pack.Reader
	call    wire.Message

	mu     sync.Mutex // comes after the federation's lock
	link   *link.Link
	closed bool
	gone   bool // it is not connected, as of the last tick
}

func (s *session) receive(frame []byte) {
	s.mu.Lock()
	batch, err := s.link.Receive(frame)
	s.mu.Unlock()
	switch {
	case err != nil:
		why := err.Error()
		if _, closed := errors.AsType[*link.ClosedError](err); closed {
			why = "it closed its connection without resigning"
		}
		s.end(why)
	case s.ending.Load():
	case s.joined.Load():
		s.serve(batch)
	case len(batch) > 0 && s.waiting.Add(1) > 2:
		s.end("it makes calls before a join without waiting for their replies")
	case len(batch) > 0:
		batch := bytes.Clone(batch)
		s.front.beside(func() {
			defer s.waiting.Add(-1)
			defer s.survive()
			s.serve(batch)
		})
	}
}

// end is lose for a caller that must not wait for a slow call.
func (s *session) end(why string) {
	if !s.ending.Swap(true) {
		s.front.beside(func() { s.lose(why) })
	}
}

// survive keeps a fault in reading one client's FOM from ending the daemon.
func (s *session) survive() {
	if fault := recover(); fault != nil {
		s.Close(fmt.Sprint("an internal fault of the RTI, which is worth reporting: ", fault))
	}
}

func (s *session) serve(batch []byte) {
	if err := s.takeCalls(batch); err != nil {
		s.lose("malformed message: " + err.Error())
	}
}

func (s *session) takeCalls(batch []byte) error {
	s.serving.Lock()
	defer s.serving.Unlock()
	// The end of a link can overtake a join, as both run beside the reader.
	// Nothing would ever resign the federate that such a join made.
	if s.lost {
		batch = nil
	}
	s.reader.Reset(batch)
	if s.member != nil {
		s.member.Serve(s, len(batch))
	} else {
		if call := s.Next(); call != nil && s.reader.Len() > 0 {
			return errors.New("before a join, each call must wait for its reply")
		} else if call != nil {
			s.serveOutsider(call)
		}
		s.Credit(len(batch))
	}
	return s.reader.Err()
}

// maxUnread is far more than the replies to one who waits for each.
const maxUnread = 16 << 20

// serveOutsider answers a call that comes before any join.
func (s *session) serveOutsider(call *wire.Message) {
	var reply *wire.Message
	if s.member, reply = s.front.Lobby.Serve(s.user, s.federation, call, s); reply == nil {
		return
	}
	if s.Put(reply); s.Flush() > maxUnread {
		s.Close("it does not read its replies")
	}
}

// Next returns the calls of the batch being served, up to a malformed one.
func (s *session) Next() *wire.Message {
	if s.reader.Len() > 0 && s.call.Unpack(&s.reader) == nil {
		return &s.call
	}
	s.call = wire.Message{}
	return nil
}

func (s *session) probe() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.link.Probe()
}

func (s *session) absent() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.link.Absent(time.Now())
}

func (s *session) tick(now time.Time) {
	s.mu.Lock()
	if !s.front.Connected() {
		s.link.Absent(now)
	}
	absent := s.link.Tick(now)
	s.gone = absent > 0
	s.mu.Unlock()
	if grace := s.front.Grace; absent >= grace {
		s.end(fmt.Sprintf("it was disconnected for %v without resigning", grace))
	}
}

// lose ends the link, and resigns its federate if that is still joined.
func (s *session) lose(why string) {
	s.serving.Lock()
	defer s.serving.Unlock()
	s.lost = true
	s.Close("the RTI resigned this federate: " + why)
	if s.member != nil {
		s.member.Lose(why)
	}
}

// A session is its federate's host.Outlet.

func (s *session) Put(m *wire.Message) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if m.Op == wire.Reply && m.Federate != 0 { // the first to name a federate is that to a join
		s.joined.Store(true)
	}
	if !s.closed {
		s.link.Put(m)
	}
}

func (s *session) Flush() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.link.Flush()
	return s.link.Backlog()
}

func (s *session) Credit(bytes int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.link.Consume(bytes)
}

func (s *session) Silence() (time.Duration, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return time.Duration(s.link.SilentTicks()) * link.TickEvery(s.front.Grace), s.gone
}

func (s *session) Close(why string) {
	s.mu.Lock()
	if !s.closed {
		s.closed = true
		s.link.Flush()
		s.link.Close(why)
	}
	s.mu.Unlock()
	s.front.mu.Lock()
	defer s.front.mu.Unlock()
	delete(s.front.sessions, s.id)
}
