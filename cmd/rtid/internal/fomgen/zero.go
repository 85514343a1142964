package fomgen

import (
	"slices"

	"github.com/tactus-rti/tactus/omt"
)

// zeroEncodes reports whether the zero value of t's Go type can be encoded. It
// cannot if it has an empty slice where the model calls for elements.
func (g *generator) zeroEncodes(t *omt.Datatype) bool { return g.zero(t) != nil }

// zero returns a plain value that encodes as the Go type's zero value does, or
// nil if that fails. Asking the codec keeps its rules in one place.
func (g *generator) zero(t *omt.Datatype) any {
	v, known := g.zeros[t]
	if !known {
		for _, candidate := range g.zeroCandidates(underlying(t)) {
			if _, err := t.Encode(candidate); err == nil {
				v = candidate
				break
			}
		}
		g.zeros[t] = v
	}
	return v
}

// zeroCandidates has several values only for a variant record, where the codec takes the one that 0 chooses.
func (g *generator) zeroCandidates(t *omt.Datatype) []any {
	switch t.Kind {
	case omt.Array:
		if isCharacter(t.Base) {
			return []any{""}
		}
		n, _ := arrayLength(t)
		return []any{slices.Repeat([]any{g.zero(t.Base)}, n)}
	case omt.FixedRecord:
		record := map[string]any{}
		for _, f := range fieldsOf(t) {
			if v := g.zero(f.Datatype); v != nil {
				record[f.Name] = v
			}
		}
		return []any{record}
	case omt.VariantRecord:
		candidates := []any{map[string]any{t.Discriminant: 0}}
		for _, f := range fieldsOf(t) {
			if v := g.zero(f.Datatype); v != nil && !f.mixed {
				candidates = append(candidates, map[string]any{t.Discriminant: 0, f.Name: v})
			}
		}
		return candidates
	}
	if size, opaque := opaqueSize(t); opaque {
		return []any{make([]byte, size)}
	}
	return []any{0}
}
