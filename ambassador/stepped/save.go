package stepped

import (
	"context"
	"errors"
	"fmt"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/ambassador"
)

// Restorer is a [Model] that can go on from a save, as one must be whose config has a State.
// [Run] saves its own place in the run, so that no phase, step or period is repeated or skipped.
type Restorer[T ambassador.Time] interface {
	// Restored follows the State's Restore. In a run that resumes, it is how the model gets the
	// mailbox: Initialize is not called again for the phases that the save is past. A model that
	// calls the mailbox's Restore must return as soon as that has.
	Restored(ctx context.Context, mb *ambassador.Mailbox[T]) error
}

// place is how far a driver has got. The names of its fields are stored in saves.
type place[T ambassador.Time] struct {
	Phase     int  // the last that has been initialized
	InPhase   bool // it waits for the end of that
	Begun     bool
	Advancing bool // from From to To
	From, To  T
	Periods   []int64 // how many of each are complete
}

// outcome is that of a call of the model's, in which it may have restored the federation itself.
func (d *driver[T]) outcome(err error) error {
	if err == nil && d.restored {
		return ambassador.ErrRestored
	}
	return err
}

func (d *driver[T]) Save(string) ([]byte, error) {
	if !d.waiting {
		return nil, errors.New("a stepped model can be saved only between its steps; ask for a save with SaveAt, and do not wait inside a step")
	}
	return msgpack.Marshal(&d.at)
}

func (d *driver[T]) Restore(saved []byte) error {
	d.at, d.messages = place[T]{Periods: make([]int64, len(d.periods))}, nil
	d.restored = true
	if saved == nil {
		return nil // it had not yet begun
	}
	err := msgpack.Unmarshal(saved, &d.at)
	if err == nil && len(d.at.Periods) != len(d.periods) {
		err = fmt.Errorf("it was saved with %d periods, and now has %d", len(d.at.Periods), len(d.periods))
	}
	return err
}
