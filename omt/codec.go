package omt

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"math"
	"reflect"
	"strings"
)

// Encode returns the encoding of v.
//
// It takes the plain values that [Datatype.Decode] returns, and what
// encoding/json makes of [Datatype.AppendJSON]'s output. It also takes any Go
// number that fits exactly (floats round to a 32-bit float), slices and arrays,
// maps with string keys, structs as [Datatype.DecodeInto] describes them,
// pointers to any of these, and [Raw]. Padding fields may be left out.
// An error names the path to the part at fault.
func (t *Datatype) Encode(v any) ([]byte, error) {
	const maxGuess = 256
	size := 0
	if t.typed() {
		if size = min(t.minSize, maxGuess); !t.isNumber() {
			size += size/2 + 32 // room for padding and short arrays
		}
	}
	data, err := t.Append(make([]byte, 0, size), v)
	if err != nil {
		return nil, err
	}
	return data, nil
}

// Append is like [Datatype.Encode], but appends to dst. Padding is reckoned
// from the start of the value, not of dst. On failure it returns dst.
func (t *Datatype) Append(dst []byte, v any) ([]byte, error) {
	e := encoder{data: dst, start: len(dst)}
	if err := e.value(t.orUntyped(), reflect.ValueOf(v), toEnd); err != nil {
		return dst, t.explain(err)
	}
	return e.data, nil
}

// Decode returns the plain value that data encodes. It shares no memory with data.
//
//	signed, unsigned integer   int64, uint64
//	float                      float64
//	HLAboolean, RPRboolean     bool
//	enumerated                 the enumerator's name, or the number if there is none
//	array of characters        string
//	array of HLAbyte, untyped  []byte
//	other array                []any
//	fixed record               map[string]any, without RPR's padding arrays
//	variant record             map[string]any, of the discriminant and its alternative
func (t *Datatype) Decode(data []byte) (any, error) {
	d, root, err := scan(t.orUntyped(), data)
	defer d.release()
	if err != nil {
		return nil, t.explain(err)
	}
	return d.plain(root), nil
}

// DecodeInto decodes data into what ptr points to, which may be anything that
// [Datatype.Encode] takes. An enumerator goes into a string or an integer.
//
// A struct's exported fields match a record's by their `hla:"Name"` tag, or by
// name, ignoring case and underscores; `hla:"-"` leaves one out. A struct may
// lack fields of the record, but a field that matches none is an error. For a
// variant record a struct has the discriminant and a field for each alternative;
// those not chosen are set to zero. After an error the target may be partly filled.
func (t *Datatype) DecodeInto(data []byte, ptr any) error {
	target := reflect.ValueOf(ptr)
	if target.Kind() != reflect.Pointer || target.IsNil() {
		return t.explain(faultf("the target must be a pointer that is not nil, not %T", ptr))
	}
	if raw, ok := ptr.(*Raw); ok {
		*raw = bytes.Clone(data)
		return nil
	}
	d, root, err := scan(t.orUntyped(), data)
	defer d.release()
	if err == nil {
		err = d.assign(root, target.Elem())
	}
	if err != nil {
		return t.explain(err)
	}
	return nil
}

// AppendJSON appends the value that data encodes to dst as JSON, always the
// same for the same data: a record's fields in the model's order, integers
// exact, opaque and untyped data as {"base64":"..."}, and floats that JSON
// lacks as "NaN", "Infinity" and "-Infinity". On failure it returns dst.
func (t *Datatype) AppendJSON(dst, data []byte) ([]byte, error) {
	d, root, err := scan(t.orUntyped(), data)
	defer d.release()
	if err != nil {
		return dst, t.explain(err)
	}
	d.jsonEnd = len(dst) + maxJSONSize
	text := d.appendJSON(dst, root)
	if len(text) > d.jsonEnd {
		return dst, t.explain(faultf("as JSON it passes the limit of %d MiB", maxJSONSize>>20))
	}
	return text, nil
}

// untyped stands in for a nil *Datatype: bytes to the end of the value.
var untyped = &Datatype{Name: "untyped data", layout: &layout{
	form: bytesForm, encoding: lengthlessArray, boundary: 1, element: octet, maxCount: math.MaxInt32,
}}

func (t *Datatype) typed() bool { return t != nil && t.layout != nil }

func (t *Datatype) orUntyped() *Datatype {
	if t.typed() {
		return t
	}
	return untyped
}

// fault is an error in a value. Its path grows as the error unwinds, so success costs nothing.
type fault struct {
	path    string
	message string
}

func faultf(format string, args ...any) *fault { return &fault{message: fmt.Sprintf(format, args...)} }

func (f *fault) inField(name string) *fault {
	f.path = "." + name + f.path
	return f
}

func (f *fault) inElement(i int) *fault {
	f.path = fmt.Sprintf("[%d]%s", i, f.path)
	return f
}

func (t *Datatype) explain(f *fault) error {
	return fmt.Errorf("%s%s: %s", t.orUntyped().Name, f.path, f.message)
}

// expected says in words what a datatype's values are.
func (l *layout) expected() string {
	switch {
	case l.enum != nil && l.enum.boolean:
		return "true or false"
	case l.enum != nil:
		return "an enumerator"
	}
	return [...]string{
		signedForm: "an integer", unsignedForm: "an integer", floatForm: "a number",
		listForm: "a list", textForm: "a string", bytesForm: `bytes (in JSON, {"base64":"..."})`, paddingForm: "padding",
		recordForm: "a record", variantForm: "a variant record",
	}[l.form]
}

const base64Key = "base64"

// base64Value returns the bytes of {"base64":"..."}, and whether v has that shape.
func base64Value(t *Datatype, v reflect.Value) (data []byte, ok bool, f *fault) {
	if v.Kind() != reflect.Map || v.Len() != 1 || t.fieldIndex(base64Key) >= 0 {
		return nil, false, nil
	}
	var text string
	switch m := v.Interface().(type) {
	case map[string]any:
		text, ok = m[base64Key].(string)
	case map[string]string:
		text, ok = m[base64Key]
	}
	if !ok {
		return nil, false, nil
	}
	data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "=\r\n"))
	if err != nil {
		return nil, true, faultf("%v", err)
	}
	return data, true, nil
}

func (l *layout) fieldIndex(name string) int {
	if i, ok := l.fieldsByName[name]; ok {
		return i
	}
	return -1
}

func (l *layout) fieldNames() []string {
	return namesOf(l.fields, func(f field) string { return f.name })
}

// isByte reports whether a datatype's values are plain bytes, which can be copied in bulk.
func (l *layout) isByte() bool { return l.form == unsignedForm && l.minSize == 1 }

// holdsText reports whether an array can stand for a string. RPR keeps markings in fixed arrays of octets.
func (l *layout) holdsText() bool {
	return l.form == textForm || l.form == listForm && l.encoding == fixedArray && l.element.isByte() && l.element.enum == nil
}
