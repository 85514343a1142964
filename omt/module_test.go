package omt_test

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/tactus-rti/tactus/omt"
)

const quirkyFED = `;; a comment (with a parenthesis
(Fed (Federation Test) (FedVersion v1_3) (Federate "fed" "Public")
  (Objects
    (Class objectRoot
      (Attribute privilegeToDelete reliable timestamp)
      (Class "Car" ;; another )
        (Attribute Speed BEST_EFFORT TIMESTAMP Geo
        ))))
  (Interactions (Class InteractionRoot RELIABLE RECEIVE (Class Honk reliable receive (Sec_Level "Public") (Parameter Volume))))
  (Spaces (Space "Geo" (Dimension X) (Dimension Y))))`

func TestEditionsAndQuirks(t *testing.T) {
	const car = `<objectClass notes="A B"><name> Car </name><attribute><name>Speed</name><dataType>NA</dataType><dimensions/>
		<transportation>HLAbestEffort</transportation><order>Timestamp</order><semantics>&nbsp;<b>é</b></semantics></attribute></objectClass>`
	const tables = `<objects><objectClass><name>HLAobjectRoot</name>` + car + `<objectClass/></objectClass></objects><dimensions/>`
	for name, test := range map[string]struct{ text, format, warning string }{
		"fed":               {quirkyFED, "1.3", ""},
		"no namespace":      {"<!-- first -->\n<objectModel>" + tables + "</objectModel>", "1516-2010", ""},
		"undeclared prefix": {`<?xml version='1.1'?><objectModel xsi:schemaLocation='x missing.xsd'>` + tables + "</objectModel>", "1516-2010", ""},
		"2025 by namespace": {`<o:objectModel xmlns:o="http://standards.ieee.org/IEEE1516-2025">` + tables + "</o:objectModel>", "1516-2025", ""},
		"2025 by shape":     {"<objectModel>" + tables + "<time><logicalTime/></time></objectModel>", "1516-2025", ""},
		"2010 with a DTD":   {`<!DOCTYPE objectModel SYSTEM "missing.dtd"><objectModel>` + tables + "</objectModel>", "1516-2010", ""},
		"2000": {objects(`<attribute name="privilegeToDelete" dataType="HLAboolean"/><attribute name="HLAprivilegeToDeleteObject"/>
			<objectClass name="Car"><attribute name="Speed" dimensions="NA" transportation="HLAbestEffort" order="TimeStamp"/></objectClass>`), "1516-2000", ""},
		"XML outside the root": {"<objectModel><objects>" + car + "</objects></objectModel>", "1516-2010", "a:1: class Car stands outside"},
		"fed outside the root": {"(FED (spaces) (objects\n(class Car (attribute Speed best_effort timestamp))))", "1.3", "a:2: class Car stands outside"},
	} {
		t.Run(name, func(t *testing.T) {
			module := ok(parseAll(test.text))(t)[0]
			if module.Format() != test.format || module.Name() != "a" || string(module.Source()) != test.text {
				t.Errorf("got format %s and name %s, or another source", module.Format(), module.Name())
			}
			model := ok(load(test.text))(t)
			car := ok(model.ObjectClass("HLAobjectRoot.Car"))(t)
			speed := ok(car.Attribute("Speed"))(t)
			if len(car.Attributes) != 2 || speed.Order != omt.Timestamp || speed.Transportation != "HLAbestEffort" || speed.Datatype != nil {
				t.Errorf("got %d attributes, and %+v", len(car.Attributes), speed)
			}
			if got := fmt.Sprint(model.Warnings()); !strings.Contains(got, test.warning) || test.warning == "" && got != "[]" {
				t.Errorf("warnings are %s, want %q", got, test.warning)
			}
		})
	}
}

func TestRoutingSpacesBecomeDimensions(t *testing.T) {
	model := ok(load(quirkyFED))(t)
	speed := ok(ok(model.ObjectClass("Car"))(t).Attribute("Speed"))(t)
	if !slices.Equal(speed.Dimensions, []string{"Geo.X", "Geo.Y"}) || !slices.Contains(model.Dimensions(), omt.Dimension{Name: "Geo.Y", Space: "Geo"}) {
		t.Errorf("Speed has %v, and the model %v", speed.Dimensions, model.Dimensions())
	}
}

func TestHowAFileIsSavedMakesNoDifference(t *testing.T) {
	for _, text := range []string{string(ok(os.ReadFile("testdata/traffic.xml"))(t)), strings.ReplaceAll(quirkyFED, "Speed", "Größe")} {
		want := facts(ok(load(text))(t), true)
		for name, enc := range map[string]encoding.Encoding{
			"UTF-8":                 unicode.UTF8,
			"UTF-8 with a mark":     unicode.UTF8BOM,
			"UTF-16LE with a mark":  unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
			"UTF-16BE with no mark": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
			"Windows-1252":          charmap.Windows1252,
		} {
			model := ok(load(ok(enc.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n")))(t)))(t)
			if diff := cmp.Diff(want, facts(model, true)); diff != "" {
				t.Errorf("%s: %s", name, diff)
			}
			if guessed := enc == charmap.Windows1252; (len(model.Warnings()) == 1) != guessed {
				t.Errorf("%s: warnings are %v", name, model.Warnings())
			}
		}
	}
}

func TestBrokenFiles(t *testing.T) {
	var chain strings.Builder
	for i := range 200 {
		fmt.Fprintf(&chain, `<simpleData name="T%d" representation="T%d"/>`, i, i+1)
	}
	for _, test := range []struct{ text, want string }{
		{" \n", "a: the file is empty"},
		{"PK\x03\x04\x00\x00\x08", "a: not a text file"},
		{"\nfederation: x", "a:2: not an object model"},
		{"<html/>", "a:1: not an object model: the document is <html>"},
		{"<!-- nothing -->", "there is no <objectModel>"},
		{"<?xml version='1.0'\n?>\r\n<objectModel>\r\n<a></b>", "a:4: malformed XML: mismatched tag </b>; <a> from line 4"},
		{"<objectModel>\n<objects>\n", "a:3: malformed XML: the file ends inside <objects>"},
		{"<objectModel>\n<a b=c/>", "a:2: malformed XML"},
		{"<objectModel/>\n<objectModel/>", "a:2: malformed XML: <objectModel> follows the end"},
		{`<!DOCTYPE a [<!ENTITY e SYSTEM "testdata/traffic.xml">]><objectModel>&e;</objectModel>`, "invalid character entity &e;"},
		{strings.Repeat("<a>", 1000), "nest deeper"},
		{objects("\n<objectClass><sharing>Neither</sharing></objectClass>"), "a:2: <objectClass> has no name"},
		{objects("<attribute><name>A</name>\n<order>Soon</order></attribute>"), `a:2: unknown order "Soon"`},
		{datatypes("\n" + `<fixedRecordData name="A"><field name="a" dataType="A"/></fixedRecordData>`), "a:2: datatype A contains itself: A > A"},
		{datatypes(chain.String()), "datatypes nest deeper"},
		{";; nothing", `there is no "(FED"`},
		{"(DIF HLA-OMT v1.3)", `expected "(FED"`},
		{"(FED\n(objects", `a:2: "(objects" is never closed`},
		{"(FED)\n)", `a:2: this ")" closes nothing`},
		{"(FED)\n(objects)", `a:2: this list follows the end`},
		{"(FED (Federation \"x\n))", "a:1: a quotation mark is not closed"},
		{"(FED (objects\n(class)))", "a:2: this class has no name"},
		{"(FED (objects (class A\n(parameter p))))", `a:2: "(parameter" cannot stand in`},
		{"(FED (objects (class A (attribute a\n(attribute b)))))", `a:2: "(attribute" cannot stand in`},
		{"(FED (objects (class A (attribute a pigeon receive))))", `unknown transportation "pigeon"`},
		{"(FED (spaces (space Geo)) (interactions\n(class A reliable receive Goe)))", `a:2: undeclared routing space "Goe"`},
		{strings.Repeat("(", 1000), "nest deeper"},
	} {
		t.Run(test.want, func(t *testing.T) {
			_, err := load(test.text)
			wantError(t, err, test.want)
			if placed, ok := errors.AsType[*omt.Error](err); !ok || placed.File != "a" {
				t.Errorf("%#v is not an omt.Error in the file", err)
			}
		})
	}
}

func TestInheritanceCannotBlowUpAModel(t *testing.T) {
	var text bytes.Buffer
	for i := range 4000 {
		fmt.Fprintf(&text, "(attribute a%d) (class c%d)", i, i)
	}
	_, err := load("(FED (objects (class ObjectRoot " + text.String() + ")))")
	wantError(t, err, "pass the limit")
}

func TestReadFileNamesAMissingFile(t *testing.T) {
	_, err := omt.ReadFile("testdata/missing.xml")
	wantError(t, err, "testdata/missing.xml: cannot read it")
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v does not match fs.ErrNotExist", err)
	}
}

func TestToleratedFaults(t *testing.T) {
	const user = "<objectModel><objects><objectClass name='HLAobjectRoot'>\n<attribute name='A' dataType='T'/></objectClass></objects></objectModel>"
	for _, test := range []struct{ rows, want string }{
		{`<simpleData name="t" representation="HLAoctet"/>`, `a:2: datatype T is defined nowhere, so A is untyped; did you mean "t"?`},
		{`<fixedRecordData name="T">` + "\n" + `<field name="F" dataType="U"/></fixedRecordData>`, "b:2: datatype U is defined nowhere"},
		{`<arrayData name="T" dataType="HLAoctet" encoding="run-length"/>`, `its encoding "run-length" is unknown`},
		{`<arrayData name="T" dataType="HLAoctet" cardinality="many"/>`, `its cardinality "many"`},
		{`<arrayData name="T" dataType="HLAfloat64BE" cardinality="2000000000"/>`, "pass the limit"},
		{`<arrayData name="T" dataType="T" cardinality="Dynamic"/>`, "recursive datatypes cannot be encoded: T > T"},
		{`<basicData name="T" size="variable"/>`, `its size "variable"`},
		{`<enumeratedData name="T" representation="HLAoctet"><enumerator name="E" values="300"/></enumeratedData>`, "does not fit in HLAoctet"},
		{`<variantRecordData name="T" dataType="HLAoctet"/>`, "is not enumerated"},
	} {
		t.Run(test.want, func(t *testing.T) {
			model := ok(load(user, datatypes(test.rows)))(t)
			if len(model.Warnings()) != 1 {
				t.Fatalf("warnings are %v, want one", model.Warnings())
			}
			wantError(t, model.Warnings()[0], test.want)
			_, err := model.Datatype("T")
			if a := ok(model.ObjectClasses()[0].Attribute("A"))(t); a.Datatype != nil || !errors.Is(err, omt.ErrNotFound) {
				t.Errorf("A has the datatype %v, and looking it up gives %v", a.Datatype, err)
			}
		})
	}
}
