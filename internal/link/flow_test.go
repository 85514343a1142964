package link_test

import "testing"

func TestAStepIsOneFrameEachWay(t *testing.T) {
	a, b := newPair(t)
	for step := range 2000 {
		for _, e := range []*end{a, b} {
			e.put(50)
			e.put(0)
			if !e.Buffered() || len(e.outbox) != 0 {
				t.Fatalf("step %d: a frame left before Flush", step)
			}
			e.Flush()
			e.Flush()
			if e.Buffered() || len(e.outbox) != 1 {
				t.Fatalf("step %d: Flush sent %d frames", step, len(e.outbox))
			}
			e.peer.receive(e.take(0))
			e.peer.consume()
			e.peer.wantAll()
		}
	}
}

func TestAFullFrameLeavesWithoutFlush(t *testing.T) {
	a, b := newPair(t)
	for range 1000 {
		a.put(1000)
	}
	exchange(a, b)
	if b.got < 500 {
		t.Errorf("only %d messages left", b.got)
	}
	a.Flush()
	exchange(a, b)
	b.wantAll()
}

func TestLargeValuesGoInPieces(t *testing.T) {
	a, b := newPair(t)
	for _, size := range []int{10, 5 << 20, 10, 3<<20 + 1, 0} {
		a.put(size)
	}
	a.Flush()
	a.take(1)
	exchange(a, b)
	b.wantAll()
}

// Some of these fill their last piece exactly, whatever a message's head takes.
func TestValuesThatEndAtTheEdgeOfAPiece(t *testing.T) {
	a, b := newPair(t)
	for short := range 16 {
		a.send(256<<10 - short)
		exchange(a, b)
		b.wantAll()
	}
}

func TestTheWindowBoundsWhatIsInFlight(t *testing.T) {
	for _, c := range []struct{ messages, size int }{{80, 100 << 10}, {8000, 1}} {
		a, b := newPair(t)
		for range c.messages {
			a.send(c.size)
		}
		bytes := 0
		for _, frame := range a.outbox {
			bytes += len(frame)
		}
		if frames := len(a.outbox); frames < 2 || frames > 4096 || bytes > 4<<20 {
			t.Errorf("%+v: %d frames of %d bytes left with no acknowledgement", c, frames, bytes)
		}
		// The rest needs no Flush, Tick or credit.
		exchange(a, b)
		b.wantAll()
	}
}

func TestBacklogFallsWithCreditNotArrival(t *testing.T) {
	a, b := newPair(t)
	a.send(2 << 20)
	backlog := a.Backlog()
	exchange(a, b)
	if a.Backlog() != backlog || backlog != b.unconsumed {
		t.Fatalf("the backlog went from %d to %d, and %d bytes arrived", backlog, a.Backlog(), b.unconsumed)
	}
	wantBacklog := func(when string, want int) {
		t.Helper()
		if exchange(a, b); a.Backlog() != want {
			t.Fatalf("%s: the backlog is %d, want %d", when, a.Backlog(), want)
		}
	}
	b.Consume(backlog - 30)
	wantBacklog("much credit goes at once", 30)
	b.Consume(10)
	wantBacklog("a little is not worth a frame", 30)
	b.send(0)
	wantBacklog("it goes with the next message", 20)
	b.Consume(20)
	b.Tick(epoch)
	wantBacklog("or at the next tick", 0)
}

func TestAnOldFrameDoesNotTakeCreditBack(t *testing.T) {
	a, b := newPair(t)
	a.send(100)
	exchange(a, b)
	b.Probe()
	old := b.take(0)
	b.consume()
	b.Probe()
	exchange(a, b)
	if a.receive(old); a.Backlog() != 0 {
		t.Errorf("the backlog is %d again", a.Backlog())
	}
}
