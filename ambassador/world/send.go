package world

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/tactus-rti/tactus/ambassador"
)

// send goes on past entities that cannot be encoded, and stops at any other
// error. Nothing is marked as sent before the ambassador has taken it.
func (c *Collection[V]) send(ctx context.Context, t instant) (unfit, err error) {
	c.sort()
	var faults []error
	for _, e := range c.active {
		err = c.sendEntity(ctx, e, t)
		if err == nil {
			continue
		}
		if err = fmt.Errorf("%s %q: %w", c.class.Path, e.key, err); !errors.Is(err, ambassador.ErrCouldNotEncode) {
			return errors.Join(faults...), err
		}
		faults = append(faults, err)
	}
	c.active = slices.DeleteFunc(c.active, func(e *entity[V]) bool {
		e.active = e.value != nil
		return !e.active
	})
	return errors.Join(faults...), c.answer(ctx, t)
}

func (c *Collection[V]) sendEntity(ctx context.Context, e *entity[V], t instant) error {
	if e.removing {
		if err := c.sendRemoval(ctx, e, t); err != nil {
			return err
		}
	}
	if e.value != nil {
		return c.sendChanges(ctx, e, t)
	}
	if e.object != nil { // another has removed the entity, but could not delete this
		if err := c.objects.delete(ctx, e.object, e.sendTime(t)); err != nil {
			return err
		}
		e.object = nil
	}
	return nil
}

func (c *Collection[V]) sendRemoval(ctx context.Context, e *entity[V], t instant) error {
	n := note{key: e.key, removed: e.latest.next(t, c.self)}
	if err := c.register(ctx, e); err != nil {
		return err
	}
	if err := c.objects.delete(ctx, e.object, e.sendTime(t), n); err != nil {
		return err
	}
	e.record(n)
	e.object, e.removing = nil, false
	return nil
}

func (c *Collection[V]) sendChanges(ctx context.Context, e *entity[V], t instant) error {
	var values []ambassador.AttributeValue
	var cells []*cell
	for i := range c.members {
		changed, err := c.changed(e, i)
		if err != nil {
			return fmt.Errorf("%w: %s: %w", ambassador.ErrCouldNotEncode, c.members[i].attribute.Name, err)
		}
		if changed {
			values = append(values, ambassador.AttributeValue{Handle: c.members[i].attribute.Handle, Data: bytes.Clone(c.scratch)})
			cells = append(cells, &e.cells[i])
		}
	}
	if values == nil {
		// The RTI delivers no empty update, so an addition waits for a value, unless
		// another federate has made the same one.
		e.adding = e.adding && !e.alive()
		return nil
	}
	n := note{key: e.key, written: e.latest.next(t, c.self)}
	if e.adding {
		if n.added = n.written; !e.alive() {
			n.removed = e.latest // changes that crossed the removal must not show in the new entity
		}
	}
	if err := c.register(ctx, e); err != nil {
		return err
	}
	if err := c.objects.update(ctx, e.object, values, e.sendTime(t), n); err != nil {
		return err
	}
	e.record(n)
	e.adding = false
	for i, v := range values {
		*cells[i] = cell{written: n.written, data: v.Data, base: v.Data}
	}
	return nil
}

// changed reports whether the model has given a field a value that is not yet
// sent, and if so leaves its encoding in c.scratch.
func (c *Collection[V]) changed(e *entity[V], i int) (changed bool, err error) {
	m, base := &c.members[i], e.cells[i].base
	field := reflect.ValueOf(e.value).Elem().FieldByIndex(m.field.Index)
	if leftOut(field) || !e.adding && base == nil && field.IsZero() {
		return false, nil
	}
	c.scratch, err = m.encode(c.scratch, field)
	return err != nil || base == nil || !bytes.Equal(c.scratch, base), err
}

func (c *Collection[V]) register(ctx context.Context, e *entity[V]) (err error) {
	if e.object == nil {
		e.object, err = c.objects.register(ctx, e.key, e.adding && !e.alive())
	}
	return err
}

// sendTime keeps an entity's messages in order, since a deletion would cancel
// updates that are stamped later.
func (e *entity[V]) sendTime(t instant) instant {
	if t == beforeTime {
		return t
	}
	return max(t, e.latest.time)
}
