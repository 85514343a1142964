package launcher

import (
	"encoding/json"
	"testing"

	"github.com/tactus-rti/tactus/rti/status"
)

func TestProgress(t *testing.T) {
	running := status.Federation{Name: "f", Messages: 7, Federates: []status.Federate{
		{Time: "80", Regulating: true},
		{Time: "49.9", Constrained: true},
		{Time: "0"}, // keeps no time
	}}
	tests := []struct {
		status status.Federation
		until  json.Number
		width  int
		want   string
	}{
		{running, "100", 80, "f: time 49.9 of 100 (49%), 7 messages"},
		{running, "", 80, "f: time 49.9, 7 messages"},
		{running, "100", 8, "f: time"},
		{status.Federation{Name: "f", Messages: 1}, "100", 80, "f: 1 message"},
		{status.Federation{Name: "f", Missing: []string{"a", "b"}}, "100", 80, "f: waiting for a, b to join"},
	}
	for _, test := range tests {
		test.status.Until = test.until
		if got := progress(test.status, test.width); got != test.want {
			t.Errorf("got %q, want %q", got, test.want)
		}
	}
}
