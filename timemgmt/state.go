package timemgmt

import "container/heap"

// The names of the fields here are stored in saves, so they never change.

// ClockState is all of a [Clock] that changes.
type ClockState struct {
	Regulation, Constraint              Switch
	Now, Open                           Time
	Lookahead, Bound, Promised, Longest Time
	Service                             Service
	Requested                           Time
}

// State returns the clock's state.
func (c *Clock) State() ClockState {
	return ClockState{c.regulation, c.constraint, c.now, c.open, c.lookahead, c.bound, c.promised, c.longest, c.service, c.requested}
}

// Restore puts the clock in a state.
func (c *Clock) Restore(s ClockState) {
	*c = Clock{c.kind, c.turns, s.Regulation, s.Constraint, s.Now, s.Open, s.Lookahead, s.Bound, s.Promised, s.Longest, s.Service, s.Requested}
}

// State is what a save keeps of a frozen [Coordinator], with its messages in the form S.
// It leaves out what an operator has done: a pause, the pace and the end.
type State[S any] struct {
	Federates []FederateState[S]
	Serial    uint64
	Departed  Time
	Turns     *TurnsState[S]
}

// FederateState is one federate's part of a [State].
type FederateState[S any] struct {
	Name             string
	Clock            ClockState
	Queue            []EntryState[S]
	Depth            int
	Parked, Finished bool
}

// EntryState is a queued message.
type EntryState[S any] struct {
	Time         Time
	Rank, Serial uint64
	Depth        int
	Sender       string
	Message      S
}

// TurnsState is the shared event queue.
type TurnsState[S any] struct {
	Now              Time
	Count            uint64
	Depth, AtInstant int
	Agenda           []EventState[S]
	Firing           *EventState[S] // with those of its audience that have yet to get it
}

// EventState is a scheduled event.
type EventState[S any] struct {
	Time     Time
	Priority float64
	Serial   uint64
	Depth    int
	Audience []ListenerState
	Message  S
}

// ListenerState is one of an event's audience.
type ListenerState struct {
	Name string
	Gone bool
}

// Save returns the state of c.
func Save[M, S any](c *Coordinator[M], save func(M) S) State[S] {
	s := State[S]{Serial: c.serial, Departed: c.departed}
	for _, f := range c.federates {
		saved := FederateState[S]{Name: f.name, Clock: f.clock.State(), Depth: f.depth, Parked: f.parked, Finished: f.finished}
		for _, e := range f.queue.all() {
			saved.Queue = append(saved.Queue, EntryState[S]{e.time, e.rank, e.serial, e.depth, e.sender, save(e.message)})
		}
		s.Federates = append(s.Federates, saved)
	}
	event := func(e *Scheduled[M], audience []*Federate[M]) EventState[S] {
		saved := EventState[S]{e.time, e.priority, e.serial, e.depth, nil, save(e.message)}
		for _, f := range audience {
			saved.Audience = append(saved.Audience, ListenerState{f.name, f.gone})
		}
		return saved
	}
	if t := c.turns; t != nil {
		s.Turns = &TurnsState[S]{Now: t.now, Count: t.count, Depth: t.depth, AtInstant: t.atInstant}
		for _, e := range t.agenda {
			s.Turns.Agenda = append(s.Turns.Agenda, event(e, e.audience))
		}
		if len(t.audience) > 0 {
			s.Turns.Firing = new(event(t.firing, t.audience))
		}
	}
	return s
}

// Restore puts c in a state. The state's federates must have just joined it, in their
// order, and c must take turns if the state does. It returns the events on the list.
func Restore[M, S any](c *Coordinator[M], s State[S], load func(receiver *Federate[M], message S) M) []*Scheduled[M] {
	c.serial, c.departed = s.Serial, s.Departed
	byName := map[string]*Federate[M]{}
	for i, saved := range s.Federates {
		f := c.federates[i]
		f.clock.Restore(saved.Clock)
		byName[f.name], f.depth, f.parked, f.finished = f, saved.Depth, saved.Parked, saved.Finished
		for _, e := range saved.Queue {
			f.queue.push(&entry[M]{e.Time, e.Rank, e.Depth, e.Sender, e.Serial, load(f, e.Message)})
		}
		if c.rank(f); f.clock.regulation == Pending || f.clock.constraint == Pending {
			c.enabling = append(c.enabling, f)
		}
	}
	t := c.turns
	if t == nil {
		return nil
	}
	event := func(saved EventState[S]) *Scheduled[M] {
		e := &Scheduled[M]{time: saved.Time, priority: saved.Priority, serial: saved.Serial, depth: saved.Depth, message: load(nil, saved.Message)}
		for _, l := range saved.Audience {
			f := byName[l.Name]
			if l.Gone {
				f = c.Stranger(l.Name)
			}
			e.audience = append(e.audience, f)
		}
		return e
	}
	t.now, t.count, t.depth, t.atInstant = s.Turns.Now, s.Turns.Count, s.Turns.Depth, s.Turns.AtInstant
	for _, saved := range s.Turns.Agenda {
		heap.Push(&t.agenda, event(saved))
	}
	if s.Turns.Firing != nil {
		t.firing = event(*s.Turns.Firing)
		t.audience = t.firing.audience
	}
	return t.agenda
}

// Stranger returns a federate that has left, to stand as the sender of what it left behind.
func (c *Coordinator[M]) Stranger(name string) *Federate[M] {
	f := c.newFederate(0, name)
	f.gone = true
	return f
}
