package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// Summary describes one measure at one point. A figure is nil if there are too few
// values for it, or if it is too large for a float.
type Summary struct {
	N         int      `json:"n"`
	Mean      *float64 `json:"mean"`
	HalfWidth *float64 `json:"half_width"` // of the 95% interval for the mean
	Low       *float64 `json:"low"`
	High      *float64 `json:"high"`
	SD        *float64 `json:"sd"`
	Min       *float64 `json:"min"`
	Max       *float64 `json:"max"`
}

func summarize(values []float64) Summary {
	s := Summary{N: len(values)}
	if s.N == 0 {
		return s
	}
	least, most := slices.Min(values), slices.Max(values)
	// Scaling by a power of two is exact, and keeps sums and squares in range.
	_, scale := math.Frexp(max(-least, most))
	n, sum, squares := float64(s.N), 0.0, 0.0
	for _, v := range values {
		sum += math.Ldexp(v, -scale)
	}
	mean := min(max(math.Ldexp(sum/n, scale), least), most) // so that a constant is its own mean
	s.Mean, s.Min, s.Max = &mean, &least, &most
	if s.N == 1 {
		return s
	}
	for _, v := range values {
		d := math.Ldexp(v, -scale) - math.Ldexp(mean, -scale)
		squares += float64(d * d) // the conversion forbids fusing, which some processors would do
	}
	sd := math.Sqrt(squares / (n - 1))
	half := math.Ldexp(studentT(n-1)*sd/math.Sqrt(n), scale)
	s.SD, s.HalfWidth, s.Low, s.High = finite(math.Ldexp(sd, scale)), finite(half), finite(mean-half), finite(mean+half)
	return s
}

// studentT returns the t that |T| exceeds with probability 0.05. Gonum's distuv has it
// too, but would link in the matrix packages.
func studentT(degrees float64) float64 {
	x := mathext.InvRegIncBeta(degrees/2, 0.5, 0.05)
	return math.Sqrt(degrees * (1 - x) / x)
}

func finite(v float64) *float64 {
	if math.IsInf(v, 0) {
		return nil
	}
	return &v
}
