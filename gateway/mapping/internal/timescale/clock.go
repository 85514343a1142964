package timescale

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
)

// pair is one time or interval, as each side has it.
type pair struct{ tool, federation instant }

// Session is what a [Clock] passes requests on to.
type Session interface {
	Do(context.Context, gateway.Request) gateway.Reply
	TimeType() ambassador.TimeType
	// Schedule is Do for a schedule. Its event comes back with toolTime, and Own is true of it.
	Schedule(ctx context.Context, r gateway.Request, toolTime json.Number) gateway.Reply
	Own(gateway.Event) bool
}

// Clock converts the times in one tool's requests and replies.
type Clock struct {
	grid
	session Session

	joined, constrained bool
	turns               bool // so no instant closes, and each grant stands by itself
	hasStep             bool
	now                 pair
	lookahead, until    *pair   // nil if there is none
	closed              bool    // a plain advance has ended the present instant
	lastGrant           instant // the federation's, when the tool was last given its time

	// Once a message has woken the tool, the federation must catch up with the
	// tool's tick. These outlast a wait that is interrupted there.
	woken *instant
	held  []gateway.Event
}

// NewClock returns a clock that passes requests on to a session.
func NewClock(scale Scale, s Session) *Clock {
	return &Clock{grid: grid{Scale: scale}, session: s}
}

// Do carries out a request whose times are the tool's, as are those of the reply.
func (c *Clock) Do(ctx context.Context, r gateway.Request) gateway.Reply {
	switch op := r.Op; {
	case op == "join":
		return c.join(ctx, r)
	case !c.joined, op == "schedule" && !c.turns:
		return c.session.Do(ctx, r) // which words the refusal
	case op == "next" || op == "advance":
		return c.advance(ctx, r)
	case r.Time != "":
		return c.send(ctx, r)
	}
	reply := c.session.Do(ctx, r)
	c.joined = r.Op != "resign"
	c.convertEvents(reply.Events, nil)
	return reply
}

func refusal(exception ambassador.Exception, format string, args ...any) gateway.Reply {
	return gateway.Reply{Error: string(exception), Message: fmt.Sprintf(format, args...)}
}

func (c *Clock) join(ctx context.Context, r gateway.Request) gateway.Reply {
	var lookahead *pair
	span := new(big.Rat)
	if r.Lookahead != "" {
		x, err := number.Parse(r.Lookahead)
		if err != nil || x.Sign() < 0 {
			return refusal(ambassador.ErrInvalidLookahead, "lookahead: want a finite number, zero or more, got %.40s", r.Lookahead)
		}
		lookahead = &pair{instant{x, r.Lookahead}, exactly(number.Format(span.Mul(x, c.Ratio)))}
		r.Lookahead = lookahead.federation.text
	}
	reply := c.session.Do(ctx, r)
	if reply.Error == string(ambassador.ErrInvalidLookahead) && !span.IsInt() {
		// The federation's time is whole. Stamps round up, so even the least
		// lookahead keeps them one tick ahead.
		lookahead.federation = later(exactly(number.Format(number.Floor(span))), exactly("1"))
		r.Lookahead = lookahead.federation.text
		reply = c.session.Do(ctx, r)
	}
	if reply.Error != "" {
		return reply
	}
	*c = Clock{grid: grid{c.Scale, c.session.TimeType() == ambassador.HLAinteger64Time}, session: c.session, joined: true, lookahead: lookahead}
	if c.turns = reply.Turns; c.turns && lookahead == nil && r.Constrained == nil {
		c.lookahead = &pair{start, start}
	}
	if c.hasStep = reply.Step != ""; c.hasStep {
		reply.Step = number.Format(new(big.Rat).Quo(number.Must(reply.Step), c.Ratio))
	}
	c.constrained = *cmp.Or(r.Constrained, new(c.lookahead != nil))
	c.now = c.fromFederation(reply.Time)
	c.lastGrant, reply.Time = c.now.federation, c.now.tool.text
	c.noteUntil(&reply)
	return reply
}

// noteUntil converts the end of the run, if a reply has it.
func (c *Clock) noteUntil(reply *gateway.Reply) {
	if reply.Until == "" {
		return
	}
	if c.until == nil || exactly(reply.Until).before(c.until.federation) {
		c.until = new(c.fromFederation(reply.Until))
	}
	reply.Until = c.until.tool.text
}

func (c *Clock) fromFederation(text json.Number) pair {
	t := exactly(text)
	return pair{c.toTool(t), t}
}

func (c *Clock) send(ctx context.Context, r gateway.Request) gateway.Reply {
	x, err := number.Parse(r.Time)
	if err != nil {
		return refusal(ambassador.ErrInvalidLogicalTime, "time: %v", err)
	}
	stamp, bound := instant{x, r.Time}, start
	if l := c.lookahead; l != nil {
		if c.turns && (r.Op == "schedule" || r.Op == "stop") {
			l = &pair{start, start}
		}
		now := c.now.tool
		least := new(big.Rat).Add(now.Rat, l.tool.Rat)
		// A tool that adds in floats may come out a hair below the exact sum.
		inFloats := (!now.IsInt() || !l.tool.IsInt()) && stamp.float() >= now.float()+l.tool.float()
		if x.Cmp(least) < 0 && !inFloats {
			return refusal(ambassador.ErrInvalidLogicalTime, "time %s is before %s, the time %s plus the lookahead %s", r.Time, number.Format(least), now.text, l.tool.text)
		}
		if c.closed && !now.before(stamp) {
			return refusal(ambassador.ErrInvalidLogicalTime, "time %s is not after the time %s; with no lookahead, only an advance that is available leaves its instant open", r.Time, now.text)
		}
		bound = c.sum(c.now.federation, l.federation)
	}
	t := later(c.stampFor(stamp), bound)
	if r.Time = t.text; r.Op == "schedule" {
		return c.session.Schedule(ctx, r, stamp.text)
	}
	reply := c.session.Do(ctx, r)
	if reply.Error == string(ambassador.ErrInvalidLogicalTime) {
		// The tool's later instant has rounded to one that the federation has closed.
		r.Time = c.after(t).text
		reply = c.session.Do(ctx, r)
	}
	if reply.Until == r.Time && c.floats() {
		c.until = &pair{stamp, t} // the end is the number that the tool has given
	}
	c.noteUntil(&reply)
	return reply
}

// floats reports whether neither side's clock has ticks.
func (c *Clock) floats() bool { return !c.integer && c.Decimals == AnyDecimals }

// stampFor converts a stamp. There and back might not give the same float, and under
// turns it matters that "now" is this very instant, and "at the end" is not after it.
func (c *Clock) stampFor(x instant) instant {
	for _, known := range []*pair{&c.now, c.until} {
		if c.turns && c.floats() && known != nil && known.tool.float() == x.float() {
			return known.federation
		}
	}
	return c.toFederation(x, number.Ceil)
}

func (c *Clock) advance(ctx context.Context, r gateway.Request) gateway.Reply {
	var asked *instant // nil for whenever the next message is
	if name, _ := number.NonFinite(r.Time.String()); r.Time != "" && name != "Infinity" {
		x, err := number.Parse(r.Time)
		if err != nil {
			return refusal(ambassador.ErrInvalidLogicalTime, "time: %v", err)
		}
		asked = &instant{x, r.Time}
		// A tool may write the present time with more digits than it was given.
		if now := c.now.tool; asked.before(now) && (asked.IsInt() || asked.float() < now.float()) {
			return refusal(ambassador.ErrLogicalTimeAlreadyPassed, "time %s is before the present time, %s", r.Time, now.text)
		}
	}
	if c.woken == nil {
		target, stepping := c.target(asked), r.Op == "advance" && r.Time == ""
		switch {
		case stepping && c.turns && c.hasStep && c.now.federation.before(c.target(&c.now.tool)):
			// The tool was woken inside its tick, and the step counts from the end of that.
			reply := c.session.Do(ctx, gateway.Request{Op: "advance", Time: c.target(&c.now.tool).text})
			if reply.CutShort() {
				return reply
			}
			c.now.federation, c.held = exactly(reply.Time), append(c.held, reply.Events...)
		case stepping: // the federation knows where to
		case c.turns && c.until != nil && (asked == nil || c.until.tool.before(*asked)):
			r.Time = c.final().text // the queue tells the end of the run from a request for that time
		default:
			r.Time = target.text
		}
		reply := c.session.Do(ctx, r)
		if reply.CutShort() {
			return reply
		}
		c.noteUntil(&reply)
		reply.Events, c.held = append(c.held, reply.Events...), nil
		granted := c.granted(r.Op, asked, target, reply)
		c.now.federation = exactly(reply.Time)
		short := c.Decimals != AnyDecimals || asked != nil && !granted.before(*asked) || c.until != nil && !granted.before(c.until.tool)
		behind := short && c.now.federation.before(c.target(&granted)) || r.Available && c.between(granted)
		// Under turns the tool can be woken again in the same tick, but a step must move its clock.
		if reply.Done || c.turns && !stepping || !behind {
			return c.grant(reply, granted, r.Available)
		}
		c.woken, c.held = &granted, reply.Events
	}
	// The tool takes a grant to mean that it has had everything up to then.
	reply := c.session.Do(ctx, gateway.Request{Op: "advance", Time: c.target(c.woken).text, Available: r.Available && !c.between(*c.woken)})
	if reply.CutShort() {
		return reply
	}
	c.noteUntil(&reply)
	granted := *c.woken
	reply.Events = append(c.held, reply.Events...)
	c.now.federation, c.woken, c.held = exactly(reply.Time), nil, nil
	return c.grant(reply, granted, r.Available)
}

// between reports whether a tool's time lies between two of an integer federation's.
// The earlier of them is then in the tool's past, so it must not be left open.
func (c *Clock) between(x instant) bool {
	return c.toFederation(x, number.Floor).before(c.toFederation(x, number.Ceil))
}

// target returns the federation's time to ask for.
func (c *Clock) target(asked *instant) instant {
	if asked == nil || c.until != nil && !asked.before(c.until.tool) {
		if c.until != nil {
			return later(c.until.federation, c.now.federation)
		}
		return c.final()
	}
	if !c.now.tool.before(*asked) && c.Decimals == AnyDecimals {
		return c.now.federation // there and back might not give the same float
	}
	return later(c.toFederation(*asked, number.Floor), c.now.federation)
}

// granted returns the tool's time, now that the federation has granted its own.
func (c *Clock) granted(op string, asked *instant, target instant, reply gateway.Reply) instant {
	at, events := exactly(reply.Time), reply.Events
	own := slices.IndexFunc(events, c.session.Own)
	switch {
	case own >= 0 && op == "next":
		x := later(exactly(events[own].Time), c.now.tool)
		return earlier(x, *cmp.Or(asked, &x))
	case asked == nil && !at.before(c.final()):
		// The final time means nothing in the tool's unit: it stays at its last message.
		last := c.now.tool
		for _, e := range events {
			if e.Time != "" && !c.session.Own(e) {
				last = later(last, c.upcoming(exactly(e.Time)))
			}
		}
		return last
	case asked == nil:
		return c.upcoming(at)
	case at.before(target):
		return earlier(*asked, c.upcoming(at))
	case c.until != nil:
		return earlier(*asked, later(c.until.tool, c.now.tool))
	}
	return *asked
}

// upcoming returns the tool's time for a grant or a message at t. A float that is a hair
// past a tick counts as that tick, unless the tool has been told that the tick is over.
func (c *Clock) upcoming(t instant) instant {
	x := later(c.toTool(t), c.now.tool)
	if c.turns && c.floats() && !c.lastGrant.before(t) {
		return c.now.tool // the same instant again
	}
	if c.floats() && c.until != nil && !t.before(c.until.federation) {
		return later(c.until.tool, c.now.tool)
	}
	if c.Decimals != AnyDecimals && c.closed && c.lastGrant.before(t) && !c.now.tool.before(x) {
		return c.tickAfter(x)
	}
	return x
}

func (c *Clock) grant(reply gateway.Reply, granted instant, available bool) gateway.Reply {
	c.convertEvents(reply.Events, &granted)
	c.closed = !c.turns && (!available || reply.Done || c.closed && !c.now.tool.before(granted))
	c.now.tool, c.lastGrant, reply.Time = granted, c.now.federation, granted.text
	return reply
}

// convertEvents keeps the times that come with a grant between it and the one before.
func (c *Clock) convertEvents(events []gateway.Event, granted *instant) {
	last := c.now.tool
	for i, e := range events {
		if e.Time == "" {
			continue
		} else if c.session.Own(e) {
			last = later(last, exactly(e.Time))
			continue
		}
		x := c.toTool(exactly(e.Time))
		if granted != nil && c.constrained {
			x = earlier(*granted, later(c.upcoming(exactly(e.Time)), last))
			last = x
		}
		events[i].Time = x.text
	}
}
