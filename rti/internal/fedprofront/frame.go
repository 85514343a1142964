package fedprofront

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/tactus-rti/tactus/internal/wire"
)

// The types of message. Those from callRequest on are HLA messages, which survive a cut.
const (
	newSession        = 1
	newSessionStatus  = 2
	heartbeat         = 3
	heartbeatResponse = 4
	terminateSession  = 5
	sessionTerminated = 6
	resumeRequest     = 10
	resumeStatus      = 11
	callRequest       = 20
	callResponse      = 21
	callbackRequest   = 22
	callbackResponse  = 23
)

const (
	headerSize = 24
	// maxFrame leaves room for protobuf's own bytes, so that a call meets the core's limit first.
	maxFrame = wire.MaxSize + 1<<20
	// maxGreeting is the limit for a client that has yet to show its credentials.
	maxGreeting = 64 << 10
)

// sequence is a message's number. They wrap after 31 bits.
type sequence uint32

const none sequence = 1 << 31

func (s sequence) next() sequence { return (s + 1) % none }

// reaches reports whether s is t, or follows it by less than half the circle.
func (s sequence) reaches(t sequence) bool { return s < none && (s-t)%none < none/2 }

type header struct {
	size    uint32
	seq     sequence
	session uint64
	ack     sequence
	kind    uint32
}

// begin returns a message with room for a header, and with a payload that starts with those words.
func begin(room int, words ...uint32) []byte {
	message := make([]byte, headerSize, headerSize+4*len(words)+room)
	for _, word := range words {
		message = binary.BigEndian.AppendUint32(message, word)
	}
	return message
}

// seal fills in a message's header.
func (h header) seal(message []byte) []byte {
	binary.BigEndian.PutUint32(message, uint32(len(message)))
	binary.BigEndian.PutUint32(message[4:], uint32(h.seq))
	binary.BigEndian.PutUint64(message[8:], h.session)
	binary.BigEndian.PutUint32(message[16:], uint32(h.ack))
	binary.BigEndian.PutUint32(message[20:], h.kind)
	return message
}

// wrongFrame is a client's breach of the protocol, as against a fault of its connection.
type wrongFrame string

func (w wrongFrame) Error() string { return string(w) }

func wrong(format string, args ...any) error { return wrongFrame(fmt.Sprintf(format, args...)) }

func readHeader(r *bufio.Reader) (h header, err error) {
	// A size that cannot be right is refused without waiting for the rest.
	data, err := r.Peek(4)
	if err != nil {
		return h, err
	}
	if h.size = binary.BigEndian.Uint32(data); h.size < headerSize || h.size >= 1<<31 {
		return h, wrong("a message says that it has %d bytes", h.size)
	}
	if data, err = r.Peek(headerSize); err != nil {
		return h, err
	}
	h.seq, h.session = sequence(binary.BigEndian.Uint32(data[4:])), binary.BigEndian.Uint64(data[8:])
	h.ack, h.kind = sequence(binary.BigEndian.Uint32(data[16:])), binary.BigEndian.Uint32(data[20:])
	_, err = r.Discard(headerSize)
	return h, err
}

// readPayload returns bytes that are valid until the next read. It takes room only as they arrive.
func readPayload(r *bufio.Reader, h header) ([]byte, error) {
	size := int(h.size - headerSize)
	if size > r.Size() {
		var payload bytes.Buffer
		_, err := io.CopyN(&payload, r, int64(size))
		return payload.Bytes(), err
	}
	payload, err := r.Peek(size)
	if err == nil {
		_, err = r.Discard(size)
	}
	return payload, err
}

// hasFrame reports whether a whole message can be read without waiting.
func hasFrame(r *bufio.Reader) bool {
	size, _ := r.Peek(min(4, r.Buffered()))
	return len(size) == 4 && int64(binary.BigEndian.Uint32(size)) <= int64(r.Buffered())
}
