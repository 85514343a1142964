package core

import (
	"cmp"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/timemgmt"
)

// With the switch Delay Subscription Evaluation, a message in timestamp order is also kept
// for the constrained federates that do not subscribe to it, in case they do before it is
// due. It waits on a shelf, and not in the queue, where it would end a nextMessageRequest.

func (x *Federation) shelve(m *message, routes []route) {
	if m.flags&wire.Regional != 0 {
		return // regions count as they are at the sending
	}
	var routed set
	for _, r := range routes {
		routed.add(r.to.handle)
	}
	kept := m.kept()
	for _, f := range x.federates {
		if f == m.sender || routed.has(f.handle) || f.clock().Constraint() != timemgmt.On {
			continue
		}
		d := delivery{message: kept}
		if m.object != nil {
			d.view = f.known[m.object.handle]
		}
		if (m.object == nil || d.view != nil) && f.unwanted(d) {
			f.putOnShelf(d)
		}
	}
}

func (f *federate) putOnShelf(d delivery) {
	f.shelf = append(f.shelf, d)
	f.queuedBytes += d.message.weight()
}

func (f *federate) unshelve(pick func(delivery) bool) {
	f.shelf = slices.DeleteFunc(f.shelf, func(d delivery) bool {
		if !pick(d) {
			return false
		}
		f.queuedBytes -= d.message.weight()
		return true
	})
}

// tidyShelf drops what time has passed by.
func (f *federate) tidyShelf() {
	f.unshelve(func(d delivery) bool { return !f.x.time.Receivable(f.time, d.message.time) })
}

// reshelve queues what f now subscribes to, and shelves what has been dropped from its queue.
func (f *federate) reshelve(shelved, dropped []delivery) {
	x := f.x
	slices.SortStableFunc(shelved, func(a, b delivery) int { return cmp.Compare(a.message.number, b.message.number) })
	for _, d := range shelved {
		m := d.message
		f.queuedBytes -= m.weight()
		switch {
		case !x.time.Receivable(f.time, m.time):
		case f.unwanted(d):
			f.putOnShelf(d)
		case m.op == wire.Reflect && !d.view.wants(m.values), m.op == wire.ReceiveDirected && d.view.hearsAs(x.interaction(m.class)) == nil:
		default:
			x.time.Recall(f.time) // its horizon knew nothing of this
			x.dispatch(m, []route{{to: f, view: d.view}})
		}
	}
	for _, d := range dropped {
		if d.message.ordered() && x.time.Receivable(f.time, d.message.time) {
			f.putOnShelf(d)
		}
	}
}
