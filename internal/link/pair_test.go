package link_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/internal/wire"
)

// natsLimit is the most that NATS carries in one message, by default.
const natsLimit = 1 << 20

var epoch = time.Unix(1e9, 0)

// end is one end of a link, whose frames wait until the test carries them.
type end struct {
	*link.Link
	t    *testing.T
	peer *end

	outbox [][]byte
	probes int

	sent       [][]byte // the tag of each message put
	got        int      // how many of the peer's have arrived
	unconsumed int      // their bytes, less those credited
}

func newPair(t *testing.T) (a, b *end) {
	a, b = &end{t: t}, &end{t: t}
	a.Link, a.peer = link.New(a.transmit), b
	b.Link, b.peer = link.New(b.transmit), a
	return a, b
}

func (e *end) transmit(frame []byte, probe bool) {
	if len(frame) > natsLimit {
		e.t.Fatalf("a frame of %d bytes is too large for NATS", len(frame))
	}
	e.outbox = append(e.outbox, bytes.Clone(frame))
	if probe {
		e.probes++
	}
}

// put puts the next message, with a tag of so many bytes that is like no other.
func (e *end) put(size int) {
	tag, n := make([]byte, size), len(e.sent)
	_, _ = rand.NewChaCha8([32]byte{byte(n), byte(n >> 8)}).Read(tag)
	e.Put(&wire.Message{Op: wire.Send, Code: uint32(n), Tag: tag})
	e.sent = append(e.sent, tag)
}

// send puts a message and flushes it.
func (e *end) send(size int) {
	e.put(size)
	e.Flush()
}

// receive takes a frame, and checks that any message in it is the very next.
func (e *end) receive(frame []byte) {
	e.t.Helper()
	data, err := e.Receive(frame)
	if err != nil {
		e.t.Fatal(err)
	}
	e.unconsumed += len(data)
	var r pack.Reader
	for r.Reset(data); r.Len() > 0; e.got++ {
		var m wire.Message
		if err := m.Unpack(&r); err != nil {
			e.t.Fatal(err)
		}
		if int(m.Code) != e.got {
			e.t.Fatalf("message %d came in place of %d", m.Code, e.got)
		}
		if !bytes.Equal(m.Tag, e.peer.sent[e.got]) {
			e.t.Fatalf("message %d was damaged", e.got)
		}
	}
}

func (e *end) consume() {
	e.Consume(e.unconsumed)
	e.unconsumed = 0
}

// take removes the i'th frame from the outbox.
func (e *end) take(i int) []byte {
	frame := e.outbox[i]
	e.outbox = slices.Delete(e.outbox, i, i+1)
	return frame
}

// exchange carries frames faithfully both ways, until there are none.
func exchange(a, b *end) {
	a.t.Helper()
	for round := 0; len(a.outbox)+len(b.outbox) > 0; round++ {
		if round == 1000 {
			a.t.Fatal("the two ends never fall silent")
		}
		for _, e := range []*end{a, b} {
			for len(e.outbox) > 0 {
				e.peer.receive(e.take(0))
			}
		}
	}
}

func (e *end) wantAll() {
	e.t.Helper()
	if e.got != len(e.peer.sent) {
		e.t.Fatalf("%d of %d messages arrived", e.got, len(e.peer.sent))
	}
}
