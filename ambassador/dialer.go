package ambassador

import (
	"context"
	"net"
	"time"
)

// connectTimeout is how long something that stays silent may pass for an RTI.
const connectTimeout = 3 * time.Second

// dialer lets a context end an attempt to connect, for which nats.go has only a
// timeout.
type dialer struct {
	ctx    context.Context
	detach func() bool // from the caller's context, which has no say in reconnects
}

func newDialer(caller context.Context) dialer {
	ctx, cancel := context.WithCancel(context.Background())
	return dialer{ctx, context.AfterFunc(caller, cancel)}
}

func (d dialer) Dial(network, address string) (net.Conn, error) {
	conn, err := (&net.Dialer{Timeout: connectTimeout}).DialContext(d.ctx, network, address)
	if err == nil {
		context.AfterFunc(d.ctx, func() { _ = conn.Close() })
	}
	return conn, err
}
