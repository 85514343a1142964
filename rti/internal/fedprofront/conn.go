package fedprofront

import (
	"bufio"
	"encoding/binary"
	"io"
	"net"
	"time"

	"github.com/coder/websocket"
)

// lastWords is how long a connection that is to close has to take what is left for it.
const lastWords = time.Second

// conn is one connection of a session.
type conn struct {
	socket    net.Conn
	stream    net.Conn // the socket, or the protocols on top of it
	in        *bufio.Reader
	plain     io.Writer       // the socket, if there are none
	webSocket *websocket.Conn // which needs a write for each message
	guest     *Guest
	vouched   bool // it is the guest's

	// The session's lock guards these.
	writing int // bytes that a goroutine is writing
	room    []byte
	closing bool
}

// The statuses that answer a first message.
const (
	accepted           = 0
	versionUnsupported = 1
	outOfResources     = 2
	invalidSession     = 1
	messagesMissing    = 2
)

// converse opens or resumes a session, and reads for it until the connection ends.
func (f *Front) converse(c *conn) error {
	h, err := readHeader(c.in)
	if err != nil {
		return err
	}
	opens, resumes := h.kind == newSession && h.size == headerSize+4, h.kind == resumeRequest && h.size == headerSize+8
	if !opens && !resumes {
		return wrong("its first message, of type %d and %d bytes, neither opens nor resumes a session", h.kind, h.size)
	}
	payload, err := readPayload(c.in, h)
	if err != nil {
		return err
	}
	var s *session
	if first := binary.BigEndian.Uint32(payload); opens {
		s, err = f.open(c, h, first)
	} else {
		s, err = f.resume(c, h, sequence(first), sequence(binary.BigEndian.Uint32(payload[4:])))
	}
	if err != nil {
		return err
	}
	for err == nil {
		err = s.read(c)
	}
	s.release(c)
	return err
}

func (f *Front) open(c *conn, h header, version uint32) (*session, error) {
	refusal := header{seq: 1, ack: none, kind: newSessionStatus}
	if version != 1 {
		c.refuse(refusal.seal(begin(0, versionUnsupported)))
		return nil, wrong("it asks for version %d of the protocol, and there is only 1", version)
	}
	s := f.newSession(c, h.seq)
	s.mu.Lock()
	added := f.add(s)
	if added {
		s.attach(c)
		s.send(newSessionStatus, begin(0, accepted))
		s.flush()
	}
	s.mu.Unlock()
	if !added {
		c.refuse(refusal.seal(begin(0, outOfResources)))
		return nil, wrong("the daemon is closing, or has %d sessions, which is the limit", maxSessions)
	}
	return s, nil
}

func (f *Front) resume(c *conn, h header, received, oldest sequence) (*session, error) {
	s, status := f.find(h.session), uint32(invalidSession)
	if s != nil {
		if status = s.resume(c, received, oldest); status == accepted {
			return s, nil
		}
	}
	c.refuse(header{seq: none, session: h.session, ack: none, kind: resumeStatus}.seal(begin(0, status, uint32(none))))
	if f.turnedAway(h.session); status == messagesMissing {
		return nil, wrong("its session cannot be resumed, as one end no longer has messages that the other lacks")
	}
	return nil, io.EOF // a client that has been told of its end may still try
}

// refuse sends the one message of a connection that has no session.
func (c *conn) refuse(message []byte) {
	_ = c.socket.SetDeadline(time.Now().Add(lastWords)) // the write would meet the same fault
	if _, err := c.stream.Write(message); err == nil {
		c.hangUp()
		c.drain()
	}
}

// hangUp tells the client that nothing more will come. It may wait, up to the socket's deadline.
// A WebSocket is left open until then, as Java drops what it has not yet read when one closes.
func (c *conn) hangUp() {
	stream := c.stream
	if c.plain != nil {
		stream = c.socket
	}
	if half, ok := stream.(interface{ CloseWrite() error }); ok {
		_ = half.CloseWrite() // the socket closes in any case
	}
}

// drain comes before closing. With unread input that would reset the connection, and the client
// could lose the last message.
func (c *conn) drain() { _, _ = io.Copy(io.Discard, c.in) }
