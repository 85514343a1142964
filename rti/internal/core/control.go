package core

import (
	"fmt"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/status"
	"github.com/tactus-rti/tactus/timemgmt"
)

// control is what an operator has done.
type control struct {
	held     bool // the federates have been told that a pause holds
	stopping bool // the run ends at the pause, once that is placed
	stopped  bool
}

// Pause stops logical time at a point that every federate reaches. Messages in
// receive order still flow.
func (x *Federation) Pause() error {
	if x.RunState() == status.Stopping {
		return x.errStopping()
	}
	x.time.Pause()
	x.settle()
	return nil
}

// Resume undoes Pause.
func (x *Federation) Resume() error {
	if x.RunState() == status.Stopping {
		return x.errStopping()
	}
	x.tellHeld(false)
	x.time.Resume()
	x.settle()
	return nil
}

// Stop ends the run at the time at which a pause would hold.
func (x *Federation) Stop() {
	if x.RunState() != status.Stopping {
		x.endSaves()
		x.control.stopping = true
		x.time.Pause()
		x.settle()
	}
}

func (x *Federation) errStopping() error {
	return fmt.Errorf("federation %q has been stopped", x.config.Name)
}

// Pace allows grants up to t, in a paced federation.
func (x *Federation) Pace(t timemgmt.Time) {
	x.time.Pace(t)
	x.settle()
}

// Withheld returns the least time whose grant waits for the pace or a pause alone.
func (x *Federation) Withheld() (timemgmt.Time, bool) { return x.time.Withheld() }

// followControl acts on a pause that has been placed, or has taken hold.
func (x *Federation) followControl() {
	ceiling, placed := x.time.Ceiling()
	if !x.control.stopping || !placed && x.Begun() {
		x.tellHeld(x.RunState() == status.Paused)
		return
	}
	x.tellHeld(false)
	x.control = control{stopped: true}
	x.time.EndAt(max(ceiling, x.time.Departed())) // or a recorder would lose what has happened
	if x.config.Paced {
		x.time.Pace(x.End()) // a step may have run ahead of the clock, which now stands
	}
	x.time.Resume()
	for _, f := range x.federates {
		f.tellEnd()
	}
	clear(x.start.unready)
	x.checkStart()
	x.announce()
}

func (x *Federation) tellHeld(held bool) {
	if held == x.control.held {
		return
	}
	x.control.held = held
	for _, f := range x.federates {
		if f.time.Stops() {
			f.tell(wire.Message{Op: wire.Paused, Flags: wire.Yes.If(held)})
		}
	}
}

// Step moves a pause on to the next time at which a federate has something to do.
func (x *Federation) Step() error {
	switch state := x.RunState(); {
	case state == status.Running:
		return fmt.Errorf("federation %q is running; pause it first", x.config.Name)
	case state == status.Stopping:
		return x.errStopping()
	case state == status.Pausing:
		return fmt.Errorf("federation %q cannot step yet: %s", x.config.Name, x.explainPause())
	case !x.time.Step():
		return fmt.Errorf("federation %q has no next step, as no federate has asked for a later time", x.config.Name)
	}
	x.tellHeld(false)
	x.settle()
	return nil
}

// Live reports whether the federation has begun, and no pause is asked for.
func (x *Federation) Live() bool { return x.Begun() && !x.time.Paused() }

// RunState says whether the federation is running, pausing, paused or stopping.
func (x *Federation) RunState() string {
	if x.control.stopping || x.control.stopped {
		return status.Stopping
	}
	if !x.time.Paused() {
		return status.Running
	}
	if _, placed := x.time.Ceiling(); !placed || len(x.unpaused()) > 0 {
		return status.Pausing
	}
	return status.Paused
}

// unpaused names the federates that keep a pause from taking hold: those whose time
// is unknown, or else those that take part in time and are still at work.
func (x *Federation) unpaused() (names []string) {
	_, placed := x.time.Ceiling()
	for _, f := range x.federates {
		timed := f.clock().Regulation() == timemgmt.On || f.clock().Constraint() == timemgmt.On
		if f.time.Unanswered() || placed && timed && !f.waiting() {
			names = append(names, f.name)
		}
	}
	slices.Sort(names)
	return names
}

func (x *Federation) explainPause() string {
	ceiling, placed := x.time.Ceiling()
	switch names, at := x.unpaused(), x.config.Time.Format(ceiling); {
	case !placed && len(names) == 0:
		return "the pause takes hold once the federation has started"
	case !placed:
		return fmt.Sprintf("the pause waits to learn the time of %s", list(names))
	case len(names) > 0:
		return fmt.Sprintf("the pause at time %s waits for %s to ask to advance", at, list(names))
	default:
		return fmt.Sprintf("paused at time %s; rtid resume goes on", at)
	}
}
