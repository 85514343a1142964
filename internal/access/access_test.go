package access

import (
	"crypto/x509"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got %v, want an error with %q", err, part)
	}
}

func write(t *testing.T, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func read(dir, name string) string { return string(must(os.ReadFile(filepath.Join(dir, name)))) }

// secured returns a folder that has the operator admin, and the users.
func secured(t *testing.T, users ...User) string {
	dir := filepath.Join(t.TempDir(), "keys")
	must(Secure(dir, Request{}))
	for _, user := range users {
		must(Secure(dir, Request{User: user}))
	}
	return dir
}

func credentialsOf(dir, user string) *Credentials {
	return must(LoadCredentials(filepath.Join(dir, user+CredentialsSuffix)))
}

func TestSecureKeepsItsSecrets(t *testing.T) {
	dir := secured(t, User{Name: "cars"})
	policy, admin, cars := must(LoadPolicy(dir)), credentialsOf(dir, "admin"), credentialsOf(dir, "cars")
	if u, ok := policy.Authenticate("admin", admin.Secret); !ok || !u.Operator {
		t.Errorf("admin is %+v, %v", u, ok)
	}
	for _, wrong := range [][2]string{{"admin", cars.Secret}, {"admin", ""}, {"admin", policy.Users[0].Digest}, {"", ""}, {"cluster", policy.ClusterSecret}} {
		if _, ok := policy.Authenticate(wrong[0], wrong[1]); ok {
			t.Errorf("%q is let in", wrong)
		}
	}
	if strings.Contains(read(dir, PolicyFile), cars.Secret) || strings.Contains(read(dir, "cars"+CredentialsSuffix), policy.ClusterSecret) {
		t.Error("a secret is in another's file")
	}
	for _, path := range append(must(filepath.Glob(filepath.Join(dir, "*"))), dir) {
		if mode := must(os.Stat(path)).Mode(); mode&0o077 != 0 && runtime.GOOS != "windows" {
			t.Errorf("%s has the mode %v", path, mode)
		}
	}
	client := cars.TLS("")
	if _, err := client.Certificates[0].Leaf.Verify(x509.VerifyOptions{Roots: client.RootCAs}); err == nil {
		t.Error("a user's certificate can pass for a server's")
	}
}

func TestAddingAHostKeepsTheOthersAndTheCredentials(t *testing.T) {
	dir := secured(t)
	roots := credentialsOf(dir, "admin").TLS("").RootCAs
	must(Secure(dir, Request{Hosts: []string{"a.example.org", "192.0.2.1"}}))
	must(Secure(dir, Request{Hosts: []string{"b.example.org"}}))
	leaf := must(LoadPolicy(dir)).TLS().Certificates[0].Leaf
	for host, want := range map[string]bool{"a.example.org": true, "b.example.org": true, "192.0.2.1": true, "localhost": true, "::1": true, "c.example.org": false} {
		if _, err := leaf.Verify(x509.VerifyOptions{Roots: roots, DNSName: host}); (err == nil) != want {
			t.Errorf("%s: %v", host, err)
		}
	}
}

func TestUsersAddedAtOnceAreAllKept(t *testing.T) {
	dir := t.TempDir()
	var adding sync.WaitGroup
	for i := range 8 {
		adding.Go(func() { must(Secure(dir, Request{User: User{Name: fmt.Sprint("u", i)}})) })
	}
	adding.Wait()
	for policy, i := must(LoadPolicy(dir)), 0; i < 8; i++ {
		c := credentialsOf(dir, fmt.Sprint("u", i))
		if _, ok := policy.Authenticate(c.User, c.Secret); !ok || c.CA != read(dir, caFile) {
			t.Errorf("%s was lost", c.User)
		}
	}
}

func TestARefusalOfSecureChangesNothing(t *testing.T) {
	dir := secured(t)
	before := read(dir, PolicyFile) + read(dir, serverFile) + read(dir, "admin"+CredentialsSuffix)
	for want, request := range map[string]Request{
		"already a user named admin":       {User: User{Name: "Admin"}, Hosts: []string{"a"}},
		`"../x" cannot name a user`:        {User: User{Name: "../x"}},
		`"a.*" cannot name a user`:         {User: User{Name: "a.*"}},
		`"_" cannot name a user`:           {User: User{Name: Anonymous}},
		`"a:4222" is not a host`:           {Hosts: []string{"a:4222"}},
		`"" can name no federation`:        {User: User{Name: "b", Federations: []string{""}}},
		`"caf\xe9" can name no federation`: {User: User{Name: "b", Federates: []string{"caf\xe9"}}},
	} {
		_, err := Secure(dir, request)
		wantError(t, err, want)
	}
	if before != read(dir, PolicyFile)+read(dir, serverFile)+read(dir, "admin"+CredentialsSuffix) {
		t.Error("the folder has changed")
	}
	other := t.TempDir()
	write(t, other, serverKeyFile, "mine")
	_, err := Secure(other, Request{})
	if wantError(t, err, "would be overwritten"); read(other, serverKeyFile) != "mine" {
		t.Error("a file was overwritten")
	}
}

func TestFilesAsWindowsSavesThem(t *testing.T) {
	for name, save := range map[string]func(string) string{
		"mark": func(text string) string { return "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n") },
		"wide": func(text string) string {
			return must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text))
		},
	} {
		dir := secured(t, User{Name: "cars", Federations: []string{"café"}})
		hash := must(LoadPolicy(dir)).Users[1].Digest
		for _, file := range []string{PolicyFile, caFile, serverFile, serverKeyFile, "cars" + CredentialsSuffix} {
			write(t, dir, file, save(strings.Replace(read(dir, file), hash, strings.ToUpper(hash), 1)))
		}
		if u, ok := must(LoadPolicy(dir)).Authenticate("cars", credentialsOf(dir, "cars").Secret); !ok || !u.MayEnter("café") || u.MayEnter("cafe") {
			t.Errorf("%s: got %+v, %v", name, u, ok)
		}
	}
}

func TestBadSettingsAreRefusedAndNeverQuoted(t *testing.T) {
	dir := secured(t)
	user := `"name": "a", "secret_sha256": "` + digest("") + `"`
	with := func(keys string) string { return `{"version": 1, "cluster_secret": "hush",` + "\n" + keys + "}" }
	for text, want := range map[string]string{
		"":                 "it is empty",
		"[]":               `only a JSON object with "version": 1`,
		`{"version": 2}`:   `only a JSON object with "version": 1`,
		`{"version": "1"}`: `only a JSON object with "version": 1`,

		with(``):                 "line 2 is not valid JSON",
		with(`"mutual": "hush"`): `line 2: the key "mutual" needs true or false`,
		with(`"mutual": true`):   `"mutual" needs all three`,

		with(`"users": [{` + user + `, "federation": ["f"]}]`):                        `unknown key "federation"`,
		with(`"users": [{` + user + `, "federations": "f"}]`):                         `the key "federations" needs a list`,
		with(`"users": [{` + user + `, "federations": null}]`):                        "line 2: null is not a value",
		with(`"users": [{` + user + `, "federations": ["f"], "Federations": ["g"]}]`): `line 2: the key "Federations" comes twice`,
		with(`"users": [{` + user + `}, {` + user + `}]`):                             "two users are named a",
		with(`"users": [{"name": "a", "secret_sha256": "hush"}]`):                     "not 64 hexadecimal digits",
		with(`"users": [{}]`): "name is missing",

		with(`"certificate": "server.pem"`):                                              `"certificate" and "key" go together`,
		with(`"certificate": "server.pem", "key": "hush"`):                               `cannot read the PEM file that "key" names`,
		with(`"certificate": "server.pem", "key": "ca-key.pem"`):                         "must be a pair",
		with(`"certificate": "server.pem", "key": "server-key.pem", "ca": "ca-key.pem"`): `"ca" holds no certificate`,
		with(strings.Repeat(" ", maxFile)):                                               "over the limit of 4 MiB",
	} {
		_, err := LoadPolicy(write(t, dir, "bad.json", text))
		if wantError(t, err, want); strings.Contains(fmt.Sprint(err), "hush") {
			t.Errorf("a secret is quoted: %v", err)
		}
	}
}

func TestAnEmptyListOfFederationsAllowsNone(t *testing.T) {
	dir := secured(t, User{Name: "idle", Federations: []string{}}, User{Name: "later"})
	if u, _ := must(LoadPolicy(dir)).Find("idle"); u.MayEnter("f") || u.SeesAll() {
		t.Errorf("got %+v", u)
	}
}

func TestOnlyLoopbackNeedsNoSecurity(t *testing.T) {
	var none *Policy
	secure, plain := must(LoadPolicy(secured(t))), &Policy{}
	for address, loopback := range map[string]bool{
		"127.0.0.1:1": true, "127.8.8.8:1": true, "[::1]:1": true, "LocalHost:1": true,
		":1": false, "0.0.0.0:1": false, "[::]:1": false, "192.0.2.1:1": false, "localhost.example.org:1": false, "127.0.0.1.example.org:1": false,
	} {
		for i, err := range []error{none.CheckListen(address, false), plain.CheckListen(address, false), (&Credentials{Secret: "s"}).CheckPlain(address)} {
			if (err == nil) != loopback {
				t.Errorf("check %d of %s: %v", i, address, err)
			}
		}
		for i, err := range []error{none.CheckListen(address, true), secure.CheckListen(address, false), (&Credentials{Secret: "s", Insecure: true}).CheckPlain(address)} {
			if err != nil {
				t.Errorf("permission %d of %s: %v", i, address, err)
			}
		}
	}
}
