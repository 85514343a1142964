package omt

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"math/big"
	"reflect"
	"strconv"
	"strings"
	"unicode/utf8"
)

// The names of the floats that JSON lacks.
const (
	nanName      = "NaN"
	infinityName = "Infinity"
)

var jsonNumberType = reflect.TypeFor[json.Number]()

// readBits returns the number at the start of data.
func (l *layout) readBits(data []byte) uint64 {
	var bits uint64
	for i, b := range data[:l.minSize] {
		if l.little {
			bits |= uint64(b) << (8 * i)
		} else {
			bits = bits<<8 | uint64(b)
		}
	}
	return bits
}

func (l *layout) appendBits(dst []byte, bits uint64) []byte {
	var buffer [8]byte
	if l.little {
		binary.LittleEndian.PutUint64(buffer[:], bits)
		return append(dst, buffer[:l.minSize]...)
	}
	binary.BigEndian.PutUint64(buffer[:], bits)
	return append(dst, buffer[8-l.minSize:]...)
}

func (l *layout) signed(bits uint64) int64 {
	unused := 64 - 8*l.minSize
	return int64(bits<<unused) >> unused
}

func (l *layout) float(bits uint64) float64 {
	if l.minSize == 4 {
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// integer holds any signed or unsigned 64-bit value.
type integer struct {
	negative  bool
	magnitude uint64
}

func signedInteger(n int64) integer {
	if n < 0 {
		return integer{true, -uint64(n)}
	}
	return integer{false, uint64(n)}
}

func wholeNumber(x float64) (integer, bool) {
	if x != math.Trunc(x) || math.Abs(x) >= 1<<64 {
		return integer{}, false
	}
	return integer{x < 0, uint64(math.Abs(x))}, true
}

// parseInteger reads a JSON number that is exactly whole, however it is written: 1000, 1000.0, 1e3.
func parseInteger(text string) (integer, bool) {
	digits, negative := strings.CutPrefix(text, "-")
	if n, err := strconv.ParseUint(digits, 10, 64); err == nil {
		return integer{negative && n > 0, n}, true
	}
	// The float rules out the exponents that would make exact arithmetic slow.
	const maxDigits = 400
	x, err := strconv.ParseFloat(digits, 64)
	if err != nil || len(digits) > maxDigits || x > 1<<64 {
		return integer{}, false
	}
	if x < 1 {
		mantissa, _, _ := strings.Cut(strings.ToLower(digits), "e")
		return integer{}, strings.Trim(mantissa, "0.") == ""
	}
	exact, ok := new(big.Rat).SetString(digits)
	if !ok || !exact.IsInt() || !exact.Num().IsUint64() {
		return integer{}, false
	}
	return integer{negative, exact.Num().Uint64()}, true
}

// bits returns n in two's complement, and whether it fits an integer of that width.
func (n integer) bits(signed bool, width int) (uint64, bool) {
	most := largest(signed, width)
	if n.negative {
		return -n.magnitude, signed && n.magnitude <= most+1
	}
	return n.magnitude, n.magnitude <= most
}

func largest(signed bool, width int) uint64 {
	if signed {
		width--
	}
	return math.MaxUint64 >> (64 - width)
}

// float returns n as a float, and whether one of that width holds it exactly.
func (n integer) float(width int) (float64, bool) {
	x := float64(n.magnitude)
	if n.negative {
		x = -x
	}
	if width == 32 {
		x = float64(float32(x))
	}
	back, ok := wholeNumber(x)
	return x, ok && back == n
}

func (n integer) String() string {
	if n.negative {
		return "-" + strconv.FormatUint(n.magnitude, 10)
	}
	return strconv.FormatUint(n.magnitude, 10)
}

// numberBits returns the bits that encode v as a number or an enumerator.
func (t *Datatype) numberBits(v reflect.Value) (uint64, *fault) {
	switch {
	case v.CanInt():
		return t.integerBits(signedInteger(v.Int()))
	case v.CanUint():
		return t.integerBits(integer{magnitude: v.Uint()})
	case v.CanFloat():
		return t.floatBits(v.Float())
	case v.Type() == jsonNumberType:
		return t.jsonBits(v.String())
	case v.Kind() == reflect.String:
		return t.nameBits(v)
	case v.Kind() == reflect.Bool && t.enum != nil && t.enum.boolean:
		if v.Bool() {
			return 1, nil
		}
		return 0, nil
	}
	return 0, mismatch(t, v)
}

func (t *Datatype) integerBits(n integer) (uint64, *fault) {
	signed, width := t.form == signedForm, 8*t.minSize
	if t.form == floatForm {
		x, exact := n.float(width)
		if !exact {
			return 0, faultf("a %d-bit float cannot hold %v exactly", width, n)
		}
		return t.floatBits(x)
	}
	bits, ok := n.bits(signed, width)
	if !ok {
		least, most := integer{}, largest(signed, width)
		if signed {
			least = integer{true, most + 1}
		}
		return 0, faultf("%v is out of the range %v to %d", n, least, most)
	}
	return bits, nil
}

func (t *Datatype) floatBits(x float64) (uint64, *fault) {
	switch {
	case t.form != floatForm:
		n, ok := wholeNumber(x)
		if !ok {
			return 0, faultf("%v is not a whole number in range", x)
		}
		return t.integerBits(n)
	case t.minSize == 8:
		return math.Float64bits(x), nil
	case overflowsFloat32(x):
		return 0, faultf("%v is out of the range of a 32-bit float", x)
	}
	return uint64(math.Float32bits(float32(x))), nil
}

func overflowsFloat32(x float64) bool {
	const roundsToInfinity = 0x1p128 - 0x1p103
	return math.Abs(x) >= roundsToInfinity && !math.IsInf(x, 0)
}

func (t *Datatype) jsonBits(text string) (uint64, *fault) {
	if t.form == floatForm {
		x, err := strconv.ParseFloat(text, 8*t.minSize)
		if err != nil {
			return 0, faultf("%.40s is not a number in the range of a %d-bit float", text, 8*t.minSize)
		}
		return t.floatBits(x)
	}
	n, ok := parseInteger(text)
	if !ok {
		return 0, faultf("%.40s is not a whole number in range", text)
	}
	return t.integerBits(n)
}

// nameBits encodes the numbers that are written as strings.
func (t *Datatype) nameBits(v reflect.Value) (uint64, *fault) {
	name := v.String()
	switch {
	case t.enum != nil:
		if i, ok := t.enum.byName(name); ok {
			return t.enum.bits(i), nil
		}
		if n, ok := parseInteger(name); ok { // how an unlisted value is decoded into a string
			return t.integerBits(n)
		}
		return 0, t.unknownEnumerator(name)
	case t.form == floatForm && name == nanName:
		return t.floatBits(math.Float64frombits(0x7FF8 << 48))
	case t.form == floatForm && name == infinityName:
		return t.floatBits(math.Inf(1))
	case t.form == floatForm && name == "-"+infinityName:
		return t.floatBits(math.Inf(-1))
	case t.role == asciiChar && len(name) == 1, t.role == unicodeChar && utf8.RuneCountInString(name) == 1:
		c, _ := utf8.DecodeRuneInString(name)
		return t.integerBits(integer{magnitude: uint64(c)})
	}
	return 0, mismatch(t, v)
}

func (t *Datatype) unknownEnumerator(name string) *fault {
	const maxListed = 8
	known := namesOf(t.enum.list, func(e Enumerator) string { return e.Name })
	hint := didYouMean(name, known)
	if hint == "" && len(known) > 0 && len(known) <= maxListed {
		hint = "; it has " + strings.Join(known, ", ")
	}
	return faultf("%s has no enumerator %.60q%s", t.Name, name, hint)
}
