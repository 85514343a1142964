package random

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
)

// Parameters are those of a variate, by the names of its form, without any "[]". None is NaN.
type Parameters struct {
	Numbers map[string]float64
	Arrays  map[string][]float64
}

func (d Distribution) fit(given []any) (Parameters, error) {
	p := Parameters{map[string]float64{}, map[string][]float64{}}
	i := slices.IndexFunc(d.Forms, func(form []string) bool { return len(form) == len(given) })
	if i < 0 {
		forms := make([]string, len(d.Forms))
		for i, form := range d.Forms {
			forms[i] = "(" + strings.Join(form, ", ") + ")"
		}
		return p, fmt.Errorf("wrong number of parameters: it takes %s, and has %d", strings.Join(forms, " or "), len(given))
	}
	for j, name := range d.Forms[i] {
		var ok bool
		value := reflect.ValueOf(given[j])
		name, isArray := strings.CutSuffix(name, "[]")
		if !isArray {
			if p.Numbers[name], ok = number(value); !ok {
				return p, fmt.Errorf("%s must be a number", name)
			}
			continue
		}
		ok = value.Kind() == reflect.Slice
		for k := 0; ok && k < value.Len(); k++ {
			var element float64
			element, ok = number(value.Index(k))
			p.Arrays[name] = append(p.Arrays[name], element)
		}
		if !ok {
			return p, fmt.Errorf("%s must be an array of numbers", name)
		}
	}
	return p, nil
}

func number(v reflect.Value) (float64, bool) {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	switch {
	case v.CanInt():
		return float64(v.Int()), true
	case v.CanUint():
		return float64(v.Uint()), true
	case v.CanFloat():
		return v.Float(), !math.IsNaN(v.Float())
	}
	return 0, false
}

func describe(parameters []any) string {
	texts := make([]string, len(parameters))
	for i, p := range parameters {
		if texts[i] = fmt.Sprint(p); len(texts[i]) > 60 {
			texts[i] = strings.ToValidUTF8(texts[i][:60], "") + "..."
		}
	}
	return strings.Join(texts, ", ")
}

// rules checks parameters one by one, and keeps the first fault.
type rules struct {
	Parameters
	err error
}

func (r *rules) require(holds bool, format string, args ...any) {
	if !holds && r.err == nil {
		r.err = fmt.Errorf(format, args...)
	}
}

func (r *rules) finite(name string) float64 {
	r.require(!math.IsInf(r.Numbers[name], 0), "%s must be finite", name)
	return r.Numbers[name]
}

func (r *rules) positive(name string) float64 {
	r.require(r.finite(name) > 0, "%s must be above 0", name)
	return r.Numbers[name]
}

func (r *rules) notNegative(name string) float64 {
	r.require(r.finite(name) >= 0, "%s must not be negative", name)
	return r.Numbers[name]
}

func (r *rules) probability(name string) float64 {
	r.require(r.Numbers[name] >= 0 && r.Numbers[name] <= 1, "%s must be from 0 to 1", name)
	return r.Numbers[name]
}

func (r *rules) whole(name string, v float64) int {
	r.require(v == math.Trunc(v) && v >= math.MinInt32 && v <= math.MaxInt32, "%s must be a whole number that fits in 32 bits, and %v is not", name, v)
	return int(v)
}

// span returns low and high.
func (r *rules) span() (low, high float64) {
	low, high = r.finite("low"), r.finite("high")
	r.require(low <= high, "low must not be above high")
	r.require(!math.IsInf(high-low, 0), "low and high are too far apart for a double")
	return low, high
}
