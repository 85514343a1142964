package timemgmt

import (
	"cmp"
	"container/heap"
	"math"
)

// Scheduled is an event on the shared list of a federation that takes turns.
type Scheduled[M any] struct {
	time     Time
	priority float64
	serial   uint64
	depth    int
	audience []*Federate[M] // its owner, then its listeners
	message  M
	place    int // in the agenda, counted from 1
}

// Message returns what the event delivers.
func (e *Scheduled[M]) Message() M { return e.message }

// CheckSchedule refuses an event that the federate may not schedule.
func (c *Clock) CheckSchedule(t Time, priority float64) error {
	switch err := cmp.Or(c.resting(), c.regulating()); {
	case !c.turns:
		return refuse("BadRequest", "the federation has no shared event queue; set turns: true in its file")
	case err != nil:
		return err
	case c.constraint != On:
		return errNotConstrained
	case math.IsNaN(priority):
		return refuse("BadRequest", "the priority is not a number")
	}
	return c.checkNotPast(t)
}

// Schedule puts an event on the list. The first of its audience is its owner, whose
// [Clock.CheckSchedule] must have accepted it. The audience is kept, and not changed.
func (c *Coordinator[M]) Schedule(audience []*Federate[M], t Time, priority float64, message M) *Scheduled[M] {
	c.serial++
	e := &Scheduled[M]{time: t, priority: priority, serial: c.serial, depth: c.turns.depthAt(t), audience: audience, message: message}
	heap.Push(&c.turns.agenda, e)
	return e
}

// Cancel takes an event off the list, and reports whether it was still there.
func (c *Coordinator[M]) Cancel(e *Scheduled[M]) bool {
	if e.place == 0 {
		return false
	}
	heap.Remove(&c.turns.agenda, e.place-1)
	return true
}

// precedesTurnOf compares an event with the end of a wait, which has priority zero.
func (e *Scheduled[M]) precedesTurnOf(f *Federate[M]) bool {
	if t := f.target(); e.time != t {
		return e.time < t
	}
	return e.priority > 0 || e.priority == 0 && !f.precedes(e.audience[0])
}

// fire starts the first event on its round. Nothing else happens until all of its
// audience have had it.
func (c *Coordinator[M]) fire() {
	t := c.turns
	e := heap.Pop(&t.agenda).(*Scheduled[M])
	t.begin(e.time)
	t.firing, t.audience = e, e.audience
	c.events = append(c.events, Event[M]{Kind: Fire, Time: e.time, Limit: Time(c.Rank(e.audience[0])), Message: e.message})
}

// handOn gives the event to the next of its audience. One that cannot be woken early
// gets it with its next grant, and the rest do not wait for that.
func (c *Coordinator[M]) handOn() {
	t := c.turns
	e, f := t.firing, t.audience[0]
	if t.audience = t.audience[1:]; f.gone {
		return
	}
	t.begin(e.time)
	f.queue.push(&entry[M]{time: e.time, rank: c.Rank(f), depth: e.depth, message: e.message})
	if f.wakeable() {
		c.wake(f)
	} else if f.clock.constraint != On {
		c.deliverFirst(f, Release)
	}
}

// agenda is the heap of scheduled events.
type agenda[M any] []*Scheduled[M]

func (a agenda[M]) first() *Scheduled[M] {
	if len(a) == 0 {
		return nil
	}
	return a[0]
}

func (a agenda[M]) Len() int { return len(a) }

func (a agenda[M]) Less(i, j int) bool {
	switch e, f := a[i], a[j]; {
	case e.time != f.time:
		return e.time < f.time
	case e.priority != f.priority:
		return e.priority > f.priority
	case e.audience[0].name != f.audience[0].name:
		return e.audience[0].precedes(f.audience[0])
	default:
		return e.serial < f.serial
	}
}

func (a agenda[M]) Swap(i, j int) {
	a[i], a[j] = a[j], a[i]
	a[i].place, a[j].place = i+1, j+1
}

func (a *agenda[M]) Push(x any) {
	e := x.(*Scheduled[M])
	*a = append(*a, e)
	e.place = len(*a)
}

func (a *agenda[M]) Pop() any {
	last := len(*a) - 1
	e := (*a)[last]
	(*a)[last], *a, e.place = nil, (*a)[:last], 0
	return e
}
