package random_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/tactus-rti/tactus/eventgraph/random"
)

type cdf = func(float64) float64

func steps(values, weights []float64) cdf {
	return func(x float64) float64 {
		var below, all float64
		for i, weight := range weights {
			if all += weight; values[i] <= x {
				below += weight
			}
		}
		return below / all
	}
}

// distance is the Kolmogorov-Smirnov statistic. It looks on both sides of each step, so it
// suits discrete distributions too.
func distance(sample []float64, f cdf) (worst float64) {
	slices.Sort(sample)
	n := float64(len(sample))
	for i, x := range sample {
		if i == 0 || sample[i-1] != x {
			worst = max(worst, math.Abs(f(x-1e-9*math.Abs(x)-1e-300)-float64(i)/n))
		}
		if i == len(sample)-1 || sample[i+1] != x {
			worst = max(worst, math.Abs(f(x)-float64(i+1)/n))
		}
	}
	return worst
}

func TestEachVariateHasItsDistribution(t *testing.T) {
	beta, normal := distuv.Beta{Alpha: 2, Beta: 0.6}.CDF, distuv.Normal{Mu: 0.5, Sigma: 2}.CDF
	fromZero := func(f cdf) cdf {
		return func(x float64) float64 {
			if x < 0 {
				return 0
			}
			return f(x)
		}
	}
	untested := new(random.Catalog).Distributions()
	for seed, c := range []struct {
		name       string
		parameters []any
		cdf        cdf
	}{
		{"Constant", []any{1.5}, steps([]float64{1.5}, []float64{1})},
		{"ConstantInteger", []any{-2}, steps([]float64{-2}, []float64{1})},
		{"Uniform", []any{-1, 3}, distuv.Uniform{Min: -1, Max: 3}.CDF},
		{"Exponential", []any{4}, distuv.Exponential{Rate: 0.25}.CDF},
		{"Gamma", []any{2.5, 2}, distuv.Gamma{Alpha: 2.5, Beta: 0.5}.CDF},
		{"Gamma", []any{1, 2}, distuv.Gamma{Alpha: 1, Beta: 0.5}.CDF},
		{"Gamma", []any{0.3, 2}, distuv.Gamma{Alpha: 0.3, Beta: 0.5}.CDF},
		{"Weibull", []any{1.5, 3}, distuv.Weibull{K: 1.5, Lambda: 3}.CDF},
		{"Normal", []any{0.5, 2}, normal},
		{"LogNormal", []any{0.5, 2}, distuv.LogNormal{Mu: 0.5, Sigma: 2}.CDF},
		{"TruncatedNormal", []any{0.5, 2}, fromZero(normal)},
		{"Triangle", []any{1, 5, 2}, distuv.NewTriangle(1, 5, 2, nil).CDF},
		{"Triangle", []any{1, 5, 5}, distuv.NewTriangle(1, 5, 5, nil).CDF},
		{"Beta", []any{2, 0.6}, beta},
		{"Beta", []any{2, 0.6, 4}, func(x float64) float64 { return beta(x / 4) }},
		{"Beta", []any{2, 0.6, 1, 4}, func(x float64) float64 { return beta((x - 1) / 3) }},
		{"Bernoulli", []any{0.3}, distuv.Bernoulli{P: 0.3}.CDF},
		{"Binomial", []any{10, 0.3}, distuv.Binomial{N: 10, P: 0.3}.CDF},
		{"Geometric", []any{0.2}, fromZero(func(x float64) float64 { return 1 - math.Pow(0.8, math.Floor(x)+1) })},
		{"Geometric", []any{1}, steps([]float64{0}, []float64{1})},
		{"Poisson", []any{3.5}, distuv.Poisson{Lambda: 3.5}.CDF},
		{"Poisson", []any{0}, steps([]float64{0}, []float64{1})},
		{"Poisson", []any{144}, func(x float64) float64 { return distuv.Normal{Mu: 144, Sigma: 12}.CDF(math.Floor(x) + 0.5) }},
		{"DiscreteUniform", []any{-1, 2}, steps([]float64{-1, 0, 1, 2}, []float64{1, 1, 1, 1})},
		{"Discrete", []any{[]float64{2.5, 9, -1}, []int{1, 0, 3}}, steps([]float64{2.5, -1}, []float64{1, 3})},
		{"DiscreteInteger", []any{[]int32{1, 2, 3}, []float64{0.2, 0.5, 0.3}}, steps([]float64{1, 2, 3}, []float64{2, 5, 3})},
		{"Resample", []any{[]any{1, 1.0, 4.5}}, steps([]float64{1, 4.5}, []float64{2, 1})},
		{"Trace", []any{[]int{7}, 7}, steps([]float64{7}, []float64{1})},
		{"IntegerTrace", []any{[]int{0}}, steps([]float64{0}, []float64{1})},
	} {
		delete(untested, c.name)
		for i, generator := range []func(uint64) random.Generator{random.MersenneTwister, random.PCG} {
			v, sample := random.Must(generator(uint64(seed+1)), c.name, c.parameters...), make([]float64, 20000)
			for i := range sample {
				sample[i] = v.Generate()
			}
			// A sound variate is further than this once in 10,000 seeds.
			if d := distance(sample, c.cdf); !(d < 2.23/math.Sqrt(float64(len(sample)))) {
				t.Errorf("%s%v with generator %d is %v from its distribution", c.name, c.parameters, i, d)
			}
		}
	}
	for name := range untested {
		t.Errorf("%s has no case", name)
	}
}

// script is a generator that gives these numbers.
type script []float64

func (s *script) Float64() float64 {
	u := (*s)[0]
	*s = (*s)[1:]
	return u
}

func TestTheMethodsAreSimkits(t *testing.T) {
	for _, c := range []struct {
		name       string
		parameters []any
		draws      script
		want       float64
	}{
		{"simkit.random.ConstantVariate", []any{3}, nil, 3},
		{"UniformVariate", []any{2, 6}, script{0.25}, 3},
		{"simkit.random.Exponential", []any{2}, script{0.5}, 2 * math.Ln2},
		{"Exponential", []any{1}, script{0}, 54 * math.Ln2}, // and not infinity
		{"Weibull", []any{2, 3}, script{math.Exp(-4)}, 6},
		{"Normal", []any{1, 2}, script{0.99, 0.99, 0.75, 0.5}, 1 + math.Sqrt(-2*math.Log(0.25)/0.25)},
		{"Triangle", []any{0, 10, 4}, script{0.3, 0.25, 0.5}, 2},
		{"Triangle", []any{0, 10, 4}, script{0.4, 0.25, 0.5}, 5.5},
		{"Binomial", []any{3, 0.5}, script{0.1, 0.5, 0.4}, 2},
		{"Geometric", []any{0.5}, script{0.2}, 2},
		{"Poisson", []any{1}, script{0.9, 0.5, 0.5}, 2},
		{"DiscreteUniform", []any{-3, 0}, script{0.3}, -2},
		{"Discrete", []any{[]int{5, 6}, []int{1, 3}}, script{0.25}, 5},
	} {
		if got := random.Must(&c.draws, c.name, c.parameters...).Generate(); !(math.Abs(got-c.want) < 1e-12) || len(c.draws) > 0 {
			t.Errorf("%s%v gives %v and leaves %v; want %v", c.name, c.parameters, got, c.draws, c.want)
		}
	}
}

func TestInvalidParametersAreRefused(t *testing.T) {
	for _, c := range [][]any{
		{`did you mean "Exponential"`, "Exponental", 1}, {"choose one of Bernoulli", "Zipf", 1},
		{"it takes (shape, scale), and has 1", "Gamma", 1}, {"mean must be a number", "Exponential", "1"},
		{"mean must be a number", "Exponential", math.NaN()}, {"mean must be a number", "Exponential", nil},
		{"mean must be finite", "Exponential", math.Inf(1)}, {"Exponential(0): mean must be above 0", "Exponential", 0},
		{"shape must be above 0", "Gamma", 0, 1}, {"scale must be above 0", "Weibull", 1, -1}, {"beta must be above 0", "Beta", 1, 0},
		{"low must not be above high", "Uniform", 2, 1}, {"low must not be above high", "Beta", 1, 1, -1},
		{"too far apart", "Uniform", -math.MaxFloat64, math.MaxFloat64},
		{"must not be negative", "Normal", 0, -1}, {"must not be negative", "Poisson", -1}, {"comes last", "Triangle", 1, 2, 3},
		{"from 0 to 1", "Bernoulli", 1.1}, {"above 0", "Geometric", 0}, {"whole number", "Binomial", 2.5, 0.5}, {"whole number", "DiscreteUniform", 0, 1.5},
		{"2 values and 1 weights", "Discrete", []int{1, 2}, []int{1}}, {"weight must not be negative", "Discrete", []int{1, 2}, []int{2, -1}},
		{"sum of the weights", "Discrete", []int{1}, []int{0}}, {"whole number", "DiscreteInteger", []float64{1.5}, []int{1}},
		{"at least one value", "Trace", []int{}}, {"array of numbers", "Resample", 1}, {"array of numbers", "Resample", []string{"1"}},
	} {
		if _, err := random.New(nil, c[1].(string), c[2:]...); !strings.Contains(fmt.Sprint(err), c[0].(string)) {
			t.Errorf("%v: got %v", c, err)
		}
	}
}
