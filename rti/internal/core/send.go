package core

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// message is an update, interaction or removal, shared by all its receivers.
type message struct {
	op     wire.Op // the callback that delivers it
	flags  wire.Flags
	class  uint32  // of an interaction
	object *object // of the others
	sender *federate
	time   timemgmt.Time
	values wire.Values
	tag    []byte
	event  *event // of a scheduled event
}

func (m *message) ordered() bool { return m.flags&wire.SentTimestampOrder != 0 }

// route is one receiver of a message, and its view of the object, if any.
type route struct {
	to   *federate
	view *view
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

func (f *federate) update(call *wire.Message) error {
	v, err := f.view(call.Object)
	if err != nil {
		return err
	}
	o := v.object
	var orders [omt.Timestamp + 1]bool
	for h := range call.Values.All {
		a, err := f.owned(v, h)
		if err != nil {
			return err
		}
		orders[a.order] = true
	}
	m := f.compose(wire.Reflect, call)
	m.object = o
	order := omt.Receive
	if orders[omt.Timestamp] {
		order = omt.Timestamp
	}
	if err := f.stamp(&m, order); err != nil {
		return err
	}
	routes := f.x.routes[:0]
	for _, w := range o.views {
		if w != v && w.wants(m.values) {
			routes = append(routes, route{w.federate, w})
		}
	}
	if err := f.admit(call, routes); err != nil {
		return err
	}
	if m.ordered() && orders[omt.Receive] {
		// Attributes of the two order types travel as two messages.
		early := m
		early.flags &^= wire.SentTimestampOrder
		early.values = call.Values.Filter(func(h uint32) bool { return o.attribute(h).order == omt.Receive })
		m.values = call.Values.Filter(func(h uint32) bool { return o.attribute(h).order == omt.Timestamp })
		f.count(&early)
		f.x.dispatch(&early, early.wanting(routes))
		routes = m.wanting(routes)
	}
	f.count(&m)
	f.x.dispatch(&m, routes)
	return nil
}

// wants reports whether the view's federate subscribes to any of the values.
func (v *view) wants(values wire.Values) bool {
	for h := range values.All {
		if v.wanted.has(h) {
			return true
		}
	}
	return false
}

// wanting returns, as a new slice, the routes on which an update is wanted.
func (m *message) wanting(routes []route) (wanted []route) {
	for _, r := range routes {
		if r.view.wants(m.values) {
			wanted = append(wanted, r)
		}
	}
	return wanted
}

func (f *federate) send(call *wire.Message) error {
	x := f.x
	class, err := f.publishedInteraction(call.Class)
	if err != nil {
		return err
	}
	for h := range call.Values.All {
		if !class.Has(omt.ParameterHandle(h)) {
			return InteractionParameterNotDefined.With("class %s has no parameter with the handle %d", class.Path, h)
		}
	}
	m := f.compose(wire.Receive, call)
	m.class = call.Class
	if err := f.stamp(&m, f.interactionOrder(class)); err != nil {
		return err
	}
	routes := x.routes[:0]
	for c := class; c != nil; c = c.Parent {
		for _, g := range x.interactionSubscribers[uint32(c.Handle)] {
			if g != f && g.hearsAs(class) == c {
				routes = append(routes, route{to: g})
			}
		}
	}
	if err := f.admit(call, routes); err != nil {
		return err
	}
	f.count(&m)
	x.dispatch(&m, routes)
	return nil
}

// count adds a message that f has sent to the figures, and to the trace.
func (f *federate) count(m *message) {
	x := f.x
	f.sent++
	x.totals.sent++
	x.totals.bytes += uint64(len(m.values) + len(m.tag))
	if x.config.Observed && m.ordered() {
		seen := wire.Message{Op: m.op, Text: f.name, Class: m.class, Time: uint64(m.time), Limit: x.time.Rank(f.time), Values: m.values, Tag: m.tag}
		if m.object != nil {
			seen.Class, seen.Name = m.object.class, m.object.name
		}
		x.outputs = append(x.outputs, Output{Observer, seen})
	}
}
