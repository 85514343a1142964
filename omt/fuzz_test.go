package omt_test

import (
	"errors"
	"os"
	"slices"
	"testing"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/alloctest"
	"github.com/tactus-rti/tactus/omt"
)

func FuzzParse(f *testing.F) {
	f.Add(ok(os.ReadFile("testdata/traffic.xml"))(f))
	f.Add(ok(os.ReadFile("testdata/encodings.xml"))(f))
	f.Add([]byte(quirkyFED))
	base := ok(fom.Merge())(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		module, err := omt.Parse("input", data)
		var model *omt.Model
		if err == nil {
			model, err = base.Extend(module)
		}
		if err != nil {
			if _, placed := errors.AsType[*omt.Error](err); !placed {
				t.Fatalf("the error %v has no place", err)
			}
			return
		}
		checkBinaryRoundTrip(t, model, data[:min(len(data), 16)])
	})
}

// FuzzFED has no XML among its seeds and no management model, so that it gets far.
func FuzzFED(f *testing.F) {
	f.Add(quirkyFED)
	f.Add(`(FED (spaces (space S (dimension d))) (interactions (class "A b" best_effort timestamp S (parameter p))))`)
	f.Fuzz(func(t *testing.T, text string) { checkMerge(t, text) })
}

func FuzzMerge(f *testing.F) {
	const basic = `<basicData name="O" size="8"/><enumeratedData name="E" representation="O"><enumerator name="a" values="1"/></enumeratedData>`
	f.Add(datatypes(basic+`<variantRecordData name="V" dataType="E" encoding="HLAextendableVariantRecord"><alternative name="x" enumerator="a" dataType="O"/></variantRecordData>`),
		datatypes(`<enumeratedData name="E"><enumerator name="b" values="2"/></enumeratedData><variantRecordData name="V"><alternative name="y" enumerator="[a..b]" dataType="R"/></variantRecordData>`+
			`<fixedRecordData name="R"><field name="f" dataType="A"/></fixedRecordData><arrayData name="A" dataType="O" cardinality="[0..2]"/>`))
	f.Add(objects(`<objectClass name="A"><attribute name="a" dataType="O" order="Receive" dimensions="d"/></objectClass>`), "(FED (objects (class A (attribute a reliable timestamp))))")
	f.Fuzz(func(t *testing.T, first, second string) { checkMerge(t, first, second) })
}

func checkMerge(t *testing.T, texts ...string) {
	modules, err := parseAll(texts...)
	var model *omt.Model
	if err == nil {
		model, err = omt.Merge(modules...)
	}
	if err == nil {
		checkBinaryRoundTrip(t, model, []byte{1, 0, 0, 0, 0, 0, 0, 1, 0})
	} else if _, placed := errors.AsType[*omt.Error](err); !placed {
		t.Fatalf("the error %v has no place", err)
	}
}

func FuzzUnmarshalModel(f *testing.F) {
	for _, file := range []string{"testdata/traffic.xml", "testdata/encodings.xml"} {
		basics := ok(parseAll(datatypes(`<basicData name="HLAoctet" size="8"/><basicData name="HLAinteger16BE" size="16"/>
			<basicData name="HLAinteger32BE" size="32"/><basicData name="HLAfloat64BE" size="64"/>`)))(f)
		f.Add(ok(ok(omt.Merge(basics[0], ok(omt.ReadFile(file))(f)))(f).MarshalBinary())(f))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if model, err := omt.UnmarshalModel(data); err == nil {
			checkBinaryRoundTrip(t, model, data[len(data)-16:])
		}
	})
}

// checkBinaryRoundTrip also tries the sample as a value of every datatype.
func checkBinaryRoundTrip(t *testing.T, model *omt.Model, sample []byte) {
	again := ok(omt.UnmarshalModel(ok(model.MarshalBinary())(t)))(t)
	if !slices.Equal(facts(model, true), facts(again, true)) {
		t.Fatal("the model changed on its way through the binary form")
	}
	for _, datatype := range again.Datatypes() {
		checkDecodersAgree(t, datatype, sample)
	}
}

func FuzzDecode(f *testing.F) {
	all := encodingsModel(f).Datatypes()
	for i := range all {
		f.Add(uint(i), []byte{0, 0, 0, 1, 0, 0, 0, 1, 0})
		f.Add(uint(i), []byte{0, 0, 0x0F, 0xA8}) // a count, perhaps of empty elements
	}
	f.Fuzz(func(t *testing.T, i uint, data []byte) {
		alloctest.AtMost(t, 5000*len(data)+1<<20, func() { checkDecodersAgree(t, all[i%uint(len(all))], data) })
	})
}
