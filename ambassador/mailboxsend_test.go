package ambassador_test

import (
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
)

// latest returns the latest values of the objects of a class, by object.
func (b box[T]) latest(class string) map[string]ambassador.Values {
	b.s.Helper()
	objects, err := b.Objects(class)
	b.s.ok(err)
	all := map[string]ambassador.Values{}
	for _, o := range objects {
		var values ambassador.Values
		b.s.ok(o.Decode(&values))
		all[o.Name] = values
	}
	return all
}

func TestLatestValuesFollowTime(t *testing.T) {
	type objects = map[string]ambassador.Values
	s := newStage(t)
	a := openBox(s, floatConfig{Name: "a", Unconstrained: true, Lookahead: 1, Publish: []string{"Vehicle", "Truck"}})
	b := openBox(s, floatConfig{Name: "b", Unregulated: true, Subscribe: []string{"Vehicle", "Truck"}})
	s.ok(a.Register(s.ctx, "Vehicle", "van"))
	s.ok(a.Register(s.ctx, "Truck", "lorry"))
	// The FOM has fuel_level in receive order, which a timestamp overrides.
	s.ok(a.UpdateAt(s.ctx, "lorry", ambassador.Values{"position": 1.5, "fuel_level": 90}, 1))
	s.ok(a.UpdateAt(s.ctx, "lorry", ambassador.Values{"fuel_level": 80}, 2))
	s.ok(a.DeleteAt(s.ctx, "lorry", 3))
	a.step(a.Advance, 9, 9)

	b.step(b.Advance, 1, 1, "discover Vehicle van from=a", "discover Vehicle.Truck lorry from=a",
		"reflect Vehicle.Truck lorry from=a t=1 fuel_level=90 position=1.5")
	s.equal(b.latest("Vehicle"), objects{"van": {}, "lorry": {"position": 1.5, "fuel_level": int64(90)}})
	both, err := b.Objects("Vehicle")
	s.ok(err)
	lorry, known := b.Object("lorry")
	s.equal([]any{known, lorry == both[0], lorry.Class, lorry.From}, []any{true, true, "Vehicle.Truck", "a"})

	b.step(b.Advance, 2, 2, "reflect Vehicle.Truck lorry from=a t=2 fuel_level=80")
	s.equal(b.latest("Truck"), objects{"lorry": {"position": 1.5, "fuel_level": int64(80)}})

	b.step(b.Advance, 3, 3, "remove Vehicle.Truck lorry from=a t=3")
	_, known = b.Object("lorry")
	s.equal(known, false)
	s.ok(a.Resign(s.ctx))
	b.gets("remove Vehicle van from=a")
	s.equal(b.latest("Vehicle"), objects{})
}

func TestLateJoinerCatchesUp(t *testing.T) {
	s := newStage(t)
	a := openBox(s, floatConfig{Name: "a", Lookahead: 1, Publish: truckClass})
	s.ok(a.Register(s.ctx, "Truck", "t1"))
	s.ok(a.Update(s.ctx, "t1", ambassador.Values{"position": 1}))
	a.step(a.Advance, 25, 25)
	a.step(a.Advance, 50, 50)

	late := openBox(s, floatConfig{Name: "late", Lookahead: 1, Subscribe: truckClass})
	s.equal(late.Now(), 50.0)
	late.gets("discover Vehicle.Truck t1 from=a")
	s.ok(late.RequestValues(s.ctx, "Truck"))
	s.ok(late.RequestValues(s.ctx, "Vehicle", "position"))
	a.gets("provide Vehicle.Truck t1 position fuel_level cargo", "provide Vehicle.Truck t1 position")
	s.ok(a.Update(s.ctx, "t1", ambassador.Values{"position": 2}))
	late.gets("reflect Vehicle.Truck t1 from=a position=2")
}

func TestDeclaringByName(t *testing.T) {
	s := newStage(t)
	a, b := s.untimed(floatConfig{Name: "a"}), s.untimed(floatConfig{Name: "b"})
	s.fails(a.Publish(s.ctx, "Alarm"), ambassador.ErrNameNotFound, "HLAobjectRoot.Alarm", "HLAinteractionRoot.Alarm")
	s.fails(a.Publish(s.ctx, "Note", "n"), ambassador.ErrNameNotFound, "interaction class")
	s.fails(a.Subscribe(s.ctx, "Truck", "wheels"), ambassador.ErrNameNotFound, "wheels")
	s.fails(a.RequestValues(s.ctx, "Note"), ambassador.ErrNameNotFound)
	s.fails(a.RequestValues(s.ctx, "Truck", "wheels"), ambassador.ErrNameNotFound)
	s.fails(errOf(a.Objects("Note")), ambassador.ErrNameNotFound)

	s.ok(a.Publish(s.ctx, "HLAinteractionRoot.Alarm"))
	s.ok(b.Subscribe(s.ctx, "HLAinteractionRoot.Alarm"))
	s.ok(a.Publish(s.ctx, "Vehicle.Truck", "position", "cargo"))
	s.ok(b.Subscribe(s.ctx, "Truck", "cargo"))
	s.ok(a.Send(s.ctx, "Alarm", nil))
	s.ok(a.Register(s.ctx, "Truck", "t1"))
	s.fails(a.Update(s.ctx, "t1", ambassador.Values{"fuel_level": 1}), ambassador.ErrAttributeNotOwned)
	s.ok(a.Update(s.ctx, "t1", ambassador.Values{"position": 1, "cargo": "crème"}))
	b.gets("interaction Alarm from=a", "discover Vehicle.Truck t1 from=a", "reflect Vehicle.Truck t1 from=a cargo=crème")
}

func TestMailboxObjectNames(t *testing.T) {
	s := newStage(t)
	a := s.untimed(floatConfig{Name: "a", Publish: truckClass})
	b := s.untimed(floatConfig{Name: "b", Publish: truckClass, Subscribe: truckClass})
	s.ok(a.Register(s.ctx, "Truck", "t1"))
	b.gets("discover Vehicle.Truck t1 from=a")
	s.fails(b.Register(s.ctx, "Truck", "t1"), ambassador.ErrObjectInstanceNameInUse)
	s.fails(b.Register(s.ctx, "Truck", ""), ambassador.ErrIllegalName)
	s.fails(b.Register(s.ctx, "Vehicle", "v"), ambassador.ErrObjectClassNotPublished)
	s.fails(b.Register(s.ctx, "Barge", "v"), ambassador.ErrNameNotFound)
	s.fails(b.Update(s.ctx, "t1", nil), ambassador.ErrAttributeNotOwned, "belongs to a")
	s.fails(b.Delete(s.ctx, "t1"), ambassador.ErrDeletePrivilegeNotHeld)
	s.fails(b.UpdateAt(s.ctx, "t2", nil, 1), ambassador.ErrObjectInstanceNotKnown, "t2")
	s.fails(b.Send(s.ctx, "Note", nil), ambassador.ErrInteractionClassNotPublished)
	s.fails(b.SendAt(s.ctx, "Memo", nil, 1), ambassador.ErrNameNotFound)

	s.ok(a.Update(s.ctx, "t1", ambassador.Values{"position": 1}))
	s.ok(a.Delete(s.ctx, "t1"))
	s.fails(a.Delete(s.ctx, "t1"), ambassador.ErrObjectInstanceNotKnown)
	s.ok(a.Register(s.ctx, "Truck", "t1"))
	b.gets("reflect Vehicle.Truck t1 from=a position=1", "remove Vehicle.Truck t1 from=a", "discover Vehicle.Truck t1 from=a")
	s.equal(b.latest("Truck"), map[string]ambassador.Values{"t1": {}})
}
