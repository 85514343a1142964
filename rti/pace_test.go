package rti_test

import (
	"errors"
	"log/slog"
	"net/http"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
	"github.com/tactus-rti/tactus/rti/status"
)

func succeed(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func joinAlone(t *testing.T, server *rti.Server) *ambassador.Mailbox[float64] {
	t.Helper()
	mb, err := ambassador.Join(t.Context(), ambassador.Config[float64]{RTI: server.URL(), Federation: "f", Name: "a"})
	succeed(t, err)
	t.Cleanup(func() { _ = mb.Resign(t.Context()) }) // to close its connection
	return mb
}

func advance(t *testing.T, mb *ambassador.Mailbox[float64], to float64) {
	t.Helper()
	_, _, err := mb.Advance(t.Context(), to)
	succeed(t, err)
}

func TestNoPacedGrantComesEarly(t *testing.T) {
	for _, turns := range []*rti.Turns{nil, {}} {
		server := rtitest.StartWith(t, rti.Options{Logger: slog.New(slog.DiscardHandler)})
		federation, err := server.Create(rti.FederationOptions{Name: "f", Federates: []string{"a"}, Pace: 100, Turns: turns})
		succeed(t, err)
		start, mb := time.Now(), joinAlone(t, server)
		for step := range 5 {
			advance(t, mb, float64(step+1))
			if took, due := time.Since(start), time.Duration(step+1)*10*time.Millisecond; took < due {
				t.Errorf("time %v came after %v, and is due after %v", mb.Now(), took, due)
			}
		}
		if got := federation.Status().Pace; got != 100 {
			t.Errorf("the status has the pace %v", got)
		}
	}
}

func TestFallingBehindThePaceIsReported(t *testing.T) {
	var log strings.Builder
	server := rtitest.StartWith(t, rti.Options{Logger: slog.New(slog.NewTextHandler(&log, nil))})
	federation, err := server.Create(rti.FederationOptions{Name: "f", Federates: []string{"a"}, Pace: 1e9})
	succeed(t, err)
	mb := joinAlone(t, server)
	for federation.Status().BehindSeconds < 0.15 { // no machine takes a step in a nanosecond
		advance(t, mb, mb.Now()+1)
	}
	succeed(t, mb.Resign(t.Context()), server.Close())
	if text := log.String(); !strings.Contains(text, "behind the wall clock at time") || !strings.Contains(text, "after waiting for a;") || strings.Count(text, "behind") > 4 {
		t.Errorf("the log is:\n%s", text)
	}
}

func TestTheTimeOfAPauseIsNotMadeUp(t *testing.T) {
	server := rtitest.StartWith(t, rti.Options{HTTP: "127.0.0.1:0", Logger: slog.New(slog.DiscardHandler)})
	_, err := server.Create(rti.FederationOptions{Name: "f", Federates: []string{"a"}, Pace: 10})
	succeed(t, err)
	post(t, server, "f/pause", nil)
	mb := joinAlone(t, server)
	_, err = mb.Poll(t.Context(), 150*time.Millisecond) // longer than the step that follows
	succeed(t, err)
	start := time.Now()
	post(t, server, "f/resume", nil)
	advance(t, mb, 1)
	if took := time.Since(start); took < 100*time.Millisecond {
		t.Errorf("a step of 100ms took %v", took)
	}
}

func TestAStoppedFederationEndsAfterTheGracePeriod(t *testing.T) {
	server := rtitest.StartWith(t, rti.Options{HTTP: "127.0.0.1:0", Grace: 300 * time.Millisecond})
	mb, err := ambassador.Join(t.Context(), ambassador.Config[float64]{RTI: server.URL(), Federation: "f", Unregulated: true, Unconstrained: true})
	succeed(t, err)
	if code := post(t, server, "f/stop", nil); code != http.StatusOK {
		t.Fatalf("stop gave %d", code)
	}
	if _, err := mb.Poll(t.Context(), time.Hour); err != nil || !mb.Done() {
		t.Fatalf("a poll gave %v, and done is %v", err, mb.Done())
	}
	for err == nil { // it stays, though asked to go
		err = mb.Federate().Evoke(t.Context())
	}
	if _ = mb.Resign(t.Context()); !strings.Contains(err.Error(), "an operator has stopped the federation") {
		t.Errorf("it ended with %v", err)
	}
}

func TestAStopAfterAStepDoesNotWaitForThePace(t *testing.T) {
	server := rtitest.StartWith(t, rti.Options{HTTP: "127.0.0.1:0"})
	federation, err := server.Create(rti.FederationOptions{Name: "f", Federates: []string{"a", "b"}, Pace: 1e-6, Paused: true})
	succeed(t, err)
	errs := make(chan error)
	for name, stride := range map[string]float64{"a": 1, "b": 10} {
		go func() {
			mb, err := ambassador.Join(t.Context(), ambassador.Config[float64]{RTI: server.URL(), Federation: "f", Name: name, Lookahead: 1})
			if err == nil {
				for err == nil && !mb.Done() {
					_, _, err = mb.Advance(t.Context(), mb.Now()+stride)
				}
				err = mb.Finish(t.Context(), err)
			}
			errs <- err
		}()
	}
	for _, control := range []string{"f/step", "f/stop"} {
		for federation.Status().State != status.Paused {
			runtime.Gosched()
		}
		post(t, server, control, nil)
	}
	succeed(t, <-errs, <-errs)
}
