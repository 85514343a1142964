package core

import (
	"maps"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/space"
)

// region is a template until it is first committed, and a specification from then on. The
// nil region is the default one, which is everywhere.
type region struct {
	handle    uint32
	owner     *federate
	draft     space.Box // as set; a range that has not been has no upper bound
	box       space.Box // as committed
	committed bool

	// What it is in use for. Each use has an index, which holds it only meanwhile.
	objects       map[*object]int // how many attributes of each
	subscriptions int
	asUpdate      space.Entry[*region]
	asInterest    space.Entry[*region]
}

// regions are all those of a federation.
type regions struct {
	byHandle           map[uint32]*region
	last               uint32
	updates, interests space.Index[*region]
	near               []*region // scratch
	moved              []*object // scratch
}

// meets reports whether r overlaps any of those that something is sent in. None stands
// for the default region. A region with no dimensions overlaps nothing at all.
func (r *region) meets(sent []*region, within *realm) bool {
	if r != nil && len(r.box) == 0 {
		return false
	}
	return len(sent) == 0 || slices.ContainsFunc(sent, func(s *region) bool {
		return len(s.box) > 0 && (r == nil || space.Overlap(s.box, r.box, within.defaults))
	})
}

func (r *region) subscribed(change int) {
	if r != nil {
		r.subscriptions += change
		r.index()
	}
}

func (r *region) associated(o *object, change int) {
	if r.objects == nil {
		r.objects = map[*object]int{}
	}
	if r.objects[o] += change; r.objects[o] == 0 {
		delete(r.objects, o)
	}
	if len(r.objects) == 0 || len(r.objects) == 1 && r.objects[o] == change {
		r.index()
	}
}

// index puts r where it belongs, after a change to its box or its uses.
func (r *region) index() {
	all := &r.owner.x.regions
	if r.asUpdate.Remove(); len(r.objects) > 0 {
		all.updates.Put(&r.asUpdate, r.handle, r.box, r)
	}
	if r.asInterest.Remove(); r.subscriptions > 0 {
		all.interests.Put(&r.asInterest, r.handle, r.box, r)
	}
}

func (r *region) complete() bool {
	return !slices.ContainsFunc(r.draft, func(d space.Range) bool { return d.Upper == 0 })
}

func (r *region) dimensions() (handles []uint32) {
	for _, d := range r.draft {
		handles = append(handles, d.Dimension)
	}
	return handles
}

func (x *Federation) region(h uint32) (*region, error) {
	if r := x.regions.byHandle[h]; r != nil {
		return r, nil
	}
	return nil, InvalidRegion.With("no region has the handle %d", h)
}

func (f *federate) ownRegion(h uint32) (*region, error) {
	r, err := f.x.region(h)
	if err == nil && r.owner != f {
		err = RegionNotCreatedByThisFederate.With("region %d is %s's", h, r.owner.name)
	}
	return r, err
}

func (f *federate) createRegion(call *wire.Message) error {
	x, r := f.x, &region{owner: f}
	for _, h := range distinct(call.Handles) {
		if _, err := x.dimension(h); err != nil {
			return err
		}
		r.draft = append(r.draft, space.Range{Dimension: h})
	}
	if err := x.checkRoom("regions", len(x.regions.byHandle), maxRegions); err != nil {
		return err
	}
	x.reply.Object = f.addRegion(r)
	f.tellRegionRights(r)
	return nil
}

func (f *federate) addRegion(r *region) uint32 {
	f.x.regions.last++
	r.handle = f.x.regions.last
	f.x.regions.byHandle[r.handle], f.regions[r.handle] = r, r
	return r.handle
}

func (f *federate) deleteRegion(call *wire.Message) error {
	r, err := f.ownRegion(call.Object)
	if err != nil {
		return err
	}
	if len(r.objects) > 0 || r.subscriptions > 0 {
		return RegionInUseForUpdateOrSubscription.With("region %d is in use; unassociate it and unsubscribe from it first", r.handle)
	}
	f.dropRegion(r)
	f.tellRegionRights(r)
	return nil
}

func (f *federate) dropRegion(r *region) {
	r.asUpdate.Remove()
	r.asInterest.Remove()
	delete(f.x.regions.byHandle, r.handle)
	delete(f.regions, r.handle)
}

func (f *federate) regionDimensions(call *wire.Message) error {
	r, err := f.x.region(call.Object)
	if err == nil {
		f.x.reply.Handles = r.dimensions()
	}
	return err
}

func (r *region) rangeOn(dimension uint32) (*space.Range, error) {
	if d := r.draft.Find(dimension); d != nil {
		return d, nil
	}
	return nil, RegionDoesNotContainSpecifiedDimension.With("region %d has no dimension with the handle %d", r.handle, dimension)
}

// getRange gives what was last set, whether or not that has been committed.
func (f *federate) getRange(call *wire.Message) error {
	r, err := f.x.region(call.Object)
	if err != nil {
		return err
	}
	d, err := r.rangeOn(call.Code)
	if err != nil {
		return err
	}
	if d.Upper == 0 {
		return f.x.unset(r)
	}
	f.x.reply.Time, f.x.reply.Limit = uint64(d.Lower), uint64(d.Upper)
	return nil
}

func (x *Federation) unset(r *region) error {
	d := r.draft[slices.IndexFunc(r.draft, func(d space.Range) bool { return d.Upper == 0 })]
	return InvalidRegion.With("region %d has no range on %s; set one first", r.handle, x.model.DimensionByHandle(omt.DimensionHandle(d.Dimension)).Name)
}

func (f *federate) setRange(call *wire.Message) error {
	r, err := f.ownRegion(call.Object)
	if err != nil {
		return err
	}
	d, err := r.rangeOn(call.Code)
	if err != nil {
		return err
	}
	dimension := f.x.model.DimensionByHandle(omt.DimensionHandle(call.Code))
	if call.Time >= call.Limit || call.Limit > uint64(dimension.Bound()) {
		return InvalidRangeBound.With("[%d, %d) is no range on %s: the lower bound is below the upper, and that is at most %d",
			call.Time, call.Limit, dimension.Name, dimension.Bound())
	}
	first := d.Upper == 0
	if d.Lower, d.Upper = uint32(call.Time), uint32(call.Limit); first && r.complete() {
		f.tellRegionRights(r)
	}
	return nil
}

// commitRegions moves all the regions before it looks at what follows, so that nothing
// goes out of scope and back.
func (f *federate) commitRegions(call *wire.Message) error {
	x := f.x
	for _, h := range call.Handles {
		if r, err := f.ownRegion(h); err != nil {
			return err
		} else if !r.complete() {
			return x.unset(r)
		}
	}
	var moved []*region
	var passed []*object // by f's subscriptions
	for _, h := range call.Handles {
		r := x.regions.byHandle[h]
		if r.committed && slices.Equal(r.box, r.draft) {
			continue
		}
		if r.subscriptions > 0 {
			passed = x.regions.objectsNear(x.regions.objectsNear(passed, r.box), r.draft)
		}
		r.box, r.committed, moved = append(r.box[:0], r.draft...), true, append(moved, r)
		r.index()
	}
	for _, r := range moved {
		x.followRegion(r)
	}
	for _, o := range oldestFirst(passed) {
		f.review(o)
	}
	return nil
}

func (all *regions) objectsNear(objects []*object, box space.Box) []*object {
	all.near = all.updates.Near(all.near[:0], box)
	for _, r := range all.near {
		objects = slices.AppendSeq(objects, maps.Keys(r.objects))
	}
	return objects
}

// followRegion reviews the objects of a region that has moved. Only those who know them, or
// who subscribe near the new place, can be affected.
func (x *Federation) followRegion(r *region) {
	if len(r.objects) == 0 {
		return
	}
	x.regions.moved = oldestFirst(slices.AppendSeq(x.regions.moved[:0], maps.Keys(r.objects)))
	x.regions.near = x.regions.interests.Near(x.regions.near[:0], r.box)
	for _, o := range x.regions.moved {
		for _, v := range o.views {
			v.review()
		}
		for _, s := range x.regions.near {
			s.owner.discover(o)
		}
		x.adviseOwners(o)
	}
}

// conveyed returns regions as a callback carries them, with their default ranges.
func conveyed(sent []*region, within *realm) (flat []uint32) {
	for _, r := range sent {
		count := len(flat)
		flat = append(flat, 0)
		for h := range within.available.all {
			d := r.box.Find(h)
			if d == nil {
				d = within.defaults.Find(h)
			}
			if d != nil {
				flat = append(flat, h, d.Lower, d.Upper)
				flat[count]++
			}
		}
	}
	return flat
}
