package load

import (
	"container/heap"
	"fmt"
	"math"
)

// PHOLD's constants. Each event schedules one more, at a logical process drawn
// uniformly, its own included, after the lookahead plus an exponential delay.
const (
	PholdLookahead  = 1.0
	pholdMeanDelay  = 1.0
	pholdPopulation = 16 // events for each process
)

// Event is a PHOLD event. Its seed decides its successor, so the run is the same
// however it is divided.
type Event struct {
	Time float64
	Seed int64
	At   int // the logical process
}

func mix(x uint64) uint64 { // SplitMix64
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (e Event) successor(processes int) Event {
	seed := mix(uint64(e.Seed))
	delay := -pholdMeanDelay * math.Log1p(-float64(seed>>11)/(1<<53))
	return Event{e.Time + PholdLookahead + delay, int64(seed), int(mix(^seed) % uint64(processes))}
}

// Phold is one logical process.
type Phold struct {
	index, processes int
	pending          events
	history          uint64 // a hash of the events executed, in order
}

// NewPhold returns a logical process with its first events.
func NewPhold(index, processes int) *Phold {
	p := &Phold{index: index, processes: processes}
	for i := range pholdPopulation * processes {
		if e := (Event{Seed: int64(i)}).successor(processes); e.At == index {
			p.Schedule(e)
		}
	}
	return p
}

// Schedule adds an event.
func (p *Phold) Schedule(e Event) { heap.Push(&p.pending, e) }

// Next returns the time of the next event.
func (p *Phold) Next() float64 {
	if len(p.pending) == 0 {
		return math.Inf(1)
	}
	return p.pending[0].Time
}

// Run executes the events up to time t, sends those that are for others, and
// returns how many it executed.
func (p *Phold) Run(t float64, send func(Event) error) (n int, err error) {
	for ; err == nil && p.Next() <= t; n++ {
		e := heap.Pop(&p.pending).(Event)
		p.record(e)
		if e = e.successor(p.processes); e.At == p.index {
			p.Schedule(e)
		} else {
			err = send(e)
		}
	}
	return n, err
}

func (p *Phold) record(e Event) {
	p.history = mix(p.history ^ uint64(e.Seed) ^ math.Float64bits(e.Time))
}

// Verify compares the process's history up to time t with a sequential run's.
func (p *Phold) Verify(t float64) error {
	var all, want Phold
	for i := range p.processes {
		for _, e := range NewPhold(i, p.processes).pending {
			all.Schedule(e)
		}
	}
	for all.Next() <= t {
		e := heap.Pop(&all.pending).(Event)
		if e.At == p.index {
			want.record(e)
		}
		all.Schedule(e.successor(p.processes))
	}
	if p.history != want.history {
		return fmt.Errorf("the events up to time %v differ from those of a sequential run", t)
	}
	return nil
}

type events []Event

func (q events) Len() int           { return len(q) }
func (q events) Less(i, j int) bool { return q[i].Time < q[j].Time }
func (q events) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *events) Push(e any)        { *q = append(*q, e.(Event)) }

func (q *events) Pop() any {
	last := len(*q) - 1
	e := (*q)[last]
	*q = (*q)[:last]
	return e
}
