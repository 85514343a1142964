package world

import (
	"cmp"
	"context"
	"slices"

	"github.com/tactus-rti/tactus/ambassador"
)

// answer sends the collection again if someone has asked. Values keep their
// first stamps, so they change nothing in a World that has had them.
func (c *Collection[V]) answer(ctx context.Context, t instant) error {
	if !c.asked {
		return nil
	}
	if err := c.restateRemovals(ctx, t); err != nil {
		return err
	}
	for _, e := range c.active {
		if err := c.restate(ctx, e, t); err != nil {
			return err
		}
	}
	c.asked = false
	return nil
}

// answersFor is true for the federate's own writes, and for those of one that has left.
func (c *Collection[V]) answersFor(s stamp) bool { return s.exists() && !c.present[s.writer] }

func (c *Collection[V]) restate(ctx context.Context, e *entity[V], t instant) error {
	n := note{key: e.key, added: e.added, removed: e.removed}
	due := e.object != nil || c.answersFor(e.added)
	var values []ambassador.AttributeValue
	for i, cell := range e.cells {
		if a := c.members[i].attribute; cell.written.exists() {
			values = append(values, ambassador.AttributeValue{Handle: a.Handle, Data: cell.data})
			n.restated = append(n.restated, fieldStamp{a.Name, cell.written})
			due = due || c.answersFor(cell.written)
		}
	}
	if !due || !e.alive() || values == nil {
		return nil
	}
	if err := c.register(ctx, e); err != nil {
		return err
	}
	return c.objects.update(ctx, e.object, values, e.sendTime(t), n)
}

// restateRemovals is needed because a World that lags may answer with an entity
// whose removal was sent before the asker joined. One message carries them all.
func (c *Collection[V]) restateRemovals(ctx context.Context, t instant) (err error) {
	var notes []note
	at := t
	for _, e := range c.entities {
		if !e.alive() && c.answersFor(e.removed) {
			notes = append(notes, note{key: e.key, removed: e.removed})
			at = max(at, e.sendTime(t))
		}
	}
	if notes == nil {
		return nil
	}
	slices.SortFunc(notes, func(a, b note) int { return cmp.Compare(a.key, b.key) })
	if c.carrier == nil {
		if c.carrier, err = c.objects.register(ctx, "world:removed:"+c.class.Path, false); err != nil {
			return err
		}
	}
	if err = c.objects.delete(ctx, c.carrier, at, notes...); err == nil {
		c.carrier = nil
	}
	return err
}
