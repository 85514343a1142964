// Package junction models a side street that meets a main road, beside a
// pedestrian crossing: its [Controller], its [Cars] and its [Pedestrians].
//
// The models know nothing of the RTI. Each is driven in the same way: ask Next
// when it will act, tell it what it sees until then, and call Step at that time
// or at any earlier one when it has seen something. Times are in seconds.
package junction

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// Delay is how long it takes for what one model does to be noticed by another.
// It is each federate's lookahead: the larger, the more they work in parallel.
const Delay = 0.5

// never is the time of an event that is not planned.
var never = math.Inf(1)

// Road is a way into the junction.
type Road string

// The roads, named as in the FOM.
const (
	Main Road = "Main"
	Side Road = "Side"
)

// Aspect is the colour that a light shows.
type Aspect string

// The aspects, named as in the FOM.
const (
	Red   Aspect = "Red"
	Amber Aspect = "Amber"
	Green Aspect = "Green"
)

// Signal is the FOM's object class Signal: all the lights of the junction.
type Signal struct {
	Main, Side Aspect
	Walk       bool
}

// Facing returns the light that a road sees.
func (s Signal) Facing(road Road) Aspect {
	if road == Main {
		return s.Main
	}
	return s.Side
}

// Car is the FOM's object class Car.
type Car struct {
	Road    Road
	Stopped bool
}

// Detector is the FOM's interaction class Detector.
type Detector struct {
	Road     Road
	Occupied bool
}

// Waits sums up how long people waited.
type Waits struct {
	Count          int
	Total, Longest float64
}

func (w *Waits) add(wait float64) {
	w.Count++
	w.Total += wait
	w.Longest = max(w.Longest, wait)
}

// Mean returns the mean wait, or 0 if nobody came.
func (w Waits) Mean() float64 { return w.Total / float64(max(w.Count, 1)) }

func (w Waits) String() string {
	return fmt.Sprintf("mean wait %4.1f s, longest %4.1f s", w.Mean(), w.Longest)
}

// arrivals is a Poisson process with a random stream of its own, so that a
// change to the lights leaves the arrivals as they were.
type arrivals struct {
	Stream  *rand.PCG
	PerHour float64
	Next    float64
}

func newArrivals(seed int64, stream uint64, perHour float64) arrivals {
	a := arrivals{Stream: rand.NewPCG(uint64(seed), stream), PerHour: perHour}
	a.advance()
	return a
}

func (a *arrivals) random() *rand.Rand { return rand.New(a.Stream) }

// advance draws the next arrival. Floats hold eighths of a second exactly, so
// the trace is easy to read.
func (a *arrivals) advance() {
	gap := a.random().ExpFloat64() * 3600 / a.PerHour
	a.Next += math.Round(gap*8) / 8
}
