package fedprofront

import (
	"bufio"
	"crypto/tls"
	"errors"
	"net"
	"time"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/direct"
)

// greetingTime is how long a connection may take to open or resume a session.
const greetingTime = 10 * time.Second

// Guest is the one federate that a listener is for. A program that cannot be changed shows no
// credentials, so it is known by the port that it was given, and by the user that it runs as.
type Guest struct {
	User *access.User
	Name string // under which it joins, unless it gives another
	// Trusted lets it in where the system cannot say who runs it.
	Trusted bool
}

// Listen serves TCP, TLS, and WebSocket on either, all on one listener, until the front is closed.
func (f *Front) Listen(l net.Listener, guest *Guest) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.listeners = append(f.listeners, l)
	f.running.Go(func() {
		for {
			socket, err := l.Accept()
			if errors.Is(err, net.ErrClosed) {
				return
			} else if err != nil { // as when there are too many open files
				f.Log.Warn("cannot accept a Federate Protocol connection", "error", err)
				time.Sleep(100 * time.Millisecond)
			} else if f.track(socket) {
				f.running.Go(func() { f.serveSocket(socket, guest) })
			}
		}
	})
}

func (f *Front) track(socket net.Conn) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.deaf || len(f.sockets) >= maxSessions {
		_ = socket.Close() // nothing has used it
		return false
	}
	f.sockets[socket] = true
	_ = socket.SetDeadline(time.Now().Add(greetingTime)) // a read would meet the same fault
	return true
}

func (f *Front) serveSocket(socket net.Conn, guest *Guest) {
	c := &conn{socket: socket, stream: direct.Conn(socket), guest: guest}
	c.plain, c.vouched = direct.Writer(socket), guest != nil && guest.runs(socket)
	err := f.serveStream(c, false)
	if breach, ok := errors.AsType[wrongFrame](err); ok {
		f.Log.Warn("a Federate Protocol connection is closed", "from", socket.RemoteAddr().String(), "reason", string(breach))
	}
	_ = socket.Close() // the session may have done so
	f.mu.Lock()
	defer f.mu.Unlock()
	delete(f.sockets, socket)
}

func (g *Guest) runs(socket net.Conn) bool {
	same, known := access.SameUser(socket)
	return same || !known && g.Trusted
}

// serveStream tells the transports apart by the first byte. That of a first message is zero.
func (f *Front) serveStream(c *conn, encrypted bool) error {
	const handshake = 22
	c.in = bufio.NewReaderSize(c.stream, 16<<10)
	first, err := c.in.Peek(1)
	switch config := f.Policy.TLS(); {
	case err != nil:
		return err
	case first[0] == handshake && !encrypted:
		if config == nil {
			config = access.AnonymousTLS()
		}
		secure := tls.Server(buffered{c.stream, c.in}, config)
		if err := secure.Handshake(); err != nil {
			return wrong("its TLS handshake has failed: %v", err)
		}
		c.stream, c.plain = secure, nil
		return f.serveStream(c, true)
	case config != nil && !encrypted:
		return wrong("this daemon needs TLS; set the client's connect.protocol to tls")
	case first[0] == 'G':
		return f.serveWebSocket(c)
	}
	return f.converse(c)
}

// buffered is a connection of which some has been read ahead.
type buffered struct {
	net.Conn
	in *bufio.Reader
}

func (b buffered) Read(p []byte) (int, error) { return b.in.Read(p) }
