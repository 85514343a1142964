package study

import (
	"math"
	"strings"
	"testing"
)

func TestStudentT(t *testing.T) {
	for degrees, want := range map[float64]float64{1: 12.706205, 2: 4.302653, 9: 2.262157, 29: 2.045230, 999: 1.962341, 9_999_999: 1.959964} {
		if got := studentT(degrees); math.Abs(got-want) > 1e-6 {
			t.Errorf("t for %v degrees of freedom is %v, want %v", degrees, got, want)
		}
	}
}

func TestIntervalAtAnyScale(t *testing.T) {
	for _, c := range []struct{ unit, offset float64 }{{1, 0}, {1, 1e9}, {1e300, 0}, {1e-300, 0}} {
		var values []float64
		for _, v := range []float64{2, 4, 4, 4, 5, 5, 7, 9} {
			values = append(values, v*c.unit+c.offset)
		}
		s := summarize(values)
		// The variance is 32/7, and t is 2.364624.
		for want, got := range map[float64]float64{5: *s.Mean - c.offset, 2.138090: *s.SD, 1.787488: *s.HalfWidth, 3.212512: *s.Low - c.offset} {
			if math.Abs(got/c.unit-want) > 1e-6 {
				t.Errorf("%+v: got %v, want %v", c, got/c.unit, want)
			}
		}
	}
}

func TestDigitsInTheTable(t *testing.T) {
	for want, values := range map[string][]float64{
		"0|-|-|-":                               nil,
		"1|0.333333|-|-":                        {1.0 / 3},
		"2|12345678|0|12345678 to 12345678":     {12345678, 12345678},
		"3|1.235|0.025|1.210 to 1.259":          {1.2246, 1.2346, 1.2446},
		"3|2000|2484|-484 to 4484":              {1000, 2000, 3000},
		"3|0.0|2.5|-2.5 to 2.5":                 {-1, -0.001, 1},
		"3|2e-12|2.5e-12|-5e-13 to 4.5e-12":     {1e-12, 2e-12, 3e-12},
		"2|0|-|-":                               {-math.MaxFloat64, math.MaxFloat64},
		"3|1.1e+20|2.5e+19|8.5e+19 to 1.35e+20": {1e20, 1.1e20, 1.2e20},
	} {
		wantEqual(t, strings.Join(summarize(values).Cells(), "|"), want)
	}
}
