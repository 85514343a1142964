package ambassador

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
)

// Properties stores the federate's properties from the federation file in v, as
// [json.Unmarshal] does, but a name matches a field whatever its case, underscores and hyphens.
// It needs no join, so they can decide the [Config]. Fields that
// the file does not mention keep their values, which are thus the defaults. So that a
// slip cannot spoil a study, a property with no field in a struct is an error.
func Properties(v any) error {
	text := os.Getenv(wire.EnvProperties)
	if text == "" {
		return nil
	}
	var given any
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&given); err != nil {
		return fmt.Errorf("%s: %w", wire.EnvProperties, err)
	}
	written := spellings{}
	if err := written.match(given, reflect.TypeOf(v)); err != nil {
		return err
	}
	plain, err := json.Marshal(respell(given)) // so that 1e4 fits an int
	if err != nil {
		return fmt.Errorf("%s: %w", wire.EnvProperties, err)
	}
	decoder = json.NewDecoder(bytes.NewReader(plain))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(v)
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && e.Field != "" {
		return fmt.Errorf("the property %s is %s, and the model wants %v; change it in the federation file", written.path(e.Field), e.Value, e.Type)
	} else if err == nil {
		return nil
	}
	if name, ok := strings.CutPrefix(err.Error(), "json: unknown field "); ok {
		return fmt.Errorf("the model has no property %s; check its spelling in the federation file", name)
	}
	return fmt.Errorf("properties: %w", err)
}

// spellings are the keys of the federation file, by the names of the fields that they match.
type spellings map[string]string

// match renames the keys in a decoded value after the fields of t, at any depth.
func (s spellings) match(value any, t reflect.Type) (err error) {
	for t != nil && t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t == nil || reflect.PointerTo(t).Implements(reflect.TypeFor[json.Unmarshaler]()) {
		return nil
	}
	object, _ := value.(map[string]any)
	switch items, _ := value.([]any); t.Kind() {
	case reflect.Struct:
		return s.matchFields(object, t)
	case reflect.Map:
		items = slices.Collect(maps.Values(object))
		fallthrough
	case reflect.Slice, reflect.Array:
		for _, item := range items {
			err = cmp.Or(err, s.match(item, t.Elem()))
		}
	}
	return err
}

func (s spellings) matchFields(object map[string]any, t reflect.Type) error {
	var fields structMembers
	for _, field := range reflect.VisibleFields(t) {
		if tag, _, _ := strings.Cut(field.Tag.Get("json"), ","); field.IsExported() && tag != "-" {
			fields = append(fields, structMember{cmp.Or(tag, field.Name), field.Index})
		}
	}
	given, taken := maps.Clone(object), map[string]string{}
	clear(object)
	for _, key := range slices.Sorted(maps.Keys(given)) {
		field := cmp.Or(fields.find(key), fields.find(strings.ReplaceAll(key, "-", "_")))
		if field == nil {
			object[key] = given[key] // for the decoder to refuse
			continue
		}
		if other, twice := taken[field.name]; twice {
			return fmt.Errorf("the properties %q and %q are the same to the model; keep one in the federation file", other, key)
		}
		object[field.name], taken[field.name], s[field.name] = given[key], key, key
		if err := s.match(given[key], t.FieldByIndex(field.index).Type); err != nil {
			return err
		}
	}
	return nil
}

// path returns a path of fields as the file spells it.
func (s spellings) path(fields string) string {
	parts := strings.Split(fields, ".")
	for i, part := range parts {
		parts[i] = cmp.Or(s[part], part)
	}
	return strings.Join(parts, ".")
}
