package timemgmt_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/tactus-rti/tactus/timemgmt"
)

const (
	float   = timemgmt.Float64
	integer = timemgmt.Integer64
)

func TestParseAndFormat(t *testing.T) {
	for _, c := range []struct {
		kind  timemgmt.Kind
		text  string
		time  timemgmt.Time
		shown string
	}{
		{float, "0", 0, "0"},
		{float, "-0", 0, "0"},
		{float, "0.10", timemgmt.FromFloat(0.1), "0.1"},
		{float, "1e-6", timemgmt.FromFloat(1e-6), "0.000001"},
		{float, "0.0000001", timemgmt.FromFloat(1e-7), "1e-07"},
		{float, "1e20", timemgmt.FromFloat(1e20), "1e+20"},
		{float, "1e21", timemgmt.FromFloat(1e21), "1e+21"},
		{float, "5e-324", 1, "5e-324"},
		{float, "1.7976931348623157e308", float.Final(), "1.7976931348623157e+308"},
		{integer, "0", 0, "0"},
		{integer, "1e6", 1000000, "1000000"},
		{integer, "12.0", 12, "12"},
		{integer, "9007199254740993", 1<<53 + 1, "9007199254740993"},
		{integer, "9.007199254740993e15", 1<<53 + 1, "9007199254740993"},
		{integer, "9223372036854775807", math.MaxInt64, "9223372036854775807"},
	} {
		if got, err := c.kind.Parse(c.text); got != c.time || err != nil {
			t.Errorf("%v: Parse(%q) = %#x, %v; want %#x", c.kind, c.text, got, err, c.time)
		}
		if got := c.kind.Format(c.time); got != c.shown {
			t.Errorf("%v: Format(%#x) = %q, want %q", c.kind, c.time, got, c.shown)
		}
	}
}

func TestFormattedTimesReadBackExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, kind := range []timemgmt.Kind{float, integer} {
		for range 2000 {
			want := timemgmt.Time(random.Uint64N(uint64(kind.Final())))
			if got, err := kind.Parse(kind.Format(want)); got != want || err != nil {
				t.Fatalf("%v: %#x came back through %q as %#x, %v", kind, want, kind.Format(want), got, err)
			}
		}
	}
}

func TestParseRefusals(t *testing.T) {
	refuses := func(kind timemgmt.Kind, text, why string) {
		t.Helper()
		want := strconv.Quote(text) + why
		if _, err := kind.Parse(text); err == nil || err.Error() != want {
			t.Errorf("%v: got %v, want %s", kind, err, want)
		}
	}
	for _, text := range []string{"", "soon", " 1", "1,5", "-1", "-5e-324", "NaN", "Inf", "-Inf", "1e309"} {
		refuses(float, text, " is not a time: give a finite number, zero or more")
		refuses(integer, text, " is not a time: give a finite number, zero or more")
	}
	for _, text := range []string{"0.5", "1e-400", "9007199254740992.5", "9223372036854775808", "1e19"} {
		refuses(integer, text, " is not an HLAinteger64Time: give a whole number below 2^63")
	}
}
