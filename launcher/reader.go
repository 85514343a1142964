package launcher

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/tactus-rti/tactus/internal/suggest"
	"github.com/tactus-rti/tactus/launcher/internal/yamltree"
)

// maxFaults keeps the report short when the file is something else altogether.
const maxFaults = 20

// reader turns a YAML tree into a File. It goes on after a fault, so that one
// attempt shows them all. This file has the shapes; keys.go has their meaning.
type reader struct {
	file    *File
	guessed bool // the file is in some code page, which it does not name
	faults  []*FileError
}

// key is one of the keys that a map may have.
type key struct {
	name     string
	example  string // a value, shown when the key is missing or of the wrong shape
	required bool
	read     func(value)
}

// value is what the file gives for a key.
type value struct {
	*yamltree.Node
	key key
}

func (r *reader) faultf(line int, format string, args ...any) {
	r.faults = append(r.faults, &FileError{r.file.Path, line, fmt.Sprintf(format, args...)})
}

func (r *reader) err() error {
	slices.SortStableFunc(r.faults, func(a, b *FileError) int { return cmp.Compare(a.Line, b.Line) })
	var errs []error
	for _, fault := range r.faults[:min(len(r.faults), maxFaults)] {
		errs = append(errs, fault)
	}
	if more := len(r.faults) - maxFaults; more > 0 {
		errs = append(errs, &FileError{File: r.file.Path, Message: fmt.Sprintf("and %d more", more)})
	}
	return errors.Join(errs...)
}

// readMap reads the keys in the order of the table, whatever the file's order,
// so that one key may depend on an earlier one.
func (r *reader) readMap(node *yamltree.Node, owner string, keys []key) {
	names := make([]string, len(keys))
	for i, k := range keys {
		names[i] = k.name
	}
	if node.Kind != yamltree.Map {
		r.faultf(node.Line, "%s needs keys, as in `%s: %s`, but has %v", owner, keys[0].name, keys[0].example, node)
		return
	}
	given := map[string]*yamltree.Node{}
	misspelt := map[string]bool{} // not to be reported again as missing
	for _, field := range node.Fields {
		if slices.Contains(names, field.Key) {
			given[field.Key] = field.Value
		} else if nearest, ok := suggest.Nearest(field.Key, names); ok {
			misspelt[nearest] = true
			r.faultf(field.Line, "unknown key %q; did you mean %q?", field.Key, nearest)
		} else {
			r.faultf(field.Line, "unknown key %.60q; the keys of %s are %s", field.Key, owner, strings.Join(names, ", "))
		}
	}
	for _, k := range keys {
		if v, ok := given[k.name]; ok {
			k.read(value{v, k})
		} else if k.required && !misspelt[k.name] {
			r.faultf(node.Line, "%s lacks the key %q; add it, as in `%[2]s: %s`", owner, k.name, k.example)
		}
	}
}

// wrong reports that the value is not what its key needs.
func (r *reader) wrong(v value, need string) {
	r.faultf(v.Line, "%s needs %s, as in `%[1]s: %[3]s`, but has %v", v.key.name, need, v.key.example, v.Node)
}

// scalar reports whether the value is a single one, and is a fault if not.
func (r *reader) scalar(v value, need string) bool {
	if v.Kind != yamltree.Scalar {
		r.wrong(v, need)
	}
	return v.Kind == yamltree.Scalar
}

// name returns a name that is fit for an environment variable and a line of
// output, or "" after a fault.
func (r *reader) name(v value) string {
	if strings.TrimSpace(v.Text) == "" || strings.ContainsFunc(v.Text, unicode.IsControl) {
		r.wrong(v, "a name on one line")
		return ""
	}
	r.checkEncoding(v.Node)
	return norm.NFC.String(v.Text) // names that look the same must get the same seed
}

// checkEncoding warns of a value that another code page would spell otherwise.
func (r *reader) checkEncoding(node *yamltree.Node) {
	if r.guessed && strings.ContainsFunc(node.Text, func(c rune) bool { return c > unicode.MaxASCII }) {
		message := fmt.Sprintf("the file is not UTF-8, so %v may be misread; save the file as UTF-8", node)
		r.file.Warnings = append(r.file.Warnings, &FileError{r.file.Path, node.Line, message})
	}
}

// scalars returns the items of a list, or a lone value as a list of one. It
// returns false after a fault.
func (r *reader) scalars(v value, need string) ([]*yamltree.Node, bool) {
	items := []*yamltree.Node{v.Node}
	if v.Kind == yamltree.List {
		items = v.Items
	}
	for _, item := range items {
		if !r.scalar(value{item, v.key}, need) {
			return nil, false
		}
		r.checkEncoding(item)
	}
	return items, true
}
