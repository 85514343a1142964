package fedprofront

import (
	"bytes"
	"errors"
	"io"

	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/fedpro"
)

// A session's calls run one at a time, in order. The reader itself runs one that cannot take
// long, as a hand-off would cost more than the call. Any other waits in the inbox for a
// goroutine of its own, so that the reader can go on answering heartbeats.

const (
	maxAhead   = 2 << 20  // bytes of calls that wait in the inbox, or for credit
	maxAnswers = 16 << 20 // that the client has asked for, and not read
)

// request is a call, or the end of the session, that waits its turn.
type request struct {
	seq       sequence
	payload   []byte
	fault     error // it is refused unread
	terminate bool
}

// read takes one message from the client.
func (s *session) read(c *conn) error {
	h, err := readHeader(c.in)
	if err == nil {
		err = s.check(c, h)
	}
	if errors.Is(err, errRefusedBefore) {
		_, err = c.in.Discard(int(h.size - headerSize))
		return err
	} else if err != nil {
		return err
	}
	payload, err := readPayload(c.in, h)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.conn != c || s.ended != "" {
		return io.EOF
	}
	s.note(h)
	s.corked = hasFrame(c.in) && s.out.waiting < batchSize
	switch h.kind {
	case heartbeat:
		s.send(heartbeatResponse, begin(0, uint32(h.seq)))
	case terminateSession:
		s.enqueue(request{terminate: true})
	case callbackResponse:
		if ch := s.joined; ch != nil && ch.marker.answered(payload) {
			s.changed.Broadcast()
		}
	case callRequest:
		if r := (request{seq: h.seq, payload: payload}); !s.runAtOnce(r) {
			r.payload = bytes.Clone(payload)
			s.enqueue(r)
		}
	}
	// Past these limits the client is held back by its own socket.
	for s.conn == c && s.ended == "" && (s.queued > maxAhead || s.out.answers > maxAnswers) {
		s.corked = false
		if s.flush(); s.queued > maxAhead || s.out.answers > maxAnswers {
			s.changed.Wait()
		}
	}
	if !s.corked {
		s.flush()
	}
	return nil
}

func (s *session) note(h header) {
	if s.seen = h.seq; h.kind >= callRequest {
		s.taken = h.seq
	}
	s.out.acknowledge(h.ack)
}

// errRefusedBefore marks an oversized message that comes again after a resume, as Java sends again
// whatever it could not write whole. To close the connection each time would never end.
var errRefusedBefore = errors.New("the message has been refused before")

// check refuses a message by its header.
func (s *session) check(c *conn, h header) error {
	switch {
	case h.session != s.id:
		return wrong("a message is for another session")
	case h.seq >= none:
		return wrong("a message has no number")
	case h.kind != heartbeat && h.kind != terminateSession && h.kind != callRequest && h.kind != callbackResponse:
		return wrong("a client cannot send a message of type %d in a session", h.kind)
	case h.size <= maxGreeting:
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for !s.connected && s.running { // the connect call may be under way
		s.changed.Wait()
	}
	limit := uint32(maxFrame)
	if h.kind != callRequest || !s.connected && s.front.Policy != nil {
		limit = maxGreeting
	}
	if h.size <= limit {
		return nil
	} else if h.seq == s.oversized.seq && h.size == s.oversized.size {
		return errRefusedBefore
	}
	err := wrong("a message has %d bytes, and the limit is %d", h.size, limit)
	// It counts as taken in, or a client that resumes would send it again for ever.
	if s.conn == c && s.ended == "" {
		s.oversized = h
		if s.note(h); h.kind == callRequest && !s.running {
			s.refuse(h.seq, 0, core.RTIinternalError.With("%v", err))
		} else if h.kind == callRequest {
			s.enqueue(request{seq: h.seq, fault: err})
		}
	}
	return err
}

// runAtOnce runs a call if it is next, and is for a federation here that has room for it.
func (s *session) runAtOnce(r request) bool {
	ch := s.joined
	if s.running || ch == nil || ch.remote || ch.owed > maxAhead || ch.marker.inDoubt || s.party.Decode(r.payload, &s.call) != nil || outside(s.call.Op) {
		return false
	}
	s.running = true
	s.run(r)
	if s.running = false; s.ended != "" || len(s.inbox) > 0 { // a connection that has replaced this one has a reader too
		s.work()
	}
	return true
}

func (s *session) enqueue(r request) {
	s.inbox, s.queued = append(s.inbox, r), s.queued+len(r.payload)+entryCost
	s.work()
}

// work sees to it that a goroutine empties the inbox, and clears up after a session that has ended.
func (s *session) work() {
	if s.running {
		return
	}
	s.running = true
	s.front.running.Go(func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		for len(s.inbox) > 0 {
			r := s.inbox[0]
			s.inbox[0], s.inbox, s.queued = request{}, s.inbox[1:], s.queued-len(r.payload)-entryCost
			s.take(r)
			s.flush()
			s.changed.Broadcast()
		}
		if ch := s.joined; ch != nil && s.ended != "" {
			ch.leave(s.ended)
		}
		s.running = false
		s.changed.Broadcast()
	})
}

func (s *session) take(r request) {
	if r.terminate {
		if ch := s.joined; ch != nil {
			ch.leave("it ended its session without resigning")
		}
		s.send(sessionTerminated, begin(0))
		s.end("it has ended its session")
		return
	}
	if r.fault == nil {
		if r.fault = s.party.Decode(r.payload, &s.call); r.fault != nil {
			s.front.Log.Warn("a Federate Protocol call is refused", "from", s.address, "reason", r.fault)
		}
	}
	if r.fault != nil {
		s.refuse(r.seq, 0, r.fault)
		return
	}
	s.run(r)
}

// run carries out the call that has been decoded. It lets go of the lock meanwhile.
func (s *session) run(r request) {
	if err := s.serve(r); err != nil {
		s.refuse(r.seq, s.call.Number, err)
	}
	if len(r.payload) > batchSize {
		s.call = fedpro.Call{} // or its room would be kept
	}
}
