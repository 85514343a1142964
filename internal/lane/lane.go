// Package lane is a short cut for a link's frames on a nats.go connection.
//
// nats.go passes each message through two goroutines, and wakes a third for each
// publication. Every hand-off can wake a thread, which costs more than all the
// other work of a time step. So a Lane sits between nats.go and its socket. It
// writes publications itself, and hands the messages of some subjects straight to
// a function. nats.go does all the rest, from connecting and subscribing to
// reconnecting, and the server sees an ordinary client.
//
// A goroutine that waits on a [Cond] reads the socket itself, so a reply needs no
// hand-off at all. A goroutine of the Lane's own reads when nobody else does.
package lane

import (
	"net"
	"sync"
	"time"
)

// Message is one that the lane has taken. Its bytes are valid only during the call.
type Message struct {
	Token []byte // the part of its subject after the prefix
	Data  []byte
	Reply []byte // the subject that it names for one, if any
	// NoResponders says that it is the server's word that nobody got a message that did.
	NoResponders bool
}

// Dialer is nats.CustomDialer.
type Dialer interface {
	Dial(network, address string) (net.Conn, error)
}

// unattended is how long the socket may go unread, in the hope that the last
// reader comes back. It delays only what no goroutine is waiting for.
const unattended = 50 * time.Millisecond

// Lane is the dialer of one nats.go connection.
type Lane struct {
	dialer Dialer
	prefix string
	handle func(Message)

	mu     sync.Mutex
	socket *socket // nil while there is none
	parked int     // goroutines that wait for somebody else to read
	woken  int     // those that need wait no longer, and have yet to run
	timer  *time.Timer
	timing bool
}

// New returns a lane for the subjects that begin with prefix. Subscribe to them
// through nats.go. Calls of handle come one at a time, and must not wait on a Cond.
func New(prefix string, handle func(Message)) *Lane {
	l := &Lane{prefix: prefix, handle: handle}
	l.timer = time.AfterFunc(time.Hour, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.timing = false
		if s := l.socket; s != nil && !s.taken {
			s.attend()
		}
	})
	l.timer.Stop()
	return l
}

// Over puts the lane on a dialer's connections, and returns it for nats.go to dial with.
func (l *Lane) Over(dialer Dialer) Dialer {
	l.dialer = dialer
	return l
}

// Cut ends the present connection, so that nats.go makes another.
func (l *Lane) Cut() {
	l.mu.Lock()
	s := l.socket
	l.mu.Unlock()
	if s != nil {
		_ = s.conn.Close() // the reader meets that, and drops the socket
		l.Attend()
	}
}

// Dial makes the connection that nats.go uses.
func (l *Lane) Dial(network, address string) (net.Conn, error) {
	conn, err := l.dialer.Dial(network, address)
	if err != nil {
		return nil, err
	}
	s, theirs := newSocket(l, conn)
	l.mu.Lock()
	defer l.mu.Unlock()
	l.socket = s
	s.attend()
	return theirs, nil
}

// Connected reports whether the connection is up. Asking nats.go would wait out any
// attempt to reconnect.
func (l *Lane) Connected() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.socket != nil && l.socket.greeted.Load()
}

// Publish sends a message, given in parts, or loses it if the connection is down.
func (l *Lane) Publish(subject, reply string, parts ...[]byte) {
	l.mu.Lock()
	s, company := l.socket, l.woken > 0
	l.mu.Unlock()
	if s != nil && s.greeted.Load() {
		s.out.publish(subject, reply, company, parts...)
	}
}

// Attend has the socket read from now on, for a caller that expects something
// without waiting on a Cond.
func (l *Lane) Attend() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.socket != nil {
		l.socket.attend()
	}
}

// leave sees to it that a socket that nobody is reading will be read.
func (l *Lane) leave() {
	switch s := l.socket; {
	case s == nil || s.taken:
	case l.parked > 0 || s.wanted:
		s.attend()
	case !l.timing:
		l.timing = true
		l.timer.Reset(unattended)
	}
}

// Cond is like [sync.Cond], but a goroutine that waits on it does the lane's
// reading meanwhile.
type Cond struct {
	lane   *Lane
	locker sync.Locker

	// These are guarded by the lane's lock, which comes after locker.
	generation uint64
	parked     int
	unparked   sync.Cond
}

// NewCond returns a condition variable for the state that locker guards.
func (l *Lane) NewCond(locker sync.Locker) *Cond {
	c := &Cond{lane: l, locker: locker}
	c.unparked.L = &l.mu
	return c
}

// Wait unlocks the locker until the next Broadcast.
func (c *Cond) Wait() {
	l := c.lane
	l.mu.Lock()
	c.locker.Unlock()
	for generation := c.generation; generation == c.generation; {
		if s := l.socket; s != nil && !s.taken {
			s.taken, s.reader = true, c
			s.read()
			s.taken, s.reader = false, nil
			continue
		} else if s != nil {
			s.contended = true
		}
		c.parked++
		l.parked++
		c.unparked.Wait()
		l.woken--
	}
	l.leave()
	l.mu.Unlock()
	c.locker.Lock()
}

// Broadcast ends every Wait.
func (c *Cond) Broadcast() {
	l := c.lane
	l.mu.Lock()
	defer l.mu.Unlock()
	c.generation++
	if c.parked > 0 {
		l.parked, l.woken, c.parked = l.parked-c.parked, l.woken+c.parked, 0
		c.unparked.Broadcast()
	}
	if s := l.socket; s != nil && s.reader == c {
		s.interrupt()
	}
}
