package omt

import "crypto/sha256"

// schema is an object model as flat tables that refer to datatypes by name.
// A reader makes one for a module, merging appends one to another, and it is
// what the binary form holds. Rows are only ever appended, which is why
// handles never change.
type schema struct {
	objects, interactions tree
	datatypes             []*datatypeDef // shared between schemas, so replaced rather than changed
	dimensions            []dimensionDef
	transportations       []Transportation
	updateRates           []UpdateRate
	switches              []Switch
	timeType              string
	timeAt                position
	digests               [][sha256.Size]byte // of the modules' sources
	warnings              warningList
}

// tree holds one class hierarchy. A row's index is its handle less one.
// The root comes first, and every class after its parent.
type tree struct {
	classes []classDef
	members []memberDef
}

type classDef struct {
	name     string
	parent   int // an index; noParent for the root
	delivery delivery
	directed []string
	at       position
}

const noParent = -1

type memberDef struct {
	name     string
	class    int    // an index
	datatype string // empty when untyped
	delivery delivery
	at       position
}

// delivery says how an attribute or interaction travels. Scaffolding leaves it empty.
type delivery struct {
	order          string // empty, or an Order's name
	transportation string
	dimensions     []string
}

type dimensionDef struct {
	Dimension
	at position
}

// datatypeDef is a row of any of the datatype tables.
type datatypeDef struct {
	name         string
	kind         Kind
	encoding     string // for a basic datatype, one of the number formats
	base         string // the representation, element type or discriminant type
	bits         int
	endian       string // bigEndian, littleEndian or empty
	units        string
	cardinality  string
	discriminant string
	fields       []fieldDef
	enumerators  []Enumerator
	flaw         string // why no value of it can be encoded, if so
	at           position
}

// fieldDef is a record's field or a variant record's alternative.
type fieldDef struct {
	name        string
	datatype    string
	enumerators string // which discriminants choose the alternative
	length      string // a formula over earlier fields that counts this array's elements
	at          position
}
