package timemgmt

import "container/heap"

// The rankings that a coordinator keeps, so that a grant costs O(log n).
const (
	byBase     = iota // regulating federates, by their base
	byNeed            // advancing federates, by their need
	byReaction        // regulating, wakeable federates, by how soon they can answer a message
	rankings
)

// ranking is a heap of federates whose keys can change.
type ranking[M any] struct {
	slot    int // which of a federate's slots records its place here
	entries []rank[M]
}

type rank[M any] struct {
	key      Time
	federate *Federate[M]
}

// update gives f the key, or takes it out if it does not belong.
func (r *ranking[M]) update(f *Federate[M], belongs bool, key Time) {
	switch i := f.slots[r.slot] - 1; {
	case !belongs && i >= 0:
		heap.Remove(r, i)
	case belongs && i < 0:
		heap.Push(r, f)
		r.update(f, true, key)
	case belongs && r.entries[i].key != key:
		r.entries[i].key = key
		heap.Fix(r, i)
	}
}

// least returns the least key among the federates other than except.
func (r *ranking[M]) least(except *Federate[M], otherwise Time) Time {
	// Only the root and its two children can hold one of the two least keys.
	for _, e := range r.entries[:min(3, len(r.entries))] {
		if e.federate != except {
			otherwise = min(otherwise, e.key)
		}
	}
	return otherwise
}

func (r *ranking[M]) Len() int           { return len(r.entries) }
func (r *ranking[M]) Less(i, j int) bool { return r.entries[i].key < r.entries[j].key }

func (r *ranking[M]) Swap(i, j int) {
	e := r.entries
	e[i], e[j] = e[j], e[i]
	e[i].federate.slots[r.slot], e[j].federate.slots[r.slot] = i+1, j+1
}

// Push adds a federate in last place; update then gives it its key.
func (r *ranking[M]) Push(x any) {
	f := x.(*Federate[M])
	r.entries = append(r.entries, rank[M]{^Time(0), f})
	f.slots[r.slot] = len(r.entries)
}

func (r *ranking[M]) Pop() any {
	last := len(r.entries) - 1
	r.entries[last].federate.slots[r.slot] = 0
	r.entries[last] = rank[M]{}
	r.entries = r.entries[:last]
	return nil
}
