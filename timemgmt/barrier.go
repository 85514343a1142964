package timemgmt

// A barrier is the time of a save. No constrained federate is granted its way past that
// instant, so each ends up waiting there. As with a pause, no result changes.
type barrier struct {
	on  bool
	at  Time
	hit bool // under turns: the next turn lies beyond it
}

// Bar puts up a barrier at t, in place of any other.
func (c *Coordinator[M]) Bar(t Time) {
	c.barrier = barrier{on: true, at: t}
	for _, f := range c.federates {
		c.Recall(f)
	}
}

// Unbar takes the barrier down.
func (c *Coordinator[M]) Unbar() { c.barrier = barrier{} }

// Passed reports whether a constrained federate is known to be beyond t.
func (c *Coordinator[M]) Passed(t Time) bool {
	for _, f := range c.federates {
		if f.clock.constraint == On && f.clock.now > t {
			return true
		}
	}
	return false
}

func (c *Coordinator[M]) barred(f *Federate[M]) bool {
	return c.barrier.on && f.clock.constraint == On && f.clock.service != 0 && f.clock.openAfter(c.due(f)) > c.barrier.at
}

// Barring returns the federates that the barrier still waits for: the constrained that
// have not come up against it, and those that may yet send at or before it.
func (c *Coordinator[M]) Barring() (late []*Federate[M]) {
	constrained := false
	for _, f := range c.federates {
		constrained = constrained || f.clock.constraint == On
		switch {
		case f.takesTurns():
			if !c.barrier.hit {
				late = append(late, f)
			}
		case f.clock.constraint == On && (c.held || !c.barred(f)), f.clock.regulation == On && f.base() <= c.barrier.at:
			late = append(late, f)
		}
	}
	if !constrained {
		return nil
	}
	return late
}

// Cross takes down a barrier that waits for nobody. Each federate gets its messages up
// to that time at the next Settle, ahead of its grant.
func (c *Coordinator[M]) Cross() {
	for _, f := range c.federates {
		if t := f.target(); f.queue.due(min(t, c.barrier.at)) {
			if f.wakeable() {
				f.clock.requested = t // the message that ends its wait is leaving the queue
			}
			c.deliver(f, Deliver, min(t, c.barrier.at))
			c.rank(f)
		}
	}
	c.Unbar()
}

// Freeze withholds every grant and change of mode, and recalls the horizons; or it lets
// time go on.
func (c *Coordinator[M]) Freeze(frozen bool) {
	if c.frozen = frozen; !frozen {
		return
	}
	for _, f := range c.federates {
		c.Recall(f)
	}
}
