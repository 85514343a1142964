package core_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
)

// patch is a region as the points that it covers on each dimension, a bit for each.
type patch struct {
	handle    uint32
	draft, at map[uint32]uint16
}

// meets is the standard's rule, spelt out for sky.xml, where Band is 0..3 unless it is given.
func (p *patch) meets(q *patch, band uint32) bool {
	if p == nil || q == nil {
		return true
	}
	a, b, common := maps.Clone(p.at), maps.Clone(q.at), false
	for _, points := range []map[uint32]uint16{a, b} {
		if band != 0 && points[band] == 0 {
			points[band] = 0b111
		}
	}
	for d := range a {
		if b[d] != 0 && a[d]&b[d] == 0 {
			return false
		}
		common = common || b[d] != 0
	}
	return common
}

// patches is a set, in which nil is the default region.
type patches map[*patch]bool

func (subscribed patches) meet(sent patches, band uint32) bool {
	if len(sent) == 0 {
		sent = patches{nil: true}
	}
	for p := range subscribed {
		for q := range sent {
			if p.meets(q, band) {
				return true
			}
		}
	}
	return false
}

type pilot struct {
	handle, plane  uint32
	areas, bands   []*patch           // for Plane, and for Radio
	wants, updates map[uint32]patches // by attribute
	hears          patches
	inScope        map[[2]uint32]bool // by object and attribute, as advised
	knows          map[uint32]bool
}

type sky struct {
	*rand.Rand
	t            *testing.T
	x            *core.Federation
	plane, radio uint32
	attributes   []uint32
	dx, dy, band uint32
	pilots       []*pilot
	delivered    int
	withheld     int
}

func TestRegionsDeliverWhatABruteForceFilterDoes(t *testing.T) {
	model, err := omt.Merge(roadModule(t, "sky.xml"))
	if err != nil {
		t.Fatal(err)
	}
	plane, _ := model.ObjectClass("Plane")
	radio, _ := model.InteractionClass("Radio")
	s := sky{t: t, plane: uint32(plane.Handle), radio: uint32(radio.Handle), dx: 1, dy: 2, band: 3}
	s.attributes = []uint32{uint32(plane.Attributes[1].Handle), uint32(plane.Attributes[2].Handle)}
	for seed := range *randomRuns {
		s.Rand, s.x, s.pilots = rand.New(rand.NewPCG(seed, 0)), core.New(core.Config{Model: model}), nil
		for range 6 {
			s.join()
		}
		for step := range 300 {
			p := pickOne(s.Rand, s.pilots...)
			s.change(p)
			if why := s.check(p); why != "" {
				t.Fatalf("seed %d, step %d: %s", seed, step, why)
			}
		}
	}
	if s.delivered < 1000 || s.withheld < 1000 {
		t.Errorf("%d were delivered and %d withheld, which tests too little", s.delivered, s.withheld)
	}
}

// call returns the handles of what each federate got, or for an interaction its class.
func (s *sky) call(p *pilot, call wire.Message) (object uint32, got map[uint32][]uint32) {
	reply, err := s.x.Call(p.handle, &call)
	if err != nil {
		s.t.Fatal(err)
	}
	got = map[uint32][]uint32{}
	for _, o := range s.x.Outputs() {
		switch m, to := &o.Message, s.pilots[o.To-1]; m.Op {
		case wire.Discover:
			to.knows[m.Object] = true
		case wire.Scope:
			for _, a := range m.Handles {
				to.inScope[[2]uint32{m.Object, a}] = m.Has(wire.Yes)
			}
		case wire.Receive:
			got[o.To] = append(got[o.To], m.Class)
		case wire.Reflect:
			for a := range m.Values.All {
				got[o.To] = append(got[o.To], a)
			}
		}
	}
	return reply.Object, got
}

func (s *sky) join() {
	p := &pilot{wants: map[uint32]patches{}, updates: map[uint32]patches{}, hears: patches{}, inScope: map[[2]uint32]bool{}, knows: map[uint32]bool{}}
	p.handle, _, _ = s.x.Join(core.Applicant{})
	s.pilots = append(s.pilots, p)
	s.call(p, wire.Message{Op: wire.SetSwitch, Code: wire.AttributeScope, Flags: wire.Yes})
	s.call(p, wire.Message{Op: wire.PublishAttributes, Class: s.plane, Handles: s.attributes})
	s.call(p, wire.Message{Op: wire.PublishInteraction, Class: s.radio})
	p.plane, _ = s.call(p, wire.Message{Op: wire.Register, Class: s.plane})
	for _, a := range s.attributes {
		p.wants[a], p.updates[a] = patches{}, patches{}
	}
	for range 3 {
		p.areas, p.bands = append(p.areas, s.newPatch(p, s.dy)), append(p.bands, s.newPatch(p, s.band))
	}
}

func (s *sky) newPatch(p *pilot, other uint32) *patch {
	dimensions := pickOne(s.Rand, []uint32{s.dx}, []uint32{other}, []uint32{s.dx, other}, []uint32{s.dx, other})
	r := &patch{draft: map[uint32]uint16{}}
	r.handle, _ = s.call(p, wire.Message{Op: wire.CreateRegion, Handles: dimensions})
	for _, d := range dimensions {
		s.setRange(p, r, d)
	}
	s.commit(p, r)
	return r
}

func (s *sky) setRange(p *pilot, r *patch, d uint32) {
	lower, size := s.Uint64N(8), 1+s.Uint64N(3)
	s.call(p, wire.Message{Op: wire.SetRange, Object: r.handle, Code: d, Time: lower, Limit: lower + size})
	r.draft[d] = (1<<size - 1) << lower
}

func (s *sky) commit(p *pilot, list ...*patch) {
	call := wire.Message{Op: wire.CommitRegions}
	for _, r := range list {
		call.Handles, r.at = append(call.Handles, r.handle), maps.Clone(r.draft)
	}
	s.call(p, call)
}

func (s *sky) change(p *pilot) {
	a, area, band, all := pickOne(s.Rand, s.attributes...), pickOne(s.Rand, p.areas...), pickOne(s.Rand, p.bands...), slices.Concat(p.areas, p.bands)
	call := wire.Message{Class: s.plane, Object: p.plane, Flags: wire.Regional, Handles: []uint32{band.handle}, Values: wire.Values{}.AppendRegions(a, []uint32{area.handle})}
	toggle := func(set patches, r *patch, on, off wire.Op) {
		if call.Op, set[r] = on, !set[r]; !set[r] {
			call.Op = off
			delete(set, r)
		}
		s.call(p, call)
	}
	switch n := s.IntN(40); {
	case n == 0:
		call.Flags, call.Handles = 0, []uint32{a}
		toggle(p.wants[a], nil, wire.SubscribeAttributes, wire.UnsubscribeAttributes)
	case n == 1:
		call.Flags, call.Class = 0, s.radio
		toggle(p.hears, nil, wire.SubscribeInteraction, wire.UnsubscribeInteraction)
	case n < 6:
		toggle(p.wants[a], area, wire.SubscribeAttributes, wire.UnsubscribeAttributes)
	case n < 10:
		call.Class = s.radio
		toggle(p.hears, band, wire.SubscribeInteraction, wire.UnsubscribeInteraction)
	case n < 15:
		toggle(p.updates[a], area, wire.AssociateRegions, wire.UnassociateRegions)
	case n < 30:
		r := pickOne(s.Rand, all...)
		s.setRange(p, r, pickOne(s.Rand, slices.Sorted(maps.Keys(r.draft))...))
	default:
		s.commit(p, pickOne(s.Rand, all...), pickOne(s.Rand, all...), area)
	}
}

func (s *sky) check(sender *pilot) string {
	values, band := wire.Values{}.Append(s.attributes[0], nil).Append(s.attributes[1], nil), pickOne(s.Rand, sender.bands...)
	_, reflected := s.call(sender, wire.Message{Op: wire.Update, Object: sender.plane, Values: values})
	_, received := s.call(sender, wire.Message{Op: wire.Send, Class: s.radio, Flags: wire.Regional, Handles: []uint32{band.handle}})
	for _, p := range s.pilots {
		if hears := p != sender && p.hears.meet(patches{band: true}, s.band); hears != (len(received[p.handle]) == 1) || len(received[p.handle]) > 1 {
			return "an interaction went astray"
		}
		for _, owner := range s.pilots {
			for _, a := range s.attributes {
				meets := p != owner && p.wants[a].meet(owner.updates[a], 0)
				if meets != p.inScope[[2]uint32{owner.plane, a}] || meets && !p.knows[owner.plane] {
					return "a scope advisory or a discovery is wrong"
				}
				switch {
				case owner != sender:
				case meets != slices.Contains(reflected[p.handle], a):
					return "an update went astray"
				case meets:
					s.delivered++
				default:
					s.withheld++
				}
			}
		}
	}
	return ""
}
