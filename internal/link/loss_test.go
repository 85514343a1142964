package link_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// carryBadly takes one of the oldest frames, and loses, repeats or delivers it.
func (e *end) carryBadly(random *rand.Rand, loss float64) {
	if len(e.outbox) == 0 {
		return
	}
	i := 0
	if random.IntN(5) == 0 {
		i = random.IntN(min(len(e.outbox), 8))
	}
	frame := e.take(i)
	if random.IntN(10) == 0 {
		e.outbox = append(e.outbox, frame)
	}
	if random.Float64() >= loss {
		e.peer.receive(frame)
	}
}

func TestMessagesArriveOnceAndInOrderOverABadTransport(t *testing.T) {
	for seed := range uint64(30) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			random, loss := rand.New(rand.NewPCG(seed, 0)), float64(seed%5)/10
			a, b := newPair(t)
			ends := []*end{a, b}
			for range 600 {
				switch e, dice := ends[random.IntN(2)], random.IntN(400); {
				case dice == 0:
					e.put(random.IntN(700 << 10))
				case dice < 70:
					e.put(random.IntN(200))
				case dice < 120:
					e.Flush()
				case dice < 140:
					e.consume()
				case dice < 150:
					e.Tick(epoch)
				default:
					e.carryBadly(random, loss)
				}
			}
			// The transport stays as bad, and ticks alone must finish the job.
			a.Flush()
			b.Flush()
			for ticks := 0; a.Backlog()+b.Backlog() > 0; ticks++ {
				if ticks == 1000 {
					t.Fatalf("backlogs of %d and %d bytes never cleared", a.Backlog(), b.Backlog())
				}
				for _, e := range ends {
					e.consume()
					e.Tick(epoch)
				}
				for len(a.outbox)+len(b.outbox) > 0 {
					ends[random.IntN(2)].carryBadly(random, loss)
				}
			}
			a.wantAll()
			b.wantAll()
		})
	}
}

func TestAGapIsMendedAtOnceWithOneRequest(t *testing.T) {
	a, b := newPair(t)
	for range 10 {
		a.send(10)
	}
	a.take(3)
	for len(a.outbox) > 0 {
		b.receive(a.take(0))
	}
	if b.got != 3 || len(b.outbox) != 1 {
		t.Fatalf("got %d messages and answered with %d frames, want 3 and 1", b.got, len(b.outbox))
	}
	exchange(a, b)
	b.wantAll()
}

func TestProbesThatHavePiledUpBringOneResend(t *testing.T) {
	a, b := newPair(t)
	a.send(10)
	a.take(0)
	for range 100 { // while b is suspended
		a.Tick(epoch)
	}
	for len(a.outbox) > 0 {
		b.receive(a.take(0))
	}
	for len(b.outbox) > 0 {
		a.receive(b.take(0))
	}
	if len(a.outbox) != 1 {
		t.Fatalf("the frame was sent again %d times", len(a.outbox))
	}
	a.take(0) // that is lost too, and a reconnect must bring it again
	b.Probe()
	exchange(a, b)
	b.wantAll()
}

func TestATickFindsALostLastFrame(t *testing.T) {
	a, b := newPair(t)
	b.send(10)
	exchange(a, b) // so that it is not silence that makes the tick probe
	a.send(10)
	a.take(0)
	a.Tick(epoch)
	exchange(a, b)
	b.wantAll()
}

func TestOneProbeMendsBothDirections(t *testing.T) {
	a, b := newPair(t)
	for range 5 {
		a.send(10)
		b.send(10)
	}
	a.outbox, b.outbox = nil, nil
	a.Probe()
	exchange(a, b)
	a.wantAll()
	b.wantAll()
}
