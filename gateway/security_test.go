package gateway_test

import (
	"context"
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/access/accesstest"
)

func init() {
	transports["tls"] = func(s *stage) *simulator {
		secured := &stage{T: s.T, ctx: s.ctx, options: s.options}
		secured.options.Security = accesstest.Folder(s, true)
		return secured.loggedIn(secured.listen("tcp", "127.0.0.1:0"), "admin")
	}
}

// setFor must come before the stage, so that it outlasts the servers.
func setFor[T any](t *testing.T, limit *T, value T) {
	usual := *limit
	*limit = value
	t.Cleanup(func() { *limit = usual })
}

func newSecuredStage(t *testing.T, mutual bool) *stage {
	s := newStage(t)
	s.options.Security = accesstest.Folder(t, mutual,
		access.User{Name: "cars", Federations: []string{"f"}, Federates: []string{"kept"}}, access.User{Name: "bikes", Federations: []string{"f"}})
	return s
}

func (s *stage) credentials(user string) *access.Credentials {
	return accesstest.Credentials(s, s.options.Security, user)
}

func (s *stage) overTLS(address string, config *tls.Config) *simulator {
	conn, err := tls.Dial("tcp", address, config)
	s.ok(err)
	return s.simulator(conn, conn)
}

func login(user, secret string) string {
	return fmt.Sprintf(`{"op":"login","user":%q,"secret":%q}`, user, secret)
}

func (s *stage) loggedIn(address, user string) *simulator {
	c := s.credentials(user)
	m := s.overTLS(address, c.TLS("localhost"))
	m.ask(login(user, c.Secret), `{"ok":true}`)
	return m
}

// expectEnd checks that the gateway says no more, and hangs up.
func (m *simulator) expectEnd() {
	m.s.Helper()
	if rest, _ := io.ReadAll(m.lines); len(rest) > 0 || m.s.ctx.Err() != nil {
		m.s.Fatalf("got %q, and the test's context is %v", rest, m.s.ctx.Err())
	}
	m.die()
}

// request checks the answer to one that is made with the credentials, if any.
func (s *stage) request(c *access.Credentials, method, url, body string, status int, answer string, adjust ...func(*http.Request)) {
	s.Helper()
	request, err := http.NewRequestWithContext(s.ctx, method, url, strings.NewReader(body))
	s.ok(err)
	transport := &http.Transport{DisableKeepAlives: true}
	if c != nil {
		transport.TLSClientConfig = c.TLS("localhost")
		request.SetBasicAuth(c.User, c.Secret)
	}
	for _, change := range adjust {
		change(request)
	}
	response, err := transport.RoundTrip(request)
	s.ok(err)
	got, err := io.ReadAll(response.Body)
	s.ok(err)
	if s.ok(response.Body.Close()); response.StatusCode != status || !strings.Contains(string(got), answer) {
		s.Fatalf("%s %.100s: got %d %.300s", method, body, response.StatusCode, got[max(len(got)-300, 0):])
	}
}

const (
	joinF        = `{"op":"join","federation":"f","name":"a"}`
	unauthorized = `{"ok":false,"error":"Unauthorized","message":"...`
)

func TestOnlyALoginOpensASecuredSocket(t *testing.T) {
	s := newSecuredStage(t, false)
	address, c := s.listen("tcp", "127.0.0.1:0"), s.credentials("cars")
	for first, why := range map[string]string{
		joinF:                             "first line must be",
		c.Secret:                          "first line must be",
		login("cars", c.Secret) + "}":     "first line must be",
		login("cars", "wrong"):            "is wrong",
		login("cars", ""):                 "is wrong",
		login("bikes", c.Secret):          "is wrong",
		login(c.Secret, "cars"):           "is wrong",
		strings.Repeat(c.Secret, 100<<10): "limit of 4 KiB",
	} {
		m := s.overTLS(address, c.TLS("localhost"))
		m.ask(first+"\n"+login("cars", c.Secret)+"\n"+joinF, unauthorized+why+"...")
		m.expectEnd()
	}
	plain := s.dial("tcp", address)
	plain.ask(login("cars", c.Secret)+"\n"+joinF, unauthorized+"only TLS...")
	plain.expectEnd()

	m := s.overTLS(address, c.TLS("localhost"))
	m.ask("\uFEFF\r\n"+login("cars", c.Secret)+"\r\n"+strings.Repeat(" ", 1<<20)+joinF, `{"ok":true}`)
	m.expect(`{"ok":true,"time":0}`)
	m.ask(login("admin", s.credentials("admin").Secret), `{"ok":false...logged in already"}`)
	if log := s.log.String(); strings.Contains(log, c.Secret) || !strings.Contains(log, "user=cars") {
		t.Errorf("the log has %s", log)
	}
}

func TestAnOpenGatewayTakesALoginAndLogsNoSecret(t *testing.T) {
	s := newStage(t)
	m := s.pipes()
	m.ask(login("cars", "HUSH"), `{"ok":true}`)
	for _, line := range []string{
		`{"op":"login","user":"cars","secret":"HUSH"`, `{"user":"cars","secret":"HUSH"}`, `{'op': 'login', 'password': 'HUSH'}`,
		`{"op":"login","user":"cars","secret":["HUSH"]}`, `> {"secret":"HUSH","op":"login"}`, "{\"op\":\"login\",\"secret\":\"HUSH\xff\"}",
	} {
		m.ask(line, `{"ok":false,"error":"BadRequest"...`)
	}
	if log := s.log.String(); strings.Contains(log, "HUSH") || strings.Count(log, "BadRequest") != 6 {
		t.Errorf("the log has %s", log)
	}
}

func TestCredentialsKeepToTheirFederationsAndNames(t *testing.T) {
	s := newSecuredStage(t, false)
	address, url := s.listen("tcp", "127.0.0.1:0"), strings.Replace(s.web(time.Hour), "http", "https", 1)+"/sessions/x"
	for request, why := range map[string]string{
		`{"op":"join","federation":"other","fom":"nowhere.xml"}`: "not for the federation",
		`{"op":"join","federation":"f","name":"kept"}`:           "kept for another",
	} {
		s.loggedIn(address, "bikes").ask(request, unauthorized+why+"...")
		s.request(s.credentials("bikes"), "POST", url, request, http.StatusOK, why)
	}
	if left := s.server.Status().Federations; len(left) > 0 {
		t.Errorf("the refused have made %+v", left)
	}
	s.loggedIn(address, "cars").join("kept")
}

func TestAWebSessionIsItsUsersAlone(t *testing.T) {
	s := newSecuredStage(t, false)
	plain := s.web(time.Hour)
	service, cars, bikes := strings.Replace(plain, "http", "https", 1), s.credentials("cars"), s.credentials("bikes")
	url, anonymously := service+"/sessions/x", func(r *http.Request) { r.Header.Del("Authorization") }
	s.request(cars, "POST", url, joinF, http.StatusOK, `{"ok":true`)
	s.request(cars, "GET", service+"/healthz", "", http.StatusOK, "ok", anonymously)
	s.request(cars, "POST", plain+"/sessions/x", `{"op":"resign"}`, http.StatusBadRequest, "HTTPS")
	for _, method := range []string{"POST", "DELETE"} {
		s.request(cars, method, url, `{"op":"resign"}`, http.StatusUnauthorized, "", anonymously)
		s.request(cars, method, url, `{"op":"resign"}`, http.StatusUnauthorized, "", func(r *http.Request) { r.SetBasicAuth("cars", bikes.Secret) })
		s.request(cars, method, url, `{"op":"resign"}`, http.StatusForbidden, "", func(r *http.Request) { r.Header.Set("Sec-Fetch-Site", "cross-site") })
	}
	s.request(bikes, "POST", url, `{"op":"resign"}`, http.StatusOK, "FederateNotExecutionMember")
	s.request(bikes, "DELETE", url, "", http.StatusNotFound, "")
	s.request(cars, "POST", url, `{"op":"advance","time":1}`, http.StatusOK, `{"ok":true,"time":1}`)
	if log := s.log.String(); strings.Contains(log, cars.Secret) || strings.Contains(log, bikes.Secret) {
		t.Errorf("the log has %s", log)
	}
}

func TestMutualTLSNeedsACertificateOfTheCA(t *testing.T) {
	s := newSecuredStage(t, true)
	c, stranger := s.credentials("cars"), accesstest.Credentials(t, accesstest.Folder(t, false), "admin").TLS("").Certificates[0]
	for _, address := range []string{s.listen("tcp", "127.0.0.1:0"), strings.TrimPrefix(s.web(time.Hour), "http://")} {
		for _, certificate := range []tls.Certificate{{}, stranger} {
			config := c.TLS("localhost")
			config.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return &certificate, nil }
			m := s.overTLS(address, config)
			_, _ = io.WriteString(m.to, login("cars", c.Secret)+"\n") // it may have been refused by now
			m.expectEnd()
		}
	}
}

// elsewhere is a listener on loopback that says it is not.
type elsewhere struct{ net.Listener }

func (elsewhere) Addr() net.Addr { return &net.TCPAddr{IP: net.IPv4zero, Port: 8517} }

func TestBeyondLoopbackNeedsSecurityOrTheWordInsecure(t *testing.T) {
	ended, end := context.WithCancel(t.Context())
	end()
	for _, serve := range []func(context.Context, net.Listener, gateway.Options) error{
		gateway.Serve,
		func(ctx context.Context, l net.Listener, o gateway.Options) error {
			return gateway.ServeHTTP(ctx, l, time.Hour, o)
		},
	} {
		for _, c := range []struct {
			options gateway.Options
			want    string
		}{
			{gateway.Options{}, "needs credentials and TLS"}, {gateway.Options{Security: t.TempDir(), Insecure: true}, "security.json"},
			{gateway.Options{Insecure: true}, "<nil>"}, {gateway.Options{Security: accesstest.Folder(t, false)}, "<nil>"},
		} {
			listener, err := net.Listen("tcp", "127.0.0.1:0")
			if err == nil {
				err = serve(ended, elsewhere{listener}, c.options)
			}
			if !strings.Contains(fmt.Sprint(err), c.want) {
				t.Errorf("%+v gives %v", c.options, err)
			}
		}
	}
}

func TestAWebPageCannotDriveAnOpenGateway(t *testing.T) {
	setFor(t, gateway.BrowserTime, time.Minute)
	s := newStage(t)
	url := s.web(time.Hour) + "/sessions/x"
	for _, asPage := range []func(*http.Request){
		func(r *http.Request) { r.Header.Set("Origin", "http://127.0.0.1:1") },
		func(r *http.Request) { r.Header.Set("Origin", "null") },
		func(r *http.Request) { r.Header.Set("Sec-Fetch-Site", "same-site") },
		func(r *http.Request) { r.Host = "page.test"; r.Header.Set("Sec-Fetch-Site", "same-origin") }, // its name leads to loopback
	} {
		s.request(nil, "POST", url, joinF, http.StatusForbidden, "", asPage)
	}

	open := s.listen("tcp", "127.0.0.1:0")
	s.options.Dialect = func(context.Context, *gateway.Session, io.Writer) (gateway.Answerer, error) {
		t.Error("a dialect has begun, and could have joined")
		return nil, io.EOF
	}
	for _, address := range []string{open, s.listen("tcp", "127.0.0.1:0")} {
		for _, start := range []string{"POST / HTTP/1.1\r\n\r\n", "GET /" + strings.Repeat("x", 100<<10), "\x16\x03\x01", "\x00\x03"} {
			m := s.dial("tcp", address)
			m.ask(start+"\n"+joinF, "HTTP/1.0 400 Bad Request\r")
			m.die()
		}
	}
	if left := s.server.Status().Federations; len(left) > 0 {
		t.Errorf("a page has made %+v", left)
	}
}

func TestAToolThatWaitsToBeSpokenToIs(t *testing.T) {
	s := newStage(t)
	s.options.Dialect = func(_ context.Context, session *gateway.Session, out io.Writer) (gateway.Answerer, error) {
		_, err := io.WriteString(out, "start\n")
		return gateway.LineProtocol(session, session.Do, out), err
	}
	m := transports["tcp"](s)
	m.expect("start")
	m.join("a")
}

func TestAClientThatShowsNothingIsDropped(t *testing.T) {
	setFor(t, gateway.LoginTime, 250*time.Millisecond)
	s := newSecuredStage(t, false)
	socket, web, c := s.listen("tcp", "127.0.0.1:0"), strings.TrimPrefix(s.web(time.Hour), "http://"), s.credentials("cars")
	known, mute, unfinished := s.loggedIn(socket, "cars"), s.overTLS(socket, c.TLS("localhost")), s.overTLS(web, c.TLS("localhost"))
	unfinished.write("POST /sessions/x HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n")
	for _, m := range []*simulator{s.dial("tcp", socket), s.dial("tcp", web)} {
		m.expectEnd()
	}
	mute.expect(unauthorized + "limit of 250ms...")
	mute.expectEnd()
	unfinished.expect("HTTP/1.1 401 Unauthorized\r")
	_, err := io.ReadAll(unfinished.lines)
	s.ok(err)
	known.join("a")
}

func TestLimitOnConnections(t *testing.T) {
	setFor(t, gateway.MaxClients, 2)
	s := newStage(t)
	socket, web := s.listen("tcp", "127.0.0.1:0"), s.web(time.Hour)
	a, _, c := s.dial("tcp", socket).join("a"), s.dial("tcp", socket).join("b"), s.dial("tcp", socket)
	c.ask(joinF, `{"ok":false,"error":"ConnectionFailed","message":"the gateway has 2 connections, which is the limit...`)
	c.expectEnd()
	a.die()
	s.until("there is room again", func() bool {
		m := s.dial("tcp", socket)
		defer m.die()
		m.write(login("", "") + "\n")
		reply, _ := m.lines.ReadString('\n')
		return reply == `{"ok":true}`+"\n"
	})

	a, _ = s.dial("tcp", web[len("http://"):]), s.dial("tcp", web[len("http://"):])
	s.request(nil, "POST", web+"/sessions/x", joinF, http.StatusServiceUnavailable, "2 connections, which is the limit")
	a.die()
	s.until("there is room again", func() bool {
		status, _, _ := call(s.ctx, "GET", web+"/healthz", "")
		return status == http.StatusOK
	})
}

func TestLimitsOnSessions(t *testing.T) {
	const most = 8
	setFor(t, gateway.MaxClients, most)
	s := newStage(t)
	url := s.web(time.Hour) + "/sessions/"
	for i := range most {
		s.request(nil, "POST", fmt.Sprint(url, i), `{"op":"join","federation":"f"}`, http.StatusOK, `{"ok":true`)
	}
	s.request(nil, "POST", url+"more", joinF, http.StatusServiceUnavailable, "8 sessions, which is the limit")
	s.request(nil, "DELETE", url+"0", "", http.StatusNoContent, "")
	s.request(nil, "POST", url+strings.Repeat("n", 1025), joinF, http.StatusBadRequest, "the limit is 1024")
	s.request(nil, "POST", url+"more", joinF, http.StatusOK, `{"ok":true`)
}

func TestLimitOnTheAnswersToAPost(t *testing.T) {
	s := newStage(t)
	s.options.Dialect = func(_ context.Context, _ *gateway.Session, out io.Writer) (gateway.Answerer, error) {
		return func(context.Context, gateway.Line) error { _, err := out.Write(make([]byte, 33<<20)); return err }, nil
	}
	s.request(nil, "POST", s.web(time.Hour)+"/sessions/x", "1\n2\n3\n4", http.StatusBadRequest, "limit of 64 MiB, so line 3 and the rest")
}

func TestLimitOnTheModulesOfAJoin(t *testing.T) {
	newStage(t).pipes().ask(`{"op":"join","federation":"f","fom":[`+strings.Repeat(`"road.xml",`, 1000)+`"road.xml"]}`, `{"ok":false...the limit is 1000"}`)
}
