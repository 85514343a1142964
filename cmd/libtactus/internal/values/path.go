// Package values reaches into the gateway's JSON values by paths such as
// "route[2].x": a [Draft] to write them, and a [Value] to read them.
package values

import (
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
	"github.com/tactus-rti/tactus/omt"
)

// maxSteps bounds the recursion that a path can cause.
const maxSteps = 256

// Path leads to a value. The empty one stands for all of a message's values.
type Path []Step

// Step is a member's or a field's name or, if that is empty, an array's index.
type Step struct {
	Name  string
	Index int
}

// ParsePath reads names joined by dots, each with any number of [index].
func ParsePath(text string) (path Path, err error) {
	if text == "" {
		return nil, nil
	}
	malformed := func() error {
		return fault.New(fault.BadArgument, "%.80q is not a path; write one such as speed or route[2].x", text)
	}
	if strings.Count(text, ".")+strings.Count(text, "[") >= maxSteps {
		return nil, malformed()
	}
	for part := range strings.SplitSeq(text, ".") {
		pieces := strings.Split(part, "[")
		if pieces[0] == "" || strings.Contains(pieces[0], "]") {
			return nil, malformed()
		}
		path = append(path, Step{Name: pieces[0]})
		for _, piece := range pieces[1:] {
			digits, closed := strings.CutSuffix(piece, "]")
			// Fortran's I format puts blanks before a number.
			index, err := strconv.ParseUint(strings.TrimSpace(digits), 10, 31)
			if !closed || err != nil {
				return nil, malformed()
			}
			path = append(path, Step{Index: int(index)})
		}
	}
	return path, nil
}

// String returns the path as it is written.
func (p Path) String() string {
	var text strings.Builder
	for _, step := range p {
		if step.Name == "" {
			text.WriteString("[" + strconv.Itoa(step.Index) + "]")
		} else {
			text.WriteString("." + step.Name)
		}
	}
	return strings.TrimPrefix(text.String(), ".")
}

// Fits reports whether a message with these members could have a value at the
// path. That tells a misspelt name from a value that is absent this time.
func (p Path) Fits(members []omt.Field) bool {
	t := &omt.Datatype{Kind: omt.FixedRecord, Fields: members}
	for _, step := range p {
		for t != nil && t.Kind == omt.Simple {
			t = t.Base
		}
		var ok bool
		if t, ok = partOf(t, step); !ok {
			return false
		}
	}
	return true
}

func partOf(t *omt.Datatype, step Step) (*omt.Datatype, bool) {
	switch {
	case t == nil:
		return nil, false
	case step.Name == "":
		return t.Base, t.Kind == omt.Array
	case t.Kind == omt.VariantRecord && alike(t.Discriminant, step.Name):
		return t.Base, true
	}
	for _, field := range t.Fields {
		if alike(field.Name, step.Name) {
			return field.Datatype, true
		}
	}
	return nil, false
}

// alike ignores case and underscores, as the ambassador does in what is sent.
func alike(a, b string) bool {
	return strings.EqualFold(strings.ReplaceAll(a, "_", ""), strings.ReplaceAll(b, "_", ""))
}
