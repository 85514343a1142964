package model

import (
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"
)

// never is the time of an event that is not planned.
var never = math.Inf(1)

// The days by road to the cargo's destination.
var roadDays = map[Port]float64{Port_Main: 1, Port_Spare: 2}

const airfieldRoadDays = 0.25

// TheatreProperties are the port's properties in the federation file.
type TheatreProperties struct {
	Berths        int     `json:"berths"`
	SpareBerths   int     `json:"spare_berths"`
	UnloadingDays float64 `json:"unloading_days"`
}

// Theatre unloads ships in order of arrival, and takes all cargo on by road. It goes
// from event to event.
type Theatre struct {
	Berths []*Berth

	seed          int64
	unloadingDays float64
	now           float64
	events        []event // in order of time
	waiting       []*Ship
	outcome       Outcome
}

type event struct {
	at float64
	do func()
}

// Outcome is what a run has come to.
type Outcome struct {
	Delivered, InTheatre int32   // tonnes; the second are in port or on the road
	Diverted             int     // ships that came to the spare port
	DaysWaited           float64 // for a berth, by all ships together
}

// NewTheatre returns empty ports, whose luck depends only on the seed.
func NewTheatre(p TheatreProperties, seed int64) *Theatre {
	t := &Theatre{seed: seed, unloadingDays: p.UnloadingDays}
	for range p.Berths {
		t.Berths = append(t.Berths, &Berth{Port: Port_Main})
	}
	for range p.SpareBerths {
		t.Berths = append(t.Berths, &Berth{Port: Port_Spare})
	}
	return t
}

// Outcome returns the results so far.
func (t *Theatre) Outcome() Outcome { return t.outcome }

// Next returns the time of the next event, or +Inf.
func (t *Theatre) Next() float64 {
	if len(t.events) == 0 {
		return never
	}
	return t.events[0].at
}

// RunTo carries out the events up to a time.
func (t *Theatre) RunTo(to float64) {
	for t.Next() <= to {
		e := t.events[0]
		t.events = t.events[1:]
		t.passTo(e.at)
		e.do()
	}
	t.passTo(to)
}

func (t *Theatre) passTo(now float64) {
	if len(t.waiting) > 0 {
		t.outcome.DaysWaited += float64(len(t.waiting)) * (now - t.now)
	}
	t.now = now
}

func (t *Theatre) after(days float64, do func()) {
	i := slices.IndexFunc(t.events, func(e event) bool { return e.at > t.now+days })
	if i < 0 {
		i = len(t.events)
	}
	t.events = slices.Insert(t.events, i, event{t.now + days, do})
}

// Land takes in cargo that has come by air.
func (t *Theatre) Land(tonnes int32) {
	t.outcome.InTheatre += tonnes
	t.haul(tonnes, airfieldRoadDays)
}

// Arrive takes in a ship.
func (t *Theatre) Arrive(ship *Ship) {
	t.outcome.InTheatre += ship.Tonnes
	if ship.Port == Port_Spare {
		t.outcome.Diverted++
	}
	t.waiting = append(t.waiting, ship)
	t.fillBerths()
}

func (t *Theatre) fillBerths() {
	for _, berth := range t.Berths {
		i := slices.IndexFunc(t.waiting, func(s *Ship) bool { return s.Port == berth.Port })
		if berth.Ship == "" && i >= 0 {
			t.unload(t.waiting[i], berth)
			t.waiting = slices.Delete(t.waiting, i, i+1)
		}
	}
}

func (t *Theatre) unload(ship *Ship, berth *Berth) {
	ship.State, berth.Ship = ShipState_Unloading, ship.Name
	// With a random stream of its own, a ship takes as long in both outcomes.
	luck := rand.New(rand.NewPCG(uint64(t.seed), uint64(crc32.ChecksumIEEE([]byte(ship.Name)))))
	t.after(t.unloadingDays*(0.5+luck.Float64()), func() {
		t.haul(ship.Tonnes, roadDays[berth.Port])
		ship.State, ship.Tonnes, berth.Ship = ShipState_Empty, 0, ""
		t.fillBerths()
	})
}

func (t *Theatre) haul(tonnes int32, days float64) {
	t.after(days, func() {
		t.outcome.InTheatre -= tonnes
		t.outcome.Delivered += tonnes
	})
}
