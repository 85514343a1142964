package space

import (
	"cmp"
	"math"
	"slices"
)

// Index holds values by their boxes. The zero Index is empty.
//
// It has a tree for each pair of dimensions that boxes begin with. A tree is a treap in
// the Z-order of the boxes' centres, so neighbours share subtrees, and each node knows the
// extent of its own. A move costs O(log n), wherever in the dimensions the boxes crowd.
type Index[V any] struct{ trees []*tree[V] }

type tree[V any] struct {
	plane [2]uint32 // dimensions; the second is zero for boxes with only one
	root  *Entry[V]
}

// Entry is a value's place in an index. The zero Entry is in none.
type Entry[V any] struct {
	value       V
	tree        *tree[V]
	key         uint64
	id          uint32
	own, extent rect
	left, right *Entry[V]
}

// rect is a box on a tree's plane.
type rect struct{ lower, upper [2]uint32 }

func (r rect) meets(s rect) bool {
	return r.lower[0] < s.upper[0] && s.lower[0] < r.upper[0] && r.lower[1] < s.upper[1] && s.lower[1] < r.upper[1]
}

// project gives a box all of a dimension that it lacks.
func (t *tree[V]) project(b Box) (r rect) {
	for i, d := range t.plane {
		if r.upper[i] = math.MaxUint32; b.Find(d) != nil {
			r.lower[i], r.upper[i] = b.Find(d).Lower, b.Find(d).Upper
		}
	}
	return r
}

// Put enters a value, or moves it. No two values have one id.
func (x *Index[V]) Put(e *Entry[V], id uint32, box Box, value V) {
	e.Remove()
	var plane [2]uint32
	for i, r := range box[:min(2, len(box))] {
		plane[i] = r.Dimension
	}
	i := slices.IndexFunc(x.trees, func(t *tree[V]) bool { return t.plane == plane })
	if i < 0 {
		i, x.trees = len(x.trees), append(x.trees, &tree[V]{plane: plane})
	}
	t := x.trees[i]
	r := t.project(box)
	*e = Entry[V]{value: value, tree: t, id: id, own: r, key: spread(r.lower[0]/2+r.upper[0]/2)<<1 | spread(r.lower[1]/2+r.upper[1]/2)}
	t.root = t.root.insert(e)
}

// Remove takes the entry out of its index, if it is in one.
func (e *Entry[V]) Remove() {
	if t := e.tree; t != nil {
		t.root = t.root.remove(e)
		*e = Entry[V]{}
	}
}

// Near appends the values whose boxes may overlap box. None that does is left out.
func (x *Index[V]) Near(found []V, box Box) []V {
	for _, t := range x.trees {
		found = t.root.search(found, t.project(box))
	}
	return found
}

func (e *Entry[V]) search(found []V, r rect) []V {
	for ; e != nil && e.extent.meets(r); e = e.right {
		if found = e.left.search(found, r); e.own.meets(r) {
			found = append(found, e.value)
		}
	}
	return found
}

// spread puts a zero between each two bits.
func spread(n uint32) uint64 {
	v := uint64(n)
	v = (v | v<<16) & 0x0000ffff0000ffff
	v = (v | v<<8) & 0x00ff00ff00ff00ff
	v = (v | v<<4) & 0x0f0f0f0f0f0f0f0f
	v = (v | v<<2) & 0x3333333333333333
	return (v | v<<1) & 0x5555555555555555
}

func (e *Entry[V]) before(f *Entry[V]) bool {
	return cmp.Or(cmp.Compare(e.key, f.key), cmp.Compare(e.id, f.id)) < 0
}

// priority looks random, and is the same on every run.
func (e *Entry[V]) priority() uint32 {
	h := e.id * 0x9e3779b1
	h = (h ^ h>>15) * 0x85ebca6b
	return h ^ h>>13
}

// measured brings e's extent up to date with its children.
func (e *Entry[V]) measured() *Entry[V] {
	e.extent = e.own
	for _, child := range [...]*Entry[V]{e.left, e.right} {
		if child != nil {
			e.extent.include(&child.extent)
		}
	}
	return e
}

func (r *rect) include(s *rect) {
	r.lower = [2]uint32{min(r.lower[0], s.lower[0]), min(r.lower[1], s.lower[1])}
	r.upper = [2]uint32{max(r.upper[0], s.upper[0]), max(r.upper[1], s.upper[1])}
}

func (e *Entry[V]) insert(added *Entry[V]) *Entry[V] {
	switch {
	case e == nil || added.priority() > e.priority():
		added.left, added.right = e.split(added)
		return added.measured()
	case added.before(e):
		e.left = e.left.insert(added)
	default:
		e.right = e.right.insert(added)
	}
	e.extent.include(&added.own)
	return e
}

func (e *Entry[V]) split(at *Entry[V]) (less, more *Entry[V]) {
	switch {
	case e == nil:
		return nil, nil
	case e.before(at):
		e.right, more = e.right.split(at)
		return e.measured(), more
	}
	less, e.left = e.left.split(at)
	return less, e.measured()
}

func (e *Entry[V]) remove(gone *Entry[V]) *Entry[V] {
	switch {
	case e == gone:
		return e.left.join(e.right)
	case gone.before(e):
		e.left = e.left.remove(gone)
	default:
		e.right = e.right.remove(gone)
	}
	if o, x := &gone.own, &e.extent; o.lower[0] > x.lower[0] && o.lower[1] > x.lower[1] && o.upper[0] < x.upper[0] && o.upper[1] < x.upper[1] {
		return e // it was not on the edge
	}
	return e.measured()
}

func (e *Entry[V]) join(more *Entry[V]) *Entry[V] {
	switch {
	case e == nil || more == nil:
		return cmp.Or(e, more)
	case e.priority() > more.priority():
		e.right = e.right.join(more)
		return e.measured()
	}
	more.left = e.join(more.left)
	return more.measured()
}
