package gateway

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/internal/suggest"
)

// ops lists each op's keys. Those that end in "!" are required.
var ops = map[string][]string{
	"login":     {"user!", "secret!"},
	"join":      {"federation", "name", "fom", "lookahead", "constrained", "publish", "subscribe", "federates", "time_type", "turns", "saves", "retractions", "flushes"},
	"publish":   {"class!", "attributes"},
	"subscribe": {"class!", "attributes", "region"},
	"request":   {"class!", "attributes"},
	"register":  {"class!", "object!", "region"},
	"update":    {"object!", "values!", "time", "id"},
	"send":      {"class!", "values", "time", "id", "region"},
	"delete":    {"object!", "time", "id"},
	"retract":   {"id!"},
	"next":      {"time", "available"},
	"advance":   {"time", "available"},
	"poll":      {"wait"},
	"sync":      {"label!"},
	"phase":     {},
	"schedule":  {"name!", "time!", "priority", "args"},
	"cancel":    {"name!", "args"},
	"stop":      {"time!"},
	"measure":   {"name!", "value!"},
	"resign":    {"failure"},

	"acquire":        {"object!", "attributes", "if_available"},
	"cancel_acquire": {"object!", "attributes"},
	"divest":         {"object!", "attributes"},
	"offer":          {"object!", "attributes"},
	"cancel_offer":   {"object!", "attributes"},
	"deny":           {"object!", "attributes"},

	"region":        {"region!", "ranges!"},
	"delete_region": {"region!"},
	"unsubscribe":   {"class!", "region!", "attributes"},
	"associate":     {"object!", "region!", "attributes"},
	"unassociate":   {"object!", "region!", "attributes"},

	"save":    {"label!", "time"},
	"restore": {"label!"},
	"state":   {"state", "failure"},
}

const oneObject = "a request is one JSON object on a line"

func (r *Request) parse(line []byte) (err error) {
	if line, err = validObject(line); err != nil {
		return err
	}
	var room [10]entry
	entries := appendEntries(room[:0], line)
	i := slices.IndexFunc(entries, func(e entry) bool { return string(e.key) == "op" })
	if i < 0 {
		return fmt.Errorf(`the key "op" is missing from %s; the ops are %s`, excerpt(line), strings.Join(slices.Sorted(maps.Keys(ops)), ", "))
	}
	if err := r.set("op", entries[i].value); err != nil {
		return err
	}
	known := ops[r.Op]
	if known == nil {
		return unknownOp(r.Op)
	}
	var seen, given uint // a bit for each known key
	for _, e := range slices.Delete(entries, i, i+1) {
		k := slices.IndexFunc(known, func(name string) bool { return strings.TrimSuffix(name, "!") == string(e.key) })
		switch {
		case string(e.key) == "op" || k >= 0 && seen&(1<<k) != 0:
			return fmt.Errorf("the key %q is given twice", e.key)
		case k < 0:
			return unknownKey(r.Op, string(e.key))
		case string(e.value) != "null":
			if err := r.set(strings.TrimSuffix(known[k], "!"), e.value); err != nil {
				return err
			}
			given |= 1 << k
		}
		seen |= 1 << k
	}
	for k, name := range known {
		if name, required := strings.CutSuffix(name, "!"); required && given&(1<<k) == 0 {
			return fmt.Errorf("%s needs the key %q", r.Op, name)
		}
	}
	return nil
}

// bareFloat matches a string, or a word that Python writes for a float that JSON lacks.
var bareFloat = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?Infinity|NaN`)

// validObject returns the line as a valid JSON object.
func validObject(line []byte) ([]byte, error) {
	switch {
	case !bytes.HasPrefix(bytes.TrimSpace(line), []byte("{")):
		return nil, fmt.Errorf("the line %s looks like a stray print: %s, and other text goes to standard error", excerpt(line), oneObject)
	case !utf8.Valid(line):
		return nil, fmt.Errorf("the line %s is not UTF-8; write that, or escape other characters as \\u00e9", excerpt(line))
	case json.Valid(line):
		return line, nil
	}
	mended := line
	if bytes.Contains(line, []byte("NaN")) || bytes.Contains(line, []byte("Infinity")) {
		mended = bareFloat.ReplaceAllFunc(line, func(word []byte) []byte {
			if word[0] == '"' {
				return word
			}
			return strconv.AppendQuote(nil, string(word))
		})
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(mended, new(json.RawMessage))); ok {
		return nil, fmt.Errorf("the line %s is not valid JSON (%v, at byte %d), or is a stray print: %s", excerpt(line), syntax, syntax.Offset, oneObject)
	}
	return mended, nil
}

func (r *Request) set(key string, value json.RawMessage) error {
	var want string
	switch field := r.field(key).(type) {
	case *string:
		want = "a string"
		if value[0] == '"' {
			*field = string(unquote(value))
			return nil
		}
	case *name:
		want = "a string that is not empty, or a number"
		if *field = name(numberIn(value)); value[0] == '"' {
			*field = name(unquote(value))
		}
		if *field != "" {
			return nil
		}
	case *ambassador.Ranges:
		want = `a pair of whole numbers from 0 for each dimension, such as {"X":[0,50]}`
		if *field = rangesIn(value); *field != nil {
			return nil
		}
	case *[]string:
		want = "a list of strings"
		if one := new(string); json.Unmarshal(value, one) == nil {
			*field = []string{*one}
			return nil
		} else if json.Unmarshal(value, field) == nil {
			return nil
		}
	case *bool, **bool:
		want = "true or false"
		if json.Unmarshal(value, field) == nil {
			return nil
		}
	case *json.Number:
		want = "a number"
		if *field = json.Number(numberIn(value)); *field != "" {
			return nil
		}
	case *float64:
		want = "a number"
		var err error
		if *field, err = strconv.ParseFloat(numberIn(value), 64); err == nil {
			return nil
		}
	case *int:
		want = "a whole number above zero"
		if n, err := strconv.ParseFloat(numberIn(value), 64); err == nil && n >= 1 && n <= math.MaxInt32 && n == math.Trunc(n) {
			*field = int(n)
			return nil
		}
	case *json.RawMessage:
		*field = value
		return nil
	}
	if key == "secret" {
		return fmt.Errorf("%s: want %s", key, want)
	}
	return fmt.Errorf("%s: want %s, got %s", key, want, excerpt(value))
}

// name is a key for which "" would mean that it is absent.
type name string

// rangesIn returns nil unless the value is an object of pairs.
func rangesIn(value json.RawMessage) ambassador.Ranges {
	var pairs map[string][]*float64 // a tool that computes its bounds may write 50.0
	if json.Unmarshal(value, &pairs) != nil {
		return nil
	}
	ranges := ambassador.Ranges{}
	for dimension, pair := range pairs {
		if len(pair) != 2 || slices.ContainsFunc(pair, func(x *float64) bool { return x == nil || *x < 0 || *x > math.MaxUint32 || *x != math.Trunc(*x) }) {
			return nil
		}
		ranges[dimension] = ambassador.Range{Lower: uint32(*pair[0]), Upper: uint32(*pair[1])}
	}
	return ranges
}

// numberIn returns a JSON value if it is a number, or names one that JSON lacks.
func numberIn(value json.RawMessage) string {
	switch text := string(value); {
	case text[0] == '-' || '0' <= text[0] && text[0] <= '9':
		return text
	case text == `"NaN"` || text == `"Infinity"` || text == `"-Infinity"`:
		return strings.Trim(text, `"`)
	}
	return ""
}

func (r *Request) field(key string) any {
	switch key {
	case "op":
		return &r.Op
	case "user":
		return &r.user
	case "secret":
		return &r.secret
	case "federation":
		return &r.Federation
	case "name":
		return &r.Name
	case "fom":
		return &r.FOM
	case "time_type":
		return &r.TimeType
	case "lookahead":
		return &r.Lookahead
	case "constrained":
		return &r.Constrained
	case "publish":
		return &r.Publish
	case "subscribe":
		return &r.Subscribe
	case "federates":
		return &r.Federates
	case "class":
		return &r.Class
	case "object":
		return &r.Object
	case "attributes":
		return &r.Attributes
	case "values":
		return &r.Values
	case "time":
		return &r.Time
	case "available":
		return &r.Available
	case "wait":
		return &r.Wait
	case "failure":
		return &r.Failure
	case "label":
		return &r.Label
	case "turns":
		return &r.Turns
	case "priority":
		return &r.Priority
	case "args":
		return &r.Args
	case "value":
		return &r.Value
	case "id":
		return (*name)(&r.ID)
	case "if_available":
		return &r.IfAvailable
	case "region":
		return (*name)(&r.Region)
	case "ranges":
		return &r.Ranges
	case "saves":
		return &r.Saves
	case "retractions":
		return &r.Retractions
	case "flushes":
		return &r.flushes
	case "state":
		return &r.State
	}
	return nil
}

func unknownOp(op string) error {
	names := slices.Sorted(maps.Keys(ops))
	if nearest, ok := suggest.Nearest(op, names); ok {
		return fmt.Errorf("op: there is no op %q; did you mean %q?", op, nearest)
	}
	return fmt.Errorf("op: there is no op %.40q; the ops are %s", op, strings.Join(names, ", "))
}

func unknownKey(op, key string) error {
	names := []string{"op"}
	for _, name := range ops[op] {
		names = append(names, strings.TrimSuffix(name, "!"))
	}
	if nearest, ok := suggest.Nearest(key, names); ok {
		return fmt.Errorf("%s has no key %q; did you mean %q?", op, key, nearest)
	}
	return fmt.Errorf("%s has no key %.40q; its keys are %s", op, key, strings.Join(names, ", "))
}

// login matches what a mangled login line would still have before its secret.
var login = regexp.MustCompile(`(?i)["']\w*(login|secret)\w*["']`)

// excerpt quotes the start of some text for a message, which may go to a log.
func excerpt(text []byte) string {
	most := 200
	text = bytes.TrimSpace(text)
	if at := login.FindIndex(text[:min(len(text), most)]); at != nil {
		most = at[1]
	}
	if len(text) > most {
		return "`" + strings.ToValidUTF8(string(text[:most]), "\uFFFD") + "...`"
	}
	return "`" + strings.ToValidUTF8(string(text), "\uFFFD") + "`"
}
