package lane

import (
	"errors"
	"net"
	"os"
	"sync/atomic"
	"time"
)

// socket is one connection to the server. A reconnect makes another.
type socket struct {
	lane    *Lane
	conn    net.Conn
	others  net.Conn // carries to nats.go what the lane does not take
	in      input
	out     output
	greeted atomic.Bool // the server has accepted nats.go's CONNECT

	// These are guarded by the lane's lock.
	taken       bool  // one goroutine has the right to read, and in with it
	reader      *Cond // on which that goroutine waits, unless it is the lane's own
	blocked     bool  // it is in conn.Read
	interrupted bool
	contended   bool // a waiter would have read, had the socket been free
	wanted      bool // somebody who does not wait expects a message
}

func newSocket(l *Lane, conn net.Conn) (*socket, net.Conn) {
	ours, theirs := net.Pipe()
	s := &socket{lane: l, conn: conn, others: ours}
	s.out.conn, s.out.idle.L = s.conn, &s.out.mu
	return s, &facade{theirs, s}
}

// attend starts the lane's own reader, or has it follow the present one. It reads
// until a lone waiter has shown that it would do better by itself.
func (s *socket) attend() {
	if s.wanted, s.contended = s.taken && s.reader != nil, false; s.taken {
		return
	}
	s.taken = true
	go func() {
		l := s.lane
		l.mu.Lock()
		defer l.mu.Unlock()
		for l.socket == s && (!s.contended || l.parked > 0) {
			s.read()
		}
		s.taken = false
		l.leave()
	}()
}

// read reads once, and deals with what has come. It lets go of the lane's lock
// meanwhile.
func (s *socket) read() {
	l := s.lane
	s.blocked = true
	l.mu.Unlock()
	err := s.in.fill(s.conn)
	l.mu.Lock()
	if s.blocked = false; s.interrupted {
		s.interrupted = false
		_ = s.conn.SetReadDeadline(time.Time{}) // if it fails, so does the next read
	}
	l.mu.Unlock()
	if errors.Is(err, os.ErrDeadlineExceeded) {
		err = nil
	}
	s.out.cork() // so that all that these messages cause leaves in one write
	err = errors.Join(s.dispatch(), err)
	s.out.uncork()
	l.mu.Lock()
	if err != nil {
		s.drop()
	}
}

func (s *socket) dispatch() error {
	for {
		op, err := s.in.next()
		if op.bytes == nil {
			return err
		}
		if m, ours := op.message(s.lane.prefix); ours {
			s.lane.handle(m)
			continue
		}
		if string(op.bytes) == "PONG\r\n" {
			s.greeted.Store(true)
		}
		if _, err := s.others.Write(op.bytes); err != nil {
			return err
		}
	}
}

func (s *socket) interrupt() {
	if s.blocked && !s.interrupted {
		s.interrupted = true
		_ = s.conn.SetReadDeadline(time.Unix(1, 0)) // if it fails, so does the read
	}
}

// drop ends the connection. nats.go sees that, and reconnects.
func (s *socket) drop() {
	if l := s.lane; l.socket == s {
		l.socket, l.timing = nil, false
		l.timer.Stop()
	}
	_, _ = s.conn.Close(), s.others.Close() // nothing more is wanted of either
}

// facade is the connection as nats.go sees it.
type facade struct {
	net.Conn // the other end of socket.others
	socket   *socket
}

func (f *facade) LocalAddr() net.Addr  { return f.socket.conn.LocalAddr() }
func (f *facade) RemoteAddr() net.Addr { return f.socket.conn.RemoteAddr() }

// Write takes whole operations, which is all that nats.go writes.
func (f *facade) Write(p []byte) (int, error) {
	f.socket.out.write(p)
	return len(p), nil
}

func (f *facade) Close() error {
	s := f.socket
	s.out.drain()
	s.lane.mu.Lock()
	defer s.lane.mu.Unlock()
	s.drop()
	return f.Conn.Close()
}
