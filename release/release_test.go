package release_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/sharedtest"
)

func run(t *testing.T, dir string, env []string, words ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", words, err, output)
	}
	return string(output)
}

func only(t *testing.T, pattern ...string) string {
	t.Helper()
	found, _ := filepath.Glob(filepath.Join(pattern...))
	if len(found) != 1 {
		t.Fatalf("%s matches %v", pattern, found)
	}
	return found[0]
}

func TestTheArchiveAndThePackageRunOutsideTheCheckout(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("it unpacks a Debian package")
	}
	dpkg, dist, unpacked := sharedtest.Tool(t, "dpkg-deb"), t.TempDir(), t.TempDir()
	// With Go's own defaults, what the other tests have compiled is used again.
	run(t, ".", []string{"DIST=" + dist, "GOFLAGS=", "CGO_ENABLED="}, "bash", "build.sh", "linux/"+runtime.GOARCH)
	run(t, dist, nil, "sha256sum", "-c", "SHA256SUMS")
	run(t, unpacked, nil, "tar", "xf", only(t, dist, "*.tar.gz"))
	run(t, unpacked, nil, dpkg, "-x", only(t, dist, "*.deb"), ".")
	archive := only(t, unpacked, "tactus-*")
	for bin, files := range map[string]string{archive + "/bin/": archive, unpacked + "/usr/bin/": unpacked + "/usr/share/doc/tactus"} {
		dir, noTools := t.TempDir(), []string{"PATH="}
		run(t, dir, noTools, bin+"rtid", "init", "demo")
		output := run(t, dir, noTools, bin+"rtid", "run", "demo/federation.yaml") +
			run(t, dir, noTools, bin+"workbench", "run", files+"/examples/tandem/Line.xml") +
			run(t, dir, nil, "cat", files+"/THIRD-PARTY.txt")
		for _, want := range []string{" federates, ", "Line finished: 30 replications", "==== github.com/nats-io/nats-server/v2"} {
			if !strings.Contains(output, want) {
				t.Errorf("from %s, the output lacks %q", bin, want)
			}
		}
	}
}
