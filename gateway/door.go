package gateway

import (
	"fmt"
	"net"
	"sync/atomic"
	"time"

	"github.com/tactus-rti/tactus/internal/access"
)

var (
	// maxClients is the most connections that a listener serves, and the most sessions.
	maxClients = 4096
	// loginTime is how long a client may take to show who it is.
	loginTime = 10 * time.Second
)

// maxRefusing is how many connections past the limit may be told so at a time. Any more
// are just closed.
const maxRefusing = 64

// door is what the two servers share: who may come in, and how many.
type door struct {
	policy *access.Policy
	open   atomic.Int64
}

func newDoor(listener net.Listener, options *Options) (*door, error) {
	policy, err := access.LoadPolicy(options.Security)
	if address := listener.Addr(); err == nil && address.Network() != "unix" {
		err = policy.CheckListen(address.String(), options.Insecure)
	}
	options.Confined, options.policy = true, policy
	return &door{policy: policy}, err
}

// enter counts a connection, until leave is called for it. It returns the refusal for
// one that is past the limit, and closes one for which there is not even room for that.
func (d *door) enter(conn net.Conn) error {
	over := int(d.open.Add(1)) - maxClients
	if over > maxRefusing {
		closeAll(conn)
	}
	if over > 0 {
		return errFull("connections")
	}
	return nil
}

func (d *door) leave() { d.open.Add(-1) }

func errFull(what string) error {
	return fmt.Errorf("the gateway has %d %s, which is the limit; end some, or start another gateway", maxClients, what)
}
