package core

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/space"
)

// renaming turns the handles of a save's model into those of the federation's. The two may
// have been merged in another order, or by another release.
type renaming struct {
	objectClass, attribute, interaction, parameter, dimension, transportation translation
}

// translation has the new handle for each old one. It panics for any other, which rebuild
// reports as damage.
type translation map[uint32]uint32

func (t translation) of(h uint32) uint32 {
	if t[h] == 0 && h != 0 {
		panic(fmt.Sprint("no definition has the handle ", h))
	}
	return t[h]
}

func (t translation) all(handles []uint32) (renamed []uint32) {
	for _, h := range handles {
		renamed = append(renamed, t.of(h))
	}
	return renamed
}

func (t translation) set(handles []uint32) (s set) {
	s.add(t.all(handles)...)
	return s
}

func (t translation) values(values wire.Values) (renamed wire.Values) {
	for h, data := range values.All {
		renamed = renamed.Append(t.of(h), data)
	}
	return renamed
}

// definition is one thing that a model defines.
type definition struct {
	name    string // unique in the model
	handle  uint32
	details string
	into    *translation
}

// definitions lists a model's, with the part of r that each belongs in.
func (r *renaming) definitions(model *omt.Model) (all []definition) {
	add := func(into *translation, handle uint32, name string, details ...any) {
		all = append(all, definition{name, handle, fmt.Sprintln(details...), into})
	}
	named := func(t *omt.Datatype) string {
		if t == nil {
			return ""
		}
		return t.Name
	}
	for _, c := range model.ObjectClasses() {
		add(&r.objectClass, uint32(c.Handle), "object class "+c.Path)
		for _, a := range c.Attributes {
			if a.Class.Handle == c.Handle {
				add(&r.attribute, uint32(a.Handle), "attribute "+a.Name+" of "+c.Path, named(a.Datatype))
			}
		}
	}
	for _, c := range model.InteractionClasses() {
		add(&r.interaction, uint32(c.Handle), "interaction class "+c.Path)
		for _, p := range c.Parameters {
			if p.Class.Handle == c.Handle {
				add(&r.parameter, uint32(p.Handle), "parameter "+p.Name+" of "+c.Path, named(p.Datatype))
			}
		}
	}
	for i, d := range model.Dimensions() {
		add(&r.dimension, uint32(i+1), "dimension "+d.Name, d.UpperBound)
	}
	for i, name := range termsOf(model).transportations {
		add(&r.transportation, uint32(i+1), "transportation "+name)
	}
	for _, t := range model.Datatypes() {
		details := []any{t.Kind, t.Encoding, named(t.Base), t.Units, t.Cardinality, t.Enumerators}
		for _, f := range t.Fields {
			details = append(details, f.Name, named(f.Datatype), f.Enumerators)
		}
		add(nil, 0, "datatype "+t.Name, details...)
	}
	return all
}

// standard reports whether the name is the management model's, which a release may extend.
func (d *definition) standard() bool {
	words := strings.Fields(strings.Replace(d.name, " class ", " ", 1))
	return len(words) > 1 && strings.HasPrefix(words[1], "HLA")
}

// difference names something in which two models differ, or is empty.
func difference(saved, present []definition) string {
	left := map[string]string{}
	for _, d := range saved {
		left[d.name] = d.details
	}
	for _, d := range present {
		switch details, found := left[d.name]; {
		case d.standard():
		case !found:
			return "its model has no " + d.name
		case details != d.details:
			return "its model has another " + d.name
		}
		delete(left, d.name)
	}
	for _, d := range saved {
		if _, found := left[d.name]; found && !d.standard() {
			return "only its model has the " + d.name
		}
	}
	return ""
}

// renamingFrom takes a saved model that the federation has, or had before a federate added to it.
func (x *Federation) renamingFrom(packed []byte) (*renaming, error) {
	model, err := omt.UnmarshalModel(packed)
	if err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	r := &renaming{translation{}, translation{}, translation{}, translation{}, translation{}, translation{}}
	saved, present := r.definitions(model), r.definitions(x.model)
	if why := difference(saved, present); why != "" &&
		!slices.ContainsFunc(x.earlierModels, func(m *omt.Model) bool { return difference(saved, r.definitions(m)) == "" }) {
		return nil, fmt.Errorf("it was made with another object model: %s", why)
	}
	handles := map[string]uint32{}
	for _, d := range present {
		handles[d.name] = d.handle
	}
	for _, d := range saved {
		if d.into != nil {
			(*d.into)[d.handle] = handles[d.name]
		}
	}
	return r, nil
}

func (r *renaming) box(saved space.Box) space.Box {
	box := slices.Clone(saved)
	for i := range box {
		box[i].Dimension = r.dimension.of(box[i].Dimension)
	}
	slices.SortFunc(box, func(a, b space.Range) int { return int(a.Dimension) - int(b.Dimension) })
	return box
}

// conveyed is for regions as [wire.Reflect] has them.
func (r *renaming) conveyed(saved []uint32) []uint32 {
	flat := slices.Clone(saved)
	for i := 0; i < len(flat); i++ {
		for n := flat[i]; n > 0; n, i = n-1, i+3 {
			flat[i+1] = r.dimension.of(flat[i+1])
		}
	}
	return flat
}

func (r *renaming) callback(m *wire.Message) {
	class, member := r.objectClass, r.attribute
	traits := services[m.Op].traits
	if traits&ofInteraction != 0 {
		class, member = r.interaction, r.parameter
	}
	m.Class, m.Values = class.of(m.Class), member.values(m.Values)
	switch m.Op {
	case wire.Reflect, wire.Receive, wire.ReceiveDirected:
		m.Code, m.Handles = r.transportation.of(m.Code), r.conveyed(m.Handles)
	case wire.AttributeTransportation, wire.InteractionTransportation:
		m.Code, m.Handles = r.transportation.of(m.Code), member.all(m.Handles)
	case wire.Synchronized:
	default:
		m.Handles = member.all(m.Handles)
	}
}
