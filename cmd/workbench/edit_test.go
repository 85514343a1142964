package main

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"io"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/access"
)

// startEditor returns its URL, and ends it with the test.
func startEditor(t *testing.T, flags ...string) string {
	ctx, stop := context.WithCancel(context.Background())
	stdout, w := io.Pipe()
	status := make(chan int)
	go func() {
		code := program().Run(ctx, append([]string{"edit", t.TempDir(), "--json", "--http", "127.0.0.1:0"}, flags...), w, t.Output())
		_ = w.Close()
		status <- code
	}()
	t.Cleanup(func() {
		if stop(); <-status != 0 {
			t.Error("the editor did not end cleanly")
		}
	})
	var started struct{ URL string }
	text := json.NewDecoder(stdout)
	if err := text.Decode(&started); err != nil {
		t.Fatal(err)
	}
	go func() { _, _ = io.Copy(io.Discard, stdout) }()
	return started.URL
}

func editorStatus(t *testing.T, config *tls.Config, method, url string, change func(*http.Request)) int {
	request, _ := http.NewRequestWithContext(t.Context(), method, url, strings.NewReader("{}"))
	change(request)
	response, err := (&http.Transport{TLSClientConfig: config, DisableKeepAlives: true}).RoundTrip(request)
	if err != nil {
		t.Fatal(err)
	}
	_ = response.Body.Close()
	return response.StatusCode
}

func TestTheEditorKeepsOutOtherOrigins(t *testing.T) {
	url := startEditor(t)
	for name, test := range map[string]struct {
		method, route string
		change        func(*http.Request)
		want          int
	}{
		"its page":       {"GET", "", func(*http.Request) {}, 200},
		"its own origin": {"PUT", "api/file?path=a.xml", func(r *http.Request) { r.Header.Set("Sec-Fetch-Site", "same-origin") }, 400},
		"another origin": {"PUT", "api/file?path=a.xml", func(r *http.Request) { r.Header.Set("Sec-Fetch-Site", "cross-site") }, 403},
		"another name":   {"GET", "api/files", func(r *http.Request) { r.Host = "pages.example" }, 403},
	} {
		if got := editorStatus(t, nil, test.method, url+test.route, test.change); got != test.want {
			t.Errorf("%s: %d, want %d", name, got, test.want)
		}
	}
}

func TestASecuredEditorIsForOperators(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "security")
	users := map[int]access.User{200: {Name: "boss", Operator: true}, 403: {Name: "guest"}}
	for _, user := range users {
		if _, err := access.Secure(dir, access.Request{User: user}); err != nil {
			t.Fatal(err)
		}
	}
	url := startEditor(t, "--security", dir)
	for want, user := range users {
		c, err := access.LoadCredentials(filepath.Join(dir, user.Name+access.CredentialsSuffix))
		if err != nil {
			t.Fatal(err)
		}
		for secret, want := range map[string]int{c.Secret: want, "wrong": 401} {
			if got := editorStatus(t, c.TLS("127.0.0.1"), "GET", url+"api/files", func(r *http.Request) { r.SetBasicAuth(c.User, secret) }); got != want {
				t.Errorf("%s: %d, want %d", user.Name, got, want)
			}
		}
	}
}
