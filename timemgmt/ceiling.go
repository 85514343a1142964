package timemgmt

// pace is a ceiling that the caller raises as the wall clock goes on.
type pace struct {
	on      bool
	ceiling Time
}

// Pace allows grants up to t, and none beyond until it is called again. The first
// call must come before any grant, as horizons are withheld from then on.
func (c *Coordinator[M]) Pace(t Time) { c.pace = pace{true, t} }

// Withheld returns the least time that would have been granted by the last Settle,
// but for a pause or the pace.
func (c *Coordinator[M]) Withheld() (Time, bool) { return c.withheld, c.withheld != c.kind.never() }

// allows reports whether t may be granted, and notes it if not. A pause overrides the
// pace, so that a step is taken at once. The final time is not one to wait for.
func (c *Coordinator[M]) allows(t Time) bool {
	if c.pause.on && t > c.pause.ceiling || !c.pause.on && c.pace.on && t > c.pace.ceiling && t != c.kind.Final() {
		c.withheld = min(c.withheld, t)
		return false
	}
	return true
}

// End returns the time at which the run ends, which is the final time unless it is set.
func (c *Coordinator[M]) End() Time { return c.end }

// Departed returns the furthest that a constrained federate had got when it left.
func (c *Coordinator[M]) Departed() Time { return c.departed }

// EndAt brings the end of the run forward to t, and reports whether it was later.
// No constrained federate may be past t.
func (c *Coordinator[M]) EndAt(t Time) bool {
	if t >= c.end {
		return false
	}
	c.end = t
	for _, f := range c.federates {
		c.Recall(f) // it rests on requests that are now cut short
		if f.stops {
			c.StopWithRun(f)
		}
	}
	return true
}

// Stops reports whether [Coordinator.StopWithRun] applies to f.
func (f *Federate[M]) Stops() bool { return f.stops }

// StopWithRun cuts f's requests short at the end of the run. The standard knows no
// such thing, so it is only for a federate that asks for it.
func (c *Coordinator[M]) StopWithRun(f *Federate[M]) {
	f.stops, f.end = true, c.end
	c.rank(f)
}
