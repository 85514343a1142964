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

	arrivals arrivals
	waiting  []pedestrian
	signal   Signal
	cars     map[string]Car // those on the main road
}

type pedestrian struct {
	since float64
	hasty bool
}

// NewPedestrians returns an empty kerb, whose arrivals depend only on the seed.
func NewPedestrians(seed int64) *Pedestrians {
	return &Pedestrians{arrivals: newArrivals(seed, 0, pedestriansPerHour), cars: map[string]Car{}}
}

// SeeSignal shows the pedestrians the lights.
func (p *Pedestrians) SeeSignal(signal Signal) { p.signal = signal }

// SeeCar shows them a car that has arrived or stopped.
func (p *Pedestrians) SeeCar(name string, car Car) {
	if car.Road == Main {
		p.cars[name] = car
	}
}

// SeeCarPass shows them that a car has gone.
func (p *Pedestrians) SeeCarPass(name string) { delete(p.cars, name) }

// Next returns when the next pedestrian arrives.
func (p *Pedestrians) Next() float64 { return p.arrivals.next }

// Step lets people arrive and cross, and reports whether one pressed the button.
func (p *Pedestrians) Step(now float64) (pressed bool) {
	for ; p.arrivals.next <= now; p.arrivals.advance() {
		p.waiting = append(p.waiting, pedestrian{since: now, hasty: p.arrivals.Float64() < hastyShare})
	}
	staying := p.waiting[:0]
	for _, person := range p.waiting {
		switch {
		case p.signal.Walk:
			p.Waits.add(now - person.since)
		case person.hasty && p.looksSafe():
			p.Waits.add(now - person.since)
			p.Jaywalkers++
		default:
			staying = append(staying, person)
			pressed = pressed || person.since == now
		}
	}
	p.waiting = staying
	return pressed
}

// looksSafe reports whether every car in sight stands at a red light.
func (p *Pedestrians) looksSafe() bool {
	for _, car := range p.cars {
		if !car.Stopped || p.signal.Main != Red {
			return false
		}
	}
	return true
}
