package core

import (
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
)

// The phases follow the common start. One ends when each federate of the start has
// ended it, or has asked to advance. All that was sent in it has then been delivered,
// and nothing of the next has been sent.

func (f *federate) endPhase(*wire.Message) error {
	switch phases := f.x.config.Phases; {
	case f.inPhase:
		return BadRequest.With("%s already waits for the end of phase %d", f.name, f.phases)
	case phases == 0:
		return BadRequest.With("the federation has no phases; set phases in its file")
	case f.phases >= phases:
		return BadRequest.With("%s has no phase left to end: the federation has %d, and they come before any advance", f.name, phases)
	}
	f.phases++
	f.inPhase = true
	f.releaseHeld()
	f.becomeReady()
	return nil
}

// checkPhase ends the phases that all have ended, and reports whether any is left.
func (x *Federation) checkPhase() bool {
	for x.start.phase < x.config.Phases && (x.control.stopped || len(x.inPhaseStill()) == 0) {
		x.start.phase++
	}
	for _, f := range x.federates {
		if f.inPhase && f.phases <= x.start.phase {
			f.inPhase = false
			f.tell(wire.Message{Op: wire.PhaseEnded})
		}
	}
	return x.start.phase < x.config.Phases
}

// inPhaseStill names those that have not ended the present phase.
func (x *Federation) inPhaseStill() (names []string) {
	for _, name := range x.config.Expect {
		if f := x.byName[name]; f != nil && f.phases <= x.start.phase {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}
