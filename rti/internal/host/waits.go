package host

import (
	"time"

	"github.com/tactus-rti/tactus/rti/status"
)

// waits is how long a federate has waited for grants.
type waits struct {
	total time.Duration
	share float64 // of the time for which it has been in a live federation
}

func (w waits) describe(s *status.Federate) {
	s.BlockedSeconds, s.BlockedShare = w.total.Seconds(), w.share
}

// stopwatch runs while the federation is live, so that a long pause does not make every
// federate look blocked.
type stopwatch struct {
	since            time.Time     // zero while it stands
	blockedBefore    time.Duration // the member's total at that moment
	elapsed, blocked time.Duration // until that moment
}

func (m *Member) readStopwatch(now time.Time) stopwatch {
	s := m.stopwatch
	if !s.since.IsZero() {
		s.elapsed += now.Sub(s.since)
		s.blocked += m.blockedBy(now) - s.blockedBefore
	}
	return stopwatch{elapsed: s.elapsed, blocked: s.blocked}
}

func (m *Member) setStopwatch(running bool, now time.Time) {
	if m.stopwatch = m.readStopwatch(now); running {
		m.stopwatch.since, m.stopwatch.blockedBefore = now, m.blockedBy(now)
	}
}

func (m *Member) waits(now time.Time) waits {
	s := m.readStopwatch(now)
	return waits{m.blockedBy(now), min(max(float64(s.blocked)/float64(max(s.elapsed, 1)), 0), 1)}
}

func (f *Federation) followLive() {
	if live := f.core.Live(); live != f.live {
		if f.live = live; live && f.lease.recorder != nil {
			f.renewLease() // or one that is watched from the start, and never looked at, would not end
		}
		now := time.Now()
		for _, m := range f.members {
			m.setStopwatch(live, now)
		}
	}
}
