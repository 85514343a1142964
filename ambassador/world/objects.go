package world

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
)

// objects is the RTI as a collection needs it, with the time type hidden.
type objects interface {
	register(ctx context.Context, key string, adder bool) (*object, error)
	update(ctx context.Context, o *object, values []ambassador.AttributeValue, t instant, n note) error
	delete(ctx context.Context, o *object, t instant, notes ...note) error
}

// classObjects goes under the mailbox, whose own updates carry no tag.
type classObjects[T ambassador.Time] struct {
	federate *ambassador.Federate[T]
	class    omt.ObjectClassHandle
}

// register takes the first free name of "key", "key@federate", "key@federate#2"
// and so on. Only an adder tries the first. Notes give the key, so any name serves.
func (c classObjects[T]) register(ctx context.Context, key string, adder bool) (*object, error) {
	if strings.HasPrefix(key, "HLA") { // the RTI keeps such names for itself
		key = "_" + key
	}
	for try := 0; ; try++ {
		name := key
		switch {
		case try == 0 && !adder:
			continue
		case try == 1:
			name += "@" + c.federate.Name()
		case try > 1:
			name += fmt.Sprintf("@%s#%d", c.federate.Name(), try)
		}
		if err := c.federate.ReserveObjectInstanceName(ctx, name); err != nil {
			return nil, err
		}
		handle, err := c.federate.RegisterObjectInstance(ctx, c.class, name)
		if err == nil {
			return &object{name, handle}, nil
		}
		if !errors.Is(err, ambassador.ErrObjectInstanceNameInUse) && !errors.Is(err, ambassador.ErrObjectInstanceNameNotReserved) {
			return nil, err
		}
	}
}

func (c classObjects[T]) update(ctx context.Context, o *object, values []ambassador.AttributeValue, t instant, n note) error {
	tag := formatNotes(o.name, c.federate.Name(), n)
	if t == beforeTime {
		return c.federate.UpdateAttributeValues(ctx, o.handle, values, tag)
	}
	_, err := c.federate.UpdateAttributeValuesAt(ctx, o.handle, values, tag, fromInstant[T](t))
	return err
}

// delete can be repeated after any error.
func (c classObjects[T]) delete(ctx context.Context, o *object, t instant, notes ...note) error {
	// The reservation would outlast the object, and keep the name from the next adder.
	err := c.federate.ReleaseObjectInstanceName(ctx, o.name)
	if err != nil && !errors.Is(err, ambassador.ErrObjectInstanceNameNotReserved) {
		return err
	}
	if tag := formatNotes(o.name, c.federate.Name(), notes...); t == beforeTime {
		err = c.federate.DeleteObjectInstance(ctx, o.handle, tag)
	} else {
		_, err = c.federate.DeleteObjectInstanceAt(ctx, o.handle, tag, fromInstant[T](t))
	}
	if errors.Is(err, ambassador.ErrObjectInstanceNotKnown) {
		return nil // an earlier try went through after its context had ended
	}
	return err
}
