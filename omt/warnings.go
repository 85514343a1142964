package omt

import (
	"slices"
)

// auditor finds the faults that only show once all modules are merged. They
// are found afresh for each model, since a later module can mend them.
type auditor struct {
	model    *Model
	warnings warningList
	known    map[string]map[string]bool // for each noun, the names that are defined
	reported map[reference]bool
}

type reference struct{ noun, name, file string }

func (m *Model) findWarnings() []*Error {
	s := m.schema
	a := &auditor{
		model:    m,
		warnings: slices.Clip(s.warnings),
		reported: map[reference]bool{},
		known: map[string]map[string]bool{
			"datatype":       {},
			"dimension":      {},
			"transportation": {reliable: true, bestEffort: true},
		},
	}
	for _, t := range s.datatypes {
		a.known["datatype"][t.name] = true
	}
	for _, d := range s.dimensions {
		a.known["dimension"][d.Name] = true
	}
	for _, t := range s.transportations {
		a.known["transportation"][t.Name] = true
	}
	a.checkTree(&s.objects)
	a.checkTree(&s.interactions)
	for _, def := range s.datatypes {
		a.checkDatatype(def)
	}
	return a.warnings
}

func (a *auditor) checkTree(t *tree) {
	for i, c := range t.classes {
		a.checkDelivery(t, i, c.delivery, c.at)
		for _, name := range c.directed {
			if _, ok := a.model.interactionIndex.lookUp(name); !ok {
				a.warnings.addf(c.at, "the directed interaction %s of %s is not an interaction class", name, c.name)
			}
		}
	}
	hidden := t.hidden()
	for i, member := range t.members {
		a.checkDefined("datatype", member.datatype, member.at, member.name+" is untyped")
		a.checkDelivery(t, member.class, member.delivery, member.at)
		if hidden[i] != nil && !t.isManagement(member.class) {
			a.warnings.addf(member.at, "%s hides the member of that name that it inherits from %v",
				fullName{t, member.class, member.name}, hidden[i].at)
		}
	}
}

// hidden returns, for each member, the inherited one that it hides, or nil.
func (t *tree) hidden() []*memberDef {
	subclasses, members := make([][]int, len(t.classes)), make([][]int, len(t.classes))
	for i, c := range t.classes[1:] {
		subclasses[c.parent] = append(subclasses[c.parent], i+1)
	}
	for i, member := range t.members {
		members[member.class] = append(members[member.class], i)
	}
	hidden, visible := make([]*memberDef, len(t.members)), map[string]*memberDef{}
	var visit func(class int)
	visit = func(class int) {
		for _, i := range members[class] {
			hidden[i], visible[t.members[i].name] = visible[t.members[i].name], &t.members[i]
		}
		for _, subclass := range subclasses[class] {
			visit(subclass)
		}
		for _, i := range members[class] {
			visible[t.members[i].name] = hidden[i]
		}
	}
	visit(0)
	return hidden
}

func (a *auditor) checkDelivery(t *tree, class int, d delivery, at position) {
	if d.transportation == "" && d.dimensions == nil || t.isManagement(class) {
		return
	}
	a.checkDefined("transportation", d.transportation, at, "")
	for _, name := range d.dimensions {
		a.checkDefined("dimension", name, at, "")
	}
}

func (a *auditor) checkDatatype(def *datatypeDef) {
	consequence := "whatever uses " + def.name + " is untyped"
	a.checkDefined("datatype", def.base, def.at, consequence)
	for _, f := range def.fields {
		a.checkDefined("datatype", f.datatype, f.at, consequence)
	}
	t := a.model.byName[def.name]
	if t.flaw != "" && !t.flawInherited {
		a.warnings.addf(def.at, "whatever uses datatype %s is untyped: %s", def.name, t.flaw)
	}
	for _, remark := range t.remarks {
		a.warnings.addf(def.at, "datatype %s: %s", def.name, remark)
	}
}

// checkDefined reports a name that no module defines, at its first use in each file.
func (a *auditor) checkDefined(noun, name string, at position, consequence string) {
	key := reference{noun, name, at.file}
	if name == "" || a.warnings.full() || a.known[noun][name] || a.reported[key] {
		return
	}
	a.reported[key] = true
	if consequence != "" {
		consequence = ", so " + consequence
	}
	// Each hint compares all names, so a flood of warnings gets none.
	const maxHints = 50
	if noun == "datatype" && len(a.reported) <= maxHints {
		consequence += didYouMean(name, namesOf(a.model.schema.datatypes, func(t *datatypeDef) string { return t.name }))
	}
	a.warnings.addf(at, "%s %s is defined nowhere%s", noun, name, consequence)
}
