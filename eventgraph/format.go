package eventgraph

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
)

// maxNesting ends the showing of a list that contains itself.
const maxNesting = 3

// Elements returns those of a slice or a [*List], and whether v is one.
func (v Value) Elements() ([]Value, bool) {
	r := reflect.ValueOf(v.ref)
	if list, ok := v.ref.(interface{ slice() any }); ok && !r.IsNil() {
		r = reflect.ValueOf(list.slice())
	}
	if r.Kind() != reflect.Slice {
		return nil, false
	}
	elements := make([]Value, r.Len())
	for i := range elements {
		elements[i] = unbox(r.Index(i).Interface())
	}
	return elements, true
}

// String formats what v holds. A slice or a list is as in "[1, 2]".
func (v Value) String() string {
	return v.show(0, ", ", "...", func(v Value) string {
		if v.identity() == nil {
			return "null"
		} else if reflect.TypeOf(v.ref).Kind() == reflect.Func {
			return reflect.TypeOf(v.ref).String() // its address would differ from run to run
		}
		return fmt.Sprint(v.Any())
	})
}

// MarshalJSON gives a [*List] as a list, and as null what JSON has no form for, such as NaN.
func (v Value) MarshalJSON() ([]byte, error) {
	return []byte(v.show(0, ",", "null", func(v Value) string {
		var text strings.Builder
		encoder := json.NewEncoder(&text)
		if encoder.SetEscapeHTML(false); encoder.Encode(v.Any()) != nil { // people read it too
			return "null"
		}
		return strings.TrimSuffix(text.String(), "\n")
	})), nil
}

func (v Value) show(depth int, separator, tooDeep string, leaf func(Value) string) string {
	elements, ok := v.Elements()
	if !ok {
		return leaf(v)
	} else if depth == maxNesting {
		return tooDeep
	}
	texts := make([]string, len(elements))
	for i, element := range elements {
		texts[i] = element.show(depth+1, separator, tooDeep, leaf)
	}
	return "[" + strings.Join(texts, separator) + "]"
}
