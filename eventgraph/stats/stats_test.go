package stats_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/stats"
)

// play announces each value at its time, as the property x, and runs to time 10.
func play(sim *eventgraph.Sim, w eventgraph.Watcher, values map[float64]any) {
	e := sim.NewEntity("e")
	e.Watch("x", w)
	say := eventgraph.On1(e, "Say", func(v any) { eventgraph.Announce(e, "x", v) })
	eventgraph.On(e, "Run", func() {
		for time, v := range values {
			say.Schedule(time, v)
		}
	})
	if err := sim.Run(context.Background(), 10); err != nil {
		log.Fatal(err)
	}
}

func list(length int) *eventgraph.List[int] {
	l := new(eventgraph.List[int])
	for i := range length {
		l.Add(i)
	}
	return l
}

func TestFigures(t *testing.T) {
	tally := func(sim *eventgraph.Sim) stats.Statistic { return stats.NewTally(sim) }
	weighted := func(sim *eventgraph.Sim) stats.Statistic { return stats.NewTimeWeighted(sim) }
	size := func(sim *eventgraph.Sim) stats.Statistic { return stats.NewCollectionSize(sim) }
	type at = map[float64]any
	inf, nan := math.Inf(1), math.NaN()
	for name, c := range map[string]struct {
		new    func(*eventgraph.Sim) stats.Statistic
		warmUp float64
		values at
		want   []float64 // count, mean, variance, min, max
	}{
		"empty tally":           {tally, 0, nil, []float64{0, 0, 0, inf, -inf}},
		"one value":             {tally, 0, at{1: 4}, []float64{1, 4, 0, 4, 4}},
		"tally":                 {tally, 0, at{1: true, 2: false, 3: 5.0, 4: nan, 5: "7"}, []float64{3, 2, 7, 0, 5}},
		"large values":          {tally, 0, at{1: 1e9 + 1, 2: 1e9 + 2, 3: 1e9 + 3}, []float64{3, 1e9 + 2, 1, 1e9 + 1, 1e9 + 3}},
		"tally after a warm-up": {tally, 2, at{1: 100, 2: 1, 3: 3}, []float64{2, 2, 2, 1, 3}},
		"no level":              {weighted, 0, nil, []float64{0, nan, nan, inf, -inf}},
		"0 before the first":    {weighted, 0, at{5: 4, 6: nan}, []float64{1, 2, 4, 4, 4}},
		"level":                 {weighted, 0, at{0: 1, 2: 6, 6: 1}, []float64{3, 3, 6, 1, 6}},
		"large level":           {weighted, 0, at{0: 1e9, 5: 1e9 + 2}, []float64{2, 1e9 + 1, 1, 1e9, 1e9 + 2}},
		"level after a warm-up": {weighted, 2, at{0: 100, 1: 2, 6: 4}, []float64{1, 3, 1, 2, 4}},
		"level from a warm-up":  {weighted, 2, at{0: 100, 1: 2}, []float64{0, 2, 0, 2, 2}},
		"level at a warm-up":    {weighted, 2, at{0: 100, 2: 3}, []float64{1, 3, 0, 3, 3}},
		"size":                  {size, 0, at{0: list(1), 5: list(3), 6: 9, 7: (*eventgraph.List[int])(nil)}, []float64{2, 2, 1, 1, 3}},
	} {
		sim := &eventgraph.Sim{WarmUp: c.warmUp}
		s := c.new(sim)
		play(sim, s, c.values)
		for replication := range 2 {
			got := []float64{float64(s.Count()), s.Mean(), s.Variance(), s.Min(), s.Max()}
			if !slices.EqualFunc(got, c.want, func(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-9 || math.IsNaN(a) && math.IsNaN(b) }) {
				t.Errorf("%s, replication %d: got %v, want %v", name, replication, got, c.want)
			}
			if sim.Reset() != nil || s.Count() != 0 || sim.Run(t.Context(), 10) != nil {
				t.Errorf("%s: it does not start afresh", name)
			}
		}
	}
}

func ExampleNewHistogram() {
	var sim eventgraph.Sim
	h := stats.NewHistogram(&sim, 0, 6, 3)
	play(&sim, h, map[float64]any{1: -1, 2: 0, 3: 1.5, 4: 2, 5: 5.5, 6: 6, 7: 7})
	fmt.Println(h.Below, h.Cells, h.Above, h.Mean())
	// Output: 1 [2 1 1] 2 3
}

func ExampleDumper() {
	sim := eventgraph.Sim{Output: os.Stdout}
	e := sim.NewEntity("shop")
	e.Watch("", new(stats.Dumper))
	eventgraph.Announce(e, "queue", list(2))
	eventgraph.AnnounceAt(e, "busy", 1, true)
	// Output:
	// shop.queue: [0, 1]
	// shop.busy[1]: true
}
