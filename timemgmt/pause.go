package timemgmt

import "slices"

// A pause is a ceiling on grants. It is set at the time of the furthest constrained
// federate, and the others catch up, so that all have had everything up to that time
// and none has had more. Grants are only delayed, so no result changes.
type pause struct {
	on      bool
	placed  bool // the ceiling is known; until then nothing is granted
	ceiling Time
}

// Pause stops time, once every federate has given up its horizon and so told its
// true time.
func (c *Coordinator[M]) Pause() {
	c.pause.on = true
	for _, f := range c.federates {
		c.Recall(f)
	}
}

// Resume undoes Pause.
func (c *Coordinator[M]) Resume() { c.pause = pause{} }

// Paused reports whether Pause is in force.
func (c *Coordinator[M]) Paused() bool { return c.pause.on }

// Ceiling returns the time beyond which a pause grants nothing, if that is known.
func (c *Coordinator[M]) Ceiling() (Time, bool) { return c.pause.ceiling, c.pause.placed }

// Step raises the ceiling to the next time that some federate would be granted, and
// reports whether there is one.
func (c *Coordinator[M]) Step() bool {
	next := c.kind.never()
	for _, f := range c.federates {
		if f.clock.service != 0 && f.target() > c.pause.ceiling {
			next = min(next, f.target())
		}
	}
	if !c.pause.placed || next == c.kind.never() {
		return false
	}
	c.pause.ceiling = next
	return true
}

// Unanswered reports whether f has yet to tell its true time after a recall.
func (f *Federate[M]) Unanswered() bool { return f.recalled && f.horizon != 0 }

// grantToCeiling is the first half of grant, during a pause. Speed is no concern then.
func (c *Coordinator[M]) grantToCeiling() {
	if !c.pause.placed {
		if slices.ContainsFunc(c.federates, (*Federate[M]).Unanswered) {
			return
		}
		c.pause.placed, c.pause.ceiling = true, c.furthest()
	}
	frontier := c.Frontier()
	for _, f := range c.federates {
		if f.clock.service != 0 && f.need() <= frontier && f.target() <= c.pause.ceiling {
			c.give(f)
		}
	}
}

// furthest leaves out the unconstrained, which may be any way ahead, unless all are.
func (c *Coordinator[M]) furthest() Time {
	var ofAll, ofConstrained Time
	constrained := false
	for _, f := range c.federates {
		if ofAll = max(ofAll, f.clock.now); f.clock.constraint == On {
			ofConstrained, constrained = max(ofConstrained, f.clock.now), true
		}
	}
	if constrained {
		return ofConstrained
	}
	return ofAll
}
