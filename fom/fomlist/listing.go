// Package fomlist describes a merged object model, for rtid fom show and for the console.
package fomlist

import (
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/omt"
)

// Listing is a model as text or JSON.
type Listing struct {
	ObjectClasses      []Class          `json:"object_classes"`
	InteractionClasses []Class          `json:"interaction_classes"`
	Datatypes          []Datatype       `json:"datatypes"`
	Dimensions         []Dimension      `json:"dimensions"`
	Transportations    []Transportation `json:"transportations"`
	UpdateRates        []UpdateRate     `json:"update_rates"`
	Switches           []Switch         `json:"switches"`
	Time               string           `json:"time,omitempty"`
	Warnings           []Warning        `json:"warnings"`
}

// Class is an object or interaction class, with the members that it declares.
type Class struct {
	Name   string `json:"name"`
	Parent string `json:"parent,omitempty"`
	Delivery
	DirectedInteractions []string `json:"directed_interactions,omitempty"`
	Attributes           []Member `json:"attributes,omitempty"`
	Parameters           []Member `json:"parameters,omitempty"`
}

// Member is an attribute, a parameter, a field or an alternative.
type Member struct {
	Name        string `json:"name"`
	Datatype    string `json:"datatype,omitempty"`
	Enumerators string `json:"enumerators,omitempty"` // those that choose an alternative
	Delivery
}

// Delivery says how an attribute or interaction travels.
type Delivery struct {
	Order          string   `json:"order,omitempty"`
	Transportation string   `json:"transportation,omitempty"`
	Dimensions     []string `json:"dimensions,omitempty"`
}

// Datatype mirrors [omt.Datatype].
type Datatype struct {
	Name         string       `json:"name"`
	Kind         string       `json:"kind"`
	Encoding     string       `json:"encoding,omitempty"`
	Base         string       `json:"base,omitempty"`
	Units        string       `json:"units,omitempty"`
	Cardinality  string       `json:"cardinality,omitempty"`
	Discriminant string       `json:"discriminant,omitempty"`
	Fields       []Member     `json:"fields,omitempty"`
	Enumerators  []Enumerator `json:"enumerators,omitempty"`
}

// These give the types of the same names in omt their JSON keys.
type (
	// Enumerator is an [omt.Enumerator].
	Enumerator struct {
		Name  string `json:"name"`
		Value int64  `json:"value"`
	}
	// Dimension is an [omt.Dimension].
	Dimension struct {
		Name       string `json:"name"`
		Space      string `json:"space,omitempty"`
		UpperBound uint64 `json:"upper_bound,omitempty"`
		Default    string `json:"default,omitempty"`
	}
	// Transportation is an [omt.Transportation].
	Transportation struct {
		Name     string `json:"name"`
		Reliable bool   `json:"reliable"`
	}
	// UpdateRate is an [omt.UpdateRate].
	UpdateRate struct {
		Name string  `json:"name"`
		Rate float64 `json:"rate"`
	}
	// Switch is an [omt.Switch].
	Switch struct {
		Name  string `json:"name"`
		Value string `json:"value"`
	}
)

// New describes a merged model, with classes and datatypes by name. The
// management classes, and the rest of what the standard defines, are left out
// unless all is true.
func New(model *omt.Model, all bool) (*Listing, error) {
	l := newListing(model)
	l.Warnings = Warnings(model)
	if all {
		return l, nil
	}
	mim, err := fom.Merge()
	if err != nil {
		return nil, err
	}
	standard := newListing(mim)
	managementClass := func(c Class) bool { return IsManagement(c.Name) }
	l.ObjectClasses = slices.DeleteFunc(l.ObjectClasses, managementClass)
	l.InteractionClasses = slices.DeleteFunc(l.InteractionClasses, managementClass)
	l.Datatypes = without(l.Datatypes, standard.Datatypes, func(t Datatype) string { return t.Name })
	l.Dimensions = without(l.Dimensions, standard.Dimensions, func(d Dimension) string { return d.Name })
	l.Transportations = without(l.Transportations, standard.Transportations, func(t Transportation) string { return t.Name })
	return l, nil
}

// Warning is a fault that was tolerated.
type Warning struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Message string `json:"message"`
}

// Warnings returns a model's.
func Warnings(model *omt.Model) []Warning {
	return convert(model.Warnings(), func(w *omt.Error) Warning { return Warning{w.File, w.Line, w.Message} })
}

// IsManagement reports whether a class belongs to some edition's management model.
func IsManagement(path string) bool {
	top, _, _ := strings.Cut(strings.ToLower(path), ".")
	return top == "hlamanager" || top == "manager" || top == "rtiprivate"
}

func newListing(m *omt.Model) *Listing {
	l := &Listing{
		ObjectClasses:      convert(m.ObjectClasses(), objectClass),
		InteractionClasses: convert(m.InteractionClasses(), interactionClass),
		Datatypes:          convert(m.Datatypes(), datatype),
		Dimensions:         convert(m.Dimensions(), func(d omt.Dimension) Dimension { return Dimension(d) }),
		Transportations:    convert(m.Transportations(), func(t omt.Transportation) Transportation { return Transportation(t) }),
		UpdateRates:        convert(m.UpdateRates(), func(r omt.UpdateRate) UpdateRate { return UpdateRate(r) }),
		Switches:           convert(m.Switches(), func(s omt.Switch) Switch { return Switch(s) }),
		Time:               m.TimeType(),
	}
	for _, belowRoot := range [][]Class{l.ObjectClasses[1:], l.InteractionClasses[1:]} {
		slices.SortFunc(belowRoot, func(a, b Class) int { return strings.Compare(a.Name, b.Name) })
	}
	slices.SortFunc(l.Datatypes, func(a, b Datatype) int { return strings.Compare(a.Name, b.Name) })
	return l
}

func without[T any](items, unwanted []T, name func(T) string) []T {
	names := convert(unwanted, name)
	return slices.DeleteFunc(items, func(item T) bool { return slices.Contains(names, name(item)) })
}

func convert[From, To any](items []From, f func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = f(item)
	}
	return converted
}

func objectClass(c *omt.ObjectClass) Class {
	class := Class{Name: c.Path, Delivery: Delivery{Dimensions: c.Dimensions}, DirectedInteractions: c.DirectedInteractions}
	declared := c.Attributes
	if c.Parent != nil {
		class.Parent, declared = c.Parent.Path, declared[len(c.Parent.Attributes):]
	}
	class.Attributes = convert(declared, func(a *omt.Attribute) Member {
		return Member{Name: a.Name, Datatype: nameOf(a.Datatype), Delivery: Delivery{a.Order.String(), a.Transportation, a.Dimensions}}
	})
	return class
}

func interactionClass(c *omt.InteractionClass) Class {
	class := Class{Name: c.Path, Delivery: Delivery{c.Order.String(), c.Transportation, c.Dimensions}}
	declared := c.Parameters
	if c.Parent != nil {
		class.Parent, declared = c.Parent.Path, declared[len(c.Parent.Parameters):]
	}
	class.Parameters = convert(declared, func(p *omt.Parameter) Member { return Member{Name: p.Name, Datatype: nameOf(p.Datatype)} })
	return class
}

func datatype(t *omt.Datatype) Datatype {
	return Datatype{
		Name: t.Name, Kind: t.Kind.String(), Encoding: t.Encoding, Base: nameOf(t.Base),
		Units: t.Units, Cardinality: t.Cardinality, Discriminant: t.Discriminant,
		Fields: convert(t.Fields, func(f omt.Field) Member {
			return Member{Name: f.Name, Datatype: nameOf(f.Datatype), Enumerators: f.Enumerators}
		}),
		Enumerators: convert(t.Enumerators, func(e omt.Enumerator) Enumerator { return Enumerator(e) }),
	}
}

func nameOf(t *omt.Datatype) string {
	if t == nil {
		return ""
	}
	return t.Name
}
