package host

import (
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/savefile"
	"github.com/tactus-rti/tactus/rti/internal/trace"
	"github.com/tactus-rti/tactus/rti/status"
	"github.com/tactus-rti/tactus/timemgmt"
)

// overdue is how long a federation may stand still before the log says why.
const overdue = 5 * time.Second

// Federation is a running federation.
type Federation struct {
	host       *Host
	name       string
	kind       timemgmt.Kind
	transient  bool
	supervised bool
	needsAll   bool
	turns      bool
	halted     chan struct{}
	halt       func() // closes halted, once
	expect     []string
	log        *slog.Logger
	created    time.Time
	plan       *status.Plan
	finished   func(departed []string) (note []byte, ok bool)

	mu         sync.Mutex
	core       *core.Federation
	members    map[uint32]*Member
	touched    []*Member // those with callbacks to flush
	throttled  []*Member
	blocked    map[string]waits  // of the expected federates that have left
	reasons    map[string]string // for the loss of any of those
	trace      *trace.Writer
	restoring  *savefile.Trace // of the save that is being restored
	resuming   bool            // so the trace is still the earlier run's, and is left alone
	pacer      *pacer
	live       bool // as the members' stopwatches have it
	lease      lease
	serving    *Member // whose calls are being run, if any
	stoppedAt  time.Time
	plannedEnd *timemgmt.Time // before an abort
	abortedFor string         // a lost federate
	fault      error
	ended      bool
	endErr     error

	standstill struct {
		why    string
		since  time.Time
		logged bool
	}
	exhausted bool // and logged
}

// Name returns the federation's name.
func (f *Federation) Name() string { return f.name }

// Status reports on the federation.
func (f *Federation) Status() status.Federation {
	f.mu.Lock()
	defer f.mu.Unlock()
	s, now := f.core.Status(), time.Now()
	if f.pacer != nil {
		s.Pace, s.BehindSeconds = f.pacer.scale, f.pacer.behind.Seconds()
	}
	byName := make(map[string]*Member, len(f.members))
	for _, m := range f.members {
		byName[m.name] = m
	}
	for i := range s.Federates {
		if m := byName[s.Federates[i].Name]; m != nil {
			m.describe(&s.Federates[i], now)
		}
	}
	if why := &f.standstill; why.why != "" && why.why == s.Explanation && s.State != status.Paused {
		s.StuckSeconds = now.Sub(why.since).Seconds()
	}
	for i, federate := range s.Departed {
		f.blocked[federate.Name].describe(&s.Departed[i])
		if federate.State == status.Lost {
			s.Departed[i].Reason = f.reasons[federate.Name]
		}
	}
	return s
}

// Close ends the federation and tells its federates why. It returns any fault
// in writing the trace.
func (f *Federation) Close(why string) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.end(why)
	return f.endErr
}

func (f *Federation) end(why string) {
	if f.ended {
		return
	}
	f.ended = true
	f.pacer.stop()
	f.host.mu.Lock()
	delete(f.host.federations, f.name)
	f.host.mu.Unlock()
	for _, m := range f.members {
		m.out.Close(why)
	}
	if f.trace != nil && !f.resuming {
		f.endErr = f.trace.Close(f.core.Model(), f.traceEnd())
	}
	f.log.Info("federation ended", "reason", why)
}

func (f *Federation) join(a Application, out Outlet) (m *Member, err error) {
	defer func() {
		if f.ended {
			m, err = nil, core.RTIinternalError.With("an internal fault of the RTI ended the federation")
		}
	}()
	defer f.survive()
	defer f.flush()
	if a.FastPath && a.Time != f.kind { // any other takes the federation's
		return nil, core.CouldNotCreateLogicalTimeFactory.With("federation %q keeps time as %v, and this federate as %v; "+
			"give the federate the other type (float64 or int64 in Go), or set time in the federation file", f.name, f.kind, a.Time)
	}
	if a.Turns && !f.turns {
		return nil, core.BadRequest.With("federation %q does not take turns, and this federate needs that; "+
			"set turns in the federation file, or in the join that creates the federation", f.name)
	}
	f.core.SetWallClock(time.Since(f.created))
	handle, name, err := f.core.Join(a.Applicant)
	if err != nil {
		return nil, err
	}
	m = &Member{federation: f, handle: handle, name: name, out: out, active: time.Now()}
	if f.members[handle] = m; !a.FastPath {
		m.settling = m.active
	}
	m.setStopwatch(f.live, m.active)
	f.log.Info("federate joined", "federate", name)
	f.distribute(time.Now())
	m.put(&wire.Message{Op: wire.Reply, Federate: handle, Name: name, Code: uint32(f.kind)})
	return m, nil
}

// remove follows a federate's leaving the core. It comes before the reply to a
// resignation, so that the federation's name is free when that is read.
func (f *Federation) remove(m *Member, now time.Time) {
	delete(f.members, m.handle)
	if slices.Contains(f.expect, m.name) {
		f.blocked[m.name] = m.waits(now)
	}
	if f.transient && len(f.members) == 0 {
		f.end("its last federate left")
	}
	f.enforceStop(now)
}

// distribute passes the core's outputs on.
func (f *Federation) distribute(now time.Time) {
	outputs := f.core.Outputs()
	var m *Member
	for i := range outputs {
		o := &outputs[i]
		if m == nil || m.handle != o.To { // a federate's callbacks come together
			m = f.members[o.To]
		}
		if m == nil {
			f.observe(o, now)
			continue
		}
		switch m.put(&o.Message); o.Message.Op {
		case wire.Grant, wire.FlushGrant:
			m.blocked, m.waitingSince, m.active = m.blockedBy(now), time.Time{}, now
			f.judgePace(m, timemgmt.Time(o.Message.Time), now)
		case wire.Resigned:
			f.log.Warn("federate resigned", "federate", m.name, "reason", o.Message.Text)
			f.remove(m, now)
			m = nil
		}
	}
}

// observe takes an output that is for no federate.
func (f *Federation) observe(o *core.Output, now time.Time) {
	switch m := &o.Message; {
	case o.To == core.Logger && m.Has(wire.Yes):
		f.log.Warn(m.Text)
	case o.To == core.Logger:
		f.log.Info(m.Text)
	case o.To == core.Observer && m.Op == wire.Restored:
		f.restored(timemgmt.Time(m.Time), now)
		if f.lease.recorder != nil { // what it has seen is undone
			f.record()
		}
	case o.To == core.Observer:
		f.trace.Add(m)
	}
}

// flush ends a batch of work: each federate gets all that it caused as one frame.
func (f *Federation) flush() {
	f.keepPace()
	f.followLive()
	for i := 0; i < len(f.touched); i++ { // an eviction touches more
		m := f.touched[i]
		m.touched = false
		backlog := m.out.Flush()
		f.core.ReportBacklog(m.handle, backlog)
		m.checkBacklog(backlog)
	}
	clear(f.touched)
	f.touched = f.touched[:0]
	f.unthrottle()
	if f.trace != nil && !f.ended && !f.resuming {
		f.trace.Release(f.core.Model(), min(f.core.Frontier(), f.core.Reached()+1, f.traceEnd()+1))
	}
	if e := f.core.Errand(); e != nil && !f.ended {
		f.runErrand(e)
	}
	if fault := f.core.Fault(); fault != "" && !f.ended {
		if !f.supervised {
			f.log.Error(fault)
		}
		f.fail(fault)
	}
	if f.core.Exhausted() && !f.exhausted {
		f.exhausted = true
		f.log.Info("nothing more can arrive: no message is queued and no federate can send one, so the final time is granted")
	}
}

func (f *Federation) tick(now time.Time) {
	f.mu.Lock()
	defer f.mu.Unlock()
	defer f.survive()
	if f.ended {
		return
	}
	if f.core.SetWallClock(now.Sub(f.created)); f.core.Tick() {
		f.distribute(now)
		f.flush()
	}
	f.watchThrottled(now)
	f.watchSilence(now)
	f.watchUnready(now)
	f.enforceStop(now)
	// The explanation holds the holder's time, so any progress changes it.
	switch s, why := &f.standstill, f.core.Explain(); {
	case why != s.why:
		s.why, s.since, s.logged = why, now, false
	case why != "" && !s.logged && f.core.RunState() != status.Paused && now.Sub(s.since) >= overdue:
		s.logged = true
		f.log.Warn("overdue: " + why)
	}
}
