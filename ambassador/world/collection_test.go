package world_test

import (
	"fmt"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/ambassador/world"
)

func collectError[V any](p *port, w *world.World[float64], class string) error {
	_, err := world.Collect[V](p.ctx, w, class)
	return err
}

func TestCollectRefuses(t *testing.T) {
	p := newPort(t)
	w := world.New(p.plain("a", "Ship").Mailbox)
	type twice struct {
		Crew  int
		Hands int `hla:"crew"`
	}
	expectError(t, collectError[Berth](p, w, "Berth"), world.ErrNotDeclared, `world.Declare(&config, "Berth")`)
	expectError(t, collectError[Ship](p, w, "Boat"), ambassador.ErrNameNotFound, "Boat")
	expectError(t, collectError[struct{ Colour int }](p, w, "Ship"), ambassador.ErrNameNotFound, "Colour")
	expectError(t, collectError[struct{ Speed string }](p, w, "Ship"), ambassador.ErrCouldNotDecode, "cannot hold Vessel.Ship.speed")
	expectError(t, collectError[twice](p, w, "Ship"), nil, "Crew and Hands both stand for")
	expectError(t, collectError[struct{}](p, w, "Ship"), nil, "no exported field")
	expectError(t, collectError[*Ship](p, w, "Ship"), nil, "must be a struct")
	succeed(collectError[Ship](p, w, "Ship"))
	expectError(t, collectError[Ship](p, w, "Vessel.Ship"), nil, "already")
}

func TestAddFindRemoveAll(t *testing.T) {
	a := newPort(t).join("a")
	for _, key := range []string{"c", "a", "d", "b"} {
		if added := must(a.ships.Add(key, Ship{})); added != a.ship(key) {
			t.Errorf("Add and Find give different pointers for %s", key)
		}
	}
	_, err := a.ships.Add("a", Ship{})
	expectError(t, err, world.ErrKeyInUse, `"a"`)
	_, err = a.ships.Add("", Ship{})
	expectError(t, err, ambassador.ErrIllegalName, "empty")

	var seen []string
	for key := range a.ships.All() {
		seen = append(seen, fmt.Sprint(key, a.ships.Remove("b")))
		must(a.ships.Add("new "+key, Ship{}))
	}
	expect(t, seen, "atrue", "cfalse", "dfalse")
	if _, found := a.ships.Find("b"); found || a.ships.Len() != 6 {
		t.Errorf("got %s", a.fleet())
	}
}

func TestListenersHearOnlyOthers(t *testing.T) {
	p, a, b := withShip(t)
	expect(t, a.events)
	expect(t, b.events, "add s 0/1//[]/-")

	held := b.ship("s")
	held.Remark = "mine"
	a.ship("s").Holds = [][]float64{{1}}
	p.step()
	a.ship("s").Holds[0][0] = 2
	p.step()
	expect(t, b.events, "change s 0/1//[[1]]/- to 0/1//[[2]]/-")
	if held != b.ship("s") || held.Remark != "mine" {
		t.Errorf("the struct was replaced: %v", held)
	}

	b.ships.Remove("s")
	p.step()
	expect(t, a.events, "remove s 0/1//[[2]]/-")
	expect(t, b.events)
}

func TestListenerMayChangeTheWorld(t *testing.T) {
	p, a, b := withShip(t)
	b.ships.OnAdd(func(_ string, s *Ship) {
		s.At = "north"
		b.ships.Remove("s")
	})
	must(a.ships.Add("t", Ship{}))
	p.step()
	p.step()
	p.agree("t=0/0/north/[]/-")
}

func TestKeysAreNotObjectNames(t *testing.T) {
	p, a, b := withShip(t)
	must(b.berths.Add("s", Berth{State: "Free"}))
	b.ship("s").CargoTons = 2
	must(b.ships.Add("s@b", Ship{CargoTons: 3}))
	must(b.ships.Add("HLA", Ship{CargoTons: 4}))
	p.step()
	p.agree("HLA=0/4//[]/- s=0/2//[]/- s@b=0/3//[]/-")
	if berth, found := a.berths.Find("s"); !found || berth.State != "Free" || a.berths.Len() != 1 {
		t.Errorf("got the berth %v", berth)
	}
}
