package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"time"

	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/mm2"
	"github.com/tactus-rti/tactus/eventgraph"
)

// simkitRate is the events a second of Simkit 1.7 on M/M/2, on a machine like that of docs/performance.md.
const simkitRate = 2.1e6

// queuePlayer plays a unit of work as a unit of the model's time.
type queuePlayer struct {
	mm2.Queue
	now                 float64
	events, allocations uint64
}

func (p *queuePlayer) Play(units int) (crew.Round, error) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	p.now += float64(units)
	start := time.Now()
	events, err := p.RunUntil(p.now)
	round := crew.Round{Operations: int(events - p.events), Took: max(time.Since(start), time.Microsecond)}
	runtime.ReadMemStats(&after)
	p.events, p.allocations = events, p.allocations+after.Mallocs-before.Mallocs
	return round, err
}

// measureQueue runs a model in turns with the bare loop, and checks that the two agree.
func (b *bench) measureQueue(w workload) (r result, err error) {
	model, baseline := &queuePlayer{}, &queuePlayer{Queue: mm2.Bare()}
	if model.Queue, err = w.queue(); err != nil {
		return r, err
	}
	rates, err := b.alternate([]player{model, baseline})
	if err != nil {
		return r, err
	}
	check := mm2.Bare()
	events, _ := check.RunUntil(model.now) // it cannot fail
	for i, mean := range model.Means() {
		if want := check.Means()[i]; events != model.events || !(math.Abs(mean-want) <= 1e-6*want) {
			return r, fmt.Errorf("it had %d events and a mean of %v, and the bare loop %d and %v", model.events, mean, events, want)
		}
	}
	return result{
		Name: w.name, Counts: w.counts, Rate: rates[0], Baseline: rates[1], Ratio: rates[0] / rates[1], Against: w.name,
		LeastRate: w.leastRate, Allocations: new(float64(model.allocations) / float64(model.events)),
	}, nil
}

// eventList shows how the cost of scheduling and cancelling grows with the events that are pending.
func (b *bench) eventList(context.Context) (figures []figure, err error) {
	const pairs = 2_000_000
	for _, pending := range []int{1000, 100_000} {
		r, event := rand.New(rand.NewPCG(1, 1)), eventgraph.On1[int](new(eventgraph.Sim).NewEntity("e"), "E", nil)
		for i := range pending {
			event.Schedule(r.Float64(), i)
		}
		start := time.Now()
		for range pairs {
			i := r.IntN(pending)
			if !event.Cancel(i) {
				return nil, fmt.Errorf("event %d was not pending", i)
			}
			event.Schedule(r.Float64(), i)
		}
		figures = append(figures, figure{What: fmt.Sprintf("to cancel and schedule among %d, in ns", pending), Value: time.Since(start).Seconds() / pairs * 1e9})
	}
	// A search would cost a hundred times as much. The limit leaves room for a list that has outgrown the cache.
	return append(figures, figure{What: "that cost among 100000, over that among 1000", Value: figures[1].Value / figures[0].Value, Limit: 5}), nil
}
