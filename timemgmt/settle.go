package timemgmt

import "slices"

// EventKind says what an [Event] tells a federate.
type EventKind uint8

// The kinds of event.
const (
	Deliver           EventKind = iota + 1 // Message is due, in timestamp order
	Release                                // Message leaves the queue early, in receive order
	Grant                                  // the advance ends at Time; Limit is the horizon, or zero
	RegulationEnabled                      // the federate is placed at Time; Limit is its bound
	ConstraintEnabled                      // the federate is constrained, at Time
	Recall                                 // the federate must give up its horizon, and answer
	LastGrant                              // under turns, a Grant after which the run is over for the federate
	FlushGrant                             // a flush ends at Time; Limit is the optimistic time
	Fire                                   // Message, a scheduled event, leaves the list; Limit is its rank. It is for no federate
)

// Event is something that a federate must be told.
type Event[M any] struct {
	Kind     EventKind
	Federate uint32
	Time     Time
	Limit    Time
	Message  M
}

// Settle gives every grant that is now safe, and returns all events since the
// last Settle, in order. Call it after each change. The events take the place
// of those in spent, a slice from an earlier Settle that is no longer needed.
func (c *Coordinator[M]) Settle(spent []Event[M]) []Event[M] {
	if len(c.enabling) > 0 && !c.frozen {
		c.enable()
	}
	if c.withheld = c.kind.never(); !c.held && !c.frozen && (!c.pause.on || c.placePause()) {
		c.grant()
		if c.turns != nil {
			c.passTurn()
		}
		if len(c.enabling) > 0 {
			c.enable() // a turn, or a flush, can move the frontier
		}
	}
	clear(spent)
	events := c.events
	c.events = spent[:0]
	return events
}

// grant ends each wait whose need the frontier has reached.
//
// The rule speaks of the other federates' bounds, early wake-ups included. The
// frontier gives the same answer, because a federate's own base is never below
// its need, and a wake-up leads to no message before the one that caused it.
// A grant leaves the frontier where it is, so one pass finds them all.
func (c *Coordinator[M]) grant() {
	frontier := c.Frontier()
	if c.pause.on || c.pace.on || c.barrier.on || c.strict && len(c.ranks[byBase].entries) < 2 { // speed is no concern then
		for _, f := range c.federates {
			if f.clock.service == 0 || f.takesTurns() || f.need() > frontier || c.barred(f) {
				continue
			}
			if t := c.due(f); (t == f.clock.now || !c.Stranded(f)) && c.allows(t) {
				c.give(f)
			}
		}
	} else {
		waiting := &c.ranks[byNeed]
		for len(waiting.entries) > 0 && waiting.entries[0].key <= frontier {
			c.give(waiting.entries[0].federate)
		}
	}
	for _, f := range c.granted {
		c.deliver(f, Deliver, f.clock.now)
		f.horizon = c.horizon(f)
		c.tell(f, Grant, f.horizon)
	}
	clear(c.granted)
	c.granted = c.granted[:0]
}

// due returns the time that f's pending request is to be granted. A flush waits for
// nobody, and so gets no further than is safe now.
func (c *Coordinator[M]) due(f *Federate[M]) Time {
	if f.clock.service != FlushQueueRequest || f.clock.constraint != On || f.takesTurns() {
		return f.target()
	}
	if c.Stranded(f) {
		return f.clock.now
	}
	galt, _ := c.GALT(f)
	return max(f.clock.now, min(f.target(), galt))
}

// flush ends a flushQueueRequest at t. It comes with no horizon.
func (c *Coordinator[M]) flush(f *Federate[M], t, optimistic Time) {
	c.deliver(f, Deliver, c.kind.Final())
	f.clock.Grant(t)
	c.rank(f)
	c.tell(f, FlushGrant, optimistic)
}

func (c *Coordinator[M]) give(f *Federate[M]) {
	if f.clock.service == FlushQueueRequest {
		c.flush(f, c.due(f), f.target())
		return
	}
	f.clock.Grant(f.target())
	c.rank(f)
	c.granted = append(c.granted, f)
}

// enable turns on the Pending switches that no longer have to wait.
func (c *Coordinator[M]) enable() {
	placeable := !slices.ContainsFunc(c.federates, (*Federate[M]).timeUnknown)
	c.enabling = slices.DeleteFunc(c.enabling, func(f *Federate[M]) bool {
		if f.clock.regulation == Pending && placeable {
			c.place(f)
		}
		if f.clock.constraint == Pending && f.need() <= c.Frontier() {
			f.clock.ConstraintEnabled()
			c.rank(f)
			c.tell(f, ConstraintEnabled, 0)
		}
		return f.clock.regulation != Pending && f.clock.constraint != Pending
	})
}

// place makes f regulating at the time of the furthest constrained federate,
// so that it can send into nobody's past. By the invariant every base is at
// least that time, so f can be moved there at once.
func (c *Coordinator[M]) place(f *Federate[M]) {
	t, bound := f.clock.now, Time(0)
	if c.turns != nil {
		t = max(t, c.turns.now)
	}
	for _, g := range c.federates {
		if g.clock.constraint == On {
			t, bound = max(t, g.clock.now), max(bound, g.clock.open)
		}
	}
	f.clock.RegulationEnabled(t, bound)
	c.rank(f)
	c.deliver(f, Deliver, t)
	c.tell(f, RegulationEnabled, f.clock.bound)
}

// deliver hands over the messages queued for f up to t.
func (c *Coordinator[M]) deliver(f *Federate[M], kind EventKind, t Time) {
	for f.queue.due(t) {
		c.deliverFirst(f, kind)
	}
}

func (c *Coordinator[M]) deliverFirst(f *Federate[M], kind EventKind) {
	first := f.queue.first()
	c.events = append(c.events, Event[M]{})
	e := &c.events[len(c.events)-1] // filled in place, as a literal would be made aside and then copied
	e.Kind, e.Federate, e.Time, e.Message = kind, f.id, first.time, first.message
	f.queue.drop()
}

func (c *Coordinator[M]) tell(f *Federate[M], kind EventKind, limit Time) {
	c.events = append(c.events, Event[M]{Kind: kind, Federate: f.id, Time: f.clock.now, Limit: limit})
}
