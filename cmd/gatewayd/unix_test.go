//go:build unix

package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/tactus-rti/tactus/internal/access/accesstest"
	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

const bareJoin = `{"op":"join","federation":"f","name":"a","lookahead":1}`

func TestStdioResignsOnASignal(t *testing.T) {
	t.Parallel()
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		server := rtitest.Start(t)
		p := start(t, "stdio", "--rti", server.URL())
		ask(t, p.stdin, p.stdout, bareJoin, joined)
		must(t, p.cmd.Process.Signal(signal))
		p.end(0)
		wantEmpty(t, server)
	}
}

func TestExec(t *testing.T) {
	t.Parallel()
	server := rtitest.Start(t)
	script := `echo '` + bareJoin + `'; read -r reply; echo "got $reply" >&2; echo oops; exit $0`
	start(t, "exec", "--rti", server.URL(), "--", "sh", "-c", script, "0").end(0, "got "+joined, "line 2: BadRequest: the line `oops` looks like a stray print")
	start(t, "exec", "--rti", server.URL(), "--", "sh", "-c", script, "3").end(1, "the simulator sh failed (exit status 3)")
	wantEmpty(t, server)
}

func TestExecLeavesNoChildAfterASignal(t *testing.T) {
	t.Parallel()
	server, alive := rtitest.Start(t), filepath.Join(t.TempDir(), "alive")
	must(t, syscall.Mkfifo(alive, 0o600))
	p := start(t, "exec", "--rti", server.URL(), "--", "sh", "-c", `echo '`+bareJoin+`'; read -r _; sleep 3600 > "$0" & wait`, alive)
	held, err := os.Open(alive) // returns once the grandchild has it
	must(t, err)
	must(t, p.cmd.Process.Signal(syscall.SIGTERM))
	p.end(1, "the simulator sh was interrupted")
	_, err = held.Read(make([]byte, 1)) // ends once nobody has it
	if must(t, held.Close()); err == nil {
		t.Error("the child wrote")
	}
	wantEmpty(t, server)
}

func TestFiles(t *testing.T) {
	t.Parallel()
	server, dir := rtitest.Start(t), t.TempDir()
	in, out := filepath.Join(dir, "in"), filepath.Join(dir, "out")
	must(t, os.WriteFile(in, []byte(bareJoin+"\r\n"+`{"op":"resign"}`), 0o600))
	start(t, "files", "--rti", server.URL(), "--in", in, "--out", out).end(0)
	if got, _ := os.ReadFile(out); string(got) != joined+"\n"+`{"ok":true}`+"\n" {
		t.Errorf("the replies are %q", got)
	}
}

// serve starts gatewayd serve, and returns its address without the scheme.
func serve(t *testing.T, rti, listen string, flags ...string) (*process, string) {
	p := start(t, append([]string{"serve", "--json", "--rti", rti, "--listen", listen, "--fom-dir", rally}, flags...)...)
	var ready struct{ Listen string }
	must(t, json.NewDecoder(p.stdout).Decode(&ready))
	_, address, _ := strings.Cut(ready.Listen, "://")
	return p, address
}

func TestServeOnSockets(t *testing.T) {
	t.Parallel()
	dir, err := os.MkdirTemp("", "gatewayd") // a test's own folder is too long a path for a socket
	must(t, err)
	defer func() { must(t, os.RemoveAll(dir)) }()
	stale, err := net.ListenUnix("unix", &net.UnixAddr{Name: filepath.Join(dir, "s")})
	must(t, err)
	stale.SetUnlinkOnClose(false)
	must(t, stale.Close())

	for network, listen := range map[string]string{"tcp": "127.0.0.1:0", "unix": filepath.Join(dir, "s")} {
		server := rtitest.Start(t)
		p, address := serve(t, server.URL(), network+"://"+listen)
		if info, err := os.Stat(address); network == "unix" && (err != nil || info.Mode().Perm() != 0o600) {
			t.Errorf("the socket is %v (%v)", info, err)
		}
		conn, err := net.Dial(network, address)
		must(t, err)
		ask(t, conn, bufio.NewReader(conn), join, joined)
		start(t, "serve", "--rti", server.URL(), "--listen", network+"://"+address).end(1, "in use")
		must(t, p.cmd.Process.Signal(syscall.SIGTERM))
		p.end(0)
		wantEmpty(t, server)
		must(t, conn.Close())
	}
	start(t, "serve", "--rti", rtitest.Start(t).URL(), "--listen", "unix://@"+dir).end(1, "any user could connect")
	if _, err := os.Stat(filepath.Join(dir, "s")); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the socket is left behind (%v)", err)
	}
}

func TestServeToCurl(t *testing.T) {
	t.Parallel()
	curl, server := sharedtest.Tool(t, "curl"), rtitest.Start(t)
	p, address := serve(t, server.URL(), "http://127.0.0.1:0")
	for _, exchange := range [][2]string{{join, joined}, {`{"op":"advance","time":5}`, `{"ok":true,"time":5}`}} {
		got, err := exec.Command(curl, "-sS", "--noproxy", "*", "-d", exchange[0], address+"/sessions/me").CombinedOutput()
		if string(got) != exchange[1]+"\n" {
			t.Errorf("%s gives %s (%v)", exchange[0], got, err)
		}
	}
	must(t, p.cmd.Process.Signal(os.Interrupt))
	p.end(0)
	wantEmpty(t, server)
}

func TestServeToCurlOverTLS(t *testing.T) {
	t.Parallel()
	curl, server, keys := sharedtest.Tool(t, "curl"), rtitest.Start(t), accesstest.Folder(t, false)
	p, address := serve(t, server.URL(), "http://127.0.0.1:0", "--security", keys)
	secret := accesstest.Credentials(t, keys, "admin").Secret
	for user, want := range map[string]string{"admin": joined, "other": "give the user and the secret"} {
		post := exec.Command(curl, "-sS", "--noproxy", "*", "-K", "-", "--cacert", filepath.Join(keys, "ca.pem"), "-d", join, "https://"+address+"/sessions/me")
		post.Stdin = strings.NewReader("user = " + user + ":" + secret)
		if got, err := post.CombinedOutput(); !strings.HasPrefix(string(got), want) {
			t.Errorf("%s gets %s (%v)", user, got, err)
		}
	}
	must(t, p.cmd.Process.Signal(os.Interrupt))
	if p.end(0, "https://"+address); strings.Contains(p.stderr.String(), secret) {
		t.Errorf("the log has %s", &p.stderr)
	}
}
