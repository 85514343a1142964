package ambassador

import (
	"cmp"
	"context"
	"maps"
	"net/url"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tactus-rti/tactus/internal/lane"
	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// DefaultRTI is where rtid serve listens, unless told otherwise.
const DefaultRTI = "nats://127.0.0.1:4222"

// Conn is a connection to an RTI. Any number of federates can share one, and it
// is safe for concurrent use. When it is cut it reconnects, and nothing is lost.
type Conn struct {
	lane     *lane.Lane
	nc       *nats.Conn
	address  string // for messages, so without a password
	launched bool   // it leads to the RTI of the rtid run that started this process

	mu       sync.Mutex
	sessions map[string]*session // by link
	watchers sync.WaitGroup
}

// Connect connects to the RTI at an address such as nats://HOST:PORT. The empty
// address means the one that rtid run gives in TACTUS_RTI, or else [DefaultRTI].
// It fails with [ErrConnectionFailed].
func Connect(ctx context.Context, address string) (*Conn, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	address = cmp.Or(address, os.Getenv(wire.EnvRTI), DefaultRTI)
	c := &Conn{address: address, launched: address == os.Getenv(wire.EnvRTI), sessions: map[string]*session{}}
	if u, err := url.Parse(address); err == nil && u.User != nil {
		c.address = u.Redacted()
	}
	d := newDialer(ctx)
	c.lane = lane.New(d, link.DownSubject(""), c.receive)
	var err error
	c.nc, err = nats.Connect(address, nats.Timeout(connectTimeout), nats.SetCustomDialer(c.lane), nats.SkipSubjectValidation(),
		nats.WriteBufferSize(1), // so that a subscription is ahead of the frames that need it
		// The link also does the resending, and decides when to give up.
		nats.ReconnectBufSize(-1), nats.MaxReconnects(-1), nats.IgnoreDiscoveredServers(),
		nats.CustomReconnectDelay(func(attempts int) time.Duration {
			return min(time.Duration(attempts-1)*20*time.Millisecond, 500*time.Millisecond)
		}),
		nats.ReconnectHandler(func(*nats.Conn) {
			for _, s := range c.all() {
				s.probe()
			}
		}),
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}), // or it prints them
	)
	if !d.detach() {
		c.nc.Close() // it allows nil
		return nil, ctx.Err()
	}
	if err != nil && d.reached.Load() {
		return nil, ErrConnectionFailed.with("what listens at %s is not an RTI (%v); give the address of "+
			"rtid serve's --listen, not of its --http", c.address, err)
	}
	if err != nil {
		return nil, ErrConnectionFailed.with("no RTI answers at %s (%v); start one with rtid serve, "+
			"or run the federation with rtid run", c.address, err)
	}
	return c, nil
}

// Close ends the connection. The RTI treats a federate that has not resigned as
// lost.
func (c *Conn) Close() error {
	for _, s := range c.all() {
		s.close(ErrNotConnected.with("the connection has been closed"))
	}
	c.nc.Close()
	c.watchers.Wait()
	return nil
}

func (c *Conn) receive(m lane.Message) {
	c.mu.Lock()
	s := c.sessions[string(m.Token)]
	c.mu.Unlock()
	if s != nil {
		s.receive(m)
	}
}

func (c *Conn) all() []*session {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Collect(maps.Values(c.sessions))
}

// CreateFederationExecution creates a federation from FOM modules, to which the
// RTI adds the management model. It lasts until it is destroyed. It fails with
// [ErrFederationExecutionAlreadyExists], [ErrInconsistentFOM], [ErrInvalidFOM] or
// [ErrCouldNotCreateLogicalTimeFactory].
func (c *Conn) CreateFederationExecution(ctx context.Context, name string, timeType TimeType, modules ...*omt.Module) error {
	kind, ok := timemgmt.KindNamed(string(timeType))
	if !ok {
		return ErrCouldNotCreateLogicalTimeFactory.with("%q is neither %s nor %s", timeType, HLAfloat64Time, HLAinteger64Time)
	}
	_, err := c.ask(ctx, name, &wire.Message{Op: wire.CreateFederation, Code: uint32(kind), Items: moduleItems(modules)})
	return err
}

// DestroyFederationExecution ends a federation. It fails with
// [ErrFederatesCurrentlyJoined] or [ErrFederationExecutionDoesNotExist].
func (c *Conn) DestroyFederationExecution(ctx context.Context, name string) error {
	_, err := c.ask(ctx, name, &wire.Message{Op: wire.DestroyFederation})
	return err
}

// FederationExecution describes a federation that exists.
type FederationExecution struct {
	Name     string
	TimeType TimeType
	Turns    bool // it is one shared event queue
}

// ListFederationExecutions returns the RTI's federations, by name.
func (c *Conn) ListFederationExecutions(ctx context.Context) ([]FederationExecution, error) {
	reply, err := c.ask(ctx, "", &wire.Message{Op: wire.ListFederations})
	if err != nil {
		return nil, err
	}
	var list []FederationExecution
	for i, item := range reply.Items {
		list = append(list, FederationExecution{item.Name, TimeType(item.Data), slices.Contains(reply.Handles, uint32(i))})
	}
	return list, nil
}

// ask makes one call on a link of its own. Modules can be too large for a plain
// NATS request.
func (c *Conn) ask(ctx context.Context, federation string, call *wire.Message) (*wire.Message, error) {
	s, err := c.open(ctx, federation, timemgmt.Float64)
	if err != nil {
		return nil, err
	}
	defer s.close(errResigned)
	return s.call(ctx, call)
}

func moduleItems(modules []*omt.Module) (items []wire.Item) {
	for _, m := range modules {
		if m != nil {
			items = append(items, wire.Item{Name: m.Name(), Data: m.Source()})
		}
	}
	return items
}
