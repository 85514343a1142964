package cluster

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/tactus-rti/tactus/rti/internal/core"
)

const (
	attempt  = time.Second
	patience = 30 * time.Second // for JetStream to elect its leaders
)

type record struct {
	Version    int    `json:"version"`
	Federation string `json:"federation"`
	Daemon     string `json:"daemon"`
}

// A name may hold anything, and a subject may not.
func subjectOf(federation string) string {
	return fmt.Sprintf("%s%x", subjectPrefix, sha256.Sum256([]byte(federation)))
}

// IfOwner calls do if this daemon owns the federation, or none does. With claim, it
// becomes the owner first. Otherwise it returns the ID of the daemon that is.
func (c *Cluster) IfOwner(federation string, claim bool, do func() error) (other string, err error) {
	if c == nil {
		return "", do()
	}
	c.using.RLock()
	defer c.using.RUnlock()
	for deadline := time.Now().Add(patience + c.Grace); c.Host.Find(federation) == nil; {
		if other, err = c.findOwner(federation, claim); err == nil {
			break
		}
		if time.Now().After(deadline) || c.ctx.Err() != nil {
			return "", core.RTIinternalError.With("the cluster cannot tell which daemon owns the federation %q: %v; most of its nodes must be up", federation, err)
		}
		select {
		case <-time.After(50 * time.Millisecond):
		case <-c.ctx.Done():
		}
	}
	if other != "" {
		return other, nil
	}
	return "", do()
}

// findOwner makes one attempt. Of two daemons that claim at once, JetStream refuses one,
// whose next attempt finds the other.
func (c *Cluster) findOwner(federation string, claim bool) (other string, err error) {
	owner, sequence, err := c.read(federation)
	switch {
	case err != nil:
		return "", err
	case owner != "" && owner != c.Self.ID:
		if alive, err := c.alive(owner); err != nil {
			return "", err
		} else if alive {
			return owner, nil
		}
	}
	// A record of its own that is left over is written anew, as its removal may be under way.
	if claim && (owner != c.Self.ID || c.Host.Find(federation) == nil) {
		ctx, cancel := context.WithTimeout(c.ctx, attempt)
		defer cancel()
		data, _ := json.Marshal(record{1, federation, c.Self.ID}) // it always can be
		ack, err := c.js.Publish(ctx, subjectOf(federation), data, jetstream.WithExpectLastSequencePerSubject(sequence))
		if err != nil {
			return "", err
		}
		owner, sequence = c.Self.ID, ack.Sequence
	}
	if owner == c.Self.ID {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.claims[federation] = sequence
	}
	return "", nil
}

// read returns no owner if there is no record.
func (c *Cluster) read(federation string) (owner string, sequence uint64, err error) {
	stream, err := c.records()
	if err != nil {
		return "", 0, err
	}
	ctx, cancel := context.WithTimeout(c.ctx, attempt)
	defer cancel()
	m, err := stream.GetLastMsgForSubject(ctx, subjectOf(federation))
	switch {
	case errors.Is(err, jetstream.ErrMsgNotFound):
		return "", 0, nil
	case errors.Is(err, jetstream.ErrStreamNotFound): // NATS has restarted empty
		c.setRecords(nil, err)
		fallthrough
	case err != nil:
		return "", 0, err
	}
	var r record
	err = json.Unmarshal(m.Data, &r)
	return r.Daemon, m.Sequence, err
}

func (c *Cluster) claimed() map[string]uint64 {
	c.mu.Lock()
	defer c.mu.Unlock()
	return maps.Clone(c.claims)
}

// release removes the records of federations that have ended. There is no hurry, as one
// that is left only brings the next of that name here.
func (c *Cluster) release(ctx context.Context) {
	stream, err := c.records()
	for federation := range c.claimed() {
		if err != nil || c.Host.Find(federation) != nil || !c.using.TryLock() {
			continue
		}
		if c.Host.Find(federation) == nil {
			// If it fails for any reason but time, the record has gone or been replaced.
			if _ = stream.DeleteMsg(ctx, c.claimed()[federation]); ctx.Err() == nil {
				c.mu.Lock()
				delete(c.claims, federation)
				c.mu.Unlock()
			}
			err = ctx.Err()
		}
		c.using.Unlock()
	}
}

// verify ends the federations that others have taken while this daemon was out of touch.
func (c *Cluster) verify() {
	c.mu.Lock()
	doubt := c.doubt
	c.doubt = false
	c.mu.Unlock()
	if !doubt {
		return
	}
	for _, f := range c.Host.Federations() {
		switch other, err := c.findOwner(f.Name(), true); {
		case err != nil:
			c.mu.Lock()
			defer c.mu.Unlock()
			c.doubt = true
			return
		case other != "":
			c.Log.Warn("another daemon has taken a federation's name while this one was out of touch", "federation", f.Name(), "daemon", other)
			_ = f.Close("its daemon was cut off from the cluster for the grace period, and another now owns its name") // its creator gets any fault in a trace
		}
	}
}
