package timemgmt

import (
	"slices"
	"sort"
	"strings"
)

// entry is a timestamped message that waits for one receiver.
type entry[M any] struct {
	time    Time
	rank    uint64 // under turns, see [Coordinator.Rank]
	depth   int    // and see turns.depth
	sender  string
	serial  uint64
	message M
}

// before is the order of delivery. Serials are compared only within one
// sender, so the order in which senders' calls arrive never shows.
func (a *entry[M]) before(b *entry[M]) bool {
	if a.time != b.time {
		return a.time < b.time
	}
	if a.rank != b.rank {
		return a.rank < b.rank
	}
	if order := strings.Compare(a.sender, b.sender); order != 0 {
		return order < 0
	}
	return a.serial < b.serial
}

// queue holds entries in the order of delivery.
//
// Most belong at or near the end, and are put in their place as they come, so that a grant,
// which everyone is waiting for, only has to walk them. Any other goes into a heap.
type queue[M any] struct {
	run   []entry[M] // ascending
	taken int        // from the start of the run
	heap  []entry[M] // binary; container/heap would allocate for each entry
}

// nearEnd is how many entries of the run may be moved to let one in.
const nearEnd = 48

func (q *queue[M]) len() int { return len(q.run) - q.taken + len(q.heap) }

// first returns the next entry to be delivered, or nil.
func (q *queue[M]) first() *entry[M] {
	switch {
	case len(q.heap) > 0 && q.heapLeads():
		return &q.heap[0]
	case q.taken < len(q.run):
		return &q.run[q.taken]
	}
	return nil
}

func (q *queue[M]) heapLeads() bool {
	return q.taken == len(q.run) || q.heap[0].before(&q.run[q.taken])
}

// earliest returns the time of the first entry, or otherwise if that is less or there is none.
func (q *queue[M]) earliest(otherwise Time) Time {
	if q.taken < len(q.run) {
		otherwise = min(otherwise, q.run[q.taken].time)
	}
	if len(q.heap) > 0 {
		otherwise = min(otherwise, q.heap[0].time)
	}
	return otherwise
}

// due reports whether some entry is stamped at or before t.
func (q *queue[M]) due(t Time) bool { return q.len() > 0 && q.earliest(^Time(0)) <= t }

func (q *queue[M]) push(e *entry[M]) {
	if len(q.run) == cap(q.run) && q.taken > len(q.run)/2 {
		q.run, q.taken = slices.Delete(q.run, 0, q.taken), 0
	}
	low, high := max(q.taken, len(q.run)-nearEnd), len(q.run)
	switch {
	case low == high || !e.before(&q.run[high-1]):
		q.run = append(q.run, *e)
		return
	case low > q.taken && e.before(&q.run[low-1]):
		q.heap = append(q.heap, *e)
		q.rise(len(q.heap)-1, e)
		return
	}
	for low < high {
		if middle := (low + high) / 2; e.before(&q.run[middle]) {
			high = middle
		} else {
			low = middle + 1
		}
	}
	q.run = slices.Grow(q.run, 1)[:len(q.run)+1]
	copy(q.run[low+1:], q.run[low:])
	q.run[low] = *e
}

// rise puts e at the heap's vacant place i, or as far above it as it belongs. Entries are
// large, so they are moved once and not swapped.
func (q *queue[M]) rise(i int, e *entry[M]) {
	h := q.heap
	for ; i > 0 && e.before(&h[(i-1)/2]); i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = *e
}

// drop removes the first entry.
func (q *queue[M]) drop() {
	if len(q.heap) == 0 || !q.heapLeads() {
		q.run[q.taken] = entry[M]{}
		if q.taken++; q.taken == len(q.run) {
			q.run, q.taken = q.run[:0], 0
		}
		return
	}
	q.unheap(0)
}

// unheap removes an entry of the heap. Its place sinks to a leaf, near which the last entry belongs.
func (q *queue[M]) unheap(i int) {
	h, last := q.heap, len(q.heap)-1
	for child := 2*i + 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && h[child+1].before(&h[child]) {
			child++
		}
		h[i] = h[child]
	}
	if i < last {
		moved := h[last]
		q.rise(i, &moved)
	}
	h[last] = entry[M]{}
	q.heap = h[:last]
}

// all returns the entries in order, so that how they arrived never shows.
func (q *queue[M]) all() []entry[M] {
	if len(q.heap) > 0 {
		merged := make([]entry[M], 0, q.len())
		for ; q.len() > 0; q.drop() {
			merged = append(merged, *q.first())
		}
		q.run, q.taken = merged, 0
	}
	return q.run[q.taken:]
}

// discard removes the entries whose message unwanted picks.
func (q *queue[M]) discard(unwanted func(M) bool) {
	kept := slices.DeleteFunc(q.all(), func(e entry[M]) bool { return unwanted(e.message) })
	q.run = q.run[:q.taken+len(kept)]
}

// discardAt is discard for the entries of one time alone, in no particular order.
func (q *queue[M]) discardAt(t Time, unwanted func(M) bool) {
	run := q.run[q.taken:]
	from := sort.Search(len(run), func(i int) bool { return run[i].time >= t })
	to := sort.Search(len(run), func(i int) bool { return run[i].time > t })
	kept := slices.DeleteFunc(run[from:to], func(e entry[M]) bool { return unwanted(e.message) })
	q.run = slices.Delete(q.run, q.taken+from+len(kept), q.taken+to)

	// A removal can move an entry that has been looked at, so the search starts again.
	for i := 0; i < len(q.heap); i++ {
		if e := &q.heap[i]; e.time == t && unwanted(e.message) {
			q.unheap(i)
			i = -1
		}
	}
}
