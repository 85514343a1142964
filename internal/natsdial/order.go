package natsdial

import (
	"slices"
	"time"

	"github.com/nats-io/nats.go"
)

// order chooses where to reconnect. Each round tries the addresses that the user gave, and
// only then the nodes that a cluster has advertised, which may bypass a tunnel or a proxy.
// By itself, nats.go would try the address in use last.
type order struct {
	given int // how many of the pool, which begins with them

	last  string // the latest choice
	first int    // of those given, in this outage
	tried int    // likewise
}

// next is a [nats.ReconnectToServerHandler].
func (o *order) next(pool []nats.Server, _ nats.ServerInfo) (*nats.Server, time.Duration) {
	// nats.go counts the attempts on a server, and clears that count when one succeeds.
	if i := slices.IndexFunc(pool, func(s nats.Server) bool { return s.URL.String() == o.last }); o.last == "" || i >= 0 && pool[i].Reconnects == 0 {
		o.tried, o.first = 0, 0
		if i < o.given {
			o.first = max(i, 0) + 1 // a node that has gone silent would cost a timeout
		}
	}
	round, i := o.tried/len(pool), o.tried%len(pool)
	var delay time.Duration
	if i == 0 {
		delay = min(time.Duration(round)*20*time.Millisecond, 500*time.Millisecond)
	}
	if i < o.given {
		i = (o.first + i) % o.given
	}
	o.tried, o.last = o.tried+1, pool[i].URL.String()
	return &pool[i], delay
}
