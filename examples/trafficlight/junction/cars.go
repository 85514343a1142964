package junction

import (
	"fmt"
	"slices"
)

// The traffic.
const (
	mainCarsPerHour = 600
	sideCarsPerHour = 180
	approachTime    = 4.0 // from the start of the detector to the stop line
	headway         = 2.0 // between two cars that pass the stop line
)

// Move is something that a car does.
type Move int

// A car arrives, may have to stop, and passes.
const (
	Arrive Move = iota
	Stop
	Pass
)

// CarEvent is a move of one car, and its state afterwards.
type CarEvent struct {
	Move Move
	Name string
	Car  Car
}

// Cars is the traffic on both roads. Cars arrive at random, and pass the stop
// line one after another while their light is green.
type Cars struct {
	lanes   [2]lane
	signal  Signal
	arrived int
}

// lane is one road's approach to its stop line.
type lane struct {
	road     Road
	arrivals arrivals
	queue    []vehicle // in order; the stopped ones come first
	stopped  int
	free     float64 // when the next car may pass
	occupied bool    // what the detector last reported
	waits    Waits
}

type vehicle struct {
	name   string
	atLine float64 // when it would reach the stop line on an empty road
}

// NewCars returns empty roads, whose arrivals depend only on the seed.
func NewCars(seed int64) *Cars {
	return &Cars{lanes: [2]lane{
		{road: Main, arrivals: newArrivals(seed, 0, mainCarsPerHour)},
		{road: Side, arrivals: newArrivals(seed, 1, sideCarsPerHour)},
	}}
}

// SeeSignal shows the drivers the lights.
func (c *Cars) SeeSignal(signal Signal) { c.signal = signal }

// Next returns when a car next arrives, stops or passes.
func (c *Cars) Next() float64 {
	next := never
	for i := range c.lanes {
		l := &c.lanes[i]
		next = min(next, l.arrivals.next, l.nextStop(), l.nextPass(c.signal))
	}
	return next
}

func (l *lane) nextStop() float64 {
	if l.stopped == len(l.queue) {
		return never
	}
	return l.queue[l.stopped].atLine
}

func (l *lane) nextPass(signal Signal) float64 {
	if len(l.queue) == 0 || signal.Facing(l.road) != Green {
		return never
	}
	return max(l.queue[0].atLine, l.free)
}

// Step makes the moves that are due, and returns them with the reports of the
// detectors whose state has changed.
func (c *Cars) Step(now float64) (events []CarEvent, reports []Detector) {
	for i := range c.lanes {
		l := &c.lanes[i]
		for ; l.arrivals.next <= now; l.arrivals.advance() {
			c.arrived++
			name := fmt.Sprint("car", c.arrived)
			l.queue = append(l.queue, vehicle{name, now + approachTime})
			events = append(events, CarEvent{Arrive, name, Car{Road: l.road}})
		}
		if l.nextPass(c.signal) <= now {
			events = append(events, CarEvent{Pass, l.queue[0].name, Car{Road: l.road}})
			l.waits.add(now - l.queue[0].atLine)
			l.queue, l.stopped, l.free = slices.Delete(l.queue, 0, 1), max(l.stopped-1, 0), now+headway
		}
		for ; l.nextStop() <= now; l.stopped++ {
			events = append(events, CarEvent{Stop, l.queue[l.stopped].name, Car{Road: l.road, Stopped: true}})
		}
		if occupied := len(l.queue) > 0; occupied != l.occupied {
			l.occupied = occupied
			reports = append(reports, Detector{l.road, occupied})
		}
	}
	return events, reports
}

// Waits returns the waits of the cars that have passed on a road.
func (c *Cars) Waits(road Road) Waits {
	if road == Main {
		return c.lanes[0].waits
	}
	return c.lanes[1].waits
}
