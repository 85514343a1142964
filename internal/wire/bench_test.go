package wire_test

import (
	"testing"

	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/internal/wire"
)

var reflection = wire.Message{
	Op: wire.Reflect, Flags: wire.Timed, Federate: 3, Object: 700, Time: 1 << 40,
	Values: wire.Values{}.Append(9, make([]byte, 64)),
}

func BenchmarkPack(b *testing.B) {
	b.ReportAllocs()
	var w pack.Writer
	for b.Loop() {
		w.Reset()
		reflection.Pack(&w)
	}
}

func BenchmarkUnpack(b *testing.B) {
	b.ReportAllocs()
	var w pack.Writer
	reflection.Pack(&w)
	var r pack.Reader
	var m wire.Message
	for b.Loop() {
		r.Reset(w.Bytes())
		if err := m.Unpack(&r); err != nil {
			b.Fatal(err)
		}
	}
}
