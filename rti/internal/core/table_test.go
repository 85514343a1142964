package core

import (
	"math"
	"testing"
)

func TestATableHoldsAnyHandleInLittleRoom(t *testing.T) {
	var names table[uint32]
	handles := []uint32{3, 1, 1<<16 - 1, 1 << 16, math.MaxUint32}
	for _, h := range handles {
		names.put(h, h)
	}
	for _, h := range handles {
		if got := names.at(h); got != h {
			t.Errorf("%d holds %d", h, got)
		}
		if names.remove(h); names.at(h) != 0 || names.at(2) != 0 {
			t.Errorf("%d is still there, or 2 has come", h)
		}
	}
	if len(names.first) > 1<<16 || len(names.later) > 0 {
		t.Errorf("it keeps %d and %d places", len(names.first), len(names.later))
	}
}
