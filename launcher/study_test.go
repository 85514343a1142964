package launcher

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestSplitGoRun(t *testing.T) {
	for command, want := range map[string]string{
		"go run ./cars -wear 2":              "[] [./cars] [-wear 2]",
		"go run -race -tags x a.go b.go c":   "[-race -tags x] [a.go b.go] [c]",
		"go run -ldflags=-s . in.go":         "[-ldflags=-s] [.] [in.go]",
		"go run -exec wine .":                "",
		"go run example.com/model@v1.0.0 in": "",
		"go run -tags x":                     "",
		"python3 run model.py":               "",
	} {
		got := ""
		if flags, sources, args, ok := splitGoRun(strings.Fields(command)); ok {
			got = fmt.Sprint(flags, sources, args)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", command, got, want)
		}
	}
}

func TestInputsFollowWhatTheModelNames(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"run.sh":       `exec python3 "$(dirname "$0")/model.py"`,
		"model.py":     "import os, queues as q\nfrom parts.crane import Crane\nopen('ship sizes.csv')\n",
		"queues.py":    "",
		"parts/one.py": "", "ship sizes.csv": "", "tides.csv": "", "plot.py": "", "notes.txt": "",
	} {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	file := &File{Path: filepath.Join(dir, "f.yaml"), Federates: []Federate{{Command: []string{"./absent", "-c", "sh run.sh --tides=tides.csv"}}}}
	var got []string
	for _, input := range findInputs(file, &builds{file: file}, "") {
		got = append(got, fmt.Sprint(input.Name, " ", input.Fixed))
	}
	slices.Sort(got)
	want := []string{"model.py true", "parts/one.py true", "queues.py true", "run.sh true", "ship sizes.csv false", "tides.csv false"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
