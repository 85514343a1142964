package core_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/timemgmt"
)

// lockstep returns a step of a federation in which each federate sends an
// interaction to so many others, and then advances.
func lockstep(t testing.TB, federates, receivers int) (step func()) {
	var fed strings.Builder
	for i := range federates {
		fmt.Fprintf(&fed, "(class C%d reliable timestamp (parameter data))", i)
	}
	module, err := omt.Parse("b.fed", []byte("(FED (Federation b) (FEDversion v1.3) (interactions (class InteractionRoot reliable receive "+fed.String()+")))"))
	if err != nil {
		t.Fatal(err)
	}
	model, err := omt.Merge(module)
	if err != nil {
		t.Fatal(err)
	}
	x := core.New(core.Config{Model: model, Time: timemgmt.Integer64, QueueLimit: 1 << 30})
	outputs := 0
	call := func(i int, m *wire.Message) {
		if _, err := x.Call(uint32(i+1), m); err != nil {
			t.Fatal(err)
		}
		outputs += len(x.Outputs())
	}
	sends := make([]wire.Message, federates)
	for i, class := range model.InteractionClasses()[1:] {
		if _, _, err := x.Join(core.Applicant{FastPath: true}); err != nil {
			t.Fatal(err)
		}
		values := wire.Values{}.Append(uint32(class.Parameters[0].Handle), make([]byte, 64))
		sends[i] = wire.Message{Op: wire.Send, Flags: wire.Timed, Class: uint32(class.Handle), Values: values}
		call(i, &wire.Message{Op: wire.EnableConstraint})
		call(i, &wire.Message{Op: wire.EnableRegulation, Limit: 1})
		call(i, &wire.Message{Op: wire.PublishInteraction, Class: sends[i].Class})
	}
	for i := range federates * receivers {
		call(i/receivers, &wire.Message{Op: wire.SubscribeInteraction, Class: sends[(i/receivers+i%receivers+1)%federates].Class})
	}
	advance := &wire.Message{Op: wire.Advance, Code: uint32(timemgmt.TimeAdvanceRequest)}
	return func() {
		outputs = 0
		advance.Time++
		for i := range sends {
			sends[i].Time = advance.Time
			call(i, &sends[i])
			call(i, advance)
		}
		if want := federates * (receivers + 1); outputs != want && advance.Time > 1 { // the first step has introductions
			t.Fatalf("%d callbacks in a step, want %d", outputs, want)
		}
	}
}

func TestASteadyStepAllocatesOnlyItsMessages(t *testing.T) {
	const federates = 100
	step := lockstep(t, federates, federates-1)
	step()
	if n := testing.AllocsPerRun(5, step); n > 2*federates { // a message, and its values
		t.Errorf("%v allocations for a step", n)
	}
}

// BenchmarkGrant gives the cost of a grant, with one send and its deliveries.
func BenchmarkGrant(b *testing.B) {
	for _, size := range [][2]int{{10, 3}, {100, 3}, {1000, 3}, {10000, 3}, {32, 31}} {
		b.Run(fmt.Sprintf("federates=%d/receivers=%d", size[0], size[1]), func(b *testing.B) {
			b.ReportAllocs()
			step := lockstep(b, size[0], size[1])
			step()
			for b.Loop() {
				step()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*size[0]), "ns/grant")
		})
	}
}
