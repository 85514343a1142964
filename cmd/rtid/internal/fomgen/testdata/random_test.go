package model

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/omt"
)

// source makes values from the model alone, so that it shares no fault with the generated types.
type source struct {
	*rand.Rand
	t *testing.T
}

func newSource(t *testing.T) source { return source{rand.New(rand.NewPCG(1, 2)), t} }

func (s source) bytes(t *omt.Datatype) []byte {
	if t == nil {
		return s.noise(s.IntN(5))
	}
	data, err := t.Encode(s.value(t))
	if err != nil {
		s.t.Fatal(err)
	}
	return data
}

func (s source) noise(n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(s.Uint32())
	}
	return data
}

// value guesses until the codec agrees, which finds the alternatives and the lengths that other fields call for.
func (s source) value(t *omt.Datatype) any {
	var err error
	for range 5000 {
		v := s.guess(t)
		if _, err = t.Encode(v); err == nil {
			return v
		}
	}
	s.t.Fatal(err)
	return nil
}

func (s source) guess(t *omt.Datatype) any {
	switch {
	case t.Name == "HLAASCIIchar", t.Name == "HLAunicodeChar":
		return 1 + s.IntN(127)
	case strings.HasPrefix(t.Encoding, "RPRpadding"):
		return []any{}
	case t.Kind == omt.Basic:
		return s.basic(t)
	case t.Kind == omt.Enumerated && len(t.Enumerators) == 0:
		return s.IntN(128)
	case t.Kind == omt.Enumerated:
		return t.Enumerators[s.IntN(len(t.Enumerators))].Name
	case t.Kind == omt.Array:
		list := make([]any, s.length(t.Cardinality))
		for i := range list {
			list[i] = s.value(t.Base)
		}
		return list
	case t.Kind == omt.FixedRecord:
		return s.record(t)
	case t.Kind == omt.VariantRecord:
		return s.variant(t)
	}
	return s.guess(t.Base)
}

func (s source) basic(t *omt.Datatype) any {
	if strings.Contains(t.Encoding, "float") {
		return s.NormFloat64()
	}
	size, _ := strconv.Atoi(t.Encoding[:strings.IndexAny(t.Encoding, "- ")])
	if strings.Contains(t.Encoding, "-bit") {
		size /= 8
	}
	return omt.Raw(s.noise(size))
}

func (s source) length(cardinality string) int {
	length := 1
	for dimension := range strings.SplitSeq(cardinality, ",") {
		from, _, isRange := strings.Cut(strings.Trim(dimension, "[]"), "..")
		n, err := strconv.Atoi(from)
		if isRange || err != nil {
			n += s.IntN(4)
		}
		length *= n
	}
	return length
}

func (s source) record(t *omt.Datatype) any {
	mayCount := slices.ContainsFunc(t.Fields, func(f omt.Field) bool { return f.Datatype.Encoding == "RPRlengthlessArray" })
	record := map[string]any{}
	for _, f := range t.Fields {
		record[f.Name] = s.value(f.Datatype)
		if _, integer := record[f.Name].(omt.Raw); integer && mayCount {
			record[f.Name] = s.IntN(4)
		}
	}
	return record
}

// variant favours the discriminants with an alternative, which can be a few among hundreds.
func (s source) variant(t *omt.Datatype) any {
	record := map[string]any{t.Discriminant: s.value(t.Base)}
	if i := s.IntN(len(t.Fields) + 1); i < len(t.Fields) && t.Fields[i].Datatype != nil {
		f := t.Fields[i]
		record[f.Name] = s.value(f.Datatype)
		if _, err := t.Base.Encode(f.Enumerators); err == nil {
			record[t.Discriminant] = f.Enumerators
		}
	}
	return record
}
