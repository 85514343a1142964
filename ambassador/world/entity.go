package world

import (
	"bytes"

	"github.com/tactus-rti/tactus/ambassador"
)

// entity is all that a World knows of one key.
//
// Its stamps only ever rise to the greatest that has been sent or applied. So
// Worlds that have had the same writes agree, in whatever order they came.
type entity[V any] struct {
	key            string
	added, removed stamp
	latest         stamp  // the greatest of all, which the next write must beat
	cells          []cell // one for each member
	plainWrites    uint64 // orders the writes of a federate that gives no stamps

	value            *V   // nil while the model cannot see it
	adding, removing bool // not yet sent; if both, the removal came first
	active           bool // it is in the collection's active list

	object *object // the federate's own object for it, if any
}

// cell is one attribute of an entity.
type cell struct {
	written stamp // of the winning write since the last removal, if there is one
	data    []byte

	// base is the field's encoding while the model has not changed it, or nil if it
	// has had no value. It differs from data where the field's type rounds.
	base  []byte
	stale bool // the struct has yet to be given data
}

// object is an object that the federate has registered.
type object struct {
	name   string
	handle ambassador.ObjectHandle
}

// alive does not depend on changes, so one that crosses a removal revives nothing.
func (e *entity[V]) alive() bool { return e.removed.before(e.added) }

// record takes in the addition and the removal that a note tells of.
func (e *entity[V]) record(n note) {
	e.added, e.removed = later(e.added, n.added), later(e.removed, n.removed)
	e.latest = later(later(e.latest, n.written), later(n.added, n.removed))
	if !n.removed.exists() {
		return
	}
	for i := range e.cells {
		if c := &e.cells[i]; c.written.exists() && !e.removed.before(c.written) {
			c.written, c.data, c.stale = stamp{}, nil, true
		}
	}
}

// write takes in another federate's value, if it wins.
func (e *entity[V]) write(i int, at stamp, data []byte) {
	e.latest = later(e.latest, at)
	c := &e.cells[i]
	// An equal stamp wins too: a Send that was cut short may have used it already.
	if e.removed.before(at) && !at.before(c.written) {
		c.stale = c.stale || !c.written.exists() || !bytes.Equal(c.data, data)
		c.written, c.data = at, data
	}
}
