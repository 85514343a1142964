package sharedtest

import (
	"os/exec"
	"testing"
)

// Python returns the path of python3, which must be able to import the modules.
// As in the examples, Debian's packages count even if that python3 is not Debian's.
// See [Missing] for when something is lacking.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	python := Tool(t, "python3")
	for _, module := range modules {
		script := "import sys; sys.path.append('/usr/lib/python3/dist-packages'); import " + module
		if out, err := exec.CommandContext(t.Context(), python, "-B", "-c", script).CombinedOutput(); err != nil {
			Missing(t, "needs the Python module %s: %v\n%s", module, err, out)
		}
	}
	return python
}
