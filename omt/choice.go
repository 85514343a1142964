package omt

import (
	"cmp"
	"slices"
)

// choice gives the alternative for a span of the discriminant's enumerators.
type choice struct{ first, last, field int }

// disjoint returns spans that are in order and do not overlap, so that they can be
// searched by halves. Where the given ones overlap, the earliest stands.
func disjoint(choices []choice) []choice {
	var cuts []int
	for _, c := range choices {
		cuts = append(cuts, c.first, c.last+1)
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	skip := make([]int, len(cuts)) // for a piece that is taken, how many to pass over
	free := func(i int) int {
		for ; skip[i] > 0; i += skip[i] {
			skip[i] += skip[i+skip[i]]
		}
		return i
	}
	var pieces []choice
	for _, c := range choices {
		i, _ := slices.BinarySearch(cuts, c.first)
		for i = free(i); cuts[i] <= c.last; i = free(i) {
			pieces, skip[i] = append(pieces, choice{cuts[i], cuts[i+1] - 1, c.field}), 1
		}
	}
	slices.SortFunc(pieces, func(a, b choice) int { return cmp.Compare(a.first, b.first) })
	return pieces
}

// alternative returns the index of the field that a discriminant chooses, or 0 if it chooses no value.
func (l *layout) alternative(discriminant uint64) int {
	chosen := l.other
	if i, ok := l.fields[0].datatype.enum.byValue(discriminant); ok {
		c, _ := slices.BinarySearchFunc(l.choices, i, func(c choice, i int) int { return cmp.Compare(c.last, i) })
		if c < len(l.choices) && l.choices[c].first <= i {
			chosen = l.choices[c].field
		}
	}
	if l.fields[chosen].datatype == nil {
		return 0
	}
	return chosen
}
