package host_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/wire"
)

const (
	highWater = 4 << 20
	patience  = 2 * time.Second
	gaveUp    = "has stopped reading"
)

// connect has one federate hear an interaction class from another, and returns
// the call that sends it.
func connect(from, to *federate, className string) wire.Message {
	from.t.Helper()
	model, err := fom.Merge(routes(from.t))
	if err != nil {
		from.t.Fatal(err)
	}
	found, err := model.InteractionClass(className)
	if err != nil {
		from.t.Fatal(err)
	}
	class := uint32(found.Handle)
	from.call(wire.Message{Op: wire.PublishInteraction, Class: class})
	to.call(wire.Message{Op: wire.SubscribeInteraction, Class: class})
	return wire.Message{Op: wire.Send, Class: class}
}

func (f *federate) reportBacklog(bytes int) {
	f.backlog = bytes
	f.Serve(&batch{}, 0)
}

func (f *federate) wantWithheld(calls int) {
	f.t.Helper()
	if f.owed != calls*callSize {
		f.t.Fatalf("%s is owed %d bytes of credit, want %d", f.name, f.owed, calls*callSize)
	}
}

// throttled returns a sender that is owed the credit for one send.
func throttled(t *testing.T) (s *stage, sender, receiver *federate, send wire.Message) {
	t.Helper()
	s = newStage(t)
	sender, receiver = s.join("road", "fast"), s.join("road", "slow")
	send = connect(sender, receiver, "Route0")
	receiver.reportBacklog(2 * highWater)
	sender.call(send)
	sender.wantWithheld(1)
	return s, sender, receiver, send
}

func TestCreditIsWithheldUntilTheReceiverCatchesUp(t *testing.T) {
	s, sender, receiver, send := throttled(t)
	sender.call(send)
	receiver.reportBacklog(highWater + 1)
	sender.wantWithheld(2)

	bystander := s.join("road", "bystander")
	bystander.call(connect(bystander, sender, "Route1"))
	bystander.wantWithheld(0)

	receiver.reportBacklog(highWater)
	sender.wantWithheld(0)
	sender.call(send)
	sender.wantWithheld(0)
}

func TestCreditIsRepaidWhenTheReceiverLeaves(t *testing.T) {
	for name, leave := range departures {
		t.Run(name, func(t *testing.T) {
			_, sender, receiver, _ := throttled(t)
			leave(receiver)
			sender.wantWithheld(0)
		})
	}
}

func TestThrottleGivesUpOnAReceiverThatDoesNotRead(t *testing.T) {
	before := time.Now()
	s, sender, receiver, send := throttled(t)
	after := time.Now()
	s.Tick(before.Add(patience - 1))
	sender.wantWithheld(1)
	s.wantLogged(0, gaveUp)

	s.Tick(after.Add(patience))
	sender.wantWithheld(0)
	s.wantLogged(1, "level=WARN", gaveUp, "federate=slow", "sender=fast")

	receiver.reportBacklog(4 * highWater)
	sender.call(send)
	sender.wantWithheld(0)
	s.Tick(after.Add(time.Hour))
	s.wantLogged(1, gaveUp)

	receiver.reportBacklog(3 * highWater) // it reads again, so is worth waiting for
	sender.call(send)
	sender.wantWithheld(1)
}

func TestReadingRenewsPatience(t *testing.T) {
	s, sender, receiver, _ := throttled(t)
	now := time.Now()
	for range 3 {
		receiver.reportBacklog(receiver.backlog - 1)
		now = now.Add(patience)
		s.Tick(now)
		s.Tick(now.Add(patience - 1))
		sender.wantWithheld(1)
	}
	s.Tick(now.Add(patience))
	sender.wantWithheld(0)
}

func TestThrottlingNeverFormsARing(t *testing.T) {
	for _, size := range []int{2, 3} {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			s := newStage(t)
			var ring []*federate
			for i := range size {
				ring = append(ring, s.join("road", fmt.Sprint("f", i)))
				ring[i].reportBacklog(2 * highWater)
			}
			var sends []wire.Message
			for i, f := range ring {
				sends = append(sends, connect(f, ring[(i+1)%size], fmt.Sprint("Route", i)))
			}
			for i, f := range ring {
				f.call(sends[i])
			}
			for _, f := range ring[:size-1] {
				f.wantWithheld(1)
			}
			ring[size-1].wantWithheld(0)
		})
	}
}
