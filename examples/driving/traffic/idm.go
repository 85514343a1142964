package main

import (
	"math"

	"github.com/tactus-rti/tactus/examples/driving/road"
)

const (
	maxAcceleration = 1.5
	easyBraking     = 2.0
	hardestBraking  = 9.0 // that tyres allow
	standingGap     = 2.0
)

// style is how the simulated people drive, by the intelligent driver model.
type style struct {
	DesiredSpeed float64 `json:"desired_speed"`
	Headway      float64 `json:"headway"`
}

// acceleration weighs the wish for speed against the wish for room.
func (s style) acceleration(car, ahead *road.Vehicle) float64 {
	closing := car.Speed * (car.Speed - ahead.Speed) / (2 * math.Sqrt(maxAcceleration*easyBraking))
	crowding := (standingGap + max(car.Speed*s.Headway+closing, 0)) / car.Gap(ahead)
	return max(maxAcceleration*(s.urge(car.Speed)-crowding*crowding), -hardestBraking)
}

// steadyGap is the gap at which the two balance, for a speed below the desired one.
func (s style) steadyGap(speed float64) float64 {
	return (standingGap + speed*s.Headway) / math.Sqrt(s.urge(speed))
}

func (s style) urge(speed float64) float64 { return 1 - math.Pow(speed/s.DesiredSpeed, 4) }
