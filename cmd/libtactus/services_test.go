//go:build cgo && unix

package main

import (
	"errors"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

func TestOwnershipRegionsRetractionAndSaves(t *testing.T) {
	f := newFolder(t)
	f.buildC("services")
	f.run("./services", rtitest.Start(t).URL())
}

// walk runs two walkers on an RTI of their own, and returns what they print.
func (f folder) walk(data string, resume bool, failsAt string) string {
	module, err := omt.ReadFile("testdata/freight.xml")
	if err != nil {
		f.t.Fatal(err)
	}
	server, names := rtitest.StartWith(f.t, rti.Options{Data: data}), []string{"left", "right"}
	federation, err := server.Create(rti.FederationOptions{
		Name: "f", Modules: []*omt.Module{module}, Federates: names, Until: "200", NeedsAll: true,
		Checkpoints: &rti.Checkpoints{Every: "7"}, Resume: resume,
	})
	if err != nil {
		f.t.Fatal(err)
	}
	var outputs [2]string
	var both sync.WaitGroup
	for i, name := range names {
		cmd := exec.CommandContext(f.context(), "./walker", names[1-i], failsAt)
		cmd.Dir = f.path
		cmd.Env = append(cmd.Environ(), wire.EnvRTI+"="+server.URL(), wire.EnvFederation+"=f", wire.EnvFederate+"="+name, wire.EnvUntil+"=200")
		both.Go(func() {
			out, err := cmd.CombinedOutput()
			if outputs[i] = string(out); (err != nil) != (failsAt != "200") {
				f.t.Errorf("%s, up to %s: %v\n%s", name, failsAt, err, out)
			}
		})
	}
	both.Wait()
	if err := errors.Join(federation.Close(), server.Close()); err != nil {
		f.t.Fatal(err)
	}
	return outputs[0] + outputs[1]
}

func TestARunResumes(t *testing.T) {
	f := newFolder(t)
	f.buildC("walker")
	want := strings.ReplaceAll(f.walk(t.TempDir(), false, "200"), "sum ", "resumed\nsum ")
	data := t.TempDir()
	for i, failsAt := range []string{"40", "90", "150"} {
		f.walk(data, i > 0, failsAt)
	}
	if got := f.walk(data, true, "200"); got != want || strings.Count(got, "sum ") != 2 {
		t.Errorf("got %q, want %q", got, want)
	}
}
