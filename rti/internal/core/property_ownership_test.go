package core_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
)

// holder is a federate and an instance attribute.
type holder struct{ federate, object, attribute uint32 }

// market is what federates believe about ownership, from their own calls and callbacks alone.
type market struct {
	*rand.Rand
	t          *testing.T
	x          *core.Federation
	class      uint32
	attributes []uint32
	federates  []uint32
	objects    []uint32

	owns, waits, asked map[holder]bool
	transfers          int
}

func TestAnAttributeHasOneOwnerAndNoRequestIsForgotten(t *testing.T) {
	model, transfers := roadModel(t), 0
	car, _ := model.ObjectClass("Car")
	for seed := range 5 * *randomRuns {
		m := &market{
			Rand: rand.New(rand.NewPCG(seed, 0)), t: t, x: core.New(core.Config{Model: model}), class: uint32(car.Handle),
			owns: map[holder]bool{}, waits: map[holder]bool{}, asked: map[holder]bool{},
		}
		for _, a := range car.Attributes {
			m.attributes = append(m.attributes, uint32(a.Handle))
		}
		for step := range 300 {
			m.act()
			m.check(seed, step)
		}
		// Owners that give in when asked leave nobody waiting.
		for round := 0; len(m.waits) > 0; round++ {
			for h := range maps.Clone(m.asked) {
				m.call(h.federate, wire.Message{Op: wire.Divest, Object: h.object, Handles: []uint32{h.attribute}})
			}
			if round > len(m.federates) {
				t.Fatalf("seed %d: these still wait: %v", seed, m.waits)
			}
		}
		transfers += m.transfers
	}
	if transfers < 1000 {
		t.Errorf("only %d attributes changed hands", transfers)
	}
}

func (m *market) act() {
	if len(m.federates) < 4 {
		f, _, _ := m.x.Join(core.Applicant{})
		m.federates = append(m.federates, f)
		m.call(f, wire.Message{Op: wire.PublishAttributes, Class: m.class, Handles: m.attributes})
		m.call(f, wire.Message{Op: wire.SubscribeAttributes, Class: m.class, Handles: m.attributes})
		return
	}
	f := pickOne(m.Rand, m.federates...)
	call := wire.Message{Class: m.class, Object: pickOne(m.Rand, append(m.objects, 0)[max(0, len(m.objects)-2):]...), Code: m.Uint32N(wire.NoAction + 1)}
	for _, i := range m.Perm(len(m.attributes))[:1+m.IntN(2)] {
		call.Handles = append(call.Handles, m.attributes[i])
	}
	switch n := m.IntN(100); {
	case n == 0:
		m.x.Lose(f, "its link broke")
		m.leave(f)
		m.hear()
		return
	case n < 15:
		call.Op = pickOne(m.Rand, wire.Register, wire.Delete, wire.Resign, wire.LocalDelete, wire.UnpublishAttributes, wire.PublishAttributes, wire.PublishAttributes)
	default:
		call.Op = pickOne(m.Rand, wire.Acquire, wire.Acquire, wire.AcquireIfAvailable, wire.Divest, wire.NegotiateDivestiture, wire.ConfirmDivestiture,
			wire.DenyRelease, wire.DivestIfWanted, wire.CancelDivestiture, wire.CancelAcquisition)
	}
	if call.Op == wire.Register {
		m.call(f, wire.Message{Op: wire.PublishAttributes, Class: m.class, Handles: m.attributes})
	}
	m.call(f, call)
}

func (m *market) forget(pick func(holder) bool) {
	for _, beliefs := range []map[holder]bool{m.owns, m.waits, m.asked} {
		maps.DeleteFunc(beliefs, func(h holder, _ bool) bool { return pick(h) })
	}
}

func (m *market) leave(f uint32) {
	m.federates = slices.DeleteFunc(m.federates, func(g uint32) bool { return g == f })
	m.forget(func(h holder) bool { return h.federate == f })
}

func (m *market) call(f uint32, call wire.Message) {
	reply, err := m.x.Call(f, &call)
	if err != nil {
		return
	}
	named := func(handles []uint32) func(holder) bool {
		return func(h holder) bool {
			return h.federate == f && (h.object == call.Object || call.Op == wire.UnpublishAttributes) && slices.Contains(handles, h.attribute)
		}
	}
	switch call.Op {
	case wire.Register:
		m.objects = append(m.objects, reply.Object)
		for _, a := range m.attributes {
			m.owns[holder{f, reply.Object, a}] = true
		}
	case wire.Resign:
		m.leave(f)
	case wire.Delete:
		m.forget(named(m.attributes))
	case wire.Divest, wire.ConfirmDivestiture, wire.UnpublishAttributes:
		m.forget(named(call.Handles))
	case wire.DivestIfWanted:
		m.forget(named(reply.Handles))
	}
	for _, a := range call.Handles {
		if h := (holder{f, call.Object, a}); call.Op == wire.Acquire || call.Op == wire.AcquireIfAvailable {
			m.waits[h] = true
		} else if call.Op == wire.DenyRelease || call.Op == wire.CancelDivestiture {
			delete(m.asked, h) // it has answered
		}
	}
	m.hear()
}

func (m *market) hear() {
	for _, o := range m.x.Outputs() {
		if o.Message.Op == wire.Remove {
			m.forget(func(h holder) bool { return h.federate == o.To && h.object == o.Message.Object })
		}
		for _, a := range o.Message.Handles {
			switch h := (holder{o.To, o.Message.Object, a}); o.Message.Op {
			case wire.Acquired, wire.Unavailable, wire.AcquisitionCancelled:
				if !m.waits[h] && slices.Contains(m.federates, o.To) {
					m.t.Fatalf("an answer to no request: %+v", o)
				}
				if delete(m.waits, h); o.Message.Op == wire.Acquired {
					m.owns[h] = true
					m.transfers++
				}
			case wire.ReleaseRequested, wire.ConfirmationRequested:
				m.asked[h] = true
			}
		}
	}
}

func (m *market) check(seed uint64, step int) {
	for _, object := range m.objects[max(0, len(m.objects)-3):] {
		for _, a := range m.attributes {
			var owners, waiting []uint32
			for _, f := range m.federates {
				h := holder{f, object, a}
				_, err := m.x.Call(f, &wire.Message{Op: wire.Update, Object: object, Values: wire.Values{}.Append(a, nil)})
				if (err == nil) != m.owns[h] {
					m.t.Fatalf("seed %d, step %d: %+v is believed to own: %v, and an update gives %v", seed, step, h, m.owns[h], err)
				}
				if m.owns[h] {
					owners = append(owners, f)
				} else if m.waits[h] {
					waiting = append(waiting, f)
				}
			}
			if len(owners) > 1 || len(waiting) > 0 && (len(owners) == 0 || !m.asked[holder{owners[0], object, a}]) {
				m.t.Fatalf("seed %d, step %d: attribute %d of object %d has the owners %v; %v wait, and these have been asked: %v", seed, step, a, object, owners, waiting, m.asked)
			}
		}
	}
	m.x.Outputs()
}
