package values

import (
	"math"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
	"github.com/tactus-rti/tactus/omt"
)

func marshal(t *testing.T, d *Draft) string {
	t.Helper()
	text, err := d.Marshal()
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func path(t *testing.T, text string) Path {
	t.Helper()
	p, err := ParsePath(text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

type setting struct {
	path  string
	value any
}

func TestDraft(t *testing.T) {
	var d Draft
	for _, s := range []setting{
		{"", JSON(`{"a":9007199254740993}`)},
		{"b[0][0]", true}, {"b[  1].x", "old"}, {"b[1].x", "new "},
		{"c", float64(1 << 60)}, {"d", math.Inf(-1)}, {"e", math.NaN()}, {"f", 0.1}, {"g", []byte{1, 0}},
	} {
		if err := d.Set(s.path, s.value); err != nil {
			t.Fatal(err)
		}
	}
	want := `{"a":9007199254740993,"b":[[true],{"x":"new "}],"c":1152921504606846976,` +
		`"d":"-Infinity","e":"NaN","f":0.1,"g":{"base64":"AQA="}}`
	if got := marshal(t, &d); got != want {
		t.Fatalf("got  %s\nwant %s", got, want)
	}

	for _, s := range []setting{
		{"a.x", true}, {"a[0]", true}, {"b[3]", true}, {"b[2].y[1]", true}, {"new.list[1]", true},
		{"", true}, {"[0]", true}, {"x..y", true}, {"x[", true}, {"x]", true}, {"x[-1]", true}, {"x[0]y", true},
		{strings.Repeat("x.", maxSteps) + "x", true},
		{"x", "\xff"}, {"x", JSON("1 2")}, {"x", JSON("\"\xff\"")},
	} {
		if err := d.Set(s.path, s.value); fault.Of(err).Code != fault.BadArgument {
			t.Errorf("setting %.20q to %v: got %v, want BadArgument", s.path, s.value, err)
		}
		if got := marshal(t, &d); got != want {
			t.Fatalf("the refusal of %.20q left %s", s.path, got)
		}
	}
}

func check[T comparable](t *testing.T, read func(*Value) (T, error), good map[string]T, bad ...string) {
	t.Helper()
	for text, want := range good {
		if got, err := read(New([]byte(text))); got != want || err != nil {
			t.Errorf("%s: got %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range bad {
		if got, err := read(New([]byte(text))); fault.Of(err).Code != fault.WrongType {
			t.Errorf("%s: got %v, %v; want WrongType", text, got, err)
		}
	}
}

func TestTypes(t *testing.T) {
	check(t, (*Value).Double, map[string]float64{"3": 3, "-0.1": -0.1, `"Infinity"`: math.Inf(1)}, `"3"`, "true", "[1]")
	check(t, (*Value).Int64, map[string]int64{"9007199254740993": 1<<53 + 1, "-9223372036854775808": math.MinInt64, "1e+06": 1e6},
		"1.5", "9223372036854775808", `"NaN"`, `"Infinity"`)
	check(t, (*Value).Boolean, map[string]int{"true": 1, "false": 0}, "1")
	check(t, (*Value).Text, map[string]string{`"\u00e9\n"`: "é\n"}, "1")
	check(t, (*Value).Bytes, map[string]string{`{"base64":"AQA="}`: "\x01\x00"}, `"AQA="`, `{"base64":"AQA=","x":1}`)
	check(t, (*Value).Count, map[string]int{"[]": 0, "[[1,2]]": 1}, "{}")
}

func TestAt(t *testing.T) {
	v := New([]byte(`{"TopSpeed":1,"top_speed":2,"route":[{"y":3,"x":4}]}`))
	for text, want := range map[string]string{"top_speed": "2", "TOPSPEED": "1", "route[0]": `{"y":3,"x":4}`, "Route[0].X": "4"} {
		if got := v.At(path(t, text)); got == nil || string(got.text) != want {
			t.Errorf("%s: got %+v, want %s", text, got, want)
		}
	}
	for _, text := range []string{"speed", "route[1]", "route.x", "TopSpeed[0]", "route[0].x.y"} {
		if got := v.At(path(t, text)); got != nil {
			t.Errorf("%s: got %+v, want nothing", text, got)
		}
	}
}

func TestFits(t *testing.T) {
	number := &omt.Datatype{Kind: omt.Basic}
	shape := &omt.Datatype{Kind: omt.VariantRecord, Discriminant: "kind", Base: number, Fields: []omt.Field{{Name: "radius", Datatype: number}}}
	members := []omt.Field{{Name: "shapes", Datatype: &omt.Datatype{Kind: omt.Array, Base: shape}}, {Name: "untyped"}}
	for text, want := range map[string]bool{
		"shapes[9].kind": true, "Shapes[0].radius": true, "untyped": true,
		"shape": false, "shapes.kind": false, "shapes[0].side": false, "shapes[0][0]": false, "untyped.x": false,
	} {
		if got := path(t, text).Fits(members); got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
}
