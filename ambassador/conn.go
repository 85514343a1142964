package ambassador

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"maps"
	"math"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/lane"
	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/internal/natsdial"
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
	client   link.Client
	address  string // for messages, so without a password
	launched bool   // it leads to the RTI of the rtid run that started this process

	links   atomic.Int64 // that it has asked for
	opening atomic.Int64 // and how many of those are not yet in sessions

	mu       sync.Mutex
	ended    error               // why it is closed, once it is
	grace    time.Duration       // as the RTI last gave it
	sessions map[string]*session // by link
	cut      time.Time           // when it last cut its own connection
	watchers sync.WaitGroup
}

// Option is a setting for [Connect].
type Option func(*options)

type options struct{ credentials string }

// WithCredentials names a file that rtid secure has made. The default is the one in
// TACTUS_CREDENTIALS, which rtid run sets.
func WithCredentials(path string) Option { return func(o *options) { o.credentials = path } }

// Connect connects to the RTI at an address such as nats://HOST:PORT, or to the first that
// answers of a cluster's, with commas between. The empty address means the one that rtid run
// gives in TACTUS_RTI, or else [DefaultRTI]. It fails with [ErrConnectionFailed], or with
// [ErrUnauthorized] if the RTI does not accept the user and the secret.
func Connect(ctx context.Context, address string, settings ...Option) (*Conn, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var o options
	for _, set := range settings {
		set(&o)
	}
	credentials, err := access.LoadCredentials(o.credentials)
	if err != nil {
		return nil, ErrConnectionFailed.with("%v", err)
	}
	target, key := natsdial.Target{Address: cmp.Or(address, os.Getenv(wire.EnvRTI), DefaultRTI), Credentials: credentials}, link.KeyPrefix+rand.Text()
	c := &Conn{
		address: target.String(), launched: target.Address == os.Getenv(wire.EnvRTI),
		client: link.ClientOf(target.User(), key), sessions: map[string]*session{}, grace: usualGrace,
	}
	c.lane = lane.New(c.client.Down(""), c.receive)
	c.nc, err = target.Connect(ctx, c.lane.Over, nats.Name(key), nats.CustomInboxPrefix(c.client.Inbox()),
		nats.WriteBufferSize(1),               // so that a subscription is ahead of the frames that need it
		nats.SyncQueueLen(1),                  // the lane takes the messages
		nats.MaxPingsOutstanding(math.MaxInt), // a link judges the RTI's silence itself
		nats.ClosedHandler(func(nc *nats.Conn) {
			c.end(ErrNotConnected.with("the RTI at %s has ended the connection, or has restarted with other credentials (%v)", c.address, nc.LastError()))
		}),
		nats.ReconnectHandler(func(*nats.Conn) {
			for _, s := range c.all() {
				s.probe()
			}
		}))
	switch {
	case err != nil && ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, natsdial.ErrNotNATS):
		return nil, ErrConnectionFailed.with("what listens at %s is not an RTI: %v; give the address of "+
			"rtid serve's --listen, not of its --http", c.address, err)
	case errors.Is(err, natsdial.ErrCredentials):
		return nil, ErrUnauthorized.with("the RTI at %s: %v", c.address, err)
	case errors.Is(err, natsdial.ErrRefused) || errors.Is(err, natsdial.ErrUnsafe):
		return nil, ErrConnectionFailed.with("the RTI at %s: %v", c.address, err)
	case err != nil:
		return nil, ErrConnectionFailed.with("no RTI answers at %s (%v); start one with rtid serve, "+
			"or run the federation with rtid run", c.address, err)
	}
	// In a cluster the word of this spreads ahead of any Hello.
	if _, err := c.nc.SubscribeSync(c.client.Down("*")); err != nil {
		c.nc.Close()
		return nil, ErrConnectionFailed.with("%v", err)
	}
	return c, nil
}

// Close ends the connection. The RTI treats a federate that has not resigned as
// lost.
func (c *Conn) Close() error {
	c.end(ErrNotConnected.with("the connection has been closed"))
	if c.lane.Connected() {
		c.nc.Close()
	} else {
		natsdial.Abandon(c.nc)
	}
	c.watchers.Wait()
	return nil
}

// end fails every call, from now on.
func (c *Conn) end(why error) {
	c.mu.Lock()
	c.ended = cmp.Or(c.ended, why)
	why = c.ended
	c.mu.Unlock()
	for _, s := range c.all() {
		s.close(why)
	}
}

func (c *Conn) receive(m lane.Message) {
	name, frame := link.Unwrap(m.Token, m.Data)
	c.mu.Lock()
	s, opening := c.sessions[string(name)], c.opening.Load() > 0
	c.mu.Unlock()
	if s != nil {
		s.receive(frame, m.NoResponders)
	} else if len(m.Reply) > 0 && !opening { // a probe, from a daemon that missed the end of the link
		link.New(link.OverNATS(c.lane, string(name), string(m.Reply), "")).Close("")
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

// FederationExecutionMember is a joined federate.
type FederationExecutionMember struct{ Name, Type string }

// ListFederationExecutionMembers returns a federation's federates, in the order in which they
// joined. It fails with [ErrFederationExecutionDoesNotExist].
func (c *Conn) ListFederationExecutionMembers(ctx context.Context, federation string) ([]FederationExecutionMember, error) {
	reply, err := c.ask(ctx, federation, &wire.Message{Op: wire.ListMembers})
	if err != nil {
		return nil, err
	}
	var list []FederationExecutionMember
	for _, item := range reply.Items {
		list = append(list, FederationExecutionMember{item.Name, string(item.Data)})
	}
	return list, nil
}

// ask makes one call on a link of its own. Modules can be too large for a plain
// NATS request.
func (c *Conn) ask(ctx context.Context, federation string, call *wire.Message) (*wire.Message, error) {
	s, reply, err := c.begin(ctx, federation, timemgmt.Float64, call)
	if err == nil {
		s.close(errResigned)
	}
	return reply, err
}

// begin opens a link to the daemon that owns a federation, and makes its first call.
func (c *Conn) begin(ctx context.Context, federation string, kind timemgmt.Kind, call *wire.Message) (*session, *wire.Message, error) {
	if len(federation) > wire.MaxName {
		return nil, nil, ErrIllegalName.with("the federation's name has %d bytes, and the limit is %d", len(federation), wire.MaxName)
	}
	daemon := link.AnyDaemon
	for range 10 { // it moves only when it has ended and been created again
		s, err := c.open(ctx, daemon, federation, kind)
		if err != nil {
			return nil, nil, err
		}
		reply, err := s.call(ctx, call)
		if err == nil && reply.Op != wire.Moved {
			return s, reply, nil
		}
		if s.close(cmp.Or(err, errResigned)); err != nil {
			return nil, nil, err
		}
		daemon = reply.Name
	}
	return nil, nil, ErrRTIinternalError.with("the cluster's daemons do not agree on which owns the federation %q; try again", federation)
}

func moduleItems(modules []*omt.Module) (items []wire.Item) {
	for _, m := range modules {
		if m != nil {
			items = append(items, wire.Item{Name: m.Name(), Data: m.Source()})
		}
	}
	return items
}
