package core

import (
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/status"
)

// start is the common start. A federate is ready once it has declared what it
// publishes and subscribes to. It says so, or shows it by asking to advance.
type start struct {
	ready    int             // federates that have been ready, but for lost ones
	unready  map[string]bool // those of Config.Expect that hold time back
	departed map[string]status.Federate
	phase    int // how many have ended
	held     bool
}

func (x *Federation) expect(names []string) {
	x.start = start{unready: map[string]bool{}, departed: map[string]status.Federate{}}
	for _, name := range names {
		x.start.unready[name] = true
	}
	x.checkStart()
}

func (f *federate) declareReady(call *wire.Message) error {
	f.awaiting = max(int(call.Code), 1)
	f.becomeReady()
	return nil
}

// skipStart makes f ready, with nothing to give in any phase.
func (f *federate) skipStart() {
	if !f.ready || f.phases < f.x.config.Phases {
		f.phases = f.x.config.Phases
		f.becomeReady()
	}
}

// Presume takes a federate as ready, as if it had asked to advance. During a save or a restore
// it does nothing, and reports false.
func (x *Federation) Presume(handle uint32) bool {
	if x.saves.phase != idle {
		return false
	}
	x.byPort.at(handle).skipStart()
	x.settle()
	return true
}

func (f *federate) becomeReady() {
	if !f.ready {
		f.ready = true
		f.x.start.ready++
		delete(f.x.start.unready, f.name)
	}
	f.x.checkStart()
}

// checkStart lets go of those who no longer have to wait.
func (x *Federation) checkStart() {
	if len(x.start.unready) == 0 && x.config.Resume != nil && !x.saves.resumed && !x.saves.ended {
		x.resume()
	}
	if x.start.held = len(x.start.unready) > 0 || x.saves.resuming; !x.start.held {
		x.tellStarted()
		x.start.held = x.checkPhase()
	}
	x.time.Hold(x.start.held)
}

// Begun reports whether time may advance: the start and its phases are over.
func (x *Federation) Begun() bool { return !x.start.held }

func (x *Federation) tellStarted() {
	for _, f := range x.federates {
		if f.awaiting > 0 && (f.awaiting <= x.start.ready || x.control.stopped) {
			f.awaiting = 0
			f.tell(wire.Message{Op: wire.Started})
		}
	}
}

// withdrawn is the state of a federate whose join failed part way, and which may try again.
const withdrawn = "withdrawn"

// recordDeparture keeps the last state of an expected federate. One that has
// left must not hold up the start.
func (x *Federation) recordDeparture(f *federate, state string) {
	if f.ready && state != status.Resigned {
		x.start.ready--
	}
	if state != withdrawn && slices.Contains(x.config.Expect, f.name) {
		last := f.status()
		last.State, last.Request, last.RequestedTime, last.WaitingFor = state, "", "", []string{}
		x.start.departed[f.name] = last
		delete(x.start.unready, f.name)
	}
}
