package java

import (
	"cmp"
	"fmt"
	"math"
	"reflect"

	"github.com/tactus-rti/tactus/eventgraph"
)

// Int is (int) for a double. It stops at the ends of the range, and NaN gives 0.
func Int(x float64) int32 { return int32(min(max(Long(x), math.MinInt32), math.MaxInt32)) }

// Long is (long) for a double, likewise.
func Long(x float64) int64 {
	switch {
	case math.IsNaN(x):
		return 0
	case x >= math.MaxInt64:
		return math.MaxInt64
	case x <= math.MinInt64:
		return math.MinInt64
	}
	return int64(x)
}

// Round is Math.round, which takes a half upwards.
func Round(x float64) int64 {
	whole := math.Floor(x)
	if x-whole >= 0.5 {
		whole++
	}
	return Long(whole)
}

// Abs is Math.abs for whole numbers.
func Abs[T int32 | int64](n T) T { return max(n, -n) }

// AbsFloat is Math.abs for a float.
func AbsFloat(x float32) float32 { return float32(math.Abs(float64(x))) }

// RoundFloat is Math.round for a float.
func RoundFloat(x float32) int32 { return Int(float64(Round(float64(x)))) }

// ModFloat is % for floats.
func ModFloat(a, b float32) float32 { return float32(math.Mod(float64(a), float64(b))) }

// Pow is Math.pow, to which 1 is no special base.
func Pow(base, exponent float64) float64 {
	if math.Abs(base) == 1 && !IsFinite(exponent) {
		return math.NaN()
	}
	return math.Pow(base, exponent)
}

// Signum is Math.signum.
func Signum(x float64) float64 {
	if x > 0 || x < 0 {
		return math.Copysign(1, x)
	}
	return x
}

// SignumFloat is Math.signum for a float.
func SignumFloat(x float32) float32 { return float32(Signum(float64(x))) }

// ToIntExact is Math.toIntExact.
func ToIntExact(n int64) int32 {
	if n != int64(int32(n)) {
		panic(fmt.Errorf("%d does not fit in an int", n))
	}
	return int32(n)
}

// Compare is Integer.compare and Double.compare, to which NaN is greatest and -0.0 is below 0.0.
func Compare[T int32 | float64](a, b T) int32 {
	x, y := float64(a), float64(b)
	if x == 0 && y == 0 {
		x, y = 1/x, 1/y
	}
	return int32(cmp.Compare(-y, -x))
}

// FloorMod is Math.floorMod.
func FloorMod[T int32 | int64](a, b T) T {
	if rest := a % b; rest != 0 && (rest < 0) != (b < 0) {
		return rest + b
	}
	return a % b
}

// FloorDiv is Math.floorDiv.
func FloorDiv[T int32 | int64](a, b T) T {
	if FloorMod(a, b) != a%b {
		return a/b - 1
	}
	return a / b
}

// ToRadians is Math.toRadians.
func ToRadians(degrees float64) float64 { return float64(degrees * (math.Pi / 180)) }

// ToDegrees is Math.toDegrees.
func ToDegrees(radians float64) float64 { return float64(radians * (180 / math.Pi)) }

// IsFinite is Double.isFinite.
func IsFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// And is & for booleans, which evaluates both.
func And(a, b bool) bool { return a && b }

// Or is | for booleans.
func Or(a, b bool) bool { return a || b }

// Log10 is Math.log10, which is exact for a power of ten.
func Log10(x float64) float64 {
	if power := math.Round(math.Log10(x)); math.Abs(power) <= 22 && math.Pow10(int(power)) == x {
		return power
	}
	return math.Log10(x)
}

// ShiftLeft is <<, which takes its count modulo the number of bits.
func ShiftLeft[T int32 | int64](n T, count int32) T { return n << (count & (width[T]() - 1)) }

// ShiftRight is >>, likewise.
func ShiftRight[T int32 | int64](n T, count int32) T { return n >> (count & (width[T]() - 1)) }

// ShiftInZeros is >>>, likewise.
func ShiftInZeros[T int32 | int64](n T, count int32) T {
	return T(uint64(n) & (math.MaxUint64 >> (64 - width[T]())) >> (count & (width[T]() - 1)))
}

func width[T int32 | int64]() int32 { return int32(reflect.TypeFor[T]().Bits()) }

// IsNumber is instanceof Number.
func IsNumber(object any) bool {
	return Is[int32](object) || Is[int64](object) || Is[float32](object) || Is[float64](object)
}

// DoubleValue is a Number's doubleValue.
func DoubleValue(number any) float64 {
	if !IsNumber(number) {
		return Cast[float64](number) // which says what it is instead
	}
	x, _ := eventgraph.ValueOf(number).Number()
	return x
}

// LongValue is a Number's longValue.
func LongValue(number any) int64 {
	if n, ok := number.(int64); ok {
		return n
	}
	return Long(DoubleValue(number))
}

// IntValue is a Number's intValue.
func IntValue(number any) int32 {
	if n, ok := number.(int64); ok {
		return int32(n)
	}
	return Int(DoubleValue(number))
}
