package natsfront

import (
	"bytes"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/host"
)

// session is one link. It concerns one federation, which it may join once.
type session struct {
	front      *Front
	id         string
	federation string

	// serving is held while calls are taken, so that they run in order. It
	// comes before the federation's lock.
	serving sync.Mutex
	member  *host.Member
	lost    bool
	joined  atomic.Bool // from just before the reply to its join leaves
	reader  pack.Reader
	call    wire.Message

	mu     sync.Mutex // comes after the federation's lock
	link   *link.Link
	closed bool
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
		s.front.beside(func() { s.lose(why) })
	case s.joined.Load():
		s.serve(batch)
	case len(batch) > 0:
		batch := bytes.Clone(batch)
		s.front.beside(func() { s.serve(batch) })
	}
}

func (s *session) serve(batch []byte) {
	s.serving.Lock()
	// The end of a link can overtake a join, as both run beside the reader.
	// Nothing would ever resign the federate that such a join made.
	if s.lost {
		batch = nil
	}
	s.reader.Reset(batch)
	if s.member != nil {
		s.member.Serve(s, len(batch))
	} else {
		for call := s.Next(); call != nil; call = s.Next() {
			s.serveOutsider(call)
		}
		s.Credit(len(batch))
	}
	err := s.reader.Err()
	s.serving.Unlock()
	if err != nil {
		s.lose("malformed message: " + err.Error())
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

func (s *session) absent() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.link.Absent(time.Now())
}

func (s *session) tick(now time.Time) {
	s.mu.Lock()
	absent := s.link.Tick(now)
	s.mu.Unlock()
	if grace := s.front.grace; absent >= grace {
		s.lose(fmt.Sprintf("it was disconnected for %v without resigning", grace))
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
