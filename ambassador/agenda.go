package ambassador

import (
	"cmp"
	"container/heap"
)

// agenda is a mailbox's own events on the shared queue. The RTI knows them by key.
type agenda[T Time] struct {
	byKey  map[uint32]*pending[T]
	groups map[match]*group[T]
	serial uint64
}

type pending[T Time] struct {
	key            uint32
	name, identity string // the latter stands for args
	args           []byte
	time           T
	priority       float64
	serial         uint64
	places         [2]int // in its groups: by name, and by name and arguments
}

// match is what a cancel asks for. With no identity, the name is enough.
type match struct{ name, identity string }

func (p *pending[T]) matches() []match {
	if p.identity == "" {
		return []match{{p.name, ""}}
	}
	return []match{{p.name, ""}, {p.name, p.identity}}
}

// freeKey returns a key that is not zero.
func (a *agenda[T]) freeKey() uint32 {
	for a.serial++; uint32(a.serial) == 0 || a.byKey[uint32(a.serial)] != nil; {
		a.serial++
	}
	return uint32(a.serial)
}

func (a *agenda[T]) add(p *pending[T]) {
	if a.byKey == nil {
		a.byKey, a.groups = map[uint32]*pending[T]{}, map[match]*group[T]{}
	}
	a.byKey[p.key], p.serial = p, a.serial
	for slot, m := range p.matches() {
		if a.groups[m] == nil {
			a.groups[m] = &group[T]{slot: slot}
		}
		heap.Push(a.groups[m], p)
	}
}

func (a *agenda[T]) remove(p *pending[T]) {
	delete(a.byKey, p.key)
	for slot, m := range p.matches() {
		if heap.Remove(a.groups[m], p.places[slot]); a.groups[m].Len() == 0 {
			delete(a.groups, m)
		}
	}
}

func (a *agenda[T]) first(name, identity string) *pending[T] {
	if g := a.groups[match{name, identity}]; g != nil {
		return g.events[0]
	}
	return nil
}

// group is a heap of the events that one cancel matches, in the order of the queue.
type group[T Time] struct {
	slot   int
	events []*pending[T]
}

func (g *group[T]) Len() int { return len(g.events) }

func (g *group[T]) Less(i, j int) bool {
	a, b := g.events[i], g.events[j]
	return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(b.priority, a.priority), cmp.Compare(a.serial, b.serial)) < 0
}

func (g *group[T]) Swap(i, j int) {
	e := g.events
	e[i], e[j] = e[j], e[i]
	e[i].places[g.slot], e[j].places[g.slot] = i, j
}

func (g *group[T]) Push(x any) {
	p := x.(*pending[T])
	p.places[g.slot], g.events = len(g.events), append(g.events, p)
}

func (g *group[T]) Pop() any {
	last := len(g.events) - 1
	g.events[last], g.events = nil, g.events[:last]
	return nil
}
