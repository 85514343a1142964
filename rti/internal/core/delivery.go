package core

import (
	"bytes"
	"slices"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// delivery is a message that waits for one receiver.
type delivery struct {
	message *message
	view    *view
}

// kept returns a copy of m that outlives the call that brought it, without
// pinning the whole frame.
func (m *message) kept() *message {
	k := *m
	k.values, k.tag = bytes.Clone(m.values), bytes.Clone(m.tag)
	return &k
}

// narrowed returns a copy of m with only the part that regions let through on a route, or
// nil if that is all of it. Regions count as they are at the sending, however long it waits.
func (r *route) narrowed(m *message) *message {
	values, class := m.values, m.class
	if r.as != 0 && r.as != m.class {
		as := r.to.x.interaction(r.as)
		values, class = values.Filter(func(h uint32) bool { return as.Has(omt.ParameterHandle(h)) }), r.as
	} else if m.op == wire.Reflect {
		values = values.Filter(func(h uint32) bool { return !r.view.outside.has(h) })
	}
	if class == m.class && len(values) == len(m.values) {
		return nil
	}
	narrow := *m
	narrow.values, narrow.class = values, class
	return narrow.kept()
}

// dispatch gives m to each receiver, now or when it is due.
func (x *Federation) dispatch(m *message, routes []route) {
	x.routes = nil // a delivery can lead to another dispatch
	var kept *message
	for i := range routes {
		r := &routes[i]
		var own *message
		if r.as != 0 || r.view != nil && len(r.view.outside) > 0 {
			own = r.narrowed(m)
		}
		keep := func() *message {
			if own != nil {
				return own
			} else if kept == nil {
				kept = m.kept()
			}
			return kept
		}
		switch f := r.to; {
		case m.ordered() && f.clock().Constraint() == timemgmt.On:
			x.time.Enqueue(m.sender.time, f.time, m.time, f.charge(delivery{keep(), r.view}))
		case m.op == wire.Remove && r.view.queued > 0:
			r.view.removal = keep()
		case !f.receptive():
			f.hold(delivery{keep(), r.view})
		case own != nil:
			f.deliver(own, r.view, 0)
		default:
			f.deliver(m, r.view, 0)
		}
	}
	x.routes = routes[:0]
}

// receptive reports whether f can be given a receive-order message now.
func (f *federate) receptive() bool {
	c := f.clock()
	service, _ := c.Request()
	return f.asynchronous || service != 0 || f.inPhase || c.Constraint() != timemgmt.On
}

// hold keeps a receive-order message until f next asks to advance. That request
// must come here, so f loses its horizon.
func (f *federate) hold(d delivery) {
	f.held = append(f.held, f.charge(d))
	f.x.time.Recall(f.time)
}

func (f *federate) releaseHeld() {
	held := f.held
	f.held = nil
	for _, d := range held {
		f.deliverQueued(d, 0)
	}
}

// charge counts d against the federate that it waits for.
func (f *federate) charge(d delivery) delivery {
	f.queuedBytes += d.message.weight()
	if d.view != nil {
		d.view.queued++
	}
	return d
}

// discharge undoes charge. A removal that waited behind d may now follow.
func (f *federate) discharge(d delivery) {
	f.queuedBytes -= d.message.weight()
	v := d.view
	if v == nil {
		return
	}
	if v.queued--; v.queued == 0 && v.removal != nil {
		f.deliver(v.removal, v, 0)
	}
}

func (f *federate) deliverQueued(d delivery, order wire.Flags) {
	f.noteInLoop(d.message)
	if d.message.op == wire.Scheduled {
		f.hear(d.message, order)
		return
	}
	f.deliver(d.message, d.view, order)
	f.discharge(d)
	if d.message.op == wire.Remove && d.view.queued > 0 {
		f.drop(func(later delivery) bool { return later.view == d.view }) // stamped after the object's end
	}
}

// unwanted reports whether a message that waits for f would not be delivered.
func (f *federate) unwanted(d delivery) bool {
	switch m := d.message; {
	case d.view != nil && d.view.gone:
		return true
	case m.op == wire.Receive:
		return f.hearsAs(f.x.interaction(m.class)) == nil
	case m.op == wire.ReceiveDirected:
		return d.view.hearsDirectedAs(f.x.interaction(m.class)) == nil
	case m.op == wire.Reflect:
		return len(m.values.Filter(d.view.wanted.attributes.has)) == 0
	}
	return false
}

// reviewQueue follows a change to f's subscriptions. It takes out the waiting messages that
// will not be delivered, so that none of them ends a nextMessageRequest.
func (f *federate) reviewQueue() {
	shelved := f.shelf
	f.shelf = nil
	dropped := f.drop(f.unwanted)
	if f.x.switches.has(wire.DelaySubscriptionEvaluation) {
		f.reshelve(shelved, dropped)
	}
}

// drop takes out the waiting messages that pick chooses.
func (f *federate) drop(pick func(delivery) bool) []delivery { return f.dropAt(nil, pick) }

// dropAt is drop, given the timestamp of all that pick chooses, if that is known.
func (f *federate) dropAt(t *timemgmt.Time, pick func(delivery) bool) (dropped []delivery) {
	drop := func(d delivery) bool {
		if !pick(d) {
			return false
		}
		dropped = append(dropped, d)
		return true
	}
	f.unshelve(pick)
	f.held = slices.DeleteFunc(f.held, drop)
	if f.time.Queued() > 0 {
		if f.x.discarded = true; t != nil {
			f.x.time.DiscardAt(f.time, *t, drop)
		} else {
			f.x.time.Discard(f.time, drop)
		}
	}
	for _, d := range dropped {
		if v := d.view; v != nil && v.queued == 1 && v.removal != nil && !f.receptive() {
			f.hold(delivery{v.removal, v})
			v.removal = nil
		}
		f.discharge(d)
	}
	return dropped
}

// deliver gives f as much of m as it subscribes to now.
func (f *federate) deliver(m *message, v *view, order wire.Flags) {
	var object, class uint32
	var values wire.Values
	if v != nil {
		if v.gone {
			return
		}
		v.announce()
		object = m.object.handle
	}
	switch m.op {
	case wire.Receive, wire.ReceiveDirected:
		class, values = f.receive(m, v)
	case wire.Reflect:
		if values = v.reflect(m, order); len(values) == 0 {
			return
		}
	}
	if m.retractable {
		m.reach(f)
	}
	sender := f.meet(m.sender)
	out := f.draft()
	out.Op, out.Flags, out.Federate, out.Object, out.Class = m.op, m.flags&^wire.Regional|order, sender, object, class
	out.Time, out.Limit, out.Code, out.Values, out.Tag = uint64(m.time), m.number, uint32(m.transportation), values, m.tag
	if m.regions != nil && f.switches.has(wire.ConveyRegions) {
		out.Flags, out.Handles = out.Flags|wire.Regional, m.regions
	}
	f.post()
	f.received++
	f.x.totals.received++
	if f.x.watcher != nil && m.sender != f.x.rti {
		f.x.watcher.Delivered(m.kind(), f.party())
	}
	if m.op == wire.Remove {
		f.tallies.add(objectsRemoved, 0, 0)
		v.removed()
	}
}

// reflect counts an update, and returns the values of it that the view's federate gets.
func (v *view) reflect(m *message, order wire.Flags) wire.Values {
	values := m.values.Filter(v.wanted.attributes.has)
	if v.wanted.limited && order == 0 {
		values = v.thinned(values, m.transportation)
	}
	if len(values) == 0 {
		return nil
	}
	t := &v.federate.tallies
	if t.add(reflectionsReceived, m.transportation, m.object.class); !v.reflected {
		v.reflected = true
		t.add(objectsReflected, 0, m.object.class)
	}
	return values
}

// receive counts an interaction, and returns the class and the values that f gets it with.
func (f *federate) receive(m *message, target *view) (uint32, wire.Values) {
	sent := f.x.interaction(m.class)
	var class *omt.InteractionClass
	if target != nil {
		class = target.hearsDirectedAs(sent)
		f.tallies.add(directedReceived, m.transportation, m.class)
	} else {
		class = f.hearsAs(sent)
		f.tallies.add(interactionsReceived, m.transportation, m.class)
	}
	if class == sent {
		return m.class, m.values
	}
	return uint32(class.Handle), m.values.Filter(func(h uint32) bool { return class.Has(omt.ParameterHandle(h)) })
}

// thinned leaves out the values that come sooner than their update rates allow. What is
// sent reliably, or comes in timestamp order, is never left out.
func (v *view) thinned(values wire.Values, transportation uint16) (kept wire.Values) {
	x := v.federate.x
	if x.terms.reliable(transportation) {
		return values
	}
	for h, data := range values.All {
		rate, _ := v.wanted.fastest(h, func(*interest) bool { return true })
		if rate.Rate > 0 && x.now < v.due[h] {
			continue
		} else if rate.Rate > 0 {
			if v.due == nil {
				v.due = map[uint32]time.Duration{}
			}
			v.due[h] = x.now + time.Duration(min(1/rate.Rate, 1e9)*float64(time.Second))
		}
		kept = kept.Append(h, data)
	}
	return kept
}
