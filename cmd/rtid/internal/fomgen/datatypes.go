package fomgen

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/omt"
)

func (g *generator) writeDatatype(t *omt.Datatype) {
	name, note := g.typeNames[t], ""
	if !g.zeroEncodes(t) {
		note = "Its zero value is too short to encode."
	}
	g.printf("\n")
	g.comment(name+" is "+describe(t)+".", g.semantics(omt.Subject{Datatype: t.Name}, ""), note)
	switch t.Kind {
	case omt.Enumerated:
		g.writeEnumeration(t)
	case omt.Array:
		g.printf("type %s %s\n", name, g.arrayType(t))
	case omt.FixedRecord, omt.VariantRecord:
		g.writeRecord(t)
	default:
		g.printf("type %s %s\n", name, g.goType(t.Base))
	}
	g.printf("\n// HLADatatype returns the datatype's name in the object model.\n")
	g.printf("func (%s) HLADatatype() string { return %q }\n", name, t.Name)
}

func describe(t *omt.Datatype) string {
	switch {
	case t.Kind == omt.Enumerated:
		return "an enumeration, encoded as " + t.Base.Name
	case t.Kind == omt.Array:
		return fmt.Sprintf("an array of %s (%s)", t.Base.Name, strings.TrimSuffix(t.Encoding+", "+t.Cardinality, ", "))
	case t.Kind == omt.FixedRecord:
		return "a fixed record"
	case t.Kind == omt.VariantRecord:
		return "a variant record (" + t.Encoding + "): only the field that " + t.Discriminant + " chooses is encoded"
	case t.Units != "":
		return "in units of " + t.Units + ", encoded as " + t.Base.Name
	}
	return "encoded as " + t.Base.Name
}

func (g *generator) writeRecord(t *omt.Datatype) {
	names := scope{"HLADatatype": true}
	g.printf("type %s struct {\n", g.typeNames[t])
	if t.Kind == omt.VariantRecord {
		g.writeField(t.Name, names.take(exported(t.Discriminant)), g.goType(t.Base), t.Discriminant)
	}
	for _, f := range fieldsOf(t) {
		goType, chosenBy := g.goType(f.Datatype), ""
		if f.mixed {
			goType = "any"
		}
		if t.Kind == omt.VariantRecord {
			chosenBy = "For " + f.Enumerators + "."
		}
		g.comment(chosenBy, g.semantics(omt.Subject{Datatype: t.Name}, f.Name))
		g.writeField(t.Name, names.take(exported(f.Name)), goType, f.Name)
	}
	g.printf("}\n")
}

func (g *generator) writeField(owner, goName, goType, name string) {
	if name == "-" && g.err == nil {
		g.err = fmt.Errorf(`%s has a part named "-", which as a tag would leave the field out; rename it`, owner)
	}
	tag := "hla:" + strconv.Quote(name)
	if strconv.CanBackquote(tag) {
		g.printf("%s %s `%s`\n", goName, goType, tag)
	} else {
		g.printf("%s %s %q\n", goName, goType, tag)
	}
}

func (g *generator) writeEnumeration(t *omt.Datatype) {
	name, integer := g.typeNames[t], builtin(representation(t))
	g.printf("type %s %s\n", name, integer)
	var cases strings.Builder
	if len(t.Enumerators) > 0 {
		g.printf("\n// The enumerators of %s.\nconst (\n", name)
		listed := map[string]bool{}
		for i, e := range t.Enumerators {
			constant, value := g.constants[t][i], literal(e.Value, integer)
			g.comment(g.semantics(omt.Subject{Datatype: t.Name}, e.Name))
			g.printf("%s %s = %s\n", constant, name, value)
			if !listed[value] { // as in the codec, a value's first name stands
				listed[value] = true
				fmt.Fprintf(&cases, "case %s:\nreturn %q\n", constant, e.Name)
			}
		}
		g.printf(")\n")
	}
	g.printf("\n// String returns the enumerator's name in the object model.\n")
	g.printf("func (v %s) String() string {\nswitch v {\n%s}\n", name, &cases)
	g.printf("return fmt.Sprintf(\"%s(%%d)\", %s(v))\n}\n", name, integer)
}

// literal returns the constant of a Go integer type with the value's bits, since
// files put -1 in octets and 65535 in signed shorts.
func literal(value int64, integer string) string {
	bits, _ := strconv.Atoi(strings.TrimLeft(integer, "uint"))
	unused := 64 - bits
	if strings.HasPrefix(integer, "u") {
		return strconv.FormatUint(uint64(value)<<unused>>unused, 10)
	}
	return strconv.FormatInt(value<<unused>>unused, 10)
}
