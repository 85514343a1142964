package yamltree

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/tactus-rti/tactus/internal/suggest"
)

// maxFaults keeps the report short when the file is something else altogether.
const maxFaults = 20

// Reader checks the shapes of a file's values. It goes on after a fault, so that
// one attempt shows them all.
type Reader struct {
	Path     string
	Warnings []*Error

	guessed bool // the file is in some code page, which it does not name
	faults  []*Error
}

// Required returns a key that a map must have.
func Required(name, example string, read func(Value)) Key { return Key{name, example, true, read} }

// Optional returns a key that a map may have.
func Optional(name, example string, read func(Value)) Key { return Key{name, example, false, read} }

// Key is one of the keys that a map may have.
type Key struct {
	Name     string
	Example  string // a value, shown when the key is missing or of the wrong shape
	Required bool
	Read     func(Value)
}

// Value is what the file gives for a key.
type Value struct {
	*Node
	Key Key
}

// Faultf records a fault.
func (r *Reader) Faultf(line int, format string, args ...any) {
	r.faults = append(r.faults, &Error{r.Path, line, fmt.Sprintf(format, args...)})
}

// Err joins an [*Error] for each fault, in the order of their lines.
func (r *Reader) Err() error {
	slices.SortStableFunc(r.faults, func(a, b *Error) int { return cmp.Compare(a.Line, b.Line) })
	var errs []error
	for _, fault := range r.faults[:min(len(r.faults), maxFaults)] {
		errs = append(errs, fault)
	}
	if more := len(r.faults) - maxFaults; more > 0 {
		errs = append(errs, &Error{File: r.Path, Message: fmt.Sprintf("and %d more", more)})
	}
	return errors.Join(errs...)
}

// Map reads the keys in the order of the table, whatever the file's order,
// so that one key may depend on an earlier one. It reports whether the node is a
// map with no unknown key.
func (r *Reader) Map(node *Node, owner string, keys []Key) (whole bool) {
	names := make([]string, len(keys))
	for i, k := range keys {
		names[i] = k.Name
	}
	if node.Kind != Map {
		r.Faultf(node.Line, "%s needs keys, as in `%s: %s`, but has %v%s", owner, keys[0].Name, keys[0].Example, node, node.hint())
		return false
	}
	given := map[string]*Node{}
	misspelt := map[string]bool{} // not to be reported again as missing
	for _, field := range node.Fields {
		if slices.Contains(names, field.Key) {
			given[field.Key] = field.Value
		} else if nearest, ok := suggest.Nearest(field.Key, names); ok {
			misspelt[nearest] = true
			r.Faultf(field.Line, "unknown key %q; did you mean %q?", field.Key, nearest)
		} else {
			r.Faultf(field.Line, "unknown key %.60q; the keys of %s are %s", field.Key, owner, strings.Join(names, ", "))
		}
	}
	for _, k := range keys {
		if v, ok := given[k.Name]; ok {
			k.Read(Value{v, k})
		} else if k.Required && !misspelt[k.Name] {
			r.Faultf(node.Line, "%s lacks the key %q; add it, as in `%[2]s: %s`", owner, k.Name, k.Example)
		}
	}
	return len(given) == len(node.Fields)
}

// Wrong reports that the value is not what its key needs.
func (r *Reader) Wrong(v Value, need string) {
	r.Faultf(v.Line, "%s needs %s, as in `%[1]s: %[3]s`, but has %v%s", v.Key.Name, need, v.Key.Example, v.Node, v.hint())
}

// Scalar reports whether the value is a single one, and is a fault if not.
func (r *Reader) Scalar(v Value, need string) bool {
	if v.Kind != Scalar {
		r.Wrong(v, need)
	}
	return v.Kind == Scalar
}

// Name returns a name that is fit for an environment variable and a line of
// output, or "" after a fault.
func (r *Reader) Name(v Value) string {
	if strings.TrimSpace(v.Text) == "" || strings.ContainsFunc(v.Text, unicode.IsControl) {
		r.Wrong(v, "a name on one line")
		return ""
	}
	r.checkEncoding(v.Node)
	return norm.NFC.String(v.Text) // names that look the same must get the same seed
}

// checkEncoding warns of a value that another code page would spell otherwise.
func (r *Reader) checkEncoding(node *Node) {
	if r.guessed && strings.ContainsFunc(node.Text, func(c rune) bool { return c > unicode.MaxASCII }) {
		message := fmt.Sprintf("the file is not UTF-8, so %v may be misread; save the file as UTF-8", node)
		r.Warnings = append(r.Warnings, &Error{r.Path, node.Line, message})
	}
}

// Scalars returns the items of a list, or a lone value as a list of one. It
// returns false after a fault.
func (r *Reader) Scalars(v Value, need string) ([]*Node, bool) {
	items := []*Node{v.Node}
	if v.Kind == List {
		items = v.Items
	}
	for _, item := range items {
		if !r.Scalar(Value{item, v.Key}, need) {
			return nil, false
		}
		r.checkEncoding(item)
	}
	return items, true
}
