package ambassador

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/tactus-rti/tactus/omt"
)

// structMember is a struct field that stands for an attribute or a parameter.
type structMember struct {
	name  string
	index []int
}

type structMembers []structMember

var membersByType sync.Map // of reflect.Type to structMembers

func membersOf(t reflect.Type) (structMembers, error) {
	if cached, ok := membersByType.Load(t); ok {
		return cached.(structMembers), nil
	}
	all := appendMembers(nil, t, nil)
	// As in Go, a field hides one of its name in an embedded struct.
	members := slices.DeleteFunc(slices.Clone(all), func(m structMember) bool {
		return slices.ContainsFunc(all, func(n structMember) bool { return n.name == m.name && len(n.index) < len(m.index) })
	})
	if len(members) == 0 && t.NumField() > 0 {
		return nil, fmt.Errorf("%v has no exported field: begin their names with a capital", t)
	}
	membersByType.Store(t, members)
	return members, nil
}

// appendMembers flattens embedded structs, which is how Go spells a superclass.
func appendMembers(members structMembers, t reflect.Type, path []int) structMembers {
	for field := range t.Fields() {
		tag, index := field.Tag.Get("hla"), append(path[:len(path):len(path)], field.Index...)
		switch {
		case tag == "" && field.Anonymous && field.Type.Kind() == reflect.Struct:
			members = appendMembers(members, field.Type, index)
		case tag == "" && field.IsExported():
			members = append(members, structMember{field.Name, index})
		case tag != "-" && field.IsExported():
			members = append(members, structMember{tag, index})
		}
	}
	return members
}

// find prefers the very name to one that is alike.
func (members structMembers) find(name string) (found *structMember) {
	for i := range members {
		if m := &members[i]; m.name == name {
			return m
		} else if found == nil && alike(m.name, name) {
			found = m
		}
	}
	return found
}

// alike reports whether two names differ in case and underscores at most, which
// is also how omt matches the fields of a record.
func alike(a, b string) bool {
	for {
		a, b = strings.TrimLeft(a, "_"), strings.TrimLeft(b, "_")
		if a == "" || b == "" {
			return a == b
		}
		x, m := utf8.DecodeRuneInString(a)
		y, n := utf8.DecodeRuneInString(b)
		if unicode.ToLower(x) != unicode.ToLower(y) {
			return false
		}
		a, b = a[m:], b[n:]
	}
}

// class is an object class or an interaction class, or neither.
type class struct {
	model       *omt.Model
	object      *omt.ObjectClass
	interaction *omt.InteractionClass
}

// check refuses a field that could never get a value. A subclass's members are
// allowed, so that one struct can serve a whole family.
func (c class) check(members structMembers) (err error) {
	for _, m := range members {
		switch {
		case c.object != nil && !hasAttribute(c.object, m.name) && !slices.ContainsFunc(c.model.ObjectClasses(),
			func(sub *omt.ObjectClass) bool { return sub.Is(c.object) && hasAttribute(sub, m.name) }):
			_, err = c.object.Attribute(m.name)
		case c.interaction != nil && !hasParameter(c.interaction, m.name) && !slices.ContainsFunc(c.model.InteractionClasses(),
			func(sub *omt.InteractionClass) bool { return sub.Is(c.interaction) && hasParameter(sub, m.name) }):
			_, err = c.interaction.Parameter(m.name)
		}
		if err != nil {
			return ErrNameNotFound.with("%v (tag a field `hla:\"-\"` to leave it out)", err)
		}
	}
	return nil
}

func hasAttribute(c *omt.ObjectClass, name string) bool {
	return slices.ContainsFunc(c.Attributes, func(a *omt.Attribute) bool { return alike(a.Name, name) })
}

func hasParameter(c *omt.InteractionClass, name string) bool {
	return slices.ContainsFunc(c.Parameters, func(p *omt.Parameter) bool { return alike(p.Name, name) })
}
