package world_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/ambassador/world"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

// stateless is the State of a model that has nothing but its World.
type stateless struct{}

func (stateless) Save(string) ([]byte, error) { return nil, nil }
func (stateless) Restore([]byte) error        { return nil }

// change makes changes that depend only on the federate and its time, some of them left unsent.
func (f *peer) change(round uint64) {
	random := rand.New(rand.NewPCG(uint64(f.Now()), uint64(f.Name()[0])+round<<8))
	for range 3 {
		key := fmt.Sprint("s", random.IntN(6))
		switch ship, ok := f.ships.Find(key); {
		case !ok:
			must(f.ships.Add(key, Ship{CargoTons: random.IntN(9), Crew: new(int32), Remark: f.Name()}))
		case random.IntN(4) == 0:
			f.ships.Remove(key)
		default:
			ship.Speed, ship.Holds, ship.Remark = ship.Speed+0.1, append(ship.Holds, []float64{f.Now()}), ship.Remark+"+"
		}
	}
}

func (f *peer) story() string {
	// Who gets a key's bare name for its object is a race.
	text := fmt.Sprint(f.Now(), regexp.MustCompile(`@[ab#0-9]+`).ReplaceAllString(fmt.Sprint(f.traffic), ""), f.events, f.fleet())
	for _, ship := range f.ships.All() {
		text += " " + ship.Remark
	}
	return text
}

// sail runs one federate to the end, or fails it at a time. It returns what it saw at each time.
func (p *port) sail(name string, failsAt float64) (stories map[float64]string, err error) {
	f, stories := p.join(name), map[float64]string{}
	for err == nil && !f.Done() {
		var messages []ambassador.Message[float64]
		if _, messages, err = f.Advance(p.ctx, f.Now()+1); err == nil {
			err = f.take(messages)
			stories[f.Now()] = f.story()
			f.change(0)
			err = errors.Join(err, f.world.Send(p.ctx, f.Now()+1), map[bool]error{true: errors.New("killed")}[f.Now() == failsAt])
			f.change(1)
		}
	}
	if err == nil {
		err = f.Sync(p.ctx, "end") // so that no resignation removes what the other has yet to see
	}
	return stories, f.Finish(p.ctx, err)
}

func voyage(t *testing.T, data string, options rti.FederationOptions, failsAt float64) (stories [2]map[float64]string, err error) {
	server := rtitest.StartWith(t, rti.Options{Data: data})
	options.Name, options.Modules, options.Federates, options.Until, options.NeedsAll = "port", portFOM(), []string{"a", "b"}, "30", true
	must(server.Create(options))
	done := make(chan error)
	for i, name := range options.Federates {
		go func() {
			var err error
			stories[i], err = (&port{t: t, ctx: t.Context(), url: server.URL(), lookahead: 1, state: stateless{}}).sail(name, failsAt)
			done <- err
		}()
	}
	err = errors.Join(<-done, <-done, server.Close())
	return stories, err
}

func TestAWorldResumesExactly(t *testing.T) {
	calm, err := voyage(t, "", rti.FederationOptions{}, -1)
	succeed(err)
	data, options := t.TempDir(), rti.FederationOptions{Checkpoints: &rti.Checkpoints{Every: "4"}}
	_, err = voyage(t, data, options, 15)
	expectError(t, err, nil, "killed")
	options.Resume = true
	resumed, err := voyage(t, data, options, -1)
	succeed(err)
	for i, stories := range resumed {
		if len(stories) < 15 || len(stories) > 20 {
			t.Errorf("federate %d has made %d steps since the checkpoint", i, len(stories))
		}
		for now, story := range stories {
			expect(t, []string{story}, calm[i][now])
		}
	}
}

func TestAWorldGoesBackToASave(t *testing.T) {
	p := newPort(t)
	p.state = stateless{}
	a := p.plain("a", "Ship")
	succeed(a.Save(p.ctx, "before"))
	a.world = world.New(a.Mailbox)
	a.ships = must(world.Collect[Ship](p.ctx, a.world, "Ship"))
	must(a.ships.Add("s", Ship{CargoTons: 1}))
	p.step()
	succeed(a.Save(p.ctx, "after"))
	a.ships.Remove("s")
	p.step()

	succeed(a.Restore(p.ctx, "after"))
	p.agree("s=0/1//[]/-")
	succeed(a.Restore(p.ctx, "before"))
	p.agree("")
	a.ships = must(world.Collect[Ship](p.ctx, a.world, "Ship"))
	must(a.ships.Add("s", Ship{CargoTons: 2}))
	b := p.join("b")
	p.step()
	expect(t, b.events, "add s 0/2//[]/-")
}

func saveOne[V any](t *testing.T, value V) (restored *V, err error) {
	p := newPort(t)
	p.state = stateless{}
	a := p.plain("a", "Berth")
	berths := must(world.Collect[V](p.ctx, world.New(a.Mailbox), "Berth"))
	must(berths.Add("b", value))
	if err = a.Save(p.ctx, "s"); err == nil {
		berths.Remove("b")
		succeed(a.Restore(p.ctx, "s"))
		restored, _ = berths.Find("b")
	}
	return restored, err
}

func TestASaveKeepsAnEntityWholeOrFails(t *testing.T) {
	type berth struct{ Depth float64 }
	type dated struct {
		berth
		Since time.Time `hla:"-"`
	}
	want := dated{berth{4}, time.Unix(1e9, 5)}
	if got := must(saveOne(t, want)); got.Depth != 4 || !got.Since.Equal(want.Since) {
		t.Errorf("got %v, want %v", got, want)
	}
	type hidden struct {
		Berth
		visits int
	}
	type linked struct {
		Berth
		Next *linked `hla:"-"`
	}
	type loose struct {
		Berth
		Notes map[string]any `hla:"-"`
	}
	_, err := saveOne(t, hidden{visits: 1})
	expectError(t, err, ambassador.ErrFederateFailed, "hidden.visits is hidden; export it")
	_, err = saveOne(t, linked{})
	expectError(t, err, ambassador.ErrFederateFailed, "linked.Next leads back")
	_, err = saveOne(t, loose{})
	expectError(t, err, ambassador.ErrFederateFailed, "loose.Notes is of the kind interface")
}

func TestAnOfferIsNotPassedOn(t *testing.T) {
	p := newPort(t)
	a, owner := p.join("a"), p.plain("owner", "Ship")
	succeed(errors.Join(owner.Register(p.ctx, "Ship", "s"), owner.UpdateAt(p.ctx, "s", ambassador.Values{"Speed": 2}, 1), owner.Divest(p.ctx, "s")))
	var offers int
	p.each(func(f *peer) error {
		_, messages, err := f.Advance(p.ctx, 1)
		for _, m := range messages {
			if f == a && m.Kind == ambassador.Offered {
				offers++
			}
		}
		return errors.Join(err, f.take(messages))
	})
	if offers == 0 || len(a.rest) > 0 {
		t.Errorf("of %d offers, Apply has returned %v", offers, a.rest)
	}
	p.agree("s=2/0//[]/-")
}
