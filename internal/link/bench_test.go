package link_test

import (
	"testing"

	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/internal/wire"
)

// steadyStep returns a function that sends a frame each way, as a time step does.
func steadyStep(t testing.TB) func() {
	var frame []byte
	carry := func(f []byte, _ bool) { frame = append(frame[:0], f...) }
	a, b := link.New(carry), link.New(carry)
	update, request := &wire.Message{Op: wire.Update, Tag: make([]byte, 64)}, &wire.Message{Op: wire.Advance, Time: 1}
	oneWay := func(from, to *link.Link) {
		from.Put(update)
		from.Put(request)
		from.Flush()
		batch, err := to.Receive(frame)
		if err != nil || len(batch) == 0 {
			t.Fatalf("got %d bytes: %v", len(batch), err)
		}
		to.Consume(len(batch))
	}
	return func() { oneWay(a, b); oneWay(b, a) }
}

func TestASteadyStepAllocatesNothing(t *testing.T) {
	if n := testing.AllocsPerRun(100, steadyStep(t)); n != 0 {
		t.Errorf("%v allocations for a step", n)
	}
}

func BenchmarkStep(b *testing.B) {
	b.ReportAllocs()
	step := steadyStep(b)
	for b.Loop() {
		step()
	}
}
