package release_test

import (
	"debug/buildinfo"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/launcher"
)

const rallyReport = "rally finished: 2 federates, 4 messages"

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
	sharedtest.Tool(t, "python3")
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
			run(t, dir, noTools, bin+"rtid", "run", files+"/examples/tandem/federation.yaml") +
			run(t, dir, noTools, bin+"workbench", "run", files+"/examples/tandem/Line.xml")
		write(t, dir+"/player.py", snippet(t, files+"/docs/python.md", "python", "tactus.join"))
		write(t, dir+"/federation.yaml", snippet(t, files+"/docs/python.md", "yaml", "player.py"))
		write(t, dir+"/rally.xml", read(t, files+"/examples/rally/rally.xml"))
		output += run(t, dir, []string{"PYTHONPATH=" + files + "/clients/python"}, bin+"rtid", "run", "federation.yaml")
		for _, want := range []string{"starter finished", "tandem finished", "Line finished: 30 replications", rallyReport} {
			if !strings.Contains(output, want) {
				t.Errorf("from %s, the output lacks %q", bin, want)
			}
		}
		for _, program := range []string{"rtid", "gatewayd", "workbench"} {
			checkLicences(t, bin+program, read(t, files+"/THIRD-PARTY.txt"))
			_, version, _ := strings.Cut(strings.TrimSpace(run(t, dir, noTools, bin+program, "--version")), " ")
			version = strings.Replace(strings.TrimPrefix(version, "v"), "(devel)", "0.0.0", 1)
			if want := "tactus-" + version + "-linux-" + runtime.GOARCH; filepath.Base(archive) != want {
				t.Errorf("%s is of %s, but came in %s", bin+program, want, filepath.Base(archive))
			}
		}
	}
}

func checkLicences(t *testing.T, program, notices string) {
	t.Helper()
	info, err := buildinfo.ReadFile(program)
	if err != nil {
		t.Fatal(err)
	}
	for _, module := range info.Deps {
		if !strings.Contains(notices, "==== "+module.Path+"\n") {
			t.Errorf("%s comes without the licence of %s", program, module.Path)
		}
	}
}

// rally returns the repository's root, and a folder outside it with a copy of that example.
func rally(t *testing.T) (root, dir string) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("the recipes are for a POSIX shell")
	}
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	dir = t.TempDir()
	for _, name := range []string{"main.go", "rally.xml", "federation.yaml"} {
		write(t, filepath.Join(dir, name), read(t, filepath.Join(root, "examples", "rally", name)))
	}
	return root, dir
}

// offline makes Go fetch modules from its cache alone. That may lack what only their own
// tests need, so go mod tidy must be given -e.
func offline(t *testing.T) []string {
	t.Helper()
	cache := strings.TrimSpace(run(t, ".", nil, "go", "env", "GOMODCACHE"))
	return []string{"GOPROXY=file://" + cache + "/cache/download", "GOSUMDB=off", "GOWORK=off", "GIT_ALLOW_PROTOCOL=file"}
}

func TestAFederateInItsOwnModuleBuildsAgainstAClone(t *testing.T) {
	root, dir := rally(t)
	recipe := strings.NewReplacer("PATH/TO/CLONE", `"$CLONE"`, "mod tidy", "mod tidy -e").
		Replace(snippet(t, "../docs/installing.md", "sh", "-replace"))
	run(t, dir, append(offline(t), "CLONE="+root), "sh", "-ec", recipe)
	file, err := launcher.Load(filepath.Join(dir, "federation.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	report, err := launcher.Run(t.Context(), file, launcher.Options{Log: t.Output()})
	if err != nil {
		t.Fatal(err)
	}
	defer report.Close()
	var printed strings.Builder
	if err := report.WriteText(&printed); err != nil || !strings.Contains(printed.String(), rallyReport) {
		t.Errorf("the report is %q, with the error %v", &printed, err)
	}
}

// In a fresh module cache everything would be compiled anew. With -n Go still fetches the
// module, checks that it can be installed, and finds each package and embedded file.
func TestGoFetchesTheModuleFromAGitURL(t *testing.T) {
	root, dir := rally(t)
	git, repository := sharedtest.Tool(t, "git"), t.TempDir()
	env := []string{"GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_DIR=" + repository, "GIT_INDEX_FILE=" + repository + "/index"}
	run(t, root, env, git, "init", "--bare", "--initial-branch=main")
	run(t, root, env, git, "--work-tree=.", "add", "--all")
	run(t, root, env, git, "--work-tree=.", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-qm", "All")

	recipe := strings.NewReplacer("/PATH/TO/CLONE", repository, "go install", "go install -n", "mod tidy", "mod tidy -e").
		Replace(snippet(t, "../docs/installing.md", "sh", "GOPRIVATE"))
	env = append(offline(t), "GOMODCACHE="+t.TempDir(), "GOBIN="+t.TempDir(), "GOFLAGS=-modcacherw")
	run(t, dir, env, "sh", "-ec", "go mod init rally\n"+recipe+"go build -n .")
}
