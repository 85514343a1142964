// Package gogen writes checked models as Go source.
package gogen

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

const (
	kit          = "github.com/tactus-rti/tactus/eventgraph"
	commentWidth = 100
)

// file is the source being written.
type file struct {
	strings.Builder
	packages map[string]string // the paths of those that it may use, by name
	globals  namer
}

func newFile() *file {
	f := &file{packages: map[string]string{"eventgraph": kit, "java": kit + "/viskit/java"}, globals: namer{"Experiment": true}}
	for _, name := range []string{"experiment", "random", "stats"} {
		f.packages[name] = kit + "/" + name
	}
	for _, path := range []string{"context", "flag", "fmt", "log", "math", "os", "os/signal", "reflect", "strconv", "strings"} {
		f.packages[path[strings.LastIndex(path, "/")+1:]] = path
	}
	return f
}

func (f *file) linef(format string, args ...any) { fmt.Fprintf(&f.Builder, format+"\n", args...) }

// comment wraps a text, and writes nothing for none.
func (f *file) comment(text string) {
	line := ""
	for word := range strings.FieldsSeq(strings.Map(func(r rune) rune { return map[bool]rune{true: r, false: ' '}[unicode.IsPrint(r)] }, text)) {
		if line != "" && len(line)+len(word) > commentWidth {
			f.linef("//%s", line)
			line = ""
		}
		line += " " + word
	}
	if line != "" {
		f.linef("//%s", line)
	}
}

// Graph returns the source of a component.
func Graph(g *model.Graph, packageName string) ([]byte, error) {
	f := newFile()
	f.graph(g)
	own := strings.ToLower(identifier(g.Package[strings.LastIndex(g.Package, ".")+1:]))
	if token.IsKeyword(own) || own == "main" {
		own += "model"
	}
	return f.source(g.Name, cmp.Or(packageName, own))
}

// source puts the imports that the text uses before it.
func (f *file) source(model, packageName string) ([]byte, error) {
	if !token.IsIdentifier(packageName) {
		return nil, fmt.Errorf("%q cannot be the name of a Go package", packageName)
	}
	tree, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+f.String(), parser.SkipObjectResolution)
	if err != nil {
		return nil, fmt.Errorf("cannot write %s as Go: %w", model, err)
	}
	used := map[string]bool{}
	for n := range ast.Preorder(tree) {
		if selector, ok := n.(*ast.SelectorExpr); ok {
			used[types.ExprString(selector.X)] = true
		}
	}
	var standard, others string
	for _, name := range slices.Sorted(maps.Keys(f.packages)) {
		path := f.packages[name]
		line := strconv.Quote(path) + "\n"
		if !strings.HasSuffix("/"+path, "/"+name) {
			line = name + " " + line
		}
		if used[name] && strings.Contains(path, ".") {
			others += line
		} else if used[name] {
			standard += line
		}
	}
	return format.Source(fmt.Appendf(nil, "// This file was written by workbench gen from the model %s. It may be edited.\n\npackage %s\n\nimport (\n%s\n%s)\n%s",
		identifier(model), packageName, standard, others, f.String()))
}

// namer gives out Go names, each once.
type namer map[string]bool

func (n namer) take(wanted string) string {
	name := wanted
	for i := 2; n[name] || token.IsKeyword(name) || types.Universe.Lookup(name) != nil; i++ {
		name = wanted + strconv.Itoa(i)
	}
	n[name] = true
	return name
}

// locals returns a namer for a function, whose variables must hide nothing that it uses.
func (f *file) locals(taken ...string) namer {
	n := maps.Clone(f.globals)
	for _, name := range slices.AppendSeq(taken, maps.Keys(f.packages)) {
		n[name] = true
	}
	return n
}

// identifier drops what Go does not allow in a name.
func identifier(name string) string {
	name = strings.TrimLeftFunc(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' {
			return r
		}
		return -1
	}, name), func(r rune) bool { return !unicode.IsLetter(r) })
	return cmp.Or(name, "x")
}

func exported(name string) string {
	if name = lang.Capitalize(identifier(name)); token.IsExported(name) {
		return name
	}
	return "X" + name
}

func unexported(name string) string {
	runes := []rune(identifier(name))
	runes[0] = unicode.ToLower(runes[0])
	return string(runes)
}

func goType(t lang.Type) string {
	switch t.Kind {
	case lang.Array:
		return "[]" + goType(*t.Elem)
	case lang.List:
		return "*eventgraph.List[" + goType(*t.Elem) + "]"
	}
	return cmp.Or(map[lang.Kind]string{
		lang.Boolean: "bool", lang.Int: "int32", lang.Long: "int64", lang.Float: "float32", lang.Double: "float64",
		lang.String: "string", lang.Token: "*eventgraph.Token", lang.Variate: "random.Variate",
	}[t.Kind], "any")
}
