package fomgen

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/omt"
)

// maxArrayLength is the longest fixed array that becomes a Go array, which is copied with its struct.
const maxArrayLength = 1 << 16

// standardTypes are the datatypes that say nothing that a Go type does not.
var standardTypes = map[string]string{
	"HLAASCIIchar": "byte", "HLAunicodeChar": "uint16", "HLAbyte": "byte",
	"HLAASCIIstring": "string", "HLAunicodeString": "string", "HLAopaqueData": "[]byte",
}

// builtin returns the Go type of a datatype that gets no name of its own, and otherwise "".
func builtin(t *omt.Datatype) string {
	switch {
	case t == nil:
		return "[]byte"
	case t.Kind == omt.Enumerated && (t.Name == "HLAboolean" || t.Name == "RPRboolean"):
		return "bool"
	case t.Kind != omt.Basic:
		return standardTypes[t.Name]
	}
	if size, opaque := opaqueSize(t); opaque {
		return fmt.Sprintf("[%d]byte", size)
	}
	bits, format, _ := strings.Cut(t.Encoding, "-bit ")
	switch {
	case strings.HasPrefix(format, "float"):
		return "float" + bits
	case strings.HasPrefix(format, "signed"):
		return "int" + bits
	}
	return "uint" + bits
}

// opaqueSize returns the size of a basic datatype that is no number.
func opaqueSize(t *omt.Datatype) (int, bool) {
	size, err := strconv.Atoi(strings.TrimSuffix(t.Encoding, " opaque bytes"))
	return size, err == nil
}

func (g *generator) goType(t *omt.Datatype) string { return cmp.Or(builtin(t), g.typeNames[t]) }

// need marks a datatype, and those that its Go type mentions, to be written.
func (g *generator) need(t *omt.Datatype) {
	if t == nil || g.needed[t] {
		return
	}
	g.needed[t] = true
	if t.Kind != omt.Array || !isPadding(t) && !isPlainByte(t.Base) {
		g.need(t.Base)
	}
	for _, f := range fieldsOf(t) {
		g.need(f.Datatype)
	}
}

// underlying follows simple datatypes to the one that decides their encoding.
func underlying(t *omt.Datatype) *omt.Datatype {
	for t.Kind == omt.Simple {
		t = t.Base
	}
	return t
}

// representation returns the basic datatype under an enumeration.
func representation(t *omt.Datatype) *omt.Datatype {
	for t.Kind != omt.Basic {
		t = t.Base
	}
	return t
}

func isPadding(t *omt.Datatype) bool {
	return strings.HasPrefix(underlying(t).Encoding, "RPRpaddingTo")
}

func isCharacter(t *omt.Datatype) bool {
	return t.Kind == omt.Simple && (t.Name == "HLAASCIIchar" || t.Name == "HLAunicodeChar" || isCharacter(t.Base))
}

// isPlainByte reports whether an array of t is better as bytes, which copy takes and the codec moves in bulk.
func isPlainByte(t *omt.Datatype) bool { return t.Units == "" && builtin(underlying(t)) == "uint8" }

// arrayLength returns the length of the Go array for t, and false if t is a slice.
func arrayLength(t *omt.Datatype) (int, bool) {
	length := 1
	for dimension := range strings.SplitSeq(t.Cardinality, ",") {
		from, to, isRange := strings.Cut(strings.Trim(dimension, "[]()"), "..")
		n, err := strconv.Atoi(from)
		if err != nil || isRange && from != to || n > maxArrayLength || length*n > maxArrayLength {
			return 0, false
		}
		length *= n
	}
	return length, true
}

func (g *generator) arrayType(t *omt.Datatype) string {
	element := g.goType(t.Base)
	switch {
	case isPadding(t):
		return "struct{}"
	case isCharacter(t.Base):
		return "string"
	case isPlainByte(t.Base):
		element = "byte"
	}
	if n, fixed := arrayLength(t); fixed {
		return fmt.Sprintf("[%d]%s", n, element)
	}
	return "[]" + element
}

// field is a field of a record's struct.
type field struct {
	omt.Field
	mixed bool // alternatives with different datatypes share its name, and so the codec gives them one field
}

// fieldsOf leaves out what holds no value: padding arrays, and empty alternatives.
func fieldsOf(t *omt.Datatype) []field {
	var fields []field
	index := map[string]int{}
	for _, f := range t.Fields {
		if f.Datatype == nil || isPadding(f.Datatype) {
			continue
		}
		if i, repeated := index[f.Name]; repeated {
			fields[i].Enumerators += ", " + f.Enumerators
			fields[i].mixed = fields[i].mixed || fields[i].Datatype != f.Datatype
			continue
		}
		index[f.Name] = len(fields)
		fields = append(fields, field{Field: f})
	}
	return fields
}
