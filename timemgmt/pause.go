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
	next, ok := c.Withheld()
	if ok = ok && c.pause.placed; ok {
		c.pause.ceiling = next
	}
	return ok
}

// Unanswered reports whether f has yet to tell its true time after a recall.
func (f *Federate[M]) Unanswered() bool { return f.recalled && f.horizon != 0 }

// placePause reports whether the ceiling is known, and finds it if it can be.
func (c *Coordinator[M]) placePause() bool {
	if !c.pause.placed && !slices.ContainsFunc(c.federates, (*Federate[M]).Unanswered) {
		c.pause.placed, c.pause.ceiling = true, c.Furthest()
	}
	return c.pause.placed
}

// Furthest returns the latest time of any federate. It leaves out the unconstrained, which
// may be any way ahead, unless all are.
func (c *Coordinator[M]) Furthest() Time {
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

// Reached returns the earliest time at which a stop could still end the run.
func (c *Coordinator[M]) Reached() Time { return max(c.Furthest(), c.departed) }
