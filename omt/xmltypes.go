package omt

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// readDatatypes reads every row wherever it stands under <dataTypes>. A row
// may be partial: another module can hold the rest.
func (r *reader) readDatatypes(root *element) {
	lengths := lengthNotes(root)
	for tables := range root.all("dataTypes") {
		for _, table := range tables.children {
			r.readDatatype(table, lengths)
			for _, row := range table.children {
				r.readDatatype(row, lengths)
			}
		}
	}
}

func (r *reader) readDatatype(e *element, lengths map[string]string) {
	t := &datatypeDef{name: e.get("name"), encoding: encodingName(e.get("encoding")), at: r.at(e.line)}
	switch e.name {
	case "basicData":
		readBasic(t, e)
	case "simpleData", "referenceDataType", "referenceData":
		t.kind, t.base, t.units = Simple, e.get("representation"), e.get("units")
	case "enumeratedData":
		t.kind, t.base = Enumerated, e.get("representation")
		r.readEnumerators(t, e)
	case "arrayData":
		t.kind, t.base = Array, e.get("dataType")
		t.cardinality = withoutSpace(e.get("cardinality"))
		if strings.EqualFold(t.cardinality, dynamic) {
			t.cardinality = dynamic
		}
	case "fixedRecordData":
		t.kind, t.fields = FixedRecord, r.readFields(e, "field", lengths)
	case "variantRecordData":
		t.kind, t.fields = VariantRecord, r.readFields(e, "alternative", nil)
		t.base, t.discriminant = e.get("dataType"), e.get("discriminant")
	default:
		return
	}
	if t.name != "" {
		r.checkName(t.name, t.at)
		r.datatypes = append(r.datatypes, t)
	} else if e.literal("name") == "" && !e.blank {
		r.warnf(t.at, "<%s> has no name, and is ignored", e.name)
	}
}

// encodingName also knows the encodings without their prefix, as the drafts of RPR 2 name them.
func encodingName(written string) string {
	if strings.EqualFold(written, "LengthlessVarArray") {
		return lengthlessArray
	}
	for _, name := range encodings {
		if strings.EqualFold(written, name) || strings.EqualFold(written, name[len("HLA"):]) {
			return name
		}
	}
	return written
}

func readBasic(t *datatypeDef, e *element) {
	t.kind = Basic
	t.encoding = numberFormat(t.name + " " + e.get("interpretation") + " " + e.get("encoding"))
	if size := e.get("size"); size != "" {
		bits, err := strconv.ParseUint(size, 10, 24)
		if err != nil {
			t.flaw = fmt.Sprintf("its size %q is not a number of bits", size)
		} else {
			t.bits = int(bits)
		}
	}
	// The byte order of one byte must not make two definitions differ.
	if endian := fold(e.get("endian")); endian != "" && t.bits > 8 {
		t.endian = bigEndian
		if strings.HasPrefix(endian, "little") || endian == "le" {
			t.endian = littleEndian
		}
	}
}

// numberFormat guesses what a basic datatype holds, since the standard leaves
// that to prose. The surest words come first.
func numberFormat(prose string) string {
	prose = strings.ToLower(prose)
	has := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(prose, word) })
	}
	switch {
	case has("unsigned"):
		return unsignedFormat
	case has("float"), has("754", "precision", "double") && !has("integer"):
		return floatFormat
	case has("complement", "signed", "[-"):
		return signedFormat
	case has("uint", "[0,", "[0..", "octet", "uninterpreted"):
		return unsignedFormat
	case has("int", "short", "long"):
		return signedFormat
	}
	return ""
}

func (r *reader) readEnumerators(t *datatypeDef, e *element) {
	for row := range e.all("enumerator") {
		name := row.literal("name")
		r.checkName(name, r.at(row.line))
		values := r.split(row.attr("value")+" "+row.literal("values"), row.line)
		for _, child := range row.children {
			if child.name == "value" {
				values = append(values, r.split(child.text, child.line)...)
			}
		}
		if name == "" || len(values) == 0 {
			r.warnf(r.at(row.line), "an enumerator of %s lacks its name or its value, and is ignored", t.name)
			continue
		}
		for _, text := range values {
			value, ok := parseEnumeratorValue(text)
			if letters := []rune(text); !ok && len(letters) == 1 && (t.base == "HLAASCIIchar" || t.base == "HLAunicodeChar") {
				value, ok = int64(letters[0]), true
			}
			if !ok {
				t.flaw = cmp.Or(t.flaw, fmt.Sprintf("the value %.40q of its enumerator %.40s is not a whole number", text, name))
				continue
			}
			t.enumerators = append(t.enumerators, Enumerator{name, value})
		}
	}
}

// parseEnumeratorValue reads decimal, in which leading zeros do not mean octal, and hexadecimal.
func parseEnumeratorValue(text string) (int64, bool) {
	base := 10
	if digits, ok := strings.CutPrefix(strings.ToLower(text), "0x"); ok {
		text, base = digits, 16
	}
	if value, err := strconv.ParseInt(text, base, 64); err == nil {
		return value, true
	}
	value, err := strconv.ParseUint(text, base, 64)
	return int64(value), err == nil
}

func (r *reader) readFields(record *element, tag string, lengths map[string]string) []fieldDef {
	var fields []fieldDef
	for e := range record.all(tag) {
		datatype, line := e.find("dataType")
		f := fieldDef{name: e.literal("name"), datatype: unlessNA(datatype), at: r.at(line)}
		r.checkName(f.name, f.at)
		selectors := []string{e.attr("enumerator")}
		for enumerator := range e.all("enumerator") {
			selectors = append(selectors, enumerator.text)
		}
		f.enumerators = strings.Trim(strings.Join(selectors, ", "), ", ")
		for _, part := range append([]*element{e}, e.children...) {
			for _, a := range part.attrs {
				if name := strings.ToLower(a.Name.Local); strings.HasSuffix(name, "notes") || name == "notereferences" {
					for _, label := range r.split(a.Value, part.line) {
						f.length = cmp.Or(f.length, lengths[label])
					}
				}
			}
		}
		fields = append(fields, f)
	}
	return fields
}

// lengthNotes returns, by label, the formulas of the notes with which RPR gives a lengthless array's length.
func lengthNotes(root *element) map[string]string {
	lengths := map[string]string{}
	for note := range root.all("notes", "note") {
		text := withoutSpace(note.get("semantics"))
		if formula, ok := strings.CutPrefix(text, lengthlessArray+"Length="); ok {
			lengths[cmp.Or(note.get("label"), note.get("name"))] = formula[:min(len(formula), maxFormula)]
		}
	}
	return lengths
}

func withoutSpace(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsSpace(c) {
			return -1
		}
		return c
	}, text)
}
