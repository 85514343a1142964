package ambassador_test

import (
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
)

type vehicleState struct {
	Position  float64
	FuelLevel *int32
}

type truckState struct {
	vehicleState
	Load    string `hla:"cargo"`
	Driver  string `hla:"-"`
	private int
}

// truckPair returns a mailbox that has the truck t1, and one that has discovered it.
func (s *stage) truckPair() (a, b box[float64]) {
	s.Helper()
	a, b = s.untimed(floatConfig{Name: "a", Publish: truckClass}), s.untimed(floatConfig{Name: "b", Subscribe: truckClass})
	s.ok(a.Register(s.ctx, "Truck", "t1"))
	b.gets("discover Vehicle.Truck t1 from=a")
	return a, b
}

func TestWaysToGiveValues(t *testing.T) {
	s := newStage(t)
	a, b := s.truckPair()
	type shadowing struct {
		vehicleState
		Position int
	}
	for _, test := range []struct {
		values any
		want   string
	}{
		{truckState{vehicleState{1.5, new(int32(7))}, "sand", "Ann", 1}, "position=1.5 fuel_level=7 cargo=sand"},
		{&truckState{Load: "salt"}, "position=0 cargo=salt"},
		{shadowing{vehicleState{Position: 1}, 2}, "position=2"},
		{ambassador.Values{"position": 3, "cargo": "tea"}, "cargo=tea position=3"},
		{map[string]int{"FuelLevel": 4, "Position": 5}, "fuel_level=4 position=5"},
		{ambassador.Fields{{Name: "fuel_level", Data: []byte{0, 0, 1, 2}}}, "fuel_level=258"},
	} {
		s.ok(a.Update(s.ctx, "t1", test.values))
		b.gets("reflect Vehicle.Truck t1 from=a " + test.want)
	}
}

func TestValuesThatCannotBeSent(t *testing.T) {
	s := newStage(t)
	a, b := s.truckPair()
	for _, test := range []struct {
		values any
		want   error
		says   string
	}{
		{ambassador.Values{"cargo": "tea", "position": "here"}, ambassador.ErrCouldNotEncode, "Truck.position"},
		{ambassador.Values{"fuel_level": int64(1) << 40}, ambassador.ErrCouldNotEncode, "fuel_level"},
		{ambassador.Values{"fuel_level": 1.5}, ambassador.ErrCouldNotEncode, "fuel_level"},
		{ambassador.Values{"position": nil}, ambassador.ErrCouldNotEncode, "position"},
		{ambassador.Values{"positon": 1}, ambassador.ErrNameNotFound, "position"},
		{struct{ Wheels int }{6}, ambassador.ErrNameNotFound, "Wheels"},
		{struct{ position float64 }{1}, ambassador.ErrCouldNotEncode, "no exported field"},
		{(*truckState)(nil), ambassador.ErrCouldNotEncode, "truckState"},
		{42, ambassador.ErrCouldNotEncode, "int"},
	} {
		s.fails(a.Update(s.ctx, "t1", test.values), test.want, test.says)
	}
	s.ok(a.Update(s.ctx, "t1", ambassador.Values{"position": 1}))
	b.gets("reflect Vehicle.Truck t1 from=a position=1")
}

func TestDecode(t *testing.T) {
	s := newStage(t)
	a, b := s.truckPair()
	s.ok(a.Update(s.ctx, "t1", ambassador.Values{"position": 1.5, "cargo": "tea"}))
	s.ok(a.Update(s.ctx, "t1", ambassador.Values{"fuel_level": 300}))
	s.ok(a.Update(s.ctx, "t1", ambassador.Fields{{Name: "position", Data: []byte{1}}}))
	messages := b.take(3)

	truck := truckState{Driver: "Ann"}
	s.ok(messages[0].Decode(&truck))
	s.equal([]any{truck.Position, truck.FuelLevel, truck.Load, truck.Driver}, []any{1.5, (*int32)(nil), "tea", "Ann"})
	s.ok(messages[1].Decode(&truck))
	s.equal([]any{truck.Position, truck.FuelLevel}, []any{1.5, new(int32(300))})
	var part struct{ Cargo string }
	s.ok(messages[0].Fields.Decode(&part))
	s.equal(part.Cargo, "tea")

	for _, target := range []any{nil, truck, new(int), (*truckState)(nil), (*ambassador.Values)(nil)} {
		s.fails(messages[0].Decode(target), ambassador.ErrCouldNotDecode, "pointer to a struct")
	}
	s.fails(messages[0].Decode(&struct{ Cargo int }{}), ambassador.ErrCouldNotDecode, "cargo")
	s.fails(messages[1].Decode(&struct{ FuelLevel int8 }{}), ambassador.ErrCouldNotDecode, "fuel_level")
	s.fails(messages[2].Decode(&truck), ambassador.ErrCouldNotDecode, "position")
	s.fails(messages[2].Decode(&ambassador.Values{}), ambassador.ErrCouldNotDecode, "position")
}

func TestDecodeRefusesAFieldThatCanNeverBeFilled(t *testing.T) {
	s := newStage(t)
	a := s.untimed(floatConfig{Name: "a", Publish: []string{"Truck", "Note"}})
	b := s.untimed(floatConfig{Name: "b", Subscribe: []string{"Vehicle", "Note"}})
	s.ok(a.Register(s.ctx, "Truck", "t1"))
	s.ok(a.Update(s.ctx, "t1", ambassador.Values{"position": 1.5}))
	s.ok(a.Send(s.ctx, "Note", numbered(1)))
	messages := b.take(3)
	truck, _ := b.Object("t1")

	for _, decode := range []func(any) error{messages[1].Decode, truck.Decode} {
		s.ok(decode(&truckState{})) // cargo is a subclass's
		s.fails(decode(&struct{ Positon float64 }{}), ambassador.ErrNameNotFound, `did you mean "position"`)
		s.fails(decode(&struct{ Ringing bool }{}), ambassador.ErrNameNotFound, "Ringing")
		s.fails(decode(&struct{ position float64 }{}), ambassador.ErrCouldNotDecode, "no exported field")
	}
	s.ok(messages[2].Decode(&struct{ Reason string }{}))
	s.fails(messages[2].Decode(&struct {
		N int `hla:"count"`
	}{}), ambassador.ErrNameNotFound, "count")

	s.ok(b.RequestValues(s.ctx, "Vehicle"))
	s.fails(a.take(1)[0].Decode(&truckState{}), ambassador.ErrCouldNotDecode, "Provide")
}

func TestUntypedValuesTravelAsBytes(t *testing.T) {
	s := newStage(t)
	s.fom = append(s.fom, s.vehicles("untyped.xml", `<attribute><name>plate</name></attribute>`))
	a, b := s.truckPair()
	s.ok(a.Update(s.ctx, "t1", struct{ Plate []byte }{[]byte{1, 2}}))
	b.gets("reflect Vehicle.Truck t1 from=a plate=[1 2]")
}
