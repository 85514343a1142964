package omt

import (
	"cmp"
	"fmt"
	"slices"
	"sync"
)

// Kind says which of the standard's tables defines a datatype.
type Kind uint8

// The kinds of datatype. A reference datatype is Simple.
const (
	Basic Kind = iota
	Simple
	Enumerated
	Array
	FixedRecord
	VariantRecord
)

// String returns the kind in words, such as "fixed record".
func (k Kind) String() string {
	if k > VariantRecord {
		return fmt.Sprintf("Kind(%d)", k)
	}
	return [...]string{"basic", "simple", "enumerated", "array", "fixed record", "variant record"}[k]
}

// Datatype describes values, and converts them to and from bytes. A nil
// *Datatype stands for untyped data: its methods work, on []byte.
type Datatype struct {
	Name string
	Kind Kind
	// Encoding is the name of an array's or record's encoding, such as
	// "HLAfixedRecord". For a basic datatype it is words, such as
	// "32-bit unsigned integer, big-endian".
	Encoding string
	// Base is the representation of a simple or enumerated datatype, the
	// element of an array, or the discriminant of a variant record.
	Base         *Datatype
	Units        string       // of a simple datatype
	Cardinality  string       // of an array: "8", "Dynamic" or "[1..64]"
	Enumerators  []Enumerator // one with several values is listed for each
	Discriminant string       // the name of a variant record's discriminant
	Fields       []Field      // of a fixed record, or the alternatives of a variant record

	*layout
	depth         int    // of nesting, from 1
	flaw          string // why no value can be encoded, if so
	flawInherited bool   // the flaw is in another datatype
	remarks       []string
}

// Field is a field of a fixed record or an alternative of a variant record.
type Field struct {
	Name        string
	Datatype    *Datatype // nil for an alternative that has no value
	Enumerators string    // those that choose an alternative, as written: "[A .. C], E"
}

// Enumerator is one named value of an enumerated datatype.
type Enumerator struct {
	Name  string
	Value int64 // an unsigned value of 2^63 or more is negative here
}

// Raw is a value that is already encoded. [Datatype.Encode] takes it, unchecked,
// for any datatype or any part of one, and [Datatype.DecodeInto] fills it.
type Raw []byte

// The encodings of arrays and records.
const (
	fixedArray          = "HLAfixedArray"
	variableArray       = "HLAvariableArray"
	fixedRecord         = "HLAfixedRecord"
	variantRecord       = "HLAvariantRecord"
	extendableVariant   = "HLAextendableVariantRecord"
	nullTerminatedArray = "RPRnullTerminatedArray"
	lengthlessArray     = "RPRlengthlessArray"
	paddingTo32         = "RPRpaddingTo32Array"
	paddingTo64         = "RPRpaddingTo64Array"
	extendedVariant     = "RPRextendedVariantRecord"
)

var encodings = []string{
	fixedArray, variableArray, fixedRecord, variantRecord, extendableVariant,
	nullTerminatedArray, lengthlessArray, paddingTo32, paddingTo64, extendedVariant,
}

// Values of a definition's properties.
const (
	signedFormat   = "signed integer"
	unsignedFormat = "unsigned integer"
	floatFormat    = "float"
	bigEndian      = "big-endian"
	littleEndian   = "little-endian"
	dynamic        = "Dynamic"
)

// form is what a datatype's values are.
type form uint8

const (
	signedForm form = iota
	unsignedForm
	floatForm
	listForm
	textForm  // an array of characters
	bytesForm // an array of HLAbyte, or a basic datatype that is no number
	paddingForm
	recordForm
	variantForm
)

// role marks the elements whose arrays are strings or opaque data.
type role uint8

const (
	noRole role = iota
	asciiChar
	unicodeChar
	opaqueByte
)

// layout is what the codec needs to know. A simple datatype shares its representation's.
type layout struct {
	form     form
	encoding string // of an array or record
	boundary int    // a power of two
	minSize  int    // no encoding is shorter; for a number, its size

	little bool
	role   role
	enum   *enumeration

	element            *Datatype
	minCount, maxCount int
	padTo              int

	fields       []field // a variant record's discriminant is the first
	fieldsByName map[string]int
	choices      []choice
	other        int // the field for every other discriminant; 0 for none
	fieldsAlign  int // the boundary on which a variant record's alternative starts
	structFields sync.Map
}

func (l *layout) isNumber() bool { return l.form <= floatForm }

type field struct {
	name     string
	datatype *Datatype
	optional bool    // padding, which the caller need not give
	length   formula // for a lengthless array, if a note gives one
}

// enumeration finds enumerators. It indexes them on first use, since models
// list thousands and a federate uses few.
type enumeration struct {
	list    []Enumerator
	mask    uint64 // of the representation's bits
	boolean bool

	once   sync.Once
	names  map[string]int
	values map[uint64]int
}

func (e *enumeration) index() {
	e.names, e.values = make(map[string]int, len(e.list)), make(map[uint64]int, len(e.list))
	for i, enumerator := range slices.Backward(e.list) { // so that the first wins
		e.names[enumerator.Name], e.values[e.bits(i)] = i, i
	}
}

func (e *enumeration) bits(i int) uint64 { return uint64(e.list[i].Value) & e.mask }

func (e *enumeration) byName(name string) (int, bool) {
	e.once.Do(e.index)
	i, ok := e.names[name]
	return i, ok
}

// byValue returns the first enumerator with the name that a value has.
func (e *enumeration) byValue(bits uint64) (int, bool) {
	e.once.Do(e.index)
	i, ok := e.values[bits]
	if !ok {
		return 0, false
	}
	return e.names[e.list[i].Name], true
}

// fieldName returns the name under which the i'th part of a record is given.
func fieldName(written string, i int, taken map[string]int) string {
	name := cmp.Or(written, "Field")
	for _, clash := taken[name]; clash; _, clash = taken[name] {
		name = fmt.Sprintf("%s_%d", name, i+1)
	}
	taken[name] = i
	return name
}
