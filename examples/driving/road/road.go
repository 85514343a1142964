// Package road holds what the driving example's federates have in common. Units are
// metres and seconds.
package road

// Class is the object class of every [Vehicle], and Driven is the key of the driven one.
const (
	Class  = "Vehicle"
	Driven = "driven"
)

// Length is that of every vehicle.
const Length = 5.0

// Vehicle is a car in the one lane. Its position is that of its front.
type Vehicle struct{ Position, Speed, Acceleration float64 }

// Move takes a vehicle through an interval. Brakes stop it, and do not reverse it.
func (v *Vehicle) Move(acceleration, interval float64) {
	speed := max(v.Speed+acceleration*interval, 0)
	v.Position += (v.Speed + speed) / 2 * interval
	v.Speed, v.Acceleration = speed, (speed-v.Speed)/interval
}

// Gap returns the free road between a vehicle and the one ahead.
func (v *Vehicle) Gap(ahead *Vehicle) float64 { return ahead.Position - Length - v.Position }
