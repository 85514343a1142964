package world_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/ambassador/world"
)

func TestOnlyChangesAreSent(t *testing.T) {
	p, a, b := withShip(t)
	expect(t, b.traffic, "reflect s speed cargo_tons berth holds")
	p.quiet()

	s := a.ship("s")
	s.Speed, s.Holds, s.Remark = math.NaN(), [][]float64{{math.NaN(), 1}}, "local"
	p.step()
	expect(t, b.traffic, "reflect s speed holds")
	p.quiet()

	b.ship("s").Holds[0][1] = 2
	b.ship("s").Crew = new(int32(0))
	p.step()
	expect(t, a.traffic, "reflect s@b holds crew")
	p.agree("s=NaN/1//[[NaN 2]]/0")
	p.quiet()

	must(a.ships.Add("brief", Ship{}))
	a.ships.Remove("brief")
	s.Crew = nil
	p.quiet()
}

func TestNarrowerStructEchoesNothing(t *testing.T) {
	p := newPort(t)
	a, narrow := p.join("a"), p.plain("narrow", "Berth")
	narrow.world = world.New(narrow.Mailbox)
	type shallow struct{ Depth float32 }
	berths := must(world.Collect[shallow](p.ctx, narrow.world, "Berth"))
	must(a.berths.Add("rounded", Berth{State: "Free", Depth: 0.1}))
	must(berths.Add("stateless", shallow{2})) // a's State stays "", which cannot be encoded
	p.step()
	if a.berths.Len() != 2 || berths.Len() != 2 {
		t.Fatalf("got %d and %d berths", a.berths.Len(), berths.Len())
	}
	p.quiet()
}

func TestSendErrorLosesNothing(t *testing.T) {
	p, a, b := withShip(t)
	must(a.ships.Add("gone", Ship{}))
	p.step()
	a.ships.Remove("gone")
	a.ship("s").At = "north"
	must(a.ships.Add("t", Ship{}))
	ended, cancel := context.WithCancel(p.ctx)
	cancel()
	expectError(t, a.world.Send(ended, a.Now()+1), context.Canceled, "gone")
	expectError(t, a.world.Send(p.ctx, a.Now()), ambassador.ErrInvalidLogicalTime, "lookahead")
	expectError(t, a.world.Send(p.ctx, math.NaN()), ambassador.ErrInvalidLogicalTime, "NaN")

	a.ship("s").CargoTons = math.MaxInt32 + 1
	expectError(t, a.world.Send(p.ctx, a.Now()+1), ambassador.ErrCouldNotEncode, `"s": CouldNotEncode: cargo_tons`)
	p.advance()
	expect(t, b.events, "remove gone 0/0//[]/-", "add t 0/0//[]/-")
	a.ship("s").CargoTons = 2
	p.step()
	p.agree("s=0/2/north/[]/- t=0/0//[]/-")
}

func TestEarlierTimeDoesNotOvertake(t *testing.T) {
	p, a, b := withShip(t)
	a.ship("s").CargoTons = 2
	succeed(a.world.Send(p.ctx, a.Now()+2))
	a.ship("s").CargoTons = 3
	p.step()
	expect(t, b.traffic)
	p.step()
	p.agree("s=0/3//[]/-")
}

func TestInitialRounds(t *testing.T) {
	p := newPort(t)
	a, b := p.join("a"), p.join("b")
	round := func() {
		p.each(func(f *peer) error {
			succeed(f.world.SendInitial(p.ctx))
			succeed(f.Sync(p.ctx, "sent"))
			return f.take(must(f.Poll(p.ctx, 0)))
		})
	}
	must(b.ships.Add("s", Ship{CargoTons: 1}))
	must(b.ships.Add("t", Ship{}))
	round()
	a.ship("s").CargoTons = 2
	a.ships.Remove("t")
	round()
	p.agree("s=0/2//[]/-")
	b.ship("s").CargoTons = 3
	p.step()
	p.agree("s=0/3//[]/-")
}

func BenchmarkUnchangedStep(b *testing.B) {
	p := newPort(b)
	f := p.join("a")
	for i := range 10_000 {
		must(f.ships.Add(fmt.Sprint("ship ", i), Ship{CargoTons: i, At: "north", Holds: [][]float64{{1, 2}}, Crew: new(int32(9))}))
	}
	succeed(f.world.Send(p.ctx, 1))
	b.ReportAllocs()
	for b.Loop() {
		succeed(f.world.Send(p.ctx, 1))
	}
}
