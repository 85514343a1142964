package core

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/timemgmt"
)

// loop gathers what happens in an instant that may never end.
type loop struct {
	suspected bool
	instant   timemgmt.Time
	recent    []loopStep // the last few, as a ring
	steps     int
	woken     *federate // whose turn has a step already
}

type loopStep struct{ federate, what string }

const loopSteps = 256

// watchForLoop starts or ends the gathering. Events that nobody hears have no names
// here, so their owners are asked to give them meanwhile.
func (x *Federation) watchForLoop() {
	if suspected, _ := x.time.Looping(); suspected != x.shared.loop.suspected {
		// Turns of the loop may alternate with others, so only a new instant clears it.
		if !suspected && x.time.Instant() == x.shared.loop.instant {
			return
		}
		x.shared.loop = loop{suspected: suspected, instant: x.time.Instant()}
		for _, f := range x.federates {
			if f.fastPath {
				f.tell(f.plan())
			}
		}
	}
}

// noteInLoop records a delivery to f, or with nil its grant.
func (f *federate) noteInLoop(m *message) {
	l := &f.x.shared.loop
	if !l.suspected {
		return
	}
	explained := l.woken == f
	if l.woken = f; m == nil {
		l.woken = nil
	}
	if m == nil && !explained || m != nil && m.sender != f { // its own event was noted when scheduled
		l.add(loopStep{f.name, f.describe(m)})
	}
}

func (f *federate) noteScheduling(name string, t timemgmt.Time) {
	if l := &f.x.shared.loop; l.suspected && t == l.instant && name != "" {
		l.add(loopStep{f.name, "schedules " + name})
	}
}

func (l *loop) add(step loopStep) {
	if len(l.recent) < loopSteps {
		l.recent = append(l.recent, step)
	} else {
		l.recent[l.steps%loopSteps] = step
	}
	l.steps++
}

func (f *federate) describe(m *message) string {
	switch {
	case m == nil:
		return "asks for that time again"
	case m.op == wire.Scheduled:
		return fmt.Sprintf("hears %s from %s", m.event.name, m.sender.name)
	case m.op == wire.Receive || m.op == wire.ReceiveDirected:
		return fmt.Sprintf("gets %s from %s", f.x.interaction(m.class).Path, m.sender.name)
	}
	return fmt.Sprintf("gets a change to a %s from %s", f.x.objectClass(m.object.class).Path, m.sender.name)
}

// Fault says why the federation cannot go on, or is empty.
func (x *Federation) Fault() string {
	if _, stuck := x.time.Looping(); !stuck {
		return x.saves.fault
	}
	var steps []string
	for _, step := range x.shared.loop.recent {
		steps = append(steps, step.federate+" "+step.what)
	}
	slices.Sort(steps)
	const most = 20
	if steps = slices.Compact(steps); len(steps) > most {
		steps = append(steps[:most], fmt.Sprintf("and %d more", len(steps)-most))
	}
	return fmt.Sprintf("a zero-delay loop at time %s: %s. Give one of these a delay; or if the instant does end, raise loop_limit, which is %d",
		x.config.Time.Format(x.shared.loop.instant), strings.Join(steps, "; "), x.config.Turns.loopLimit())
}
