package ambassador

import (
	"context"
	"sync"
	"time"

	"github.com/tactus-rti/tactus/internal/lane"
	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// session is the federate's end of a link, with all that it knows of its own
// standing in the federation.
type session struct {
	conn *Conn
	id   string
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

	handle FederateHandle // and its name, both of which a restore can change
	name   string
	sent   uint64 // the number of its last message

	plan plan
	cut
	linger
	rights
	pace
}

var errResigned = ErrFederateNotExecutionMember.with("the federate has resigned")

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
