package omt

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// Merge joins modules into a model. Their order decides the handles, but not
// which classes, members and datatypes there are. The roots and
// [PrivilegeToDelete] are always there. A failure is an [*Error], which matches
// [ErrInconsistent] when two definitions disagree.
func Merge(modules ...*Module) (*Model, error) {
	return extend(&schema{
		objects: tree{
			classes: []classDef{{name: objectRoot, parent: noParent}},
			members: []memberDef{{name: privilegeName}},
		},
		interactions: tree{classes: []classDef{{name: interactionRoot, parent: noParent}}},
	}, modules)
}

// Extend returns a model with further modules merged in, in which every handle
// of m keeps its meaning. It fails as [Merge] does, and never changes m. When m
// already holds the bytes of all the modules, it returns m itself.
func (m *Model) Extend(modules ...*Module) (*Model, error) {
	if !slices.ContainsFunc(modules, func(module *Module) bool { return !m.schema.holds(module) }) {
		return m, nil
	}
	return extend(m.schema, modules)
}

func (s *schema) holds(module *Module) bool {
	return module != nil && slices.Contains(s.digests, module.digest)
}

func extend(base *schema, modules []*Module) (*Model, error) {
	m, size := newMerger(base), newScale(maxWeight)
	size.schema(base)
	for _, module := range modules {
		if module == nil || module.format == "" {
			return nil, errors.New("omt: a module must come from Parse or ReadFile")
		}
		if m.holds(module) {
			continue
		}
		whole := position{file: module.name}
		if len(m.digests) >= MaxModules {
			return nil, whole.errorf("the model has %d modules, which is the limit", MaxModules)
		}
		if size.schema(&module.schema); size.passed() {
			return nil, weightError(whole)
		}
		if err := m.add(&module.schema, whole); err != nil {
			return nil, err
		}
		m.digests = append(m.digests, module.digest)
	}
	model, err := link(m.schema)
	if err != nil {
		return nil, err
	}
	model.warnings = model.findWarnings()
	return model, nil
}

// merger adds modules to its own copy of a schema.
type merger struct {
	*schema
	objectTree, interactionTree *treeMerger
	datatypeRows                map[string]int
	dimensionRows               map[string]int
	repeats                     *scale
}

func newMerger(base *schema) *merger {
	s := *base
	s.datatypes, s.dimensions = slices.Clone(s.datatypes), slices.Clone(s.dimensions)
	s.digests, s.warnings = slices.Clip(s.digests), slices.Clip(s.warnings)
	m := &merger{schema: &s, datatypeRows: map[string]int{}, dimensionRows: map[string]int{}, repeats: newScale(maxRepeatedWeight)}
	m.objectTree, m.interactionTree = newTreeMerger(m, &s.objects), newTreeMerger(m, &s.interactions)
	for i, t := range s.datatypes {
		m.datatypeRows[t.name] = i
	}
	for i, d := range s.dimensions {
		m.dimensionRows[d.Name] = i
	}
	return m
}

func (m *merger) add(module *schema, whole position) error {
	for _, warning := range module.warnings {
		m.warnings.add(warning)
	}
	if err := m.objectTree.add(&module.objects); err != nil {
		return err
	}
	if err := m.interactionTree.add(&module.interactions); err != nil {
		return err
	}
	if err := m.addDatatypes(module); err != nil {
		return err
	}
	for _, d := range module.dimensions {
		if err := m.addDimension(d); err != nil {
			return err
		}
	}
	m.repeats.schema(&schema{transportations: m.transportations, updateRates: m.updateRates, switches: m.switches})
	if err := m.repeats.checkRepeats(whole); err != nil {
		return err
	}
	m.transportations = union(m.transportations, module.transportations, func(t Transportation) string { return t.Name })
	m.updateRates = union(m.updateRates, module.updateRates, func(r UpdateRate) string { return r.Name })
	m.switches = union(m.switches, module.switches, func(s Switch) string { return s.Name })
	if m.timeType == "" {
		m.timeType, m.timeAt = module.timeType, module.timeAt
	} else if differ(m.timeType, module.timeType) {
		m.warnf(module.timeAt, "time is %s here, but %s at %v, which stands", module.timeType, m.timeType, m.timeAt)
	}
	return nil
}

func (m *merger) addDimension(d dimensionDef) error {
	i, ok := m.dimensionRows[d.Name]
	if !ok {
		m.dimensionRows[d.Name] = len(m.dimensions)
		m.dimensions = append(m.dimensions, d)
		return nil
	}
	old := &m.dimensions[i]
	// 1516-2000 leaves the bounds of its two management dimensions to each file.
	management := isStandard(d.Name) || d.Name == "Federate" || d.Name == "ServiceGroup"
	if differ(old.UpperBound, d.UpperBound) && !management {
		return d.at.conflictf("dimension %s has the upper bound %d here, but %d at %v", d.Name, d.UpperBound, old.UpperBound, old.at)
	}
	old.UpperBound, old.Default = cmp.Or(old.UpperBound, d.UpperBound), cmp.Or(old.Default, d.Default)
	return nil
}

// isStandard reports whether a name has the prefix that the standard reserves for itself.
func isStandard(name string) bool { return strings.HasPrefix(name, "HLA") }

// differ reports whether two definitions both give a property, and disagree on it.
func differ[T comparable](a, b T) bool {
	var unset T
	return a != unset && b != unset && a != b
}

// union returns old followed by the additions with new keys. It never writes to old's array.
func union[T any, K comparable](old, additions []T, key func(T) K) []T {
	if len(additions) == 0 {
		return old
	}
	seen := make(map[K]bool, len(old)+len(additions))
	for _, item := range old {
		seen[key(item)] = true
	}
	old = slices.Clip(old)
	for _, item := range additions {
		if k := key(item); !seen[k] {
			seen[k], old = true, append(old, item)
		}
	}
	return old
}

func itself[T any](v T) T { return v }
