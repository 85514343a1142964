package viskit_test

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph/viskit"
)

// driver runs each generated experiment as the test runs its XML.
const driver = `package main

import (
	"context"
	"os"

	"github.com/tactus-rti/tactus/eventgraph/experiment"
%s)

func main() {
	for _, e := range []*experiment.Experiment{%s} {
		e.Until, e.Replications, e.Output = 100, 3, os.Stdout
		if report, err := e.Run(context.Background()); err != nil {
			_, _ = os.Stdout.WriteString(err.Error())
		} else {
			_ = report.WriteJSON(os.Stdout)
		}
		_, _ = os.Stdout.WriteString("\f")
	}
}
`

// javaProject has an event for each case of Java that does, or does not, mention null.
func javaProject(t *testing.T, nulls bool) string {
	edges, events := "", ""
	for i, c := range javaCases(t) {
		if nulls || !strings.Contains(c.code, "null") && !strings.Contains(c.code, "poll") {
			edges += fmt.Sprintf(`<Schedule event="E%d"/>`, i)
			events += fmt.Sprintf(`<Event name="E%d">%s</Event>`, i, code(c.code))
		}
	}
	return project(t, `<Event name="Run">`+edges+"</Event>"+events, oneEntity)
}

func TestGeneratedGoGivesTheSameResults(t *testing.T) {
	t.Parallel()
	paths := []string{everything, "../../examples/tandem/Line.xml", javaProject(t, false), javaProject(t, true), project(t, onRun("int n = 1 / 0;"), oneEntity)}
	for _, path := range sharedFiles(t) {
		if strings.Contains(filepath.Base(path), "Assembly") {
			paths = append(paths, path)
		}
	}
	// A module of its own, as a user's would be.
	folder := t.TempDir()
	root, _ := filepath.Abs("../..")
	const module = "github.com/tactus-rti/tactus"
	write(t, filepath.Join(folder, "go.sum"), read(t, filepath.Join(root, "go.sum")))
	write(t, filepath.Join(folder, "go.mod"), strings.Replace(read(t, filepath.Join(root, "go.mod")), module, "generated", 1)+
		fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, root))
	generate := func(path, name, packageName string) {
		m, err := new(viskit.Library).Open(path)
		if err != nil {
			t.Fatal(err)
		}
		source, err := m.Go(packageName)
		if err != nil {
			t.Fatal(err)
		}
		write(t, filepath.Join(folder, name, "model.go"), string(source))
	}
	imports, experiments := "", ""
	for i, path := range paths {
		name := fmt.Sprint("model", i)
		generate(path, name, name)
		imports, experiments = imports+"\t\"generated/"+name+"\"\n", experiments+name+".Experiment(), "
	}
	generate("testdata/everything/Order.xml", "component", "")
	generate(everything, "program", "")
	write(t, filepath.Join(folder, "driver", "main.go"), fmt.Sprintf(driver, imports, experiments))
	run := func(program string, args ...string) string {
		var stderr strings.Builder
		cmd := exec.CommandContext(t.Context(), program, args...)
		cmd.Dir, cmd.Stderr = folder, &stderr
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s %v: %v\n%s", program, args, err, &stderr)
		}
		return string(out)
	}
	run("go", "build", "-buildvcs=false", "-o", "bin/", "./...")
	run("go", "vet", "./...")

	results := strings.Split(run(filepath.Join(folder, "bin", "driver")), "\f")
	for i, path := range paths {
		var want strings.Builder
		e := once(t, new(viskit.Library), path, 100)
		e.Replications, e.Output = 3, &want
		if report, err := e.Run(t.Context()); err != nil {
			want.WriteString(err.Error())
		} else if err := report.WriteJSON(&want); err != nil {
			t.Fatal(err)
		}
		checkLines(t, path, results[i], want.String())
	}
	var report struct{ Seed, Until, Replications int }
	if err := json.Unmarshal([]byte(run(filepath.Join(folder, "bin", "program"), "--json", "--seed", "4", "--until", "5")), &report); err != nil || fmt.Sprint(report) != "{4 5 3}" {
		t.Errorf("the program gives %+v, %v", report, err)
	}
}

func checkLines(t *testing.T, name, got, want string) {
	t.Helper()
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Errorf("%s, line %d: got %s, want %s", name, i+1, gotLines[i], wantLines[i])
			return
		}
	}
	if len(gotLines) != len(wantLines) {
		t.Errorf("%s: got %d lines, want %d", name, len(gotLines), len(wantLines))
	}
}
