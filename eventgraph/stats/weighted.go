package stats

import (
	"math"

	"github.com/tactus-rti/tactus/eventgraph"
)

// TimeWeighted weighs each value by how long it held, up to the model's present time. It
// suits levels, such as the length of a queue. Before the first value, the level is 0.
type TimeWeighted struct {
	sim    *eventgraph.Sim
	ofSize bool
	level
}

// level sums what differs from the first value that counts, so that a large and steady
// level loses no digits of its variance.
type level struct {
	sample
	seen                 bool
	value, since         float64
	shift, area, squares float64
}

// NewTimeWeighted returns a statistic with no values.
func NewTimeWeighted(sim *eventgraph.Sim) *TimeWeighted {
	w := &TimeWeighted{sim: sim, level: level{sample: noSample()}}
	sim.OnReset(func() { w.level = level{sample: noSample()} })
	return w
}

// NewCollectionSize returns a statistic of the size of a collection: anything with a method
// Len, such as an [*eventgraph.List].
func NewCollectionSize(sim *eventgraph.Sim) *TimeWeighted {
	w := NewTimeWeighted(sim)
	w.ofSize = true
	return w
}

// Changed takes a value.
func (w *TimeWeighted) Changed(c eventgraph.Change) {
	var x float64
	if w.ofSize {
		collection, ok := c.Value.Any().(interface{ Len() int })
		if !ok || c.Value.Equal(eventgraph.Value{}) {
			return
		}
		x = float64(collection.Len())
	} else if number, ok := c.Value.Number(); ok && !math.IsNaN(number) {
		x = number
	} else {
		return
	}
	now, from := w.sim.Now(), w.sim.WarmUp
	if w.warm(from, now) {
		w.hold(now)
	}
	if w.value, w.seen = x, true; now <= from {
		w.shift = x
	}
	if now >= from {
		w.count++
		w.include(x)
	}
}

// warm reports whether the warm-up has ended, and if it has only just, starts from there.
func (l *level) warm(from, now float64) bool {
	if l.since < from && now > from {
		if l.since = from; l.seen {
			l.include(l.value) // it held when the warm-up ended
		}
	}
	return l.since >= from
}

// hold accounts for the present value up to now. It follows warm.
func (l *level) hold(now float64) {
	if held := now - l.since; held > 0 {
		part := float64((l.value - l.shift) * held)
		l.area, l.squares, l.since = l.area+part, l.squares+float64(part*(l.value-l.shift)), now
	}
}

// present returns a copy of the level that is up to date, and the time that it covers.
func (w *TimeWeighted) present() (level, float64) {
	l := w.level
	if l.warm(w.sim.WarmUp, w.sim.Now()) {
		l.hold(w.sim.Now())
	}
	return l, w.sim.Now() - w.sim.WarmUp
}

// Mean is NaN with no value, or within the warm-up. It is 0 while no time has passed.
func (w *TimeWeighted) Mean() float64 {
	mean, _ := w.moments()
	return mean
}

// Variance is weighted by time, with no correction for bias. It is NaN or 0 when Mean is.
func (w *TimeWeighted) Variance() float64 {
	_, variance := w.moments()
	return variance
}

func (w *TimeWeighted) moments() (mean, variance float64) {
	l, span := w.present()
	if !l.seen || span < 0 {
		return math.NaN(), math.NaN()
	} else if span == 0 {
		return 0, 0
	}
	mean = l.area / span
	return l.shift + mean, max(l.squares/span-float64(mean*mean), 0)
}

// Min returns the least value.
func (w *TimeWeighted) Min() float64 {
	l, _ := w.present()
	return l.min
}

// Max returns the greatest value.
func (w *TimeWeighted) Max() float64 {
	l, _ := w.present()
	return l.max
}
