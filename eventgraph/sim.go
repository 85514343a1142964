package eventgraph

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
)

// Sim is a model's clock, event list and entities. The zero Sim is ready for use. It must
// not be copied, and is not safe for concurrent use.
//
// Events occur by time, then by highest priority, then in the order of scheduling.
type Sim struct {
	// Output gets what the model prints. Nil discards it.
	Output io.Writer
	// Verbose prints each event to Output, and the event list that it leaves.
	Verbose bool
	// WarmUp is the time before which statistics take no account of what they see.
	WarmUp float64

	now       float64
	pending   heap // read it through list
	vacant    bool // its first place is that of an event that has occurred
	spare     *notice
	scheduled uint64
	occurred  uint64

	entities []*Entity
	resets   []func()
	fresh    []*bool // the marks of the routes that are up to date

	started, stopped bool
	ctx              context.Context // of the call of Run that is under way
	occurring        *notice
	handling         *handler
}

// interruptEvery is how many events may pass before Run looks at its context.
const interruptEvery = 1024

// Now returns the model's time.
func (s *Sim) Now() float64 { return s.now }

// Events returns how many events have occurred since the last reset.
func (s *Sim) Events() uint64 { return s.occurred }

// Entities returns the entities, in the order of their creation, without their parts.
func (s *Sim) Entities() []*Entity {
	return slices.DeleteFunc(slices.Clone(s.entities), func(e *Entity) bool { return e.whole != nil })
}

// OnReset has f called at the start of each replication, before the entities are reset.
// It is for listeners, such as statistics.
func (s *Sim) OnReset(f func()) { s.resets = append(s.resets, f) }

// Reset starts a replication. It empties the event list and sets the clock to 0. Then it
// resets each entity, and schedules its event Run at time 0 with the highest priority.
// The first replication needs no call of it.
func (s *Sim) Reset() error {
	for len(s.list().notices) > 0 {
		n := s.list().notices[len(s.list().notices)-1]
		s.take(n)
		s.release(n)
	}
	s.started = false
	return s.Start()
}

// Start starts the first replication, unless it has started. Run and Step call it.
func (s *Sim) Start() (err error) {
	if s.started {
		return nil
	}
	defer s.catch(&err)
	s.now, s.occurred, s.started, s.stopped = 0, 0, true, false
	for _, f := range s.resets {
		f()
	}
	for _, e := range s.entities {
		s.handling = &handler{entity: e, name: runEvent}
		for _, f := range e.resets {
			f()
		}
		e.kindOf(runEvent, nil).schedule(0, Highest, nil)
	}
	return nil
}

// Run makes events occur up to and at a time, and leaves the clock there. Events of the
// lowest priority at that time stay pending. For an infinite time it runs until the event
// list is empty. It ends early after [Sim.Stop]. A later call goes on from where it ended.
//
// The error is a [*Fault], which wraps the context's cause if that has ended.
func (s *Sim) Run(ctx context.Context, until float64) (err error) {
	s.ctx = ctx
	defer func() { s.ctx = nil }()
	if err := s.Start(); err != nil {
		return err
	}
	defer s.catch(&err)
	if !(until >= s.now) {
		return fmt.Errorf("cannot run until %v, as the time is %v", until, s.now)
	}
	for s.stopped = false; len(s.list().notices) > 0 && !s.stopped; {
		n := s.list().notices[0]
		if n.time > until || n.time == until && n.priority <= Lowest {
			break
		}
		if s.occur(n); s.occurred%interruptEvery == 0 {
			s.CheckInterrupt()
		}
	}
	if !s.stopped && !math.IsInf(until, 1) {
		s.now = until
	}
	return nil
}

// Step makes the next event occur, and reports whether there was one. It fails as Run does.
func (s *Sim) Step(ctx context.Context) (occurred bool, err error) {
	s.ctx = ctx
	defer func() { s.ctx = nil }()
	if err := s.Start(); err != nil || len(s.list().notices) == 0 {
		return false, err
	}
	defer s.catch(&err)
	s.stopped = false
	s.occur(s.list().notices[0])
	s.CheckInterrupt()
	return true, nil
}

func (s *Sim) occur(n *notice) {
	s.takeFirst(n)
	s.now, s.occurring = n.time, n
	s.occurred++
	if s.Verbose {
		s.printEvent(n)
	}
	for _, h := range n.kind.wired().handlers {
		if s.handling = h; h.plain != nil {
			h.plain()
		} else {
			h.run(n.args)
		}
	}
	if s.Verbose {
		s.printEventList()
	}
	s.release(n)
}

// Stop ends the call of Run once the present event has been heard by all.
func (s *Sim) Stop() { s.stopped = true }

// Stopped reports whether the last call of Run or Step was ended by [Sim.Stop].
func (s *Sim) Stopped() bool { return s.stopped }

// StopAfter stops each replication when an entity's event has occurred so many times.
func (s *Sim) StopAfter(count int, c Component, event string) {
	seen := 0
	s.OnReset(func() { seen = 0 })
	c.entity().Hear(event, func(Notice) {
		if seen++; seen == count {
			s.Stop()
		}
	})
}

// Next returns the event that is to occur next, if there is one.
func (s *Sim) Next() (Notice, bool) {
	if len(s.list().notices) == 0 {
		return Notice{}, false
	}
	return s.list().notices[0].describe(), true
}
