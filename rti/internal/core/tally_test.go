package core

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tactus-rti/tactus/rti/internal/savefile"
)

// Far more counts than stay within the federate, read now and then as the management model does.
func TestTalliesLoseNoCountThatIsDisplaced(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var got tallies
	var want [tallyKinds][3][40]uint32
	for range 20_000 {
		kind, transportation, class := tally(random.IntN(int(tallyKinds))), uint16(random.IntN(3)), random.Uint32N(40)
		got.add(kind, transportation, class)
		if want[kind][transportation][class]++; random.IntN(100) > 0 {
			continue
		}
		var saved []savefile.Tally
		byClass, total := map[uint32]uint32{}, uint32(0)
		for i := range uint32(tallyKinds) * 3 * 40 {
			count := savefile.Tally{Kind: i / 120, Transportation: i / 40 % 3, Class: i % 40, Count: want[i/120][i/40%3][i%40]}
			if count.Count == 0 {
				continue
			}
			if saved = append(saved, count); count.Kind != uint32(kind) {
				continue
			}
			if total += count.Count; count.Transportation == uint32(transportation) {
				byClass[count.Class] = count.Count
			}
		}
		if got.total(kind) != total || !maps.Equal(got.byClass(kind, transportation), byClass) || !slices.Equal(got.saved(), saved) {
			t.Fatalf("got %v, want %v", got.saved(), saved)
		}
	}
}
