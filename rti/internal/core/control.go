package core

import (
	"fmt"
	"slices"

	"github.com/tactus-rti/tactus/rti/status"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Pause stops logical time at a point that every federate reaches. Messages in
// receive order still flow.
func (x *Federation) Pause() {
	x.time.Pause()
	x.settle()
}

// Resume undoes Pause.
func (x *Federation) Resume() {
	x.time.Resume()
	x.settle()
}

// Step moves a pause on to the next time at which a federate has something to do.
func (x *Federation) Step() error {
	switch state := x.RunState(); {
	case state == status.Running:
		return fmt.Errorf("federation %q is running; pause it first", x.config.Name)
	case state == status.Pausing:
		return fmt.Errorf("federation %q cannot step yet: %s", x.config.Name, x.explainPause())
	case !x.time.Step():
		return fmt.Errorf("federation %q has no next step, as no federate has asked for a later time", x.config.Name)
	}
	x.settle()
	return nil
}

// RunState says whether the federation is running, pausing or paused.
func (x *Federation) RunState() string {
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
