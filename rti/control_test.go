package rti_test

import (
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"net/http"
	"runtime"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
	"github.com/tactus-rti/tactus/rti/status"
)

func post(t *testing.T, server *rti.Server, route string, header http.Header) (code int) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodPost, "http://"+server.HTTPAddr()+"/api/federations/"+route, nil)
	if err != nil {
		t.Fatal(err)
	}
	if request.Close = true; header != nil {
		request.Header = header
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	if err := response.Body.Close(); err != nil {
		t.Fatal(err)
	}
	return response.StatusCode
}

// chatter is a federate whose every draw depends on all that it has been granted and sent.
func chatter(ctx context.Context, url, name string, seed uint64) error {
	const lookahead = 4 // long enough for many of its grants to be its own
	mb, err := ambassador.Join(ctx, ambassador.Config[float64]{
		RTI: url, Federation: "f", Name: name, Lookahead: lookahead, Until: new(2000.0),
		Publish: []string{"PushButton"}, Subscribe: []string{"PushButton"},
	})
	if err != nil {
		return err
	}
	random := rand.New(rand.NewPCG(seed, 0))
	for err == nil && !mb.Done() {
		var now float64
		var messages []ambassador.Message[float64]
		now, messages, err = mb.Next(ctx, mb.Now()+float64(1+random.IntN(4))/2)
		if err == nil && random.IntN(8+len(messages)) == 0 {
			err = mb.SendAt(ctx, "PushButton", nil, now+lookahead+float64(random.IntN(3)))
		}
	}
	return errors.Join(err, mb.Resign(ctx))
}

// traceOf runs three chatters, beside an operator who begins before they do.
func traceOf(t *testing.T, operate func(*rti.Server, *rti.Federation, func())) string {
	server, names := rtitest.StartWith(t, rti.Options{HTTP: "127.0.0.1:0"}), []string{"a", "b", "c"}
	var trace strings.Builder
	federation, err := server.Create(rti.FederationOptions{Name: "f", Modules: []*omt.Module{fom.Traffic()}, Federates: names, Trace: &trace})
	if err != nil {
		t.Fatal(err)
	}
	errs := make(chan error, len(names))
	operate(server, federation, func() {
		for i, name := range names {
			go func() { errs <- chatter(t.Context(), server.URL(), name, uint64(i)) }()
		}
	})
	if err := errors.Join(<-errs, <-errs, <-errs, federation.Close()); err != nil {
		t.Fatal(err)
	}
	return trace.String()
}

func TestPausesAreConsistentAndChangeNoTrace(t *testing.T) {
	number := func(n json.Number) float64 { v, _ := n.Float64(); return v }
	want, pauses := traceOf(t, func(_ *rti.Server, _ *rti.Federation, start func()) { start() }), 0
	got := traceOf(t, func(server *rti.Server, federation *rti.Federation, start func()) {
		post(t, server, "f/pause", nil)
		start()
		for last := -1.0; ; pauses++ {
			state := federation.Status()
			for ; state.State != status.Paused; state = federation.Status() {
				runtime.Gosched()
			}
			at := number(state.PausedAt)
			if len(state.Departed) > 0 {
				break
			}
			for _, f := range state.Federates {
				if number(f.Time) > at || f.Request == "" || number(f.RequestedTime) <= at {
					t.Errorf("paused at %v, with %+v", at, f)
				}
			}
			if stepped := pauses%4 != 0; at < last || stepped && at == last {
				t.Errorf("paused at %v, after %v", at, last)
			}
			if last = at; pauses%4 < 3 {
				post(t, server, "f/step", nil)
			} else {
				post(t, server, "f/resume", nil)
				post(t, server, "f/pause", nil)
			}
		}
		post(t, server, "f/resume", nil)
	})
	if got != want || strings.Count(want, "\n") < 300 || pauses < 4 {
		t.Errorf("after %d pauses the trace has %d lines, and without them %d", pauses, strings.Count(got, "\n"), strings.Count(want, "\n"))
	}
}

func TestControlRefusals(t *testing.T) {
	server := rtitest.StartWith(t, rti.Options{HTTP: "127.0.0.1:0"})
	federation, err := server.Create(rti.FederationOptions{Name: "a/b c"})
	if err != nil {
		t.Fatal(err)
	}
	const f = "a%2Fb%20c/"
	for route, want := range map[string]int{"g/pause": http.StatusNotFound, f + "halt": http.StatusNotFound, f + "step": http.StatusConflict} {
		if got := post(t, server, route, nil); got != want {
			t.Errorf("%s gives %d, want %d", route, got, want)
		}
	}
	foreign := post(t, server, f+"pause", http.Header{"Origin": {"http://elsewhere.test"}})
	if foreign != http.StatusForbidden || federation.Status().State != status.Running {
		t.Errorf("another origin got %d, and the federation is %s", foreign, federation.Status().State)
	}
	if post(t, server, f+"pause", nil); federation.Status().State != status.Paused {
		t.Errorf("the federation is %s", federation.Status().State)
	}
}
