package stats

import (
	"math"

	"github.com/tactus-rti/tactus/eventgraph"
)

// Tally gives each value the same weight. It suits waits and other things that are seen once each.
type Tally struct {
	sample
	sim           *eventgraph.Sim
	mean, squares float64 // by Welford's method
}

// NewTally returns an empty tally.
func NewTally(sim *eventgraph.Sim) *Tally {
	t := &Tally{sample: noSample(), sim: sim}
	sim.OnReset(func() { t.sample, t.mean, t.squares = noSample(), 0, 0 })
	return t
}

// Changed takes a value.
func (t *Tally) Changed(c eventgraph.Change) { t.take(c.Value) }

func (t *Tally) take(value eventgraph.Value) (float64, bool) {
	x, ok := value.Number()
	if !ok || math.IsNaN(x) || t.sim.Now() < t.sim.WarmUp {
		return 0, false
	}
	t.count++
	t.include(x)
	step := x - t.mean
	t.mean += step / float64(t.count)
	t.squares += float64(step * (x - t.mean))
	return x, true
}

// Mean is 0 while the tally is empty.
func (t *Tally) Mean() float64 { return t.mean }

// Variance has the divisor n-1, and is 0 for fewer than two values.
func (t *Tally) Variance() float64 { return t.squares / float64(max(t.count-1, 1)) }

// Histogram is a tally that also counts its values in cells of one width.
type Histogram struct {
	*Tally
	// Cells has the count of each, from the lowest. A cell includes its lower limit only.
	Cells []int
	// Below and Above count the values that are in no cell.
	Below, Above int

	low, high float64
}

// NewHistogram returns a histogram with so many cells from low to high. It panics unless
// there is a cell, and low is below high.
func NewHistogram(sim *eventgraph.Sim, low, high float64, cells int) *Histogram {
	if cells < 1 || !(low < high) || math.IsInf(high-low, 0) {
		panic("stats: a histogram needs a cell, and a finite low that is below a finite high")
	}
	h := &Histogram{Tally: NewTally(sim), Cells: make([]int, cells), low: low, high: high}
	sim.OnReset(func() { h.Cells, h.Below, h.Above = make([]int, cells), 0, 0 })
	return h
}

// Changed takes a value.
func (h *Histogram) Changed(c eventgraph.Change) {
	switch x, ok := h.take(c.Value); {
	case !ok:
	case x < h.low:
		h.Below++
	case x >= h.high:
		h.Above++
	default:
		h.Cells[min(int((x-h.low)*float64(len(h.Cells))/(h.high-h.low)), len(h.Cells)-1)]++
	}
}
