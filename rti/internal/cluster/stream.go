package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// The records are a plain stream, with one message for each federation. A key-value
// bucket would be read from any replica, and so might miss a record just written.
const (
	streamName    = "TACTUS_OWNERS"
	subjectPrefix = "tactus.owner."
	replicas      = 3

	// settling is how long a daemon that has found the stream waits for its copies. A
	// cluster of two nodes, or with one down, never has them all.
	settling = 5 * time.Second

	tendEvery = 250 * time.Millisecond

	probesMissed = 3 // in a row, a second apart, before a daemon is no longer ready
)

// Ready returns why the daemon is not fit for use, or nil. It waits for the copies of
// the records, so that a node can be lost from the moment that all say that they are ready.
func (c *Cluster) Ready() error {
	if c == nil {
		return nil
	}
	switch _, err := c.records(); {
	case err != nil:
		return err
	case !c.settled.Load():
		return errors.New("it has yet to hear from the other daemons, or the records of the federations' owners are not yet on three nodes")
	case c.unanswered.Load() >= probesMissed:
		return errors.New("JetStream does not answer; it needs most of the cluster's nodes")
	}
	return nil
}

// probe reads a record as a join does, since nothing else tells a daemon that most nodes are gone.
func (c *Cluster) probe() {
	switch _, _, err := c.read(""); {
	case !c.settled.Load() || c.ctx.Err() != nil:
	case err == nil:
		if c.unanswered.Swap(0) >= probesMissed {
			c.Log.Info("the cluster is ready", "daemon", c.Self.ID)
		}
	case c.unanswered.Add(1) == probesMissed:
		c.Log.Warn("no federation can be created or saved until JetStream answers, which needs most of the cluster's nodes", "error", err)
	}
}

func (c *Cluster) records() (jetstream.Stream, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.stream == nil {
		return nil, fmt.Errorf("JetStream is not ready (%w)", c.fault)
	}
	return c.stream, nil
}

func (c *Cluster) setRecords(stream jetstream.Stream, fault error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.stream, c.fault, c.doubt = stream, fault, c.doubt || stream == nil
}

// tend does what needs JetStream, and can wait.
func (c *Cluster) tend() {
	ctx, cancel := context.WithTimeout(c.ctx, 2*attempt)
	defer cancel()
	stream, err := c.records()
	if err != nil {
		c.open(ctx)
		return
	}
	c.verify()
	c.release(ctx)
	if !c.settled.Load() || time.Since(c.spreadAt) > 2*time.Second {
		c.spreadAt = time.Now()
		spread := c.spread(ctx, stream.CachedInfo()) || time.Since(c.foundAt) > settling
		// What was announced before the routes were up is lost. Until every daemon has been
		// heard since, a status would leave out their federations without a word.
		if heard := time.Since(c.foundAt) > c.beat()+tendEvery; spread && heard && !c.settled.Swap(true) {
			c.Log.Info("the cluster is ready", "daemon", c.Self.ID)
		}
	}
}

// spread copies a stream that was made before three nodes were up. It reports whether
// that is done, or there is only one server.
func (c *Cluster) spread(ctx context.Context, known *jetstream.StreamInfo) bool {
	if c.nc.ConnectedClusterName() == "" {
		return true
	}
	var stream jetstream.Stream
	var err error
	if config := known.Config; config.Replicas < replicas {
		config.Replicas = replicas
		stream, err = c.js.UpdateStream(ctx, config)
	} else if c.settled.Load() {
		return true
	} else {
		stream, err = c.js.Stream(ctx, streamName)
	}
	if err != nil {
		return false
	}
	c.setRecords(stream, nil)
	group := stream.CachedInfo().Cluster // of its leader's followers
	return group != nil && len(group.Replicas) >= replicas-1 && !slices.ContainsFunc(group.Replicas, func(p *jetstream.PeerInfo) bool { return !p.Current })
}

func (c *Cluster) open(ctx context.Context) {
	stream, err := c.js.Stream(ctx, streamName)
	config := jetstream.StreamConfig{Name: streamName, Subjects: []string{subjectPrefix + "*"}, MaxMsgsPerSubject: 1, Replicas: replicas}
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		if stream, err = c.js.CreateStream(ctx, config); err != nil && ctx.Err() == nil {
			config.Replicas = 1
			stream, err = c.js.CreateStream(ctx, config)
		}
	}
	if c.setRecords(stream, err); err == nil {
		c.foundAt = time.Now()
	} else if !c.warned && time.Since(c.started) > 10*time.Second && c.ctx.Err() == nil {
		c.warned = true
		c.Log.Warn("no federation can be created until JetStream is ready, which needs most of the cluster's nodes", "error", err)
	}
}
