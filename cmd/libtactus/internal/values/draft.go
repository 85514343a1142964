package values

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"math"
	"strconv"
	"unicode/utf8"

	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
)

// Draft collects the values of the next update or interaction. The zero Draft is empty.
type Draft struct{ members map[string]any }

// JSON is the text of a value of any shape.
type JSON string

// Set puts a float64, int64, bool, string, []byte or [JSON] at a path. It keeps no
// reference to the value. The FOM has its say only when the draft is sent.
func (d *Draft) Set(text string, value any) error {
	path, err := ParsePath(text)
	if err != nil {
		return err
	}
	if value, err = plain(value); err != nil {
		return err
	}
	if value, err = put(d.members, path, 0, value); err != nil {
		return err
	}
	members, ok := value.(map[string]any)
	if !ok {
		return fault.New(fault.BadArgument, "the empty path stands for all values, and takes only a JSON object")
	}
	d.members = members
	return nil
}

// Clear empties the draft.
func (d *Draft) Clear() { d.members = nil }

// Marshal returns the values as a JSON object.
func (d *Draft) Marshal() (json.RawMessage, error) {
	if d.members == nil {
		return json.RawMessage("{}"), nil
	}
	return json.Marshal(d.members)
}

// put returns node with the value at path[depth:]. It writes only on the way back
// up, so that a failure changes nothing.
func put(node any, path Path, depth int, value any) (any, error) {
	if depth == len(path) {
		return value, nil
	}
	if path[depth].Name == "" {
		return putElement(node, path, depth, value)
	}
	record, ok := node.(map[string]any)
	if !ok && node != nil {
		return nil, fault.New(fault.BadArgument, "%s: %s has been set, and not as a record", path, path[:depth])
	}
	value, err := put(record[path[depth].Name], path, depth+1, value)
	if err != nil {
		return nil, err
	}
	if record == nil {
		record = map[string]any{}
	}
	record[path[depth].Name] = value
	return record, nil
}

func putElement(node any, path Path, depth int, value any) (any, error) {
	list, ok := node.([]any)
	index := path[depth].Index
	switch {
	case !ok && node != nil:
		return nil, fault.New(fault.BadArgument, "%s: %s has been set, and not as an array", path, path[:depth])
	case index > len(list):
		return nil, fault.New(fault.BadArgument, "%s: set %s[%d] first; indexes start at 0", path, path[:depth], len(list))
	case index == len(list):
		list = append(list, nil)
	}
	value, err := put(list[index], path, depth+1, value)
	if err != nil {
		return nil, err
	}
	list[index] = value
	return list, nil
}

// plain returns what encoding/json writes in the gateway's form, with nothing lost.
func plain(value any) (any, error) {
	switch v := value.(type) {
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return string(Number(v)), nil
		}
		return Number(v), nil
	case []byte:
		return map[string]any{"base64": base64.StdEncoding.EncodeToString(v)}, nil
	case string:
		if !utf8.ValidString(v) {
			return nil, fault.New(fault.BadArgument, "the string %.40q is not UTF-8", v)
		}
	case JSON:
		return decode([]byte(v))
	}
	return value, nil
}

func decode(text []byte) (value any, err error) {
	if !utf8.Valid(text) {
		return nil, fault.New(fault.BadArgument, "the JSON %.40q is not UTF-8", text)
	}
	// A Decoder alone would overlook anything after the first value.
	if err := json.Unmarshal(text, new(json.RawMessage)); err != nil {
		return nil, fault.New(fault.BadArgument, "%.40q is not JSON: %v", text, err)
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	err = decoder.Decode(&value)
	return value, err
}

// Number returns a float as text that means the same to a float and, if it is whole,
// to a 64-bit integer. The shortest form of 2^60, for one, is another integer.
func Number(v float64) json.Number {
	switch {
	case math.IsInf(v, 1):
		return "Infinity"
	case math.IsInf(v, -1):
		return "-Infinity"
	case v == math.Trunc(v) && math.Abs(v) < 1<<64:
		return json.Number(strconv.FormatFloat(v, 'f', 0, 64))
	}
	return json.Number(strconv.FormatFloat(v, 'g', -1, 64))
}
