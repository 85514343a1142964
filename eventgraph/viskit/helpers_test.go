package viskit_test

import (
	"encoding/json"
	"fmt"
	"html"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph/experiment"
	"github.com/tactus-rti/tactus/eventgraph/viskit"
)

const oneEntity = `<SimEntity name="g" type="examples.G"/>`

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	} else if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// project writes the event graph G and the assembly A, each with its content from line 2, and returns the assembly's path.
func project(t *testing.T, graph, assembly string) string {
	t.Helper()
	folder := t.TempDir()
	write(t, filepath.Join(folder, "G.xml"), "<SimEntity name=\"G\">\n"+graph+"\n</SimEntity>")
	write(t, filepath.Join(folder, "A.xml"), "<SimkitAssembly name=\"A\">\n"+assembly+"\n</SimkitAssembly>")
	return filepath.Join(folder, "A.xml")
}

func code(java string) string { return "<Code>" + html.EscapeString(java) + "</Code>" }

func onRun(java string) string { return `<Event name="Run">` + code(java) + "</Event>" }

// terminals takes a type and a value for each.
func terminals(pairs ...string) (text string) {
	for i := 0; i < len(pairs); i += 2 {
		text += fmt.Sprintf(`<TerminalParameter type="%s" value="%s"/>`, pairs[i], html.EscapeString(pairs[i+1]))
	}
	return text
}

func factory(distribution, parameters string) string {
	return `<FactoryParameter factory="simkit.random.RandomVariateFactory">` + terminals("java.lang.String", distribution) + parameters + "</FactoryParameter>"
}

func entity(name, class, parameters string) string {
	return fmt.Sprintf(`<SimEntity name=%q type=%q>%s</SimEntity>`, name, class, parameters)
}

// once returns an experiment of one replication.
func once(t *testing.T, library *viskit.Library, path string, until float64) *experiment.Experiment {
	t.Helper()
	m, err := library.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	e, err := m.Experiment()
	if err != nil {
		t.Fatal(err)
	}
	e.Until, e.Replications = until, 1
	return e
}

// outcome returns what an experiment prints and then any error, and its first point.
func outcome(t *testing.T, e *experiment.Experiment) (string, experiment.Point) {
	var out strings.Builder
	e.Output = &out
	report, err := e.Run(t.Context())
	if err != nil {
		return out.String() + err.Error(), experiment.Point{}
	}
	return out.String(), report.Points[0]
}

// printed runs an assembly to time 10.
func printed(t *testing.T, path string) string {
	t.Helper()
	text, _ := outcome(t, once(t, new(viskit.Library), path, 10))
	return text
}

func asJSON(v any) string {
	text, _ := json.Marshal(v)
	return string(text)
}
