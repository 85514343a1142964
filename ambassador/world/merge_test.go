package world_test

import (
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/ambassador/world"
)

func TestConcurrentWrites(t *testing.T) {
	p, a, b := withShip(t)
	a.ship("s").CargoTons, a.ship("s").At = 2, "north"
	succeed(a.world.Send(p.ctx, a.Now()+1))
	a.ship("s").CargoTons = 3
	b.ship("s").CargoTons = 4
	p.step()
	p.agree("s=0/4/north/[]/-") // the later name
	p.quiet()

	a.ship("s").CargoTons, b.ship("s").CargoTons = 5, 6
	succeed(a.world.Send(p.ctx, a.Now()+1.5))
	p.step()
	expect(t, a.events)
	p.step()
	p.agree("s=0/5/north/[]/-") // the later time
}

func TestAnswerAtTheSameTimeWins(t *testing.T) {
	p := newPort(t)
	p.lookahead = 0
	a, b, _ := p.join("a"), p.join("b"), p.join("c")
	pass := func(from, to *peer) {
		succeed(from.world.Send(p.ctx, 0))
		for to.traffic = nil; to.traffic == nil; {
			_, messages, err := to.NextAvailable(p.ctx, 0)
			succeed(err)
			succeed(to.take(messages))
		}
	}
	must(b.ships.Add("s", Ship{CargoTons: 1, At: "north"}))
	pass(b, a)
	a.ship("s").CargoTons, a.ship("s").At = 2, "south"
	pass(a, b)
	b.ship("s").At = "east"
	pass(b, a)
	p.advance() // c gets all three at once, a's first
	p.agree("s=0/2/east/[]/-")
}

func TestTurnsAtOneTime(t *testing.T) {
	p := newPort(t)
	p.lookahead, p.turns = 0, true
	a, b, _ := p.join("a"), p.join("b"), p.join("c")
	for parity, f := range []*peer{b, a} { // a has the last word, though its name sorts first
		answer := func(_ string, s *Ship) {
			if s.CargoTons%2 == parity && s.CargoTons < 6 {
				s.CargoTons++
			}
		}
		f.ships.OnAdd(answer)
		f.ships.OnChange(func(key string, s *Ship, _ Ship) { answer(key, s) })
	}
	must(b.ships.Add("s", Ship{CargoTons: 1}))
	p.each(func(f *peer) error {
		for f.Now() == 0 {
			succeed(f.world.Send(p.ctx, 0))
			_, messages, err := f.Next(p.ctx, 1)
			succeed(err)
			succeed(f.take(messages))
		}
		return f.Resign(p.ctx)
	})
	p.agree("s=0/6//[]/-")
}

func TestUnsentChangeSurvivesApply(t *testing.T) {
	p, a, b := withShip(t)
	b.ship("s").CargoTons, b.ship("s").Speed = 2, 2
	succeed(b.world.Send(p.ctx, b.Now()+1))
	a.ship("s").At, a.ship("s").Speed = "north", 3
	p.advance()
	expect(t, a.events, "change s 3/1/north/[]/- to 3/2/north/[]/-")
	p.step()
	expect(t, b.traffic, "reflect s speed berth")
	p.agree("s=3/2/north/[]/-")
}

func TestSameKeyAddedTwice(t *testing.T) {
	p := newPort(t)
	a, b := p.join("a"), p.join("b")
	held := must(a.ships.Add("s", Ship{CargoTons: 1, Crew: new(int32(5))}))
	must(b.ships.Add("s", Ship{CargoTons: 2}))
	p.step()
	p.agree("s=0/2//[]/5")
	expect(t, a.events, "change s 0/1//[]/5 to 0/2//[]/5")
	if held != a.ship("s") {
		t.Error("the struct was replaced")
	}
	p.quiet()
}

func TestRemovalBeatsACrossingChange(t *testing.T) {
	p, a, b := withShip(t)
	a.ships.Remove("s")
	b.ship("s").Crew = new(int32(5))
	p.step()
	p.agree("")
	must(a.ships.Add("s", Ship{CargoTons: 2}))
	p.step()
	p.agree("s=0/2//[]/-")
}

func TestRemoveAndAddInOneStep(t *testing.T) {
	p, a, b := withShip(t)
	a.ship("s").Crew = new(int32(5))
	p.step()
	b.ships.Remove("s")
	must(b.ships.Add("s", Ship{CargoTons: 2}))
	p.step()
	expect(t, a.events, "remove s 0/1//[]/5", "add s 0/2//[]/-")
	p.agree("s=0/2//[]/-")
}

func TestEntityOutlivesItsAdder(t *testing.T) {
	p, a, b := withShip(t)
	p.resign(a)
	p.step()
	expect(t, b.events)
	p.agree("s=0/1//[]/-")
}

func TestPlainFederatesObjects(t *testing.T) {
	p := newPort(t)
	a, plain := p.join("a"), p.plain("plain", "Ship", "Horn")
	succeed(plain.Register(p.ctx, "Ship", "s"))
	succeed(plain.Register(p.ctx, "Ship", "t"))
	p.step()
	p.agree("")

	succeed(plain.UpdateAt(p.ctx, "s", ambassador.Values{"crew": 3}, 2))
	succeed(plain.Update(p.ctx, "t", ambassador.Values{"crew": 4}))
	succeed(plain.SendAt(p.ctx, "Horn", nil, 2))
	p.step()
	p.agree("s=0/0//[]/3 t=0/0//[]/4")
	if len(a.rest) != 1 || a.rest[0].Class != "Horn" {
		t.Errorf("Apply returned %v", a.rest)
	}

	*a.ship("t").Crew = 5
	p.step()
	expect(t, plain.traffic, "reflect t@a crew")
	succeed(plain.Update(p.ctx, "t", ambassador.Values{"crew": 6}))
	succeed(plain.DeleteAt(p.ctx, "s", 4))
	p.resign(plain)
	p.step()
	p.agree("t=0/0//[]/6")
}

func TestPlainFederateSeesARemovalByAnother(t *testing.T) {
	p := newPort(t)
	a, b, plain := p.join("a"), p.join("b"), p.plain("plain", "Ship")
	must(a.ships.Add("s", Ship{}))
	p.step()
	b.ships.Remove("s")
	p.step()
	p.step()
	expect(t, plain.traffic, "remove s")
	p.quiet()
	must(b.ships.Add("s", Ship{}))
	p.step()
	expect(t, plain.traffic, "reflect s speed cargo_tons berth holds")
}

func TestApplyErrorLosesNothing(t *testing.T) {
	p := newPort(t)
	a, small := p.join("a"), p.plain("small", "Ship", "Horn")
	type boat struct {
		CargoTons int8
		Berth     string
	}
	small.world, small.lenient = world.New(small.Mailbox), true
	boats := must(world.Collect[boat](p.ctx, small.world, "Ship"))
	must(a.ships.Add("s", Ship{CargoTons: 1000, At: "north"}))
	must(a.ships.Add("t", Ship{CargoTons: 1}))
	succeed(a.SendAt(p.ctx, "Horn", nil, 1))
	p.step()
	expectError(t, small.fault, ambassador.ErrCouldNotDecode, `"s" from a: CouldNotDecode: cargo_tons`)
	if s, _ := boats.Find("s"); boats.Len() != 2 || *s != (boat{0, "north"}) || len(small.rest) != 1 {
		t.Errorf("got %d boats, %v and %v", boats.Len(), s, small.rest)
	}
	p.quiet()
}

func TestDamagedTag(t *testing.T) {
	p, a, b := withShip(t)
	a.ship("s").CargoTons = 2
	succeed(a.world.Send(p.ctx, 2))
	p.resign(a)
	_, messages, err := b.Advance(p.ctx, 2)
	succeed(err)
	for i := range messages {
		if m := &messages[i]; m.Kind == ambassador.Reflect {
			m.Tag = m.Tag[:len(m.Tag)-2]
		}
	}
	expectError(t, b.take(messages), ambassador.ErrCouldNotDecode, "cut short")
	p.agree("s=0/1//[]/-")
}
