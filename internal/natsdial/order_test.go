package natsdial

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
)

// outages returns the choices and their delays. Each outage ends at its last attempt.
func outages(given int, hosts string, attempts ...int) string {
	var pool []nats.Server
	for host := range strings.FieldsSeq(hosts) {
		pool = append(pool, nats.Server{URL: &url.URL{Host: host}})
	}
	o, text := order{given: given}, ""
	for _, n := range attempts {
		var chosen *nats.Server
		for range n {
			server, delay := o.next(pool, nats.ServerInfo{})
			if delay > 0 {
				text += fmt.Sprint(delay, " ")
			}
			chosen, text = server, text+server.URL.Host+" "
			chosen.Reconnects++
		}
		chosen.Reconnects, text = 0, text+"| "
	}
	return text
}

func TestTheAddressesGivenComeFirst(t *testing.T) {
	for _, test := range [][2]string{
		{outages(1, "a", 3, 1), "a 20ms a 40ms a | a | "},
		{outages(1, "a x y", 1, 1, 2, 5), "a | a | a x | a x y 20ms a x | "},
		{outages(2, "a b x", 1, 1, 3, 1), "b | a | b a x | a | "},
	} {
		if test[0] != test[1] {
			t.Errorf("got %q, want %q", test[0], test[1])
		}
	}
}

func TestTheNameThatACertificateMustHave(t *testing.T) {
	for _, test := range []struct{ address, host, want string }{
		{"nats://rti.example.org:1", "rti.example.org", "rti.example.org"},
		{"rti.example.org:1", "192.0.2.1", "rti.example.org"},
		{"nats://rti.example.org:1", "other.example.org", "other.example.org"},
		{"nats://rti.example.org:1, nats://192.0.2.1:1", "192.0.2.1", "192.0.2.1"},
		{"nats://192.0.2.1:1", "192.0.2.2", "192.0.2.2"},
	} {
		if got := (Target{Address: test.address}).certified(test.host); got != test.want {
			t.Errorf("%+v: got %s", test, got)
		}
	}
}
