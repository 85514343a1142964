// Package fomgen writes Go types for an object model, for rtid fom gen.
//
// The types hold no codec. They are shaped so that package omt's can encode
// them, and the output carries the modules that tell it how.
package fomgen

import (
	"bytes"
	"fmt"
	"go/format"
	"go/token"
	"maps"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/omt"
)

// Options say what to generate.
type Options struct {
	Package string
	Classes []string // with their superclasses and datatypes; none means the whole model
}

// Output is a Go file, and a list of its types.
type Output struct {
	Source             string `json:"source,omitempty"`
	Package            string `json:"package"`
	ObjectClasses      []Type `json:"object_classes"`
	InteractionClasses []Type `json:"interaction_classes"`
	Datatypes          []Type `json:"datatypes"`

	Warnings []*omt.Error `json:"-"`
}

// Type pairs a class's path or a datatype's name with its Go type.
type Type struct {
	Name string `json:"name"`
	Go   string `json:"go"`
}

type generator struct {
	text  bytes.Buffer
	err   error // the first
	prose map[omt.Subject]string

	names     scope // of the package
	typeNames map[*omt.Datatype]string
	constants map[*omt.Datatype][]string // one for each enumerator
	needed    map[*omt.Datatype]bool
	zeros     map[*omt.Datatype]any
}

// Generate merges the modules after the management model, and returns their Go source.
func Generate(modules []*omt.Module, options Options) (*Output, error) {
	if !token.IsIdentifier(options.Package) || options.Package == "_" {
		return nil, fmt.Errorf("%q cannot be the name of a Go package", options.Package)
	}
	model, err := fom.Merge(modules...)
	if err != nil {
		return nil, err
	}
	classes := listClasses(model)
	if err := choose(model, classes, options.Classes); err != nil {
		return nil, err
	}
	g := &generator{prose: map[omt.Subject]string{}, needed: map[*omt.Datatype]bool{}, zeros: map[*omt.Datatype]any{}}
	for _, module := range slices.Backward(modules) { // so that the first stands
		maps.Copy(g.prose, module.Semantics())
	}
	// Everything is named, chosen or not, so that the choice changes no name.
	g.assignNames(classes, model.Datatypes())
	for _, t := range model.Datatypes() {
		if len(options.Classes) == 0 && !strings.HasPrefix(t.Name, "HLA") {
			g.need(t)
		}
	}

	out := &Output{
		Package: options.Package, Warnings: model.Warnings(),
		ObjectClasses: []Type{}, InteractionClasses: []Type{}, Datatypes: []Type{},
	}
	g.writeHeader(options.Package, modules)
	for _, c := range classes {
		if !c.chosen {
			continue
		}
		g.writeClass(c)
		if c.isObject() {
			out.ObjectClasses = append(out.ObjectClasses, Type{c.path, c.goName})
		} else {
			out.InteractionClasses = append(out.InteractionClasses, Type{c.path, c.goName})
		}
	}
	for _, t := range model.Datatypes() {
		if g.needed[t] && builtin(t) == "" {
			g.writeDatatype(t)
			out.Datatypes = append(out.Datatypes, Type{t.Name, g.typeNames[t]})
		}
	}
	g.writeModules(modules)
	if g.err != nil {
		return nil, g.err
	}
	source, err := format.Source(g.text.Bytes())
	if err != nil {
		return nil, fmt.Errorf("the generated source is not valid Go: %w", err)
	}
	out.Source = string(source)
	return out, nil
}

func (g *generator) printf(format string, args ...any) { fmt.Fprintf(&g.text, format, args...) }
