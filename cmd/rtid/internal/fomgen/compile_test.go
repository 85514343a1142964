package fomgen

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/sharedtest"
)

func TestRPRRoundTrips(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob(filepath.Join(sharedtest.Path(t, "foms/rpr2-modules"), "*.xml"))
	ok(t, err)
	out := generate(t, nil, paths...)
	equal(t, []int{len(out.ObjectClasses), len(out.InteractionClasses)}, []int{63, 78})
	roundTrip(t, out)
}

func TestAwkwardNamesRoundTrip(t *testing.T) {
	t.Parallel()
	roundTrip(t, generate(t, nil, "testdata/awkward.xml", "testdata/harbour.xml"))
}

// roundTrip vets the output in a module of its own, and runs the tests in testdata on it.
func roundTrip(t *testing.T, out *Output) {
	const tactus = "github.com/tactus-rti/tactus"
	formatted, err := format.Source([]byte(out.Source))
	ok(t, err)
	if string(formatted) != out.Source {
		t.Error("gofmt would change the output")
	}
	root, err := filepath.Abs("../../../..")
	ok(t, err)
	dir := t.TempDir()
	for name, content := range map[string]string{
		// With our own requirements, all that it needs is in the module cache.
		"go.mod": strings.Replace(read(t, filepath.Join(root, "go.mod")), tactus, "model", 1) +
			fmt.Sprintf("\nrequire %s v0.0.0\nreplace %[1]s => %q\n", tactus, root),
		"go.sum":            read(t, filepath.Join(root, "go.sum")),
		"model.go":          out.Source,
		"types_test.go":     listTypes(t, out),
		"random_test.go":    read(t, "testdata/random_test.go"),
		"roundtrip_test.go": read(t, "testdata/roundtrip_test.go"),
	} {
		ok(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	cmd := exec.CommandContext(t.Context(), sharedtest.Tool(t, "go"), "test", "-vet=all", "-v", ".")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	output, err := cmd.CombinedOutput()
	passed := 0
	var rest strings.Builder
	for line := range strings.Lines(string(output)) {
		if strings.HasPrefix(line, "    --- PASS") {
			passed++
		} else if !strings.HasPrefix(line, "=== ") {
			rest.WriteString(line)
		}
	}
	if want := len(out.ObjectClasses) + len(out.InteractionClasses) + len(out.Datatypes); err != nil || passed != want {
		t.Fatalf("%d of %d types passed: %v\n%s", passed, want, err, &rest)
	}
}

// listTypes returns the Go file that tells the tests in testdata what there is.
func listTypes(t *testing.T, out *Output) string {
	var b strings.Builder
	b.WriteString("package model\nimport \"testing\"\nvar classes = []class{\n")
	for _, c := range out.ObjectClasses {
		fmt.Fprintf(&b, "{%q, true, %s{}},\n", c.Name, c.Go)
	}
	for _, c := range out.InteractionClasses {
		fmt.Fprintf(&b, "{%q, false, %s{}},\n", c.Name, c.Go)
	}
	b.WriteString("}\nvar datatypes = map[string]func(*testing.T){\n")
	for _, d := range out.Datatypes {
		fmt.Fprintf(&b, "%q: checkDatatype[%s],\n", d.Name, d.Go)
	}
	b.WriteString("}\nvar tooShort = map[string]bool{\n")
	file, err := parser.ParseFile(token.NewFileSet(), "", out.Source, parser.ParseComments)
	ok(t, err)
	for _, decl := range file.Decls {
		if d, is := decl.(*ast.GenDecl); is && strings.Contains(strings.ReplaceAll(d.Doc.Text(), "\n", " "), "too short to encode") {
			fmt.Fprintf(&b, "%q: true,\n", d.Specs[0].(*ast.TypeSpec).Name.Name)
		}
	}
	return b.String() + "}\n"
}
