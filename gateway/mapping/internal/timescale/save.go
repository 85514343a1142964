package timescale

import (
	"encoding/json"

	"github.com/tactus-rti/tactus/gateway"
)

// State is what a [Clock] puts in a save. The names of the fields are the format. Times are
// the tool's and then the federation's, and empty where there is none.
type State struct {
	Now, Lookahead, Until [2]json.Number
	Closed, Constrained   bool
	LastGrant, Woken      json.Number
	Held                  []gateway.Event
}

func (p *pair) texts() (texts [2]json.Number) {
	if p != nil {
		texts = [2]json.Number{p.tool.text, p.federation.text}
	}
	return texts
}

func pairOf(texts [2]json.Number) *pair {
	if texts[0] == "" {
		return nil
	}
	return &pair{exactly(texts[0]), exactly(texts[1])}
}

// State returns that of a clock whose tool has joined.
func (c *Clock) State() *State {
	s := &State{
		Now: c.now.texts(), Lookahead: c.lookahead.texts(), Until: c.until.texts(),
		Closed: c.closed, Constrained: c.constrained, LastGrant: c.lastGrant.text, Held: c.held,
	}
	if c.woken != nil {
		s.Woken = c.woken.text
	}
	return s
}

// Restore goes back to a state, and gives the reply that tells of it the tool's times.
// until is the end of the run in the federation's, which may not be what it was.
func (c *Clock) Restore(s *State, until json.Number, reply *gateway.Reply) {
	c.now, c.lookahead, c.until = *pairOf(s.Now), pairOf(s.Lookahead), pairOf(s.Until)
	c.closed, c.constrained, c.lastGrant, c.woken, c.held = s.Closed, s.Constrained, exactly(s.LastGrant), nil, s.Held
	if s.Woken != "" {
		c.woken = new(exactly(s.Woken))
	}
	if c.until != nil && (until == "" || c.until.federation.before(exactly(until))) {
		c.until = nil
	}
	reply.Time, reply.Until, reply.Done = c.now.tool.text, until, reply.Done && c.woken == nil
	c.noteUntil(reply)
}
