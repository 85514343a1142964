package cluster

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/tactus-rti/tactus/rti/internal/store"
)

// A Cluster is a [store.Store], so that whichever daemon next owns a federation has its saves.
//
// A save is some pieces and then an index of them, which is written only once each piece has
// been acknowledged. JetStream's object store does not wait for that, so when a piece is lost,
// as in a change of leader, it has already given up the older object.

const (
	savesStream   = "TACTUS_SAVES"
	savePrefix    = "tactus.save."
	savePieceSize = 128 << 10 // it is read back as base64, within the least max_payload
)

type index struct {
	Version int      `json:"version"`
	Pieces  []uint64 `json:"pieces"` // their sequences in the stream

	sequence uint64 // its own
}

func saveSubject(federation, label string) string {
	return fmt.Sprintf("%s%x-%x", savePrefix, sha256.Sum256([]byte(federation)), sha256.Sum256([]byte(label)))
}

// Place is the same for every save.
func (*Cluster) Place(string, string) string { return "JetStream's stream " + savesStream }

// Put stores a save on as many nodes as the owners' records are, or else on as many as it can.
func (c *Cluster) Put(federation, label string, data []byte) error {
	subject, next := saveSubject(federation, label), index{Version: 1}
	var stream jetstream.Stream
	var last index
	err := c.persevere(func(ctx context.Context) (err error) {
		if stream, err = c.prepareSaves(ctx); err == nil {
			last, err = readIndex(ctx, stream, subject)
		}
		return err
	})
	for piece := range slices.Chunk(data, savePieceSize) {
		if err != nil {
			break
		}
		err = c.persevere(func(ctx context.Context) error { // one that is doubled is in no index
			ack, err := c.js.Publish(ctx, subject+".piece", piece)
			if err == nil {
				next.Pieces = append(next.Pieces, ack.Sequence)
			}
			return err
		})
	}
	if err == nil {
		err = c.persevere(func(ctx context.Context) error { return c.replaceIndex(ctx, stream, subject, last, next) })
	}
	if err == nil && len(next.Pieces) > 0 {
		ctx, cancel := context.WithTimeout(c.ctx, attempt)
		defer cancel()
		// The older save goes, with any that failed. If not now, then at the next.
		_ = stream.Purge(ctx, jetstream.WithPurgeSubject(subject+".*"), jetstream.WithPurgeSequence(next.Pieces[0]))
	}
	return err
}

// replaceIndex writes on a condition, so that a try that arrives late undoes no later save.
func (c *Cluster) replaceIndex(ctx context.Context, stream jetstream.Stream, subject string, last, next index) error {
	data, _ := json.Marshal(next) // it always can be
	_, err := c.js.Publish(ctx, subject+".index", data, jetstream.WithExpectLastSequencePerSubject(last.sequence))
	if _, refused := errors.AsType[*jetstream.APIError](err); !refused {
		return err
	}
	switch now, readErr := readIndex(ctx, stream, subject); {
	case readErr != nil:
		return readErr
	case slices.Equal(now.Pieces, next.Pieces): // by an earlier try, whose answer was lost
		return nil
	}
	return err
}

// readIndex returns the zero index if there is no save.
func readIndex(ctx context.Context, stream jetstream.Stream, subject string) (i index, err error) {
	m, err := stream.GetLastMsgForSubject(ctx, subject+".index")
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return i, nil
	} else if err != nil {
		return i, err
	}
	i.sequence = m.Sequence
	err = json.Unmarshal(m.Data, &i)
	return i, err
}

// Get reads a save. Only the stream's leader answers, so it is never one that has been replaced.
func (c *Cluster) Get(federation, label string) (data []byte, err error) {
	var stream jetstream.Stream
	var found index
	err = c.persevere(func(ctx context.Context) (err error) {
		if stream, err = c.js.Stream(ctx, savesStream); err == nil {
			found, err = readIndex(ctx, stream, saveSubject(federation, label))
		}
		return err
	})
	if errors.Is(err, jetstream.ErrStreamNotFound) || err == nil && found.sequence == 0 {
		return nil, store.ErrNotFound
	}
	for i := 0; err == nil && i < len(found.Pieces); i++ {
		err = c.persevere(func(ctx context.Context) error {
			m, err := stream.GetMsg(ctx, found.Pieces[i])
			if err == nil {
				data = append(data, m.Data...)
			}
			return err
		})
	}
	return data, err
}

// prepareSaves makes the stream if need be.
func (c *Cluster) prepareSaves(ctx context.Context) (jetstream.Stream, error) {
	records, err := c.records()
	if err != nil {
		return nil, err
	}
	wanted := records.CachedInfo().Config.Replicas
	stream, err := c.js.Stream(ctx, savesStream)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		for n := wanted; err != nil && n > 0 && ctx.Err() == nil; n-- { // a node may be down
			stream, err = c.js.CreateStream(ctx, jetstream.StreamConfig{Name: savesStream, Subjects: []string{savePrefix + ">"}, Replicas: n})
		}
		if errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) {
			stream, err = c.js.Stream(ctx, savesStream)
		}
	}
	if err != nil {
		return nil, err
	}
	if config := stream.CachedInfo().Config; config.Replicas < wanted {
		config.Replicas = wanted
		_, _ = c.js.UpdateStream(ctx, config) // the next save tries again
	}
	return stream, nil
}
