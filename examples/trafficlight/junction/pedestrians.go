package junction

// The people on foot.
const (
	pedestriansPerHour = 90
	hastyShare         = 0.25 // of them will cross against the lights
)

// Pedestrians are the people who cross the main road. They arrive at random,
// press the button and wait for the signal, though the hasty ones go as soon
// as the road looks safe.
type Pedestrians struct {
	Waits      Waits // of those who have crossed
	Jaywalkers int   // how many of those did not wait for the signal

	Arrivals arrivals
	Waiting  []pedestrian
	Signal   Signal
	Cars     map[string]Car // those on the main road
}

type pedestrian struct {
	Since float64
	Hasty bool
}

// NewPedestrians returns an empty kerb, whose arrivals depend only on the seed.
func NewPedestrians(seed int64) *Pedestrians {
	return &Pedestrians{Arrivals: newArrivals(seed, 0, pedestriansPerHour), Cars: map[string]Car{}}
}

// SeeSignal shows the pedestrians the lights.
func (p *Pedestrians) SeeSignal(signal Signal) { p.Signal = signal }

// SeeCar shows them a car that has arrived or stopped.
func (p *Pedestrians) SeeCar(name string, car Car) {
	if car.Road == Main {
		p.Cars[name] = car
	}
}

// SeeCarPass shows them that a car has gone.
func (p *Pedestrians) SeeCarPass(name string) { delete(p.Cars, name) }

// Next returns when the next pedestrian arrives.
func (p *Pedestrians) Next() float64 { return p.Arrivals.Next }

// Step lets people arrive and cross, and reports whether one pressed the button.
func (p *Pedestrians) Step(now float64) (pressed bool) {
	for ; p.Arrivals.Next <= now; p.Arrivals.advance() {
		p.Waiting = append(p.Waiting, pedestrian{Since: now, Hasty: p.Arrivals.random().Float64() < hastyShare})
	}
	staying := p.Waiting[:0]
	for _, person := range p.Waiting {
		switch {
		case p.Signal.Walk:
			p.Waits.add(now - person.Since)
		case person.Hasty && p.looksSafe():
			p.Waits.add(now - person.Since)
			p.Jaywalkers++
		default:
			staying = append(staying, person)
			pressed = pressed || person.Since == now
		}
	}
	p.Waiting = staying
	return pressed
}

// looksSafe reports whether every car in sight stands at a red light.
func (p *Pedestrians) looksSafe() bool {
	for _, car := range p.Cars {
		if !car.Stopped || p.Signal.Main != Red {
			return false
		}
	}
	return true
}
