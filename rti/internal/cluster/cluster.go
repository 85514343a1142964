// Package cluster lets daemons on one NATS system share federations. Each federation has
// one owner, recorded in JetStream. Nothing else is shared: its frames go straight to that
// owner, so a running federation needs neither JetStream nor any other daemon.
package cluster

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tactus-rti/tactus/internal/lane"
	"github.com/tactus-rti/tactus/internal/natsdial"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/rti/status"
)

// Config describes one daemon's part.
type Config struct {
	Self   status.Daemon
	Target natsdial.Target
	Host   *host.Host
	Grace  time.Duration // of silence, after which a daemon's federations are free
	Log    *slog.Logger
}

// Cluster is a daemon's view of the others. A nil one is that of a daemon that is alone.
type Cluster struct {
	Config
	nc      *nats.Conn
	js      jetstream.JetStream
	ctx     context.Context
	stop    context.CancelFunc
	running sync.WaitGroup
	started time.Time

	// These are for Ready.
	settled    atomic.Bool
	unanswered atomic.Int32 // probes in a row

	// These are tend's own.
	foundAt, spreadAt time.Time // the stream
	warned            bool

	// using is read-locked from the check of a record until the federation is created, so
	// that the record is not released as unused meanwhile.
	using sync.RWMutex

	mu     sync.Mutex
	stream jetstream.Stream  // nil until it is found or made
	fault  error             // why that has not been
	claims map[string]uint64 // the sequence of each record that names this daemon
	doubt  bool              // it has been out of touch, so others may have taken those
	peers  map[string]*peer  // this daemon too
}

// Join starts to take part. It does not wait for the other nodes, which may be yet to start.
func Join(config Config) (*Cluster, error) {
	c := &Cluster{Config: config, started: time.Now(), claims: map[string]uint64{}, peers: map[string]*peer{}, fault: errors.New("it has just started")}
	var err error
	c.nc, err = c.Target.Connect(context.Background(), func(d lane.Dialer) lane.Dialer { return d }, nats.Name("rtid"), nats.IgnoreAuthErrorAbort())
	if err != nil {
		return nil, err
	}
	c.ctx, c.stop = context.WithCancel(context.Background())
	if c.js, err = jetstream.New(c.nc); err == nil {
		err = c.listen()
	}
	if err == nil && c.Target.Dialer == nil {
		err = c.checkJetStream()
	}
	if err != nil {
		c.stop()
		c.nc.Close()
		return nil, err
	}
	c.running.Go(func() { c.every(c.beat(), c.announce) })
	c.running.Go(func() { c.every(tendEvery, c.tend) })
	c.running.Go(func() { c.every(attempt, c.probe) })
	return c, nil
}

// checkJetStream fails only for a NATS system that will never do.
func (c *Cluster) checkJetStream() error {
	ctx, cancel := context.WithTimeout(c.ctx, attempt)
	defer cancel()
	if _, err := c.js.AccountInfo(ctx); errors.Is(err, jetstream.ErrJetStreamNotEnabled) || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) {
		return errors.New("it has no JetStream, in which the federations' owners are recorded; start nats-server with --jetstream")
	}
	return nil
}

func (c *Cluster) every(interval time.Duration, work func()) {
	for tick := time.Tick(interval); ; {
		work()
		select {
		case <-tick:
		case <-c.ctx.Done():
			return
		}
	}
}

// Interrupt ends the calls that wait for the cluster.
func (c *Cluster) Interrupt() {
	if c != nil {
		c.stop()
	}
}

// Leave frees the daemon's federations at once. They must have ended.
func (c *Cluster) Leave() {
	if c == nil {
		return
	}
	c.stop()
	c.running.Wait()
	ctx, cancel := context.WithTimeout(context.Background(), attempt)
	defer cancel()
	c.release(ctx)
	c.publish(heartbeat{Daemon: c.Self, Leaving: true})
	_ = c.nc.FlushWithContext(ctx) // or the others find out after the grace period
	c.nc.Close()
}
