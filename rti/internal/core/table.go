package core

// table is a map by handle, for the lookups that every message needs. The first handles index
// a slice. Later ones do not, since federates can come and go for ever.
type table[V any] struct {
	first []V
	later map[uint32]V
}

func (t *table[V]) at(h uint32) V {
	if uint64(h) < uint64(len(t.first)) {
		return t.first[h]
	}
	return t.later[h]
}

func (t *table[V]) put(h uint32, v V) {
	if h >= 1<<16 {
		setIn(&t.later, h, v)
		return
	}
	t.first = append(t.first, make([]V, max(0, int(h)+1-len(t.first)))...)
	t.first[h] = v
}

func (t *table[V]) remove(h uint32) {
	var none V
	t.put(h, none)
	delete(t.later, h)
}

// setIn adds to a map that is nil until it is needed, and so costs nothing to look in.
func setIn[K comparable, V any](m *map[K]V, key K, v V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = v
}
