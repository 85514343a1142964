package launcher

import (
	"os"
	"strings"
	"testing"
)

func TestNoProductOverwritesAFileOfTheModel(t *testing.T) {
	enterProject(t)
	if err := os.MkdirAll("cars/inner", 0o700); err != nil {
		t.Fatal(err)
	}
	files := map[string]string{
		"model":    "#!/bin/sh\n",
		"s.sh":     "cat deep.dat # plot old.jsonl and old.csv afterwards",
		"deep.dat": "1", "property.dat": "3", "swept.dat": "4", "flag.dat": "5", "p.log": "6", "go.mod": "module m",
		"cars/main.go": `package main; const table = "table.dat"`, "cars/inner/a.go": "package inner", "table.dat": "7",
		"replay.jsonl": `{"v":1}`,
	}
	for name, text := range files {
		writeFile(t, name, text)
	}
	if err := os.Chmod("model", 0o700); err != nil {
		t.Fatal(err)
	}
	file := mustLoad(t, header+`sweep: {p.data: [swept.dat]}
federates:
  - {name: p, run: [go, s.sh, --in=flag.dat, p.log], properties: {data: property.dat, old: [replay.jsonl]}}
  - {name: q, run: [./model], external: true}
  - {name: r, run: [go, run, ./cars]}`)
	refused := func(name string, err error) {
		t.Helper()
		if text, _ := os.ReadFile(name); err == nil || !strings.Contains(err.Error(), "would overwrite "+name) || string(text) != files[name] {
			t.Errorf("%s: got %v, and it holds %q", name, err, text)
		}
	}
	for name := range files {
		_, err := Run(t.Context(), file, Options{Trace: "./" + name})
		refused(name, err)
		refused(name, file.checkCSV(name))
	}
	_, err := Run(t.Context(), file, Options{Logs: "."})
	refused("p.log", err)

	writeFile(t, "old.jsonl", `{"v":1,"time":2}`)
	writeFile(t, "old.csv", "measure,n\n")
	writeFile(t, "other.txt", "of no use to the model")
	for name, p := range map[string]product{"old.jsonl": traceProduct, "old.csv": resultsProduct, "other.txt": traceProduct, "new": traceProduct} {
		if err := file.checkOverwrite(p, name); err != nil {
			t.Error(err)
		}
	}
}
