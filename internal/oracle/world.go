package oracle

import (
	"cmp"
	"slices"
)

// world is a federation.
type world struct {
	unit      Time
	federates []*federate
	events    []Event
}

type federate struct {
	who   int
	name  string
	hears [Topics]bool

	now    Time
	closed bool // a plain advance has ended the instant now

	regulating bool
	lookahead  Time
	floor      Time // others have been told that it sends nothing earlier
	promise    Time // the part of floor that is due to a longer lookahead

	constrained, wantsConstraint, async bool

	request Op // the pending advance, if any
	to      Time

	queue, held []message
}

type message struct {
	id, topic int
	time      Time
	sender    string
}

func (m message) compare(n message) int {
	return cmp.Or(cmp.Compare(m.time, n.time), cmp.Compare(m.sender, n.sender), cmp.Compare(m.id, n.id))
}

// open returns the earliest timestamp that f may still be sent.
func (f *federate) open() Time {
	if f.closed {
		return f.now + 1
	}
	return f.now
}

// boundIfGranted returns the earliest timestamp that f could send, were its
// request granted t.
func (f *federate) boundIfGranted(t Time) Time {
	bound := max(f.floor, t+f.lookahead)
	if f.request.Plain() {
		bound = max(bound, t+1)
	}
	return min(bound, Final+1)
}

// sendsFrom returns the earliest timestamp that f may send now.
func (f *federate) sendsFrom() Time {
	if f.request == "" {
		return f.floor
	}
	return f.boundIfGranted(f.to)
}

func (f *federate) wakeable() bool { return f.constrained && (f.request == NMR || f.request == NMRA) }

// target returns what f's request would be granted now.
func (f *federate) target() Time {
	if f.wakeable() && len(f.queue) > 0 {
		return min(f.to, f.queue[0].time)
	}
	return f.to
}

// galts returns, for each federate, the least bound of the other regulating
// ones. It starts from the hope that nobody is woken early, and lowers the
// bounds until they agree with each other.
func (w *world) galts() []Time {
	bounds, galts := make([]Time, len(w.federates)), make([]Time, len(w.federates))
	for i := range galts {
		bounds[i], galts[i] = Final+1, Final+1
	}
	for changed := true; changed; {
		changed = false
		for i, f := range w.federates {
			if f.regulating && f.wakeable() {
				bounds[i] = f.boundIfGranted(min(f.target(), galts[i]))
			} else if f.regulating {
				bounds[i] = f.sendsFrom()
			}
		}
		for i := range galts {
			for j, bound := range bounds {
				if j != i && bound < galts[i] {
					galts[i], changed = bound, true
				}
			}
		}
	}
	return galts
}

// settle ends, one at a time, every wait that can safely end.
func (w *world) settle() {
	for w.endOneWait() {
	}
	slices.SortStableFunc(w.events, func(a, b Event) int { return cmp.Compare(a.To, b.To) })
}

func (w *world) endOneWait() bool {
	for i, galt := range w.galts() {
		f := w.federates[i]
		switch t := f.target(); {
		case f.wantsConstraint && galt >= f.now:
			f.wantsConstraint, f.constrained, f.closed = false, true, false
			w.events = append(w.events, Event{To: f.who, Kind: Constrained, Time: f.now})
			return true
		case f.request != "" && (!f.constrained || galt > t || galt == t && !f.request.Plain()):
			f.floor = f.boundIfGranted(t)
			f.closed = f.request.Plain() || f.closed && t == f.now
			f.now, f.request = t, ""
			w.dequeue(f, Ordered, t)
			w.events = append(w.events, Event{To: f.who, Kind: Grant, Time: t})
			return true
		}
	}
	return false
}

func (w *world) deliver(f *federate, kind Kind, m message) {
	w.events = append(w.events, Event{f.who, kind, m.time, m.id})
}

func (w *world) dequeue(f *federate, kind Kind, until Time) {
	for ; len(f.queue) > 0 && f.queue[0].time <= until; f.queue = f.queue[1:] {
		w.deliver(f, kind, f.queue[0])
	}
}

func (w *world) releaseHeld(f *federate) {
	for _, m := range f.held {
		w.deliver(f, Unordered, m)
	}
	f.held = nil
}
