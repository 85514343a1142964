package gateway_test

import (
	"context"
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/gateway"
)

func TestSilenceIsReportedWithItsLikelyCause(t *testing.T) {
	setFor(t, gateway.Silence, 10*time.Millisecond)
	for written, want := range map[string]string{"": "has not flushed", `{"op":`: "has no end"} {
		t.Run(want, func(t *testing.T) {
			s := newStage(t)
			in, to := s.pipe()
			_, err := to.WriteString(written)
			s.ok(err)
			s.beside(func() error { return gateway.Converse(s.ctx, in, new(syncBuffer), s.options) })
			s.until("the log says why", func() bool { return strings.Contains(s.log.String(), want) })
		})
	}
}

func TestASimulatorThatFlushesMayBeSilent(t *testing.T) {
	setFor(t, gateway.Silence, 10*time.Millisecond)
	s := newStage(t)
	// The join is there from the start, so that no silence comes before it.
	in, to := s.pipe()
	from, out := s.pipe()
	sure := s.simulator(to, from)
	sure.write(`{"op":"join","federation":"f","fom":"road.xml","flushes":true}` + "\n")
	options := s.options
	options.Log = options.Log.With("who", "sure")
	s.beside(func() error { return gateway.Converse(s.ctx, in, out, options) })
	sure.expect(`{"ok":true...`)
	for i := range 3 { // which take thrice the silence
		s.pipes()
		s.until("another's silence is logged", func() bool { return strings.Count(s.log.String(), "has not flushed") > i })
	}
	if log := s.log.String(); strings.Contains(log, "who=sure") {
		t.Errorf("the log has %s", log)
	}
}

func TestAStrayPrintIsLogged(t *testing.T) {
	s := newStage(t)
	s.pipes().ask("\nloading model", `{"ok":false...`)
	if log := s.log.String(); !strings.Contains(log, "line 2: BadRequest: the line `loading model` looks like a stray print") {
		t.Errorf("the log has %s", log)
	}
}

func TestMistakesThatAScriptWouldMissAreLogged(t *testing.T) {
	const join = `{"op":"join","federation":"f","fom":"road.xml","publish":"Honk"}` + "\n"
	for script, want := range map[string]string{
		join + `{"op":"send","class":"Honk","values":{"volum":1}}`: "line 2: NameNotFound",
		join + `{"op":"send","class":"Honk","time":2}`:             "joined with no lookahead",
		strings.Repeat("{}\n", 11):                                 "more lines are refused",
		"":                                                         "without joining",
	} {
		s := newStage(t)
		s.ok(gateway.Converse(s.ctx, strings.NewReader(script), new(syncBuffer), s.options))
		if !strings.Contains(s.log.String(), want) {
			t.Errorf("%q logs %q", script, &s.log)
		}
	}
}

func TestTheRTIsEndIsAReplyAndAFailure(t *testing.T) {
	s := newStage(t)
	a, _ := s.pipes().join("a"), s.pipes().join("b")
	a.write(`{"op":"advance","time":5}` + "\n")
	s.until("a waits", func() bool { return s.state("a") == "advancing" })
	s.ok(s.server.Close())
	a.expect(`{"ok":false,"error":"NotConnected","message":"the RTI has shut down"}`)
	a.ask(`{"op":"poll"}`, `{"ok":false,"error":"NotConnected"...`)
	s.ok(a.to.Close())
	if err := a.ended(); !errors.Is(err, ambassador.ErrNotConnected) {
		t.Errorf("ended with %v", err)
	}
}

func TestTheContextsEndResigns(t *testing.T) {
	s := newStage(t)
	s.pipes().join("b")
	ctx, cancel := context.WithCancel(s.ctx)
	a := (&stage{T: t, ctx: ctx, options: s.options}).pipes().join("a")
	a.write(`{"op":"advance","time":5}` + "\n")
	s.until("a waits", func() bool { return s.state("a") == "advancing" })
	cancel()
	if _ = a.ended(); s.state("a") != "" {
		t.Error("a is still joined")
	}
}

func TestAGrowingFile(t *testing.T) {
	s := newStage(t)
	a := s.files().join("a")
	a.write(`{"op":"advance","time":1`)
	a.write(`2}`) // whole, though it has no end
	a.expect(`{"ok":true,"time":12}`)
	s.ok(a.to.(*os.File).Truncate(0))
	if err := a.ended(); err == nil || !strings.Contains(err.Error(), "cut short") || s.state("a") != "" {
		t.Errorf("ended with %v, and a is %q", err, s.state("a"))
	}

	b := s.files().join("b")
	b.ask(`{"op":"resign"}`, `{"ok":true}`)
	s.ok(b.ended())

	path := filepath.Join(t.TempDir(), "both")
	s.ok(os.WriteFile(path, []byte("kept"), 0o600))
	if err := gateway.Files(s.ctx, path, path, nil, s.options); err == nil {
		t.Error("one file served both ways")
	}
	if text, _ := os.ReadFile(path); string(text) != "kept" {
		t.Errorf("the file now holds %q", text)
	}
}

func TestWebSessions(t *testing.T) {
	s := newStage(t)
	url := s.web(time.Hour) + "/sessions/a"
	want := func(method, body string, status int, answer string, header ...string) {
		t.Helper()
		gotStatus, got, err := call(s.ctx, method, url, body, header...)
		if s.ok(err); gotStatus != status || !strings.HasPrefix(got, answer) {
			t.Fatalf("%s %s: got %d %s", method, body, gotStatus, got)
		}
	}
	const join = `{"op":"join","federation":"f","name":"a","fom":["road.xml"],"lookahead":1,"subscribe":["Honk"]}`
	want("POST", join, http.StatusForbidden, "", "Origin", "http://elsewhere.test")
	want("DELETE", "", http.StatusNotFound, "")
	want("POST", join+"\r\n"+`{"op":"poll"}`, http.StatusOK, `{"ok":true,"time":0}`+"\n"+`{"ok":true}`+"\n")

	// A client that gives up on a wait takes it up again, and has lost nothing.
	b := s.pipes().join("b")
	ctx, cancel := context.WithCancel(s.ctx)
	waiting := s.beside(func() error { _, _, err := call(ctx, "POST", url, `{"op":"next","time":5}`); return err })
	s.until("a waits", func() bool { return s.state("a") == "advancing" })
	cancel()
	_ = waiting()
	s.until("the gateway has seen that", func() bool {
		_, answer, _ := call(s.ctx, "POST", url, `{"op":"advance","time":6}`)
		return strings.Contains(answer, "InTimeAdvancingState")
	})
	b.ask(`{"op":"send","class":"Honk","time":3}`, `{"ok":true}`)
	b.write(`{"op":"advance","time":7}` + "\n")
	want("POST", `{"op":"next","time":5}`, http.StatusOK, `{"event":"interaction","class":"Honk","values":{},"time":3,"from":"b"}`+"\n"+`{"ok":true,"time":3}`)

	s.beside(func() error { _, _, err := call(s.ctx, "POST", url, `{"op":"sync","label":"never"}`); return err })
	s.until("a waits", func() bool { return s.state("a") == "synchronizing" })
	want("DELETE", "", http.StatusNoContent, "")
	b.expect(`{"ok":true,"time":7}`)
}

func TestABatchThatIsPostedAgainIsCarriedOutOnce(t *testing.T) {
	const (
		batch = `{"op":"next","time":5}` + "\n" + `{"op":"send","class":"Honk","values":{"volume":1},"time":9}` + "\n"
		rest  = `{"op":"advance","time":5}` + "\n" + `{"op":"send","class":"Honk","values":{"volume":2},"time":9}`
		event = `{"event":"interaction","class":"Honk","values":{},"time":1,"from":"b"}` + "\n"
		ok    = `{"ok":true}` + "\n"
		end   = `{"ok":true,"time":5}` + "\n" + ok
	)
	for again, want := range map[string]string{batch + rest: event + `{"ok":true,"time":1}` + "\n" + ok + end, rest: event + end} {
		s := newStage(t)
		url := s.web(time.Hour) + "/sessions/a"
		s.poster(url).join("a")
		b := s.pipes().join("b")
		b.ask(`{"op":"send","class":"Honk","time":1}`, `{"ok":true}`)
		ctx, cancel := context.WithCancel(s.ctx)
		waiting := s.beside(func() error { _, _, err := call(ctx, "POST", url, batch+rest); return err })
		b.ask(`{"op":"advance","time":2}`, `{"ok":true,"time":2}`)
		s.until("a waits in its advance", func() bool { return s.server.Status().Federations[0].Federates[0].Request == "timeAdvanceRequest" })
		cancel()
		_ = waiting()
		s.until("the gateway has seen that", func() bool { return strings.Contains(s.log.String(), "gave up") })

		b.write(`{"op":"advance","time":9}` + "\n")
		if _, got, err := call(s.ctx, "POST", url, again); got != want {
			t.Errorf("got\n%swant\n%s(%v)", got, want, err)
		}
		_, _, err := call(s.ctx, "DELETE", url, "")
		s.ok(err)
		b.expect(`...{"volume":1}...`)
		b.expect(`...{"volume":2}...`)
		b.expect(`{"ok":true,"time":9}`)
	}
}

func TestAnIdleWebSessionIsResigned(t *testing.T) {
	s := newStage(t)
	b := s.pipes().join("b")
	s.poster(s.web(10*time.Millisecond) + "/sessions/a").join("a")
	b.ask(`{"op":"advance","time":7}`, `{"event":"lost","federate":"a","from":"a"}`)
	b.expect(`{"ok":true,"time":7}`)
	if !strings.Contains(s.log.String(), "raise --idle") {
		t.Errorf("the log has %s", &s.log)
	}
}

func TestASocketTakesNoHTTP(t *testing.T) {
	s := newStage(t)
	a := transports["tcp"](s)
	a.ask("POST / HTTP/1.1\r\n\r\n"+`{"op":"join","federation":"f","name":"a"}`, "HTTP/1.0 400 Bad Request\r")
	s.until("the log says why", func() bool { return strings.Contains(s.log.String(), "--listen http://") })
}
