package launcher

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/suggest"
	"github.com/tactus-rti/tactus/internal/yamltree"
)

// maxProperties is what fits in an environment variable on every system.
const maxProperties = 30 << 10

// Axis is a property that a study sweeps, and the values that it takes.
type Axis struct {
	Property string // as FEDERATE.PROPERTY
	Values   []json.RawMessage
}

func (r *reader) readProperties(v yamltree.Value) map[string]json.RawMessage {
	if v.Kind == yamltree.Null {
		return nil
	}
	if v.Kind != yamltree.Map {
		r.Wrong(v, "names and values")
		return nil
	}
	properties := map[string]json.RawMessage{}
	for _, field := range v.Fields {
		properties[field.Key] = r.JSON(field.Value, maxProperties)
	}
	if len(encodeProperties(properties)) > maxProperties {
		r.Faultf(v.Line, "the properties take more than %d KiB; put the data in a file, and its path here", maxProperties>>10)
	}
	return properties
}

// encodeProperties returns a JSON object, or nothing for no properties.
func encodeProperties(properties map[string]json.RawMessage) json.RawMessage {
	if len(properties) == 0 {
		return nil
	}
	text, _ := json.Marshal(properties) // each value is valid JSON
	return text
}

func (r *reader) readSweep(v yamltree.Value) {
	if v.Kind != yamltree.Map {
		r.Wrong(v, "properties, each with a list of values")
		return
	}
	for _, field := range v.Fields {
		axis := Axis{Property: field.Key}
		if _, _, err := r.file.property(field.Key); err != nil {
			r.Faultf(field.Line, "sweep: %v", err)
		} else if len(field.Value.Items) == 0 {
			r.Faultf(field.Line, "sweep: %s needs a list of values, as in `%[1]s: [2, 3, 4]`", field.Key)
		}
		for _, item := range field.Value.Items {
			if item.Kind == yamltree.Null && !item.Plain {
				r.Faultf(field.Line, `sweep: a value of %s is empty; remove it, or write "" or null`, field.Key)
			}
			axis.Values = append(axis.Values, r.JSON(item, maxProperties))
			if _, err := r.file.With(field.Key, axis.Values[len(axis.Values)-1]); err != nil && r.Err() == nil {
				r.Faultf(field.Line, "sweep: %v", err)
			}
		}
		r.file.Sweep = append(r.file.Sweep, axis)
	}
}

// property finds FEDERATE.PROPERTY. Either name may have dots of its own. The property
// must be in the file or its assembly, so that a slip cannot pass for a setting that has no effect.
func (f *File) property(path string) (federate int, name string, err error) {
	var all []string
	for i, federate := range f.Federates {
		for _, name := range slices.Concat(slices.Sorted(maps.Keys(federate.Properties)), federate.Assembly.settings()) {
			if path == federate.Name+"."+name {
				return i, name, nil
			}
			all = append(all, federate.Name+"."+name)
		}
	}
	if nearest, ok := suggest.Nearest(path, all); ok {
		return 0, "", fmt.Errorf("there is no property %q; did you mean %q?", path, nearest)
	}
	if len(all) == 0 {
		return 0, "", fmt.Errorf("there is no property %q; name one as FEDERATE.PROPERTY, and give it a value under that federate's properties", path)
	}
	return 0, "", fmt.Errorf("there is no property %q; the file's are %s", path, strings.Join(all, ", "))
}

// With returns a copy of the file in which a property, named as FEDERATE.PROPERTY, has
// another value.
func (f *File) With(property string, value json.RawMessage) (*File, error) {
	i, name, err := f.property(property)
	if err != nil {
		return nil, err
	}
	if !json.Valid(value) {
		return nil, fmt.Errorf("the value of %s is not JSON: %.60s", property, value)
	}
	changed := *f
	changed.Federates = slices.Clone(f.Federates)
	federate := &changed.Federates[i]
	federate.Properties = map[string]json.RawMessage{}
	maps.Copy(federate.Properties, f.Federates[i].Properties)
	if federate.Properties[name] = value; federate.Assembly.settings() != nil {
		if _, err := federate.buildAssembly(nil); err != nil {
			return nil, err
		}
	}
	return &changed, nil
}
