package world

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
)

// member is a struct field that stands for an attribute.
type member struct {
	name      string // from the tag, or else the field's own
	field     reflect.StructField
	attribute *omt.Attribute
}

// membersOf matches a struct to a class, by the mailbox's rules.
func membersOf(t reflect.Type, class *omt.ObjectClass) (members []member, err error) {
	if t.Kind() != reflect.Struct {
		return nil, fmt.Errorf("an entity of %s must be a struct, and %v is not", class.Path, t)
	}
	all := appendMembers(nil, t, nil)
	for _, m := range all {
		if slices.ContainsFunc(all, func(n member) bool { return n.name == m.name && len(n.field.Index) < len(m.field.Index) }) {
			continue // hidden, as in Go
		}
		if m.attribute, err = findAttribute(class, m.name); err != nil {
			return nil, fmt.Errorf("%w: %v.%s: %w (tag a field `hla:\"-\"` to keep it local)", ambassador.ErrNameNotFound, t, m.field.Name, err)
		}
		if i := indexOf(members, m.attribute.Name); i >= 0 {
			return nil, fmt.Errorf("%v.%s and %s both stand for %s.%s", t, members[i].field.Name, m.field.Name, class.Path, m.attribute.Name)
		}
		if err := m.checkType(); err != nil {
			return nil, fmt.Errorf("%w: %v.%s cannot hold %s.%s: %w", ambassador.ErrCouldNotDecode, t, m.field.Name, class.Path, m.attribute.Name, err)
		}
		members = append(members, m)
	}
	if len(members) == 0 {
		return nil, fmt.Errorf("%v has no exported field for an attribute of %s", t, class.Path)
	}
	return members, nil
}

func appendMembers(members []member, t reflect.Type, path []int) []member {
	for field := range t.Fields() {
		field.Index = slices.Concat(path, field.Index)
		switch tag := field.Tag.Get("hla"); {
		case tag == "" && field.Anonymous && field.Type.Kind() == reflect.Struct:
			members = appendMembers(members, field.Type, field.Index)
		case tag == "" && field.IsExported():
			members = append(members, member{name: field.Name, field: field})
		case tag != "-" && field.IsExported():
			members = append(members, member{name: tag, field: field})
		}
	}
	return members
}

// findAttribute prefers the very name to one that is alike.
func findAttribute(class *omt.ObjectClass, name string) (*omt.Attribute, error) {
	exact, err := class.Attribute(name)
	if err == nil {
		return exact, nil
	}
	for _, a := range slices.Backward(class.Attributes) {
		if strings.EqualFold(strings.ReplaceAll(a.Name, "_", ""), strings.ReplaceAll(name, "_", "")) {
			return a, nil
		}
	}
	return nil, err
}

func indexOf(members []member, attribute string) int {
	for i := range members {
		if members[i].attribute.Name == attribute {
			return i
		}
	}
	return -1
}

// checkType decodes a sample: the shortest run of zero bytes that is a value of
// the datatype. The field's own zero would not do, as "" names no enumerator.
// A datatype with no such sample is left for Send and Apply to check.
func (m *member) checkType() error {
	zeros := make([]byte, 512)
	for size := range zeros {
		if _, err := m.attribute.Datatype.Decode(zeros[:size]); err == nil {
			_, err = m.decode(zeros[:size])
			return err
		}
	}
	return nil
}

// decode shares no memory with the entity, so a copy of its old value stays as it was.
func (m *member) decode(data []byte) (reflect.Value, error) {
	target := reflect.New(m.field.Type)
	return target.Elem(), m.attribute.Datatype.DecodeInto(data, target.Interface())
}

// encode never returns nil without an error.
func (m *member) encode(buffer []byte, field reflect.Value) ([]byte, error) {
	if buffer == nil {
		buffer = []byte{}
	}
	return m.attribute.Datatype.Append(buffer[:0], field.Addr().Interface()) // a pointer needs no allocation
}

func leftOut(field reflect.Value) bool {
	return (field.Kind() == reflect.Pointer || field.Kind() == reflect.Interface) && field.IsNil()
}
