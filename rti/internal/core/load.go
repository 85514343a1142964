package core

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/timemgmt"
)

// weight is about how much memory m takes while it waits for one receiver.
func (m *message) weight() int { return 160 + len(m.values) + len(m.tag) }

func (f *federate) load() int { return f.queuedBytes + f.backlog }

// ReportBacklog tells the federation how many bytes of callbacks a federate has
// not yet read.
func (x *Federation) ReportBacklog(handle uint32, bytes int) {
	if f := x.byPort.at(handle); f != nil {
		f.backlog = bytes
	}
}

// Burdened returns the receiver, of all that a federate has sent to since it
// was last asked, that is furthest behind; or zero.
func (x *Federation) Burdened(sender uint32) (receiver uint32) {
	if f := x.byPort.at(sender); f != nil && f.burdened != nil {
		receiver, f.burdened = f.burdened.port, nil
	}
	return receiver
}

// Pressure returns how many of the bytes that wait for a receiver are a reason
// to slow a sender down.
func (x *Federation) Pressure(sender, receiver uint32) int {
	f, r := x.byPort.at(sender), x.byPort.at(receiver)
	if f == nil || r == nil {
		return 0
	}
	return f.pressureOn(r)
}

// pressureOn leaves out the messages that are not yet due, when they may be
// waiting for f's own advance, or when time already keeps f from running away.
func (f *federate) pressureOn(r *federate) int {
	service, _ := r.clock().Request()
	if service != 0 || f.clock().Constraint() == timemgmt.On && r.clock().Regulation() == timemgmt.On {
		return r.backlog
	}
	return r.load()
}

// admit refuses a send if one of its receivers is at the queue limit.
//
// The sender of a quiet call has already been told that it went. So the call is
// let through, and the sender is told to wait for answers until the receiver
// catches up. Only at twice the limit is a quiet call refused too.
func (f *federate) admit(call *wire.Message, routes []route) error {
	limit := f.x.config.QueueLimit
	if limit == 0 {
		return nil
	}
	for _, r := range routes {
		load := r.to.load()
		if load >= 2*limit || load >= limit && !call.Has(wire.Quiet) {
			return RTIinternalError.With("federate %q is too slow: %d bytes wait for it, and the limit is %d; "+
				"send again when it has caught up", r.to.name, load, limit)
		}
	}
	was := f.congestedBy != nil
	if was && f.congestedBy.load() < limit/2 {
		f.congestedBy = nil
	}
	for _, r := range routes {
		if r.to.load() >= limit {
			f.congestedBy = r.to
		}
		if b := f.burdened; b == nil || b.x == nil || b != r.to && f.pressureOn(r.to) > f.pressureOn(b) {
			f.burdened = r.to
		}
	}
	if is := f.congestedBy != nil; is != was {
		f.tell(wire.Message{Op: wire.Congested, Flags: wire.Yes.If(is)})
	}
	return nil
}
