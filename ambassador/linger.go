package ambassador

import "time"

// How long something may stay in the buffer. Nearly always the federate asks to
// advance, or waits for callbacks, long before, and that sends it.
const (
	// briefly is for what another federate may be waiting for.
	briefly = time.Millisecond
	// forItsStep is for a message in timestamp order, which no constrained federate
	// can get before its sender asks to advance. It is long because a timer that is
	// set and fires in every step costs more than the step.
	forItsStep = 50 * time.Millisecond
)

// linger decides when buffered calls leave.
type linger struct {
	timer *time.Timer
	set   time.Duration // to what the timer was set; zero if it is not running
	burst time.Time     // when a send last left at once; zero if the federate has waited since
}

// dispatchSend follows a send. A lone one in receive order leaves at once, and
// those that follow it closely share frames.
func (s *session) dispatchSend(timestampOrder bool) {
	switch {
	case timestampOrder:
		s.lingerFor(forItsStep)
	case s.burst.IsZero() || s.set != briefly && time.Since(s.burst) >= briefly:
		s.burst = time.Now()
		s.flush()
	default:
		s.lingerFor(briefly)
	}
}

// lingerFor makes sure that what is buffered leaves within d, whatever the
// federate does next.
func (s *session) lingerFor(d time.Duration) {
	if s.set == 0 || d < s.set {
		s.set = d
		s.timer.Reset(d)
	}
}

func (s *session) endLinger() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.set = 0
	if s.err == nil {
		s.flush()
	}
}
