package timemgmt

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
	if a.sender != b.sender {
		return a.sender < b.sender
	}
	return a.serial < b.serial
}

// queue is a binary heap of entries. container/heap would allocate for each.
type queue[M any] []entry[M]

func (q *queue[M]) push(e entry[M]) {
	*q = append(*q, e)
	h := *q
	for i := len(h) - 1; i > 0 && h[i].before(&h[(i-1)/2]); i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
}

func (q *queue[M]) pop() entry[M] {
	h := *q
	first, last := h[0], len(h)-1
	h[0], h[last] = h[last], entry[M]{}
	h = h[:last]
	for i, child := 0, 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].before(&h[child]) {
			child++
		}
		if !h[child].before(&h[i]) {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	*q = h
	return first
}

// discard removes the entries whose message unwanted picks.
func (q *queue[M]) discard(unwanted func(M) bool) {
	all := *q
	*q = all[:0]
	for _, e := range all { // push writes only to entries that were already read
		if !unwanted(e.message) {
			q.push(e)
		}
	}
	clear(all[len(*q):])
}
