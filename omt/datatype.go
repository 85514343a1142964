package omt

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

// Datatype describes values and converts them to and from bytes.
type Datatype struct {
	Name string
	Kind Kind

	flaw string
}

// Enumerator is one named value of an enumerated datatype.
type Enumerator struct {
	Name  string
	Value int64
}
