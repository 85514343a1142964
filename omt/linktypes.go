package omt

import (
	"errors"
	"fmt"
	"slices"
)

// typeLinker resolves the datatypes' references to each other, depth first.
type typeLinker struct {
	model *Model
	defs  map[string]*datatypeDef
	open  []openType // those being linked, outermost first
}

type openType struct {
	def             *datatypeDef
	canEndRecursion bool
}

func (m *Model) linkDatatypes() error {
	defs := m.schema.datatypes
	l := &typeLinker{model: m, defs: make(map[string]*datatypeDef, len(defs))}
	m.byName = make(map[string]*Datatype, len(defs))
	for i, t := range allocate[Datatype](len(defs)) {
		l.defs[defs[i].name], m.byName[defs[i].name] = defs[i], t
	}
	for _, def := range defs {
		t, err := l.link(def)
		if err != nil {
			return err
		}
		if t.flaw == "" {
			m.datatypes = append(m.datatypes, t)
		}
	}
	return nil
}

// link fails only for a datatype that could never have a value. One that we
// merely cannot encode gets a flaw, and the model loads without it.
func (l *typeLinker) link(def *datatypeDef) (*Datatype, error) {
	t := l.model.byName[def.name]
	if t.depth > 0 {
		return t, nil
	}
	*t = Datatype{
		Name: def.name, Kind: def.kind, Units: def.units, Cardinality: def.cardinality,
		Enumerators: def.enumerators, Discriminant: def.discriminant, depth: 1, flaw: def.flaw,
	}
	l.open = append(l.open, openType{def, def.canEndRecursion()})
	var err error
	if t.Base, err = l.part(t, def, def.base); err != nil {
		return nil, err
	}
	for _, f := range def.fields {
		part, err := l.part(t, def, f.datatype)
		if err != nil {
			return nil, err
		}
		t.Fields = append(t.Fields, Field{f.name, part, f.enumerators})
	}
	l.open = l.open[:len(l.open)-1]
	if t.flaw == "" {
		if err := t.layOut(def); err != nil {
			t.flaw = err.Error()
		}
	}
	return t, nil
}

// part links a datatype that t is made of. It returns nil for one that is not given or not usable.
func (l *typeLinker) part(t *Datatype, def *datatypeDef, name string) (*Datatype, error) {
	if name == "" {
		return nil, nil
	}
	partDef, ok := l.defs[name]
	if !ok {
		t.spoil("datatype "+name+" is defined nowhere", true)
		return nil, nil
	}
	if i := slices.IndexFunc(l.open, func(o openType) bool { return o.def == partDef }); i >= 0 {
		cycle := l.open[i:]
		names := func() string {
			return listed(cycle, " > ", func(o openType) string { return fmt.Sprintf("%.60s", o.def.name) }) + " > " + name
		}
		if !slices.ContainsFunc(cycle, func(o openType) bool { return o.canEndRecursion }) {
			return nil, def.at.errorf("datatype %s contains itself: %s", name, names())
		}
		if t.flaw == "" {
			t.spoil("recursive datatypes cannot be encoded: "+names(), false)
		}
		return nil, nil
	}
	if len(l.open) >= maxNesting {
		return nil, nestingError(def)
	}
	part, err := l.link(partDef)
	if err != nil {
		return nil, err
	}
	if t.depth = max(t.depth, part.depth+1); t.depth > maxNesting {
		return nil, nestingError(def)
	}
	if part.flaw == "" {
		return part, nil
	}
	if part.flawInherited {
		t.spoil(part.flaw, true)
	} else if t.flaw == "" {
		t.spoil(briefly("in datatype %s, %s", name, part.flaw), true)
	}
	return nil, nil
}

func nestingError(def *datatypeDef) error {
	return def.at.errorf("datatypes nest deeper than the limit of %d at %s", maxNesting, def.name)
}

func (def *datatypeDef) canEndRecursion() bool {
	return def.kind == VariantRecord || def.kind == Array && def.arrayEncoding() != fixedArray
}

// spoil records the first reason why t cannot be encoded.
func (t *Datatype) spoil(flaw string, inherited bool) {
	if t.flaw == "" {
		t.flaw, t.flawInherited = flaw, inherited
	}
}

// layOut works out the layout, once all the parts have theirs.
func (t *Datatype) layOut(def *datatypeDef) error {
	if t.Base == nil && t.Kind != Basic && t.Kind != FixedRecord {
		return errors.New("no module says which datatype it is made of")
	}
	var err error
	switch t.Kind {
	case Basic:
		err = t.layOutBasic(def)
	case Simple:
		t.layOutSimple()
	case Enumerated:
		err = t.layOutEnumerated()
	case Array:
		err = t.layOutArray(def)
	case FixedRecord:
		err = t.layOutRecord(def)
	default:
		err = t.layOutVariant(def)
	}
	if err == nil && t.minSize > maxValueSize {
		return fmt.Errorf("its values pass the limit of %d MiB", maxValueSize>>20)
	}
	return err
}
