package omt_test

import (
	"testing"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/omt"
)

func BenchmarkLoadRPR2(b *testing.B) {
	modules := readShared(b, "rpr2-modules/*.xml")
	for b.Loop() {
		for i, module := range modules {
			modules[i] = ok(omt.ReadFile(module.Name()))(b)
		}
		ok(fom.Merge(modules...))(b)
	}
}

func BenchmarkUnmarshalModel(b *testing.B) {
	run := func(b *testing.B, modules ...*omt.Module) {
		data := ok(ok(fom.Merge(modules...))(b).MarshalBinary())(b)
		for b.Loop() {
			ok(omt.UnmarshalModel(data))(b)
		}
		b.ReportMetric(float64(len(data)), "bytes")
	}
	b.Run("small", func(b *testing.B) { run(b, ok(omt.ReadFile("testdata/traffic.xml"))(b)) })
	b.Run("RPR2", func(b *testing.B) { run(b, readShared(b, "rpr2-modules/*.xml")...) })
}

func BenchmarkCodec(b *testing.B) {
	type mixed struct {
		A uint8
		B int16
		C float64
	}
	model := encodingsModel(b)
	for _, test := range []struct {
		name, datatype string
		value, target  any
	}{
		{"float", "HLAfloat64BE", 1.5, new(float64)},
		{"string", "HLAunicodeString", "north-bound", new(string)},
		{"struct", "Mixed", &mixed{1, 2, 3}, new(mixed)},
		{"map", "Mixed", record{"A": 1, "B": 2, "C": 3.0}, new(any)},
	} {
		datatype := datatypeOf(b, model, test.datatype)
		data := ok(datatype.Encode(test.value))(b)
		b.Run("Append/"+test.name, func(b *testing.B) {
			for b.Loop() {
				if _, err := datatype.Append(data[:0], test.value); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run("DecodeInto/"+test.name, func(b *testing.B) {
			for b.Loop() {
				if err := datatype.DecodeInto(data, test.target); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
