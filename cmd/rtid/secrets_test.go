//go:build unix

package main

import (
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/access/accesstest"
	"github.com/tactus-rti/tactus/internal/sharedtest"
)

// guardedRun waits for its external federate b. It has a temporary folder of its own, so
// the commands of a test find its secrets no more than another user's would.
type guardedRun struct {
	*process
	dir, temp        string
	http, operator   string
	rti, credentials string
}

func startGuardedRun(t *testing.T, flags ...string) *guardedRun {
	r := &guardedRun{dir: project(t, "until: 10", "a join send=2 listen resign", "b join listen resign"), temp: t.TempDir()}
	writeFile(t, r.dir, "f.yaml", readFile(t, r.dir, "f.yaml")+"    external: true\n")
	r.process = start(t, r.dir, []string{"TMPDIR=" + r.temp}, append([]string{asRTID, "run", "f.yaml", "--http", "127.0.0.1:0"}, flags...)...)
	found := r.awaitLog(`(?s)are at https?://(\S+)\n.*TACTUS_RTI=(\S+)\n.*TACTUS_CREDENTIALS=(\S+)\n`)
	r.http, r.rti, r.credentials = found[0], found[1], strings.Trim(found[2], "'")
	if path := regexp.MustCompile(`finds its credentials in (.+)\n`).FindStringSubmatch(r.stderr.String()); path != nil {
		r.operator = path[1]
	}
	return r
}

func (r *guardedRun) join(name, credentials string) outcome {
	env := []string{"TACTUS_RTI=" + r.rti, "TACTUS_FEDERATION=f", "TACTUS_FEDERATE=" + name, "TACTUS_CREDENTIALS=" + credentials}
	return start(r.t, "", env, asFederate, "join", "listen", "resign").wait()
}

func TestARunLetsInNobodyWithoutItsSecrets(t *testing.T) {
	t.Parallel()
	run, other := startGuardedRun(t), startGuardedRun(t)
	for _, credentials := range []string{"", other.credentials, other.operator} {
		wantIn(t, run.join("b", credentials).wantStatus(1).stderr, "credentials")
		for _, route := range []string{"POST /api/federations/f/stop", "POST /api/federations/f/evict/a"} {
			method, path, _ := strings.Cut(route, " ")
			if code, body := request(t, method, "http://"+run.http+path, credentials); code != http.StatusUnauthorized {
				t.Errorf("%s with %q gives %d: %.80s", route, credentials, code, body)
			}
		}
	}
	wantIn(t, rtid(t, "", "status", "--http", run.http).wantStatus(0).stdout, "starting") // watching needs none
	wantIn(t, rtid(t, "", "pause", "f", "--http", run.http).wantStatus(1).stderr, "asks for credentials")
	wantIn(t, run.join("a", run.credentials).wantStatus(1).stderr, "kept for another's credentials")
	wantIn(t, rtid(t, "", "stop", "f", "--http", run.http, "--credentials", run.credentials).wantStatus(1).stderr, "is not an operator")

	// Its own user gets in, also from a shell that is set up for a federate.
	wantIn(t, rtid(t, "", "status", "--http", run.http, "--credentials", run.operator).wantStatus(0).stdout, "starting")
	start(t, "", []string{"TMPDIR=" + other.temp, "TACTUS_CREDENTIALS=" + other.credentials}, asRTID, "stop", "f", "--http", other.http).wait().wantStatus(0)
	wantIn(t, other.wait().wantStatus(0).stdout, "f was stopped")
	wantEqual(t, run.join("b", run.credentials).wantStatus(0).stdout, "Ping at 2\n")
	wantIn(t, run.wait().wantStatus(0).stdout, "f finished")
}

func TestARunsRoutesUnderSecurityAndInsecure(t *testing.T) {
	t.Parallel()
	keys := accesstest.Folder(t, false)
	secured := startGuardedRun(t, "--security", keys)
	wantIn(t, rtid(t, "", "status", "--http", secured.http).wantStatus(1).stderr, "asks for credentials and TLS")
	rtid(t, "", "stop", "f", "--http", secured.http, "--credentials", accesstest.File(keys, "admin")).wantStatus(0)
	secured.wait().wantStatus(0)

	open := startGuardedRun(t, "--insecure")
	wantIn(t, open.join("b", "").wantStatus(1).stderr, "credentials")
	rtid(t, "", "stop", "f", "--http", open.http).wantStatus(0)
	wantIn(t, open.wait().wantStatus(0).stderr, "warning: anyone who can reach")
}

func TestARunRefusesToServeBeyondLoopback(t *testing.T) {
	t.Parallel()
	for _, address := range []string{"0.0.0.0:0", ":0", "[::]:0"} {
		got := rtid(t, project(t, "", "a log=started join resign"), "run", "f.yaml", "--http", address).wantStatus(1)
		wantIn(t, got.stderr, "rtid: "+address+" can be reached from other machines", "--security", "--insecure")
		wantEqual(t, strings.Contains(got.stderr, "started"), false)
	}
}

// secretsIn returns the secrets in the one folder below temp, and checks who can read them.
func secretsIn(t *testing.T, temp string) (secrets []string) {
	t.Helper()
	must(t, filepath.WalkDir(temp, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == temp {
			return err
		}
		info, err := entry.Info()
		must(t, err)
		if entry.IsDir() {
			wantEqual(t, info.Mode().Perm(), 0o700)
			return nil
		}
		wantEqual(t, info.Mode().Perm(), 0o600)
		if filepath.Ext(path) == ".url" {
			secrets = append(secrets, filepath.Base(strings.TrimSpace(readFile(t, "", path))))
			return nil
		}
		if entry.Name() == "console.html" { // it has the operator's secret, and no other
			operators, _ := filepath.Glob(filepath.Join(filepath.Dir(path), "operator-*"))
			wantEqual(t, len(operators), 1)
			operator, err := access.LoadCredentials(operators[0])
			must(t, err)
			wantIn(t, readFile(t, "", path), "#secret="+operator.Secret+`"`)
			return nil
		}
		c, err := access.LoadCredentials(path)
		must(t, err)
		secrets = append(secrets, c.Secret)
		return nil
	}))
	return secrets
}

func TestARunShowsNoSecretAndLeavesNone(t *testing.T) {
	t.Parallel()
	sharedtest.Tool(t, "curl")
	seen := map[string]bool{}
	for ending, status := range map[string]int{"exit=0": 0, "exit=3": 1, "interrupt": 1} {
		gate, temp := newGate(t), t.TempDir()
		dir := withScript(t, project(t, "until: 10", "a join send=2 listen resign hold="+gate.address+" "+ending),
			"http: [sh, s.sh], external: true", `for line in '{"op":"join"}' oops '{"op":"resign"}'; do
				echo "url = $TACTUS_GATEWAY" | curl -s --noproxy '*' -K - -d "$line"; done`)
		run := start(t, dir, []string{"TMPDIR=" + temp}, asRTID, "run", "f.yaml", "--http", "127.0.0.1:0", "--trace", "trace", "--logs", ".", "--json")
		_, federate := obey(run, "")
		must(t, federate.Run())
		gate.await(1)

		secrets := secretsIn(t, temp)
		wantEqual(t, len(secrets), 4) // two federates', the web service's and the operator's
		shown := commandLines(run.cmd.Process.Pid)
		if runtime.GOOS == "linux" {
			wantIn(t, shown, "--trace", "send=2")
		}
		if ending == "interrupt" {
			must(t, run.cmd.Process.Signal(syscall.SIGINT))
		} else {
			gate.release()
		}
		got := run.wait().wantStatus(status)
		shown += got.stdout + got.stderr + readFile(t, dir, "trace") + readFile(t, dir, "a.log") + readFile(t, dir, "s.log")
		wantIn(t, shown, "export TACTUS_GATEWAY=", "stray print", `"class":"Ping"`)
		for _, secret := range secrets {
			if len(secret) < 26 || seen[secret] || strings.Contains(shown, secret) {
				t.Errorf("a secret is short, used twice, or shown in:\n%s", shown)
			}
			seen[secret] = true
		}
		left, err := os.ReadDir(temp)
		must(t, err)
		wantEqual(t, len(left), 0)
	}
}

// commandLines returns those of a process and its descendants, where the system shows them.
func commandLines(pid any) string {
	line, _ := os.ReadFile(fmt.Sprintf("/proc/%v/cmdline", pid))
	text := string(line)
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%v/task/*/children", pid))
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for child := range strings.FieldsSeq(string(children)) {
			text += commandLines(child)
		}
	}
	return text
}
