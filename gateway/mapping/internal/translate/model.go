package translate

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
	"github.com/tactus-rti/tactus/internal/suggest"
	"github.com/tactus-rti/tactus/omt"
)

// Kind tells the two kinds of class apart.
type Kind string

// The kinds are the names of their roots.
const (
	Either      Kind = ""
	Object      Kind = "HLAobjectRoot"
	Interaction Kind = "HLAinteractionRoot"
)

// target is a class of the FOM, of either kind.
type target struct {
	kind    Kind
	path    string
	members []omt.Field
}

func (t *target) fullName() string { return string(t.kind) + "." + t.path }

func objectTarget(c *omt.ObjectClass) *target {
	t := &target{kind: Object, path: c.Path}
	for _, a := range c.Attributes {
		if a.Handle != omt.PrivilegeToDelete {
			t.members = append(t.members, omt.Field{Name: a.Name, Datatype: a.Datatype})
		}
	}
	return t
}

func interactionTarget(c *omt.InteractionClass) *target {
	t := &target{kind: Interaction, path: c.Path}
	for _, p := range c.Parameters {
		t.members = append(t.members, omt.Field{Name: p.Name, Datatype: p.Datatype})
	}
	return t
}

// allTargets leaves out the roots and the management model.
func allTargets(model *omt.Model) (all []*target) {
	add := func(t *target) {
		if top, _, _ := strings.Cut(t.path, "."); top != "HLAmanager" && top != "Manager" {
			all = append(all, t)
		}
	}
	for _, c := range model.ObjectClasses()[1:] {
		add(objectTarget(c))
	}
	for _, c := range model.InteractionClasses()[1:] {
		add(interactionTarget(c))
	}
	return all
}

// AllClasses returns the full names of a model's own classes.
func AllClasses(model *omt.Model) (names []string) {
	for _, t := range allTargets(model) {
		names = append(names, t.fullName())
	}
	return names
}

// findTarget finds a class as the line protocol does, or else in another letter case.
// The kind only settles a name that fits both.
func findTarget(model *omt.Model, name string, kind Kind) (*target, error) {
	object, objectErr := model.ObjectClass(name)
	interaction, interactionErr := model.InteractionClass(name)
	switch {
	case object != nil && (interaction == nil || kind == Object):
		return objectTarget(object), nil
	case interaction != nil && (object == nil || kind == Interaction):
		return interactionTarget(interaction), nil
	case object != nil:
		return nil, fmt.Errorf("%q is ambiguous: say %s.%s or %s.%s", name, Object, object.Path, Interaction, interaction.Path)
	case errors.Is(objectErr, omt.ErrAmbiguous):
		return nil, objectErr
	case errors.Is(interactionErr, omt.ErrAmbiguous):
		return nil, interactionErr
	}
	var names []string
	var alike []*target
	for _, t := range allTargets(model) {
		last := t.path[strings.LastIndex(t.path, ".")+1:]
		if names = append(names, last); strings.EqualFold(name, last) || strings.EqualFold(name, t.path) {
			alike = append(alike, t)
		}
	}
	if len(alike) == 1 {
		return alike[0], nil
	}
	return nil, fmt.Errorf("the FOM has no class %.60q%s", name, Hint(name, names))
}

// Hint ends a message about an unknown name with the nearest, or a short list.
func Hint(name string, known []string) string {
	if nearest, ok := suggest.Nearest(name, known); ok {
		return fmt.Sprintf("; did you mean %q?", nearest)
	} else if len(known) == 0 || len(known) > 12 {
		return ""
	}
	return "; there are " + strings.Join(known, ", ")
}

var looseSigns = strings.NewReplacer("_", "", " ", "")

// alike compares names as people do.
func alike(a, b string) bool { return strings.EqualFold(looseSigns.Replace(a), looseSigns.Replace(b)) }

// base64Key is the one field of a value that is given as its encoding.
const base64Key = "base64"

// member returns a path as the FOM spells it, and its datatype.
func (t *target) member(path string) (spelt string, datatype *omt.Datatype, err error) {
	spelt, fields, owner := "", t.members, t.path
	for name := range strings.SplitSeq(path, ".") {
		var found *omt.Field
		var names []string
		for i, f := range fields {
			if names = append(names, f.Name); f.Name == name || found == nil && alike(f.Name, name) {
				found = &fields[i]
			}
		}
		if found == nil && spelt != "" && name == base64Key {
			found = &omt.Field{Name: name}
		} else if found == nil {
			return "", nil, fmt.Errorf("%s has no field %.60q%s", owner, name, Hint(name, names))
		}
		spelt, datatype, fields = spelt+"."+found.Name, found.Datatype, nil
		if owner += "." + found.Name; datatype != nil {
			fields = datatype.Fields
			if datatype.Kind == omt.VariantRecord {
				fields = append([]omt.Field{{Name: datatype.Discriminant, Datatype: datatype.Base}}, fields...)
			}
		}
	}
	return spelt[1:], datatype, nil
}

func fits(t *omt.Datatype, value any) bool {
	_, err := t.Encode(value)
	return err == nil
}

func isNumeric(t *omt.Datatype) bool {
	return t != nil && (t.Kind == omt.Basic || t.Kind == omt.Simple)
}

// NumberReader reads a number as some kind of file spells it.
type NumberReader func(string) (json.Number, error)

func readNumber(text string, read NumberReader) (any, error) {
	if name, ok := number.NonFinite(text); ok {
		return name, nil
	}
	return read(text)
}

// typed reads text as a value of a datatype.
func typed(t *omt.Datatype, text string, read NumberReader) (any, error) {
	switch {
	case isNumeric(t):
		value, err := readNumber(text, read)
		if err != nil && fits(t, text) { // a character
			return text, nil
		}
		return value, err
	case t != nil && t.Kind == omt.Enumerated:
		return enumerator(t, text, read)
	case t != nil && t.Kind == omt.Array && fits(t, text):
		return text, nil
	}
	var value any
	if strings.IndexAny(text, "[{") == 0 && decode([]byte(text), &value) == nil {
		return value, nil
	}
	return text, nil // encoding it says what is wanted
}

func enumerator(t *omt.Datatype, text string, read NumberReader) (any, error) {
	if fits(t, true) {
		switch strings.ToLower(strings.Trim(text, ".")) {
		case "t", "true", "yes", "y", "1":
			return true, nil
		case "f", "false", "no", "n", "0":
			return false, nil
		}
	}
	if fits(t, text) {
		return text, nil
	}
	for _, e := range t.Enumerators {
		if strings.EqualFold(e.Name, text) {
			return e.Name, nil
		}
	}
	if n, err := read(text); err == nil {
		return n, nil
	}
	return text, nil
}
