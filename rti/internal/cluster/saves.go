package cluster

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tactus-rti/tactus/rti/internal/store"
)

// A Cluster is a [store.Store], so that whichever daemon next owns a federation has its
// saves. JetStream's object store replaces an object only once all of the new one is in.

const (
	bucket       = "TACTUS_SAVES"
	bucketStream = "OBJ_" + bucket
	savePatience = 2 * time.Minute
)

func objectName(federation, label string) string {
	return fmt.Sprintf("%x-%x", sha256.Sum256([]byte(federation)), sha256.Sum256([]byte(label)))
}

// Place is the same for every save.
func (*Cluster) Place(string, string) string { return "JetStream's object store " + bucket }

// Put stores a save on as many nodes as the owners' records are, or else on as many as it can.
func (c *Cluster) Put(federation, label string, data []byte) error {
	const slowest = 5 << 20 // bytes a second
	return c.persevere(attempt+time.Duration(len(data)/slowest)*time.Second, func(ctx context.Context) error {
		if err := c.prepareSaves(ctx); err != nil {
			return err
		}
		saves, err := c.js.ObjectStore(ctx, bucket)
		if err == nil {
			_, err = saves.PutBytes(ctx, objectName(federation, label), data)
		}
		return err
	})
}

// Get reads a save.
func (c *Cluster) Get(federation, label string) (data []byte, err error) {
	err = c.persevere(attempt, func(ctx context.Context) error {
		saves, err := c.js.ObjectStore(ctx, bucket)
		if err == nil {
			data, err = saves.GetBytes(ctx, objectName(federation, label))
		}
		return err
	})
	if errors.Is(err, jetstream.ErrBucketNotFound) || errors.Is(err, jetstream.ErrObjectNotFound) {
		err = store.ErrNotFound
	}
	return data, err
}

// prepareSaves makes the store if need be. It has only the leader answer, as another replica
// may still have the save that was replaced.
func (c *Cluster) prepareSaves(ctx context.Context) error {
	records, err := c.records()
	if err != nil {
		return err
	}
	wanted := records.CachedInfo().Config.Replicas
	stream, err := c.js.Stream(ctx, bucketStream)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		for n := wanted; err != nil && n > 0 && ctx.Err() == nil; n-- { // a node may be down
			_, err = c.js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: bucket, Replicas: n})
		}
		if err == nil || errors.Is(err, jetstream.ErrBucketExists) {
			stream, err = c.js.Stream(ctx, bucketStream)
		}
	}
	if err != nil {
		return err
	}
	config := stream.CachedInfo().Config
	if config.AllowDirect {
		config.AllowDirect = false
		_, err = c.js.UpdateStream(ctx, config)
	}
	if err == nil && config.Replicas < wanted {
		config.Replicas = wanted
		_, _ = c.js.UpdateStream(ctx, config) // the next save tries again
	}
	return err
}

// persevere repeats work while JetStream does not answer, as when it chooses a leader. A
// request to a node that has died gets no answer at all, so each try has a limit.
func (c *Cluster) persevere(limit time.Duration, work func(context.Context) error) error {
	patience, giveUp := context.WithTimeout(c.ctx, savePatience)
	defer giveUp()
	for {
		ctx, cancel := context.WithTimeout(patience, limit)
		err := work(ctx)
		late := ctx.Err() != nil
		if cancel(); err == nil || !late && !passing(err) {
			return err
		}
		if late {
			limit *= 2 // the save may simply be large
		}
		select {
		case <-time.After(100 * time.Millisecond):
		case <-patience.Done():
			return fmt.Errorf("JetStream does not answer (%w); it needs most of the cluster's nodes", err)
		}
	}
}

func passing(err error) bool {
	const unavailable = 10008
	if refusal, ok := errors.AsType[*jetstream.APIError](err); ok && refusal.ErrorCode == unavailable {
		return true
	}
	return slices.ContainsFunc([]error{nats.ErrNoResponders, nats.ErrTimeout, jetstream.ErrNoStreamResponse, context.DeadlineExceeded},
		func(kind error) bool { return errors.Is(err, kind) })
}
