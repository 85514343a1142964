package launcher

import (
	"strings"
	"testing"
)

func TestScripts(t *testing.T) {
	for command, want := range map[string]string{
		"python3 a.py out.py":         "a.py",
		"/opt/python3.12 -u -B a.py":  "a.py",
		"Rscript.exe --vanilla a.R":   "a.R",
		"java -jar a.jar":             "a.jar",
		"go run -race ./cars out.go":  "./cars",
		"go run a.go b.go":            "a.go b.go",
		"go run example.com/m":        "",
		"go run ./...":                "",
		"python3 -m models.r":         "",
		"sh -c ./a.sh":                "",
		"java -cp lib/a.jar:b.jar A":  "",
		"./generate out.c":            "",
		"python3 -W ignore a.py b.py": "",
	} {
		if got := strings.Join(scripts(strings.Fields(command)), " "); got != want {
			t.Errorf("%s: got %q, want %q", command, got, want)
		}
	}
}

func TestSlipsInTheFileSayWhatToDo(t *testing.T) {
	enterProject(t)
	for text, want := range map[string]string{
		header + "federates:\n  - {name: a, pipe: [go, run, ./gone]}":               "f.yaml:3: cannot find gone for go to run",
		header + "until:1500.5\n" + federates:                                       "f.yaml:2: not valid YAML: put a space after the colon, as in `until: 1500.5`",
		header + federates + "until:1500.5":                                         "f.yaml:5: not valid YAML: put a space after the colon, as in `until: 1500.5`",
		"until:9\n\n# the name\n" + header + federates:                              "f.yaml:1: not valid YAML: put a space after the colon, as in `until: 9`",
		header + "federates:\n  - name:a\n    run: [go]":                            "f.yaml:3: not valid YAML: put a space after the colon, as in `name: a`",
		header + federates + "    properties:\n      lanes:2":                       "put a space after the colon, as in `lanes: 2`",
		header + federates + "    properties: {x: 1}\nsweep:\n  a.x:\n  - 1\n  -\n": "a value of a.x is empty",
		header + federates + "turns: true\nloop_limit: 9":                           "10 or more",
	} {
		if _, err := load(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	mustLoad(t, header+federates+"    properties: {x: 1}\nsweep: {a.x: [null, '']}")
}
