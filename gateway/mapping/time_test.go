package mapping_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/timescale"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/translate"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
	"github.com/tactus-rti/tactus/timemgmt"
)

// wanderer is a tool that makes random requests, and checks each answer in its own terms.
type wanderer struct {
	scale     timescale.Scale
	random    *rand.Rand
	lookahead json.Number
	turns     bool
	sent      []*big.Rat // stamps, converted exactly to the federation's time
	seen      []*big.Rat // likewise
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// span returns an interval of up to so many of the federation's units, and at least a tick.
func (w *wanderer) span(most int) json.Number {
	x := new(big.Rat).Quo(big.NewRat(1+w.random.Int64N(int64(most)*100), 100), w.scale.Ratio)
	if w.scale.Decimals == timescale.AnyDecimals {
		return number.Format(x)
	}
	return number.Fixed(x.Add(x, w.tick()), w.scale.Decimals)
}

func (w *wanderer) tick() *big.Rat {
	if w.scale.Decimals == timescale.AnyDecimals {
		return new(big.Rat)
	}
	return number.Must(fmt.Sprintf("1e-%d", w.scale.Decimals))
}

// add adds as the tool would: in floats, or in whole ticks.
func (w *wanderer) add(a, b json.Number) json.Number {
	if w.scale.Decimals == timescale.AnyDecimals {
		x, _ := a.Float64()
		y, _ := b.Float64()
		return number.Float(x + y)
	}
	return number.Fixed(new(big.Rat).Add(number.Must(a), number.Must(b)), w.scale.Decimals)
}

func (w *wanderer) exact(x json.Number) *big.Rat {
	t := new(big.Rat).Sub(number.Must(x), w.scale.Origin)
	return t.Mul(t, w.scale.Ratio)
}

func before(a, b json.Number) bool { return number.Must(a).Cmp(number.Must(b)) < 0 }

func (w *wanderer) wander(t *testing.T, s *gateway.Session, join gateway.Request) error {
	clock := translate.New(&translate.Rules{Time: &w.scale}, s)
	join.Lookahead = w.lookahead
	joined := clock.Do(t.Context(), join)
	if joined.Error != "" {
		return fmt.Errorf("join: %s", joined.Message)
	}
	send := func(stamp json.Number) gateway.Reply {
		return clock.Do(t.Context(), gateway.Request{Op: "send", Class: "Honk", Time: stamp})
	}
	closed := false
	for now, steps := joined.Time, 0; steps < 5000; steps++ {
		least := w.add(now, w.lookahead)
		if early := w.add(least, "-"+w.span(1)); send(early).Error != "InvalidLogicalTime" {
			return fmt.Errorf("at %s the stamp %s was not refused", now, early)
		}
		stamp := w.add(least, w.span(5))
		if (w.turns || w.lookahead != "0") && w.random.IntN(2) == 0 {
			stamp = least
		}
		if reply := send(stamp); reply.Error != "" {
			return fmt.Errorf("at %s the stamp %s was refused: %s", now, stamp, reply.Message)
		}
		w.sent = append(w.sent, w.exact(stamp))

		r := gateway.Request{Op: pick(w.random, "next", "advance"), Time: w.add(now, w.span(pick(w.random, 1, 9))), Available: w.random.IntN(4) == 0}
		if before(joined.Until, r.Time) {
			r.Time = joined.Until
		}
		if w.random.IntN(6) == 0 {
			r.Op, r.Time = "advance", "" // a step
		}
		reply := clock.Do(t.Context(), r)
		if reply.Error != "" {
			return fmt.Errorf("at %s, %s %s: %s", now, r.Op, r.Time, reply.Message)
		}
		// A granted tick has had all its events.
		last, ticks := now, w.tick().Sign() > 0 && closed
		for _, e := range reply.Events {
			if e.Time == "" || before(e.Time, last) || before(reply.Time, e.Time) || ticks && !before(now, e.Time) {
				return fmt.Errorf("an event at %q came between %s and the grant of %s", e.Time, last, reply.Time)
			}
			last, w.seen = e.Time, append(w.seen, w.exact(e.Time))
		}
		whole := r.Op == "advance" || len(reply.Events) == 0
		if r.Time == "" {
			// A step moves the clock on, by no more than its length and a tick.
			most := w.add(w.add(now, joined.Step), number.Format(new(big.Rat).Add(w.tick(), big.NewRat(1, 1e6))))
			if !before(now, reply.Time) && now != joined.Until || before(most, reply.Time) {
				return fmt.Errorf("at %s, a step of %s gave %+v", now, joined.Step, reply)
			}
			r.Time = reply.Time
		}
		if before(reply.Time, now) || before(r.Time, reply.Time) || whole && reply.Time != r.Time || reply.Time == joined.Until && !reply.Done && !r.Available && !w.turns {
			return fmt.Errorf("at %s, %s %s gave %+v", now, r.Op, r.Time, reply)
		}
		if now, closed = reply.Time, !r.Available && !w.turns; reply.Done {
			return nil
		}
	}
	return fmt.Errorf("the run has stalled")
}

func (w *wanderer) pickScale(random *rand.Rand) {
	ratio, _ := new(big.Rat).SetString(pick(random, "1", "60", "24", "1/60", "1/1000", "7/3"))
	w.scale = timescale.Scale{Ratio: ratio, Origin: number.Must(pick(random, "0", "480", "-3")), Decimals: pick(random, timescale.AnyDecimals, 0, 1, 3)}
}

func TestRoundingKeepsEveryRuleOfTime(t *testing.T) {
	t.Run("by lookahead", func(t *testing.T) { wanderInPairs(t, nil) })
	t.Run("by turns", func(t *testing.T) { wanderInPairs(t, &rti.Turns{}) })
}

func wanderInPairs(t *testing.T, turns *rti.Turns) {
	server := rtitest.Start(t)
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 0))
		join := gateway.Request{Op: "join", Publish: []string{"Honk"}, Subscribe: []string{"Honk"}}
		// Only a launch gives an end, and it joins a federation that exists.
		kind := pick(random, timemgmt.Float64, timemgmt.Integer64)
		name := fmt.Sprint("f", seed)
		if _, err := server.Create(rti.FederationOptions{Name: name, Modules: road(), Time: kind, Federates: []string{"0", "1"}, Until: "100", Turns: turns}); err != nil {
			t.Fatal(err)
		}
		var tools [2]*wanderer
		var all sync.WaitGroup
		for i := range tools {
			w := &wanderer{random: rand.New(rand.NewPCG(seed, uint64(i+1))), turns: turns != nil}
			w.pickScale(random)
			w.lookahead, tools[i] = pick(random, "0", w.span(1), w.span(4)), w
			all.Go(func() {
				s := gateway.NewSession(gateway.Options{RTI: server.URL(), Launch: &gateway.Launch{Federation: name, Name: fmt.Sprint(i), Until: "100", Step: "3"}})
				if err := w.wander(t, s, join); err != nil {
					t.Errorf("seed %d, %s time, %v, lookahead %s: %v", seed, kind, w.scale, w.lookahead, err)
				}
				_ = s.Close()
			})
		}
		all.Wait()
		tools[0].checkDelivery(t, seed, tools[1])
		tools[1].checkDelivery(t, seed, tools[0])
	}
}

// checkDelivery checks that each message was seen, no earlier than it was stamped and
// no later than a tick of each clock.
func (w *wanderer) checkDelivery(t *testing.T, seed uint64, sender *wanderer) {
	slices.SortFunc(sender.sent, (*big.Rat).Cmp)
	tick, _ := new(big.Rat).Mul(w.tick(), w.scale.Ratio).Float64()
	for i, stamp := range sender.sent {
		sent, _ := stamp.Float64()
		if i >= len(w.seen) {
			if sent < 99 {
				t.Errorf("seed %d: the message for %v never came", seed, sent)
			}
			return
		}
		if seen, _ := w.seen[i].Float64(); seen < sent-1e-9 || seen > sent+1+tick+1e-9 {
			t.Errorf("seed %d: the message for %v was seen at %v", seed, sent, seen)
		}
	}
}
