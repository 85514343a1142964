package core

import (
	"bytes"
	"slices"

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

// dispatch gives m to each receiver, now or when it is due.
func (x *Federation) dispatch(m *message, routes []route) {
	var kept *message
	keep := func() *message {
		if kept == nil {
			kept = m.kept()
		}
		return kept
	}
	for _, r := range routes {
		switch f := r.to; {
		case m.ordered() && f.clock().Constraint() == timemgmt.On:
			x.time.Enqueue(m.sender.time, f.time, m.time, f.charge(delivery{keep(), r.view}))
		case m.op == wire.Remove && r.view.queued > 0:
			r.view.removal = keep()
		case f.receptive():
			f.deliver(m, r.view, 0)
		default:
			f.hold(delivery{keep(), r.view})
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
		f.dropUnwanted() // updates stamped after the object's end
	}
}

// wanted reports whether a message that waits for f would still be delivered.
func (f *federate) wanted(d delivery) bool {
	switch m := d.message; m.op {
	case wire.Receive:
		return f.hearsAs(f.x.model.InteractionClassByHandle(omt.InteractionClassHandle(m.class))) != nil
	case wire.Reflect:
		return !d.view.gone && d.view.wants(m.values)
	}
	return true
}

// dropUnwanted drops the waiting messages that will not be delivered, so that
// none of them ends a nextMessageRequest.
func (f *federate) dropUnwanted() {
	var dropped []delivery
	drop := func(d delivery) bool {
		if f.wanted(d) {
			return false
		}
		dropped = append(dropped, d)
		return true
	}
	f.held = slices.DeleteFunc(f.held, drop)
	f.x.time.Discard(f.time, drop)
	for _, d := range dropped {
		if v := d.view; v != nil && v.queued == 1 && v.removal != nil && !f.receptive() {
			f.hold(delivery{v.removal, v})
			v.removal = nil
		}
		f.discharge(d)
	}
}

// deliver gives f as much of m as it subscribes to now.
func (f *federate) deliver(m *message, v *view, order wire.Flags) {
	out := wire.Message{Op: m.op, Flags: m.flags | order, Time: uint64(m.time), Tag: m.tag}
	if v == nil {
		sent := f.x.model.InteractionClassByHandle(omt.InteractionClassHandle(m.class))
		class := f.hearsAs(sent)
		out.Class, out.Values = uint32(class.Handle), m.values
		if class != sent {
			out.Values = m.values.Filter(func(h uint32) bool { return class.Has(omt.ParameterHandle(h)) })
		}
	} else {
		if v.gone {
			return
		}
		v.announce()
		out.Object, out.Values = v.object.handle, m.values.Filter(v.wanted.has)
	}
	out.Federate = f.meet(m.sender)
	f.tell(out)
	f.received++
	f.x.totals.received++
	if m.op == wire.Remove {
		v.removed()
	}
}
