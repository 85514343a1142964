package core

import (
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// message is an update, interaction or removal, shared by all its receivers.
type message struct {
	op             wire.Op // the callback that delivers it
	retractable    bool    // as it was sent
	flags          wire.Flags
	transportation uint16
	class          uint32  // of an interaction
	object         *object // of the others, and of a directed interaction
	sender         *federate
	time           timemgmt.Time
	number         uint64 // among its sender's, if it goes in timestamp order
	values         wire.Values
	tag            []byte
	regions        []uint32 // to convey
	event          *event   // of a scheduled event
}

func (m *message) ordered() bool { return m.flags&wire.SentTimestampOrder != 0 }

// route is one receiver of a message, and its view of the object, if any.
type route struct {
	to   *federate
	view *view
	as   uint32 // the class of an interaction, where regions have decided that
}

func (f *federate) compose(op wire.Op, call *wire.Message) message {
	m := message{op: op, flags: call.Flags & wire.Timed, sender: f, values: call.Values, tag: call.Tag}
	if call.Has(wire.Timed) {
		m.time = timemgmt.Time(call.Time)
	}
	return m
}

// stamp checks m's time, and decides its order. Timestamp order needs all of:
// that order type, a timestamp, and a regulating sender. Otherwise a timestamp
// just travels with the message.
func (f *federate) stamp(m *message, order omt.Order) error {
	if m.flags&wire.Timed == 0 || order != omt.Timestamp || f.clock().Regulation() != timemgmt.On {
		return f.clock().CheckTime(m.time)
	}
	m.flags |= wire.SentTimestampOrder
	return f.clock().CheckSend(m.time)
}

// unlessCrossed drops a quiet call about an object whose removal is on its way to the caller.
func (f *federate) unlessCrossed(call *wire.Message, notKnown error) error {
	if !call.Has(wire.Quiet) || call.Object == 0 || call.Object > f.x.lastObject || f.known[call.Object] != nil {
		return notKnown
	}
	for _, objects := range f.x.objects {
		if objects[call.Object] != nil {
			return notKnown
		}
	}
	return nil
}

func (f *federate) update(call *wire.Message) error {
	v, err := f.view(call.Object)
	if err != nil {
		return f.unlessCrossed(call, err)
	}
	m, o := f.compose(wire.Reflect, call), v.object
	m.object, m.transportation = o, uint16(wire.Reliable)
	var first *attribute
	order, mixed := omt.Receive, false
	for h := range call.Values.All {
		a, err := f.owned(v, h)
		if err != nil {
			return err
		}
		if first == nil {
			first, m.transportation = a, a.transportation
		}
		order, mixed = max(order, a.order), mixed || a.order != first.order || a.transportation != first.transportation
	}
	if err := f.stamp(&m, order); err != nil {
		return err
	}
	routes := m.viewers(f.x.routes[:0])
	if err := f.admit(call, routes); err != nil {
		return err
	}
	f.number(&m, call)
	if !v.updated {
		v.updated = true
		f.tallies.add(objectsUpdated, 0, o.class)
	}
	if convey := o.regions != nil && conveys(routes); mixed || convey {
		for _, part := range f.x.parts(&m, convey) {
			f.emit(&part, part.viewers(f.x.routes[:0]))
		}
	} else {
		f.emit(&m, routes)
	}
	return nil
}

// viewers appends the routes of an update.
func (m *message) viewers(routes []route) []route {
	var first uint32
	for first = range m.values.All {
		break
	}
	// The first value usually decides. With no call in the loop, the views' cache misses overlap.
	for _, w := range m.object.views {
		if w.federate != m.sender && (w.reflects(first) || w.wants(m.values)) {
			routes = append(routes, route{to: w.federate, view: w})
		}
	}
	return routes
}

// wants reports whether the view's federate would reflect any of the values.
func (v *view) wants(values wire.Values) bool {
	for h := range values.All {
		if v.reflects(h) {
			return true
		}
	}
	return false
}

// parts splits an update, as one callback has one order, one transportation type and one
// set of regions. The parts in receive order come first.
func (x *Federation) parts(m *message, convey bool) (parts []message) {
	o := m.object
	for h, data := range m.values.All {
		a, part := o.attribute(h), *m
		if part.transportation, part.values = a.transportation, nil; a.order != omt.Timestamp {
			part.flags, part.number, part.retractable = m.flags&^wire.SentTimestampOrder, 0, false
		}
		if convey {
			part.regions = conveyed(o.regions[h], x.terms.attributeRealm(o.class, h))
		}
		i := slices.IndexFunc(parts, func(p message) bool {
			return p.flags == part.flags && p.transportation == part.transportation && slices.Equal(p.regions, part.regions)
		})
		if i < 0 {
			i, parts = len(parts), append(parts, part)
		}
		parts[i].values = parts[i].values.Append(h, data)
	}
	slices.SortStableFunc(parts, func(a, b message) int { return int(a.flags) - int(b.flags) })
	return parts
}

// composeInteraction checks the parameters and the time.
func (f *federate) composeInteraction(op wire.Op, class *omt.InteractionClass, call *wire.Message) (message, error) {
	m := f.compose(op, call)
	for h := range call.Values.All {
		if !class.Has(omt.ParameterHandle(h)) {
			return m, InteractionParameterNotDefined.With("class %s has no parameter with the handle %d", class.Path, h)
		}
	}
	m.class, m.transportation = call.Class, f.interactionTransportation(class)
	err := f.stamp(&m, f.interactionOrder(class))
	return m, err
}

func (f *federate) send(call *wire.Message) error {
	x := f.x
	class, err := f.publishedInteraction(call.Class)
	if err != nil {
		return err
	}
	m, err := f.composeInteraction(wire.Receive, class, call)
	if err != nil {
		return err
	}
	var routes []route
	if call.Has(wire.Regional) {
		_, sent, err := f.interactionRegions(call, true)
		if err != nil {
			return err
		}
		m.flags |= wire.Regional
		routes = x.regionalRoutes(&m, class, sent)
	} else {
		routes = x.listeners(&m, class)
	}
	if err := f.admit(call, routes); err != nil {
		return err
	}
	f.number(&m, call)
	f.emit(&m, routes)
	if x.mom.commands.has(call.Class) {
		x.takeCommand(f, class, call.Values)
	}
	return nil
}

// listeners returns the routes of an interaction in the default region.
func (x *Federation) listeners(m *message, class *omt.InteractionClass) []route {
	routes := x.routes[:0]
	for c := class; c != nil; c = c.Parent {
		subscribers := x.interactionSubscribers.at(uint32(c.Handle))
		for _, g := range subscribers.all {
			switch {
			case g == m.sender || g.hearsAs(class) != c:
			case len(subscribers.all) == len(subscribers.everywhere):
				routes = append(routes, route{to: g})
			default:
				routes = g.routeAs(routes, m, class, nil, nil)
			}
		}
	}
	return routes
}

// emit sends an update or an interaction that has passed every check.
func (f *federate) emit(m *message, routes []route) {
	switch f.count(m); m.op {
	case wire.Reflect:
		f.tallies.add(updatesSent, m.transportation, m.object.class)
	case wire.Receive:
		f.tallies.add(interactionsSent, m.transportation, m.class)
	default:
		f.tallies.add(directedSent, m.transportation, m.class)
	}
	if m.ordered() && f.x.switches.has(wire.DelaySubscriptionEvaluation) {
		f.x.shelve(m, routes)
	}
	f.x.dispatch(m, routes)
}

// count adds a message that f has sent to the figures, and to the trace.
func (f *federate) count(m *message) {
	x := f.x
	if f == x.rti {
		return
	}
	f.sent++
	x.totals.sent++
	x.totals.bytes += uint64(len(m.values) + len(m.tag))
	if x.watcher != nil {
		x.watcher.Sent(m.sighting())
	}
	if x.config.Observed && m.ordered() {
		seen := wire.Message{Op: m.op, Text: f.name, Class: m.class, Time: uint64(m.time), Limit: x.time.Rank(f.time), Values: m.values, Tag: m.tag}
		if m.retractable {
			seen.Federate, seen.Code = f.handle, uint32(m.number)
		}
		if m.object != nil {
			seen.Name = m.object.name
			if m.op != wire.ReceiveDirected {
				seen.Class = m.object.class
			}
		}
		x.outputs = append(x.outputs, Output{Observer, seen})
	}
}
