package timemgmt

import "slices"

// turns makes the federation one shared event queue. When every federate that keeps
// time waits, one is woken: least time, then highest priority, then least seat.
type turns[M any] struct {
	order  map[string]int
	now    Time
	count  uint64       // of turns given and events fired
	holder *Federate[M] // the last to be woken

	agenda agenda[M]
	// firing is the event that is being handed round, and audience those yet to get it.
	firing   *Scheduled[M]
	audience []*Federate[M]

	// depth is how many turns of this instant have each caused the next, up to the
	// present one. Counting that, and not the turns, tells a loop from a busy instant.
	depth, limit int
	atInstant    int // turns, for a loop that branches and so stays shallow
	stuck        bool
}

// breadth is how many times the limit on depth the turns of one instant may number.
const breadth = 100

// seat is a federate's part in turns.
type seat struct {
	order    int
	depth    int  // of its pending request
	parked   bool // it waits for something other than a grant
	finished bool // it has had its last grant
	gone     bool
}

// lastSeat is shared by the federates that the order does not name.
const lastSeat = 1<<20 - 1

// TakeTurns makes an empty federation one shared event queue. Ties go to the federates
// in the order given, and then to any others by name. Turns stop when more than limit
// of one instant have each caused the next.
func (c *Coordinator[M]) TakeTurns(order []string, limit int) {
	c.turns = &turns[M]{order: map[string]int{}, limit: limit}
	for i, name := range order {
		c.turns.order[name] = min(i, lastSeat)
	}
}

func (t *turns[M]) seat(f *Federate[M]) {
	f.clock.TakeTurns()
	var named bool
	if f.order, named = t.order[f.name]; !named {
		f.order = lastSeat
	}
}

func (f *Federate[M]) takesTurns() bool {
	return f.clock.turns && (f.clock.regulation == On || f.clock.constraint == On)
}

func (f *Federate[M]) precedes(g *Federate[M]) bool {
	return f.order < g.order || f.order == g.order && f.name < g.name
}

// working reports whether f has a turn, or has yet to ask for its first.
func (f *Federate[M]) working() bool {
	return f.takesTurns() && f.clock.service == 0 && !f.parked && f.clock.constraint != Pending && !f.gone
}

// Park says whether f waits for others in some way of its own, as at a synchronization
// point. Meanwhile they may have their turns, up to its time.
func (f *Federate[M]) Park(parked bool) { f.parked = parked }

// Rank orders the messages of one timestamp ahead of their senders' names. It is zero
// unless the federation takes turns, where a message follows the one that caused it.
func (c *Coordinator[M]) Rank(sender *Federate[M]) uint64 {
	if c.turns == nil {
		return 0
	}
	return c.turns.count*(lastSeat+1) + uint64(sender.order)
}

// depthAt returns the depth of something that the present turn causes at a time.
func (t *turns[M]) depthAt(at Time) int {
	if t == nil || at != t.now {
		return 0
	}
	return t.depth + 1
}

// Instant returns the time of the latest turn.
func (c *Coordinator[M]) Instant() Time { return c.turns.now }

// Looping reports whether the present instant is half way to its limit, and whether
// turns have stopped at that limit.
func (c *Coordinator[M]) Looping() (suspected, stuck bool) {
	t := c.turns
	return t != nil && (t.depth > t.limit/2 || t.atInstant/breadth > t.limit/2), t != nil && t.stuck
}

// unseated returns the federates that take turns and have not asked to advance.
func (c *Coordinator[M]) unseated() (list []*Federate[M]) {
	for _, f := range c.federates {
		if f.takesTurns() && f.clock.service == 0 {
			list = append(list, f)
		}
	}
	if slices.ContainsFunc(list, (*Federate[M]).working) {
		list = slices.DeleteFunc(list, func(f *Federate[M]) bool { return !f.working() })
	}
	return list
}

// idle reports whether f waits for nothing but the end of the run, unless something
// wakes it. Its grant must come last, since others may yet send at that very instant.
func (f *Federate[M]) idle(final Time) bool {
	switch asked := f.clock.requested; {
	case !f.stops:
		return false
	case !f.wakeable():
		return f.finished
	case f.queue.due(f.end):
		return false
	default:
		return asked > f.end || asked == final || f.clock.now >= f.end
	}
}

// passTurn wakes the next federate, if all wait.
func (c *Coordinator[M]) passTurn() {
	c.barrier.hit = false
	for t := c.turns; !t.stuck && (t.holder == nil || !t.holder.working()); {
		next, idle, latest, busy := c.survey()
		if busy {
			return
		}
		due := func(at Time) bool {
			c.barrier.hit = c.barrier.on && at > c.barrier.at
			return at <= latest && !c.barrier.hit && c.allows(at)
		}
		switch e := t.agenda.first(); {
		case len(t.audience) > 0:
			c.handOn()
		case e != nil && e.time <= c.end && (next == nil || e.precedesTurnOf(next)):
			if !due(e.time) {
				return
			}
			c.fire()
		case idle && (next == nil || next.target() > min(c.end, c.kind.Final()-1)):
			end := c.end
			if end == c.kind.Final() {
				end = t.now // the queue is empty
			}
			if due(end) {
				c.finish(end)
			}
			return
		case next != nil && due(next.target()):
			c.wake(next)
		default:
			return
		}
	}
}

// survey returns the federate whose wait ends first, leaving out the idle; whether any
// is idle; the latest time that the parked allow; and whether any is at work.
func (c *Coordinator[M]) survey() (next *Federate[M], idle bool, latest Time, busy bool) {
	latest = c.kind.Final()
	for _, f := range c.federates {
		switch {
		case !f.takesTurns():
		case f.working():
			return nil, false, 0, true
		case f.clock.service == 0:
			latest = min(latest, max(f.clock.now, c.turns.now))
		case f.idle(c.kind.Final()):
			idle = true
		case next == nil || f.target() < next.target() || f.target() == next.target() && f.precedes(next):
			next = f
		}
	}
	return next, idle, latest, false
}

// begin starts a turn or a firing at a time.
func (t *turns[M]) begin(at Time) {
	if t.count++; at > t.now {
		t.now, t.atInstant = at, 0
	}
}

// wake gives f its turn.
func (c *Coordinator[M]) wake(f *Federate[M]) {
	t, at := c.turns, f.target()
	t.begin(at)
	t.atInstant++
	if t.depth = 0; at == f.clock.requested {
		t.depth = f.depth
	}
	for f.queue.due(at) {
		if e := f.queue.first(); e.time == at {
			t.depth = max(t.depth, e.depth)
		}
		c.deliverFirst(f, Deliver)
	}
	if t.stuck = t.depth > t.limit || t.atInstant/breadth > t.limit; t.stuck {
		return
	}
	t.holder = f
	c.grantTurn(f, at, f.stops && !f.wakeable() && at >= f.end)
}

// finish gives all the idle their last grants at once, as they may well wait for each other next.
func (c *Coordinator[M]) finish(end Time) {
	c.turns.begin(end)
	for _, f := range c.federates {
		if f.takesTurns() && f.clock.service != 0 && f.idle(c.kind.Final()) {
			c.deliver(f, Deliver, end)
			c.grantTurn(f, max(end, f.clock.now), true)
		}
	}
}

func (c *Coordinator[M]) grantTurn(f *Federate[M], at Time, last bool) {
	if f.clock.service == FlushQueueRequest {
		c.flush(f, at, at)
		return
	}
	f.clock.Grant(at)
	c.rank(f)
	if f.finished = last; last {
		c.tell(f, LastGrant, 0)
	} else {
		c.tell(f, Grant, 0)
	}
}
