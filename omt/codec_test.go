package omt_test

import (
	"bytes"
	"encoding/json"
	"math"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/omt"
)

type (
	record = map[string]any
	list   = []any
)

func encodingsModel(t testing.TB) *omt.Model {
	return ok(fom.Merge(ok(omt.ReadFile("testdata/encodings.xml"))(t)))(t)
}

// datatypeOf takes "" for untyped.
func datatypeOf(t testing.TB, m *omt.Model, name string) *omt.Datatype {
	t.Helper()
	if name == "" {
		return nil
	}
	return ok(m.Datatype(name))(t)
}

func fromJSON(text []byte) (v any, err error) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	err = decoder.Decode(&v)
	return v, err
}

func TestEncodings(t *testing.T) {
	model := encodingsModel(t)
	for _, test := range []struct{ datatype, json, hex string }{
		// The worked examples.
		{"Mixed", `{"A":1,"B":2,"C":1}`, "01 | 00 | 0002 | 00000000 | 3FF0000000000000"},
		{"TwoPairs", `[{"N":1,"B":170},{"N":2,"B":187}]`, "00000001 AA | 000000 | 00000002 BB"},
		{"Floats", `[1]`, "00000001 | 00000000 | 3FF0000000000000"},
		{"HLAASCIIstring", `"Hi"`, "00000002 4869"},
		{"HLAunicodeString", `"Hi"`, "00000002 00480069"},
		{"CString", `"Hi"`, "486900"},
		{"Variant", `{"Size":"Small","Count":5}`, "01 | 00000000000000 | 0005"},
		{"Extendable", `{"Size":"Small","Count":5}`, "01 | 000000 | 00000002 | 0005"},
		{"Shorts", `[1,2,3]`, "0001 0002 0003"},
		{"Padded32", `{"N":7,"B":9}`, "00000007 | 09 | 000000"},
		{"Extended", `{"Shape":"Circle","Radius":1}`, "00000001 | 00000008 | 3FF0000000000000"},

		{"HLAinteger16LE", `-2`, "FEFF"},
		{"HLAinteger64BE", `-9223372036854775808`, "8000000000000000"},
		{"HLAinteger64Time", `9007199254740993`, "0020000000000001"},
		{"HLAunsignedInteger64LE", `18446744073709551614`, "FEFFFFFFFFFFFFFF"},
		{"Word", `65534`, "FEFF"},
		{"HLAfloat32LE", `0.1`, "CDCCCC3D"},
		{"HLAfloat32BE", `3.4028235e+38`, "7F7FFFFF"},
		{"HLAfloat64BE", `-0`, "8000000000000000"},
		{"HLAfloat64BE", `"NaN"`, "7FF8000000000000"},
		{"HLAfloat32BE", `"-Infinity"`, "FF800000"},
		{"HLAboolean", `true`, "00000001"},
		{"RPRboolean", `false`, "00"},
		{"Size", `"Huge"`, "10"},
		{"Size", `"Unknown"`, "FF"},
		{"Size", `9`, "09"},
		{"Wake", `"Heavy"`, "48"},
		{"Triplet", `{"base64":"AQID"}`, "010203"},
		{"HLAopaqueData", `{"base64":"AQI="}`, "00000002 0102"},
		{"", `{"base64":"AQI="}`, "0102"},
		{"", `{"base64":""}`, ""},
		{"HLAunicodeString", `"é😀\u000a\""`, "00000005 00E9 D83DDE00 000A 0022"},
		{"Label", `"ab"`, "61620000"},
		{"Matrix", `[1,2,3,4]`, "01020304"},
		{"Floats", `[]`, "00000000"},
		{"CStrings", `["a","","b"]`, "6100 00 6200"},
		{"Counted", `{"N":1,"Items":[5,6],"Last":7}`, "01 | 00 | 0005 0006 | 07"},
		{"Variant", `{"Size":"None"}`, "00"},
		{"Variant", `{"Size":9,"Weight":1}`, "09 | 00000000000000 | 3FF0000000000000"},
		{"Extendable", `{"Size":"Large","Count":5}`, "02 | 000000 | 00000002 | 0005"},
		{"Extendable", `{"Size":"Huge"}`, "10 | 000000 | 00000000"},
		{"Extended", `{"Shape":"Path","Points":[1,2]}`, "00000002 | 00000004 | 0001 0002"},
	} {
		t.Run(test.datatype+" "+test.json, func(t *testing.T) {
			datatype, want := datatypeOf(t, model, test.datatype), unhex(t, test.hex)
			if got := ok(datatype.AppendJSON(nil, want))(t); string(got) != test.json {
				t.Errorf("decoded as %s", got)
			}
			for _, v := range []any{ok(fromJSON([]byte(test.json)))(t), ok(datatype.Decode(want))(t), omt.Raw(want)} {
				// The odd byte in front must not shift the padding.
				if got := ok(datatype.Append([]byte{0xEE}, v))(t); !bytes.Equal(got[1:], want) {
					t.Errorf("%v is encoded as %X, want %X", v, got[1:], want)
				}
			}
		})
	}
}

func TestDecodeGivesPlainValues(t *testing.T) {
	model := encodingsModel(t)
	for _, test := range []struct {
		datatype, hex string
		want          any
	}{
		{"Mixed", "01 00 0002 00000000 3FF0000000000000", record{"A": uint64(1), "B": int64(2), "C": 1.0}},
		{"Flag", "00000001", true},
		{"HLAopaqueData", "00000001 07", []byte{7}},
		{"", "07", []byte{7}},
		{"Size", "11", "Huge"},
		// What other encoders write.
		{"Variant", "00 | 00000000000000", record{"Size": "None"}},
		{"Floats", "00000000 | 00000000", list{}},
		{"Extendable", "63 | 000000 | 00000003 | 010203", record{"Size": uint64(99)}},
		{"Extended", "00000009 | 00000001 | FF", record{"Shape": int64(9)}},
		{"HLAASCIIstring", "00000002 C3A9", "é"},
		{"HLAASCIIstring", "00000001 E9", "é"},
	} {
		got := ok(datatypeOf(t, model, test.datatype).Decode(unhex(t, test.hex)))(t)
		if diff := cmp.Diff(test.want, got); diff != "" {
			t.Errorf("%s %s: %s", test.datatype, test.hex, diff)
		}
	}
}

func TestEncodeAcceptsOtherSpellings(t *testing.T) {
	type metres float32
	seven := 7
	model := encodingsModel(t)
	for _, test := range []struct {
		datatype string
		value    any
		hex      string
	}{
		{"HLAoctet", &seven, "07"},
		{"HLAoctet", 7.0, "07"},
		{"HLAinteger16BE", json.Number("1e3"), "03E8"},
		{"HLAinteger16BE", json.Number("-0.0"), "0000"},
		{"HLAinteger64BE", json.Number("9007199254740993.0"), "0020000000000001"},
		{"HLAfloat64BE", metres(1), "3FF0000000000000"},
		{"HLAfloat32BE", uint8(1), "3F800000"},
		{"HLAboolean", "HLAtrue", "00000001"},
		{"HLAASCIIchar", "A", "41"},
		{"Matrix", "AB", "41420000"},
		{"Matrix", [4]int{1, 2, 3, 4}, "01020304"},
		{"Matrix", []byte{1, 2, 3, 4}, "01020304"},
		{"Pair", map[string]int{"N": 1, "B": 2}, "00000001 02"},
		{"Pair", record{"base64": "AAAAAQI"}, "00000001 02"},
		{"Pair", record{"N": record{"base64": "AAAAAQ=="}, "B": omt.Raw{2}}, "00000001 02"},
		{"Padded64", record{"B": 1}, "01 00000000000000 | 00000000"},
	} {
		got := ok(datatypeOf(t, model, test.datatype).Encode(test.value))(t)
		if !bytes.Equal(got, unhex(t, test.hex)) {
			t.Errorf("%s %v: got %X, want %s", test.datatype, test.value, got, test.hex)
		}
	}
}

func TestEncodeNamesTheFault(t *testing.T) {
	var loop any
	loop = &loop
	model := encodingsModel(t)
	for _, test := range []struct {
		datatype string
		value    any
		want     string
	}{
		{"HLAoctet", 256, "256 is out of the range 0 to 255"},
		{"HLAoctet", -1, "-1 is out of the range"},
		{"HLAinteger64BE", uint64(1 << 63), "out of the range -9223372036854775808 to 9223372036854775807"},
		{"HLAinteger32BE", 1.5, "not a whole number"},
		{"HLAinteger32BE", math.NaN(), "not a whole number"},
		{"HLAinteger32BE", json.Number("1.0000000000000000001"), "not a whole number"},
		{"HLAinteger32BE", json.Number("1e-999999999"), "not a whole number"},
		{"HLAinteger32BE", json.Number("1e999999999"), "not a whole number"},
		{"HLAinteger32BE", "5", `want an integer, got the string "5"`},
		{"HLAinteger32BE", true, "want an integer, got true"},
		{"HLAinteger32BE", nil, "got nothing"},
		{"HLAinteger32BE", loop, "got nothing"},
		{"HLAfloat32BE", 1e39, "range of a 32-bit float"},
		{"HLAfloat32BE", json.Number("1e39"), "range of a 32-bit float"},
		{"HLAfloat64BE", int64(1<<53 + 1), "exactly"},
		{"Size", "Smal", `did you mean "Small"?`},
		{"Shape", "Triangle", "it has Circle, Path"},
		{"HLAASCIIstring", "é", "not ASCII"},
		{"HLAASCIIstring", json.Number("5"), "want a string, got the number 5"},
		{"HLAunicodeString", "\xff", "not valid UTF-8"},
		{"CString", "a\x00b", "CString[1]: is zero"},
		{"Label", "abcde", "has 5 elements, want 4"},
		{"Pairs", list{}, "want at least 1"},
		{"Floats", []byte{1}, "omt.Raw"},
		{"Pairs", list{record{"N": 1, "B": 1}, record{"N": "x", "B": 1}}, "Pairs[1].N: want an integer"},
		{"Pair", record{"N": 1}, "Pair.B: is missing"},
		{"Pair", record{"n": 1, "B": 1}, `has no field "n"; did you mean "N"?`},
		{"Pair", record{"N": 1, "B": 1, "Z": 1}, `has no field "Z"`},
		{"Pair", record{"N": omt.Raw{1}, "B": 1}, "Pair.N: is given as 1 bytes, want 4"},
		{"Pair", record{"base64": "!"}, "illegal base64"},
		{"Pair", struct{ N, B, Z int }{}, `has no field "Z"`},
		{"Counted", record{"N": 2, "Items": list{1}, "Last": 0}, "Counted.Items: has 1 elements, but the fields before it call for 5"},
		{"Variant", record{"Count": 1}, "Variant.Size: is missing"},
		{"Variant", record{"Size": "Small", "Weight": 1}, "Variant.Weight: is not the alternative"},
		{"Variant", record{"Size": "Small"}, "Variant.Count: is missing"},
		{"", 5, "untyped data: want bytes"},
		{"", list{1}, "untyped data: want bytes"},
	} {
		t.Run(test.want, func(t *testing.T) {
			got, err := datatypeOf(t, model, test.datatype).Append([]byte{1}, test.value)
			wantError(t, err, test.want)
			if !bytes.Equal(got, []byte{1}) {
				t.Errorf("dst became %X", got)
			}
		})
	}
}

func TestDecodeNamesTheFault(t *testing.T) {
	model := encodingsModel(t)
	for _, test := range []struct{ datatype, hex, want string }{
		{"HLAinteger32BE", "0000", "ends early"},
		{"HLAinteger16BE", "00000000", "2 bytes are left over"},
		{"TwoPairs", "00000001 AA 000000 00000002", "TwoPairs[1].B: the data ends early"},
		{"Floats", "7FFFFFFF 00000000", "2147483647 elements do not fit"},
		{"Floats", "FFFFFFFF", "negative"},
		{"Tokens", "7FFFFFFF", "more parts than 4 bytes can hold"},
		{"CString", "4869", "terminating zero"},
		{"Shorts", "000100", "left over"},
		{"Counted", "FF 00 0001 00", "Counted.Items"},
		{"Variant", "00 00", "left over"},
		{"Extendable", "01 000000 00000003 000500", "Extendable.Count: 1 bytes are left over"},
		{"Extended", "00000009 7FFFFFFF", "ends early"},
	} {
		t.Run(test.want, func(t *testing.T) {
			_, err := datatypeOf(t, model, test.datatype).Decode(unhex(t, test.hex))
			wantError(t, err, test.want)
		})
	}
}

func TestStructs(t *testing.T) {
	type (
		leg struct {
			Number int32 `hla:"N"`
			B      omt.Raw
		}
		named struct{ RouteName string }
		cargo struct {
			Size   string
			Count  *int
			Weight float32
		}
		route struct {
			named
			Open  bool
			Legs  []leg
			Load  cargo
			Local int `hla:"-"`
		}
	)
	datatype := datatypeOf(t, encodingsModel(t), "Route")
	five := 5
	want := route{named{"Ring"}, true, []leg{{1, omt.Raw{2}}, {3, omt.Raw{4}}}, cargo{Size: "Small", Count: &five}, 9}
	data := ok(datatype.Encode(&want))(t)

	const wantJSON = `{"route_name":"Ring","Open":true,"Legs":[{"N":1,"B":2},{"N":3,"B":4}],"Load":{"Size":"Small","Count":5}}`
	if got := ok(datatype.AppendJSON(nil, data))(t); string(got) != wantJSON {
		t.Errorf("encoded %s", got)
	}
	got := route{Load: cargo{Weight: 8}, Local: 9}
	if err := datatype.DecodeInto(data, &got); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(route{})); diff != "" {
		t.Error(diff)
	}

	var part struct {
		Legs [2]map[string]float64
		Load struct{ Size uint8 }
	}
	if err := datatype.DecodeInto(data, &part); err != nil || part.Legs[1]["B"] != 4 || part.Load.Size != 1 {
		t.Errorf("decoded %+v, %v", part, err)
	}
	wantError(t, datatype.DecodeInto(data, got), "must be a pointer")
	wantError(t, datatype.DecodeInto(data, new(int)), "cannot be decoded into int")
	wantError(t, datatype.DecodeInto(data, &struct{ Legs [1]leg }{}), "Route.Legs: has 2 elements")
	wantError(t, datatype.DecodeInto(data, &struct{ Opne bool }{}), `did you mean "Open"?`)
}

func TestDecodeIntoChecksRanges(t *testing.T) {
	model := encodingsModel(t)
	for _, test := range []struct {
		datatype, hex string
		target        any
	}{
		{"HLAinteger16BE", "0080", new(int8)},
		{"HLAinteger16BE", "FFFF", new(uint64)},
		{"HLAinteger64BE", "0020000000000001", new(float64)},
		{"HLAfloat32BE", "3FC00000", new(int)},
		{"HLAfloat64BE", "7FE0000000000000", new(float32)},
	} {
		wantError(t, datatypeOf(t, model, test.datatype).DecodeInto(unhex(t, test.hex), test.target), "does not fit")
	}
}

func TestAppendDoesNotAllocate(t *testing.T) {
	datatype := datatypeOf(t, encodingsModel(t), "Mixed")
	buffer := make([]byte, 0, 64)
	for _, v := range []any{record{"A": 1, "B": 2, "C": 3.5}, &struct{ A, B, C float64 }{1, 2, 3.5}} {
		var err error
		if n := testing.AllocsPerRun(10, func() { _, err = datatype.Append(buffer, v) }); err != nil || n > 0 && !raceEnabled() {
			t.Errorf("%T: %v allocations, error %v", v, n, err)
		}
	}
}

// raceEnabled reports whether the race detector, which adds allocations, is on.
func raceEnabled() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}
