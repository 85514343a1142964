package ambassador

import (
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// rights are what the federate may send, as the RTI last told it.
type rights struct {
	objects      map[uint32]objectRights
	interactions map[uint32]omt.Order
	regions      map[uint32]regionRights
	congested    bool // a receiver is at its limit, so a send may be refused
}

type objectRights struct {
	attributes []uint32
	ordered    int // the first so many go in timestamp order
}

type regionRights struct {
	dimensions []uint32
	complete   bool // each has a range
}

func newRights() rights {
	return rights{objects: map[uint32]objectRights{}, interactions: map[uint32]omt.Order{}, regions: map[uint32]regionRights{}}
}

func (r *rights) change(notice *wire.Message) {
	switch {
	case notice.Op == wire.Congested:
		r.congested = notice.Has(wire.Yes)
	case notice.Op == wire.RegionRights && notice.Has(wire.Yes):
		r.regions[notice.Object] = regionRights{notice.Handles, notice.Has(wire.All)}
	case notice.Op == wire.RegionRights:
		delete(r.regions, notice.Object)
	case notice.Op == wire.ObjectRights && len(notice.Handles) > 0:
		r.objects[notice.Object] = objectRights{notice.Handles, int(notice.Code)}
	case notice.Op == wire.ObjectRights:
		delete(r.objects, notice.Object)
	case notice.Has(wire.Yes):
		r.interactions[notice.Class] = omt.Order(notice.Code)
	default:
		delete(r.interactions, notice.Class)
	}
}

// allow reports whether the federate may make the call, time aside, and whether
// the order type of any part of it is timestamp order.
func (s *session) allow(call *wire.Message) (allowed, ordered bool) {
	if call.Op == wire.SendDirected || call.Has(wire.Regional) {
		return false, false
	}
	if call.Op == wire.Send {
		order, published := s.interactions[call.Class]
		if !published {
			return false, false
		}
		class := s.model.InteractionClassByHandle(omt.InteractionClassHandle(call.Class))
		for h := range call.Values.All {
			if !class.Has(omt.ParameterHandle(h)) {
				return false, false
			}
		}
		return true, order == omt.Timestamp
	}
	object, owned := s.objects[call.Object]
	if call.Op == wire.Delete {
		i := slices.Index(object.attributes, uint32(omt.PrivilegeToDelete))
		return i >= 0, i < object.ordered
	}
	for h := range call.Values.All {
		i := slices.Index(object.attributes, h)
		if i < 0 {
			return false, false
		}
		ordered = ordered || i < object.ordered
	}
	return owned, ordered
}
