package timemgmt

// A horizon is a promise made with a grant: nothing timestamped will reach the
// federate before it. A request below the horizon would be granted in full and
// at once, so the federate may grant it itself and report its progress later.
// Until then the coordinator holds an older time for it, which can only make
// others wait, never let them go too far.

// AllowHorizon says that f can grant its own requests, and answers recalls.
func (f *Federate[M]) AllowHorizon() { f.selfGranting = true }

// LimitHorizons keeps later horizons at or below t, so that a constrained federate
// gets that far only by a grant from here.
func (c *Coordinator[M]) LimitHorizons(t Time) { c.reach = t }

// timeUnknown reports whether f may be further on than a placement can see.
func (f *Federate[M]) timeUnknown() bool {
	return f.Unanswered() && f.clock.constraint == On
}

// horizon returns the promise that can be made to f, just granted, or zero.
func (c *Coordinator[M]) horizon(f *Federate[M]) Time {
	if !f.selfGranting || f.recalled || c.pause.on || c.pace.on || c.barrier.on || c.turns != nil || c.placing() || c.Stranded(f) {
		return 0
	}
	if f.clock.constraint != On {
		return c.kind.Final()
	}
	h := min(c.ranks[byBase].least(f, c.kind.Final()), c.reach)
	if quickest := &c.ranks[byReaction]; len(quickest.entries) > 0 {
		// What f itself sends can wake another, and come back.
		h = min(h, c.kind.add(c.Frontier(), quickest.entries[0].key))
	}
	if h = f.queue.earliest(h); h <= f.clock.open {
		return 0 // of no use, and not worth a recall
	}
	return h
}

// placing reports whether some federate waits to become regulating.
func (c *Coordinator[M]) placing() bool {
	for _, f := range c.enabling {
		if f.clock.regulation == Pending {
			return true
		}
	}
	return false
}

// Progress takes f's report that it has granted itself t, with a plain service
// if closed. One report may stand for many grants.
func (c *Coordinator[M]) Progress(f *Federate[M], t Time, closed bool) error {
	if t >= f.horizon {
		return refuse("InvalidLogicalTime", "time %s is not below the federate's horizon", c.kind.Format(t))
	}
	s := TimeAdvanceRequestAvailable
	if closed {
		s = TimeAdvanceRequest
	}
	if err := f.clock.Advance(s, t); err != nil {
		return err
	}
	f.clock.Grant(t)
	c.rank(f)
	return nil
}

// Recall asks f to give up its horizon, if it has one.
func (c *Coordinator[M]) Recall(f *Federate[M]) {
	if f.horizon != 0 && !f.recalled {
		f.recalled = true
		c.tell(f, Recall, 0)
	}
}

// Surrender takes f's answer to a recall, which follows its last progress.
func (c *Coordinator[M]) Surrender(f *Federate[M]) { f.horizon, f.recalled = 0, false }
