package omt

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

const (
	countSize   = 4 // of an element count or a length
	maxBoundary = 8
)

// octet is the element of a basic datatype that is no number.
var octet = &Datatype{Name: "octet", layout: &layout{form: unsignedForm, boundary: 1, minSize: 1}}

// alignUp returns the first multiple of a power of two that is at least offset.
func alignUp(offset, boundary int) int { return (offset + boundary - 1) &^ (boundary - 1) }

// cappedSize returns count times size, or just past the limit when that is more.
func cappedSize(count, size int) int { return int(min(int64(count)*int64(size), maxValueSize+1)) }

func (t *Datatype) layOutBasic(def *datatypeDef) error {
	if def.bits == 0 {
		return errors.New("no module gives its size")
	}
	size := (def.bits + 7) / 8
	boundary := min(1<<bits.Len(uint(size-1)), maxBoundary)
	format := cmp.Or(def.encoding, unsignedFormat)
	if size != boundary || format == floatFormat && size < 4 {
		t.Encoding = fmt.Sprintf("%d opaque bytes", size)
		t.layout = &layout{
			form: bytesForm, encoding: fixedArray, boundary: boundary, minSize: size,
			element: octet, minCount: size, maxCount: size,
		}
		return nil
	}
	t.Encoding = strconv.Itoa(8*size) + "-bit " + format
	if size > 1 {
		t.Encoding += ", " + cmp.Or(def.endian, bigEndian)
	}
	t.layout = &layout{form: unsignedForm, boundary: boundary, minSize: size, little: def.endian == littleEndian}
	switch format {
	case signedFormat:
		t.form = signedForm
	case floatFormat:
		t.form = floatForm
	}
	return nil
}

// number returns a copy of a number's layout.
func (l *layout) number() *layout {
	return &layout{form: l.form, boundary: l.boundary, minSize: l.minSize, little: l.little}
}

func (t *Datatype) layOutSimple() {
	t.layout = t.Base.layout
	var r role
	switch {
	case t.form > unsignedForm:
		return
	case t.Name == "HLAASCIIchar" && t.minSize == 1:
		r = asciiChar
	case t.Name == "HLAunicodeChar" && t.minSize == 2:
		r = unicodeChar
	case t.Name == "HLAbyte" && t.minSize == 1:
		r = opaqueByte
	default:
		return
	}
	t.layout = t.number()
	t.role = r
}

func (t *Datatype) layOutEnumerated() error {
	if t.Base.form > unsignedForm {
		return fmt.Errorf("its representation %s is not an integer", t.Base.Name)
	}
	t.layout = t.Base.number()
	width := 8 * t.minSize
	t.enum = &enumeration{
		list:    t.Enumerators,
		mask:    math.MaxUint64 >> (64 - width),
		boolean: t.Name == "HLAboolean" || t.Name == "RPRboolean",
	}
	for _, e := range t.Enumerators {
		// Files put -1 in octets and 65535 in signed shorts; both fit, as bits.
		if width < 64 && (e.Value >= 1<<width || e.Value < -1<<(width-1)) {
			return fmt.Errorf("the value %d of its enumerator %s does not fit in %s", e.Value, e.Name, t.Base.Name)
		}
	}
	return nil
}

// arrayEncoding infers an encoding that is left out from the cardinality.
func (def *datatypeDef) arrayEncoding() string {
	if def.encoding != "" {
		return def.encoding
	}
	if least, most, ok := parseCardinality(def.cardinality); ok && least == most {
		return fixedArray
	}
	return variableArray
}

func (t *Datatype) layOutArray(def *datatypeDef) error {
	least, most, ok := parseCardinality(def.cardinality)
	if !ok {
		return fmt.Errorf("its cardinality %q is not a number, a range or Dynamic", def.cardinality)
	}
	element := t.Base
	t.Encoding = def.arrayEncoding()
	t.layout = &layout{
		form: listForm, encoding: t.Encoding, boundary: element.boundary,
		element: element, minCount: least, maxCount: most,
	}
	switch element.role {
	case asciiChar, unicodeChar:
		t.form = textForm
	case opaqueByte:
		t.form = bytesForm
	}
	switch t.Encoding {
	case fixedArray:
		if least != most {
			return fmt.Errorf("an %s cannot have the cardinality %s", fixedArray, cmp.Or(def.cardinality, dynamic))
		}
		t.minSize = cappedSize(least, element.minSize)
	case variableArray:
		t.boundary, t.minSize = max(countSize, element.boundary), countSize
	case nullTerminatedArray:
		if !element.isNumber() {
			return fmt.Errorf("an %s cannot hold %s", nullTerminatedArray, element.Name)
		}
		t.minSize = element.minSize
	case lengthlessArray:
	case paddingTo32:
		t.layout = &layout{form: paddingForm, boundary: 1, padTo: 4}
	case paddingTo64:
		t.layout = &layout{form: paddingForm, boundary: 1, padTo: 8}
	default:
		return unknownEncoding(t.Encoding)
	}
	return nil
}

func unknownEncoding(name string) error { return fmt.Errorf("its encoding %.60q is unknown", name) }

// parseCardinality returns the bounds of an element count. The sizes of several
// dimensions multiply, since their elements are encoded as one sequence.
func parseCardinality(text string) (least, most int, ok bool) {
	low, high := int64(1), int64(1)
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(strings.Trim(part, "[]()"), "..")
		if !isRange {
			to = from
		}
		a, okA := parseBound(from, 0)
		b, okB := parseBound(to, math.MaxInt32)
		if !okA || !okB || a > b {
			return 0, 0, false
		}
		low, high = min(low*a, math.MaxInt32), min(high*b, math.MaxInt32)
	}
	return int(low), int(high), true
}

func parseBound(text string, unbounded int64) (int64, bool) {
	if text == "" || text == "*" || strings.EqualFold(text, "n") || strings.EqualFold(text, dynamic) {
		return unbounded, true
	}
	n, err := strconv.ParseUint(text, 10, 64)
	return int64(min(n, math.MaxInt32)), err == nil
}

func (t *Datatype) layOutRecord(def *datatypeDef) error {
	if t.Encoding = cmp.Or(def.encoding, fixedRecord); t.Encoding != fixedRecord {
		return unknownEncoding(t.Encoding)
	}
	t.layout = &layout{form: recordForm, encoding: fixedRecord, boundary: 1, fields: make([]field, 0, len(t.Fields))}
	t.fieldsByName = make(map[string]int, len(t.Fields))
	for i, f := range t.Fields {
		if f.Datatype == nil {
			return fmt.Errorf("its field %s has no datatype", f.Name)
		}
		t.Fields[i].Name = fieldName(f.Name, i, t.fieldsByName)
		next := field{name: t.Fields[i].Name, datatype: f.Datatype, optional: isPadding(f)}
		if text := def.fields[i].length; text != "" && f.Datatype.encoding == lengthlessArray {
			var ok bool
			if next.length, ok = parseFormula(text, t.fields); !ok {
				return fmt.Errorf("the length %q of its field %s is not made of earlier fields, numbers, + and *", text, f.Name)
			}
		}
		t.fields = append(t.fields, next)
		t.boundary = max(t.boundary, f.Datatype.boundary)
		t.minSize = cappedSize(1, t.minSize+f.Datatype.minSize)
	}
	return nil
}

// isPadding reports whether a field only fills space, so that zeros will do for it.
func isPadding(f Field) bool {
	const maxPadding = 1024
	t := f.Datatype
	if t.form == paddingForm {
		return true
	}
	zeroable := t.isNumber() || t.element != nil && t.element.isNumber()
	return zeroable && t.minSize <= maxPadding && strings.Contains(strings.ToLower(f.Name), "padding")
}

func (t *Datatype) layOutVariant(def *datatypeDef) error {
	if t.Base.enum == nil {
		return fmt.Errorf("its discriminant's datatype %s is not enumerated", t.Base.Name)
	}
	t.Encoding = cmp.Or(def.encoding, variantRecord)
	t.Discriminant = cmp.Or(t.Discriminant, "Discriminant")
	t.layout = &layout{
		form: variantForm, encoding: t.Encoding, minSize: t.Base.minSize, fieldsAlign: 1,
		fields: []field{{name: t.Discriminant, datatype: t.Base}},
	}
	for i, f := range t.Fields {
		if f.Name == t.Discriminant || f.Name == "" {
			t.Fields[i].Name = f.Name + "Value"
		}
		t.fields = append(t.fields, field{name: t.Fields[i].Name, datatype: f.Datatype})
		if f.Datatype != nil {
			t.fieldsAlign = max(t.fieldsAlign, f.Datatype.boundary)
		}
		t.addChoices(f.Enumerators, i+1)
	}
	t.choices, t.fieldsByName = disjoint(t.choices), make(map[string]int, len(t.fields))
	for i, f := range slices.Backward(t.fields) { // so that the first wins
		t.fieldsByName[f.name] = i
	}
	switch t.Encoding {
	case variantRecord:
		t.boundary = max(t.Base.boundary, t.fieldsAlign)
	case extendableVariant:
		t.boundary, t.fieldsAlign, t.minSize = maxBoundary, maxBoundary, t.minSize+countSize
	case extendedVariant:
		t.boundary, t.minSize = max(t.Base.boundary, t.fieldsAlign, countSize), t.minSize+countSize
	default:
		return unknownEncoding(t.Encoding)
	}
	return nil
}

// addChoices reads the enumerators of an alternative, such as "[Apprentice .. Senior], Master" or "HLAother".
func (t *Datatype) addChoices(enumerators string, field int) {
	for item := range strings.SplitSeq(enumerators, ",") {
		item = strings.TrimSpace(item)
		if strings.EqualFold(item, "HLAother") {
			t.other = field
			continue
		}
		from, to, isRange := strings.Cut(strings.Trim(item, "[]"), "..")
		if !isRange {
			to = from
		}
		first, okFirst := t.Base.enum.byNameOrValue(strings.TrimSpace(from))
		last, okLast := t.Base.enum.byNameOrValue(strings.TrimSpace(to))
		if okFirst && okLast {
			t.choices = append(t.choices, choice{min(first, last), max(first, last), field})
		} else if len(t.remarks) == 0 {
			t.remarks = append(t.remarks, fmt.Sprintf("%q, which should choose %s, is no enumerator of %s",
				item, t.fields[field].name, t.Base.Name))
		}
	}
}

func (e *enumeration) byNameOrValue(text string) (int, bool) {
	if i, ok := e.byName(text); ok {
		return i, true
	}
	if value, ok := parseEnumeratorValue(text); ok {
		return e.byValue(uint64(value) & e.mask)
	}
	return 0, false
}
