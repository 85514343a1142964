package core

import (
	"cmp"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/timemgmt"
)

// outbox is what a federate has sent that it may yet retract.
type outbox struct {
	last    uint64   // the number of its last message in timestamp order
	records []record // by ascending number
	pruneAt int
}

type record struct {
	number    uint64
	time      timemgmt.Time
	retracted bool
	reached   []*federate // the receivers that have had it
	grave     *grave      // of a deletion
}

// grave is how an object was before its deletion.
type grave struct {
	object     *object
	knowers    []knower
	attributes []attribute
	regions    []pair
}

type knower struct {
	federate *federate
	class    uint32
}

func graveOf(o *object) *grave {
	g := &grave{object: o, attributes: slices.Clone(o.attributes), regions: o.pairs()}
	for _, v := range o.views {
		g.knowers = append(g.knowers, knower{v.federate, v.class})
	}
	return g
}

// number gives a message in timestamp order its number, which an ambassador chooses so that
// it need not wait for one. It returns the message's record, if it could be retracted.
func (f *federate) number(m *message, call *wire.Message) *record {
	if !m.ordered() || call.Has(wire.Proxy) {
		return nil
	}
	b, c := &f.outbox, f.clock()
	b.last = max(b.last+1, min(call.Limit, 1<<62))
	m.number, f.x.reply.Limit = b.last, b.last
	if m.retractable = c.Retractable(m.time); !m.retractable {
		return nil
	}
	if len(b.records) >= b.pruneAt {
		b.records = slices.DeleteFunc(b.records, func(r record) bool { return !c.Retractable(r.time) })
		b.pruneAt = 2*len(b.records) + 64
	}
	b.records = append(b.records, record{number: m.number, time: m.time})
	return &b.records[len(b.records)-1]
}

func (b *outbox) find(number uint64) *record {
	if i, found := slices.BinarySearchFunc(b.records, number, func(r record, n uint64) int { return cmp.Compare(r.number, n) }); found {
		return &b.records[i]
	}
	return nil
}

// reach notes that f has had m. Only one that does not wait for time gets it this early.
func (m *message) reach(f *federate) {
	if sender := m.sender; sender.x != nil && sender.clock().Retractable(m.time) {
		if r := sender.outbox.find(m.number); r != nil && !slices.Contains(r.reached, f) {
			r.reached = append(r.reached, f)
		}
	}
}

func (f *federate) retract(call *wire.Message) error {
	x, number := f.x, call.Limit
	if _, err := f.clock().Lookahead(); err != nil {
		return err
	}
	if call.Federate != f.handle || number == 0 || number > f.outbox.last {
		return InvalidMessageRetractionHandle.With("%s has sent no such message in timestamp order", f.name)
	}
	r := f.outbox.find(number)
	if r == nil || !f.clock().Retractable(r.time) {
		return MessageCanNoLongerBeRetracted.With("the message is not stamped later than the time of %s plus its lookahead", f.name)
	} else if r.retracted {
		return MessageCanNoLongerBeRetracted.With("the message has been retracted already")
	}
	if err := cmp.Or(f.clock().CheckRetract(r.time), x.checkRevivable(r.grave)); err != nil {
		return err
	}
	r.retracted = true
	for _, g := range x.federates {
		g.dropAt(&r.time, func(d delivery) bool { return d.message.sender == f && d.message.number == number })
		if slices.Contains(r.reached, g) {
			g.tell(wire.Message{Op: wire.Retracted, Federate: g.meet(f), Limit: number})
		}
	}
	if x.config.Observed {
		x.outputs = append(x.outputs, Output{Observer, wire.Message{Op: wire.Retracted, Federate: f.handle, Code: uint32(number)}})
	}
	if r.grave != nil {
		x.revive(r.grave)
	}
	r.reached, r.grave = nil, nil
	return nil
}

func (x *Federation) checkRevivable(g *grave) error {
	if g == nil {
		return nil
	}
	taken := x.objectNamed[g.object.name] != nil
	for _, f := range x.federates {
		v := f.leaving[g.object.name]
		taken = taken || v != nil && v.object != g.object
	}
	if taken {
		return MessageCanNoLongerBeRetracted.With("the name %q has been given to another object since this one was deleted", g.object.name)
	}
	return nil
}

// revive undoes a deletion. Those who had lost the object discover it again, and own again
// what they did, if they still publish it.
func (x *Federation) revive(g *grave) {
	o := g.object
	o.deleted = false
	x.enter(o)
	x.show(o)
	h := &handover{x: x, object: o}
	for _, k := range g.knowers {
		f := k.federate
		if delete(f.leaving, o.name); f.x == nil || f.known[o.handle] != nil {
			continue
		}
		v := f.know(o, k.class)
		v.discovered = slices.ContainsFunc(g.attributes, func(a attribute) bool { return a.handle == privilege && a.owner == f })
		for _, a := range g.attributes {
			if a.owner == f && f.publishes(k.class, a.handle) && o.attribute(a.handle) == nil {
				h.assign(a.handle, f)
				*o.attribute(a.handle) = a
			}
		}
		for _, p := range g.regions {
			if v.owns(p.attribute) && f.regions[p.region.handle] == p.region {
				o.associate(p)
			}
		}
	}
	for _, v := range o.views {
		v.place()
		v.announce()
	}
	h.finish()
}
