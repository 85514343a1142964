package timemgmt

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
)

// Time is a logical time or interval of either [Kind], as the 64 bits of its
// standard encoding.
//
// Valid times are not negative, and the bits of such floats sort as integers
// do. So one comparison serves both kinds, and t+1 is always the very next
// instant: "later than t" is exactly "at t+1 or later", with no epsilon.
type Time uint64

// Kind is a logical time implementation.
type Kind uint8

// The standard's time implementations.
const (
	Float64   Kind = iota // HLAfloat64Time
	Integer64             // HLAinteger64Time
)

const signBit Time = 1 << 63

// FromFloat returns the [Float64] time v, which need not be valid.
func FromFloat(v float64) Time {
	if v == 0 {
		return 0 // not the bits of negative zero
	}
	return Time(math.Float64bits(v))
}

// Float returns the value of a [Float64] time.
func (t Time) Float() float64 { return math.Float64frombits(uint64(t)) }

// KindOf returns the implementation whose times are the Go type T.
func KindOf[T float64 | int64]() Kind {
	if T(1)/2 == 0 {
		return Integer64
	}
	return Float64
}

// ValueOf returns t as a Go number, for the implementation [KindOf] T.
func ValueOf[T float64 | int64](t Time) T {
	if KindOf[T]() == Integer64 {
		return T(int64(t))
	}
	return T(t.Float())
}

// KindNamed returns the implementation with the given standard name.
func KindNamed(name string) (Kind, bool) {
	for _, k := range []Kind{Float64, Integer64} {
		if k.String() == name {
			return k, true
		}
	}
	return 0, false
}

// String returns the standard name of the implementation.
func (k Kind) String() string {
	if k == Integer64 {
		return "HLAinteger64Time"
	}
	return "HLAfloat64Time"
}

// Final returns the last valid time. The first is zero.
func (k Kind) Final() Time {
	if k == Integer64 {
		return math.MaxInt64
	}
	return FromFloat(math.MaxFloat64)
}

// never is the bound of a federate that can send nothing more.
func (k Kind) never() Time { return k.Final() + 1 }

// Format returns t as the shortest decimal that reads back exactly.
func (k Kind) Format(t Time) string {
	if k == Integer64 {
		return strconv.FormatInt(int64(t), 10)
	}
	// Padded with zeros, a large float would be read as another, exact integer.
	if v := math.Abs(t.Float()); v != 0 && (v < 1e-6 || v > 1<<53) {
		return strconv.FormatFloat(t.Float(), 'g', -1, 64)
	}
	return strconv.FormatFloat(t.Float(), 'f', -1, 64)
}

// Parse reads a valid time from a decimal number. An integer time may be
// spelt as any whole number, such as 1e6, and is never rounded.
func (k Kind) Parse(text string) (Time, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || FromFloat(v) > Float64.Final() {
		return 0, fmt.Errorf("%q is not a time: give a finite number, zero or more", text)
	}
	if k == Float64 {
		return FromFloat(v), nil
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return Time(n), nil
	}
	if n, _, err := big.ParseFloat(text, 10, 256, big.ToZero); err == nil && n.Acc() == big.Exact {
		if i, accuracy := n.Int64(); accuracy == big.Exact {
			return Time(i), nil
		}
	}
	return 0, fmt.Errorf("%q is not an %v: give a whole number below 2^63", text, k)
}

// negative tells a number below zero from the other invalid times.
func (k Kind) negative(t Time) bool {
	if k == Integer64 {
		return t >= signBit
	}
	return t.Float() < 0
}

// add returns t+d, or never when that is past the final time. A positive d
// always moves t, even where a float is too large to hold the sum.
func (k Kind) add(t, d Time) Time {
	if d == 0 || t >= k.never() {
		return t
	}
	if k == Integer64 {
		return min(t+d, k.never())
	}
	return max(FromFloat(t.Float()+d.Float()), t+1) // overflow gives +Inf, which is never
}

// until returns an interval that takes t to u, or as little beyond it as
// rounding allows. It needs t <= u.
func (k Kind) until(t, u Time) Time {
	if k == Integer64 {
		return u - t
	}
	d := FromFloat(u.Float() - t.Float())
	for k.add(t, d) < u {
		d++
	}
	return d
}
