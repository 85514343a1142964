package host

import (
	"time"
)

// A federate of the standard API has no call that says it has declared. It shows that by asking to
// advance. One that never does, or that first waits for others at a synchronization point, would
// hold up a common start for ever. So it is also taken as ready once it has made no call for this long.
const settled = 2 * time.Second

func (f *Federation) watchUnready(now time.Time) {
	for _, m := range f.members {
		if !m.settling.IsZero() && now.Sub(m.settling) >= settled && !f.ended && f.core.Presume(m.handle) {
			m.settling = time.Time{}
			f.distribute(now)
			f.flush()
		}
	}
}

func (m *Member) noteCall(now time.Time) {
	if m.active = now; !m.settling.IsZero() {
		m.settling = now
	}
}
