package random

import "math"

// A product that is added to is converted to float64. That forbids fusing the two, which
// some processors would do, so that a seed gives the same numbers on all.

// aboveZero draws a number that has a logarithm. A 32-bit generator gives 0 every few minutes,
// and an infinite delay would end an arrival process in silence.
func aboveZero(g Generator) float64 {
	if u := g.Float64(); u > 0 {
		return u
	}
	return 0x1p-54
}

func constant(_ Generator, r *rules) Variate {
	value := r.Numbers["value"]
	return VariateFunc(func() float64 { return value })
}

func uniform(g Generator, r *rules) Variate {
	low, high := r.span()
	return VariateFunc(func() float64 { return low + float64((high-low)*g.Float64()) })
}

func exponential(g Generator, r *rules) Variate {
	mean := r.positive("mean")
	return VariateFunc(func() float64 { return -mean * math.Log(aboveZero(g)) })
}

func weibull(g Generator, r *rules) Variate {
	shape, scale := r.positive("shape"), r.positive("scale")
	return VariateFunc(func() float64 { return scale * math.Pow(-math.Log(aboveZero(g)), 1/shape) })
}

func gamma(g Generator, r *rules) Variate {
	draw, scale := unitGamma(g, r.positive("shape")), r.positive("scale")
	return VariateFunc(func() float64 { return draw() * scale })
}

func unitGamma(g Generator, shape float64) func() float64 {
	if shape < 1 {
		return ahrensDieter(g, shape)
	}
	return cheng(g, shape)
}

// cheng is Cheng's algorithm GB, of 1977.
func cheng(g Generator, shape float64) func() float64 {
	const theta = 4.5
	spread := 1 / math.Sqrt(float64(2*shape)-1)
	offset, slope, squeeze := shape-math.Log(4), shape+1/spread, 1+math.Log(theta)
	return func() float64 {
		for {
			u := aboveZero(g)
			v := spread * math.Log(u/(1-u))
			y, z := float64(shape*math.Exp(v)), u*u*g.Float64()
			if w := offset + float64(slope*v) - y; w+squeeze-float64(theta*z) >= 0 || w >= math.Log(z) {
				return y
			}
		}
	}
}

// ahrensDieter is their algorithm GS, of 1974.
func ahrensDieter(g Generator, shape float64) func() float64 {
	bound := 1 + shape/math.E
	return func() float64 {
		for {
			p := float64(bound * g.Float64())
			if p <= 1 {
				if y := math.Pow(p, 1/shape); g.Float64() <= math.Exp(-y) {
					return y
				}
			} else if y := -math.Log((bound - p) / shape); g.Float64() <= math.Pow(y, shape-1) {
				return y
			}
		}
	}
}

func beta(g Generator, r *rules) Variate {
	if _, given := r.Numbers["high"]; !given {
		r.Numbers["high"] = 1
	}
	first, second := unitGamma(g, r.positive("alpha")), unitGamma(g, r.positive("beta"))
	low, high := r.span()
	return VariateFunc(func() float64 {
		for {
			if x, y := first(), second(); x+y > 0 { // with tiny shapes, both can underflow
				return low + (high-low)*x/(x+y)
			}
		}
	})
}

// polar draws a standard normal, and discards the second of the pair.
func polar(g Generator) float64 {
	for {
		x, y := float64(2*g.Float64())-1, float64(2*g.Float64())-1
		if w := float64(x*x) + float64(y*y); w <= 1 && w > 0 {
			return x * math.Sqrt(-2*math.Log(w)/w)
		}
	}
}

func normal(g Generator, r *rules) Variate {
	mean, deviation := r.finite("mean"), r.notNegative("standardDeviation")
	return VariateFunc(func() float64 { return float64(polar(g)*deviation) + mean })
}

func logNormal(g Generator, r *rules) Variate {
	v := normal(g, r)
	return VariateFunc(func() float64 { return math.Exp(v.Generate()) })
}

func truncatedNormal(g Generator, r *rules) Variate {
	v := normal(g, r)
	return VariateFunc(func() float64 { return max(v.Generate(), 0) })
}

func triangle(g Generator, r *rules) Variate {
	low, high := r.span()
	mode := r.finite("mode")
	r.require(low <= mode && mode <= high, "the mode, which comes last, must be from low to high")
	return VariateFunc(func() float64 {
		u, v, w := g.Float64(), g.Float64(), g.Float64()
		if u < (mode-low)/(high-low) {
			return low + float64((mode-low)*max(v, w))
		}
		return mode + float64((high-mode)*min(v, w))
	})
}
