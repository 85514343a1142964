package link_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/internal/wire"
)

func TestASilentPeerIsProbedButNotAbsent(t *testing.T) {
	a, _ := newPair(t)
	for hour := range 3 {
		if absent := a.Tick(epoch.Add(time.Duration(hour) * time.Hour)); absent != 0 || a.probes != hour+1 {
			t.Fatalf("hour %d: absent for %v, after %d probes", hour, absent, a.probes)
		}
	}
}

func TestAPeerThatWasJustHeardIsNotProbed(t *testing.T) {
	a, b := newPair(t)
	b.send(10)
	exchange(a, b)
	if a.Tick(epoch); a.probes != 0 {
		t.Error("the tick sent a probe")
	}
	if a.Tick(epoch); a.probes != 1 {
		t.Error("the next tick, after silence, sent no probe")
	}
}

func TestAbsenceRunsFromTheFirstReportToTheNextFrame(t *testing.T) {
	a, b := newPair(t)
	a.Absent(epoch)
	a.Absent(epoch.Add(time.Second))
	if got := a.Tick(epoch.Add(3 * time.Second)); got != 3*time.Second {
		t.Errorf("absent for %v, want 3s", got)
	}
	exchange(a, b)
	if got := a.Tick(epoch.Add(4 * time.Second)); got != 0 {
		t.Errorf("absent for %v after it answered", got)
	}
}

func TestAbsenceLapsesUnlessItIsReportedAgain(t *testing.T) {
	a, _ := newPair(t)
	now := epoch
	tick := func() time.Duration {
		now = now.Add(time.Second)
		return a.Tick(now)
	}
	for n := range time.Duration(10) {
		if a.Absent(now); tick() != (n+1)*time.Second {
			t.Fatalf("the absence was broken after %d ticks", n)
		}
	}
	if got := [3]time.Duration{tick(), tick(), tick()}; got != [3]time.Duration{11 * time.Second, 12 * time.Second, 0} {
		t.Errorf("with no more reports, it was absent for %v", got)
	}
}

func TestCloseGivesItsReasonEvenAfterAGap(t *testing.T) {
	a, b := newPair(t)
	a.send(10)
	a.take(0)
	a.Close("shutting down")
	_, err := b.Receive(a.take(0))
	if closed, ok := errors.AsType[*link.ClosedError](err); !ok || closed.Error() != "shutting down" {
		t.Errorf("got %v", err)
	}
}

func wantMalformed(t *testing.T, what string, frame []byte) {
	t.Helper()
	_, b := newPair(t)
	if data, err := b.Receive(frame); data != nil || err == nil || !strings.HasPrefix(err.Error(), "malformed frame: ") {
		t.Errorf("%s: % x gave %q, %v", what, frame, data, err)
	}
}

func TestMalformedFramesAreRefused(t *testing.T) {
	a, _ := newPair(t)
	a.send(10)
	frame := a.take(0)
	for n := range len(frame) {
		wantMalformed(t, "cut short", frame[:n])
	}
	wantMalformed(t, "too long", append(frame, 0))
	wantMalformed(t, "unknown flag", []byte("\x95\x20\x00\x00\x00\xc4\x00"))
	wantMalformed(t, "text", []byte("hello"))
}

func TestFramesOfAnotherLinkAreRefused(t *testing.T) {
	a, b := newPair(t)
	a.send(10)
	exchange(a, b)
	b.Probe()
	wantMalformed(t, "acknowledges what was not sent", b.take(0))

	_, b = newPair(t)
	b.Consume(1)
	b.Probe()
	wantMalformed(t, "credits what was not sent", b.take(0))
}

func TestEndlessPiecesAreRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a few hundred MB")
	}
	a, b := newPair(t)
	a.Put(&wire.Message{Tag: make([]byte, 2*wire.MaxSize)})
	for len(a.outbox) > 0 {
		data, err := b.Receive(a.take(0))
		if err != nil && strings.Contains(err.Error(), "exceed the limit") {
			return
		} else if err != nil || data != nil {
			t.Fatalf("got %d bytes, %v", len(data), err)
		}
		for len(b.outbox) > 0 {
			a.receive(b.take(0))
		}
	}
	t.Error("the link stalled")
}

// FuzzReceive checks that no frame can make a link panic, or lower its backlog
// below zero.
func FuzzReceive(f *testing.F) {
	f.Add([]byte("\x95\x01\x01\x00\x00\xc4\x01x"), []byte("\x95\x08\x05\x01\x03\xc4\x00"))
	f.Add([]byte("\x95\x03\x01\x02\x00\xc4\x01x"), []byte("\x95\x0d\x02\x01\x7f\xc4\x01y"))
	f.Fuzz(func(t *testing.T, first, second []byte) {
		a, _ := newPair(t)
		a.send(10)
		a.send(10)
		for _, frame := range [][]byte{first, second} {
			if _, err := a.Receive(frame); err != nil {
				return
			}
			if a.Tick(epoch); a.Backlog() < 0 {
				t.Fatalf("the backlog is %d", a.Backlog())
			}
		}
	})
}
