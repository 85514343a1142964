package timemgmt

// Frontier returns the least bound of all regulating federates: none of them
// will send an earlier timestamp. It is past the final time if none can send.
// Under turns it is the present instant.
func (c *Coordinator[M]) Frontier() Time {
	if c.turns != nil && len(c.ranks[byBase].entries) > 0 {
		return c.turns.now
	}
	return c.ranks[byBase].least(nil, c.kind.never())
}

// GALT returns the least bound of the regulating federates other than f, and
// whether there is one.
func (c *Coordinator[M]) GALT(f *Federate[M]) (galt Time, defined bool) {
	galt = c.kind.Final()
	for _, e := range c.ranks[byBase].entries {
		g := e.federate
		if g == f {
			continue
		}
		galt, defined = min(galt, e.key), true
		if c.turns != nil {
			galt = min(galt, c.turns.now) // an event may wake anyone
		} else if g.wakeable() {
			galt = min(galt, g.clock.boundAt(c.ranks[byBase].least(g, c.kind.never())))
		}
	}
	return galt, defined
}

// LITS returns the least timestamp that f may yet receive, and whether there
// is one.
func (c *Coordinator[M]) LITS(f *Federate[M]) (lits Time, defined bool) {
	lits, defined = c.GALT(f)
	if f.queue.len() > 0 {
		return f.queue.earliest(lits), true
	}
	return lits, defined
}

// WaitsFor returns, in joining order, the federates that keep f from its grant
// or from the mode that it asked for.
func (c *Coordinator[M]) WaitsFor(f *Federate[M]) []*Federate[M] {
	if f.takesTurns() && f.clock.service != 0 {
		return c.unseated()
	}
	need, placing := f.need(), f.clock.regulation == Pending
	if need == 0 && !placing {
		return nil
	}
	var blockers []*Federate[M]
	for _, g := range c.federates {
		if g.clock.regulation == On && g.base() < need || placing && g.timeUnknown() {
			blockers = append(blockers, g)
		}
	}
	return blockers
}

// Hindmost returns the regulating federate whose bound is the frontier, or nil.
// Under turns it is one that keeps the next turn from being given, if any does.
func (c *Coordinator[M]) Hindmost() *Federate[M] {
	if c.turns != nil {
		if unseated := c.unseated(); len(unseated) > 0 {
			return unseated[0]
		}
	}
	if entries := c.ranks[byBase].entries; len(entries) > 0 {
		return entries[0].federate
	}
	return nil
}
