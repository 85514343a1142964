package core

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/rti/status"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Explain says in a sentence who holds the others up, and why. It is empty when
// nobody waits, and stays the same while nothing moves.
func (x *Federation) Explain() string {
	var first *federate // of those that wait: by name, but time before all else
	waiting := 0
	for _, f := range x.federates {
		if !f.waiting() {
			continue
		}
		waiting++
		if first == nil || cmp.Or(cmp.Compare(first.urgency(), f.urgency()), cmp.Compare(f.name, first.name)) < 0 {
			first = f
		}
	}
	if fault := x.Fault(); fault != "" {
		return fault
	}
	if why := x.explainSave(first != nil); why != "" {
		return why
	}
	if x.time.Paused() && (first == nil || x.Begun()) {
		return x.explainPause()
	}
	if _, paced := x.Withheld(); first == nil || paced {
		return ""
	}
	why := first.explain()
	if waiting == len(x.federates) && waiting > 1 && x.Begun() {
		why += "; every federate is waiting"
	}
	return why
}

// explainSave says what a save or a restore waits for. One to come matters only once somebody waits.
func (x *Federation) explainSave(waiting bool) string {
	switch s := &x.saves; {
	case s.phase == saving:
		return fmt.Sprintf("the save %q waits for %s to save", s.Label, list(x.unfinished()))
	case s.phase == restoring:
		return fmt.Sprintf("the restore of %q waits for %s to restore", s.Label, list(x.unfinished()))
	case s.phase == storing:
		return fmt.Sprintf("the save %q is being stored", s.Label)
	case x.planned != nil && waiting && x.Begun() && !x.time.Paused():
		return fmt.Sprintf("the save %q waits for %s to reach time %s", x.planned.Label, list(x.barring()), x.config.Time.Format(*x.planned.Time))
	}
	return ""
}

func (x *Federation) barring() (names []string) {
	for _, f := range x.time.Barring() {
		names = append(names, f.Name())
	}
	slices.Sort(names)
	return names
}

// urgency is 1 for a wait on time, and 0 for any other.
func (f *federate) urgency() int { return min(len(f.request()), 1) }

// HoldsTime reports whether others may have to wait for a federate: it is regulating and
// at work, or time is frozen for a save or a restore that it has yet to answer.
func (x *Federation) HoldsTime(handle uint32) bool {
	switch f := x.byPort.at(handle); {
	case f == nil, x.saves.phase == loading && x.saves.requester == f:
		return false
	case f.part.step != 0:
		return !f.finished()
	default:
		return f.clock().Regulation() == timemgmt.On && !f.waiting()
	}
}

func (f *federate) waiting() bool {
	return f.awaiting > 0 || f.inPhase || f.request() != "" || f.synchronizing()
}

func (f *federate) synchronizing() bool {
	return slices.ContainsFunc(f.x.syncPoints, func(p *syncPoint) bool { return p.achieved.has(f.handle) })
}

// explain says what f, which waits, is waiting for.
func (f *federate) explain() string {
	x, show := f.x, f.x.config.Time.Format
	state, names := f.wait()
	switch {
	case state == status.Starting && len(x.start.unready) == 0 && f.awaiting == 0:
		return fmt.Sprintf("phase %d of %d waits for %s to end it, or to ask to advance", x.start.phase+1, x.config.Phases, list(names))
	case state == status.Starting && len(names) > 0:
		return fmt.Sprintf("the start waits for %s to join and declare", list(names)) + x.unexpected()
	case state == status.Starting:
		return fmt.Sprintf("%s waits for %d federates to join and declare, and has seen %d", f.name, f.awaiting, x.start.ready)
	case state == status.Synchronizing:
		p, _ := f.syncWait()
		why := fmt.Sprintf("%s waits at synchronization point %q for %s", f.name, p.label, list(names))
		for _, name := range names {
			if other, _ := x.byName[name].syncWait(); other != nil {
				return why + fmt.Sprintf(", while %s waits at %q", name, other.label)
			}
		}
		return why
	case state == status.Advancing && x.time.Stranded(f.time):
		return fmt.Sprintf("%s waits in %s for another federate to become regulating, as the model disables the switch nonRegulatedGrant", f.name, f.request())
	case f.clock().Regulation() == timemgmt.Pending:
		return fmt.Sprintf("%s waits in enableTimeRegulation to learn the time of %s, which does not answer", f.name, list(names))
	}
	// The least bound of all is never that of a federate that is advancing, for
	// that federate would have had its grant. So this one is the root cause.
	hindmost := x.time.Hindmost()
	if hindmost == nil {
		return ""
	}
	holder := x.byName[hindmost.Name()]
	what := f.request()
	if service, t := f.clock().Request(); service != 0 && t == x.config.Time.Final() {
		what += " to the final time"
	} else if service != 0 {
		what += " to " + show(t)
	}
	lookahead, _ := holder.clock().Lookahead()
	why := fmt.Sprintf("%s waits in %s for %s, which is at time %s with lookahead %s and has not asked to advance",
		f.name, what, holder.name, show(holder.clock().Now()), show(lookahead))
	if x.config.Turns != nil {
		why = fmt.Sprintf("%s waits in %s for %s, which has the turn at time %s and has not asked to advance",
			f.name, what, holder.name, show(holder.clock().Now()))
	}
	if holder.awaiting > 0 || holder.synchronizing() {
		if state, _ := holder.wait(); state != status.Advancing {
			why += ", as " + holder.explain()
		}
	}
	return why
}

// unexpected points to the usual reason why an expected federate is missing.
func (x *Federation) unexpected() string {
	var names []string
	for _, f := range x.federates {
		if !slices.Contains(x.config.Expect, f.name) {
			names = append(names, f.name)
		}
	}
	if names == nil {
		return ""
	}
	slices.Sort(names)
	return "; joined under a name that is not expected: " + list(names)
}

// list joins a few names, and counts the rest.
func list(names []string) string {
	const most = 5
	switch n := len(names); {
	case n <= 1:
		return strings.Join(names, "")
	case n <= most:
		return strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	default:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), n-most)
	}
}
