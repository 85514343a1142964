package omt

import (
	"cmp"
	"fmt"
	"slices"
)

// revised lists the management model's datatypes that differ between editions.
// Files often carry their own copy, so the first definition stands without a warning.
var revised = []string{
	"HLAargumentList", "HLAfederateHandle", "HLAinteractionCount", "HLAinteractionSubscription",
	"HLAnormalizedFederateHandle", "HLAobjectClassBasedCount", "HLAorderType", "HLAresignAction",
	"HLAsyncPointFederate", "HLAsyncPointFederateList", "HLAsyncPointStatus",
}

func (m *merger) addDatatypes(module *schema) error {
	first := make(map[string]*datatypeDef, len(module.datatypes))
	for _, t := range module.datatypes {
		i, merged := m.datatypeRows[t.name]
		if merged {
			m.repeats.datatype(m.datatypes[i])
		}
		if earlier := first[t.name]; earlier != nil {
			m.repeats.datatype(earlier)
		}
		if err := m.repeats.checkRepeats(t.at); err != nil {
			return err
		}
		// Within one file every reader sees the same first definition, so a second can only warn.
		if earlier, repeated := first[t.name]; !repeated {
			first[t.name] = t
		} else if here, there := disagreement(t, earlier); here != "" {
			m.warnf(t.at, "datatype %s has %s here, but %s at %v, which stands", t.name, here, there, earlier.at)
			continue
		}
		if !merged {
			m.datatypeRows[t.name] = len(m.datatypes)
			m.datatypes = append(m.datatypes, t)
			continue
		}
		old := m.datatypes[i]
		switch here, there := disagreement(t, old); {
		case slices.Contains(revised, t.name):
		case here == "":
			if !isStandard(t.name) {
				m.compareMeaning(t, old)
			}
			m.datatypes[i] = old.completedBy(t)
		case !isStandard(t.name):
			return t.at.conflictf("modules disagree on datatype %s: it has %s here, but %s at %v", t.name, here, there, old.at)
		default:
			m.warnf(t.at, "standard datatype %s has %s here, but %s at %v, which stands", t.name, here, there, old.at)
		}
	}
	return nil
}

// disagreement describes the first property on which two definitions conflict,
// as each has it. A property that one leaves out is no conflict.
func disagreement(a, b *datatypeDef) (inA, inB string) {
	for _, p := range []struct {
		label string
		a, b  any
		clash bool
	}{
		{"the kind", a.kind, b.kind, a.kind != b.kind},
		{"the size", a.bits, b.bits, differ(a.bits, b.bits)},
		{"the byte order", a.endian, b.endian, differ(a.endian, b.endian)},
		{"the encoding", a.encoding, b.encoding, differ(a.encoding, b.encoding)},
		{"the base datatype", a.base, b.base, differ(a.base, b.base)},
		{"the cardinality", a.cardinality, b.cardinality, differ(a.cardinality, b.cardinality)},
		{"the discriminant", a.discriminant, b.discriminant, differ(a.discriminant, b.discriminant)},
	} {
		if p.clash {
			return fmt.Sprint(p.label, " ", p.a), fmt.Sprint(p.b)
		}
	}
	switch {
	case a.kind == Enumerated:
		return enumeratorDisagreement(a.enumerators, b.enumerators)
	case len(a.fields) == 0 || len(b.fields) == 0:
		return "", ""
	case a.kind == FixedRecord:
		return fieldDisagreement(a.fields, b.fields)
	case cmp.Or(a.encoding, b.encoding) == variantRecord:
		// A new alternative could change the padding of the others, so none may be added.
		return fieldDisagreement(sortedAlternatives(a.fields), sortedAlternatives(b.fields))
	}
	return alternativeDisagreement(a.fields, b.fields)
}

func enumeratorDisagreement(a, b []Enumerator) (inA, inB string) {
	values := map[string]int64{}
	listed := map[Enumerator]bool{}
	for _, e := range b {
		values[e.Name], listed[e] = e.Value, true
	}
	// An enumerator may have several values; one in common is agreement.
	for _, e := range a {
		if listed[e] {
			delete(values, e.Name)
		}
	}
	for _, e := range a {
		if value, ok := values[e.Name]; ok {
			return fmt.Sprintf("%s = %d", e.Name, e.Value), fmt.Sprintf("%s = %d", e.Name, value)
		}
	}
	return "", ""
}

func fieldDisagreement(a, b []fieldDef) (inA, inB string) {
	for i := range min(len(a), len(b)) {
		if x, y := a[i].describe(), b[i].describe(); x != y {
			return x, y
		}
	}
	if len(a) != len(b) {
		return fmt.Sprint(len(a), " parts"), fmt.Sprint(len(b))
	}
	return "", ""
}

func alternativeDisagreement(a, b []fieldDef) (inA, inB string) {
	chosen := map[string]string{}
	for _, f := range b {
		chosen[f.selector()] = f.describe()
	}
	for _, f := range a {
		if other := chosen[f.selector()]; differ(f.describe(), other) {
			return f.describe(), other
		}
	}
	return "", ""
}

func sortedAlternatives(fields []fieldDef) []fieldDef {
	fields = slices.Clone(fields)
	for i := range fields {
		fields[i].enumerators = fields[i].selector()
	}
	slices.SortFunc(fields, func(a, b fieldDef) int { return cmp.Compare(a.enumerators, b.enumerators) })
	return fields
}

// selector returns an alternative's enumerators without white space.
func (f fieldDef) selector() string { return withoutSpace(f.enumerators) }

func (f fieldDef) describe() string {
	if f.enumerators != "" {
		return fmt.Sprintf("the alternative %s (%s) for %s", f.name, cmp.Or(f.datatype, "NA"), f.selector())
	}
	return fmt.Sprintf("the field %s (%s)", f.name, f.datatype)
}

// compareMeaning warns of differences that leave the bytes alone.
func (m *merger) compareMeaning(t, old *datatypeDef) {
	if differ(t.units, old.units) {
		m.warnf(t.at, "datatype %s has the units %q here, but %q at %v, which stands", t.name, t.units, old.units, old.at)
	}
	names := map[int64]string{}
	listed := map[Enumerator]bool{}
	for _, e := range slices.Backward(old.enumerators) {
		names[e.Value], listed[e] = e.Name, true
	}
	for _, e := range t.enumerators {
		if name, taken := names[e.Value]; taken && !listed[e] {
			m.warnf(t.at, "value %d of %s is %s here, but %s at %v, which stands", e.Value, t.name, e.Name, name, old.at)
			return
		}
	}
}

// completedBy returns a definition with what either gives. They must not disagree.
func (t *datatypeDef) completedBy(other *datatypeDef) *datatypeDef {
	merged := *t
	if t.base == "" && other.base != "" {
		merged.base, merged.at = other.base, other.at
	}
	merged.encoding = cmp.Or(t.encoding, other.encoding)
	merged.bits = cmp.Or(t.bits, other.bits)
	merged.endian = cmp.Or(t.endian, other.endian)
	merged.units = cmp.Or(t.units, other.units)
	merged.cardinality = cmp.Or(t.cardinality, other.cardinality)
	merged.discriminant = cmp.Or(t.discriminant, other.discriminant)
	merged.enumerators = union(t.enumerators, other.enumerators, itself)
	if t.kind == VariantRecord {
		merged.fields = union(t.fields, other.fields, fieldDef.selector)
	} else if len(t.fields) == 0 {
		merged.fields = other.fields
	}
	if !isStandard(t.name) {
		merged.flaw = cmp.Or(t.flaw, other.flaw)
	}
	return &merged
}
