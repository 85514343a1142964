package gateway

import (
	"bytes"
	"encoding/json"
)

// These walk JSON that is known to be valid. Decoding a request through maps and
// reflection took a sixth of the gateway's time.

// entry is a key of a JSON object, and its value as written.
type entry struct{ key, value []byte }

// appendEntries appends the entries of an object.
func appendEntries(list []entry, object []byte) []entry {
	for rest := skipFill(bytes.TrimSpace(object)[1:]); rest[0] != '}'; {
		var e entry
		e.key, rest = cutValue(rest)
		e.value, rest = cutValue(rest)
		e.key = unquote(e.key)
		list = append(list, e)
	}
	return list
}

func isFill(c byte) bool { return c <= ' ' || c == ',' || c == ':' }

func skipFill(text []byte) []byte {
	for isFill(text[0]) {
		text = text[1:]
	}
	return text
}

// cutValue cuts the first value from the inside of an object.
func cutValue(text []byte) (value, rest []byte) {
	i := 0
	for depth := 0; depth > 0 || text[i] != '}' && !isFill(text[i]); i++ {
		switch text[i] {
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		case '"':
			for i++; text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
		}
	}
	return text[:i], skipFill(text[i:])
}

func unquote(text []byte) []byte {
	if bytes.IndexByte(text, '\\') < 0 {
		return text[1 : len(text)-1]
	}
	var s string
	_ = json.Unmarshal(text, &s) // it is a valid string
	return []byte(s)
}

// decodeValue returns a value as encoding/json does, with exact numbers.
func decodeValue(text []byte) (value any) {
	switch c := text[0]; {
	case c == '"':
		return string(unquote(text))
	case c == '-' || '0' <= c && c <= '9':
		return json.Number(text)
	case c == '{' && len(text) < 1<<10: // as a walk for each level of a deep one would add up
		return decodeObject(map[string]any{}, text)
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	_ = decoder.Decode(&value) // it is valid
	return value
}

func decodeObject(into map[string]any, object []byte) map[string]any {
	var room [8]entry
	for _, e := range appendEntries(room[:0], object) {
		into[string(e.key)] = decodeValue(e.value)
	}
	return into
}
