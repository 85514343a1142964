package host

import (
	"slices"
	"time"
)

// Back-pressure. A sender gets no credit while one of its receivers is far
// behind and catching up, and so slows to that receiver's pace. Credit holds
// back sends alone, never a time request.
//
// It is never a block. A receiver that has stopped reading may be waiting for
// the sender in ways that we cannot see, so after a while the sender goes on,
// until the queue limit refuses its sends with the receiver's name.
const (
	highWater = 4 << 20
	patience  = 2 * time.Second
)

type throttle struct {
	owed     int       // credit withheld
	slowedBy *Member   // the receiver that it is withheld for
	pressure int       // on that receiver, at the last look
	since    time.Time // when that last fell

	// A receiver that ran out our patience is not waited for again until the
	// pressure on it has fallen from the most seen since.
	gaveUpOn *Member
	highest  int
}

// owe gives m credit for the calls just served, or withholds it.
func (m *Member) owe(bytes int, now time.Time) {
	f := m.federation
	m.owed += bytes
	if r := f.members[f.core.Burdened(m.handle)]; r != nil && m.slowedBy == nil {
		if pressure := f.core.Pressure(m.handle, r.handle); m.shouldWaitFor(r, pressure) {
			m.slowedBy, m.pressure, m.since = r, pressure, now
			f.throttled = append(f.throttled, m)
		}
	}
	if m.slowedBy == nil {
		m.repay()
	}
}

func (m *Member) shouldWaitFor(r *Member, pressure int) bool {
	if r == m.gaveUpOn && pressure >= m.highest {
		m.highest = pressure
		return false
	}
	if r == m.gaveUpOn {
		m.gaveUpOn = nil
	}
	// A throttled federate is not reading, so a ring of them would never move.
	for ; r != nil; r = r.slowedBy {
		if r == m {
			return false
		}
	}
	return pressure > highWater
}

func (m *Member) repay() {
	if m.owed > 0 {
		m.out.Credit(m.owed)
	}
	m.owed, m.slowedBy = 0, nil
}

// unthrottle frees the senders whose receivers have caught up, or left.
func (f *Federation) unthrottle() {
	f.throttled = slices.DeleteFunc(f.throttled, func(m *Member) bool {
		if m.slowedBy != nil && f.core.Pressure(m.handle, m.slowedBy.handle) <= highWater {
			m.repay()
		}
		return m.slowedBy == nil
	})
}

// watchThrottled frees the senders whose receivers have stopped reading.
func (f *Federation) watchThrottled(now time.Time) {
	for _, m := range f.throttled {
		r := m.slowedBy
		switch pressure := f.core.Pressure(m.handle, r.handle); {
		case pressure < m.pressure:
			m.since = now
			fallthrough
		case now.Sub(m.since) < patience:
			m.pressure = pressure
		default:
			f.log.Warn("a federate has stopped reading; sends to it will be refused at the queue limit",
				"federate", r.name, "sender", m.name, "bytes", pressure)
			m.gaveUpOn, m.highest = r, pressure
			m.repay()
		}
	}
	f.unthrottle()
}
