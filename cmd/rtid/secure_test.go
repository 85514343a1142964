package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/rti/status"
)

// keys is a folder that rtid secure has made, or "" for no security.
type keys string

// makeKeys gives it the operator admin, and the user cars, who is limited to the federation "f".
func makeKeys(t *testing.T, flags ...string) keys {
	dir := filepath.Join(t.TempDir(), "keys")
	rtid(t, "", append([]string{"secure", dir}, flags...)...).wantStatus(0)
	rtid(t, "", "secure", dir, "--user", "cars", "--federation", "f").wantStatus(0)
	return keys(dir)
}

func (k keys) of(user string) string {
	if k == "" {
		return ""
	}
	return filepath.Join(string(k), user+".credentials.json")
}

func (k keys) load(t *testing.T, user string) *access.Credentials {
	c, err := access.LoadCredentials(k.of(user))
	must(t, err)
	return c
}

func (k keys) clusterSecret(t *testing.T) string {
	policy, err := access.LoadPolicy(string(k))
	must(t, err)
	return policy.ClusterSecret
}

// wantNoSecret also looks for the keys of connections.
func (k keys) wantNoSecret(t *testing.T, text string) {
	t.Helper()
	if k == "" {
		return
	}
	for _, secret := range []string{k.load(t, "admin").Secret, k.load(t, "cars").Secret, k.clusterSecret(t), "tactus-key-"} {
		if strings.Contains(text, secret) {
			t.Errorf("a secret is in:\n%s", text)
		}
	}
}

func TestSecure(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	got := rtid(t, dir, "secure", "my keys", "--host", "rti.example.org").wantStatus(0)
	wantIn(t, got.stdout, "rtid serve --security 'my keys'\n", filepath.Join(filepath.Base(dir), "my keys", "admin.credentials.json'\n"))
	got = rtid(t, dir, "secure", "my keys", "--user", "cars", "--federation", "a,b", "--json").wantStatus(0)
	wantEqual(t, decode[struct{ Files []string }](t, got.stdout).Files, []string{"cars.credentials.json", "security.json"})
	wantIn(t, readFile(t, filepath.Join(dir, "my keys"), "security.json"), `"a,b"`)
	wantIn(t, rtid(t, dir, "secure", "my keys", "--user", "cars").wantStatus(1).stderr, "already a user named cars")
	wantIn(t, rtid(t, dir, "secure", "my keys", "--operator").wantStatus(2).stderr, "add --user NAME")
}

func TestASecuredDaemon(t *testing.T) {
	t.Parallel()
	k := makeKeys(t, "--mutual")
	d := serve(t, "--security", string(k))
	env := []string{"TACTUS_RTI=" + d.url, "TACTUS_FEDERATION=f", "TACTUS_FEDERATE=a", "TACTUS_CREDENTIALS=" + k.of("cars")}
	a := start(t, "", env, asFederate, "join=2")
	d.awaitLog("federate joined")
	wantIn(t, d.federate("b", "join").wait().wantStatus(1).stderr, "name your credentials in TACTUS_CREDENTIALS")

	wantIn(t, rtid(t, "", "status", "--http", d.http).wantStatus(1).stderr, "asks for credentials and TLS")
	wantIn(t, start(t, "", env, asRTID, "status", "--http", d.http).wait().wantStatus(0).stdout, "Federation f")
	evict := func(user string) outcome {
		return rtid(t, "", "evict", "f", "a", "--http", d.http, "--credentials", k.of(user))
	}
	wantIn(t, evict("cars").wantStatus(1).stderr, "cars is not an operator")
	evict("admin").wantStatus(0)
	wantIn(t, a.wait().wantStatus(1).stderr, "an operator has evicted it")
	k.wantNoSecret(t, d.stderr.String()+a.stderr.String())
}

func TestTheCommandsTakeAnyName(t *testing.T) {
	t.Parallel()
	s, d := site{t: t, ctx: t.Context()}, serve(t)
	for _, name := range []string{"..", "a/b %2F?#", "\x1b[2J\n交通"} {
		_, err := s.tryJoin(d.url, name, name, 0)
		must(t, err)
		if got := s.operate(d, "status").wantStatus(0).stdout; strings.Contains(got, "\x1b") {
			t.Errorf("the status can drive a terminal: %q", got)
		}
		wantEqual(t, decode[status.Federation](t, s.operate(d, "evict", name, name, "--json").wantStatus(0).stdout).Name, name)
	}
}
