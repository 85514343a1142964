// Package number reads and writes decimal numbers exactly.
package number

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// The exponent is bounded because an exact 1e999999999 would fill the memory.
// Fortran drops the letter from an exponent of three digits.
var spelling = regexp.MustCompile(`^([-+]?)(\d{0,400})(?:\.(\d{0,400}))?(?:[eEdDqQ]([-+]?0*\d{1,3})|([-+]\d{3}))?$`)

// Clean returns a number, which may be spelt as Fortran spells it, as JSON spells it.
func Clean(text string) (json.Number, error) {
	m := spelling.FindStringSubmatch(text)
	if m == nil || m[2]+m[3] == "" || m[5] != "" && !strings.Contains(text, ".") {
		return "", fmt.Errorf("%.40q is not a number", text)
	}
	clean := strings.TrimPrefix(m[1], "+") + cmp.Or(strings.TrimLeft(m[2], "0"), "0")
	if fraction := strings.TrimRight(m[3], "0"); fraction != "" {
		clean += "." + fraction
	}
	if exponent := m[4] + m[5]; exponent != "" {
		clean += "e" + exponent
	}
	return json.Number(clean), nil
}

// Parse returns the exact value of a number that [Clean] accepts.
func Parse[S ~string](text S) (*big.Rat, error) {
	clean, err := Clean(string(text))
	if err != nil {
		return nil, err
	}
	x, _ := new(big.Rat).SetString(clean.String()) // Clean has checked it
	return x, nil
}

// Must is [Parse] for text that is known to be a number.
func Must[S ~string](text S) *big.Rat {
	x, err := Parse(text)
	if err != nil {
		panic(err)
	}
	return x
}

// Format writes a whole number exactly, and any other as the nearest float64.
func Format(x *big.Rat) json.Number {
	f, _ := x.Float64()
	if x.IsInt() && math.Abs(f) < 1e21 {
		return json.Number(x.Num().String())
	}
	return Float(f)
}

// Float writes the shortest decimal that reads back as f, or as the finite number nearest to it.
func Float(f float64) json.Number {
	text, _ := json.Marshal(max(-math.MaxFloat64, min(f, math.MaxFloat64))) // only an infinity or NaN can fail
	return json.Number(text)
}

// Fixed writes x rounded to so many decimals, with no zeros at the end.
func Fixed(x *big.Rat, decimals int) json.Number {
	clean, err := Clean(x.FloatString(decimals))
	if err != nil {
		return Format(x)
	}
	if clean == "-0" {
		return "0"
	}
	return clean
}

// Floor returns the greatest whole number that is not above x.
func Floor(x *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())) }

// Ceil returns the least whole number that is not below x.
func Ceil(x *big.Rat) *big.Rat { return new(big.Rat).Neg(Floor(new(big.Rat).Neg(x))) }

// NonFinite returns the line protocol's name for an infinity or a NaN.
func NonFinite(text string) (name string, ok bool) {
	switch f, err := strconv.ParseFloat(text, 64); {
	case err != nil:
		return "", false
	case math.IsInf(f, 1):
		return "Infinity", true
	case math.IsInf(f, -1):
		return "-Infinity", true
	default:
		return "NaN", math.IsNaN(f)
	}
}
