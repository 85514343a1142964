package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const savePatience = 2 * time.Minute

// persevere repeats work while JetStream does not answer, as when it chooses a leader. A
// request to a node that has died gets no answer at all, so each try has a limit.
func (c *Cluster) persevere(work func(context.Context) error) error {
	patience, giveUp := context.WithTimeout(c.ctx, savePatience)
	defer giveUp()
	for limit := attempt; ; {
		ctx, cancel := context.WithTimeout(patience, limit)
		err := work(ctx)
		late := ctx.Err() != nil
		if cancel(); err == nil || !late && !passing(err) {
			return err
		}
		if late {
			limit = min(2*limit, 8*attempt) // the nodes may simply be slow
		}
		select {
		case <-time.After(100 * time.Millisecond):
		case <-patience.Done():
			return fmt.Errorf("JetStream does not answer (%w); it needs most of the cluster's nodes", err)
		}
	}
}

func passing(err error) bool {
	const unavailable, inFlight = 10008, 10164 // the latter: an earlier try of a conditional write is undecided
	if refusal, ok := errors.AsType[*jetstream.APIError](err); ok && (refusal.ErrorCode == unavailable || refusal.ErrorCode == inFlight) {
		return true
	}
	return slices.ContainsFunc([]error{nats.ErrNoResponders, nats.ErrTimeout, jetstream.ErrNoStreamResponse, context.DeadlineExceeded},
		func(kind error) bool { return errors.Is(err, kind) })
}
