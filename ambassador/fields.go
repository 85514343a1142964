package ambassador

import (
	"reflect"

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
func (fields Fields) Decode(v any) error { return fields.decode(v, class{}) }

func (fields Fields) decode(v any, of class) error {
	if plain, ok := v.(*Values); ok && plain != nil {
		return fields.decodePlain(plain)
	}
	target := reflect.ValueOf(v)
	if target.Kind() != reflect.Pointer || target.Elem().Kind() != reflect.Struct {
		return ErrCouldNotDecode.with("cannot decode into %T: give a pointer to a struct or to a Values", v)
	}
	members, err := membersOf(target.Elem().Type())
	if err != nil {
		return ErrCouldNotDecode.with("%v", err)
	}
	filled := 0
	for _, f := range fields {
		member := members.find(f.Name)
		if member == nil {
			continue
		}
		filled++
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
	if filled < len(members) {
		return of.check(members)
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

// set replaces or adds a field.
func (fields *Fields) set(f Field) {
	for i := range *fields {
		if (*fields)[i].Name == f.Name {
			(*fields)[i] = f
			return
		}
	}
	*fields = append(*fields, f)
}
