package natsdial

import (
	"io"
	"net"
	"sync"
	"time"

	"github.com/tactus-rti/tactus/internal/direct"
)

// lastWords is how long Close waits for what is still to be written.
const lastWords = 100 * time.Millisecond

// spool is a connection whose Write never waits for the peer. A writer holds its federate's
// lock, so behind a full socket no call could be cancelled, and no grace period would end.
// The links' windows bound what piles up.
type spool struct {
	net.Conn
	writer io.Writer

	mu       sync.Mutex
	rest     []byte
	draining chan struct{} // closed when rest has been written; nil if there is none
	broken   bool
}

func newSpool(conn net.Conn) *spool {
	return &spool{Conn: direct.Conn(conn), writer: direct.Writer(conn)}
}

// Write leaves any fault for Read to meet, after what the peer said last.
func (s *spool) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case s.broken:
	case s.draining != nil:
		s.rest = append(s.rest, p...)
	default:
		if n := direct.TryWrite(s.writer, p); n < len(p) {
			s.rest, s.draining = append(s.rest, p[n:]...), make(chan struct{})
			go s.drain()
		}
	}
	return len(p), nil
}

func (s *spool) drain() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.rest) > 0 && !s.broken {
		batch := s.rest
		s.rest = nil
		s.mu.Unlock()
		_, err := s.writer.Write(batch)
		s.mu.Lock()
		s.broken = err != nil
	}
	if s.broken {
		time.AfterFunc(time.Second, func() { _ = s.Conn.Close() }) // in case Read has no fault of its own
	}
	close(s.draining)
	s.rest, s.draining = nil, nil
}

// SetWriteDeadline has nothing to limit.
func (*spool) SetWriteDeadline(time.Time) error { return nil }

func (s *spool) Close() error {
	s.mu.Lock()
	draining := s.draining
	s.mu.Unlock()
	if draining != nil {
		_ = s.Conn.SetWriteDeadline(time.Now().Add(lastWords)) // if it fails, so does the write
		<-draining
	}
	return s.Conn.Close()
}
