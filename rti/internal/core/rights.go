package core

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// An ambassador checks its sends without a round trip. It does not repeat the
// rules of publication and ownership for that: whatever changes what a federate
// may send, or in which order, tells it the outcome through these.

func (f *federate) tellObjectRights(o *object) {
	if !f.fastPath {
		return
	}
	rights := wire.Message{Op: wire.ObjectRights, Object: o.handle}
	for _, order := range []omt.Order{omt.Timestamp, omt.Receive} {
		rights.Code = uint32(len(rights.Handles))
		for _, a := range o.attributes {
			if a.owner == f && a.order == order {
				rights.Handles = append(rights.Handles, a.handle)
			}
		}
	}
	f.tell(rights)
}

func (f *federate) tellInteractionRights(class *omt.InteractionClass) {
	if h := uint32(class.Handle); f.fastPath {
		f.tell(wire.Message{
			Op: wire.InteractionRights, Class: h,
			Flags: wire.Yes.If(f.publishedInteractions.has(h)), Code: uint32(f.interactionOrder(class)),
		})
	}
}

func (f *federate) tellRegionRights(r *region) {
	if f.fastPath {
		f.tell(wire.Message{
			Op: wire.RegionRights, Object: r.handle, Handles: r.dimensions(),
			Flags: wire.Yes.If(f.regions[r.handle] != nil) | wire.All.If(r.complete()),
		})
	}
}

func (f *federate) tellAllRights() {
	for _, v := range inOrder(f.known) {
		if v.object.ownedInPartBy(f) {
			f.tellObjectRights(v.object)
		}
	}
	for h := range f.publishedInteractions.all {
		f.tellInteractionRights(f.x.interaction(h))
	}
	for _, r := range inOrder(f.regions) {
		f.tellRegionRights(r)
	}
}
