package random

import (
	"math"
	"sort"
)

// poissonExactTo is the mean above which a Poisson variate is a rounded normal one.
const poissonExactTo = 100

func constantInteger(_ Generator, r *rules) Variate {
	value := r.whole("value", r.Numbers["value"])
	return DiscreteFunc(func() int { return value })
}

func bernoulli(g Generator, r *rules) Variate { return trials(g, 1, r.probability("p")) }

func binomial(g Generator, r *rules) Variate {
	return trials(g, r.whole("n", r.notNegative("n")), r.probability("p"))
}

func trials(g Generator, n int, p float64) Variate {
	return DiscreteFunc(func() (successes int) {
		for range n {
			if g.Float64() < p {
				successes++
			}
		}
		return successes
	})
}

func geometric(g Generator, r *rules) Variate {
	r.positive("p")
	factor := 1 / math.Log1p(-r.probability("p"))
	return DiscreteFunc(func() int { return int(min(math.Log(aboveZero(g))*factor, math.MaxInt32)) })
}

func poisson(g Generator, r *rules) Variate {
	mean := r.notNegative("mean")
	if mean > poissonExactTo {
		return DiscreteFunc(func() int { return int(min(max(float64(polar(g)*math.Sqrt(mean))+mean+0.5, 0), math.MaxInt32)) })
	}
	limit := math.Exp(-mean)
	return DiscreteFunc(func() (count int) {
		if mean > 0 {
			for product := g.Float64(); product >= limit; product *= g.Float64() {
				count++
			}
		}
		return count
	})
}

func discreteUniform(g Generator, r *rules) Variate {
	low, high := r.span()
	r.whole("low", low)
	r.whole("high", high)
	return DiscreteFunc(func() int { return int(math.Floor(low + float64((high-low+1)*g.Float64()))) })
}

func (r *rules) values() []float64 {
	r.require(len(r.Arrays["values"]) > 0, "there must be at least one value")
	return r.Arrays["values"]
}

func weighted(g Generator, r *rules) Variate {
	values, weights := r.values(), r.Arrays["weights"]
	r.require(len(weights) == len(values), "there are %d values and %d weights", len(values), len(weights))
	shares, sum := make([]float64, len(weights)), 0.0
	for i, weight := range weights {
		r.require(weight >= 0, "a weight must not be negative")
		sum += weight
		shares[i] = sum
	}
	r.require(sum > 0 && !math.IsInf(sum, 0), "the sum of the weights must be finite and above 0")
	for i := range shares {
		shares[i] /= sum
	}
	return VariateFunc(func() float64 { return values[sort.SearchFloat64s(shares, aboveZero(g))] })
}

func resample(g Generator, r *rules) Variate {
	values := r.values()
	return VariateFunc(func() float64 { return values[int(float64(len(values))*g.Float64())] })
}

// trace gives recorded values in turn. After the last, a delay that is NaN schedules nothing.
// It draws nothing, but starts again when its stream does.
func trace(g Generator, r *rules) Variate {
	values := r.values()
	after, given := r.Numbers["after"]
	if !given {
		after = math.NaN()
	}
	s, restarts := g.(*stream)
	next, start := 0, 0
	if restarts {
		start = s.restarts
	}
	return VariateFunc(func() float64 {
		if restarts && start != s.restarts {
			next, start = 0, s.restarts
		}
		if next++; next > len(values) {
			next = len(values)
			return after
		}
		return values[next-1]
	})
}

// ofIntegers is a method for values that are whole. A trace of them ends in zeros.
func ofIntegers(m method) method {
	return func(g Generator, r *rules) Variate {
		for _, value := range r.values() {
			r.whole("each value", value)
		}
		r.Numbers["after"] = float64(r.whole("after", r.Numbers["after"]))
		v := m(g, r)
		return DiscreteFunc(func() int { return int(v.Generate()) })
	}
}
