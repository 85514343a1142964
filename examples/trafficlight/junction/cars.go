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
	Lanes   [2]lane
	Signal  Signal
	Arrived int
}

// lane is one road's approach to its stop line.
type lane struct {
	Road     Road
	Arrivals arrivals
	Queue    []vehicle // in order; the stopped ones come first
	Stopped  int
	Free     float64 // when the next car may pass
	Occupied bool    // what the detector last reported
	Waits    Waits
}

type vehicle struct {
	Name   string
	AtLine float64 // when it would reach the stop line on an empty road
	Drawn  Position
}

// NewCars returns empty roads, whose arrivals depend only on the seed.
func NewCars(seed int64) *Cars {
	return &Cars{Lanes: [2]lane{
		{Road: Main, Arrivals: newArrivals(seed, 0, mainCarsPerHour)},
		{Road: Side, Arrivals: newArrivals(seed, 1, sideCarsPerHour)},
	}}
}

// SeeSignal shows the drivers the lights.
func (c *Cars) SeeSignal(signal Signal) { c.Signal = signal }

// Next returns when a car next arrives, stops or passes.
func (c *Cars) Next() float64 {
	next := never
	for i := range c.Lanes {
		l := &c.Lanes[i]
		next = min(next, l.Arrivals.Next, l.nextStop(), l.nextPass(c.Signal))
	}
	return next
}

func (l *lane) nextStop() float64 {
	if l.Stopped == len(l.Queue) {
		return never
	}
	return l.Queue[l.Stopped].AtLine
}

func (l *lane) nextPass(signal Signal) float64 {
	if len(l.Queue) == 0 || signal.Facing(l.Road) != Green {
		return never
	}
	return max(l.Queue[0].AtLine, l.Free)
}

// Step makes the moves that are due, and returns them with the reports of the
// detectors whose state has changed.
func (c *Cars) Step(now float64) (events []CarEvent, reports []Detector) {
	for i := range c.Lanes {
		l := &c.Lanes[i]
		for ; l.Arrivals.Next <= now; l.Arrivals.advance() {
			c.Arrived++
			name := fmt.Sprint("car", c.Arrived)
			l.Queue = append(l.Queue, vehicle{Name: name, AtLine: now + approachTime})
			events = append(events, CarEvent{Arrive, name, Car{Road: l.Road}})
		}
		if l.nextPass(c.Signal) <= now {
			events = append(events, CarEvent{Pass, l.Queue[0].Name, Car{Road: l.Road}})
			l.Waits.add(now - l.Queue[0].AtLine)
			l.Queue, l.Stopped, l.Free = slices.Delete(l.Queue, 0, 1), max(l.Stopped-1, 0), now+headway
		}
		for ; l.nextStop() <= now; l.Stopped++ {
			events = append(events, CarEvent{Stop, l.Queue[l.Stopped].Name, Car{Road: l.Road, Stopped: true}})
		}
		if occupied := len(l.Queue) > 0; occupied != l.Occupied {
			l.Occupied = occupied
			reports = append(reports, Detector{l.Road, occupied})
		}
	}
	return events, reports
}

// Waits returns the waits of the cars that have passed on a road.
func (c *Cars) Waits(road Road) Waits {
	if road == Main {
		return c.Lanes[0].Waits
	}
	return c.Lanes[1].Waits
}
