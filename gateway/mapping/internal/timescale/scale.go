// Package timescale lets a tool keep time in its own unit, from its own origin.
//
// The tool's rules are checked in the tool's own numbers, and rounding then goes
// the safe way: stamps and what the tool sees round up, requests and the lookahead
// round down.
package timescale

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"

	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
)

// AnyDecimals is the Decimals of a tool whose clock is a float.
const AnyDecimals = -1

// Scale relates a tool's time x to the federation's, which is (x - Origin) * Ratio.
type Scale struct {
	Ratio, Origin *big.Rat
	Decimals      int // that the tool's clock has
}

// String tells any two scales apart.
func (s Scale) String() string {
	text := fmt.Sprintf("has the unit %s and the origin %s", s.Ratio.RatString(), s.Origin.RatString())
	if s.Decimals != AnyDecimals {
		text += fmt.Sprintf(", with %d decimals", s.Decimals)
	}
	return text
}

// instant is a time and its spelling.
type instant struct {
	*big.Rat
	text json.Number
}

func exactly(text json.Number) instant { return instant{number.Must(text), text} }

func (a instant) before(b instant) bool { return a.Cmp(b.Rat) < 0 }

func (a instant) float() float64 {
	f, _ := a.Float64()
	return f
}

// later and earlier return a if the two are equal, with its spelling.
func later(a, b instant) instant {
	if a.before(b) {
		return b
	}
	return a
}

func earlier(a, b instant) instant {
	if b.before(a) {
		return b
	}
	return a
}

// grid is a Scale onto a federation's kind of time.
type grid struct {
	Scale
	integer bool
}

var (
	start        = exactly("0")
	finalInteger = exactly("9223372036854775807")
	finalFloat   = exactly(number.Float(math.MaxFloat64))
)

func (g grid) final() instant {
	if g.integer {
		return finalInteger
	}
	return finalFloat
}

// toFederation converts a tool's time. An integer time is rounded as given.
func (g grid) toFederation(x instant, round func(*big.Rat) *big.Rat) instant {
	t := new(big.Rat).Sub(x.Rat, g.Origin)
	t.Mul(t, g.Ratio)
	if !g.integer {
		f, _ := t.Float64()
		return exactly(number.Float(f))
	}
	t = round(snap(t, new(big.Rat).Mul(x.Rat, g.Ratio)))
	return earlier(instant{t, number.Format(t)}, finalInteger)
}

// toTool converts a federation's time, up to the tool's next tick if it has them.
func (g grid) toTool(t instant) instant {
	span := new(big.Rat).Quo(t.Rat, g.Ratio)
	x := new(big.Rat).Add(span, g.Origin)
	if g.Decimals == AnyDecimals {
		return exactly(number.Format(x))
	}
	ticks := g.ticksInUnit()
	if x.Mul(x, ticks); !g.integer {
		x = snap(x, span.Mul(span, ticks))
	}
	return exactly(number.Fixed(x.Quo(number.Ceil(x), ticks), g.Decimals))
}

func (g grid) ticksInUnit() *big.Rat {
	return new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(g.Decimals)), nil))
}

// tickAfter returns the tool's first tick that is later than x.
func (g grid) tickAfter(x instant) instant {
	ticks := g.ticksInUnit()
	n := number.Floor(new(big.Rat).Mul(x.Rat, ticks))
	return exactly(number.Fixed(n.Quo(n.Add(n, big.NewRat(1, 1)), ticks), g.Decimals))
}

// snap returns the whole number from which x differs only by the error of a float
// of the given size, or else x. Without it, 0.1 + 0.2 would cost a whole tick.
func snap(x, size *big.Rat) *big.Rat {
	whole := number.Floor(new(big.Rat).Add(x, big.NewRat(1, 2)))
	gap, _ := new(big.Rat).Sub(x, whole).Float64()
	if s, _ := size.Float64(); math.Abs(gap) <= min(math.Abs(s)*0x1p-50, 0x1p-10) {
		return whole
	}
	return x
}

// after returns the federation's very next instant.
func (g grid) after(t instant) instant {
	if g.integer {
		return exactly(number.Format(new(big.Rat).Add(t.Rat, big.NewRat(1, 1))))
	}
	return exactly(number.Float(math.Nextafter(t.float(), math.MaxFloat64)))
}

// sum adds as the federation does.
func (g grid) sum(t, d instant) instant {
	if g.integer {
		return exactly(number.Format(new(big.Rat).Add(t.Rat, d.Rat)))
	}
	return exactly(number.Float(t.float() + d.float()))
}
