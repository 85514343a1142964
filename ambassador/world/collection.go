package world

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"reflect"
	"slices"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
)

// Collection holds the entities of one object class, as structs of type V.
//
// A pointer to an entity stays valid, and is kept up to date, until the entity
// is removed or the federation is restored. A key that is added again gets a new struct.
//
// If the mailbox's config has a State, the collection is part of each save. In a run
// that resumes, [Collect] returns it as it was.
type Collection[V any] struct {
	shared
	members  []member
	entities map[string]*entity[V] // the removed ones too, so that a late write cannot revive one
	active   []*entity[V]          // those that are visible, or have something to send
	unsorted bool                  // active is out of key order
	visible  int
	scratch  []byte

	onAdd, onRemove []func(string, *V)
	onChange        []func(string, *V, V)
}

// shared is the part of a collection that does not depend on its type.
type shared struct {
	class   *omt.ObjectClass
	self    string // the federate's name
	objects objects
	inWorld bool // false after a restore to before it was collected

	marker  string          // the object through which requests for values come
	asked   bool            // such a request is unanswered
	present map[string]bool // the federates that can answer for their own writes
	carrier *object         // for the removals in an answer, until it has gone
}

func (s *shared) common() *shared { return s }

// Collect adds a collection for an object class, which must have been named to
// [Declare]; otherwise it fails with [ErrNotDeclared]. Call it before the first
// Apply.
//
// V is a struct whose fields match attributes as for [ambassador.Mailbox.Update].
// It may leave attributes out. A field that matches none fails with
// [ambassador.ErrNameNotFound], and one whose type cannot hold its attribute
// with [ambassador.ErrCouldNotDecode].
func Collect[V any, T ambassador.Time](ctx context.Context, w *World[T], class string) (*Collection[V], error) {
	mb := w.mb
	of, err := mb.Model().ObjectClass(class)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ambassador.ErrNameNotFound, err)
	}
	if w.find(of.Path) != nil {
		return nil, fmt.Errorf("the World has a collection of %s already", of.Path)
	}
	members, err := membersOf(reflect.TypeFor[V](), of)
	if err != nil {
		return nil, err
	}
	c := &Collection[V]{members: members, entities: map[string]*entity[V]{}, shared: shared{
		class: of, self: mb.Name(), objects: classObjects[T]{mb.Federate(), of.Handle},
		marker: "world:" + of.Path + "@" + mb.Name(), present: map[string]bool{},
	}}
	restored, err := mb.Attach("world:"+of.Path, part[V]{c})
	if err == nil && !restored {
		err = enter(ctx, mb, &c.shared, class)
	}
	if err != nil {
		return nil, err
	}
	c.inWorld = true
	w.collections = append(slices.DeleteFunc(w.collections, func(old collection) bool { return old.common().class.Path == of.Path }), c)
	return c, nil
}

// enter makes a new collection known to the other Worlds.
func enter[T ambassador.Time](ctx context.Context, mb *ambassador.Mailbox[T], c *shared, class string) error {
	path := fullPath(c.class)
	// Config.Publish has had its turn, so a refusal shows that it lacked the class.
	if err := mb.Register(ctx, path, c.marker); errors.Is(err, ambassador.ErrObjectClassNotPublished) {
		return fmt.Errorf("%w: call world.Declare(&config, %q) before ambassador.Join", ErrNotDeclared, class)
	} else if err != nil {
		return err
	}
	return errors.Join(mb.Publish(ctx, path), mb.Subscribe(ctx, path))
}

// fullPath cannot be taken for the name of an interaction class.
func fullPath(class *omt.ObjectClass) string {
	if class.Parent == nil {
		return class.Path
	}
	return "HLAobjectRoot." + class.Path
}

// Find returns the entity with that key, for the model to read and change.
func (c *Collection[V]) Find(key string) (*V, bool) {
	if e := c.entities[key]; e != nil && e.value != nil {
		return e.value, true
	}
	return nil, false
}

// Add adds a shallow copy of value, and returns it. It fails for an empty key,
// and with [ErrKeyInUse].
func (c *Collection[V]) Add(key string, value V) (*V, error) {
	if key == "" {
		return nil, fmt.Errorf("%w: a %s needs a key that is not empty", ambassador.ErrIllegalName, c.class.Path)
	}
	e := c.entity(key)
	if e.value != nil {
		return nil, fmt.Errorf("%w: there is a %s %q already", ErrKeyInUse, c.class.Path, key)
	}
	c.reveal(e, &value)
	e.adding = true
	return e.value, nil
}

// Remove removes an entity, whoever added it, and reports whether there was one.
func (c *Collection[V]) Remove(key string) bool {
	e := c.entities[key]
	if e == nil || e.value == nil {
		return false
	}
	c.hide(e)
	e.adding, e.removing = false, e.alive()
	return true
}

// Len returns the number of entities.
func (c *Collection[V]) Len() int { return c.visible }

// All yields the entities in key order. The loop may add and remove: it visits
// those that were there at its start, and still are.
func (c *Collection[V]) All() iter.Seq2[string, *V] {
	return func(yield func(string, *V) bool) {
		c.sort()
		for _, e := range slices.DeleteFunc(slices.Clone(c.active), func(e *entity[V]) bool { return e.value == nil }) {
			if e.value != nil && !yield(e.key, e.value) {
				return
			}
		}
	}
}

// OnAdd has [World.Apply] call f when another federate has added an entity. Like
// the other listeners, f may change any collection.
func (c *Collection[V]) OnAdd(f func(key string, v *V)) { c.onAdd = append(c.onAdd, f) }

// OnChange has [World.Apply] call f when another federate's write has changed an
// entity. old is a shallow copy from just before.
func (c *Collection[V]) OnChange(f func(key string, v *V, old V)) {
	c.onChange = append(c.onChange, f)
}

// OnRemove has [World.Apply] call f when another federate has removed an entity.
// v holds its last values.
func (c *Collection[V]) OnRemove(f func(key string, v *V)) { c.onRemove = append(c.onRemove, f) }

// entity finds or makes the record of a key.
func (c *Collection[V]) entity(key string) *entity[V] {
	e := c.entities[key]
	if e == nil {
		e = &entity[V]{key: key, cells: make([]cell, len(c.members))}
		c.entities[key] = e
	}
	return e
}

func (c *Collection[V]) reveal(e *entity[V], value *V) {
	e.value = value
	c.visible++
	for i := range e.cells {
		cell := &e.cells[i]
		cell.base, cell.stale = nil, cell.written.exists()
	}
	if !e.active {
		e.active, c.unsorted = true, true
		c.active = append(c.active, e)
	}
}

func (c *Collection[V]) hide(e *entity[V]) {
	e.value = nil
	c.visible--
}

func (c *Collection[V]) sort() {
	if c.unsorted {
		slices.SortFunc(c.active, func(a, b *entity[V]) int { return cmp.Compare(a.key, b.key) })
		c.unsorted = false
	}
}
