package federate_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/federate"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/stats"
	"github.com/tactus-rti/tactus/eventgraph/stock"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

type mailbox = ambassador.Mailbox[float64]

// mode is a way to keep time.
type mode struct {
	lookahead float64
	turns     bool
	firstEnds float64 // if set, an earlier end that is the first member's own
}

var (
	withLookahead = mode{lookahead: 0.5}
	modes         = []mode{withLookahead, {}, {turns: true}}
)

// federation runs some models to a time, and returns their errors. A member with no Sim is run by other.
func federation(t *testing.T, how mode, until float64, other func(context.Context, *mailbox) error, members ...federate.Member) error {
	t.Helper()
	var models []federate.Member
	for _, m := range members {
		if m.Sim != nil {
			models = append(models, m)
		}
	}
	module, err := federate.FOM(nil, models...)
	if err != nil {
		t.Fatal(err)
	}
	url, errs := rtitest.Start(t).URL(), make([]error, len(members))
	var all sync.WaitGroup
	for i, m := range members {
		all.Go(func() {
			config := ambassador.Config[float64]{
				RTI: url, Federation: "f", Name: fmt.Sprint("m", i), FOM: []*omt.Module{module}, Federates: len(members), Lookahead: how.lookahead, Turns: how.turns,
			}
			if i == 0 && how.firstEnds > 0 {
				config.Until = &how.firstEnds
			}
			m.Declare(&config)
			mb, err := ambassador.Join(t.Context(), config)
			if err == nil {
				err = mb.SetStopTime(t.Context(), until)
			}
			if err != nil {
				errs[i] = err
			} else if m.Sim == nil {
				errs[i] = mb.Finish(t.Context(), other(t.Context(), mb))
			} else {
				errs[i] = mb.Finish(t.Context(), federate.Run(t.Context(), mb, m.Sim, m.Sharing))
			}
		})
	}
	all.Wait()
	return errors.Join(errs...)
}

func link(entity, event, class string) []federate.Link {
	return []federate.Link{{Entity: entity, Event: event, Class: class}}
}

// station adds a server whose service takes at least the lookahead, and returns how to read its results.
func station(sim *eventgraph.Sim, name string, stream int) (*stock.Server, func() string) {
	server, _ := stock.NewServer(sim.NewEntity(name), 1, random.Must(new(random.Streams).Stream(stream), "Uniform", 0.5, 1.5))
	queue := stats.NewTimeWeighted(sim)
	server.Watch("numberInQueue", queue)
	return server, func() string {
		return fmt.Sprint(queue.Count(), queue.Mean(), queue.Variance(), server.NumberServed.Value, sim.Now())
	}
}

func front(sim *eventgraph.Sim) (*stock.Server, func() string) {
	door := stock.NewArrivalProcess(sim.NewEntity("door"), random.Must(new(random.Streams).Stream(0), "Exponential", 1.25))
	server, results := station(sim, "a", 1)
	server.Listen(door)
	return server, results
}

func TestASplitLineEqualsTheWhole(t *testing.T) {
	const until = 100
	var whole eventgraph.Sim
	a, wantA := front(&whole)
	b, wantB := station(&whole, "b", 2)
	b.Adapt(a, "EndService", "Arrival")
	if err := whole.Run(t.Context(), until); err != nil || b.NumberServed.Value < 50 {
		t.Fatal(wantB(), err)
	}
	for _, how := range modes {
		var first, second eventgraph.Sim
		_, gotA := front(&first)
		_, gotB := station(&second, "b", 2)
		err := federation(t, how, until, nil,
			federate.Member{Sim: &first, Sharing: federate.Sharing{Sends: link("a", "EndService", "Handoff")}},
			federate.Member{Sim: &second, Sharing: federate.Sharing{Hears: link("b", "Arrival", "Handoff")}})
		if err != nil || gotA() != wantA() || gotB() != wantB() {
			t.Errorf("%+v: got %s and %s, %v; want %s and %s", how, gotA(), gotB(), err, wantA(), wantB())
		}
	}
}

// pair runs a model whose entity sends E(int), beside one that notes what it hears up to time 10.
func pair(t *testing.T, how mode, script func(e *eventgraph.Entity, event eventgraph.Event1[int])) (heard string, err error) {
	var sender, hearer eventgraph.Sim
	e, h := sender.NewEntity("e"), hearer.NewEntity("h")
	event := eventgraph.On1[int](e, "E", nil)
	eventgraph.On(e, "Run", func() { script(e, event) })
	eventgraph.On1(h, "Heard", func(n int) { heard += fmt.Sprint(n, "@", h.Now(), " ") })
	err = federation(t, how, 10, nil,
		federate.Member{Sim: &sender, Sharing: federate.Sharing{Sends: link("e", "E", "C")}},
		federate.Member{Sim: &hearer, Sharing: federate.Sharing{Hears: link("h", "Heard", "C")}})
	return heard + fmt.Sprint("until ", hearer.Now()), err
}

func at(e *eventgraph.Entity, time float64, handler func()) {
	eventgraph.On(e, fmt.Sprint("At", time), handler).Schedule(time)
}

func TestWhatIsCancelledIsNotHeard(t *testing.T) {
	for _, how := range modes {
		got, err := pair(t, how, func(e *eventgraph.Entity, event eventgraph.Event1[int]) {
			for n, delay := range []float64{0.5, 3, 3, 3, 10, 10.5} {
				event.Schedule(delay, n)
			}
			at(e, 2, func() { event.Cancel(2); event.Cancel(5); event.Cancel(0) })
		})
		if want := "0@0.5 1@3 3@3 4@10 until 10"; got != want || err != nil {
			t.Errorf("%+v: got %s, %v; want %s", how, got, err, want)
		}
	}
}

func TestAModelThatStopsEndsTheFederation(t *testing.T) {
	for _, how := range modes {
		got, err := pair(t, how, func(e *eventgraph.Entity, event eventgraph.Event1[int]) {
			event.Schedule(1, 1)
			event.Schedule(8, 2) // with a lookahead it is sent at once
			at(e, 4, e.Sim().Stop)
		})
		if got != fmt.Sprint("1@1 until ", 4+how.lookahead) || err != nil {
			t.Errorf("%+v: got %s, %v", how, got, err)
		}
	}
}

func TestAModelThatEndsFirstSendsJustWhatOccurs(t *testing.T) {
	for _, how := range modes {
		how.firstEnds = 5
		got, err := pair(t, how, func(_ *eventgraph.Entity, event eventgraph.Event1[int]) {
			event.Schedule(5, 1)
			event.Schedule(5, 2)
			event.WithPriority(eventgraph.Lowest).Schedule(5, 3)
			event.Schedule(6, 4)
		})
		if got != "1@5 2@5 until 10" || err != nil {
			t.Errorf("%+v: got %s, %v", how, got, err)
		}
	}
}

func TestTheLookaheadIsEnforced(t *testing.T) {
	for want, script := range map[string]func(*eventgraph.Entity, eventgraph.Event1[int]){
		`entity "e", event At2, at time 2: e.E is scheduled 0.25 ahead`: func(e *eventgraph.Entity, event eventgraph.Event1[int]) {
			at(e, 2, func() { event.Schedule(0.25, 1) })
		},
		`entity "e", event At2, at time 2: e.E is cancelled 0.5 before its time`: func(e *eventgraph.Entity, event eventgraph.Event1[int]) {
			event.Schedule(2.5, 1)
			at(e, 2, func() { event.Cancel(1) })
		},
	} {
		if _, err := pair(t, withLookahead, script); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAnEdgeThatMatchesNoEventIsNotSent(t *testing.T) {
	for _, how := range modes {
		got, err := pair(t, how, func(e *eventgraph.Entity, event eventgraph.Event1[int]) {
			e.Schedule("E", 1, 0)
			e.Schedule("E", 2, 0, eventgraph.ValueOf(2.0))
			event.Schedule(3, 3)
		})
		if got != "3@3 until 10" || err != nil {
			t.Errorf("%+v: got %s, %v", how, got, err)
		}
	}
}

func TestRepliesAtTheSameTimeNeedNoLookahead(t *testing.T) {
	// Only the shared queue knows when the last instant is over, so only there can replies come at the stop time.
	for how, until := range map[mode]float64{{}: 2.5, {turns: true}: 2} {
		var sims [2]eventgraph.Sim
		var members []federate.Member
		var heard [2]string
		for i, classes := range [][2]string{{"Ping", "Pong"}, {"Pong", "Ping"}} {
			e := sims[i].NewEntity("e")
			out := eventgraph.On1[int](e, "Out", nil)
			eventgraph.On1(e, "In", func(n int) {
				heard[i] += fmt.Sprint(n, "@", e.Now(), " ")
				out.Schedule(float64(n%3/2), n+1)
			})
			if i == 0 {
				eventgraph.On(e, "Run", func() { out.Schedule(0, 0) })
			}
			members = append(members, federate.Member{Sim: &sims[i], Sharing: federate.Sharing{Sends: link("e", "Out", classes[0]), Hears: link("e", "In", classes[1])}})
		}
		if err := federation(t, how, until, nil, members...); err != nil || heard != [2]string{"1@0 3@1 5@1 7@2 ", "0@0 2@0 4@1 6@2 8@2 "} {
			t.Errorf("%+v: got %q, %v", how, heard, err)
		}
	}
}

func TestArgumentsOfEachTypeArrive(t *testing.T) {
	var sender, hearer eventgraph.Sim
	e, h, got := sender.NewEntity("e"), hearer.NewEntity("h"), ""
	a, b := eventgraph.On2[*eventgraph.Token, []float64](e, "A", nil), eventgraph.On2[bool, string](e, "B", nil)
	eventgraph.On(e, "Run", func() {
		a.Schedule(1, &eventgraph.Token{Created: 0.25, Stamp: 0.5}, []float64{1.5, 2})
		b.Schedule(2, true, "é")
	})
	eventgraph.On2(h, "A", func(token *eventgraph.Token, sizes []float64) { got += fmt.Sprint(token.Created, token.Stamp, sizes) })
	eventgraph.On2(h, "B", func(flag bool, text string) { got += fmt.Sprint(flag, text) })
	eventgraph.On(h, "Any", func() { got += "!" })
	err := federation(t, withLookahead, 5, nil,
		federate.Member{Sim: &sender, Sharing: federate.Sharing{Sends: append(link("e", "A", "A"), link("e", "B", "B")...)}},
		federate.Member{Sim: &hearer, Sharing: federate.Sharing{Hears: append(link("h", "A", "A"), link("h", "B", "B")[0], link("h", "Any", "B")[0])}})
	if want := "0.25 0.5 [1.5 2]trueé!"; got != want || err != nil {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestStateIsPublishedALookaheadLater(t *testing.T) {
	var sim eventgraph.Sim
	e, got := sim.NewEntity("shop"), ""
	count, queue, hidden := eventgraph.State(e, "count", 5), eventgraph.State(e, "queue", new(eventgraph.List[int])), eventgraph.State(e, "hidden", 0)
	eventgraph.On(e, "Run", func() {
		at(e, 1, func() { count.Set(6); count.Set(7) })
		at(e, 2, func() { hidden.Set(1) })
		at(e, 3, func() { queue.Value.Add(9); queue.Announce() })
	})
	watch := func(ctx context.Context, mb *mailbox) error {
		for !mb.Done() {
			_, messages, err := mb.Next(ctx, mb.Until())
			if err != nil {
				return err
			}
			for _, m := range messages {
				var values map[string]any
				if m.Kind == ambassador.Reflect {
					if err := m.Decode(&values); err != nil {
						return err
					}
					got += fmt.Sprintln(m.Time, m.Object, values)
				}
			}
		}
		return nil
	}
	err := federation(t, withLookahead, 5, watch,
		federate.Member{Sim: &sim, Sharing: federate.Sharing{Publishes: []federate.Variable{{Entity: "shop", Name: "count"}, {Entity: "shop", Name: "queue"}}}},
		federate.Member{Sharing: federate.Sharing{Hears: link("", "", "shop")}})
	if want := "0.5 m0.shop map[count:5 queue:[]]\n1.5 m0.shop map[count:7]\n3.5 m0.shop map[queue:[9]]\n"; got != want || err != nil {
		t.Errorf("got\n%s%v", got, err)
	}
}
