package world_test

import "testing"

// catchUp takes one step for the request to arrive, and one for the answer.
func (p *port) catchUp(name string) {
	succeed(p.join(name).world.CatchUp(p.ctx))
	p.step()
	p.step()
}

func TestLateJoiner(t *testing.T) {
	p, a, b := withShip(t)
	b.ship("s").CargoTons = 2
	must(a.ships.Add("t", Ship{At: "north"}))
	p.step()
	p.catchUp("c")
	p.agree("s=0/2//[]/- t=0/0/north/[]/-")
	expect(t, a.events)
	expect(t, b.events)
	p.quiet()

	p.resign(a)
	p.resign(b)
	p.catchUp("d")
	p.agree("s=0/2//[]/- t=0/0/north/[]/-")
}

func TestLateJoinerLearnsOfARemovalUnderWay(t *testing.T) {
	p, _, b := withShip(t)
	b.ships.Remove("s")
	succeed(b.world.Send(p.ctx, b.Now()+4))
	p.catchUp("c")
	p.step()
	p.step()
	p.agree("")
}

func TestPlainLateJoiner(t *testing.T) {
	p, _, b := withShip(t)
	b.ship("s").CargoTons = 2
	p.step()
	plain := p.plain("plain", "Ship")
	succeed(plain.RequestValues(p.ctx, "Ship"))
	p.step()
	p.step()
	var ship Ship
	o, _ := plain.Object("s")
	if succeed(o.Decode(&ship)); ship.CargoTons != 2 {
		t.Errorf("got %v", ship)
	}
}
