package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
)

// ledger is a federate whose state is all that it has had. Parcels are under way at every time.
type ledger struct {
	mb    *ambassador.Mailbox[float64]
	Lines []string
	Bulk  []byte
}

func (l *ledger) Save(string) ([]byte, error) { return json.Marshal(l) }
func (l *ledger) Restore(state []byte) error  { return json.Unmarshal(state, l) }

// ledgers are two federates of the federation "f".
type ledgers [2]ledger

// both has the federates make a call at once, as each may wait for the other.
func (ls *ledgers) both(call func(i int, l *ledger) error) error {
	second := make(chan error)
	go func() { second <- call(1, &ls[1]) }()
	return errors.Join(call(0, &ls[0]), <-second)
}

func (s site) openLedgers(urls ...string) *ledgers {
	module, err := omt.Parse("player.xml", []byte(playerFOM))
	must(s.t, err)
	ls, classes := &ledgers{}, []string{"Parcel", "Crate"}
	must(s.t, ls.both(func(i int, l *ledger) (err error) {
		l.mb, err = ambassador.Join(s.ctx, ambassador.Config[float64]{
			RTI: urls[i%len(urls)], Credentials: s.keys.of("cars"), Federation: "f", Name: "ab"[i : i+1], Federates: 2, State: l,
			FOM: []*omt.Module{module}, Lookahead: 1, Publish: classes, Subscribe: classes,
		})
		return err
	}))
	s.t.Cleanup(func() {
		gone, cancel := context.WithCancel(context.Background())
		cancel()
		_ = ls.both(func(_ int, l *ledger) error { return l.mb.Resign(gone) }) // disconnects, though it fails
	})
	return ls
}

// run goes on to a time, and returns all that the federates have had.
func (ls *ledgers) run(s site, to float64) [][]string {
	must(s.t, ls.both(func(_ int, l *ledger) (err error) {
		if l.mb.Now() == 0 {
			err = l.mb.Register(s.ctx, "Crate", l.mb.Name())
		}
		for now := l.mb.Now(); now < to && err == nil; now++ {
			n := int64(len(l.Lines))
			err = errors.Join(l.mb.SendAt(s.ctx, "Parcel", parcelOf(n, 8), now+4), l.mb.UpdateAt(s.ctx, l.mb.Name(), ambassador.Values{"n": n}, now+2))
			_, messages, failure := l.mb.Advance(s.ctx, now+1)
			err = errors.Join(err, failure)
			for _, m := range messages {
				if m.Timestamped {
					var got struct{ N int64 }
					err = errors.Join(err, m.Decode(&got))
					l.Lines = append(l.Lines, fmt.Sprintln(m.Kind, m.Object, m.Time, got.N))
				}
			}
		}
		return err
	}))
	return [][]string{ls[0].Lines, ls[1].Lines}
}

// serving has the first federate make a call, while the second only takes part.
func (ls *ledgers) serving(s site, call func(context.Context, string) error, label string) error {
	over, cancel := context.WithCancel(s.ctx)
	defer cancel()
	return ls.both(func(i int, l *ledger) (err error) {
		if i == 0 {
			defer cancel()
			return call(s.ctx, label)
		}
		for err == nil {
			var messages []ambassador.Message[float64]
			messages, err = l.mb.Poll(over, pollInterval)
			l.mb.PutBack(messages)
		}
		if errors.Is(err, context.Canceled) {
			err = l.mb.FinishSave(s.ctx)
		}
		if errors.Is(err, ambassador.ErrRestored) {
			return nil
		}
		return err
	})
}

// saveMidway saves at time 5, and returns what the federates have had by time 12.
func (s site) saveMidway(ls *ledgers) [][]string {
	ls[0].Bulk = make([]byte, 300<<10) // several pieces for the link and for JetStream, even when compressed
	_, _ = rand.NewChaCha8([32]byte{}).Read(ls[0].Bulk)
	ls.run(s, 3)
	must(s.t, ls.serving(s, ls[0].mb.Save, "mid way"))
	ls.run(s, 5)
	must(s.t, ls.serving(s, ls[0].mb.Save, "mid way"))
	calm := ls.run(s, 12)
	wantEqual(s.t, len(calm[0]), 20)
	return calm
}

func (s site) wantRestored(ls *ledgers, calm [][]string) {
	wantIn(s.t, fmt.Sprint(ls.serving(s, ls[0].mb.Restore, "never made")), "there is no such save")
	must(s.t, ls.serving(s, ls[0].mb.Restore, "mid way"))
	wantEqual(s.t, []float64{ls[0].mb.Now(), ls[1].mb.Now(), float64(len(ls[0].Bulk))}, []float64{5, 5, 300 << 10})
	wantEqual(s.t, ls.run(s, 12), calm)
}

func openSite(t *testing.T) site {
	ctx, cancel := context.WithTimeout(t.Context(), deadline)
	t.Cleanup(cancel)
	return site{t: t, ctx: ctx}
}

func TestASaveOutlivesItsDaemon(t *testing.T) {
	t.Parallel()
	s, data := openSite(t), t.TempDir()
	old := serve(t, "--data", data)
	calm := s.saveMidway(s.openLedgers(old.url))
	old.kill()
	s.wantRestored(s.openLedgers(serve(t, "--data", data).url), calm)
}

func TestASaveOutlivesItsOwnerInACluster(t *testing.T) {
	t.Parallel()
	openAndSecured(t, func(s site) {
		t := s.t
		peers := []string{freeAddress(t), freeAddress(t), freeAddress(t)}
		var nodes []daemon
		for _, peer := range peers {
			nodes = append(nodes, serve(t, "--grace", "3s", "--security="+string(s.keys), "--cluster", peer, "--peers", strings.Join(peers, ","), "--data", t.TempDir()))
		}
		s.awaitHealth(nodes...)
		i := s.create(nodes...)
		owner, b, c := nodes[i], nodes[(i+1)%3], nodes[(i+2)%3]
		calm := s.saveMidway(s.openLedgers(owner.url, b.url))
		owner.kill()
		ls := s.openLedgers(b.url, c.url)
		s.wantRestored(ls, calm)
		must(t, ls.serving(s, ls[0].mb.Save, "with a node down"))
	})
}

func TestStatusShowsWhoHasNotAnswered(t *testing.T) {
	t.Parallel()
	s, d := openSite(t), serve(t)
	ls := s.openLedgers(d.url)
	ls.run(s, 1)
	a := ls[0].mb
	must(t, errors.Join(a.Acquire(s.ctx, "b", "n"), a.Offer(s.ctx, "a", "n"), a.Federate().RegisterFederationSynchronizationPoint(s.ctx, "loaded", nil)))
	saved := make(chan error)
	go func() { saved <- a.Save(s.ctx, "s") }()
	awaitRoute(t, d.http, "/api/federations", `"save":{"label":"s","state":"saving","waiting_for":["b"]}`)
	wantIn(t, rtid(t, "", "status", "--http", d.http).wantStatus(0).stdout, "regulating+constrained  saving", `
Synchronization point "loaded": waiting for a, b
Save "s" (saving): waiting for b
`, "\nTransfer of a.n: offered by a, and nobody has asked for it\n", "\nTransfer of b.n to a: waiting for b\n")
	wantIn(t, get(t, d.http, "/metrics"), `tactus_federates{federation="f"} 2`, `tactus_federate_logical_time{federate="b",federation="f"} 1`)
	_, err := ls[1].mb.Poll(s.ctx, deadline)
	must(t, errors.Join(err, <-saved))
}
