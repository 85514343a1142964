package rti_test

import (
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/timemgmt"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got %v, want an error with %q", err, part)
	}
}

// startServer returns a server, and a context that keeps a failing test from hanging.
func startServer(t *testing.T, options rti.Options) (context.Context, *rti.Server) {
	t.Helper()
	server, err := rti.Start(options)
	check(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	t.Cleanup(func() {
		cancel()
		check(t, server.Close())
	})
	return ctx, server
}

// joinTraffic joins the federation "f", which it creates if need be.
func joinTraffic(ctx context.Context, t *testing.T, server *rti.Server, name string) *ambassador.Mailbox[float64] {
	t.Helper()
	classes := []string{"Car", "Detector", "PushButton"}
	mb, err := ambassador.Join(ctx, ambassador.Config[float64]{
		RTI: server.URL(), Federation: "f", Name: name, FOM: []*omt.Module{fom.Traffic()},
		Lookahead: 1, Publish: classes, Subscribe: classes,
	})
	check(t, err)
	t.Cleanup(func() { _ = mb.Resign(ctx) }) // disconnects, even where it fails
	return mb
}

// scrapeMetrics returns the value of each of our series.
func scrapeMetrics(t *testing.T, server *rti.Server) map[string]string {
	t.Helper()
	client := http.Client{Transport: &http.Transport{DisableKeepAlives: true}}
	response, err := client.Get("http://" + server.HTTPAddr() + "/metrics")
	check(t, err)
	body, err := io.ReadAll(response.Body)
	check(t, errors.Join(err, response.Body.Close()))
	series := map[string]string{}
	for line := range strings.SplitSeq(string(body), "\n") {
		if name, value, _ := strings.Cut(line, " "); strings.HasPrefix(name, "tactus_") {
			series[name] = value
		}
	}
	return series
}

// awaitMetrics waits for the values, where "" stands for no series. It has to
// wait, since sends and progress below the horizon get no reply.
func awaitMetrics(ctx context.Context, t *testing.T, server *rti.Server, want map[string]string) {
	t.Helper()
	for poll := time.Tick(5 * time.Millisecond); ; <-poll {
		all, got := scrapeMetrics(t, server), map[string]string{}
		for name := range want {
			got[name] = all[name]
		}
		diff := cmp.Diff(want, got)
		if diff == "" {
			return
		}
		if ctx.Err() != nil {
			t.Fatalf("(-want +got):\n%s", diff)
		}
	}
}

func TestStartIsPrivateByDefault(t *testing.T) {
	_, first := startServer(t, rti.Options{})
	_, second := startServer(t, rti.Options{})
	if !strings.HasPrefix(first.URL(), "nats://127.0.0.1:") || first.URL() == second.URL() || first.HTTPAddr() != "" {
		t.Errorf("the URLs are %s and %s, and HTTP is at %q", first.URL(), second.URL(), first.HTTPAddr())
	}
}

func TestStartRefusals(t *testing.T) {
	_, running := startServer(t, rti.Options{HTTP: "127.0.0.1:0"})
	taken := running.HTTPAddr()
	for want, options := range map[string]rti.Options{
		"for federates on " + taken: {Listen: taken},
		"for HTTP on " + taken:      {HTTP: taken},
		"as HOST:PORT":              {Listen: "127.0.0.1"},
		"grace period":              {Grace: -1},
		"queue limit":               {QueueLimit: -1},
	} {
		_, err := rti.Start(options)
		wantError(t, err, want)
	}
}

func TestStartRemovesHalfWrittenSaves(t *testing.T) {
	data := t.TempDir()
	folder := filepath.Join(data, "saves", "f")
	check(t, os.MkdirAll(folder, 0o700))
	for _, name := range []string{".tactus-HALF", "whole.save"} {
		check(t, os.WriteFile(filepath.Join(folder, name), []byte("x"), 0o600))
	}
	startServer(t, rti.Options{Data: data})
	if left, err := os.ReadDir(folder); err != nil || len(left) != 1 || left[0].Name() != "whole.save" {
		t.Errorf("the folder has %v (%v)", left, err)
	}
}

func TestCreateRefusals(t *testing.T) {
	_, server := startServer(t, rti.Options{})
	_, err := server.Create(rti.FederationOptions{Name: "f"})
	check(t, err)
	for want, options := range map[string]rti.FederationOptions{
		"needs a name":                     {},
		`already a federation named "f"`:   {Name: "f"},
		`until: "-1" is not a time`:        {Name: "g", Until: "-1"},
		`"0.5" is not an HLAinteger64Time`: {Name: "g", Until: "0.5", Time: timemgmt.Integer64},
	} {
		_, err := server.Create(options)
		wantError(t, err, want)
	}
	if got := server.Status().Federations; len(got) != 1 {
		t.Errorf("the refusals left %+v", got)
	}
}

func TestACreatedFederationLastsUntilItIsClosed(t *testing.T) {
	ctx, server := startServer(t, rti.Options{})
	federation, err := server.Create(rti.FederationOptions{Name: "f"})
	check(t, err)
	check(t, joinTraffic(ctx, t, server, "a").Resign(ctx))
	if n := len(server.Status().Federations); n != 1 {
		t.Fatalf("%d federations after the last federate left, want 1", n)
	}

	b := joinTraffic(ctx, t, server, "b")
	check(t, federation.Close())
	_, err = b.Poll(ctx, time.Minute)
	wantError(t, err, "the federation was ended")
	_, err = server.Create(rti.FederationOptions{Name: "f"})
	check(t, err)
}

func TestCloseTellsFederatesAndFreesThePorts(t *testing.T) {
	ctx, server := startServer(t, rti.Options{HTTP: "127.0.0.1:0"})
	a := joinTraffic(ctx, t, server, "a")
	check(t, server.Close())
	_, err := a.Poll(ctx, time.Minute)
	wantError(t, err, "the RTI has shut down")

	for _, address := range []string{strings.TrimPrefix(server.URL(), "nats://"), server.HTTPAddr()} {
		listener, err := net.Listen("tcp", address)
		check(t, err)
		check(t, listener.Close())
	}
}

func TestCloseReportsALostTrace(t *testing.T) {
	ctx, server := startServer(t, rti.Options{})
	full := errors.New("the disk is full")
	reader, writer := io.Pipe()
	check(t, reader.CloseWithError(full))
	federation, err := server.Create(rti.FederationOptions{Name: "f", Trace: writer})
	check(t, err)
	a := joinTraffic(ctx, t, server, "a")
	check(t, errors.Join(a.SendAt(ctx, "PushButton", nil, 1), a.Resign(ctx)))
	if err := federation.Close(); !errors.Is(err, full) {
		t.Errorf("got %v, want %v", err, full)
	}
}

func TestTheTraceHasTimestampedMessagesInDeliveryOrder(t *testing.T) {
	ctx, server := startServer(t, rti.Options{})
	var trace strings.Builder
	federation, err := server.Create(rti.FederationOptions{Name: "f", Trace: &trace, Until: "5"})
	check(t, err)
	b, a := joinTraffic(ctx, t, server, "b"), joinTraffic(ctx, t, server, "a")
	check(t, errors.Join(
		b.Register(ctx, "Car", "car1"),
		b.UpdateAt(ctx, "car1", map[string]any{"road": "Side"}, 3),
		b.DeleteAt(ctx, "car1", 5),
		b.Resign(ctx),
		a.Send(ctx, "PushButton", nil),
		a.SendAt(ctx, "PushButton", nil, 6),
		a.SendAt(ctx, "PushButton", nil, 3),
		a.Resign(ctx),
		federation.Close(),
	))
	const want = `{"v":1,"time":3,"from":"a","event":"interaction","class":"PushButton","values":{}}
{"v":1,"time":3,"from":"b","event":"reflect","class":"Car","object":"car1","values":{"road":"Side"}}
{"v":1,"time":5,"from":"b","event":"remove","class":"Car","object":"car1"}
`
	if diff := cmp.Diff(want, trace.String()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestMetricsFollowAnExchange(t *testing.T) {
	const f, ofA, ofB = `{federation="f"}`, `{federate="a",federation="f"}`, `{federate="b",federation="f"}`
	ctx, server := startServer(t, rti.Options{HTTP: "127.0.0.1:0"})
	a, b := joinTraffic(ctx, t, server, "a"), joinTraffic(ctx, t, server, "b")
	check(t, errors.Join(
		a.Register(ctx, "Car", "car1"),
		a.UpdateAt(ctx, "car1", map[string]any{"road": "Side"}, 2),                     // 4 bytes, and 2 for the handle and length
		a.SendAt(ctx, "Detector", map[string]any{"road": "Main", "occupied": true}, 9), // 8 and 6
	))
	awaitMetrics(ctx, t, server, map[string]string{
		"tactus_federations": "1", "tactus_federates" + f: "2", "tactus_objects" + f: "1",
		"tactus_messages_total" + f: "2", "tactus_message_bytes_total" + f: "20",
		"tactus_deliveries_total" + f: "0", "tactus_grants_total" + f: "0",
		"tactus_federate_queued_messages" + ofA: "0", "tactus_federate_queued_messages" + ofB: "2",
		"tactus_federate_blocked_seconds_total" + ofB: "0",
	})

	granted := make(chan error, 1)
	go func() {
		_, _, err := b.Advance(ctx, 5)
		granted <- err
	}()
	for poll := time.Tick(5 * time.Millisecond); scrapeMetrics(t, server)["tactus_federate_blocked_seconds_total"+ofB] == "0"; <-poll {
		check(t, ctx.Err())
	}
	_, _, err := a.Advance(ctx, 4.5)
	check(t, errors.Join(err, <-granted))
	awaitMetrics(ctx, t, server, map[string]string{
		"tactus_deliveries_total" + f: "1", "tactus_grants_total" + f: "2", "tactus_federate_queued_messages" + ofB: "1",
		"tactus_federate_logical_time" + ofA: "4.5", "tactus_federate_logical_time" + ofB: "5",
	})

	check(t, b.Resign(ctx))
	awaitMetrics(ctx, t, server, map[string]string{
		"tactus_federates" + f: "1", "tactus_deliveries_total" + f: "1",
		"tactus_federate_logical_time" + ofA: "4.5", "tactus_federate_logical_time" + ofB: "",
	})
	check(t, a.Resign(ctx))
	if diff := cmp.Diff(map[string]string{"tactus_federations": "0", "tactus_federates_lost_total": "0", "tactus_federation_faults_total": "0", "tactus_queue_limit_bytes": "2.68435456e+08"}, scrapeMetrics(t, server)); diff != "" {
		t.Errorf("after the federation's end (-want +got):\n%s", diff)
	}
}
