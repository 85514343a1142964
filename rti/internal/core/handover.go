package core

import (
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
)

// transfer is what is pending on an attribute that has an owner. One without an owner has
// nothing pending, since whoever asks for it gets it at once.
type transfer struct {
	divesting bool
	tag       []byte  // of the divestiture
	claims    []claim // oldest first
}

// claim is a request to acquire. One that does not insist lasts only while the owner divests.
type claim struct {
	by        *federate
	insistent bool
	tag       []byte
}

func (o *object) divesting(a uint32) bool { return o.transfers[a] != nil && o.transfers[a].divesting }
func (o *object) wanted(a uint32) bool {
	return o.transfers[a] != nil && len(o.transfers[a].claims) > 0
}

func (v *view) owns(a uint32) bool {
	owned := v.object.attribute(a)
	return owned != nil && owned.owner == v.federate
}

func (v *view) claimOn(a uint32) *claim {
	if t := v.object.transfers[a]; t != nil {
		if i := slices.IndexFunc(t.claims, func(c claim) bool { return c.by == v.federate }); i >= 0 {
			return &t.claims[i]
		}
	}
	return nil
}

func (v *view) insists(a uint32) bool { return v.claimOn(a) != nil && v.claimOn(a).insistent }

func (v *view) checkNoClaim(pick func(uint32) bool) error {
	for _, a := range sortedKeys(v.object.transfers) {
		if pick(a) && v.claimOn(a) != nil {
			return OwnershipAcquisitionPending.With("%s is acquiring %s of object %q; cancel that first",
				v.federate.name, v.federate.x.attributeName(a), v.object.name)
		}
	}
	return nil
}

// handover is one call's changes to who owns the attributes of an object. Its methods keep
// the invariant that each claim has been put to the present owner, or has been answered.
type handover struct {
	x       *Federation
	object  *object
	tag     []byte
	news    news
	changed []*federate // whose rights
}

func (h *handover) tell(to *federate, op wire.Op, a uint32, tag []byte) {
	h.news.add(to, wire.Message{Op: op, Object: h.object.handle, Tag: tag}, a)
}

func (o *object) transfer(a uint32) *transfer {
	if o.transfers == nil {
		o.transfers = map[uint32]*transfer{}
	}
	if o.transfers[a] == nil {
		o.transfers[a] = &transfer{}
	}
	return o.transfers[a]
}

func (h *handover) rightsOf(f *federate) {
	if !slices.Contains(h.changed, f) {
		h.changed = append(h.changed, f)
	}
}

// take leaves an attribute with no owner, and with none of its owner's regions.
func (h *handover) take(a uint32) {
	o := h.object
	if i, found := o.place(a); found {
		h.rightsOf(o.attributes[i].owner)
		o.attributes = slices.Delete(o.attributes, i, i+1)
	}
	for _, r := range slices.Clone(o.regions[a]) {
		o.unassociate(pair{a, r})
	}
	if t := o.transfers[a]; t != nil {
		t.divesting = false
	}
}

// assign makes f the owner, with its own defaults, and does not tell it.
func (h *handover) assign(a uint32, f *federate) {
	o := h.object
	h.take(a)
	h.unclaim(a, f)
	i, _ := o.place(a)
	o.attributes = slices.Insert(o.attributes, i, f.newAttribute(f.known[o.handle].class, a))
	o.orphans.remove(a)
	h.rightsOf(f)
}

func (h *handover) give(a uint32, f *federate, tag []byte) {
	h.assign(a, f)
	h.tell(f, wire.Acquired, a, tag)
	h.askAgain(a)
}

// release passes an attribute to whoever has waited longest, or else offers it to all.
func (h *handover) release(a uint32) {
	o := h.object
	if o.wanted(a) {
		h.give(a, o.transfers[a].claims[0].by, h.tag)
		return
	}
	h.offerAfresh(a)
	h.take(a)
	o.orphans.add(a)
	o.orphanTag = h.tag
}

// offerAfresh has an attribute offered to all but its owner, whatever they were offered before.
func (h *handover) offerAfresh(a uint32) {
	for _, v := range h.object.views {
		v.offered.put(a, v.owns(a))
	}
}

// askAgain puts the claims to an owner that is new, or no longer divests.
func (h *handover) askAgain(a uint32) {
	if !h.object.wanted(a) {
		return
	}
	t := h.object.transfer(a)
	t.claims = slices.DeleteFunc(t.claims, func(c claim) bool {
		if !c.insistent {
			h.tell(c.by, wire.Unavailable, a, c.tag)
		}
		return !c.insistent
	})
	if len(t.claims) > 0 {
		h.tell(h.object.attribute(a).owner, wire.ReleaseRequested, a, t.claims[0].tag)
	}
}

// claim queues a request. One that is repeated keeps its place.
func (h *handover) claim(a uint32, c claim) {
	t, owner := h.object.transfer(a), h.object.attribute(a).owner
	if !t.divesting {
		h.tell(owner, wire.ReleaseRequested, a, c.tag)
	} else if len(t.claims) == 0 {
		h.tell(owner, wire.ConfirmationRequested, a, c.tag)
	}
	if earlier := c.by.known[h.object.handle].claimOn(a); earlier != nil {
		*earlier = c
	} else {
		t.claims = append(t.claims, c)
	}
}

func (h *handover) unclaim(a uint32, f *federate) {
	if t := h.object.transfers[a]; t != nil {
		t.claims = slices.DeleteFunc(t.claims, func(c claim) bool { return c.by == f })
	}
}

func (h *handover) deny(a uint32) {
	if t := h.object.transfers[a]; t != nil {
		for _, c := range t.claims {
			h.tell(c.by, wire.Unavailable, a, h.tag)
		}
		t.claims = nil
	}
}

// finish gives the callbacks, each after the rights that it may lead to using.
func (h *handover) finish() {
	o := h.object
	for a, t := range o.transfers {
		if !t.divesting && len(t.claims) == 0 {
			delete(o.transfers, a)
		}
	}
	if len(o.transfers) > 0 {
		h.x.contested[o.handle] = o
	} else if o.transfers != nil {
		o.transfers = nil
		delete(h.x.contested, o.handle)
	}
	for _, f := range h.changed {
		f.tellObjectRights(o)
	}
	h.news.tell()
	h.x.review(o)
}

// divest gives up those of the federate's attributes that pick chooses.
func (v *view) divest(pick func(uint32) bool, tag []byte) {
	if !v.object.ownedInPartBy(v.federate) {
		return
	}
	h := v.handover(tag)
	for _, a := range slices.Clone(v.object.attributes) {
		if a.owner == v.federate && pick(a.handle) {
			h.release(a.handle)
		}
	}
	h.finish()
}

// withdraw ends a view, with its claims and what it owns. Nobody gets the attributes of an
// object that has been deleted.
func (v *view) withdraw(tag []byte) {
	f, o := v.federate, v.object
	if v.forget(); o.transfers == nil && !o.ownedInPartBy(f) {
		return
	}
	h := v.handover(tag)
	for a := range o.transfers {
		h.unclaim(a, f)
	}
	for _, a := range slices.Clone(o.attributes) {
		if a.owner == f && o.deleted {
			h.deny(a.handle)
			h.take(a.handle)
		} else if a.owner == f {
			h.release(a.handle)
		}
	}
	h.finish()
}

// offer asks the view's federate, once, to assume what is going and it could own.
func (v *view) offer() {
	f, o := v.federate, v.object
	if o.orphans == nil && o.transfers == nil || !v.discovered || o.deleted {
		return
	}
	var n news
	going := o.orphans.list()
	for a, t := range o.transfers {
		if t.divesting && len(t.claims) == 0 {
			going = append(going, a)
		}
	}
	slices.Sort(going)
	for _, a := range going {
		if f.publishes(v.class, a) && !v.offered.has(a) {
			tag := o.orphanTag
			if o.divesting(a) {
				tag = o.transfers[a].tag
			}
			v.offered.add(a)
			n.add(f, wire.Message{Op: wire.AssumptionRequested, Object: o.handle, Tag: tag}, a)
		}
	}
	n.tell()
}
