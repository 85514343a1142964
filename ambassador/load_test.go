package ambassador_test

import (
	"bytes"
	"encoding/binary"
	"log/slog"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/status"
)

// parcel is a Note whose data shows its number throughout.
type parcel struct {
	N    int
	Data []byte
}

func parcelOf(n, size int) parcel {
	return parcel{n, bytes.Repeat(binary.BigEndian.AppendUint32(nil, uint32(n)), size/4)}
}

// checkParcels checks that the messages are the parcels from first on, in order
// and whole. It returns the number of the next.
func (s *stage) checkParcels(messages []ambassador.Message[float64], first, size int) int {
	s.Helper()
	for i, m := range messages {
		var got parcel
		s.ok(m.Decode(&got))
		if want := parcelOf(first+i, size); got.N != want.N || !bytes.Equal(got.Data, want.Data) {
			s.Fatalf("got parcel %d of %d bytes, want all of parcel %d", got.N, len(got.Data), want.N)
		}
	}
	return first + len(messages)
}

func (s *stage) untimedPair() (a, b box[float64]) {
	s.Helper()
	return s.untimed(floatConfig{Name: "a", Publish: noteClass}), s.untimed(floatConfig{Name: "b", Subscribe: noteClass})
}

func TestLargeValues(t *testing.T) {
	s := newStage(t)
	a, b := s.untimedPair()
	sent := parcel{1, make([]byte, 5<<20)}
	_, _ = rand.NewChaCha8([32]byte{}).Read(sent.Data)
	s.ok(a.Send(s.ctx, "Note", sent))
	var got parcel
	s.ok(b.take(1)[0].Decode(&got))
	if !bytes.Equal(got.Data, sent.Data) {
		t.Fatalf("%d bytes came, which are not the %d sent", len(got.Data), len(sent.Data))
	}

	note := s.handlesIn(a.Model()).note
	s.fails(a.Federate().SendInteraction(s.ctx, note, nil, make([]byte, 64<<20+1)), ambassador.ErrRTIinternalError, "67108865", "67108864")
	s.ok(a.Send(s.ctx, "Note", numbered(2)))
	b.gets("interaction Note from=a n=2")
}

// The sender offers three times the queue limit, so it must be slowed down.
func TestFastSenderSlowReceiver(t *testing.T) {
	const count, size = 1500, 16 << 10
	s := newStageWith(t, rti.Options{QueueLimit: 8 << 20})
	a, b := s.untimedPair()
	sent := s.beside(func() (err error) {
		for n := 0; n < count && err == nil; n++ {
			err = a.Send(s.ctx, "Note", parcelOf(n, size))
		}
		return err
	})
	for next := 0; next < count; {
		// It reads only when it is far behind.
		s.ok(s.waitUntil("b falls behind", func() bool {
			return s.statusOf("b").QueuedBytes > 4<<20 || s.statusOf("a").Sent == count
		}))
		next = s.checkParcels(b.take(1), next, size)
	}
	s.ok(sent())
}

// Slowing this sender would help nobody: its receiver reads nothing until the
// sender has advanced.
func TestSenderThatIsWaitedForIsNotSlowed(t *testing.T) {
	const count, size = 160, 64 << 10
	var log strings.Builder
	s := newStageWith(t, rti.Options{Logger: slog.New(slog.NewTextHandler(&log, nil))})
	a, b := sourceAndSink(s, 1.0, 0)
	var messages []ambassador.Message[float64]
	advanced := s.beside(func() (err error) {
		_, messages, err = b.Advance(s.ctx, 5)
		return err
	})
	s.ok(s.reaches("b", status.Advancing))
	for n := range count {
		s.ok(a.SendAt(s.ctx, "Note", parcelOf(n, size), 3))
	}
	a.settle()
	s.equal(s.statusOf("b").Queued, count)
	a.step(a.Advance, 5, 5)
	s.ok(advanced())
	s.equal(s.checkParcels(messages, 0, size), count)

	s.ok(s.server.Close()) // so that the log is still
	if strings.Contains(log.String(), "stopped reading") {
		t.Errorf("the sender was held until the RTI lost patience:\n%s", &log)
	}
}

func TestQueueLimit(t *testing.T) {
	const limit, size = 3 << 20, 64 << 10
	s := newStageWith(t, rti.Options{QueueLimit: limit})
	a, b := s.untimedPair()
	var err error
	accepted := 0
	for ; accepted < 200; accepted++ {
		if err = a.Send(s.ctx, "Note", parcelOf(accepted, size)); err != nil {
			break
		}
	}
	s.fails(err, ambassador.ErrRTIinternalError, `federate "b" is too slow`)
	if accepted < limit/size {
		t.Errorf("refused after only %d bytes", accepted*size)
	}
	s.equal(s.checkParcels(b.take(accepted), 0, size), accepted)
	b.settle()
	s.ok(a.Send(s.ctx, "Note", numbered(-1)))
	b.gets("interaction Note from=a n=-1")
}
