package world_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/ambassador/world"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

type Vessel struct{ Speed float64 }

type Ship struct {
	Vessel
	CargoTons int
	At        string `hla:"berth"`
	Holds     [][]float64
	Crew      *int32
	Remark    string `hla:"-"`
}

func (s Ship) String() string {
	crew := "-"
	if s.Crew != nil {
		crew = fmt.Sprint(*s.Crew)
	}
	return fmt.Sprintf("%v/%d/%s/%v/%s", s.Speed, s.CargoTons, s.At, s.Holds, crew)
}

type Berth struct {
	State string
	Depth float64
}

func must[T any](v T, err error) T {
	succeed(err)
	return v
}

func succeed(err error) {
	if err != nil {
		panic(err)
	}
}

// port is a federation whose federates step together.
type port struct {
	t         testing.TB
	ctx       context.Context
	url       string
	lookahead float64
	turns     bool
	state     ambassador.State
	peers     []*peer
}

// peer is a federate. A plain one has no World.
type peer struct {
	*ambassador.Mailbox[float64]
	world  *world.World[float64]
	ships  *world.Collection[Ship]
	berths *world.Collection[Berth]

	traffic []string // the updates and deletions of the last step
	events  []string // the calls of listeners
	rest    []ambassador.Message[float64]
	fault   error // of the last Apply
	lenient bool  // such a fault is expected
}

func newPort(t testing.TB) *port {
	return &port{t: t, ctx: t.Context(), url: rtitest.Start(t).URL(), lookahead: 1}
}

func portFOM() []*omt.Module { return []*omt.Module{must(omt.ReadFile("testdata/port.xml"))} }

func (p *port) plain(name string, classes ...string) *peer {
	config := ambassador.Config[float64]{RTI: p.url, Federation: "port", Name: name, FOM: portFOM(), Lookahead: p.lookahead, Turns: p.turns, State: p.state}
	world.Declare(&config, classes...)
	f := &peer{Mailbox: must(ambassador.Join(p.ctx, config))}
	p.t.Cleanup(func() { _ = f.Resign(context.Background()) }) // it may have resigned already
	p.peers = append(p.peers, f)
	return f
}

func (p *port) join(name string) *peer {
	f := p.plain(name, "Ship", "Berth", "Horn")
	f.world = world.New(f.Mailbox)
	f.ships = must(world.Collect[Ship](p.ctx, f.world, "Ship"))
	f.berths = must(world.Collect[Berth](p.ctx, f.world, "Berth"))
	f.ships.OnAdd(func(key string, s *Ship) { f.events = append(f.events, fmt.Sprint("add ", key, " ", s)) })
	f.ships.OnChange(func(key string, s *Ship, old Ship) {
		f.events = append(f.events, fmt.Sprint("change ", key, " ", old, " to ", s))
	})
	f.ships.OnRemove(func(key string, s *Ship) { f.events = append(f.events, fmt.Sprint("remove ", key, " ", s)) })
	return f
}

func (p *port) resign(f *peer) {
	succeed(f.Resign(p.ctx))
	p.peers = slices.DeleteFunc(p.peers, func(g *peer) bool { return g == f })
}

// each runs a call that waits for the others.
func (p *port) each(call func(*peer) error) {
	p.t.Helper()
	var group sync.WaitGroup
	faults := make([]error, len(p.peers))
	for i, f := range p.peers {
		group.Go(func() { faults[i] = call(f) })
	}
	group.Wait()
	if err := errors.Join(faults...); err != nil {
		p.t.Fatal(err)
	}
}

// step has all send and advance.
func (p *port) step() {
	p.t.Helper()
	p.each(func(f *peer) error {
		if f.world == nil {
			return nil
		}
		return f.world.Send(p.ctx, f.Now()+1)
	})
	p.advance()
}

func (p *port) advance() {
	p.t.Helper()
	p.each(func(f *peer) error {
		_, messages, err := f.Advance(p.ctx, f.Now()+1)
		return errors.Join(err, f.take(messages))
	})
}

func (f *peer) take(messages []ambassador.Message[float64]) error {
	f.traffic, f.events, f.rest = nil, nil, messages
	for _, m := range messages {
		if m.Kind == ambassador.Reflect || m.Kind == ambassador.Remove && (m.Timestamped || m.Tag != nil) {
			line := fmt.Sprint(m.Kind, " ", m.Object)
			for _, field := range m.Fields {
				line += " " + field.Name
			}
			f.traffic = append(f.traffic, line)
		}
	}
	if f.world == nil {
		return nil
	}
	if f.rest, f.fault = f.world.Apply(messages); f.lenient {
		return nil
	}
	return f.fault
}

func (f *peer) ship(key string) *Ship {
	s, ok := f.ships.Find(key)
	if !ok {
		panic(f.Name() + " has no ship " + key)
	}
	return s
}

func (f *peer) fleet() string {
	var all []string
	for key, s := range f.ships.All() {
		all = append(all, fmt.Sprint(key, "=", s))
	}
	if len(all) != f.ships.Len() {
		panic("Len disagrees with All")
	}
	return strings.Join(all, " ")
}

// agree checks every World's ships.
func (p *port) agree(want string) {
	p.t.Helper()
	for _, f := range p.peers {
		if f.world != nil && f.fleet() != want {
			p.t.Fatalf("%s has %q, want %q", f.Name(), f.fleet(), want)
		}
	}
}

// quiet checks that a further step carries no message.
func (p *port) quiet() {
	p.t.Helper()
	p.step()
	for _, f := range p.peers {
		expect(p.t, f.traffic)
	}
}

func expect(t testing.TB, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q", got, want)
	}
}

func expectError(t testing.TB, err, want error, text string) {
	t.Helper()
	if err == nil || want != nil && !errors.Is(err, want) || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want %v with %q", err, want, text)
	}
}

// withShip returns two Worlds that share the ship s, which the first added.
func withShip(t testing.TB) (p *port, a, b *peer) {
	p = newPort(t)
	a, b = p.join("a"), p.join("b")
	must(a.ships.Add("s", Ship{CargoTons: 1}))
	p.step()
	return p, a, b
}
