package core

import (
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// subscription is what a federate subscribes to at one object class.
type subscription struct {
	attributes set // those that have an interest
	interests  map[uint32]interests
	limited    bool // some interest has, or has had, an update rate
}

// interest is one way in which an attribute or an interaction class is subscribed to.
type interest struct {
	region  *region // nil for the default region
	passive bool
	rate    omt.UpdateRate // zero for no limit
}

// interests have a different region each.
type interests []interest

// with adds an interest, or replaces the one for its region.
func (list interests) with(added interest) interests {
	list = list.without(added.region)
	added.region.subscribed(1)
	return append(list, added)
}

func (list interests) without(r *region) interests {
	if i := slices.IndexFunc(list, func(in interest) bool { return in.region == r }); i >= 0 {
		r.subscribed(-1)
		return slices.Delete(list, i, i+1)
	}
	return list
}

// meet reports whether any overlaps one of the regions that something is sent in.
func (list interests) meet(sent []*region, within *realm) bool {
	return slices.ContainsFunc(list, func(in interest) bool { return in.region.meets(sent, within) })
}

func (list interests) active() bool {
	return slices.ContainsFunc(list, func(in interest) bool { return !in.passive })
}

// fastest returns the highest rate among the interests in an attribute that pick chooses,
// and whether it chose any.
func (s *subscription) fastest(attribute uint32, pick func(*interest) bool) (rate omt.UpdateRate, found bool) {
	for i := range s.interests[attribute] {
		if in := &s.interests[attribute][i]; pick(in) {
			if !found || faster(in.rate, rate) {
				rate = in.rate
			}
			found = true
		}
	}
	return rate, found
}

func faster(a, b omt.UpdateRate) bool { return b.Rate != 0 && (a.Rate == 0 || a.Rate > b.Rate) }

// subscription returns what f subscribes to at a class, which may be nothing.
func (f *federate) subscription(class uint32) *subscription {
	if f.subscriptions[class] == nil {
		f.subscriptions[class] = &subscription{interests: map[uint32]interests{}}
	}
	return f.subscriptions[class]
}

func (f *federate) subscribes(class uint32) bool {
	s := f.subscriptions[class]
	return s != nil && len(s.interests) > 0
}

// setInterests is the one way to change a subscription to an object class.
func (f *federate) setInterests(class, attribute uint32, list interests) {
	x, s := f.x, f.subscription(class)
	before := len(s.interests)
	if len(list) > 0 {
		s.attributes.add(attribute)
		s.interests[attribute] = list
		s.limited = s.limited || slices.ContainsFunc(list, func(in interest) bool { return in.rate.Rate != 0 })
	} else {
		s.attributes.remove(attribute)
		delete(s.interests, attribute)
	}
	if before == 0 && len(list) > 0 {
		x.objectSubscribers[class] = with(x.objectSubscribers[class], f)
	} else if before > 0 && len(s.interests) == 0 {
		x.objectSubscribers[class] = without(x.objectSubscribers[class], f)
	}
}

func (f *federate) subscribeAttributes(call *wire.Message) error {
	x := f.x
	class, pairs, err := f.pairsOf(call.Class, call, true)
	if err != nil {
		return err
	}
	in := interest{passive: call.Has(wire.Passive)}
	if in.rate.Rate, err = x.terms.rate(call.Text); err != nil || len(pairs) == 0 {
		return err
	} else if in.rate.Rate != 0 {
		in.rate.Name = call.Text
	}
	x.wakeManagement(class)
	for _, p := range pairs {
		in.region = p.region
		f.setInterests(call.Class, p.attribute, f.subscription(call.Class).interests[p.attribute].with(in))
	}
	f.resubscribed(class)
	return nil
}

// unsubscribeAttributes leaves alone the regions that the call does not name. Without
// regions it names the default one.
func (f *federate) unsubscribeAttributes(call *wire.Message) error {
	class, pairs, err := f.pairsOf(call.Class, call, false)
	if err != nil || !f.subscribes(call.Class) {
		return err
	}
	s := f.subscriptions[call.Class]
	if call.Has(wire.All) {
		for h := range s.attributes.all {
			pairs = append(pairs, pair{attribute: h})
		}
	}
	for _, p := range pairs {
		f.setInterests(call.Class, p.attribute, s.interests[p.attribute].without(p.region))
	}
	f.resubscribed(class)
	return nil
}

// resubscribed follows any change to f's subscription at a class. Even its end can lead to
// a discovery, as one to a superclass may now apply.
func (f *federate) resubscribed(class *omt.ObjectClass) {
	for _, o := range f.x.instances(class) {
		f.review(o)
	}
	for _, g := range f.x.federates {
		g.adviseRegistration(class)
	}
	f.reviewQueue()
}

// audience is the subscribers to one interaction class.
type audience struct {
	all        []*federate
	everywhere []*federate // those with the default region
}

// setHeard is the one way to change a subscription to an interaction class.
func (f *federate) setHeard(class uint32, list interests) {
	a := f.x.interactionSubscribers.at(class)
	keep := func(in []*federate, belongs bool) []*federate {
		if !belongs {
			return without(in, f)
		}
		return with(in, f)
	}
	everywhere := slices.ContainsFunc(list, func(in interest) bool { return in.region == nil })
	f.x.interactionSubscribers.put(class, audience{keep(a.all, len(list) > 0), keep(a.everywhere, everywhere)})
	if len(list) > 0 {
		f.heardInteractions.add(class)
		f.heard[class] = list
	} else {
		f.heardInteractions.remove(class)
		delete(f.heard, class)
	}
}

func (f *federate) subscribeInteraction(call *wire.Message) error {
	class, regions, err := f.interactionRegions(call, true)
	if err != nil {
		return err
	}
	if call.Class == f.x.mom.serviceReport && f.switches.has(wire.ServiceReporting) {
		return FederateServiceInvocationsAreBeingReportedViaMOM.With("the services of %s are being reported, so its reports would never end", f.name)
	}
	for _, r := range regions {
		f.setHeard(call.Class, f.heard[call.Class].with(interest{region: r, passive: call.Has(wire.Passive)}))
	}
	f.reheard(class)
	return nil
}

func (f *federate) unsubscribeInteraction(call *wire.Message) error {
	class, regions, err := f.interactionRegions(call, false)
	if err != nil {
		return err
	}
	for _, r := range regions {
		f.setHeard(call.Class, f.heard[call.Class].without(r))
	}
	f.reheard(class)
	return nil
}

func (f *federate) reheard(class *omt.InteractionClass) {
	for _, g := range f.x.federates {
		g.adviseInteractions(class)
	}
	f.reviewQueue()
}

// hearsAs returns the most specific class, from class upwards, to which f
// subscribes, or nil.
func (f *federate) hearsAs(class *omt.InteractionClass) *omt.InteractionClass {
	for class != nil && !f.heardInteractions.has(uint32(class.Handle)) {
		class = class.Parent
	}
	return class
}

// unsubscribeAll is for a federate that leaves.
func (f *federate) unsubscribeAll() {
	x := f.x
	for _, class := range sortedKeys(f.subscriptions) {
		for _, h := range f.subscriptions[class].attributes.list() {
			f.setInterests(class, h, nil)
		}
		if x.advisesOwners() {
			for _, o := range x.instances(x.objectClass(class)) {
				x.adviseOwners(o)
			}
		}
		for _, g := range x.federates {
			g.adviseRegistration(x.objectClass(class))
		}
	}
	for _, class := range f.heardInteractions.list() {
		f.setHeard(class, nil)
		for _, g := range x.federates {
			g.adviseInteractions(x.interaction(class))
		}
	}
}
