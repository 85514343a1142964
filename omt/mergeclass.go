package omt

import (
	"cmp"
	"slices"
)

// treeMerger merges the classes and members of one hierarchy.
type treeMerger struct {
	*tree
	schema     *schema
	repeats    *scale
	classRows  map[scopedName]int
	memberRows map[scopedName]int
}

// scopedName is the name of a subclass or member within a class.
type scopedName struct {
	class int
	name  string
}

func newTreeMerger(whole *merger, t *tree) *treeMerger {
	t.classes, t.members = slices.Clone(t.classes), slices.Clone(t.members)
	m := &treeMerger{tree: t, schema: whole.schema, repeats: whole.repeats, classRows: map[scopedName]int{}, memberRows: t.memberRows()}
	for i, c := range t.classes {
		m.classRows[scopedName{c.parent, c.name}] = i
	}
	return m
}

func (t *tree) memberRows() map[scopedName]int {
	rows := make(map[scopedName]int, len(t.members))
	for i, member := range t.members {
		rows[scopedName{member.class, member.name}] = i
	}
	return rows
}

func (m *treeMerger) add(module *tree) error {
	rows := make([]int, len(module.classes)) // of the module's classes, in the merged tree
	for i, c := range module.classes {
		if c.parent != noParent {
			c.parent = rows[c.parent]
		}
		rows[i] = m.addClass(c)
		if err := m.repeats.checkRepeats(c.at); err != nil {
			return err
		}
	}
	for _, member := range module.members {
		member.class = rows[member.class]
		if err := m.addMember(member); err != nil {
			return err
		}
	}
	return nil
}

func (m *treeMerger) addClass(c classDef) int {
	key := scopedName{c.parent, c.name}
	i, ok := m.classRows[key]
	if !ok {
		m.classRows[key] = len(m.classes)
		m.classes = append(m.classes, c)
		return len(m.classes) - 1
	}
	old := &m.classes[i]
	m.repeats.delivery(&old.delivery)
	m.repeats.names(&old.directed)
	if i > 0 && !m.isManagement(i) {
		m.compareDelivery(fullName{m.tree, i, ""}, old.delivery, old.at, c.delivery, c.at)
	}
	if old.delivery.order == "" && c.delivery.order != "" {
		old.at = c.at // the definition, rather than scaffolding
	}
	old.delivery = old.delivery.completedBy(c.delivery)
	old.directed = union(old.directed, c.directed, itself)
	return i
}

func (m *treeMerger) addMember(member memberDef) error {
	key := scopedName{member.class, member.name}
	i, ok := m.memberRows[key]
	if !ok {
		m.memberRows[key] = len(m.members)
		m.members = append(m.members, member)
		return nil
	}
	old := &m.members[i]
	m.repeats.delivery(&old.delivery)
	// The editions disagree on the standard's own members, so there the first definition stands.
	if member.name != privilegeName && !m.isManagement(member.class) {
		name := fullName{m.tree, member.class, member.name}
		if differ(old.datatype, member.datatype) {
			return member.at.conflictf("two definitions disagree on the datatype of %s: %s here, but %s at %v",
				name, member.datatype, old.datatype, old.at)
		}
		m.compareDelivery(name, old.delivery, old.at, member.delivery, member.at)
	}
	if old.datatype == "" && member.datatype != "" {
		old.datatype, old.at = member.datatype, member.at
	}
	old.delivery = old.delivery.completedBy(member.delivery)
	return m.repeats.checkRepeats(member.at)
}

// compareDelivery only warns: order and transportation are defaults that a
// federate can change, and they have no bearing on what a value means.
func (m *treeMerger) compareDelivery(name fullName, old delivery, oldAt position, d delivery, at position) {
	if differ(old.order, d.order) {
		m.schema.warnf(at, "%s has the order %s here, but %s at %v, which stands", name, d.order, old.order, oldAt)
	}
	if differ(old.transportation, d.transportation) {
		m.schema.warnf(at, "%s has the transportation %s here, but %s at %v, which stands",
			name, d.transportation, old.transportation, oldAt)
	}
}

func (d delivery) completedBy(other delivery) delivery {
	return delivery{
		order:          cmp.Or(d.order, other.order),
		transportation: cmp.Or(d.transportation, other.transportation),
		dimensions:     union(d.dimensions, other.dimensions, itself),
	}
}

// fullName is the path of a class, or of its member. It is spelt out only for a message.
type fullName struct {
	tree   *tree
	class  int
	member string
}

func (n fullName) String() string {
	c := n.tree.classes[n.class]
	name := c.name
	if n.member != "" {
		name += "." + n.member
	}
	for ; c.parent > 0; c = n.tree.classes[c.parent] {
		if len(name) > maxQuoted {
			return "..." + name
		}
		name = n.tree.classes[c.parent].name + "." + name
	}
	return name
}

// isManagement reports whether a class is HLAmanager or below it.
func (t *tree) isManagement(class int) bool {
	for t.classes[class].parent > 0 {
		class = t.classes[class].parent
	}
	return t.classes[class].name == managerName
}
