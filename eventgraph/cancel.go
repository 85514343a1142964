package eventgraph

import (
	"hash/maphash"
	"slices"
)

// index finds the pending events of one kind by their arguments, so that cancelling is
// logarithmic. A kind gets one when it is first cancelled; the others pay nothing.
type index struct {
	seed   maphash.Seed
	groups map[uint64]*group
	spare  []*group
}

// group has the pending events of a kind whose arguments are equal. It is never empty.
type group struct {
	heap
	hash uint64
	next *group // with the same hash
}

// cancel removes the first event of the kind that has these arguments.
func (k *kind) cancel(args []Value) bool {
	s := k.entity.sim
	if k.index == nil {
		k.index = &index{seed: maphash.MakeSeed(), groups: map[uint64]*group{}}
		for _, n := range s.list().notices {
			if n.kind == k {
				k.index.add(n)
			}
		}
	}
	g, _ := k.index.find(args)
	if g == nil {
		return false
	}
	n := g.notices[0]
	s.take(n)
	for _, f := range k.wired().foreseers {
		f.cancelled(n.describe())
	}
	s.release(n)
	return true
}

func (x *index) find(args []Value) (g *group, hash uint64) {
	for _, arg := range args {
		hash = hash*31 + arg.hash(x.seed)
	}
	for g = x.groups[hash]; g != nil && !slices.EqualFunc(g.notices[0].args, args, Value.Equal); {
		g = g.next
	}
	return g, hash
}

func (x *index) add(n *notice) {
	g, hash := x.find(n.args)
	if g == nil {
		if last := len(x.spare) - 1; last >= 0 {
			g, x.spare = x.spare[last], x.spare[:last]
		} else {
			g = &group{heap: heap{slot: 1}}
		}
		g.hash, g.next = hash, x.groups[hash]
		x.groups[hash] = g
	}
	n.group = g
	g.push(n)
}

func (x *index) remove(n *notice) {
	g := n.group
	n.group = nil
	if g.remove(n); len(g.notices) > 0 {
		return
	}
	x.spare = append(x.spare, g)
	first := x.groups[g.hash]
	for link := &first; ; link = &(*link).next {
		if *link == g {
			*link = g.next
			break
		}
	}
	if first == nil {
		delete(x.groups, g.hash)
	} else {
		x.groups[g.hash] = first
	}
}
