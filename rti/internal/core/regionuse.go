package core

import (
	"cmp"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// pair is an attribute and one of its regions.
type pair struct {
	attribute uint32
	region    *region
}

// usableRegions returns f's regions. They must fit a realm, if one is given.
func (f *federate) usableRegions(handles []uint32, within *realm, what string) ([]*region, error) {
	var usable []*region
	for _, h := range distinct(handles) {
		r, err := f.ownRegion(h)
		if err != nil {
			return nil, err
		}
		if usable = append(usable, r); within == nil {
			continue
		}
		for _, d := range r.draft {
			if !within.available.has(d.Dimension) {
				return nil, InvalidRegionContext.With("region %d has the dimension %s, which the model does not give to %s",
					h, f.x.model.DimensionByHandle(omt.DimensionHandle(d.Dimension)).Name, what)
			}
		}
		if !r.committed {
			return nil, InvalidRegion.With("region %d has not been committed; set its ranges and commit it first", h)
		}
	}
	return usable, nil
}

// pairsOf returns the attributes that a call names, each with its regions or with the default one.
func (f *federate) pairsOf(h uint32, call *wire.Message, mustFit bool) (class *omt.ObjectClass, pairs []pair, err error) {
	if !call.Has(wire.Regional) && call.Op != wire.AssociateRegions && call.Op != wire.UnassociateRegions {
		for _, a := range call.Handles {
			pairs = append(pairs, pair{attribute: a})
		}
		class, err = f.x.checkAttributes(h, call.Handles)
		return class, pairs, err
	}
	if class, err = f.x.checkAttributes(h, nil); err != nil {
		return nil, nil, err
	}
	for a, handles := range call.Values.Regions {
		if !class.Has(omt.AttributeHandle(a)) {
			return nil, nil, f.x.attributeNotDefined(class, a)
		}
		var within *realm
		if mustFit {
			within = f.x.terms.attributeRealm(h, a)
		}
		usable, err := f.usableRegions(handles, within, f.x.attributeName(a))
		if err != nil {
			return nil, nil, err
		}
		for _, r := range usable {
			pairs = append(pairs, pair{a, r})
		}
	}
	return class, pairs, nil
}

// interactionRegions is pairsOf for an interaction class.
func (f *federate) interactionRegions(call *wire.Message, mustFit bool) (*omt.InteractionClass, []*region, error) {
	class, err := f.x.interactionClass(call.Class)
	if err != nil || !call.Has(wire.Regional) {
		return class, []*region{nil}, err
	}
	var within *realm
	if mustFit {
		within = f.x.terms.interactionRealm(class)
	}
	usable, err := f.usableRegions(call.Handles, within, class.Path)
	return class, usable, err
}

func (o *object) pairs() (list []pair) {
	for _, a := range sortedKeys(o.regions) {
		for _, r := range o.regions[a] {
			list = append(list, pair{a, r})
		}
	}
	return list
}

// associate keeps an attribute's regions in order, and in a slice of their own.
func (o *object) associate(p pair) {
	i, found := slices.BinarySearchFunc(o.regions[p.attribute], p.region, func(a, b *region) int { return cmp.Compare(a.handle, b.handle) })
	if found {
		return
	}
	if o.regions == nil {
		o.regions = map[uint32][]*region{}
	}
	o.regions[p.attribute] = slices.Insert(o.regions[p.attribute], i, p.region)
	p.region.associated(o, 1)
}

func (o *object) unassociate(p pair) {
	if !slices.Contains(o.regions[p.attribute], p.region) {
		return
	}
	p.region.associated(o, -1)
	if o.regions[p.attribute] = without(o.regions[p.attribute], p.region); len(o.regions[p.attribute]) == 0 {
		delete(o.regions, p.attribute)
	}
}

func (f *federate) associateRegions(call *wire.Message) error {
	return f.reassociate(call, (*object).associate)
}

func (f *federate) unassociateRegions(call *wire.Message) error {
	return f.reassociate(call, (*object).unassociate)
}

// reassociate passes over the attributes that f does not own.
func (f *federate) reassociate(call *wire.Message, change func(*object, pair)) error {
	v, err := f.view(call.Object)
	if err != nil {
		return err
	}
	_, pairs, err := f.pairsOf(v.class, call, call.Op == wire.AssociateRegions)
	if err != nil {
		return err
	}
	for _, p := range pairs {
		if v.owns(p.attribute) {
			change(v.object, p)
		}
	}
	f.x.review(v.object)
	return nil
}

// regionalRoutes returns the receivers of an interaction that is sent in regions.
func (x *Federation) regionalRoutes(m *message, class *omt.InteractionClass, sent []*region) []route {
	var near []*federate
	for c := class; c != nil; c = c.Parent {
		near = append(near, x.interactionSubscribers.at(uint32(c.Handle)).everywhere...)
	}
	for _, r := range sent {
		x.regions.near = x.regions.interests.Near(x.regions.near[:0], r.box)
		for _, s := range x.regions.near {
			near = append(near, s.owner)
		}
	}
	slices.SortFunc(near, joinedBefore)
	routes, within := x.routes[:0], x.terms.interactionRealm(class)
	for _, g := range slices.Compact(near) {
		if len(sent) > 0 {
			routes = g.routeAs(routes, m, class, sent, within)
		}
	}
	if conveys(routes) {
		m.regions = conveyed(sent, within)
	}
	return routes
}

// routeAs adds a route to f, as the nearest class at which a subscription meets the regions.
func (f *federate) routeAs(routes []route, m *message, class *omt.InteractionClass, sent []*region, within *realm) []route {
	for c := class; c != nil && f != m.sender; c = c.Parent {
		if f.heard[uint32(c.Handle)].meet(sent, within) {
			return append(routes, route{to: f, as: uint32(c.Handle)})
		}
	}
	return routes
}

func conveys(routes []route) bool {
	return slices.ContainsFunc(routes, func(r route) bool { return r.to.switches.has(wire.ConveyRegions) })
}
