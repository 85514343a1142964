package omt_test

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/alloctest"
	"github.com/tactus-rti/tactus/omt"
)

// rows repeats a row with "#" for its number, and "+" for the next.
func rows(n int, row string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(strings.ReplaceAll(strings.ReplaceAll(row, "#", strconv.Itoa(i)), "+", strconv.Itoa(i+1)))
	}
	return all.String()
}

func nested(depth int, name, inside string) string {
	return rows(depth, `<objectClass name="`+name+`#">`) + inside + strings.Repeat("</objectClass>", depth)
}

// crafted has models of about n rows that invite quadratic work, and what each ends in:
// an error, its last warning, or "ok".
func crafted(n int) map[string][2]string {
	long := strings.Repeat("x", 1000)
	const full, repeats, weight = "warnings pass the limit of 1000", "repeated pass the limit of 32 MiB", "in full, pass the limit of 32 MiB"
	enum := `<enumeratedData name="E" representation="HLAinteger32BE">` + rows(n, `<enumerator name="e#" values="#"/>`) + `</enumeratedData>`
	return map[string][2]string{
		"a wide class":          {objects(`<objectClass name="A">` + rows(n, `<attribute name="a#"/>`) + `</objectClass>`), "ok"},
		"a wide class's heirs":  {objects(rows(n, `<attribute name="a#"/><objectClass name="C#"/>`)), "inherit, pass the limit of 64 MiB"},
		"a deep, wide class":    {objects(nested(120, long, rows(n, `<attribute name="a#"/>`))), "ok"},
		"a deep member, again":  {objects(nested(120, long, rows(n, `<attribute name="a"/>`))), "ok"},
		"a deep class, again":   {objects(nested(120, long, rows(n, `<objectClass name="A" order="Receive"/><objectClass name="A" order="TimeStamp"/>`))), full},
		"deep hiding":           {objects(rows(n/2, `<attribute name="a#"/>`) + nested(4, long, rows(n/2, `<attribute name="a#"/>`))), full},
		"deep blanks":           {objects(strings.Repeat("<objectClass>", 120) + rows(n, "<a/>") + strings.Repeat("<name>A</name></objectClass>", 120)), "ok"},
		"misspelt properties":   {objects(`<attribute name="` + long + `">` + rows(n, "<dataTyp/>") + `</attribute>`), full},
		"growing dimensions":    {objects(rows(n, `<attribute name="a" dimensions="d#"/>`)), repeats},
		"a wide routing space":  {"(FED (spaces (space S " + rows(n, "(dimension d#)") + ")) (objects (class A " + rows(n, "(attribute a# reliable receive S)") + ")))", weight},
		"a growing enumeration": {datatypes(rows(n, `<enumeratedData name="E"><enumerator name="e#" values="#"/></enumeratedData>`)), repeats},
		"a large one, again":    {datatypes(enum + rows(n, `<simpleData name="E"/>`)), repeats},
		"many values":           {datatypes(`<enumeratedData name="E" representation="HLAinteger32BE"><enumerator name="e">` + rows(n, "<value>#</value>") + `</enumerator></enumeratedData>`), "ok"},
		"a long name's values":  {datatypes(`<enumeratedData name="E"><enumerator name="` + long + `" values="` + rows(4*n, "# ") + `"/></enumeratedData>`), weight},
		"a long chain":          {datatypes(rows(n, `<simpleData name="T#" representation="T+"/>`)), "nest deeper than the limit of 128"},
		"many cycles": {datatypes(rows(100, `<arrayData name="`+long+`#" dataType="`+long+`+"/>`) +
			`<fixedRecordData name="` + long + `100">` + rows(n, `<field name="f" dataType="T#"/>`) + `</fixedRecordData>` +
			rows(n, `<simpleData name="T#" representation="R"/>`) + `<arrayData name="R" dataType="` + long + `0"/>`), "recursive"},
		"a long flaw, inherited": {datatypes(`<arrayData name="A" dataType="HLAoctet" cardinality="` + rows(n, "wrong") + `"/>` +
			rows(n, `<simpleData name="T#" representation="A"/>`)), "cardinality"},
		"long units, again": {datatypes(`<simpleData name="T" units="` + rows(n, "wrong") + `"/>` + rows(n, `<simpleData name="T" units="m"/>`)), repeats},
		"undefined names":   {datatypes(rows(n/8, `<simpleData name="`+long[:240]+`#" representation="`+strings.Repeat("y", 240)+`#"/>`)), full},
		"overlapping choices": {datatypes(enum + `<variantRecordData name="V" discriminant="d" dataType="E">` +
			rows(n, `<alternative name="a#" enumerator="[e0..e#]"/>`) + `</variantRecordData>`), "ok"},
	}
}

func TestCraftedModelsCostInProportion(t *testing.T) {
	base := ok(fom.Merge())(t)
	for name, c := range crafted(9000) {
		t.Run(name, func(t *testing.T) {
			outcome, most := "ok", 100*len(c[0])+16<<20
			if strings.Contains(c[1], "repeated") {
				most += 600 << 20 // what that limit allows, whatever the input
			}
			alloctest.AtMost(t, most, func() {
				module, err := omt.Parse("m", []byte(c[0]))
				var model *omt.Model
				if err == nil {
					model, err = base.Extend(module)
				}
				if err != nil {
					outcome = err.Error()
					return
				}
				if warnings := model.Warnings(); len(warnings) > 0 {
					outcome = warnings[len(warnings)-1].Error()
				}
				ok(omt.UnmarshalModel(ok(model.MarshalBinary())(t)))(t)
			})
			if !strings.Contains(outcome, c[1]) || len(outcome) > 3000 {
				t.Errorf("got %.3100s, want %s", outcome, c[1])
			}
		})
	}
}

func TestEachLimitOnAFileIsNamed(t *testing.T) {
	long := strings.Repeat("é", 513)
	for _, c := range [][2]string{
		{objects(strings.Repeat(" ", 64<<20)), "limit of 64 MiB"},
		{objects(strings.Repeat("<a/>", 2_000_000)), "limit of 2000000 parts"},
		{objects("<a" + strings.Repeat(` b=""`, 2_000_000) + "/>"), "limit of 2000000 parts"},
		{objects(`<attribute name="a" dimensions="` + strings.Repeat("d,", 2_000_000) + `"/>`), "limit of 2000000 parts"},
		{"(FED" + strings.Repeat(" a", 2_000_000) + ")", "limit of 2000000 parts"},
		{objects(nested(126, "C", "")), "limit of 128"},
		{strings.Repeat("(", 129), "limit of 128"},
		{objects(`<objectClass name="` + long + `"/>`), "limit of 1024 bytes"},
		{objects(`<attribute name="` + long + `"/>`), "limit of 1024 bytes"},
		{datatypes(`<simpleData name="` + long + `"/>`), "limit of 1024 bytes"},
		{datatypes(`<fixedRecordData name="R"><field name="` + long + `"/></fixedRecordData>`), "limit of 1024 bytes"},
		{datatypes(`<enumeratedData name="E"><enumerator name="` + long + `"/></enumeratedData>`), "limit of 1024 bytes"},
		{"(FED (objects (class " + long + ")))", "limit of 1024 bytes"},
		{"(FED (spaces (space " + long[:130] + ")))", "limit of 128 bytes"},
	} {
		_, err := parseAll(c[0])
		wantError(t, err, c[1])
	}
	ok(load(objects(nested(125, "C", "") + `<attribute name="` + long[:1024] + `"/>`)))(t)
	_, err := omt.Parse(strings.Repeat(long, 4), []byte("(FED)"))
	wantError(t, err, "limit of 4096 bytes")
}

func TestLimitsHoldAcrossExtensions(t *testing.T) {
	var modules []*omt.Module
	for i := range omt.MaxModules + 1 {
		modules = append(modules, ok(omt.Parse("m", fmt.Appendf(nil, "(FED (objects (class C%d)))", i)))(t))
	}
	model := ok(omt.Merge(modules[1:]...))(t)
	ok(model.Extend(modules[1]))(t)
	_, err := model.Extend(modules[0])
	wantError(t, err, "1000 modules, which is the limit")

	half := "(FED (spaces (space S " + rows(500, "(dimension d#)") + ")) (objects (class A " + rows(1000, "(attribute a# reliable receive S)") + ")))"
	modules = ok(parseAll(half, strings.Replace(half, "class A", "class B", 1)))(t)
	_, err = ok(omt.Merge(modules[0]))(t).Extend(modules[1])
	wantError(t, err, "b: ", "limit of 32 MiB")
}

func TestLimitOnTheMembersOfAClass(t *testing.T) {
	const module = "(FED (interactions (class A %s (class B %s))))"
	ok(load(fmt.Sprintf(module, rows(9999, "(parameter p#)"), "(parameter q)")))(t)
	_, err := load(fmt.Sprintf(module, rows(9999, "(parameter p#)"), "(parameter q) (parameter r)"))
	wantError(t, err, "a:1: class B has 10001 members", "the limit is 10000")
}

func TestAnAmbiguousNameListsTheFirstCandidates(t *testing.T) {
	_, err := ok(load(objects(rows(100, `<objectClass name="C#"><objectClass name="Same"/></objectClass>`))))(t).ObjectClass("Same")
	wantError(t, err, "C11.Same, 88 more")
}

func TestTheFirstAlternativeThatListsAnEnumeratorStands(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		var want [12]string
		alternatives := ""
		for i := range 6 {
			first, name := random.IntN(len(want)), fmt.Sprint("a", i)
			last := min(first+random.IntN(5), len(want)-1)
			alternatives += fmt.Sprintf(`<alternative name="%s" dataType="HLAoctet" enumerator="[e%d..e%d]"/>`, name, first, last)
			for e := first; e <= last; e++ {
				if want[e] == "" {
					want[e] = name
				}
			}
		}
		variant := ok(ok(load(datatypes(`<enumeratedData name="E" representation="HLAoctet">` + rows(len(want), `<enumerator name="e#" values="#"/>`) +
			`</enumeratedData><variantRecordData name="V" discriminant="d" dataType="E">` + alternatives + `</variantRecordData>`)))(t).Datatype("V"))(t)
		for e, name := range want {
			value := record{"d": e}
			if name != "" {
				value[name] = 1
			}
			if _, err := variant.Encode(value); err != nil {
				t.Fatalf("%s: %v: %v", alternatives, value, err)
			}
		}
	}
}

func emptyTypes(t *testing.T) *omt.Model {
	return ok(load(datatypes(rows(60, `<fixedRecordData name="Twice#"><field name="a" dataType="Twice+"/><field name="b" dataType="Twice+"/></fixedRecordData>`) + `
		<fixedRecordData name="Twice60"/>
		<arrayData name="Nothing" dataType="HLAoctet" cardinality="0"/>
		<arrayData name="Counted" dataType="Nothing" cardinality="Dynamic"/>
		<arrayData name="Lists" dataType="Counted" cardinality="Dynamic"/>
		<arrayData name="Fixed" dataType="Nothing" cardinality="2000000000"/>
		<arrayData name="ToEnd" dataType="Twice60" encoding="RPRlengthlessArray"/>
		<arrayData name="Numbers" dataType="HLAfloat64BE" cardinality="Dynamic"/>
		<arrayData name="Page" dataType="HLAASCIIchar" cardinality="33554433"/>
		<arrayData name="Pages" dataType="Page" cardinality="Dynamic"/>
		<enumeratedData name="Word" representation="HLAoctet"><enumerator name="` + strings.Repeat("w", 1024) + `" values="0"/></enumeratedData>
		<arrayData name="Words" dataType="Word" encoding="RPRlengthlessArray"/>`)))(t)
}

func TestACountAllocatesNothingThatTheDataDoesNotHold(t *testing.T) {
	model := emptyTypes(t)
	for _, count := range []uint32{4008, 1 << 20, 1<<31 - 1} {
		data := append(binary.BigEndian.AppendUint32(nil, count), make([]byte, 1<<20)...) // which no part uses
		for _, name := range []string{"Counted", "Fixed", "ToEnd", "Twice0", "Numbers"} {
			datatype, most := ok(model.Datatype(name))(t), 64<<10
			if name == "Twice0" {
				most = 256 << 10 // it has no count to go by
			}
			alloctest.AtMost(t, most, func() {
				_, err := datatype.Decode(data)
				wantError(t, err, name)
			})
		}
	}
	lists := ok(model.Datatype("Lists"))(t)
	if got := ok(lists.AppendJSON(nil, unhex(t, "00000002 00000002 00000001")))(t); string(got) != "[[[],[]],[[]]]" {
		t.Errorf("got %s", got)
	}
	ok(lists.Decode(unhex(t, "00000002 00000108 00000004")))(t)
	_, err := lists.Decode(unhex(t, "00000002 00000108 00000005"))
	wantError(t, err, "the limit on empty elements is 256")
}

func TestAShortInputCannotMakeAValueOfAnySize(t *testing.T) {
	model := emptyTypes(t)
	_, err := ok(model.Datatype("Pages"))(t).Encode(make([]string, 1000))
	wantError(t, err, "Pages[2]", "limit of 64 MiB")
	_, err = ok(model.Datatype("Words"))(t).AppendJSON(make([]byte, 0, 257<<20), make([]byte, 1<<20))
	wantError(t, err, "limit of 256 MiB")
}

func TestACountInTheBinaryFormAllocatesNothing(t *testing.T) {
	data := ok(ok(omt.Merge(ok(omt.ReadFile("testdata/traffic.xml"))(t)))(t).MarshalBinary())(t)
	for i := range data {
		damaged := append(binary.AppendUvarint(data[:i:i], 1<<40), data[i+1:]...)
		alloctest.AtMost(t, 100*len(data)+64<<10, func() { _, _ = omt.UnmarshalModel(damaged) })
	}
	_, err := omt.UnmarshalModel(append(binary.AppendUvarint([]byte("TOMT\x01"), 2<<20), make([]byte, 12<<20)...))
	wantError(t, err, "limit of 32 MiB")
}
