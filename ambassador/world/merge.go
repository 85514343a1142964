package world

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"

	"github.com/tactus-rti/tactus/ambassador"
)

// merge takes in one message of another World.
func (c *Collection[V]) merge(notes []note, values ambassador.Fields) (err error) {
	for _, n := range notes {
		e := c.entity(n.key)
		e.record(n)
		for _, v := range values {
			if i := indexOf(c.members, v.Name); i >= 0 {
				e.write(i, n.stampOf(v.Name), v.Data)
			}
		}
		err = errors.Join(err, c.show(e))
	}
	return err
}

// mergePlain takes in a message of a federate that has no World. Each of its
// updates is an addition too, since nothing marks the first.
func (c *Collection[V]) mergePlain(from, object string, t instant, values ambassador.Fields, removal bool) error {
	e := c.entity(object)
	e.plainWrites++
	at := stamp{t, 0, from, e.plainWrites}
	if t == beforeTime { // with no time to rank it by, it beats what came before it
		at = e.latest.next(t, from)
	}
	if removal {
		return c.merge([]note{{key: object, removed: at}}, nil)
	}
	return c.merge([]note{{key: object, added: at, written: at}}, values)
}

// show brings the model's view of an entity up to date, and tells the listeners.
func (c *Collection[V]) show(e *entity[V]) (err error) {
	v := e.value
	switch {
	case !e.alive() && e.adding: // the addition stands, and must be sent whole
		e.removing = false
		for i := range e.cells {
			e.cells[i].base = nil
		}
	case !e.alive():
		e.removing = false
		if v != nil {
			c.hide(e)
			for _, f := range c.onRemove {
				f(e.key, v)
			}
		}
	case e.removing: // the removal will be stamped after all that has come
	case v == nil:
		v = new(V)
		c.reveal(e, v)
		_, err = c.fill(e)
		for _, f := range c.onAdd {
			f(e.key, v)
		}
	default:
		old, changed := *v, false
		if changed, err = c.fill(e); changed {
			for _, f := range c.onChange {
				f(e.key, v, old)
			}
		}
	}
	return err
}

// fill gives the struct the values that it has yet to get, but for fields with a
// change of the model's own: that will be stamped later, and win.
func (c *Collection[V]) fill(e *entity[V]) (filled bool, faults error) {
	for i := range e.cells {
		m, cell := &c.members[i], &e.cells[i]
		if !cell.stale {
			continue
		}
		cell.stale = false
		value, base, err := m.read(cell)
		if err != nil {
			faults = errors.Join(faults, fmt.Errorf("%w: %s: %w", ambassador.ErrCouldNotDecode, m.attribute.Name, err))
			continue
		}
		// An error only means a change that is not yet fit to send.
		if own, _ := c.changed(e, i); !own {
			reflect.ValueOf(e.value).Elem().FieldByIndex(m.field.Index).Set(value)
			filled = filled || (base == nil) != (cell.base == nil) || !bytes.Equal(base, cell.base)
		}
		cell.base = base
	}
	return filled, faults
}

// read returns a cell's value, and the encoding that Send will find for it. That
// may not be what came, and the difference must not be taken for a change.
func (m *member) read(c *cell) (value reflect.Value, base []byte, err error) {
	if !c.written.exists() {
		return reflect.Zero(m.field.Type), nil, nil
	}
	if value, err = m.decode(c.data); err == nil {
		base, err = m.encode(nil, value)
	}
	return value, base, err
}
