package omt

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"slices"
	"unicode/utf16"
	"unicode/utf8"
)

var rawType = reflect.TypeFor[Raw]()

type encoder struct {
	data   []byte
	start  int // of the value, from which boundaries are reckoned
	fields int // that have been written
}

func (e *encoder) zeros(n int) { e.data = append(e.data, make([]byte, n)...) }

func (e *encoder) align(boundary int) {
	offset := len(e.data) - e.start
	if padding := alignUp(offset, boundary) - offset; padding > 0 {
		e.zeros(padding)
	}
}

// value appends v, already on its boundary. count is what a record's length
// formula asks of a lengthless array, or toEnd.
func (e *encoder) value(t *Datatype, v reflect.Value, count int) *fault {
	if len(e.data)-e.start > maxValueSize { // padding can make a short input long
		return faultf("the value passes the limit of %d MiB", maxValueSize>>20)
	}
	if t.form == paddingForm {
		e.align(t.padTo)
		return nil
	}
	if v = indirect(v); !v.IsValid() {
		return faultf("want %s, got nothing", t.expected())
	}
	if v.Type() == rawType {
		e.data = append(e.data, v.Bytes()...)
		return nil
	}
	data, isBase64, f := base64Value(t, v)
	switch {
	case f != nil:
		return f
	case isBase64 && t.form == bytesForm:
		return e.bytes(t, data, count)
	case isBase64:
		e.data = append(e.data, data...)
		return nil
	case t.isNumber():
		bits, f := t.numberBits(v)
		e.data = t.appendBits(e.data, bits)
		return f
	case t.form == recordForm:
		return e.record(t, v)
	case t.form == variantForm:
		return e.variant(t, v)
	}
	return e.array(t, v, count)
}

// indirect follows pointers and interfaces. The result is invalid for nil, and for a pointer to itself.
func indirect(v reflect.Value) reflect.Value {
	for range maxNesting {
		if kind := v.Kind(); kind != reflect.Pointer && kind != reflect.Interface {
			return v
		}
		v = v.Elem()
	}
	return reflect.Value{}
}

// mismatch describes the value in words that suit both Go and JSON.
func mismatch(t *Datatype, v reflect.Value) *fault {
	got := v.Type().String()
	switch kind := v.Kind(); {
	case v.Type() == jsonNumberType:
		got = fmt.Sprintf("the number %.40s", v.String())
	case v.CanInt(), v.CanUint(), v.CanFloat():
		got = fmt.Sprintf("the number %v", v)
	case kind == reflect.Bool:
		got = fmt.Sprint(v)
	case kind == reflect.String:
		got = fmt.Sprintf("the string %.40q", v.String())
	case isByteSlice(v.Type()):
		got = "bytes (a ready-made encoding is an omt.Raw)"
	case kind == reflect.Slice, kind == reflect.Array:
		got = "a list"
	case kind == reflect.Map && v.Type().Key().Kind() == reflect.String:
		got = "a record"
	}
	return faultf("want %s, got %s", t.expected(), got)
}

func isByteSlice(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem() == reflect.TypeFor[byte]()
}

func (e *encoder) array(t *Datatype, v reflect.Value, count int) *fault {
	switch kind := v.Kind(); {
	case kind == reflect.String && t.holdsText() && v.Type() != jsonNumberType:
		return e.text(t, v.String(), count)
	case isByteSlice(v.Type()):
		if !t.element.isByte() {
			return mismatch(t, v)
		}
		return e.bytes(t, v.Bytes(), count)
	case kind != reflect.Slice && kind != reflect.Array, t == untyped:
		return mismatch(t, v)
	}
	if f := e.beginArray(t, v.Len(), count); f != nil {
		return f
	}
	body := len(e.data)
	for i := range v.Len() {
		e.align(t.element.boundary)
		if f := e.value(t.element, v.Index(i), toEnd); f != nil {
			return f.inElement(i)
		}
	}
	return e.endArray(t, body)
}

func (e *encoder) beginArray(t *Datatype, n, count int) *fault {
	switch {
	case count != toEnd && n != count:
		return faultf("has %d elements, but the fields before it call for %d", n, count)
	case n >= t.minCount && n <= t.maxCount:
	case t.minCount == t.maxCount:
		return faultf("has %d elements, want %d", n, t.minCount)
	case n < t.minCount:
		return faultf("has %d elements, want at least %d", n, t.minCount)
	default:
		return faultf("has %d elements, want at most %d", n, t.maxCount)
	}
	if t.element.isNumber() {
		e.data = slices.Grow(e.data, n*t.element.minSize+t.minSize)
	}
	if t.encoding == variableArray {
		e.data = binary.BigEndian.AppendUint32(e.data, uint32(n))
	}
	return nil
}

// endArray terminates an array whose elements begin at body.
func (e *encoder) endArray(t *Datatype, body int) *fault {
	if t.encoding != nullTerminatedArray {
		return nil
	}
	if i := t.element.indexOfZero(e.data[body:]); i >= 0 {
		return faultf("is zero, which would end the array").inElement(i)
	}
	e.zeros(t.element.minSize)
	return nil
}

// indexOfZero returns the index of the first number in data that is zero, or -1.
func (l *layout) indexOfZero(data []byte) int {
	for i := range len(data) / l.minSize {
		if l.readBits(data[i*l.minSize:]) == 0 {
			return i
		}
	}
	return -1
}

func (e *encoder) bytes(t *Datatype, data []byte, count int) *fault {
	if f := e.beginArray(t, len(data), count); f != nil {
		return f
	}
	e.data = append(e.data, data...)
	return e.endArray(t, len(e.data)-len(data))
}

// text appends a string. In a fixed array, zeros follow a short one.
func (e *encoder) text(t *Datatype, s string, count int) *fault {
	wide, n := t.element.role == unicodeChar, len(s)
	switch {
	case !wide && !isASCII(s):
		return faultf("%.40q is not ASCII; other text needs a datatype such as HLAunicodeString", s)
	case wide && !utf8.ValidString(s):
		return faultf("%.40q is not valid UTF-8", s)
	case wide:
		n = 0
		for _, c := range s {
			n += utf16.RuneLen(c)
		}
	}
	fill := 0
	if t.encoding == fixedArray {
		fill = max(t.minCount-n, 0)
	}
	if f := e.beginArray(t, n+fill, count); f != nil {
		return f
	}
	body := len(e.data)
	if wide {
		var buffer [2]uint16
		for _, c := range s {
			for _, unit := range utf16.AppendRune(buffer[:0], c) {
				e.data = t.element.appendBits(e.data, uint64(unit))
			}
		}
	} else {
		e.data = append(e.data, s...)
	}
	e.zeros(fill * t.element.minSize)
	return e.endArray(t, body)
}

func (e *encoder) record(t *Datatype, v reflect.Value) *fault {
	source, f := newRecordSource(t, v)
	if f != nil {
		return f
	}
	var values fieldValues
	for i := range t.fields {
		bits, f := e.field(&source, i, t.fields[i].length.count(&values))
		if f != nil {
			return f
		}
		if i < len(values) {
			values[i] = bits
		}
	}
	return source.checkKeys(func(int) bool { return true })
}

// field appends the i'th field on its boundary and, if it is a number, returns its bits.
func (e *encoder) field(source *recordSource, i, count int) (uint64, *fault) {
	if e.fields++; e.fields > maxValueParts {
		return 0, errManyParts()
	}
	field := &source.t.fields[i]
	t := field.datatype
	e.align(t.boundary)
	start := len(e.data)
	switch v := source.field(i); {
	case field.optional && t.form != paddingForm && isUnset(v):
		e.zeros(t.minSize)
	case !v.IsValid() && !field.optional:
		// A misspelt key is the likelier cause.
		if f := source.checkKeys(func(int) bool { return true }); f != nil {
			return 0, f
		}
		return 0, faultf("is missing").inField(field.name)
	default:
		if f := e.value(t, v, count); f != nil {
			return 0, f.inField(field.name)
		}
	}
	if !t.isNumber() {
		return 0, nil
	}
	if size := len(e.data) - start; size != t.minSize {
		return 0, faultf("is given as %d bytes, want %d", size, t.minSize).inField(field.name)
	}
	return t.readBits(e.data[start:]), nil
}

func isUnset(v reflect.Value) bool { return !v.IsValid() || v.IsZero() }

func (e *encoder) variant(t *Datatype, v reflect.Value) *fault {
	source, f := newRecordSource(t, v)
	if f != nil {
		return f
	}
	discriminant, f := e.field(&source, 0, toEnd)
	if f != nil {
		return f
	}
	chosen := t.alternative(discriminant)
	isChosen := func(i int) bool { return i == 0 || t.fields[i].name == t.fields[chosen].name }
	hasLength := t.encoding != variantRecord
	lengthAt := 0
	if hasLength {
		e.align(countSize)
		lengthAt = len(e.data)
		e.zeros(countSize)
	}
	if chosen != 0 {
		e.align(t.fieldsAlign)
		start := len(e.data)
		if _, f := e.field(&source, chosen, toEnd); f != nil {
			return cmp.Or(source.checkKeys(isChosen), f)
		}
		if length := len(e.data) - start; length > math.MaxInt32 {
			return faultf("is too long").inField(t.fields[chosen].name)
		} else if hasLength {
			binary.BigEndian.PutUint32(e.data[lengthAt:], uint32(length))
		}
	}
	return source.checkKeys(isChosen)
}
