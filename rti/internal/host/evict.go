package host

import (
	"fmt"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/status"
)

// silence returns for how long the federate has answered no probe, as when it is
// suspended, or has held time back and made no call, as when it computes.
func (m *Member) silence(now time.Time) (silence time.Duration, disconnected bool) {
	silence, disconnected = m.out.Silence()
	if m.federation.core.HoldsTime(m.handle) && m.slowedBy == nil { // one that is slowed waits for the RTI
		return max(silence, now.Sub(m.active)), disconnected
	}
	m.active = now // its wait may end with no call of its own
	return silence, disconnected
}

// noticed is how long a silence must be before anyone is told of it.
func (h *Host) noticed() time.Duration { return min(h.Grace, overdue) }

// describe adds what only the wall clock can say.
func (m *Member) describe(s *status.Federate, now time.Time) {
	m.waits(now).describe(s)
	silence, disconnected := m.silence(now)
	if s.Disconnected = disconnected; silence >= m.federation.host.noticed() {
		s.Silent, s.SilentSeconds = true, silence.Seconds()
	}
}

func (f *Federation) watchSilence(now time.Time) {
	limit := f.host.EvictAfter
	var silent []*Member // all are judged first, as an eviction ends the others' waits
	for _, m := range f.members {
		if silence, _ := m.silence(now); limit > 0 && silence >= limit {
			silent = append(silent, m)
		}
	}
	for _, m := range silent {
		m.evict(fmt.Sprintf("it was silent for %v", limit))
		f.flush()
	}
}

// checkBacklog bounds what the queue limit cannot refuse: discoveries, removals, and a
// federate's own replies.
func (m *Member) checkBacklog(bytes int) {
	if limit := 4 * m.federation.host.QueueLimit; limit > 0 && bytes > max(limit, 4*highWater+2*wire.MaxSize) {
		m.evict(fmt.Sprintf("it has not read the %d bytes that wait for it, over four times the queue limit", bytes))
	}
}

func (m *Member) evict(why string) {
	if f := m.federation; !f.ended && f.members[m.handle] != nil {
		m.out.Close("the RTI has evicted this federate: " + why)
		m.lose(why)
	}
}

func (f *Federation) evict(federate string) error {
	for _, m := range f.members {
		if m.name == federate {
			m.evict("an operator has evicted it")
			f.flush()
			return nil
		}
	}
	return fmt.Errorf("the federate %q was %w in %q; rtid status lists those that are joined", federate, ErrNotFound, f.name)
}
