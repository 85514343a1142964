package timemgmt

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

// The queue grows and shrinks well past nearEnd, so that entries go to both of its parts.
func TestTheQueueAgreesWithASortedList(t *testing.T) {
	order := func(a, b entry[int]) int {
		return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.rank, b.rank), cmp.Compare(a.sender, b.sender), cmp.Compare(a.serial, b.serial))
	}
	heaped := 0
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		var q queue[int]
		var want []entry[int]
		for step := range 3000 {
			pushes := 75 - 55*(step/500%2) // in a hundred
			switch n := random.IntN(100); {
			case n < pushes:
				e := entry[int]{
					time: Time(step/10 + random.IntN(1+int(seed*seed))), rank: random.Uint64N(2),
					sender: string(rune('a' + random.IntN(4))), serial: uint64(step), message: step,
				}
				q.push(&e)
				i, _ := slices.BinarySearchFunc(want, e, order)
				want = slices.Insert(want, i, e)
			case n == 99:
				var seen []int
				every := 1 + random.IntN(40)
				q.discard(func(m int) bool { seen = append(seen, m); return m%every == 0 })
				if !slices.EqualFunc(seen, want, func(m int, e entry[int]) bool { return m == e.message }) {
					t.Fatalf("seed %d, step %d: discard was shown %v of %v", seed, step, seen, want)
				}
				want = slices.DeleteFunc(want, func(e entry[int]) bool { return e.message%every == 0 })
			case n >= 95 && len(want) > 0:
				at, every := want[random.IntN(len(want))].time, 1+random.IntN(3)
				q.discardAt(at, func(m int) bool { return m%every == 0 })
				want = slices.DeleteFunc(want, func(e entry[int]) bool { return e.time == at && e.message%every == 0 })
			case len(want) > 0:
				q.drop()
				want = want[1:]
			}
			if heaped += len(q.heap); q.len() != len(want) {
				t.Fatalf("seed %d, step %d: %d entries, want %d", seed, step, q.len(), len(want))
			}
			if len(want) == 0 {
				if q.first() != nil || q.due(^Time(0)) || q.earliest(7) != 7 {
					t.Fatalf("seed %d, step %d: an empty queue has a first entry", seed, step)
				}
			} else if at := want[0].time; *q.first() != want[0] || !q.due(at) || at > 0 && q.due(at-1) || q.earliest(at+1) != at {
				t.Fatalf("seed %d, step %d: the first is %v, want %v", seed, step, *q.first(), want[0])
			}
		}
	}
	if heaped == 0 {
		t.Error("no entry went into the heap")
	}
}

func TestAQueueThatNeverEmptiesReusesItsRoom(t *testing.T) {
	var q queue[int]
	for i := range Time(10_000) {
		if q.push(&entry[int]{time: i}); i >= 10 {
			q.drop()
		}
	}
	if cap(q.run) > 50 {
		t.Errorf("room for %d, for 10 entries", cap(q.run))
	}
}
