package random

import "strings"

// standard is never changed: a catalog that is added to has a copy.
var standard = map[string]Distribution{
	"Constant":        family(constant, "value"),
	"Uniform":         family(uniform, "low high"),
	"Exponential":     family(exponential, "mean"),
	"Gamma":           family(gamma, "shape scale"),
	"Weibull":         family(weibull, "shape scale"),
	"Normal":          family(normal, "mean standardDeviation"),
	"LogNormal":       family(logNormal, "mean standardDeviation"),
	"TruncatedNormal": family(truncatedNormal, "mean standardDeviation"),
	"Triangle":        family(triangle, "low high mode"),
	"Beta":            family(beta, "alpha beta", "alpha beta high", "alpha beta low high"),

	"ConstantInteger": family(constantInteger, "value"),
	"Bernoulli":       family(bernoulli, "p"),
	"Binomial":        family(binomial, "n p"),
	"Geometric":       family(geometric, "p"),
	"Poisson":         family(poisson, "mean"),
	"DiscreteUniform": family(discreteUniform, "low high"),

	"Discrete":        family(weighted, "values[] weights[]"),
	"DiscreteInteger": family(ofIntegers(weighted), "values[] weights[]"),
	"Resample":        family(resample, "values[]"),
	"Trace":           family(trace, "values[]", "values[] after"),
	"IntegerTrace":    family(ofIntegers(trace), "values[]", "values[] after"),
}

// method returns a variate that must not be used if a rule is broken.
type method func(Generator, *rules) Variate

func family(m method, forms ...string) Distribution {
	d := Distribution{New: func(g Generator, p Parameters) (Variate, error) {
		r := &rules{Parameters: p}
		if v := m(g, r); r.err == nil {
			return v, nil
		}
		return nil, r.err
	}}
	for _, form := range forms {
		d.Forms = append(d.Forms, strings.Fields(form))
	}
	return d
}
