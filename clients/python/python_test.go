package python_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/clients/python"
	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/access/accesstest"
	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/launcher"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// TestPython runs the unit tests in testdata against a real RTI and gatewayd.
func TestPython(t *testing.T) {
	sharedtest.Python(t)
	bin := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", bin, "../../cmd/gatewayd").CombinedOutput(); err != nil {
		t.Fatalf("building gatewayd: %v\n%s", err, out)
	}
	keys := accesstest.Folder(t, true, access.User{Name: "cars", Federations: []string{"traffic"}})
	server, secured := rtitest.Start(t), rtitest.StartWith(t, rti.Options{Security: keys})
	sharedtest.Watch(t, "*.py", "testdata/*.*")

	for suite, modules := range map[string][]string{"test_federate": nil, "test_services": nil, "test_connecting": nil, "test_security": nil, "test_simpy": {"simpy"}} {
		t.Run(suite, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute) // so that a hang names its test
			defer cancel()
			cmd := exec.CommandContext(ctx, sharedtest.Python(t, modules...), "-B", "-m", "unittest", "-v", suite)
			cmd.Dir, cmd.WaitDelay = "testdata", time.Second
			cmd.Env = append(cmd.Environ(), "TEST_RTI="+server.URL(), "PYTHONPATH=..",
				"TEST_SECURED_RTI="+secured.URL(), "TEST_KEYS="+keys, "TEST_OTHER_KEYS="+accesstest.Folder(t, false),
				"PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
			if out, err := cmd.CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}

func TestFederationFileReachesBothTransports(t *testing.T) {
	sharedtest.Python(t)
	sharedtest.Watch(t, "*.py", "testdata/*.*")
	t.Chdir("testdata")
	t.Setenv("PYTHONPATH", "..")
	file, err := launcher.Load("federation.yaml")
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	report, err := launcher.Run(t.Context(), file, launcher.Options{Log: &text})
	if err != nil {
		t.Fatalf("%v\n%s", err, &text)
	}
	defer report.Close()
	if err := report.WriteText(&text); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"web   | heard = 7\nweb   | steps = 4\n", "piped | heard = 3\npiped | steps = 10\n"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("want %q in\n%s", want, &text)
		}
	}
}

func TestClientNeedsOnlyTheStandardLibrary(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), sharedtest.Python(t), "-B", "-E", "-S", "-c", "import tactus; tactus.join")
	cmd.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(cmd.Dir, "tactus.py"), []byte(python.Client), 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestARunResumes(t *testing.T) {
	interpreter := sharedtest.Python(t)
	sharedtest.Watch(t, "*.py", "testdata/*.*")
	module, err := omt.ReadFile("testdata/model.xml")
	if err != nil {
		t.Fatal(err)
	}
	run := func(data string, resume bool, failsAt string) string {
		server := rtitest.StartWith(t, rti.Options{Data: data})
		federation, err := server.Create(rti.FederationOptions{
			Name: "f", Modules: []*omt.Module{module}, Federates: []string{"a"}, Until: "100", Checkpoints: &rti.Checkpoints{Every: "10"}, Resume: resume,
			Turns: &rti.Turns{}, // or a lone federate would grant itself the whole run before any checkpoint reached it
		})
		if err != nil {
			t.Fatal(err)
		}
		var out bytes.Buffer
		cmd := exec.Command(interpreter, "-B", "testdata/resuming.py", failsAt)
		cmd.Env, cmd.Stderr = append(cmd.Environ(), "PYTHONPATH=."), &out
		err = gateway.Exec(t.Context(), cmd, gateway.Options{RTI: server.URL(), Launch: &gateway.Launch{Federation: "f", Name: "a", Until: "100"}})
		if (err != nil) != (failsAt != "100") {
			t.Fatalf("%v\n%s", err, &out)
		}
		if err := errors.Join(federation.Close(), server.Close()); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	sum, ok := strings.CutPrefix(run(t.TempDir(), false, "100"), "from False False\nsum ")
	data := t.TempDir()
	run(data, false, "55")
	if got, want := run(data, true, "100"), "from True True\nsum "+sum; !ok || got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
