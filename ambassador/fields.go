package ambassador

import (
	"bytes"
	"reflect"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/tactus-rti/tactus/omt"
)

// Values are attribute or parameter values by name, as plain Go values.
type Values = map[string]any

// Field is one attribute or parameter value, still encoded.
type Field struct {
	Name     string
	Datatype *omt.Datatype // nil if the FOM gives none
	Data     []byte
}

// Fields are the values of a message or an object.
type Fields []Field

// Decode stores the values in v, which points to a struct or to a [Values].
// Struct fields are matched as for [Mailbox.Update]. Values with no field are
// passed over, and fields with no value are left as they are; a pointer field
// shows whether its value came. It fails with [ErrCouldNotDecode].
func (fields Fields) Decode(v any) error {
	if plain, ok := v.(*Values); ok && plain != nil {
		return fields.decodePlain(plain)
	}
	target := reflect.ValueOf(v)
	if target.Kind() != reflect.Pointer || target.Elem().Kind() != reflect.Struct {
		return ErrCouldNotDecode.with("cannot decode into %T: give a pointer to a struct or to a Values", v)
	}
	members := membersOf(target.Elem().Type())
	for _, f := range fields {
		member := members.find(f.Name)
		if member == nil {
			continue
		}
		into := target.Elem().FieldByIndex(member.index)
		if into.Kind() == reflect.Pointer {
			into.Set(reflect.New(into.Type().Elem()))
		} else {
			into = into.Addr()
		}
		if err := f.Datatype.DecodeInto(f.Data, into.Interface()); err != nil {
			return ErrCouldNotDecode.with("%s: %v", f.Name, err)
		}
	}
	return nil
}

func (fields Fields) decodePlain(into *Values) error {
	if *into == nil {
		*into = make(Values, len(fields))
	}
	for _, f := range fields {
		value, err := f.Datatype.Decode(f.Data)
		if err != nil {
			return ErrCouldNotDecode.with("%s: %v", f.Name, err)
		}
		(*into)[f.Name] = value
	}
	return nil
}

// set replaces or adds a field. It copies the data, so that a value that seldom
// changes does not pin the frame that it came in.
func (fields *Fields) set(f Field) {
	f.Data = bytes.Clone(f.Data)
	for i := range *fields {
		if (*fields)[i].Name == f.Name {
			(*fields)[i] = f
			return
		}
	}
	*fields = append(*fields, f)
}

// structMember is a struct field that stands for an attribute or a parameter.
type structMember struct {
	name  string
	index []int
}

type structMembers []structMember

var membersByType sync.Map // of reflect.Type to structMembers

func membersOf(t reflect.Type) structMembers {
	if cached, ok := membersByType.Load(t); ok {
		return cached.(structMembers)
	}
	all := appendMembers(nil, t, nil)
	// As in Go, a field hides one of its name in an embedded struct.
	members := slices.DeleteFunc(slices.Clone(all), func(m structMember) bool {
		return slices.ContainsFunc(all, func(n structMember) bool { return n.name == m.name && len(n.index) < len(m.index) })
	})
	membersByType.Store(t, members)
	return members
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
