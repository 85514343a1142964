package omt

import (
	"cmp"
	"slices"
)

// link builds the model that a merged schema describes. The model keeps the schema.
func link(s *schema) (*Model, error) {
	for _, t := range []*tree{&s.objects, &s.interactions} {
		if err := t.checkSize(); err != nil {
			return nil, err
		}
	}
	m := &Model{
		schema:           s,
		objectIndex:      newClassIndex("object class", s.objects.classes),
		interactionIndex: newClassIndex("interaction class", s.interactions.classes),
	}
	if err := m.linkDatatypes(); err != nil {
		return nil, err
	}
	m.linkObjects(&s.objects)
	m.linkInteractions(&s.interactions)
	return m, nil
}

// checkSize bounds what inheritance costs. Each class lists all that it
// inherits, and its whole path, so a small file could ask for a huge model.
func (t *tree) checkSize() error {
	const maxBytes, pointerSize = 64 << 20, 8
	sizes, depths, widths := make([]int, len(t.classes)), make([]int, len(t.classes)), make([]int, len(t.classes))
	for _, member := range t.members {
		sizes[member.class] += pointerSize
		widths[member.class]++
	}
	total := 0
	for i, c := range t.classes {
		sizes[i] += len(c.name) + 1
		if c.parent != noParent {
			sizes[i], depths[i] = sizes[i]+sizes[c.parent], depths[c.parent]+1
			widths[i] += widths[c.parent]
		}
		if widths[i] > maxMembers {
			return cmp.Or(c.at, t.members[len(t.members)-1].at).errorf("class %s has %d members with those that it inherits, and the limit is %d",
				c.name, widths[i], maxMembers)
		}
		if depths[i] > maxNesting {
			return c.at.errorf("classes nest deeper than the limit of %d", maxNesting)
		}
		if total += sizes[i]; total > maxBytes {
			return c.at.errorf("the classes, with all that they inherit, pass the limit of %d MiB", maxBytes>>20)
		}
	}
	return nil
}

func (m *Model) linkObjects(t *tree) {
	m.objectClasses = allocate[ObjectClass](len(t.classes))
	m.attributes = allocate[Attribute](len(t.members))
	for i, def := range t.members {
		*m.attributes[i] = Attribute{
			Handle: AttributeHandle(i + 1), Name: def.name, Class: m.objectClasses[def.class],
			Datatype: m.usable(def.datatype), Dimensions: def.delivery.dimensions,
			Order: def.delivery.orderOrDefault(), Transportation: cmp.Or(def.delivery.transportation, reliable),
		}
	}
	attributes := inherit(t, m.attributes)
	for i, def := range t.classes {
		*m.objectClasses[i] = ObjectClass{
			Handle: ObjectClassHandle(i + 1), Name: def.name, Path: m.objectIndex.paths[i],
			Parent: m.ObjectClassByHandle(ObjectClassHandle(def.parent + 1)), Attributes: attributes[i],
			Dimensions: def.delivery.dimensions, DirectedInteractions: def.directed, model: m,
		}
	}
}

func (m *Model) linkInteractions(t *tree) {
	m.interactionClasses = allocate[InteractionClass](len(t.classes))
	m.parameters = allocate[Parameter](len(t.members))
	for i, def := range t.members {
		*m.parameters[i] = Parameter{
			Handle: ParameterHandle(i + 1), Name: def.name, Class: m.interactionClasses[def.class],
			Datatype: m.usable(def.datatype),
		}
	}
	parameters := inherit(t, m.parameters)
	for i, def := range t.classes {
		*m.interactionClasses[i] = InteractionClass{
			Handle: InteractionClassHandle(i + 1), Name: def.name, Path: m.interactionIndex.paths[i],
			Parent: m.InteractionClassByHandle(InteractionClassHandle(def.parent + 1)), Parameters: parameters[i],
			Order: def.delivery.orderOrDefault(), Transportation: cmp.Or(def.delivery.transportation, reliable),
			Dimensions: def.delivery.dimensions, model: m,
		}
	}
}

func (d delivery) orderOrDefault() Order {
	if d.order == Timestamp.String() {
		return Timestamp
	}
	return Receive
}

// inherit returns the members of each class, inherited first.
func inherit[M any](t *tree, members []M) [][]M {
	lists := make([][]M, len(t.classes))
	for i, def := range t.members {
		lists[def.class] = append(lists[def.class], members[i])
	}
	for i, c := range t.classes {
		if c.parent != noParent {
			lists[i] = slices.Concat(lists[c.parent], lists[i])
		}
		lists[i] = slices.Clip(lists[i])
	}
	return lists
}

// allocate returns n new values that share one allocation.
func allocate[T any](n int) []*T {
	values, pointers := make([]T, n), make([]*T, n)
	for i := range values {
		pointers[i] = &values[i]
	}
	return pointers
}

// usable returns the named datatype, or nil if it is undefined or cannot be encoded.
func (m *Model) usable(name string) *Datatype {
	if t := m.byName[name]; t != nil && t.flaw == "" {
		return t
	}
	return nil
}
