package omt_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/omt"
)

// generator makes random plain values from a datatype's exported description alone.
type generator struct{ *rand.Rand }

func underlying(t *omt.Datatype, names ...string) *omt.Datatype {
	for t.Kind == omt.Simple && !slices.Contains(names, t.Name) {
		t = t.Base
	}
	return t
}

func (g generator) value(t *omt.Datatype) any {
	switch t = underlying(t); t.Kind {
	case omt.Enumerated:
		if t.Name == "HLAboolean" || t.Name == "RPRboolean" {
			return g.IntN(2) == 1
		}
		if len(t.Enumerators) == 0 {
			return g.value(t.Base)
		}
		// The first name for a value is the one that comes back.
		value := t.Enumerators[g.IntN(len(t.Enumerators))].Value
		return t.Enumerators[slices.IndexFunc(t.Enumerators, func(e omt.Enumerator) bool { return e.Value == value })].Name
	case omt.Array:
		return g.array(t)
	case omt.FixedRecord:
		return g.record(t)
	case omt.VariantRecord:
		alternative := t.Fields[g.IntN(len(t.Fields))]
		for alternative.Enumerators == "HLAother" {
			alternative = t.Fields[g.IntN(len(t.Fields))]
		}
		enumerator := strings.FieldsFunc(alternative.Enumerators, func(c rune) bool { return strings.ContainsRune("[., ", c) })[0]
		v := record{t.Discriminant: enumerator}
		if alternative.Datatype != nil {
			v[alternative.Name] = g.value(alternative.Datatype)
		}
		return v
	}
	width, format, _ := strings.Cut(t.Encoding, "-bit ")
	bits, _ := strconv.Atoi(width)
	switch {
	case strings.HasPrefix(format, "signed"):
		return int64(g.Uint64()) >> (64 - bits)
	case strings.HasPrefix(format, "unsigned"):
		return g.Uint64() >> (64 - bits)
	case bits == 32:
		return float64(float32(math.Ldexp(g.NormFloat64(), g.IntN(200)-100)))
	}
	return math.Ldexp(g.NormFloat64(), g.IntN(2000)-1000)
}

func (g generator) record(t *omt.Datatype) record {
	v := record{}
	for _, f := range t.Fields {
		if !strings.HasPrefix(f.Datatype.Encoding, "RPRpadding") {
			v[f.Name] = g.value(f.Datatype)
		}
	}
	// The two RPR records whose notes tie a length to a field.
	switch t.Name {
	case "SilentEntityStruct":
		v["NumberOfAppearanceRecords"] = uint64(len(v["EntityAppearance"].(list)))
	case "SphericalHarmonicAntennaStruct":
		v["Order"], v["Coefficients"] = uint64(1), list{1.0, 2.0, 3.0, 4.0}
	}
	return v
}

func (g generator) array(t *omt.Datatype) any {
	if strings.HasPrefix(t.Encoding, "RPRpadding") {
		return list{}
	}
	least, _, isRange := strings.Cut(strings.TrimPrefix(t.Cardinality, "["), "..")
	n, err := strconv.Atoi(least)
	if isRange || err != nil {
		n += g.IntN(3)
	}
	letters := make([]rune, n)
	for i := range letters {
		letters[i] = 1 + g.Int32N(127)
	}
	switch underlying(t.Base, "HLAASCIIchar", "HLAunicodeChar", "HLAbyte").Name {
	case "HLAASCIIchar":
		return string(letters)
	case "HLAunicodeChar":
		return strings.Map(func(c rune) rune { return c * c }, string(letters))
	case "HLAbyte":
		return []byte(string(letters))
	}
	elements := make(list, n)
	for i := range elements {
		elements[i] = g.value(t.Base)
	}
	return elements
}

func TestEveryRealDatatypeRoundTrips(t *testing.T) {
	for name, patterns := range realModels {
		t.Run(name, func(t *testing.T) {
			model := ok(fom.Merge(readShared(t, patterns...)...))(t)
			received := ok(omt.UnmarshalModel(ok(model.MarshalBinary())(t)))(t)
			g := generator{rand.New(rand.NewPCG(1, 2))}
			for _, datatype := range model.Datatypes() {
				for range 20 {
					checkRoundTrip(t, datatype, ok(received.Datatype(datatype.Name))(t), g)
				}
			}
		})
	}
}

func checkRoundTrip(t *testing.T, sender, receiver *omt.Datatype, g generator) {
	want := g.value(sender)
	data := ok(sender.Encode(want))(t)
	if got := ok(receiver.Decode(data))(t); !reflect.DeepEqual(got, want) {
		t.Fatalf("%s: sent %v, got %v", sender.Name, want, got)
	}
	text := ok(receiver.AppendJSON(nil, data))(t)
	if again := ok(sender.Encode(ok(fromJSON(text))(t)))(t); !bytes.Equal(again, data) {
		t.Fatalf("%s: %X became %X through %s", sender.Name, data, again, text)
	}
	if len(data) > 0 {
		data[g.IntN(len(data))] ^= 1 << g.IntN(8)
		checkDecodersAgree(t, receiver, data[:len(data)-g.IntN(2)])
	}
}

// checkDecodersAgree takes any data: all decoders refuse it or none does, and the JSON is valid.
func checkDecodersAgree(t *testing.T, datatype *omt.Datatype, data []byte) {
	_, plainErr := datatype.Decode(data)
	intoErr := datatype.DecodeInto(data, new(any))
	text, jsonErr := datatype.AppendJSON(nil, data)
	if (plainErr == nil) != (jsonErr == nil) || (plainErr == nil) != (intoErr == nil) {
		t.Fatalf("%s %X: errors %v, %v and %v", datatype.Name, data, plainErr, intoErr, jsonErr)
	}
	if _, err := fromJSON(text); jsonErr == nil && err != nil {
		t.Fatalf("%s %X: %s is not JSON: %v", datatype.Name, data, text, err)
	}
}

func TestRPRSpatialHasItsKnownLayout(t *testing.T) {
	model := ok(fom.Merge(readShared(t, "rpr2-modules/*.xml")...))(t)
	spatial := ok(ok(model.ObjectClass("Aircraft"))(t).Attribute("Spatial"))(t)
	got := ok(spatial.Datatype.Encode(record{
		"DeadReckoningAlgorithm": "Static",
		"SpatialStatic": record{
			"WorldLocation": record{"X": 1, "Y": 2, "Z": -2},
			"IsFrozen":      true,
			"Orientation":   record{"Psi": 1, "Theta": 0, "Phi": 2},
		},
	}))(t)
	want := unhex(t, "01 00000000000000 | 3FF0000000000000 4000000000000000 C000000000000000 | 01 000000 | 3F800000 00000000 40000000")
	if !bytes.Equal(got, want) {
		t.Errorf("got %X, want %X", got, want)
	}
}
