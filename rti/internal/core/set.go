package core

import (
	"cmp"
	"maps"
	"math/bits"
	"slices"
)

// set is a set of handles. They are small and dense, so it is a bitmap, and
// only handles that have been checked may be added.
type set []uint64

func (s set) has(h uint32) bool { return int(h/64) < len(s) && s[h/64]&(1<<(h%64)) != 0 }

func (s *set) add(handles ...uint32) {
	for _, h := range handles {
		for int(h/64) >= len(*s) {
			*s = append(*s, 0)
		}
		(*s)[h/64] |= 1 << (h % 64)
	}
}

func (s set) remove(handles ...uint32) {
	for _, h := range handles {
		if s.has(h) {
			s[h/64] &^= 1 << (h % 64)
		}
	}
}

func (s set) len() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (s *set) put(h uint32, in bool) {
	if s.remove(h); in {
		s.add(h)
	}
}

// list returns the handles in ascending order.
func (s set) list() []uint32 { return s.less(nil) }

// less lists the handles that are not in t.
func (s set) less(t set) (handles []uint32) {
	for h := range s.all {
		if !t.has(h) {
			handles = append(handles, h)
		}
	}
	return handles
}

// all yields the handles in ascending order.
func (s set) all(yield func(uint32) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(uint32(64*i + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// inOrder returns the values of m by ascending handle, so that the map's own
// order never shows.
func inOrder[V any](m map[uint32]V) []V {
	values := make([]V, 0, len(m))
	for _, h := range sortedKeys(m) {
		values = append(values, m[h])
	}
	return values
}

func sortedKeys[V any](m map[uint32]V) []uint32 {
	if len(m) == 0 {
		return nil
	}
	return slices.Sorted(maps.Keys(m))
}

// without returns list with v taken out, in place.
func without[V comparable](list []V, v V) []V {
	if i := slices.Index(list, v); i >= 0 {
		return slices.Delete(list, i, i+1)
	}
	return list
}

// with returns a list that is in order of joining with f in it. Any other order could show in
// callbacks, and a restore would not bring it back.
func with(list []*federate, f *federate) []*federate {
	if i, found := slices.BinarySearchFunc(list, f, joinedBefore); !found {
		return slices.Insert(list, i, f)
	}
	return list
}

func joinedBefore(f, g *federate) int { return cmp.Compare(f.handle, g.handle) }
