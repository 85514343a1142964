package core

import (
	"math"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// Each advisory keeps what its federate was last told, and tells the difference. Nothing is
// kept or worked out while its switch is off.

// adviseRegistration looks again at the classes that f publishes at or below one, or at all.
func (f *federate) adviseRegistration(within *omt.ObjectClass) {
	if !f.switches.has(wire.ObjectClassRelevance) {
		return
	}
	for _, h := range sortedKeys(f.publications) {
		if class := f.x.objectClass(h); within == nil || class.Is(within) {
			f.advise(wire.Registration, &f.relevantClasses, h, f.classRelevant(class))
		}
	}
}

func (f *federate) classRelevant(class *omt.ObjectClass) bool {
	published := f.publications[uint32(class.Handle)].attributes
	for c := class; c != nil; c = c.Parent {
		for _, g := range f.x.objectSubscribers[uint32(c.Handle)] {
			for h := range published.all {
				if g != f && g.subscriptions[uint32(c.Handle)].interests[h].active() {
					return true
				}
			}
		}
	}
	return false
}

// adviseInteractions is adviseRegistration for interaction classes.
func (f *federate) adviseInteractions(within *omt.InteractionClass) {
	if !f.switches.has(wire.InteractionRelevance) {
		return
	}
	for h := range f.publishedInteractions.all {
		if class := f.x.interaction(h); within == nil || class.Is(within) {
			relevant := f.x.mom.commands.has(h) // the RTI itself hears those
			for c := class; c != nil && !relevant; c = c.Parent {
				at := uint32(c.Handle)
				relevant = slices.ContainsFunc(f.x.interactionSubscribers.at(at).all, func(g *federate) bool { return g != f && g.heard[at].active() })
			}
			f.advise(wire.Interactions, &f.relevantInteractions, h, relevant)
		}
	}
}

func (f *federate) advise(op wire.Op, told *set, class uint32, relevant bool) {
	if told.has(class) != relevant {
		told.put(class, relevant)
		f.tell(wire.Message{Op: op, Class: class, Flags: wire.Yes.If(relevant)})
	}
}

// adviseScope tells which attributes the view's federate would now reflect.
func (v *view) adviseScope() {
	f := v.federate
	if !f.switches.has(wire.AttributeScope) || !v.discovered || v.object.deleted {
		return
	}
	var now set
	for _, a := range v.object.attributes {
		if a.owner != f && v.reflects(a.handle) {
			now.add(a.handle)
		}
	}
	if out := v.inScope.less(now); out != nil {
		f.tell(wire.Message{Op: wire.Scope, Object: v.object.handle, Handles: out})
	}
	if in := now.less(v.inScope); in != nil {
		f.tell(wire.Message{Op: wire.Scope, Object: v.object.handle, Handles: in, Flags: wire.Yes})
	}
	v.inScope = now
}

// What an owner has been told of an attribute. Higher values stand for the model's rates.
const (
	updatesOff = iota
	updatesOn
	updatesAtRate
)

func (x *Federation) advisesOwners() bool {
	return slices.ContainsFunc(x.federates, func(f *federate) bool { return f.switches.has(wire.AttributeRelevance) })
}

// adviseOwners tells them which attributes of o are worth updating, and how often.
func (x *Federation) adviseOwners(o *object) {
	var n news
	for i := range o.attributes {
		a := &o.attributes[i]
		if !a.owner.switches.has(wire.AttributeRelevance) || o.deleted {
			continue
		}
		rate, relevant := x.relevance(o, a)
		advice := uint8(updatesOff)
		if relevant {
			advice = uint8(min(updatesAtRate+slices.Index(x.model.UpdateRates(), rate), math.MaxUint8)) // updatesOn for no rate
		}
		if advice != a.advised {
			a.advised = advice
			n.add(a.owner, wire.Message{Op: wire.Updates, Object: o.handle, Flags: wire.Yes.If(relevant), Text: rate.Name}, a.handle)
		}
	}
	n.tell()
}

// relevance returns the highest rate of the active subscriptions that a's updates would meet.
func (x *Federation) relevance(o *object, a *attribute) (rate omt.UpdateRate, relevant bool) {
	within := x.terms.attributeRealm(o.class, a.handle)
	consider := func(g *federate, s *subscription) {
		r, found := s.fastest(a.handle, func(in *interest) bool {
			return g != a.owner && !in.passive && in.region.meets(o.regions[a.handle], within)
		})
		if found && (!relevant || faster(r, rate)) {
			rate, relevant = r, true
		}
	}
	if x.switches.has(wire.AdvisoriesUseKnownClass) {
		for _, v := range o.views {
			consider(v.federate, v.wanted)
		}
		return rate, relevant
	}
	for c := x.objectClass(o.class); c != nil; c = c.Parent {
		for _, g := range x.objectSubscribers[uint32(c.Handle)] {
			consider(g, g.subscriptions[uint32(c.Handle)])
		}
	}
	return rate, relevant
}
