package main

import (
	"testing"
	"time"

	"github.com/tactus-rti/tactus/benchmarks/internal/mm2"
)

// halfQueue takes half the time that it is asked for.
type halfQueue struct{ mm2.Queue }

func (q halfQueue) RunUntil(time float64) (uint64, error) { return q.Queue.RunUntil(time / 2) }

func TestQueuesAgreeWithTheBareLoop(t *testing.T) {
	b := &bench{rounds: 1, round: time.Millisecond}
	for name, queue := range map[string]func() (mm2.Queue, error){"Go": mm2.InGo, "XML": mm2.InXML} {
		if r, err := b.measureQueue(workload{queue: queue}); err != nil || r.Rate <= 0 || r.Baseline <= 0 {
			t.Errorf("%s: %+v (%v)", name, r, err)
		}
	}
	if _, err := b.measureQueue(workload{queue: func() (mm2.Queue, error) { return halfQueue{mm2.Bare()}, nil }}); err == nil {
		t.Error("a queue that did other work passed")
	}
}
