package core

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Turns describes a federation that is one shared event queue.
type Turns struct {
	Listeners []Listener // in the order in which they hear
	// LoopLimit is how many turns of one instant may each cause the next. Zero means 10,000.
	LoopLimit int
}

// Listener says that one federate hears the scheduled events of another.
type Listener struct {
	Federate, To string
	Events       []string // their names; none for all
}

func (t *Turns) loopLimit() int { return cmp.Or(t.LoopLimit, 10_000) }

// sharedQueue is the federation's own part of the event list.
type sharedQueue struct {
	bytes   int
	members int // goes up with each join, which outdates every audience
	loop    loop
}

// agenda is one federate's part of the event list.
type agenda struct {
	events    map[uint32]*timemgmt.Scheduled[delivery]  // by its key
	audiences map[string][]*timemgmt.Federate[delivery] // by event name
	members   int                                       // when those were found
}

func (a *agenda) keep(key uint32, e *timemgmt.Scheduled[delivery]) {
	if a.events == nil {
		a.events = map[uint32]*timemgmt.Scheduled[delivery]{}
	}
	a.events[key] = e
}

// event is what a scheduled event has beside a message's sender, time and tag.
type event struct {
	key      uint32
	priority uint64
	name     string
	heard    bool
}

func (f *federate) plan() wire.Message {
	config := &f.x.config
	plan := wire.Message{Op: wire.Plan, Code: uint32(config.Phases)}
	if config.Turns == nil {
		return plan
	}
	plan.Flags = wire.Turns | wire.Yes.If(f.x.shared.loop.suspected)
	for _, l := range config.Turns.Listeners {
		if l.To == f.name {
			plan.Flags |= wire.All.If(len(l.Events) == 0)
			for _, name := range l.Events {
				plan.Items = append(plan.Items, wire.Item{Name: name})
			}
		}
	}
	return plan
}

// audience returns f and the listeners to one of its events.
func (f *federate) audience(name string) []*timemgmt.Federate[delivery] {
	const mostNames = 1 << 10 // in case they hold serial numbers
	x, a := f.x, &f.agenda
	if a.members != x.shared.members || len(a.audiences) > mostNames {
		a.members, a.audiences = x.shared.members, map[string][]*timemgmt.Federate[delivery]{}
	}
	audience := a.audiences[name]
	if audience != nil {
		return audience
	}
	audience = append(audience, f.time)
	for _, l := range x.config.Turns.Listeners {
		hears := l.To == f.name && name != "" && (len(l.Events) == 0 || slices.Contains(l.Events, name))
		if g := x.byName[l.Federate]; hears && g != nil && !slices.Contains(audience, g.time) {
			audience = append(audience, g.time)
		}
	}
	a.audiences[name] = audience
	return audience
}

func (f *federate) schedule(call *wire.Message) error {
	x, t, priority := f.x, timemgmt.Time(call.Time), math.Float64frombits(call.Limit)
	if err := f.clock().CheckSchedule(t, priority); err != nil {
		return err
	}
	if f.agenda.events[call.Object] != nil {
		return RTIinternalError.With("%s already has an event with the key %d", f.name, call.Object)
	}
	if limit := 2 * x.config.QueueLimit; limit > 0 && x.shared.bytes >= limit {
		return RTIinternalError.With("the shared event queue holds %d bytes, and the limit is %d; schedule fewer events ahead", x.shared.bytes, limit)
	}
	f.noteScheduling(call.Name, t)
	audience := f.audience(call.Name)
	m := &message{
		op: wire.Scheduled, sender: f, time: t, tag: bytes.Clone(call.Tag),
		event: &event{key: call.Object, priority: call.Limit, name: call.Name, heard: len(audience) > 1},
	}
	f.agenda.keep(call.Object, x.time.Schedule(audience, t, priority, delivery{message: m}))
	x.shared.bytes += m.weight()
	return nil
}

// cancel does nothing for an event that has happened.
func (f *federate) cancel(call *wire.Message) error {
	if e := f.agenda.events[call.Object]; e != nil && f.x.time.Cancel(e) {
		f.x.shared.bytes -= e.Message().message.weight()
		delete(f.agenda.events, call.Object)
	}
	return nil
}

// leaveAgenda cancels the events that only f would have had. Those that are heard still
// happen, as what it has sent still arrives.
func (f *federate) leaveAgenda() {
	for _, e := range inOrder(f.agenda.events) {
		if event := e.Message().message.event; !event.heard {
			_ = f.cancel(&wire.Message{Object: event.key}) // it never fails
		}
	}
}

// fired follows an event's leaving the list. One that is heard counts as a message.
func (x *Federation) fired(m *message, rank uint64) {
	x.shared.bytes -= m.weight()
	delete(m.sender.agenda.events, m.event.key)
	if !m.event.heard {
		return
	}
	m.sender.sent++
	x.totals.sent++
	x.totals.bytes += uint64(len(m.tag))
	if x.watcher != nil {
		x.watcher.Sent(m.sighting())
	}
	if x.config.Observed {
		seen := wire.Message{Op: m.op, Text: m.sender.name, Name: m.event.name, Time: uint64(m.time), Limit: rank, Tag: m.tag}
		x.outputs = append(x.outputs, Output{Observer, seen})
	}
}

// hear gives f an event. Its owner needs only the key.
func (f *federate) hear(m *message, order wire.Flags) {
	out := wire.Message{Op: m.op, Flags: wire.Timed | wire.SentTimestampOrder | order, Time: uint64(m.time)}
	if m.sender == f {
		out.Object = m.event.key
	} else {
		out.Federate, out.Name, out.Tag, out.Limit = f.meet(m.sender), m.event.name, m.tag, m.event.priority
		f.received++
		f.x.totals.received++
		if f.x.watcher != nil {
			f.x.watcher.Delivered(m.kind(), f.party())
		}
	}
	f.tell(out)
}
