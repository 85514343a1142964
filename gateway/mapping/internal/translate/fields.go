package translate

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/units"
)

// Tool returns the name that the class has in events.
func (c *Bound) Tool() string { return c.tool }

// Name returns the tool's name for the class, in a form that fits no other.
func (c *Bound) Name(b *Binding) string {
	if len(b.listed) > 0 {
		return c.tool
	}
	return c.fullName()
}

// field finds the rule for one of the tool's fields, or makes the one that changes nothing.
func (c *Bound) field(name string) (*field, error) {
	if i := find(c.fields, name, func(f *field) string { return f.Tool }); i >= 0 {
		return c.fields[i], nil
	}
	// It may be inside a record that is renamed whole.
	prefix, inside, path := "", "", name
	for _, f := range c.fields {
		if rest, ok := strings.CutPrefix(name, f.Tool+"."); ok && !f.Local {
			prefix, inside, path = f.Tool, f.Federation, f.Federation+"."+rest
		}
	}
	path, datatype, err := c.member(path)
	if err == nil && prefix == "" {
		err = c.checkFree(path)
	}
	return &field{Field: Field{Tool: prefix + strings.TrimPrefix(path, inside), Federation: path}, datatype: datatype}, err
}

// Path returns where a field is in the tool's values.
func (c *Bound) Path(name string) (string, error) {
	f, err := c.field(name)
	return f.Tool, err
}

// Set reads text as one of the tool's fields, typed by the FOM, and puts it in values.
func (c *Bound) Set(values Values, name, text string, read NumberReader) error {
	f, err := c.field(name)
	if err != nil {
		return err
	}
	value, err := f.read(text, read)
	if err == nil && !put(values, f.Tool, value) {
		err = fmt.Errorf("%s is given twice", f.Tool)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

func (f *field) read(text string, read NumberReader) (any, error) {
	if f.Local {
		return text, nil
	} else if f.codes == nil {
		return typed(f.datatype, text, read)
	}
	c, err := f.code(text)
	return c.tool, err
}

func (f *field) code(text string) (code, error) {
	var names []string
	for _, c := range f.codes {
		if names = append(names, Text(c.tool)); Text(c.tool) == text {
			return c, nil
		}
	}
	if x, err := number.Parse(text); err == nil {
		for _, c := range f.codes {
			if y, err := number.Parse(Text(c.tool)); err == nil && x.Cmp(y) == 0 {
				return c, nil
			}
		}
	}
	return code{}, fmt.Errorf("the mapping has no code %.40q%s", text, Hint(text, names))
}

func (f *field) outward(value any) (any, error) {
	if f.codes != nil {
		c, err := f.code(Text(value))
		return c.federation, err
	} else if f.Unit != nil {
		return convert(value, *f.Unit, *f.FederationUnit, !fits(element(f.datatype), 0.5))
	}
	return value, nil
}

func (f *field) inward(value any) (any, error) {
	for _, c := range f.codes {
		if Text(c.federation) == Text(value) {
			return c.tool, nil
		}
	}
	if f.codes != nil {
		return nil, fmt.Errorf("the mapping has no code for %.40s", Text(value))
	} else if f.Unit != nil {
		return convert(value, *f.FederationUnit, *f.Unit, false)
	}
	return value, nil
}

// convert converts a number, or each in a list.
func convert(value any, from, to units.Unit, whole bool) (_ any, err error) {
	switch value := value.(type) {
	case json.Number:
		x, err := number.Parse(value)
		if err != nil {
			return nil, err
		} else if whole {
			return number.Fixed(units.Convert(x, from, to), 0), nil
		}
		return number.Format(units.Convert(x, from, to)), nil
	case []any:
		list := make([]any, len(value))
		for i := 0; i < len(list) && err == nil; i++ {
			list[i], err = convert(value[i], from, to, whole)
		}
		return list, err
	}
	if _, ok := number.NonFinite(Text(value)); ok {
		return value, nil
	}
	return nil, fmt.Errorf("want a number, got %.40s", Encode(value))
}

// outward turns the tool's values into the federation's, in place. An update says
// only what has changed, so defaults fill only a message that is whole.
func (c *Bound) outward(values Values, whole bool) (err error) {
	given := make([]any, len(c.fields))
	for i, f := range c.fields {
		given[i] = take(values, f.Tool)
	}
	place := func(f *field, value any) error {
		if value, err = f.outward(value); err != nil {
			return fmt.Errorf("%s: %w", f.Tool, err)
		} else if !put(values, f.Federation, value) {
			return fmt.Errorf("%s is given twice, once as %s", f.Federation, f.Tool)
		}
		return nil
	}
	// A part of an attribute can go only with the rest of it.
	wanted := func(path string, otherwise bool) bool {
		if top, _, inside := strings.Cut(path, "."); inside && c.kind == Object {
			return values[top] != nil
		}
		return otherwise
	}
	for i, f := range c.fields {
		if given[i] != nil && !f.Local && err == nil {
			err = place(f, given[i])
		}
	}
	for i, f := range c.fields {
		if given[i] == nil && f.fallback != nil && !f.Local && wanted(f.Federation, whole) && err == nil {
			err = place(f, f.fallback)
		}
	}
	for _, k := range c.constants {
		if wanted(k.path, true) && !put(values, k.path, k.value) && err == nil {
			err = fmt.Errorf("%s is a constant in the mapping; leave it out", k.path)
		}
	}
	return err
}

// inward is the reverse of outward. A value that cannot be translated is left as it is.
func (c *Bound) inward(values Values, whole bool, warn func(string)) {
	for _, k := range c.constants {
		take(values, k.path)
	}
	given := make([]any, len(c.fields))
	for i, f := range c.fields {
		if !f.Local {
			given[i] = take(values, f.Federation)
		}
	}
	for i, f := range c.fields {
		value := given[i]
		if value == nil && whole {
			value = f.fallback
		} else if value != nil {
			if translated, err := f.inward(value); err == nil {
				value = translated
			} else {
				warn(fmt.Sprintf("%s.%s: %v, so the tool gets it as it is", c.tool, f.Tool, err))
			}
		}
		if value != nil {
			take(values, f.Tool) // the federation's own field of that name is hidden
			put(values, f.Tool, value)
		}
	}
}

// agrees reports whether the federation's values contradict no constant.
func (c *Bound) agrees(values Values) bool {
	return !slices.ContainsFunc(c.constants, func(k constant) bool {
		value := Get(values, k.path)
		return value != nil && Text(value) != Text(k.value)
	})
}

// Check reports whether the tool's values could be sent.
func (c *Bound) Check(text json.RawMessage) error {
	values, err := Decode(text)
	if err == nil {
		err = c.outward(values, true)
	}
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		_, datatype, err := c.member(name)
		if err != nil {
			return err
		}
		if _, err := datatype.Encode(values[name]); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}
