package translate

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// Values are a message's fields as encoding/json decodes them, with exact numbers.
// A path leads into them by names joined with dots.
type Values = map[string]any

func decode(text []byte, into any) error {
	if !json.Valid(text) {
		return errors.New("not JSON")
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	return decoder.Decode(into)
}

// Decode reads the values of a request or an event.
func Decode(text json.RawMessage) (Values, error) {
	values := Values{}
	if len(text) > 0 && (decode(text, &values) != nil || values == nil) {
		return nil, fmt.Errorf(`want an object such as {"speed":3.5}, got %.60s`, text)
	}
	return values, nil
}

// Encode writes values, or one of them, as JSON.
func Encode(value any) json.RawMessage {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // it holds only what JSON can
	// Some readers end a line at U+0085.
	return bytes.ReplaceAll(bytes.TrimSuffix(b.Bytes(), []byte("\n")), []byte("\u0085"), []byte(`\u0085`))
}

// Text writes a value as a cell: text as it is, and anything else as JSON.
func Text(value any) string {
	if text, ok := value.(string); ok {
		return text
	}
	return string(Encode(value))
}

// Get returns the value at a path, or nil.
func Get(values Values, path string) any {
	name, rest, deeper := strings.Cut(path, ".")
	if !deeper {
		return values[name]
	}
	inner, _ := values[name].(Values)
	return Get(inner, rest)
}

// take removes and returns the value at a path, with any record that this empties.
func take(values Values, path string) any {
	name, rest, deeper := strings.Cut(path, ".")
	value := values[name]
	if deeper {
		inner, _ := value.(Values)
		if value = take(inner, rest); value == nil || len(inner) > 0 {
			return value
		}
	}
	delete(values, name)
	return value
}

// put sets the value at a path, unless something is in the way.
func put(values Values, path string, value any) bool {
	name, rest, deeper := strings.Cut(path, ".")
	if !deeper {
		free := values[name] == nil
		if free {
			values[name] = value
		}
		return free
	}
	if values[name] == nil {
		values[name] = Values{}
	}
	inner, ok := values[name].(Values)
	return ok && put(inner, rest, value)
}
