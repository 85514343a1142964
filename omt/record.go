package omt

import (
	"cmp"
	"reflect"
	"slices"
)

// recordSource gives the fields of a record or variant record from a map or a struct.
type recordSource struct {
	t       *Datatype
	v       reflect.Value
	plain   map[string]any // v, when it has this type, which is read without allocating
	indexes [][]int        // for a struct
	found   int            // how many of a map's keys were used
}

func newRecordSource(t *Datatype, v reflect.Value) (recordSource, *fault) {
	s := recordSource{t: t, v: v}
	var f *fault
	switch {
	case v.Kind() == reflect.Struct:
		s.indexes, f = t.structIndexes(v.Type())
	case isRecordMap(v.Type()):
		s.plain, _ = v.Interface().(map[string]any)
	default:
		f = mismatch(t, v)
	}
	return s, f
}

func isRecordMap(t reflect.Type) bool {
	return t.Kind() == reflect.Map && t.Key().Kind() == reflect.String
}

// field returns the value for the i'th field, which is invalid if there is none.
func (s *recordSource) field(i int) reflect.Value {
	if s.v.Kind() == reflect.Struct {
		if s.indexes[i] == nil {
			return reflect.Value{}
		}
		return s.v.FieldByIndex(s.indexes[i])
	}
	var v reflect.Value
	if name := s.t.fields[i].name; s.plain != nil {
		v = reflect.ValueOf(s.plain[name])
	} else {
		v = s.v.MapIndex(reflect.ValueOf(name).Convert(s.v.Type().Key()))
	}
	if v.IsValid() {
		s.found++
	}
	return v
}

// checkKeys refuses a map's keys that name no field, or one that is not wanted.
func (s *recordSource) checkKeys(wanted func(field int) bool) *fault {
	if s.v.Kind() != reflect.Map || s.v.Len() == s.found {
		return nil
	}
	keys := namesOf(s.v.MapKeys(), reflect.Value.String)
	slices.Sort(keys)
	for _, key := range keys {
		i := s.t.fieldIndex(key)
		if i < 0 {
			return faultf("has no field %.60q%s", key, didYouMean(key, s.t.fieldNames()))
		}
		if !wanted(i) {
			return faultf("is not the alternative that this %s chooses", s.t.fields[0].name).inField(key)
		}
	}
	return nil
}

// structIndexes returns, for each field of a record, the index of its field in a struct, or nil.
func (l *layout) structIndexes(goType reflect.Type) ([][]int, *fault) {
	if cached, ok := l.structFields.Load(goType); ok {
		return cached.([][]int), nil
	}
	indexes := make([][]int, len(l.fields))
	if f := l.matchStruct(goType, nil, indexes); f != nil {
		return nil, f
	}
	l.structFields.Store(goType, indexes)
	return indexes, nil
}

func (l *layout) matchStruct(goType reflect.Type, prefix []int, indexes [][]int) *fault {
	for goField := range goType.Fields() {
		tag, index := goField.Tag.Get("hla"), slices.Concat(prefix, goField.Index)
		name := cmp.Or(tag, goField.Name)
		i := l.fieldIndex(name)
		if i < 0 && tag == "" {
			i = slices.IndexFunc(l.fields, func(f field) bool { return fold(f.name) == fold(name) })
		}
		switch {
		case tag == "-":
		case goField.Anonymous && goField.Type.Kind() == reflect.Struct && tag == "" && (i < 0 || !goField.IsExported()):
			if f := l.matchStruct(goField.Type, index, indexes); f != nil {
				return f
			}
		case !goField.IsExported():
		case i < 0:
			hint := cmp.Or(didYouMean(name, l.fieldNames()), "; the tag `hla:\"-\"` leaves it out")
			return faultf("has no field %q for %v%s", name, goType, hint)
		case indexes[i] != nil:
			return faultf("matches two fields of %v", goType).inField(l.fields[i].name)
		default:
			// Several alternatives may have one name.
			for j, f := range l.fields {
				if f.name == l.fields[i].name {
					indexes[j] = index
				}
			}
		}
	}
	return nil
}
