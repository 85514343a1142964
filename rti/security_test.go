package rti_test

import (
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
)

// keys is a folder as rtid secure makes it.
type keys struct {
	t   *testing.T
	dir string
}

func newKeys(t *testing.T, requests ...access.Request) keys {
	k := keys{t, t.TempDir()}
	for _, r := range append([]access.Request{{}}, requests...) {
		k.secure(r)
	}
	return k
}

func (k keys) secure(r access.Request) {
	_, err := access.Secure(k.dir, r)
	check(k.t, err)
}

func limited(name string, federations ...string) access.Request {
	return access.Request{User: access.User{Name: name, Federations: federations}}
}

func (k keys) of(user string) string { return filepath.Join(k.dir, user+access.CredentialsSuffix) }

func loadCredentials(t *testing.T, path string) *access.Credentials {
	c, err := access.LoadCredentials(path)
	check(t, err)
	return c
}

// changed returns the path of a copy of a user's credentials.
func (k keys) changed(user string, change func(*access.Credentials)) string {
	c, path := loadCredentials(k.t, k.of(user)), filepath.Join(k.t.TempDir(), "changed.json")
	change(c)
	check(k.t, c.Save(path))
	return path
}

func joinAs(ctx context.Context, t *testing.T, url, credentials, federation, name string) (*ambassador.Mailbox[float64], error) {
	classes := []string{"Car", "PushButton"}
	mb, err := ambassador.Join(ctx, ambassador.Config[float64]{
		RTI: url, Credentials: credentials, Federation: federation, Name: name, FOM: []*omt.Module{fom.Traffic()},
		Lookahead: 1, Publish: classes, Subscribe: classes,
	})
	if err == nil {
		t.Cleanup(func() { _ = mb.Resign(ctx) }) // disconnects, even where it fails
	}
	return mb, err
}

func connectAs(ctx context.Context, t *testing.T, url, credentials string) *ambassador.Conn {
	t.Helper()
	conn, err := ambassador.Connect(ctx, url, ambassador.WithCredentials(credentials))
	check(t, err)
	t.Cleanup(func() { check(t, conn.Close()) })
	return conn
}

// wantJoins tries each file of credentials. It wants the error, or with "" none.
func wantJoins(ctx context.Context, t *testing.T, url string, wants map[string]string) {
	t.Helper()
	for credentials, want := range wants {
		exception := ambassador.ErrConnectionFailed
		if strings.HasPrefix(want, "does not accept") {
			exception = ambassador.ErrUnauthorized
		}
		if _, err := joinAs(ctx, t, url, credentials, "f", ""); want == "" {
			check(t, err)
		} else if wantError(t, err, want); !errors.Is(err, exception) {
			t.Errorf("%v is not %s", err, exception)
		}
	}
}

// fetch makes a request of the HTTP routes, and returns the status and the body, or the error.
func fetch(t *testing.T, server *rti.Server, credentials, route string, headers ...string) string {
	t.Helper()
	method, path, _ := strings.Cut(route, " ")
	request, err := http.NewRequestWithContext(t.Context(), method, server.HTTPURL()+path, nil)
	check(t, err)
	for _, header := range headers {
		key, value, _ := strings.Cut(header, ": ")
		if request.Header.Set(key, value); key == "Host" {
			request.Host = value
		}
	}
	c := loadCredentials(t, credentials)
	if c.Secret != "" {
		request.SetBasicAuth(c.User, c.Secret)
	}
	response, err := (&http.Transport{TLSClientConfig: c.TLS("localhost"), DisableKeepAlives: true}).RoundTrip(request)
	if err != nil {
		return err.Error()
	}
	body, err := io.ReadAll(response.Body)
	check(t, errors.Join(err, response.Body.Close()))
	return response.Status + " " + string(body)
}

func wantPart(t *testing.T, got, part string) {
	t.Helper()
	if !strings.Contains(got, part) {
		t.Errorf("want %q in %.2000q", part, got)
	}
}

func TestASecuredDaemonNeedsTheSecretAndTLS(t *testing.T) {
	t.Parallel()
	k, foreign := newKeys(t), newKeys(t)
	ctx, server := startServer(t, rti.Options{Security: k.dir, HTTP: "127.0.0.1:0"})
	guess := k.changed("admin", func(c *access.Credentials) { c.Secret = "guess" })
	blank := k.changed("admin", func(c *access.Credentials) { c.Secret = "" })
	wantJoins(ctx, t, server.URL(), map[string]string{
		k.of("admin"):       "",
		"":                  "name your credentials in TACTUS_CREDENTIALS",
		guess:               "does not accept the credentials of admin",
		blank:               "does not accept the credentials of admin",
		foreign.of("admin"): "its certificate must come from the CA in your credentials",
	})
	for _, route := range []string{"GET /", "GET /metrics", "GET /api/federations", "GET /debug/pprof/heap", "POST /api/federations/f/pause"} {
		wantPart(t, fetch(t, server, guess, route), "401 Unauthorized")
		wantPart(t, fetch(t, server, blank, route), "401 Unauthorized")
		wantPart(t, fetch(t, server, k.of("admin"), route), "200 OK")
	}
	wantPart(t, fetch(t, server, blank, "GET /healthz"), "200 OK")
	wantPart(t, fetch(t, server, blank, "GET /healthz/../metrics"), "401 Unauthorized")

	_, open := startServer(t, rti.Options{})
	wantJoins(ctx, t, open.URL(), map[string]string{k.of("admin"): "offers no TLS, and the credentials need it"})
}

func TestMutualTLS(t *testing.T) {
	t.Parallel()
	k, foreign := newKeys(t, access.Request{Mutual: true}), loadCredentials(t, newKeys(t).of("admin"))
	ctx, server := startServer(t, rti.Options{Security: k.dir, HTTP: "127.0.0.1:0"})
	bare := k.changed("admin", func(c *access.Credentials) { c.Certificate, c.Key = "", "" })
	stranger := k.changed("admin", func(c *access.Credentials) { c.Certificate, c.Key = foreign.Certificate, foreign.Key })
	guess := k.changed("admin", func(c *access.Credentials) { c.Secret = "guess" })
	wantJoins(ctx, t, server.URL(), map[string]string{
		k.of("admin"): "",
		bare:          "your credentials need a certificate from its CA",
		stranger:      "your credentials need a certificate from its CA",
		guess:         "does not accept the credentials of admin",
	})
	for credentials, want := range map[string]bool{k.of("admin"): true, bare: false, stranger: false, guess: false} {
		if got := fetch(t, server, credentials, "GET /api/federations"); strings.HasPrefix(got, "200") != want {
			t.Errorf("%s gives %s", credentials, got)
		}
	}
}

func TestAnOwnCertificateForANameAlone(t *testing.T) {
	t.Parallel()
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	check(t, err)
	template := &x509.Certificate{DNSNames: []string{"localhost"}, NotAfter: time.Now().Add(time.Hour)}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, &key.PublicKey, key)
	check(t, err)
	private, err := x509.MarshalECPrivateKey(key)
	check(t, err)
	k := keys{t, t.TempDir()}
	for name, text := range map[string][]byte{
		"own.crt":         pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}),
		"own.key":         pem.EncodeToMemory(&pem.Block{Type: "EC PRIVATE KEY", Bytes: private}),
		access.PolicyFile: []byte(`{"version": 1, "ca": "own.crt", "certificate": "own.crt", "key": "own.key"}`),
	} {
		check(t, os.WriteFile(filepath.Join(k.dir, name), text, 0o600))
	}
	k.secure(limited("cars"))
	_, err = access.Secure(k.dir, access.Request{Hosts: []string{"other"}})
	wantError(t, err, "not from its own CA")

	ctx, server := startServer(t, rti.Options{Security: k.dir, HTTP: "127.0.0.1:0"})
	wantJoins(ctx, t, strings.Replace(server.URL(), "127.0.0.1", "localhost", 1), map[string]string{k.of("cars"): ""})
	wantJoins(ctx, t, server.URL(), map[string]string{k.of("cars"): "and name this host"})
	wantPart(t, fetch(t, server, k.of("cars"), "GET /api/federations"), `"name":"f"`)
}

func TestCredentialsLimitedToSomeFederations(t *testing.T) {
	t.Parallel()
	k := newKeys(t, limited("cars", "f", "*"),
		access.Request{User: access.User{Name: "warden", Federations: []string{"f"}, Federates: []string{"lights"}, Operator: true}})
	ctx, server := startServer(t, rti.Options{Security: k.dir, HTTP: "127.0.0.1:0"})
	admin, cars := connectAs(ctx, t, server.URL(), k.of("admin")), connectAs(ctx, t, server.URL(), k.of("cars"))
	check(t, admin.CreateFederationExecution(ctx, "hidden", ambassador.HLAfloat64Time))
	_, err := joinAs(ctx, t, server.URL(), k.of("cars"), "f", "a")
	check(t, err)

	_, err = joinAs(ctx, t, server.URL(), k.of("cars"), "hidden", "a")
	for _, err := range []error{
		err, cars.DestroyFederationExecution(ctx, "hidden"), cars.DestroyFederationExecution(ctx, "absent"),
		cars.CreateFederationExecution(ctx, "F", ambassador.HLAfloat64Time),
	} {
		if wantError(t, err, "the credentials of cars are not for the federation"); !errors.Is(err, ambassador.ErrUnauthorized) {
			t.Errorf("%v is not ErrUnauthorized", err)
		}
	}
	if list, err := cars.ListFederationExecutions(ctx); err != nil || len(list) != 1 || list[0].Name != "f" {
		t.Errorf("cars sees %v, %v", list, err)
	}
	_, err = joinAs(ctx, t, server.URL(), k.of("cars"), "f", "lights")
	wantError(t, err, `the name "lights" is kept for another's credentials`)
	_, err = joinAs(ctx, t, server.URL(), k.of("warden"), "f", "lights")
	check(t, err)

	if got := fetch(t, server, k.of("cars"), "GET /api/federations"); !strings.Contains(got, `"name":"f"`) || strings.Contains(got, "hidden") {
		t.Errorf("cars sees %s", got)
	}
	for _, test := range [][3]string{
		{"cars", "GET /metrics", "403"},
		{"warden", "GET /debug/pprof/heap", "403"},
		{"cars", "POST /api/federations/f/stop", "403"},
		{"cars", "POST /api/federations/f/evict/lights", "403"},
		{"warden", "POST /api/federations/hidden/stop", "403"},
		{"warden", "POST /api/federations/f/evict/a", "200"},
	} {
		wantPart(t, fetch(t, server, k.of(test[0]), test[1])[:3], test[2])
	}
}

func TestAPageOfAnotherOriginCannotDriveTheRoutes(t *testing.T) {
	t.Parallel()
	k := newKeys(t)
	for security, credentials := range map[string]string{"": "", k.dir: k.of("admin")} {
		ctx, server := startServer(t, rti.Options{Security: security, HTTP: "127.0.0.1:0"})
		_, err := joinAs(ctx, t, server.URL(), credentials, "f", "a")
		check(t, err)
		for _, header := range []string{
			"Origin: https://example.org", "Origin: null", "Origin: http://127.0.0.1:1", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Site: same-site",
		} {
			wantPart(t, fetch(t, server, credentials, "POST /api/federations/f/stop", header), "403 Forbidden")
		}
		wantPart(t, fetch(t, server, credentials, "GET /api/federations/f/stop"), "405 Method Not Allowed")
		if security == "" { // with credentials, a browser keeps those from a page of another name
			for _, route := range []string{"POST /api/federations/f/stop", "GET /api/federations"} {
				wantPart(t, fetch(t, server, "", route, "Host: example.org", "Origin: http://example.org", "Sec-Fetch-Site: same-origin"), "to no other name")
			}
			wantPart(t, fetch(t, server, "", "GET /api/federations", "Host: localhost:1"), "200 OK")
		}
		wantPart(t, server.Status().Federations[0].State, "running")
		wantPart(t, fetch(t, server, credentials, "POST /api/federations/f/stop", "Origin: "+server.HTTPURL()), "200 OK")
	}
}

// The port is out of range, so that nothing would listen there even if the refusal failed.
func TestStartRefusesToLeaveLoopbackUnsecured(t *testing.T) {
	t.Parallel()
	const beyond = "0.0.0.0:65536"
	for _, options := range []rti.Options{
		{Listen: beyond}, {HTTP: beyond}, {Cluster: rti.Cluster{Leaf: beyond}},
		{Data: t.TempDir(), Cluster: rti.Cluster{Listen: beyond, Peers: []string{"127.0.0.1:65536"}}},
		{Data: t.TempDir(), Cluster: rti.Cluster{Listen: "127.0.0.1:0", Peers: []string{beyond}}},
	} {
		_, err := rti.Start(options)
		wantError(t, err, beyond+" can be reached from other machines, which needs credentials and TLS")
	}
}
