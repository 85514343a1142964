package eventgraph

import (
	"fmt"
	"hash/maphash"
	"math"
	"reflect"
)

// Value is an event's argument or a property's value. It holds a bool, an int, int32 or
// int64, a float or a pointer without allocating. The zero Value is nil.
type Value struct {
	ref  any // a *scalar if the value is in bits
	bits uint64
}

// scalar describes a type that is kept in a Value's bits.
type scalar struct {
	matches reflect.Type // see [matchType]
	float   bool
	box     func(uint64) any
}

var (
	intType = reflect.TypeFor[int]()

	boolScalar    = &scalar{reflect.TypeFor[bool](), false, func(b uint64) any { return b != 0 }}
	intScalar     = &scalar{intType, false, func(b uint64) any { return int(b) }}
	int32Scalar   = &scalar{intType, false, func(b uint64) any { return int32(b) }}
	int64Scalar   = &scalar{reflect.TypeFor[int64](), false, func(b uint64) any { return int64(b) }}
	float32Scalar = &scalar{reflect.TypeFor[float32](), true, func(b uint64) any { return float32(math.Float64frombits(b)) }}
	float64Scalar = &scalar{reflect.TypeFor[float64](), true, func(b uint64) any { return math.Float64frombits(b) }}
)

// ValueOf returns v as a Value.
func ValueOf[T any](v T) Value {
	switch p := any(&v).(type) { // a pointer, so that v is not boxed only to be tested
	case *int:
		return Value{intScalar, uint64(*p)}
	case *int32:
		return Value{int32Scalar, uint64(*p)}
	case *float64:
		return Value{float64Scalar, math.Float64bits(*p)}
	case *int64:
		return Value{int64Scalar, uint64(*p)}
	case *float32:
		return Value{float32Scalar, math.Float64bits(float64(*p))}
	case *bool:
		if *p {
			return Value{boolScalar, 1}
		}
		return Value{boolScalar, 0}
	}
	return unbox(v)
}

func unbox(v any) Value {
	switch v := v.(type) {
	case Value:
		return v
	case int:
		return ValueOf(v)
	case int32:
		return ValueOf(v)
	case int64:
		return ValueOf(v)
	case float32:
		return ValueOf(v)
	case float64:
		return ValueOf(v)
	case bool:
		return ValueOf(v)
	}
	return Value{ref: v}
}

// As returns what v holds, or the zero T if that is no T. An int and an int32 pass for each other.
func As[T any](v Value) (t T) {
	switch p := any(&t).(type) {
	case *int:
		if v.isInt() {
			*p = int(v.bits)
		}
	case *int32:
		if v.isInt() {
			*p = int32(v.bits)
		}
	case *int64:
		if v.ref == any(int64Scalar) {
			*p = int64(v.bits)
		}
	case *float64:
		if v.ref == any(float64Scalar) {
			*p = math.Float64frombits(v.bits)
		}
	case *float32:
		if v.ref == any(float32Scalar) {
			*p = float32(math.Float64frombits(v.bits))
		}
	default:
		t, _ = v.Any().(T)
	}
	return t
}

func (v Value) isInt() bool { return v.ref == any(intScalar) || v.ref == any(int32Scalar) }

// Any returns what v holds.
func (v Value) Any() any {
	if s, ok := v.ref.(*scalar); ok {
		return s.box(v.bits)
	}
	return v.ref
}

// Number returns v as a float, if it is a number of any type. A bool counts as 1 or 0.
func (v Value) Number() (float64, bool) {
	if s, ok := v.ref.(*scalar); !ok {
		return numberOf(v.ref)
	} else if s.float {
		return math.Float64frombits(v.bits), true
	}
	return float64(int64(v.bits)), true
}

func numberOf(v any) (float64, bool) {
	switch r := reflect.ValueOf(v); {
	case r.CanInt():
		return float64(r.Int()), true
	case r.CanUint():
		return float64(r.Uint()), true
	case r.CanFloat():
		return r.Float(), true
	}
	return 0, false
}

// Equal reports whether two values have the same type and value. Floats are compared bit
// by bit, but all NaNs are one. Slices and maps are compared by identity.
func (v Value) Equal(other Value) bool {
	return v.key() == other.key() && v.identity() == other.identity()
}

// key is the bits that decide equality. Those of a NaN depend on the processor that made it.
func (v Value) key() uint64 {
	if math.IsNaN(math.Float64frombits(v.bits)) && (v.ref == any(float64Scalar) || v.ref == any(float32Scalar)) {
		return math.MaxUint64
	}
	return v.bits
}

func (v Value) hash(seed maphash.Seed) uint64 {
	if _, ok := v.ref.(*scalar); ok {
		return maphash.Comparable(seed, v.key())
	}
	return maphash.Comparable(seed, v.identity())
}

// identity is something comparable that, with the bits, decides equality.
func (v Value) identity() any {
	if v.ref == any(int32Scalar) {
		return intScalar
	}
	if _, ok := v.ref.(*scalar); ok || v.ref == nil {
		return v.ref
	}
	switch r := reflect.ValueOf(v.ref); r.Kind() {
	case reflect.Pointer:
		if r.IsNil() {
			return nil
		}
	case reflect.Slice, reflect.Map:
		if r.IsNil() {
			return nil
		}
		return [3]any{r.Type(), r.UnsafePointer(), r.Len()}
	case reflect.Func, reflect.Struct, reflect.Array:
		if !r.Comparable() {
			return [2]any{r.Type(), fmt.Sprintf("%#v", v.ref)}
		}
	}
	return v.ref
}

// matchType is the type by which a handler is chosen for v. It is nil for nil.
func (v Value) matchType() reflect.Type {
	if s, ok := v.ref.(*scalar); ok {
		return s.matches
	}
	return reflect.TypeOf(v.ref)
}

// matchType makes one type of int and int32, since Go's usual integer and Java's differ.
func matchType(t reflect.Type) reflect.Type {
	if t == reflect.TypeFor[int32]() {
		return intType
	}
	return t
}
