package ambassador

import (
	"reflect"
	"slices"

	"github.com/tactus-rti/tactus/omt"
)

// encoder turns a federate's Go values into encoded ones. Its results are valid
// until its next use.
type encoder struct {
	data            []byte
	attributeValues []AttributeValue
	parameterValues []ParameterValue
}

func (e *encoder) attributes(class *omt.ObjectClass, values any) ([]AttributeValue, error) {
	e.data, e.attributeValues = e.data[:0], e.attributeValues[:0]
	err := eachValue(values, func(name string, value any) error {
		a, err := findMember(class.Attributes, func(a *omt.Attribute) string { return a.Name }, class.Attribute, name)
		if err != nil {
			return err
		}
		data, err := e.encode(class.Path, a.Name, a.Datatype, value)
		e.attributeValues = append(e.attributeValues, AttributeValue{a.Handle, data})
		return err
	})
	return e.attributeValues, err
}

func (e *encoder) parameters(model *omt.Model, className string, values any) (omt.InteractionClassHandle, []ParameterValue, error) {
	class, err := model.InteractionClass(className)
	if err != nil {
		return 0, nil, nameError(err)
	}
	e.data, e.parameterValues = e.data[:0], e.parameterValues[:0]
	err = eachValue(values, func(name string, value any) error {
		p, err := findMember(class.Parameters, func(p *omt.Parameter) string { return p.Name }, class.Parameter, name)
		if err != nil {
			return err
		}
		data, err := e.encode(class.Path, p.Name, p.Datatype, value)
		e.parameterValues = append(e.parameterValues, ParameterValue{p.Handle, data})
		return err
	})
	return class.Handle, e.parameterValues, err
}

func (e *encoder) encode(class, member string, datatype *omt.Datatype, value any) ([]byte, error) {
	start := len(e.data)
	data, err := datatype.Append(e.data, value)
	if err != nil {
		return nil, ErrCouldNotEncode.with("%s.%s: %v", class, member, err)
	}
	e.data = data
	return data[start:], nil
}

// findMember prefers the very name to one that is alike. The class's own
// lookup comes last, as it is the one that words the error.
func findMember[M any](members []*M, nameOf func(*M) string, lookup func(string) (*M, error), name string) (*M, error) {
	for _, m := range slices.Backward(members) { // a subclass's member hides an inherited one
		if nameOf(m) == name {
			return m, nil
		}
	}
	for _, m := range slices.Backward(members) {
		if alike(nameOf(m), name) {
			return m, nil
		}
	}
	m, err := lookup(name)
	if err != nil {
		return nil, nameError(err)
	}
	return m, nil
}

// eachValue visits the values that a federate gives, in an order that is the
// same on every run.
func eachValue(values any, visit func(name string, value any) error) error {
	switch values := values.(type) {
	case nil:
		return nil
	case Values:
		names := make([]string, 0, 16)
		for name := range values {
			names = append(names, name)
		}
		slices.Sort(names)
		for _, name := range names {
			if err := visit(name, values[name]); err != nil {
				return err
			}
		}
		return nil
	case Fields:
		for _, f := range values {
			if err := visit(f.Name, omt.Raw(f.Data)); err != nil {
				return err
			}
		}
		return nil
	}
	v := reflect.Indirect(reflect.ValueOf(values))
	if v.Kind() == reflect.Map && v.Type().Key().Kind() == reflect.String {
		plain := make(Values, v.Len())
		for name, value := range v.Seq2() {
			plain[name.String()] = value.Interface()
		}
		return eachValue(plain, visit)
	}
	if v.Kind() != reflect.Struct {
		return ErrCouldNotEncode.with("cannot take values from %T: give a struct, or a map by name", values)
	}
	members, err := membersOf(v.Type())
	if err != nil {
		return ErrCouldNotEncode.with("%v", err)
	}
	for _, member := range members {
		field := v.FieldByIndex(member.index)
		if field.Kind() == reflect.Pointer && field.IsNil() {
			continue
		}
		if err := visit(member.name, field.Interface()); err != nil {
			return err
		}
	}
	return nil
}
