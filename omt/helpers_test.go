package omt_test

import (
	"encoding/hex"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/omt"
)

// ok unwraps a result that the test needs: ok(f())(t).
func ok[T any](v T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

// wantError checks that err mentions every part.
func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error; want one that mentions %q", parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("error %q does not mention %q", err, part)
		}
	}
}

// parseAll parses the texts as the files a, b, c and so on.
func parseAll(texts ...string) ([]*omt.Module, error) {
	var modules []*omt.Module
	for i, text := range texts {
		module, err := omt.Parse(string(rune('a'+i)), []byte(text))
		if err != nil {
			return nil, err
		}
		modules = append(modules, module)
	}
	return modules, nil
}

func load(texts ...string) (*omt.Model, error) {
	modules, err := parseAll(texts...)
	if err != nil {
		return nil, err
	}
	return fom.Merge(modules...)
}

// objects returns a module with the classes under the root.
func objects(classes string) string {
	return `<objectModel><objects><objectClass name="HLAobjectRoot">` + classes + `</objectClass></objects></objectModel>`
}

// datatypes returns a module with the rows as its datatypes.
func datatypes(rows string) string {
	return "<objectModel><dataTypes>" + rows + "</dataTypes></objectModel>"
}

// readShared reads the real files that match the patterns.
func readShared(t testing.TB, patterns ...string) []*omt.Module {
	t.Helper()
	var modules []*omt.Module
	for _, pattern := range patterns {
		paths := ok(filepath.Glob(filepath.Join(sharedtest.Path(t, "foms"), pattern)))(t)
		if len(paths) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
		for _, path := range paths {
			modules = append(modules, ok(omt.ReadFile(path))(t))
		}
	}
	return modules
}

// realModels are the sets of real modules that the properties are tried on.
var realModels = map[string][]string{
	"NETN 3 on RPR 2": {"rpr2-modules/*.xml", "netn3/*.xml"},
	"NETN 4 on RPR 2": {"rpr2-modules/*.xml", "netn4/*.xml"},
	"Space FOM":       {"spacefom/*.xml"},
	"Restaurant":      {"restaurant-2025/*.xml", "mim/*.xml"},
	"AviationSimNet":  {"xml-2000/AviationSimNet.xml"},
	"RPR 2 and .fed":  {"fed/rpr_fom.fed", "fed/Billard.fed", "rpr2-single/*.xml"},
}

// facts lists what a model defines, one sortable line for each thing.
func facts(m *omt.Model, withHandles bool) []string {
	var lines []string
	add := func(handle any, parts ...any) {
		if withHandles {
			parts = append(parts, handle)
		}
		lines = append(lines, strings.TrimSpace(fmt.Sprintln(parts...)))
	}
	for _, c := range m.ObjectClasses() {
		add(c.Handle, "object", c.Path)
		for _, a := range c.Attributes {
			add([]any{a.Handle, a.Order, a.Transportation, a.Dimensions}, "attribute", c.Path, a.Name, a.Class.Path, typeName(a.Datatype))
		}
	}
	for _, c := range m.InteractionClasses() {
		add([]any{c.Handle, c.Order, c.Transportation, c.Dimensions}, "interaction", c.Path)
		for _, p := range c.Parameters {
			add(p.Handle, "parameter", c.Path, p.Name, p.Class.Path, typeName(p.Datatype))
		}
	}
	for _, t := range m.Datatypes() {
		add("", "datatype", t.Name, t.Kind, t.Encoding, typeName(t.Base), t.Units, t.Cardinality, t.Discriminant)
		for _, f := range t.Fields {
			add("", "field", t.Name, f.Name, typeName(f.Datatype), f.Enumerators)
		}
		for _, e := range t.Enumerators {
			add("", "enumerator", t.Name, e)
		}
	}
	return lines
}

func typeName(t *omt.Datatype) string {
	if t == nil {
		return "untyped"
	}
	return t.Name
}

// unhex reads hexadecimal with any spaces and bars in it.
func unhex(t testing.TB, text string) []byte {
	t.Helper()
	return ok(hex.DecodeString(strings.NewReplacer(" ", "", "|", "").Replace(text)))(t)
}
