// Package java does what Java does where Go differs. Models that are read from XML call it,
// and so does the Go that is generated from them, which is why the two agree.
//
// A function that Java would end with an exception panics, which in an event is a fault.
package java

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
)

// maxArray keeps a slip from taking all memory.
const maxArray = 100_000_000

// Cast returns what an Object holds.
func Cast[T any](object any) T {
	if n, ok := object.(int); ok { // from a component in Go
		object = int32(n)
	}
	t, ok := object.(T)
	wanted := reflect.TypeFor[T]()
	switch kind := wanted.Kind(); {
	case ok, object == nil && (kind == reflect.Pointer || kind == reflect.Interface || kind == reflect.Slice):
		return t
	case object == nil:
		panic(errors.New("null is used where a value is needed"))
	}
	panic(fmt.Errorf("%s, of type %s, cannot be cast to %s", Text(object), className(reflect.TypeOf(object)), className(wanted)))
}

var classNames = map[reflect.Type]string{
	reflect.TypeFor[bool](): "Boolean", reflect.TypeFor[int32](): "Integer", reflect.TypeFor[int64](): "Long",
	reflect.TypeFor[float32](): "Float", reflect.TypeFor[float64](): "Double", reflect.TypeFor[string](): "String",
	reflect.TypeFor[any](): "Object", reflect.TypeFor[*eventgraph.Token](): "Entity", reflect.TypeFor[random.Variate](): "RandomVariate",
}

// className names a type as a model's author knows it.
func className(t reflect.Type) string {
	if elements, isList := t.MethodByName("Slice"); isList && t.Kind() == reflect.Pointer && elements.Type.NumOut() == 1 {
		return "LinkedList<" + strings.TrimSuffix(className(elements.Type.Out(0)), "[]") + ">"
	} else if t.Kind() == reflect.Slice {
		return className(t.Elem()) + "[]"
	}
	return cmp.Or(classNames[t], t.String())
}

// Is is instanceof.
func Is[T any](object any) bool {
	if n, ok := object.(int); ok {
		object = int32(n)
	}
	_, ok := object.(T)
	return ok && !Equal(object, nil)
}

// Equal is == and equals for objects.
func Equal(a, b any) bool { return eventgraph.ValueOf(a).Equal(eventgraph.ValueOf(b)) }

// Array is new T[length].
func Array[T any](length int32) []T {
	if length < 0 || length > maxArray {
		panic(fmt.Errorf("an array cannot have the length %d; the limit is %d", length, maxArray))
	}
	return make([]T, length)
}

// Arrays is new T[a][b], with two lengths or more.
func Arrays[T any](lengths ...int32) []any {
	size := 1.0
	for _, length := range lengths {
		if size *= float64(length); length < 0 || size > maxArray {
			panic(fmt.Errorf("an array cannot have the lengths %v; the limit is %d elements", lengths, maxArray))
		}
	}
	rows := Array[any](lengths[0])
	for i := range rows {
		if len(lengths) == 2 {
			rows[i] = Array[T](lengths[1])
		} else {
			rows[i] = Arrays[T](lengths[1:]...)
		}
	}
	return rows
}

// Fill is Arrays.fill.
func Fill[T any](array []T, element T) {
	for i := range array {
		array[i] = element
	}
}

// Clone is an array's clone.
func Clone[T any](array []T) []T { return slices.Clone(array) }

// Throw is throw. Nothing can catch it.
func Throw(exception string) { panic(errors.New(exception)) }

// GenerateInt draws from a variate that has been cast to DiscreteRandomVariate.
func GenerateInt(v random.Variate) int32 {
	discrete, ok := v.(random.Discrete)
	if !ok {
		panic(errors.New("generateInt needs a variate of whole numbers, such as DiscreteInteger or Poisson"))
	}
	return int32(discrete.GenerateInt())
}

// Value returns v. To Go the result is no constant, and it is read in order with other calls.
func Value[T any](v T) T { return v }

// Assign is an assignment that is used as a value.
func Assign[T any](target *T, v T) T {
	*target = v
	return v
}

// Update is += and its like, and ++ before a variable. It returns the new value.
func Update[T any](target *T, change func(old T) T) T { return Assign(target, change(*target)) }

// UpdateAfter is ++ or -- after a variable. It returns the old value.
func UpdateAfter[T any](target *T, change func(old T) T) T {
	old := *target
	*target = change(old)
	return old
}
