// Package stats has statistics that listen to a model's properties, so that the model
// itself keeps none. Connect one with [eventgraph.Entity.Watch].
//
// A statistic takes numbers, and booleans as 1 and 0. It skips NaN and anything else. It is
// cleared for each replication, and leaves out the Sim's warm-up period.
package stats

import (
	"math"

	"github.com/tactus-rti/tactus/eventgraph"
)

// Statistic is what all the statistics have in common.
type Statistic interface {
	eventgraph.Watcher
	// Count returns how many values it has taken.
	Count() int
	Mean() float64
	Variance() float64
	// Min and Max are plus and minus infinity while it has no value.
	Min() float64
	Max() float64
}

// sample is the count and the extremes.
type sample struct {
	count    int
	min, max float64
}

func noSample() sample { return sample{0, math.Inf(1), math.Inf(-1)} }

func (s *sample) include(x float64) {
	if x < s.min {
		s.min = x
	}
	if x > s.max {
		s.max = x
	}
}

// Count returns how many values it has taken.
func (s *sample) Count() int { return s.count }

// Min returns the least value.
func (s *sample) Min() float64 { return s.min }

// Max returns the greatest value.
func (s *sample) Max() float64 { return s.max }
