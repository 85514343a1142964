package space_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tactus-rti/tactus/rti/internal/space"
)

func TestTheIndexFindsJustTheBoxesThatOverlap(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	random := func(most uint32) (box space.Box) {
		for d := range uint32(2) {
			lower := 1<<31 + r.Uint32N(1000) // crowded into a corner
			box = append(box, space.Range{Dimension: d + 1, Lower: lower, Upper: lower + 1 + r.Uint32N(most)})
		}
		return box
	}
	var index space.Index[int]
	entries, boxes := make([]space.Entry[int], 500), make([]space.Box, 500)
	found := 0
	for range 5000 {
		if i := r.IntN(len(boxes)); r.IntN(5) == 0 {
			entries[i].Remove()
			boxes[i] = nil
		} else {
			boxes[i] = random([]uint32{1, 10, 500}[r.IntN(3)])
			index.Put(&entries[i], uint32(i), boxes[i], i)
		}
		var want []int
		query := random(100)[:1+r.IntN(2)]
		for i, box := range boxes {
			if space.Overlap(box, query, nil) {
				want = append(want, i)
			}
		}
		if got := slices.Sorted(slices.Values(index.Near(nil, query))); !slices.Equal(got, want) {
			t.Fatalf("near %v are %v, want %v", query, got, want)
		}
		found += len(want)
	}
	if found == 0 {
		t.Error("nothing ever overlapped")
	}
}
