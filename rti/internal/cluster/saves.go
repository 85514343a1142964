package cluster

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/tactus-rti/tactus/rti/internal/store"
)

// A Cluster is a [store.Store], so that whichever daemon next owns a federation has its
// saves. JetStream's object store replaces an object only once all of the new one is in.

const (
	bucket       = "TACTUS_SAVES"
	savePatience = 2 * time.Minute
)

func objectName(federation, label string) string {
	return fmt.Sprintf("%x-%x", sha256.Sum256([]byte(federation)), sha256.Sum256([]byte(label)))
}

// Place is the same for every save.
func (*Cluster) Place(string, string) string { return "JetStream's object store " + bucket }

// Put stores a save on as many nodes as the owners' records are.
func (c *Cluster) Put(federation, label string, data []byte) error {
	ctx, cancel := context.WithTimeout(c.ctx, savePatience)
	defer cancel()
	records, err := c.records()
	if err != nil {
		return err
	}
	saves, err := c.js.CreateOrUpdateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: bucket, Replicas: records.CachedInfo().Config.Replicas})
	if err != nil { // as when a node is down, and the store is there already
		if saves, _ = c.js.ObjectStore(ctx, bucket); saves == nil {
			return err
		}
	}
	_, err = saves.PutBytes(ctx, objectName(federation, label), data)
	return err
}

// Get reads a save.
func (c *Cluster) Get(federation, label string) (data []byte, err error) {
	ctx, cancel := context.WithTimeout(c.ctx, savePatience)
	defer cancel()
	saves, err := c.js.ObjectStore(ctx, bucket)
	if err == nil {
		data, err = saves.GetBytes(ctx, objectName(federation, label))
	}
	if errors.Is(err, jetstream.ErrBucketNotFound) || errors.Is(err, jetstream.ErrObjectNotFound) {
		err = store.ErrNotFound
	}
	return data, err
}
