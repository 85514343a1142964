package host

import (
	"fmt"
	"time"

	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/status"
	"github.com/tactus-rti/tactus/timemgmt"
)

// tolerance is how late a grant may be before the log says so.
const tolerance = 100 * time.Millisecond

// pacer ties a federation to the wall clock. Each logical time is due at a fixed moment,
// so a federation that has fallen behind runs flat out until it has caught up. Its
// methods do nothing on a nil pacer.
type pacer struct {
	scale  float64 // logical time in a second
	kind   timemgmt.Kind
	timer  *time.Timer
	origin time.Time // when time zero was due; zero before the start
	paused time.Time // since when, if it is

	behind   time.Duration // at the last grant
	reported time.Duration // to the log; zero once it has caught up
	laggard  *Member       // whose work that was put down to
}

func (p *pacer) due(t timemgmt.Time) time.Time {
	const century = 100 * 365 * 24 * 3600 // a Duration holds that
	value := float64(t)
	if p.kind == timemgmt.Float64 {
		value = t.Float()
	}
	return p.origin.Add(time.Duration(min(value/p.scale, century) * float64(time.Second)))
}

// follow leaves the time of a pause out of the schedule.
func (p *pacer) follow(x *core.Federation, now time.Time) {
	if p == nil || p.origin.IsZero() {
		return
	}
	if !p.paused.IsZero() {
		p.origin, p.paused = p.origin.Add(now.Sub(p.paused)), time.Time{}
	}
	if x.RunState() != status.Running {
		p.paused = now
	}
}

// restart makes a time due now.
func (p *pacer) restart(x *core.Federation, at timemgmt.Time, now time.Time) {
	if p != nil {
		p.origin, p.paused = now, time.Time{}
		p.origin = now.Add(-p.due(at).Sub(now))
		p.follow(x, now)
	}
}

// keepPace lets go of the grants that are due, and sets the timer for the next.
func (f *Federation) keepPace() {
	p := f.pacer
	for p != nil && f.core.Begun() && !f.ended {
		now := time.Now()
		if p.origin.IsZero() {
			p.origin = now
			p.follow(f.core, now)
		}
		t, withheld := f.core.Withheld()
		if !withheld || !p.paused.IsZero() {
			return
		}
		if wait := p.due(t).Sub(now); wait > 0 {
			p.timer.Reset(wait)
			return
		}
		f.core.Pace(t)
		f.distribute(now)
	}
}

func (f *Federation) onPace() {
	f.mu.Lock()
	defer f.mu.Unlock()
	defer f.survive()
	if !f.ended {
		f.flush()
	}
}

// judgePace follows a grant. A late one is put down to the federate whose request
// released it.
func (f *Federation) judgePace(m *Member, t timemgmt.Time, now time.Time) {
	p := f.pacer
	if p == nil || p.origin.IsZero() || t == f.kind.Final() {
		return
	}
	late := now.Sub(p.due(t))
	if !p.paused.IsZero() {
		// A step has run ahead of the clock, which goes on from there.
		p.origin = p.origin.Add(min(p.paused.Sub(p.due(t)), 0))
		return
	}
	p.behind, m.behind = max(late, 0), late
	switch {
	case late > max(tolerance, 2*p.reported):
		p.reported, p.laggard = late, f.serving
		why := fmt.Sprintf("%v behind the wall clock at time %s", late.Round(time.Millisecond), f.kind.Format(t))
		if f.serving != nil {
			why += fmt.Sprintf(", after waiting for %s; lower the pace, or speed that federate up", f.serving.name)
		}
		f.log.Warn(why)
	case p.reported > 0 && late < tolerance/2 && (p.laggard == nil || p.laggard.behind < tolerance):
		p.reported = 0
		f.log.Warn("back in step with the wall clock at time " + f.kind.Format(t))
	}
}

func (p *pacer) stop() {
	if p != nil {
		p.timer.Stop()
	}
}
