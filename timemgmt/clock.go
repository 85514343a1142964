package timemgmt

import "cmp"

// Service is one of the ways to ask for a time advance.
type Service uint8

// The advance services. The zero Service means that no request is pending.
const (
	TimeAdvanceRequest Service = iota + 1
	TimeAdvanceRequestAvailable
	NextMessageRequest
	NextMessageRequestAvailable
	FlushQueueRequest
)

var serviceNames = [...]string{"", "timeAdvanceRequest", "timeAdvanceRequestAvailable",
	"nextMessageRequest", "nextMessageRequestAvailable", "flushQueueRequest"}

// String returns the standard name of the service.
func (s Service) String() string { return serviceNames[s] }

// wakes reports whether a message can end the wait before the requested time.
func (s Service) wakes() bool { return s >= NextMessageRequest }

// open returns the earliest timestamp that may still arrive after the service
// has granted t. The plain forms close the instant; the Available forms do not.
func (s Service) open(t Time) Time {
	if s == TimeAdvanceRequest || s == NextMessageRequest {
		return t + 1
	}
	return t
}

// Switch is the state of time regulation or of time constraint.
type Switch uint8

// A switch is Pending from the call that enables it until the callback.
const (
	Off Switch = iota
	Pending
	On
)

// Clock is the time state of one federate. Methods that return an error are
// the federate's calls; the others record the RTI's answers.
type Clock struct {
	kind                   Kind
	turns                  bool // no advance closes an instant
	regulation, constraint Switch

	now Time
	// open is the earliest timestamp that may still arrive: now, or the next
	// instant once a plain advance has closed this one.
	open Time

	lookahead Time // as last asked for
	// bound is the earliest timestamp that may be sent at now. It never falls
	// while regulation is on, because grants to others rest on it.
	bound Time
	// promised and longest are the bound and lookahead in force when the
	// lookahead was last changed. They matter only to Lookahead.
	promised, longest Time

	service   Service
	requested Time
}

// NewClock returns the clock of a federate that has just joined.
func NewClock(kind Kind) Clock { return Clock{kind: kind} }

// TakeTurns makes the clock one of a federation that takes turns. There every
// advance leaves its instant open, as the Available forms do.
func (c *Clock) TakeTurns() { c.turns = true }

// openAfter is [Service.open] for the pending request.
func (c *Clock) openAfter(t Time) Time {
	if c.turns {
		return t
	}
	return c.service.open(t)
}

// Now returns the federate's logical time.
func (c *Clock) Now() Time { return c.now }

// Closed reports whether a plain advance has ruled out further messages at Now.
func (c *Clock) Closed() bool { return c.open > c.now }

// Regulation returns the state of time regulation.
func (c *Clock) Regulation() Switch { return c.regulation }

// Constraint returns the state of time constraint.
func (c *Clock) Constraint() Switch { return c.constraint }

// Request returns the pending advance, whose service is zero if there is none.
func (c *Clock) Request() (Service, Time) { return c.service, c.requested }

// Bound returns the earliest timestamp that a regulating federate may send.
func (c *Clock) Bound() Time {
	if c.service != 0 {
		return c.boundAt(c.requested)
	}
	return c.bound
}

// boundAt returns what the bound becomes if the pending request is granted t.
func (c *Clock) boundAt(t Time) Time {
	return max(c.bound, c.kind.add(t, c.lookahead), min(c.openAfter(t), c.kind.never()))
}

// Lookahead returns the lookahead in force, which approaches a lowered one
// only as time advances.
func (c *Clock) Lookahead() (Time, error) {
	if err := c.regulating(); err != nil {
		return 0, err
	}
	if c.kind.add(c.now, c.lookahead) >= c.promised {
		return c.lookahead, nil
	}
	return min(c.kind.until(c.now, c.promised), c.longest), nil
}

// CheckTime refuses what is not a time at all, such as NaN.
func (c *Clock) CheckTime(t Time) error {
	if t > c.kind.Final() {
		return refuse("InvalidLogicalTime", "%s is not a time: give a finite number, zero or more", c.kind.Format(t))
	}
	return nil
}

// CheckSend refuses a timestamp that a regulating federate may not send.
func (c *Clock) CheckSend(t Time) error {
	if err := c.CheckTime(t); err != nil || t >= c.Bound() {
		return err
	}
	show, from, what := c.kind.Format, c.now, "the time"
	if c.service != 0 {
		from, what = c.requested, "the requested time"
	}
	switch sum := c.kind.add(from, c.lookahead); {
	case c.Bound() > c.kind.Final():
		return refuse("InvalidLogicalTime", "nothing can be sent after %s %s: no later time exists", what, show(from))
	case c.lookahead == 0 && c.Bound() == from+1:
		return refuse("InvalidLogicalTime", "time %s is not after %s %s; to send at the same instant "+
			"with lookahead 0, advance with an Available service", show(t), what, show(from))
	case sum < c.Bound():
		return refuse("InvalidLogicalTime", "time %s is before %s, which an earlier, longer lookahead promised",
			show(t), show(c.Bound()))
	default:
		return refuse("InvalidLogicalTime", "time %s is before %s, %s %s plus the lookahead %s",
			show(t), show(sum), what, show(from), show(c.lookahead))
	}
}

// CheckRetract refuses to retract a message unless it is stamped later than the federate's
// time, or the time that it has asked for, plus its lookahead.
func (c *Clock) CheckRetract(t Time) error {
	if err := c.regulating(); err != nil || c.Retractable(t) && t >= c.Bound() && t > c.kind.add(c.requested, c.lookahead) {
		return err
	}
	return refuse("MessageCanNoLongerBeRetracted", "the message is stamped %s, which is not after %s, the federate's time plus its lookahead",
		c.kind.Format(t), c.kind.Format(max(c.promised, c.kind.add(max(c.now, c.requested), c.lookahead))))
}

// Retractable reports whether CheckRetract may yet accept t, as a request can end early.
func (c *Clock) Retractable(t Time) bool {
	return t >= c.bound && t > c.promised && t > c.kind.add(c.now, c.lookahead)
}

// Advance starts a request to advance to t.
func (c *Clock) Advance(s Service, t Time) error {
	switch err := c.resting(); {
	case err != nil:
		return err
	case c.regulation == Pending:
		return errRegulationPending
	case c.constraint == Pending:
		return errConstraintPending
	case t < c.now || c.kind.negative(t):
		return refuse("LogicalTimeAlreadyPassed", "time %s is before the federate's time %s",
			c.kind.Format(t), c.kind.Format(c.now))
	}
	if err := c.CheckTime(t); err != nil {
		return err
	}
	c.service, c.requested = s, t
	return nil
}

// Grant ends the pending request at t.
func (c *Clock) Grant(t Time) {
	c.bound = c.boundAt(t)
	c.now, c.open = t, max(c.open, c.openAfter(t))
	c.service, c.requested = 0, 0
}

// EnableRegulation asks to become regulating.
func (c *Clock) EnableRegulation(lookahead Time) error {
	switch c.regulation {
	case On:
		return refuse("TimeRegulationAlreadyEnabled", "the federate is already regulating")
	case Pending:
		return errRegulationPending
	}
	if err := c.checkLookahead(lookahead); err != nil {
		return err
	}
	c.regulation, c.lookahead = Pending, lookahead
	return nil
}

// RegulationEnabled places the federate at t, to send at bound or later.
func (c *Clock) RegulationEnabled(t, bound Time) {
	c.regulation, c.promised = On, 0
	c.now, c.open = t, max(c.open, t)
	c.bound = max(bound, c.open, c.kind.add(t, c.lookahead))
}

// DisableRegulation ends regulation.
func (c *Clock) DisableRegulation() error {
	if err := c.regulating(); err != nil {
		return err
	}
	c.regulation = Off
	return nil
}

// ModifyLookahead changes the lookahead: upwards at once, downwards as time
// advances.
func (c *Clock) ModifyLookahead(lookahead Time) error {
	current, err := c.Lookahead()
	if err != nil {
		return err
	}
	if err := c.checkLookahead(lookahead); err != nil {
		return err
	}
	c.promised, c.longest = max(c.promised, c.kind.add(c.now, c.lookahead)), current
	c.lookahead = lookahead
	c.bound = max(c.bound, c.kind.add(c.now, lookahead))
	return nil
}

// EnableConstraint asks to become constrained.
func (c *Clock) EnableConstraint() error {
	switch c.constraint {
	case On:
		return refuse("TimeConstrainedAlreadyEnabled", "the federate is already constrained")
	case Pending:
		return errConstraintPending
	}
	if err := c.resting(); err != nil {
		return err
	}
	c.constraint = Pending
	return nil
}

// ConstraintEnabled makes the federate constrained. Whatever it was granted
// before, nobody has yet promised it that its present instant is over.
func (c *Clock) ConstraintEnabled() { c.constraint, c.open = On, c.now }

// DisableConstraint ends constraint.
func (c *Clock) DisableConstraint() error {
	if c.constraint != On {
		return errNotConstrained
	}
	c.constraint = Off
	return nil
}

var (
	errRegulationPending = refuse("RequestForTimeRegulationPending", "wait for the callback timeRegulationEnabled first")
	errConstraintPending = refuse("RequestForTimeConstrainedPending", "wait for the callback timeConstrainedEnabled first")
	errNotConstrained    = refuse("TimeConstrainedIsNotEnabled", "the federate is not constrained")
	errNotRegulating     = refuse("TimeRegulationIsNotEnabled", "the federate is not regulating")
)

func (c *Clock) regulating() error {
	if c.regulation != On {
		return errNotRegulating
	}
	return nil
}

func (c *Clock) resting() error {
	if c.service != 0 {
		return refuse("InTimeAdvancingState", "%v to %s has not been granted yet", c.service, c.kind.Format(c.requested))
	}
	return nil
}

// checkLookahead refuses a lookahead that is invalid, or comes in mid-advance.
func (c *Clock) checkLookahead(lookahead Time) error {
	if err := c.resting(); err != nil {
		return err
	}
	if lookahead > c.kind.Final() {
		return refuse("InvalidLookahead", "%s is not a lookahead: give a finite number, zero or more", c.kind.Format(lookahead))
	}
	return nil
}

// CheckStop refuses a time at which the federate may not end the run: one that another
// may have passed.
func (c *Clock) CheckStop(t Time) error {
	switch err := cmp.Or(c.resting(), c.regulating()); {
	case err != nil:
		return err
	case !c.turns:
		return c.CheckSend(t)
	}
	return c.checkNotPast(t)
}

func (c *Clock) checkNotPast(t Time) error {
	if t < c.now {
		return refuse("InvalidLogicalTime", "time %s is before the federate's time %s", c.kind.Format(t), c.kind.Format(c.now))
	}
	return c.CheckTime(t)
}
