package values

import (
	"encoding/base64"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
)

// Value is one that has been received. Each level is split up when it is first
// asked for and then kept, so that a loop over a long array reads it once.
type Value struct {
	text     json.RawMessage // valid and compact; nil for a record that has been merged
	fields   map[string]*Value
	elements []*Value
}

// New returns the value of some valid JSON from the gateway.
func New(text []byte) *Value { return &Value{text: text} }

func (v *Value) startsWith(c byte) bool { return len(v.text) > 0 && v.text[0] == c }

func (v *Value) record() map[string]*Value {
	if v.fields == nil && v.startsWith('{') {
		var parts map[string]json.RawMessage
		_ = json.Unmarshal(v.text, &parts) // it is a valid object
		v.fields = make(map[string]*Value, len(parts))
		for name, text := range parts {
			v.fields[name] = New(text)
		}
	}
	return v.fields
}

func (v *Value) array() []*Value {
	if v.elements == nil && v.startsWith('[') {
		var parts []json.RawMessage
		_ = json.Unmarshal(v.text, &parts) // it is a valid array
		v.elements = make([]*Value, len(parts))
		for i, text := range parts {
			v.elements[i] = New(text)
		}
	}
	return v.elements
}

// Merge replaces the fields of the record v with those that newer has.
func (v *Value) Merge(newer *Value) {
	maps.Copy(v.record(), newer.record())
	v.text = nil
}

// At returns the value at a path, or nil.
func (v *Value) At(path Path) *Value {
	for _, step := range path {
		if v = v.part(step); v == nil {
			return nil
		}
	}
	return v
}

func (v *Value) part(step Step) *Value {
	if step.Name == "" {
		if list := v.array(); step.Index < len(list) {
			return list[step.Index]
		}
		return nil
	}
	if field := v.record()[step.Name]; field != nil {
		return field
	}
	for _, name := range slices.Sorted(maps.Keys(v.fields)) {
		if alike(name, step.Name) {
			return v.fields[name]
		}
	}
	return nil
}

// JSON returns the value's text.
func (v *Value) JSON() (string, error) {
	if v.text != nil {
		return string(v.text), nil
	}
	parts := make(map[string]json.RawMessage, len(v.fields))
	for name, field := range v.fields {
		parts[name] = field.text
	}
	text, err := json.Marshal(parts)
	return string(text), err
}

// Double returns the float that is nearest to a number.
func (v *Value) Double() (float64, error) {
	switch text := string(v.text); text {
	case `"NaN"`, `"Infinity"`, `"-Infinity"`:
		return strconv.ParseFloat(text[1:len(text)-1], 64)
	default:
		if x, err := strconv.ParseFloat(text, 64); err == nil {
			return x, nil
		}
	}
	return 0, v.isNot("a number")
}

// Int64 returns a whole number. It never rounds.
func (v *Value) Int64() (int64, error) {
	if n, err := strconv.ParseInt(string(v.text), 10, 64); err == nil {
		return n, nil
	}
	if x, err := v.Double(); err == nil && x == math.Trunc(x) && math.Abs(x) < 1<<63 {
		return int64(x), nil
	}
	return 0, v.isNot("a whole number that fits an int64_t")
}

// Boolean returns 1 for true and 0 for false.
func (v *Value) Boolean() (int, error) {
	switch string(v.text) {
	case "true":
		return 1, nil
	case "false":
		return 0, nil
	}
	return 0, v.isNot("a boolean")
}

// Text returns a string, or an enumerator's name.
func (v *Value) Text() (text string, err error) {
	if !v.startsWith('"') {
		return "", v.isNot("a string")
	}
	err = json.Unmarshal(v.text, &text)
	return text, err
}

// Bytes returns opaque or untyped data.
func (v *Value) Bytes() (string, error) {
	if fields := v.record(); len(fields) == 1 && fields["base64"] != nil {
		if text, err := fields["base64"].Text(); err == nil {
			if data, err := base64.StdEncoding.DecodeString(text); err == nil {
				return string(data), nil
			}
		}
	}
	return "", v.isNot("opaque data")
}

// Count returns how many elements an array has.
func (v *Value) Count() (int, error) {
	if !v.startsWith('[') {
		return 0, v.isNot("an array")
	}
	return len(v.array()), nil
}

func (v *Value) isNot(want string) error {
	text, _ := v.JSON() // only for the message
	return fault.New(fault.WrongType, "want %s, got %.60s", want, text)
}
