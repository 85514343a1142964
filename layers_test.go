package tactus_test

import (
	"bytes"
	"io/fs"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	module     = "github.com/tactus-rti/tactus/"
	natsServer = "github.com/nats-io/nats-server/"
)

// mayImport says which top folders each may use. What those may use comes with them.
var mayImport = map[string][]string{
	"internal":   {},
	"timemgmt":   {},
	"omt":        {"internal"},
	"fom":        {"omt"},
	"rti":        {"timemgmt", "omt", "fom", "internal"},
	"ambassador": {"omt", "timemgmt", "internal"},
	"gateway":    {"ambassador", "omt"},
	"eventgraph": {"ambassador"},
	"launcher":   {"rti", "gateway", "eventgraph"},
}

var mayImportAnything = []string{"cmd", "examples", "benchmarks", "clients", "docs", "release"}

func mayDependOn(from, to string) bool {
	return from == to || slices.ContainsFunc(mayImport[from], func(next string) bool { return mayDependOn(next, to) })
}

func TestLayers(t *testing.T) {
	var adapters []string
	for _, p := range listPackages(t) {
		from := topFolder(p.path)
		if slices.Contains(mayImportAnything, from) {
			continue
		}
		if _, listed := mayImport[from]; !listed {
			t.Errorf("%s is in no layer: add its folder to mayImport", p.path)
			continue
		}
		for _, dep := range p.deps {
			to := topFolder(dep)
			if to != "" && !mayDependOn(from, to) || from == "ambassador" && strings.HasPrefix(dep, natsServer) {
				t.Errorf("%s must not depend on %s", p.path, dep)
			}
		}
		if from == "eventgraph" && slices.ContainsFunc(p.imports, func(path string) bool { return topFolder(path) == "ambassador" }) {
			adapters = append(adapters, p.path)
		}
	}
	if len(adapters) > 1 {
		t.Errorf("only one package of eventgraph may import ambassador, and these do: %v", adapters)
	}
}

// topFolder is empty for a package of another module.
func topFolder(path string) string {
	rest, ours := strings.CutPrefix(path, module)
	if !ours {
		return ""
	}
	folder, _, _ := strings.Cut(rest, "/")
	return folder
}

type listedPackage struct {
	path          string
	imports, deps []string
}

// listPackages returns our packages, and what their non-test code uses.
func listPackages(t *testing.T) []listedPackage {
	watchSources(t)
	var stderr bytes.Buffer
	list := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f",
		`{{.ImportPath}};{{join .Imports " "}};{{join .Deps " "}}`, "./...")
	list.Stderr = &stderr
	out, err := list.Output()
	if err != nil {
		t.Fatalf("go list: %v\n%s", err, &stderr)
	}
	var ours []listedPackage
	for line := range strings.Lines(string(out)) {
		if parts := strings.Split(line, ";"); topFolder(parts[0]) != "" {
			ours = append(ours, listedPackage{parts[0], strings.Fields(parts[1]), strings.Fields(parts[2])})
		}
	}
	if len(ours) == 0 {
		t.Fatalf("go list found no package below %s", module)
	}
	return ours
}

// watchSources reads every folder, because go test cannot see what go list
// reads, and would go on giving a cached pass after an import has changed.
func watchSources(t *testing.T) {
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != "." && strings.HasPrefix(entry.Name(), ".") {
			return filepath.SkipDir
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
