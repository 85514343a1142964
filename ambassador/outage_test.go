package ambassador_test

import (
	"testing"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/internal/proxytest"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/status"
)

func (s *stage) proxy() *proxytest.Proxy { return proxytest.New(s, s.server.URL()) }

func TestCutConnectionsLoseAndDoubleNothing(t *testing.T) {
	const steps, each, size = 20, 25, 2 << 10
	s := newStage(t)
	up, down := s.proxy(), s.proxy()
	up.CutEvery(200_001)
	down.CutEvery(170_003)
	a := openBox(s, floatConfig{RTI: up.URL(), Name: "a", Lookahead: 1, Publish: noteClass})
	b := openBox(s, floatConfig{RTI: down.URL(), Name: "b", Lookahead: 1, Subscribe: noteClass})
	sent := s.beside(func() (err error) {
		for n := 0; n < steps*each && err == nil; n++ {
			if err = a.SendAt(s.ctx, "Note", parcelOf(n, size), a.Now()+1); err == nil && n%each == each-1 {
				err = advanceErr(a.Advance(s.ctx, a.Now()+1))
			}
		}
		return err
	})
	for step := 1; step <= steps; step++ {
		_, messages, err := b.Advance(s.ctx, float64(step))
		s.ok(err)
		s.equal(s.checkParcels(messages, (step-1)*each, size), step*each)
	}
	s.ok(sent())
	if up.Cuts() < 4 || down.Cuts() < 4 {
		t.Errorf("only %d and %d cuts were made", up.Cuts(), down.Cuts())
	}
}

func TestSendsDuringOutageFollow(t *testing.T) {
	s := newStage(t)
	proxy := s.proxy()
	a := s.untimed(floatConfig{RTI: proxy.URL(), Name: "a", Publish: noteClass})
	b := s.untimed(floatConfig{Name: "b", Subscribe: noteClass})
	proxy.SetDown(true)
	s.ok(a.Send(s.ctx, "Note", numbered(1)))
	s.ok(a.Send(s.ctx, "Note", numbered(2)))
	proxy.SetDown(false)
	b.gets("interaction Note from=a n=1", "interaction Note from=a n=2")
}

func TestFederateThatClosesIsLost(t *testing.T) {
	s := newStage(t)
	a, watcher := s.actor("a"), s.actor("watcher")
	a.regulate(1)
	b := openBox(s, floatConfig{Name: "b", Subscribe: []string{"Note", "Truck"}})
	a.newTruck("t1")
	s.ok(a.PublishInteractionClass(s.ctx, a.note))
	s.ok(errOf(a.SendInteractionAt(s.ctx, a.note, nil, []byte("last"), 2)))
	s.ok(a.conn.Close())

	b.step(b.Advance, 5, 5, "discover Vehicle.Truck t1 from=a", "lost from=a", "remove Vehicle.Truck t1 from=a",
		"interaction Note from=a t=2 tag=last")
	watcher.hears("lost a: it closed its connection without resigning")
	s.actor("a") // its name is free again
}

// To the federate the RTI has vanished, and to the RTI the federate has.
func TestOutageLongerThanGrace(t *testing.T) {
	s := newStageWith(t, rti.Options{Grace: 200 * time.Millisecond})
	proxy := s.proxy()
	a := openBox(s, floatConfig{RTI: proxy.URL(), Name: "a", Lookahead: 1, Publish: noteClass})
	b := openBox(s, floatConfig{Name: "b", Lookahead: 1})
	proxy.SetDown(true)
	s.fails(advanceErr(a.Advance(s.ctx, 5)), ambassador.ErrNotConnected, proxy.URL(), "200ms")
	s.fails(a.Send(s.ctx, "Note", nil), ambassador.ErrNotConnected)
	s.fails(a.Resign(s.ctx), ambassador.ErrNotConnected)
	b.step(b.Advance, 5, 5, "lost from=a")
}

// nats.go holds its lock while it reconnects, which here would take an hour.
func TestAReconnectThatHangsHoldsUpNoCall(t *testing.T) {
	defer func(usual time.Duration) { *ambassador.ConnectTimeout = usual }(*ambassador.ConnectTimeout)
	*ambassador.ConnectTimeout = time.Hour
	s := newStageWith(t, rti.Options{Grace: 200 * time.Millisecond})
	proxy := s.proxy()
	a := s.untimed(floatConfig{RTI: proxy.URL(), Name: "a", Subscribe: noteClass})
	proxy.SetBlackHole(true)
	proxy.Cut()
	s.fails(errOf(a.Poll(s.ctx, time.Hour)), ambassador.ErrNotConnected, "200ms")
	s.fails(a.Resign(s.ctx), ambassador.ErrNotConnected)
}

func TestRTIShutsDown(t *testing.T) {
	s := newStage(t)
	a, b := sourceAndSink(s, 1.0, 0)
	reader := s.untimed(floatConfig{Name: "reader", Subscribe: noteClass})
	s.ok(a.Send(s.ctx, "Note", numbered(1)))
	a.settle()
	reader.settle()
	advanced := s.beside(func() error { return advanceErr(b.Advance(s.ctx, 5)) })
	s.ok(s.reaches("b", status.Advancing))
	s.ok(s.server.Close())

	s.fails(advanced(), ambassador.ErrNotConnected, "shut down")
	s.fails(a.Sync(s.ctx, "p"), ambassador.ErrNotConnected)
	s.fails(b.Resign(s.ctx), ambassador.ErrNotConnected)
	reader.gets("interaction Note from=a n=1") // it had arrived
	s.fails(errOf(reader.Poll(s.ctx, time.Hour)), ambassador.ErrNotConnected)
}

// With so short a grace period, a new connection would come too late.
func TestAnRTIThatIsOnlySlowKeepsItsConnection(t *testing.T) {
	s := newStageWith(t, rti.Options{Grace: 200 * time.Millisecond})
	proxy := s.proxy()
	a := s.untimed(floatConfig{RTI: proxy.URL(), Name: "a"})
	proxy.SetDelay(850 * time.Millisecond)
	a.settle()
	proxy.SetDelay(0)
	s.equal(proxy.Accepted(), 1)
}
