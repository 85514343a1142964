package junction

import (
	"math"
	"slices"
	"testing"
)

// change is a signal and when it began.
type change struct {
	at float64
	Signal
}

// cycle steps the controller from now until it rests or has made n changes.
func cycle(c *Controller, now float64, n int) []change {
	var changes []change
	for ; len(changes) < n && now != never; now = c.Next() {
		if c.Step(now) {
			changes = append(changes, change{now, c.Signal()})
		}
	}
	return changes
}

func TestController(t *testing.T) {
	var (
		goMain, endMain = Signal{Green, Red, false}, Signal{Amber, Red, false}
		goSide, endSide = Signal{Red, Green, false}, Signal{Red, Amber, false}
		allRed, goWalk  = Signal{Red, Red, false}, Signal{Red, Red, true}
	)
	tests := map[string]struct {
		main, side, button bool
		at                 float64 // when the calls come
		want               []change
	}{
		"rests with no calls": {main: true, at: 100},
		"serves a late call at once": {button: true, at: 100, want: []change{
			{100, endMain}, {103, allRed}, {105, goWalk}, {111, allRed}, {116, goMain}}},
		"keeps the least green": {button: true, at: 1, want: []change{
			{8, endMain}, {11, allRed}, {13, goWalk}, {19, allRed}, {24, goMain}}},
		"shares a busy junction": {main: true, side: true, button: true, at: 1, want: []change{
			{40, endMain}, {43, allRed}, {45, goSide}, {61, endSide}, {64, allRed}, {66, goWalk}, {72, allRed}, {77, goMain}}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			var c Controller
			if got := cycle(&c, 0, 2); !slices.Equal(got, []change{{0, goMain}}) {
				t.Fatalf("started with %v", got)
			}
			c.Detect(Detector{Main, test.main})
			c.Detect(Detector{Side, test.side})
			if test.button {
				c.Press()
			}
			if got := cycle(&c, test.at, 8); !slices.Equal(got, test.want) {
				t.Errorf("got  %v\nwant %v", got, test.want)
			}
		})
	}
}

// At a lasting green a road is an M/D/1 queue, whose mean wait is known.
func TestCarsWaitAsQueueingTheorySays(t *testing.T) {
	cars := NewCars(1)
	cars.SeeSignal(Signal{Main: Green, Side: Green})
	for now := 0.0; now < 500*3600; now = cars.Next() {
		cars.Step(now)
	}
	load := mainCarsPerHour * headway / 3600
	want := load * headway / (2 * (1 - load))
	if got := cars.Waits(Main).Mean(); math.Abs(got-want) > 0.03*want {
		t.Errorf("the mean wait is %v, want %v", got, want)
	}
}

func TestCarsStopAtRed(t *testing.T) {
	cars := NewCars(1)
	cars.SeeSignal(Signal{Main: Green, Side: Red})
	moves := map[Move]int{}
	var reports []Detector
	for now := 0.0; now < 600; now = cars.Next() {
		events, detectors := cars.Step(now)
		for _, event := range events {
			if event.Car.Road == Side {
				moves[event.Move]++
			}
		}
		reports = append(reports, slices.DeleteFunc(detectors, func(d Detector) bool { return d.Road != Side })...)
	}
	if moves[Stop] == 0 || moves[Pass] > 0 || !slices.Equal(reports, []Detector{{Side, true}}) {
		t.Errorf("the side street had the moves %v and the reports %v", moves, reports)
	}
}

func TestPedestriansWaitForASafeMoment(t *testing.T) {
	people := NewPedestrians(1)
	people.SeeSignal(Signal{Main: Green, Side: Red})
	people.SeeCar("car1", Car{Road: Main})
	now := 0.0
	for range 40 {
		if now = people.Next(); !people.Step(now) {
			t.Fatal("a pedestrian did not press the button")
		}
	}
	if people.Waits.Count > 0 {
		t.Fatalf("%d crossed in front of a car", people.Waits.Count)
	}

	people.SeeCarPass("car1")
	people.Step(now)
	hasty := people.Jaywalkers
	if hasty == 0 || hasty > 20 || people.Waits.Count != hasty {
		t.Errorf("%d crossed an empty road, %d of them hasty", people.Waits.Count, hasty)
	}

	people.SeeSignal(Signal{Main: Red, Side: Red, Walk: true})
	people.Step(now)
	if people.Waits.Count != 40 || people.Jaywalkers != hasty {
		t.Errorf("%d crossed in all, %d against the lights", people.Waits.Count, people.Jaywalkers)
	}
}
