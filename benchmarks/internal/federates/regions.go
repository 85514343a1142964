package federates

import (
	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/load"
	"github.com/tactus-rti/tactus/omt"
)

// regions: the first federate moves objects about a square field, one after another, and each
// of the others watches a hundredth of it. A unit is one move: a commit and an update.
type regions struct {
	*member
	count, moves int64
	class        omt.ObjectClassHandle
	axes         [2]omt.DimensionHandle

	objects []ambassador.ObjectHandle
	regions []ambassador.RegionHandle
}

const (
	fieldSide  = 1000
	windowSide = fieldSide / 10
	endOfRound = -1
)

type point [2]uint32

// position is where an object is after so many moves. Each goes straight, by up to 8 along an
// axis, and comes back in at the far edge.
func position(object, moves int64) (p point) {
	h := uint64(object+1) * 0x9e3779b97f4a7c15
	h = (h ^ h>>31) * 0xbf58476d1ce4e5b9
	for axis := range p {
		bits := int64(h >> (32 * axis) & 0xffffffff)
		p[axis] = uint32((bits>>8 + moves*(fieldSide-8+bits%17)) % fieldSide)
	}
	return p
}

// window returns the corner of what the federate watches, on a grid of 6 by 6.
func (m *regions) window() point {
	i := uint32(m.index - 1)
	return point{i % 6 * (fieldSide / 6), i / 6 % 6 * (fieldSide / 6)}
}

func newRegions(job crew.Job) (crew.Player, error) {
	m := &regions{member: solo(job), count: int64(job.Size)}
	if m.err != nil {
		return nil, m.err
	}
	class, err := m.Model().ObjectClass("Mover")
	if err != nil {
		return nil, err
	}
	m.class, m.attributes[0].Handle = class.Handle, dataOf(class)
	for axis, name := range []string{"X", "Y"} {
		m.axes[axis], err = m.Model().Dimension(name)
		m.note(err)
	}
	if job.Index == 0 {
		m.tune()
		m.populate()
	} else {
		m.tune(0)
		window := m.newRegion(m.window(), windowSide)
		m.note(m.CommitRegionModifications(m.ctx, window))
		m.note(m.SubscribeObjectClassAttributesWithRegions(m.ctx, m.class, ambassador.Subscription{}, m.in(window)))
	}
	return m, m.start()
}

func (m *regions) populate() {
	m.note(m.PublishObjectClassAttributes(m.ctx, m.class, m.attributes[0].Handle))
	for i := int64(0); i < m.count && m.err == nil; i++ {
		m.regions = append(m.regions, m.newRegion(position(i, 0), 1))
	}
	m.note(m.CommitRegionModifications(m.ctx, m.regions...))
	for i := int64(0); i < m.count && m.err == nil; i++ {
		object, err := m.RegisterObjectInstanceWithRegions(m.ctx, m.class, "", m.in(m.regions[i]))
		m.objects = append(m.objects, object)
		m.note(err)
	}
}

func (m *regions) newRegion(corner point, side uint32) ambassador.RegionHandle {
	region, err := m.CreateRegion(m.ctx, m.axes[:]...)
	m.note(err)
	m.place(region, corner, side)
	return region
}

func (m *regions) place(region ambassador.RegionHandle, corner point, side uint32) {
	for axis, lower := range corner {
		m.note(m.SetRangeBounds(m.ctx, region, m.axes[axis], ambassador.Range{Lower: lower, Upper: lower + side}))
	}
}

func (m *regions) in(region ambassador.RegionHandle) ambassador.AttributeRegions {
	return ambassador.AttributeRegions{Attributes: []omt.AttributeHandle{m.attributes[0].Handle}, Regions: []ambassador.RegionHandle{region}}
}

// move returns the object of the nth move, and where that takes it.
func (m *regions) move(n int64) (object int64, to point) {
	return n % m.count, position(n%m.count, n/m.count+1)
}

func (m *regions) Play(moves int) (int, error) {
	first := m.moves
	if m.moves += int64(moves); m.index > 0 {
		m.watch(first)
		return 0, m.err
	}
	for n := first; n < m.moves && m.err == nil; n++ {
		i, to := m.move(n)
		m.place(m.regions[i], to, 1)
		m.note(m.CommitRegionModifications(m.ctx, m.regions[i:i+1]...))
		m.note(m.UpdateAttributeValues(m.ctx, m.objects[i], m.update(n), nil))
	}
	m.note(m.SendInteraction(m.ctx, m.channel, m.interaction(endOfRound), nil))
	return moves, m.err
}

// watch expects the moves of a round that end in the window, and no others, and then the round's end.
func (m *regions) watch(next int64) {
	corner, ended := m.window(), int64(0)
	m.due = func(int64) load.Arrival {
		for ; next < m.moves; next++ {
			if _, to := m.move(next); to[0]-corner[0] < windowSide && to[1]-corner[1] < windowSide { // unsigned, so a point before it is far beyond
				next++
				return load.Arrival{Number: next - 1}
			}
		}
		ended++
		return load.Arrival{Number: endOfRound}
	}
	m.await(&ended, 1)
}

// Finish deletes the objects, which spares the RTI from finding them new owners.
func (m *regions) Finish() error {
	m.note(m.ResignFederationExecution(m.ctx, ambassador.DeleteObjects))
	return m.err
}
