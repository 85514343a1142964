package ambassador_test

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/internal/oracle"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

// A lone federate has an endless horizon, and races ahead of what the RTI knows.
// Those who join meanwhile and send as early as they may must still miss its past.
func TestLateRegulatorsMeetARacingFederate(t *testing.T) {
	module, err := omt.Parse("topics.xml", []byte(oracle.FOM))
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	config := ambassador.Config[int64]{RTI: rtitest.Start(t).URL(), Federation: "race", FOM: []*omt.Module{module}, Subscribe: []string{"T0"}}
	racer, err := ambassador.Join(ctx, config)
	if err != nil {
		t.Fatal(err)
	}
	const joiners = 20
	var reached atomic.Int64
	raced := make(chan error, 1)
	go func() {
		defer cancel()
		raced <- errors.Join(raceUntil(ctx, racer, joiners, &reached), racer.Resign(t.Context()))
	}()

	config.Subscribe, config.Publish = nil, []string{"T0"}
	for range joiners {
		before := reached.Load()
		late, err := ambassador.Join(ctx, config)
		if err != nil {
			t.Errorf("joining: %v", err)
			cancel()
			break
		}
		if late.Now() < before {
			t.Errorf("placed at %d, though the racer had reached %d", late.Now(), before)
		}
		if err := errors.Join(late.SendAt(ctx, "T0", nil, late.Now()+1), late.Resign(t.Context())); err != nil {
			t.Error(err)
			cancel()
		}
	}
	if err := <-raced; err != nil {
		t.Error(err)
	}
}

func raceUntil(ctx context.Context, racer *ambassador.Mailbox[int64], messages int, reached *atomic.Int64) error {
	for messages > 0 {
		now, due, err := racer.Advance(ctx, racer.Now()+1)
		if err != nil {
			return err
		}
		for _, m := range due {
			if messages--; m.Time != now {
				return fmt.Errorf("a message stamped %d came with the grant of %d", m.Time, now)
			}
		}
		reached.Store(now)
	}
	return nil
}
