package httpfront

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/rti/status"
)

// sample has a different number in every field, so that no two can be swapped.
var sample = status.Federation{
	Name: "f", TimeType: "HLAinteger64Time", State: status.Paused, PausedAt: "14", Objects: 2, Messages: 3, Bytes: 4, Deliveries: 5, Grants: 6,
	Federates: []status.Federate{{
		Name: "a", State: status.Advancing, Time: "7", Lookahead: "8", Regulating: true,
		Request: "nextMessageRequest", RequestedTime: "9007199254740993", WaitingFor: []string{"b"},
		Queued: 9, QueuedBytes: 10, Sent: 11, Received: 12, Grants: 13, BlockedSeconds: 1.5,
	}},
}

// fixed is an RTI in which nothing happens.
type fixed status.Report

func (f fixed) Ready() error                    { return nil }
func (f fixed) Status() status.Report           { return status.Report(f) }
func (f fixed) Own() status.Report              { return status.Report(f) }
func (f fixed) QueueLimit() int                 { return 20 }
func (f fixed) Troubles() (lost, faults uint64) { return 15, 16 }
func (f fixed) Control(o host.Order) (status.Federation, error) {
	return status.Federation{}, fmt.Errorf("%q", o)
}

func (f fixed) Run() http.Handler { return nil }
func (fixed) WatchNew()           {}

func (f fixed) Watch(name string) (host.Sight, error) {
	return host.Sight{}, host.NoSuchFederation(name)
}

func request(method, path string, federations ...status.Federation) *httptest.ResponseRecorder {
	answer := httptest.NewRecorder()
	Handler(fixed{Federations: federations}, nil, nil, "127.0.0.1:1").ServeHTTP(answer, httptest.NewRequest(method, "http://localhost"+path, nil))
	return answer
}

// scrape returns the lines of the metrics that start with one of the prefixes.
func scrape(federation status.Federation, prefixes ...string) string {
	var kept strings.Builder
	for line := range strings.Lines(request(http.MethodGet, "/metrics", federation).Body.String()) {
		for _, prefix := range prefixes {
			if strings.HasPrefix(line, prefix) {
				kept.WriteString(line)
			}
		}
	}
	return kept.String()
}

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestRoutes(t *testing.T) {
	for _, test := range []struct {
		method, path string
		code         int
		part         string
	}{
		{http.MethodGet, "/", http.StatusOK, "<title>Tactus console"},
		{http.MethodGet, "/healthz", http.StatusOK, "ok\n"},
		{http.MethodGet, "/metrics", http.StatusOK, "\ngo_goroutines "},
		{http.MethodGet, "/other", http.StatusNotFound, ""},
		{http.MethodPost, "/api/federations", http.StatusMethodNotAllowed, ""},
	} {
		if got := request(test.method, test.path); got.Code != test.code || !strings.Contains(got.Body.String(), test.part) {
			t.Errorf("%s %s gave %d %q, want %d with %q", test.method, test.path, got.Code, got.Body, test.code, test.part)
		}
	}
}

func TestFederationsAsJSON(t *testing.T) {
	got := request(http.MethodGet, "/api/federations", sample)
	wantText(t, got.Header().Get("Content-Type"), "application/json")
	wantText(t, got.Body.String(), `{"federations":[{"name":"f","time_type":"HLAinteger64Time","federates":[`+
		`{"name":"a","state":"advancing","time":7,"lookahead":8,"regulating":true,"constrained":false,`+
		`"request":"nextMessageRequest","requested_time":9007199254740993,"waiting_for":["b"],`+
		`"queued":9,"queued_bytes":10,"sent":11,"received":12,"grants":13,"blocked_seconds":1.5}],`+
		`"state":"paused","paused_at":14,"objects":2,"messages":3,"bytes":4,"deliveries":5,"grants":6}]}`+"\n")
}

func TestMetrics(t *testing.T) {
	troubled := sample
	troubled.Federates = slices.Clone(sample.Federates)
	troubled.BehindSeconds, troubled.StuckSeconds, troubled.Federates[0].SilentSeconds = 17, 18, 19
	wantText(t, scrape(troubled, "tactus_", "# TYPE tactus_"), `# TYPE tactus_behind_seconds gauge
tactus_behind_seconds{federation="f"} 17
# TYPE tactus_deliveries_total counter
tactus_deliveries_total{federation="f"} 5
# TYPE tactus_federate_blocked_seconds_total counter
tactus_federate_blocked_seconds_total{federate="a",federation="f"} 1.5
# TYPE tactus_federate_logical_time gauge
tactus_federate_logical_time{federate="a",federation="f"} 7
# TYPE tactus_federate_queued_bytes gauge
tactus_federate_queued_bytes{federate="a",federation="f"} 10
# TYPE tactus_federate_queued_messages gauge
tactus_federate_queued_messages{federate="a",federation="f"} 9
# TYPE tactus_federate_silent_seconds gauge
tactus_federate_silent_seconds{federate="a",federation="f"} 19
# TYPE tactus_federates gauge
tactus_federates{federation="f"} 1
# TYPE tactus_federates_lost_total counter
tactus_federates_lost_total 15
# TYPE tactus_federation_faults_total counter
tactus_federation_faults_total 16
# TYPE tactus_federations gauge
tactus_federations 1
# TYPE tactus_grants_total counter
tactus_grants_total{federation="f"} 6
# TYPE tactus_message_bytes_total counter
tactus_message_bytes_total{federation="f"} 4
# TYPE tactus_messages_total counter
tactus_messages_total{federation="f"} 3
# TYPE tactus_objects gauge
tactus_objects{federation="f"} 2
# TYPE tactus_queue_limit_bytes gauge
tactus_queue_limit_bytes 20
# TYPE tactus_stuck_seconds gauge
tactus_stuck_seconds{federation="f"} 18
`)
}

func TestMetricsLabelOnlySoManyFederates(t *testing.T) {
	crowd := status.Federation{Name: "f"}
	for i := range 1001 {
		crowd.Federates = append(crowd.Federates, status.Federate{Name: fmt.Sprint(i), Time: "0"})
	}
	if n := strings.Count(scrape(crowd, "tactus_federate_logical_time"), "\n"); n != 1000 {
		t.Errorf("%d federates have a series, want 1000", n)
	}
	wantText(t, scrape(crowd, "tactus_federates{"), `tactus_federates{federation="f"} 1001`+"\n")
}

func TestMetricsTakeAnyName(t *testing.T) {
	odd := status.Federation{Name: "caf\xe9", Federates: []status.Federate{{Name: "a\"\n", Time: "2"}}}
	wantText(t, scrape(odd, "tactus_federate_logical_time"),
		`tactus_federate_logical_time{federate="a\"\n",federation="caf`+"\uFFFD\"} 2\n")
}
