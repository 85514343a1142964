package model

import (
	"fmt"
	"math/rand/v2"
)

const (
	shipTonnes     = 5000
	sailingsPerDay = 2
	leastVoyage    = 7.0
	weatherDelay   = 1.0 // the mean of what a voyage takes beyond the least
	approach       = 0.5 // before it arrives, a ship must choose its port
	detour         = 1.0 // to the spare port
	tonnesFlown    = 400 // in a day
)

// LiftProperties are the lift's properties in the federation file.
type LiftProperties struct {
	Ships     int     `json:"ships"`
	AirTonnes int32   `json:"air_tonnes"`
	DivertAt  float64 `json:"divert_at"`
}

// Lift moves cargo by sea and air, in steps.
type Lift struct {
	Voyages []Voyage

	berths   []*Berth
	divertAt float64
	toFly    int32
}

// Voyage is a ship, and what only the lift knows of it.
type Voyage struct {
	*Ship
	sails, arrives float64
	committed      bool // it has chosen its port
}

// NewLift returns a loaded fleet at home, whose weather depends only on the seed.
func NewLift(p LiftProperties, seed int64, berths []*Berth) *Lift {
	l := &Lift{berths: berths, divertAt: p.DivertAt, toFly: p.AirTonnes}
	weather := rand.New(rand.NewPCG(uint64(seed), 0))
	for i := range p.Ships {
		sails := float64(i) / sailingsPerDay
		l.Voyages = append(l.Voyages, Voyage{
			Ship:  &Ship{Name: fmt.Sprintf("ship%02d", i+1), Tonnes: shipTonnes},
			sails: sails, arrives: sails + leastVoyage + weather.ExpFloat64()*weatherDelay,
		})
	}
	return l
}

// Step moves the ships on to a time, and returns those that have arrived.
func (l *Lift) Step(to float64) (arrived []*Ship) {
	for i := range l.Voyages {
		v := &l.Voyages[i]
		if v.State == ShipState_AtHome && to >= v.sails {
			v.State = ShipState_AtSea
		}
		if !v.committed && to >= v.arrives-approach {
			if backlog := l.backlog(Port_Main); backlog >= l.divertAt && backlog > l.backlog(Port_Spare) {
				v.Port, v.arrives = Port_Spare, v.arrives+detour
			}
			v.committed = true
		}
		if v.State == ShipState_AtSea && to >= v.arrives {
			v.State = ShipState_Waiting
			arrived = append(arrived, v.Ship)
		}
	}
	return arrived
}

// backlog is how many ships wait for each berth of a port, beyond those that its free
// berths will take. Diverted ships count at once, or all would follow the first.
func (l *Lift) backlog(port Port) float64 {
	var ships, berths, free float64
	for _, v := range l.Voyages {
		if v.Port == port && (v.State == ShipState_Waiting || v.State == ShipState_AtSea && port == Port_Spare) {
			ships++
		}
	}
	for _, b := range l.berths {
		if b.Port == port {
			berths++
			if b.Ship == "" {
				free++
			}
		}
	}
	if berths == 0 {
		return never
	}
	return max(ships-free, 0) / berths
}

// Fly makes a day's flights, and returns the tonnes that they land.
func (l *Lift) Fly() int32 {
	tonnes := min(l.toFly, tonnesFlown)
	l.toFly -= tonnes
	return tonnes
}

// ToCome returns the tonnes that have yet to reach the theatre.
func (l *Lift) ToCome() int32 {
	tonnes := l.toFly
	for _, v := range l.Voyages {
		if v.State == ShipState_AtHome || v.State == ShipState_AtSea {
			tonnes += v.Tonnes
		}
	}
	return tonnes
}
