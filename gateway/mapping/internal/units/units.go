// Package units converts values between units of measure, exactly.
package units

import (
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/suggest"
)

const (
	length = iota
	time
	mass
	angle
	temperature
)

// dimension holds the power of each base quantity.
type dimension [temperature + 1]int

var quantities = map[dimension]string{
	{}: "a pure number", {length: 1}: "a length", {length: 2}: "an area", {length: 3}: "a volume", {time: 1}: "a time",
	{mass: 1}: "a mass", {angle: 1}: "an angle", {temperature: 1}: "a temperature",
	{length: 1, time: -1}: "a speed", {length: 1, time: -2}: "an acceleration",
}

// Unit is a unit of measure: x of it is x*size + offset in SI.
type Unit struct {
	size, offset *big.Rat
	dimension    dimension
}

// Parse reads a unit such as "ft", "m/s^2" or "metres per second".
func Parse(text string) (Unit, error) { return known.parse(text) }

var (
	plainSigns = strings.NewReplacer(" per ", "/", "·", "*", "²", "2", "³", "3", "^", "", " squared", "2", "_", "")
	raised     = regexp.MustCompile(`^(square |cubic )?(\D+?)(-?[1-4])?$`)
)

func (t *table) parse(text string) (Unit, error) {
	if u, ok := t.find(text); ok {
		return u, nil
	}
	product := Unit{big.NewRat(1, 1), new(big.Rat), dimension{}}
	for i, part := range strings.Split(plainSigns.Replace(text), "/") {
		if i > 0 && strings.Contains(part, "*") {
			return Unit{}, fmt.Errorf("the unit %q is ambiguous; put a / before each divisor", text)
		}
		for name := range strings.SplitSeq(part, "*") {
			name, power := cutPower(strings.TrimSpace(name))
			u, ok := t.find(name)
			if !ok {
				return Unit{}, t.unknown(name)
			} else if u.offset.Sign() != 0 {
				return Unit{}, fmt.Errorf("%s has a zero of its own, so it cannot be a part of %q; use K", name, text)
			}
			if i > 0 {
				power = -power
			}
			product.multiply(u, power)
		}
	}
	return product, nil
}

func cutPower(name string) (string, int) {
	m := raised.FindStringSubmatch(name)
	switch {
	case m == nil || m[1] != "" && m[3] != "":
		return name, 1
	case m[1] == "square ":
		return m[2], 2
	case m[1] == "cubic ":
		return m[2], 3
	case len(m[3]) == 1:
		return m[2], int(m[3][0] - '0')
	case len(m[3]) == 2:
		return m[2], -int(m[3][1] - '0')
	}
	return name, 1
}

func (u *Unit) multiply(by Unit, power int) {
	for range power {
		u.size.Mul(u.size, by.size)
	}
	for range -power {
		u.size.Quo(u.size, by.size)
	}
	for i, p := range by.dimension {
		u.dimension[i] += p * power
	}
}

func (t *table) find(name string) (Unit, bool) {
	if u, ok := t.symbols[name]; ok {
		return u, true
	}
	word := strings.ToLower(strings.NewReplacer(" ", "", "_", "").Replace(name))
	if u, ok := t.words[word]; ok {
		return u, true
	}
	u, ok := t.words[strings.TrimSuffix(word, "s")]
	return u, ok
}

func (t *table) unknown(name string) error {
	if choices, ok := ambiguous[strings.TrimSuffix(strings.ToLower(name), "s")]; ok {
		return fmt.Errorf("the unit %q is ambiguous; write %s", name, choices)
	}
	names := slices.Concat(slices.Sorted(maps.Keys(t.words)), slices.Sorted(maps.Keys(t.symbols)))
	if nearest, ok := suggest.Nearest(name, names); ok {
		return fmt.Errorf("unknown unit %q; did you mean %q?", name, nearest)
	}
	return fmt.Errorf("unknown unit %.40q; write one such as ft, kg, min, degC or m/s", name)
}

// Quantity says what the unit measures, as in "a length".
func (u Unit) Quantity() string {
	if name, ok := quantities[u.dimension]; ok {
		return name
	}
	return "another quantity"
}

// IsTime reports whether the unit measures time.
func (u Unit) IsTime() bool { return u.dimension == dimension{time: 1} }

// Like reports whether two units measure the same quantity.
func (u Unit) Like(v Unit) bool { return u.dimension == v.dimension }

// Equal reports whether two units are the same, however they were spelt.
func (u Unit) Equal(v Unit) bool {
	return u.Like(v) && u.size.Cmp(v.size) == 0 && u.offset.Cmp(v.offset) == 0
}

// Convert returns x of one unit in another, which must be [Unit.Like] it.
func Convert(x *big.Rat, from, to Unit) *big.Rat {
	y := new(big.Rat).Mul(x, from.size)
	return y.Quo(y.Sub(y.Add(y, from.offset), to.offset), to.size)
}
