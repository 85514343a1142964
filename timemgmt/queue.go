package timemgmt

import (
	"slices"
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

// queue is a binary heap of entries. container/heap would allocate for each.
type queue[M any] []entry[M]

func (q *queue[M]) push(e *entry[M]) {
	h := slices.Grow(*q, 1)[:len(*q)+1]
	h.rise(len(h)-1, e)
	*q = h
}

// rise puts e at the vacant place i, or as far above it as it belongs. Entries are large,
// so they are moved once and not swapped.
func (q queue[M]) rise(i int, e *entry[M]) {
	for ; i > 0 && e.before(&q[(i-1)/2]); i = (i - 1) / 2 {
		q[i] = q[(i-1)/2]
	}
	q[i] = *e
}

// drop removes the first entry. Its place sinks to a leaf, near which the last entry belongs.
func (q *queue[M]) drop() {
	i, last := 0, len(*q)-1
	h := *q
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && h[child+1].before(&h[child]) {
			child++
		}
		h[i] = h[child]
	}
	h.rise(i, &h[last])
	h[last] = entry[M]{}
	*q = h[:last]
}

// discard removes the entries whose message unwanted picks.
func (q *queue[M]) discard(unwanted func(M) bool) {
	all := *q
	*q = all[:0]
	for _, e := range all { // push writes only to entries that were already read
		if !unwanted(e.message) {
			q.push(&e)
		}
	}
	clear(all[len(*q):])
}
