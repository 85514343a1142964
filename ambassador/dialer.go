package ambassador

import (
	"context"
	"net"
	"sync/atomic"
	"time"
)

// connectTimeout is how long something that stays silent may pass for an RTI.
var connectTimeout = 3 * time.Second

// dialer lets a context end an attempt to connect, for which nats.go has only a
// timeout.
type dialer struct {
	ctx     context.Context
	detach  func() bool // from the caller's context, which has no say in reconnects
	reached atomic.Bool // something accepted a connection
}

func newDialer(caller context.Context) *dialer {
	ctx, cancel := context.WithCancel(context.Background())
	return &dialer{ctx: ctx, detach: context.AfterFunc(caller, cancel)}
}

func (d *dialer) Dial(network, address string) (net.Conn, error) {
	conn, err := (&net.Dialer{Timeout: connectTimeout}).DialContext(d.ctx, network, address)
	if err == nil {
		d.reached.Store(true)
		context.AfterFunc(d.ctx, func() { _ = conn.Close() })
	}
	return conn, err
}
