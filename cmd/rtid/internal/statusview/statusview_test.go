package statusview_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-rti/tactus/cmd/rtid/internal/statusview"
	"github.com/tactus-rti/tactus/rti/status"
)

func TestWrite(t *testing.T) {
	var got strings.Builder
	err := statusview.Write(&got, status.Report{Federations: []status.Federation{{
		Name: "f", TimeType: "HLAfloat64Time", Objects: 1, Messages: 2, Grants: 3,
		Federates: []status.Federate{
			{Name: "a", Time: "3", Lookahead: "0.5", Regulating: true, State: "working"},
			{
				Name: "b\tc", Time: "2", Constrained: true, State: "advancing", Request: "nextMessageRequest",
				RequestedTime: "9", Queued: 4, WaitingFor: strings.Fields("a p q r s t u"),
			},
		},
		Departed:    []status.Federate{{Name: "d", Time: "1", State: "lost"}},
		Missing:     []string{"e"},
		Explanation: "a holds up the rest",
	}}})
	want := `Federation f (HLAfloat64Time): objects 1, messages 2, grants 3
FEDERATE  TIME  LOOKAHEAD  MODE         STATE       REQUEST                QUEUED  WAITING FOR
a         3     0.5        regulating   working     -                      0       -
"b\tc"    2     -          constrained  advancing   nextMessageRequest(9)  4       a, p, q, r, s and 2 more
d         1     -          -            lost        -                      0       -
e         -     -          -            not joined  -                      -       -
a holds up the rest
`
	if diff := cmp.Diff(want, got.String()); err != nil || diff != "" {
		t.Errorf("%v (-want +got):\n%s", err, diff)
	}
}

func TestWhatIsPending(t *testing.T) {
	var got strings.Builder
	err := statusview.Write(&got, status.Report{Federations: []status.Federation{{
		SyncPoints: slices.Repeat([]status.SyncPoint{{Label: "go", WaitingFor: []string{"a", "b"}}}, 11),
		Save:       &status.Save{Label: "noon", State: status.Planned, Time: "12", WaitingFor: []string{"a"}},
		Transfers:  []status.Transfer{{Object: "p\x1b", Attribute: "x", Owner: "a", Divesting: true, WantedBy: []string{"c", "b"}}},
	}}})
	want := strings.Repeat(`Synchronization point "go": waiting for a, b`+"\n", 10) + `There are more synchronization points, which --json lists
Save "noon" at time 12 (planned): waiting for a
"Transfer of p\x1b.x to c, b: waiting for a"
`
	_, lines, _ := strings.Cut(got.String(), "WAITING FOR\n")
	if diff := cmp.Diff(want, lines); err != nil || diff != "" {
		t.Errorf("%v (-want +got):\n%s", err, diff)
	}
}

func TestFetch(t *testing.T) {
	const document = `{"federations":[{"name":"f","from_a_newer_rti":9007199254740993}]}`
	mux := http.NewServeMux()
	for prefix, body := range map[string]string{"": document, "/page": "<html>", "/other": "{}"} {
		mux.HandleFunc(prefix+"/api/federations", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, body) })
	}
	server := httptest.NewServer(mux)
	defer server.Close()
	host := server.Listener.Addr().String()

	for _, address := range []string{host, server.URL, server.URL + "/", server.URL + "/api/federations"} {
		answer, err := fetch(t, address)
		if err != nil || string(answer.JSON) != document || answer.Status.Federations[0].Name != "f" {
			t.Errorf("%s gave %+v, %v", address, answer, err)
		}
	}
	for address, want := range map[string]string{
		host + "/page":   "is not a Tactus RTI",
		host + "/other":  "is not a Tactus RTI",
		host + "/gone":   "404 Not Found",
		"nats://" + host: "is where federates connect",
		"ftp://" + host:  "is not an HTTP address",
		"8516":           "is not an HTTP address",
		"":               "is not an HTTP address",
	} {
		if _, err := fetch(t, address); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q in it", address, err, want)
		}
	}
}

func fetch(t *testing.T, address string) (*statusview.Answer, error) {
	client, err := statusview.NewClient(address, "")
	if err != nil {
		return nil, err
	}
	return client.Fetch(t.Context())
}
