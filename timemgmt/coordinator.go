package timemgmt

import "slices"

// Coordinator keeps the federates of one federation in step. Its methods take
// the federates' calls, and [Coordinator.Settle] then says what follows.
//
// The invariant is that no regulating federate's base is below the open time
// of any constrained one. A message is stamped at or after its sender's base,
// and whoever it wakes answers later still, so nothing arrives in the past.
type Coordinator[M any] struct {
	kind      Kind
	federates []*Federate[M] // in joining order
	ranks     [rankings]ranking[M]
	enabling  []*Federate[M] // those with a Pending switch
	held      bool
	pause     pause
	pace      pace
	barrier   barrier
	frozen    bool
	strict    bool      // see RequireRegulation
	withheld  Time      // the least time that only a ceiling kept from being granted
	departed  Time      // the furthest that a constrained federate had got when it left
	end       Time      // of the run
	reach     Time      // see LimitHorizons
	turns     *turns[M] // nil unless the federation takes turns
	serial    uint64

	events  []Event[M]
	granted []*Federate[M] // scratch for Settle
}

// NewCoordinator returns the coordinator of an empty federation.
func NewCoordinator[M any](kind Kind) *Coordinator[M] {
	c := &Coordinator[M]{kind: kind, end: kind.Final(), reach: kind.Final(), withheld: kind.never()}
	for i := range c.ranks {
		c.ranks[i].slot = i
	}
	return c
}

// Join adds a federate. Events name it by id; ties are broken by name.
func (c *Coordinator[M]) Join(id uint32, name string) *Federate[M] {
	f := c.newFederate(id, name)
	c.federates = append(c.federates, f)
	return f
}

func (c *Coordinator[M]) newFederate(id uint32, name string) *Federate[M] {
	f := &Federate[M]{id: id, name: name, clock: NewClock(c.kind), end: c.kind.Final()}
	if c.turns != nil {
		c.turns.seat(f)
	}
	return f
}

// RequireRegulation keeps a constrained federate at its time while no other regulates,
// unless it stops with the run. It is the Non-Regulated Grant switch, disabled.
func (c *Coordinator[M]) RequireRegulation() { c.strict = true }

// Stranded reports whether [Coordinator.RequireRegulation] keeps f at its time.
func (c *Coordinator[M]) Stranded(f *Federate[M]) bool {
	others := len(c.ranks[byBase].entries) - min(f.slots[byBase], 1)
	return c.strict && others == 0 && f.clock.constraint == On && !f.stops && !f.takesTurns()
}

// Resign removes f and the messages queued for it. Those that it sent stay.
func (c *Coordinator[M]) Resign(f *Federate[M]) {
	for i := range c.ranks {
		c.ranks[i].update(f, false, 0)
	}
	is := func(g *Federate[M]) bool { return g == f }
	c.federates = slices.DeleteFunc(c.federates, is)
	c.enabling = slices.DeleteFunc(c.enabling, is)
	if f.queue, f.gone = (queue[M]{}), true; f.clock.constraint == On {
		c.departed = max(c.departed, f.clock.now)
	}
}

// Hold withholds every advance grant, or lets them go again. It is for the
// common start, before any horizon is out.
func (c *Coordinator[M]) Hold(held bool) { c.held = held }

// Enqueue queues a message for a constrained federate. The sender's
// [Clock.CheckSend] must have accepted t.
func (c *Coordinator[M]) Enqueue(from, to *Federate[M], t Time, message M) {
	c.serial++
	to.queue.push(&entry[M]{t, c.Rank(from), c.turns.depthAt(t), from.name, c.serial, message})
	if to.wakeable() {
		c.rank(to)
	}
}

// Receivable reports whether a message stamped t could still be queued for f, although
// its sender may have gone on. It must not wake f behind what others have been granted.
func (c *Coordinator[M]) Receivable(f *Federate[M], t Time) bool {
	switch {
	case f.clock.constraint != On || t < f.clock.open || c.turns != nil && t < c.turns.now:
		return false
	case f.wakeable() && f.clock.regulation == On:
		return t >= min(c.Frontier(), f.target())
	}
	return true
}

// Discard drops the messages queued for f that unwanted picks.
func (c *Coordinator[M]) Discard(f *Federate[M], unwanted func(M) bool) {
	f.queue.discard(unwanted)
	c.rank(f)
}

// DiscardAt is Discard among the messages stamped t, and far quicker for a long queue.
// unwanted may be shown a message that it keeps more than once.
func (c *Coordinator[M]) DiscardAt(f *Federate[M], t Time, unwanted func(M) bool) {
	f.queue.discardAt(t, unwanted)
	c.rank(f)
}

// Advance takes a request to advance. It ends f's horizon.
func (c *Coordinator[M]) Advance(f *Federate[M], s Service, t Time) error {
	if err := f.clock.Advance(s, t); err != nil {
		return err
	}
	f.horizon, f.depth = 0, c.turns.depthAt(t)
	c.rank(f)
	return nil
}

// EnableRegulation takes a request to regulate. A federate can be placed only
// among true times, so it waits until the constrained have given up their
// horizons.
func (c *Coordinator[M]) EnableRegulation(f *Federate[M], lookahead Time) error {
	if err := f.clock.EnableRegulation(lookahead); err != nil {
		return err
	}
	for _, g := range c.federates {
		if g.clock.constraint == On {
			c.Recall(g)
		}
	}
	c.await(f)
	return nil
}

// DisableRegulation ends f's regulation.
func (c *Coordinator[M]) DisableRegulation(f *Federate[M]) error {
	defer c.rank(f)
	return f.clock.DisableRegulation()
}

// ModifyLookahead changes f's lookahead.
func (c *Coordinator[M]) ModifyLookahead(f *Federate[M], lookahead Time) error {
	defer c.rank(f)
	return f.clock.ModifyLookahead(lookahead)
}

// EnableConstraint takes a request to be constrained. It is met once nobody
// can send into f's past.
func (c *Coordinator[M]) EnableConstraint(f *Federate[M]) error {
	if err := f.clock.EnableConstraint(); err != nil {
		return err
	}
	c.await(f)
	return nil
}

// DisableConstraint ends f's constraint, and releases all that is queued for it.
func (c *Coordinator[M]) DisableConstraint(f *Federate[M]) error {
	if err := f.clock.DisableConstraint(); err != nil {
		return err
	}
	c.deliver(f, Release, c.kind.Final())
	c.rank(f)
	return nil
}

// await notes that f has a Pending switch. Its horizon was worked out for the
// old mode, and cannot be in use: the federate is here, making this call.
func (c *Coordinator[M]) await(f *Federate[M]) {
	c.Recall(f)
	f.horizon = 0
	if !slices.Contains(c.enabling, f) {
		c.enabling = append(c.enabling, f)
	}
}

// rank brings the rankings up to date after any change to f.
func (c *Coordinator[M]) rank(f *Federate[M]) {
	regulating := f.clock.regulation == On
	c.ranks[byBase].update(f, regulating, f.base())
	c.ranks[byNeed].update(f, f.clock.service != 0 && !f.takesTurns(), f.need())
	// A plain request with zero lookahead answers one instant later, which is
	// what adding the least interval gives.
	c.ranks[byReaction].update(f, regulating && f.wakeable(), max(f.clock.lookahead, f.clock.service.open(0)))
}
