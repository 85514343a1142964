// Package translate turns a tool's names, codes and units into the federation's, and back.
package translate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/timescale"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/units"
	"github.com/tactus-rti/tactus/internal/yamltree"
	"github.com/tactus-rti/tactus/omt"
)

// Rules are what a mapping file says of names, values and time. The zero Rules change nothing.
type Rules struct {
	File    string
	Time    *timescale.Scale
	Classes []Class // if there are any, all others stay local
	Events  []Event // all others pass unchanged

	Warnings []*yamltree.Error // doubts about the file, for the log
}

// Class maps one of the tool's classes. Fields that it does not list keep their names.
type Class struct {
	Line             int
	Tool, Federation string
	Fields           []Field
	Constants        []Pair // a federation's field, and its value
}

// Field maps one of the tool's fields.
type Field struct {
	Line             int
	Tool, Federation string
	Local            bool // it goes nowhere

	Unit, FederationUnit *units.Unit // both or neither
	Codes                []Pair      // the tool's code, and the federation's value
	Default              *string     // in the tool's terms
}

// Pair is a line of a table.
type Pair struct {
	Line       int
	Key, Value string
}

// Binding is [Rules] checked against one object model.
type Binding struct {
	model   *omt.Model
	listed  []*Bound
	unnamed map[[2]string]*Bound // by kind and name, when the rules list no class
}

// Bound is one of the tool's classes, tied to the FOM's.
type Bound struct {
	*target
	tool      string
	fields    []*field
	constants []constant
}

type field struct {
	Field
	datatype *omt.Datatype
	codes    []code
	fallback any // the default, or nil
}

type code struct{ tool, federation any }

type constant struct {
	path  string
	value any
}

// Bind checks the rules against a model. The error joins a [*yamltree.Error] for each fault.
func (r *Rules) Bind(model *omt.Model) (*Binding, error) {
	b, faults := &Binding{model: model, unnamed: map[[2]string]*Bound{}}, yamltree.Reader{Path: r.File}
	for _, class := range r.Classes {
		t, err := findTarget(model, class.Federation, Either)
		if err != nil {
			faults.Faultf(class.Line, "%v", err)
			continue
		}
		c := &Bound{target: t, tool: class.Tool}
		for _, rule := range class.Fields {
			if err := c.bindField(rule); err != nil {
				faults.Faultf(rule.Line, "%s: %v", rule.Tool, err)
			}
		}
		for _, pair := range class.Constants {
			if err := c.bindConstant(pair); err != nil {
				faults.Faultf(pair.Line, "%s: %v", pair.Key, err)
			}
		}
		b.listed = append(b.listed, c)
	}
	return b, faults.Err()
}

func (c *Bound) bindField(rule Field) (err error) {
	f := &field{Field: rule}
	if !f.Local {
		if f.Federation, f.datatype, err = c.member(f.Federation); err != nil {
			return err
		}
		if err := c.checkFree(f.Federation); err != nil {
			return err
		}
	}
	if err := f.checkUnit(); err != nil {
		return err
	}
	for _, pair := range f.Codes {
		value, err := checked(f.datatype, pair.Value)
		if err != nil {
			return fmt.Errorf("code %s: %w", pair.Key, err)
		}
		var tool any = pair.Key
		if n, err := number.Clean(pair.Key); err == nil && n.String() == pair.Key {
			tool = n
		}
		f.codes = append(f.codes, code{tool, value})
	}
	if f.Default != nil {
		if f.fallback, err = f.read(*f.Default, number.Clean); err == nil && !f.Local {
			var value any
			if value, err = f.outward(f.fallback); err == nil {
				_, err = f.datatype.Encode(value)
			}
		}
		if err != nil {
			return fmt.Errorf("default: %w", err)
		}
	}
	c.fields = append(c.fields, f)
	return nil
}

func (c *Bound) checkFree(path string) error {
	if i := slices.IndexFunc(c.fields, func(f *field) bool { return !f.Local && f.Federation == path }); i >= 0 {
		return fmt.Errorf("the field %s gives %s already; keep one", c.fields[i].Tool, path)
	}
	return nil
}

func (f *field) checkUnit() error {
	if f.Unit == nil {
		return nil
	}
	t := element(f.datatype)
	if !isNumeric(t) {
		return fmt.Errorf("%s is not a number, so it has no unit", f.Federation)
	}
	// FOMs give units in free text, so one that cannot be read proves nothing.
	if stated, err := units.Parse(t.Units); err == nil && !stated.Equal(*f.FederationUnit) {
		return fmt.Errorf("the FOM has %s in %s; make that the federation_unit", f.Federation, t.Units)
	}
	return nil
}

func element(t *omt.Datatype) *omt.Datatype {
	for t != nil && t.Kind == omt.Array {
		t = t.Base
	}
	return t
}

func (c *Bound) bindConstant(pair Pair) error {
	path, datatype, err := c.member(pair.Key)
	if err != nil {
		return err
	}
	value, err := checked(datatype, pair.Value)
	if err = errors.Join(err, c.checkFree(path)); err == nil {
		c.constants = append(c.constants, constant{path, value})
	}
	return err
}

// checked reads a value from the mapping file, in the form in which it would arrive.
func checked(t *omt.Datatype, text string) (value any, err error) {
	if value, err = typed(t, text, number.Clean); err != nil {
		return nil, err
	}
	data, err := t.Encode(value)
	if err == nil {
		data, err = t.AppendJSON(nil, data)
	}
	if err == nil {
		value = nil
		err = decode(data, &value)
	}
	return value, err
}

// Class finds one of the tool's classes, and returns nil if it stays local.
func (b *Binding) Class(name string, kind Kind) (c *Bound, err error) {
	if len(b.listed) > 0 {
		if i := find(b.listed, name, func(c *Bound) string { return c.tool }); i >= 0 {
			c = b.listed[i]
		}
	} else if c = b.unnamed[[2]string{string(kind), name}]; c == nil {
		t, err := findTarget(b.model, name, kind)
		if err != nil {
			return nil, err
		}
		c = &Bound{target: t, tool: t.path}
		b.unnamed[[2]string{string(kind), name}] = c
	}
	switch {
	case c == nil || kind == Either || c.kind == kind:
		return c, nil
	case kind == Object:
		return nil, fmt.Errorf("%s is an interaction class, so it has no objects", name)
	}
	return nil, fmt.Errorf("%s is an object class, so it needs the name of an object", name)
}

// find returns the index of the item with a name, or else with one that is alike, or -1.
func find[T any](list []T, name string, nameOf func(T) string) int {
	if i := slices.IndexFunc(list, func(item T) bool { return nameOf(item) == name }); i >= 0 {
		return i
	}
	return slices.IndexFunc(list, func(item T) bool { return alike(nameOf(item), name) })
}
