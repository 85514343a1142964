package omt

import (
	"slices"
)

// auditor finds the faults that only show once all modules are merged. They
// are found afresh for each model, since a later module can mend them.
type auditor struct {
	model    *Model
	warnings []*Error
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
				a.warnings = append(a.warnings, c.at.errorf("the directed interaction %s of %s is not an interaction class", name, c.name))
			}
		}
	}
	rows := t.memberRows()
	for _, member := range t.members {
		a.checkDefined("datatype", member.datatype, member.at, member.name+" is untyped")
		a.checkDelivery(t, member.class, member.delivery, member.at)
		if t.isManagement(member.class) {
			continue
		}
		for class := t.classes[member.class].parent; class != noParent; class = t.classes[class].parent {
			if i, hides := rows[scopedName{class, member.name}]; hides {
				a.warnings = append(a.warnings, member.at.errorf("%s.%s hides the member of that name that it inherits from %v",
					t.path(member.class), member.name, t.members[i].at))
				break
			}
		}
	}
}

func (a *auditor) checkDelivery(t *tree, class int, d delivery, at position) {
	if t.isManagement(class) {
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
		a.warnings = append(a.warnings, def.at.errorf("whatever uses datatype %s is untyped: %s", def.name, t.flaw))
	}
	for _, remark := range t.remarks {
		a.warnings = append(a.warnings, def.at.errorf("datatype %s: %s", def.name, remark))
	}
}

// checkDefined reports a name that no module defines, at its first use in each file.
func (a *auditor) checkDefined(noun, name string, at position, consequence string) {
	key := reference{noun, name, at.file}
	if name == "" || a.known[noun][name] || a.reported[key] {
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
	a.warnings = append(a.warnings, at.errorf("%s %s is defined nowhere%s", noun, name, consequence))
}
