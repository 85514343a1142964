package world

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tactus-rti/tactus/ambassador"
)

// Errors to test for with [errors.Is].
var (
	// ErrNotDeclared means that a class was not named to [Declare] before joining.
	ErrNotDeclared = errors.New("class was not declared before the start")
	// ErrKeyInUse means that the collection has an entity with that key.
	ErrKeyInUse = errors.New("key is in use")
)

// World is one federate's copy of some collections. Like its mailbox, it is not
// safe for concurrent use.
type World[T ambassador.Time] struct {
	mb          *ambassador.Mailbox[T]
	collections []collection // in the order of Collect, which is the order of sending
}

// collection is a [Collection] of any type.
type collection interface {
	common() *shared
	send(ctx context.Context, t instant) (unfit, err error)
	merge(notes []note, values ambassador.Fields) error
	mergePlain(from, object string, t instant, values ambassador.Fields, removal bool) error
}

// Declare adds object classes to what config publishes and subscribes to, so
// that no federate can send before the others listen.
func Declare[T ambassador.Time](config *ambassador.Config[T], classes ...string) {
	config.Publish = slices.Concat(config.Publish, classes)
	config.Subscribe = slices.Concat(config.Subscribe, classes)
}

// New returns a World with no collections. A mailbox needs only one.
func New[T ambassador.Time](mb *ambassador.Mailbox[T]) *World[T] { return &World[T]{mb: mb} }

// Send sends what the model has added, changed and removed, stamped t, under the
// rule of [ambassador.Mailbox.UpdateAt]. It also answers late joiners. A change
// is never stamped before an earlier change of the same entity.
//
// What an error leaves unsent goes with the next Send. A value that does not fit
// its datatype fails with [ambassador.ErrCouldNotEncode], and holds back only
// its own entity.
func (w *World[T]) Send(ctx context.Context, t T) error {
	if t < 0 || math.IsNaN(float64(t)) {
		return fmt.Errorf("%w: cannot send at %v: give a number, zero or more", ambassador.ErrInvalidLogicalTime, t)
	}
	return w.send(ctx, toInstant(t))
}

// SendInitial is Send in receive order, for the data that federates exchange
// before time begins. Its writes rank before those of any time.
func (w *World[T]) SendInitial(ctx context.Context) error { return w.send(ctx, beforeTime) }

func (w *World[T]) send(ctx context.Context, t instant) (faults error) {
	for _, c := range w.collections {
		unfit, err := c.send(ctx, t)
		if faults = errors.Join(faults, unfit, err); err != nil {
			break
		}
	}
	return faults
}

// Apply takes in the messages about the World's classes, calls the listeners,
// and returns the other messages in their order. A field that the model has
// changed and not yet sent keeps the model's value.
//
// A value that does not fit its field fails with [ambassador.ErrCouldNotDecode].
// Everything else is still applied and returned, so do not apply it again.
func (w *World[T]) Apply(messages []ambassador.Message[T]) (rest []ambassador.Message[T], err error) {
	var faults []error
	for _, m := range messages {
		c := w.find(m.Class)
		switch {
		case m.Kind == ambassador.Lost:
			for _, c := range w.collections {
				delete(c.common().present, m.From)
			}
			rest = append(rest, m)
		case c == nil:
			rest = append(rest, m)
		case m.Kind == ambassador.Discover:
			c.common().present[m.From] = true
		case m.Kind == ambassador.Provide && m.Object == c.common().marker:
			c.common().asked = true
		case m.Kind == ambassador.Reflect || m.Kind == ambassador.Remove:
			if err := apply(c, m); err != nil {
				faults = append(faults, fmt.Errorf("%s %q from %s: %w", m.Class, m.Object, m.From, err))
			}
		case m.Kind == ambassador.Offered:
			// What another has left behind. A World writes through objects of its own.
		default:
			rest = append(rest, m)
		}
	}
	return rest, errors.Join(faults...)
}

func apply[T ambassador.Time](c collection, m ambassador.Message[T]) error {
	notes, fromWorld, err := parseNotes(m.Tag, m.Object, m.From)
	switch {
	case err != nil:
		return err
	case fromWorld:
		return c.merge(notes, m.Fields)
	case m.Timestamped:
		return c.mergePlain(m.From, m.Object, toInstant(m.Time), m.Fields, m.Kind == ambassador.Remove)
	case m.Kind == ambassador.Reflect:
		return c.mergePlain(m.From, m.Object, beforeTime, m.Fields, false)
	}
	// Probably a resignation. It comes at no fixed grant, so it must not show.
	delete(c.common().present, m.From)
	return nil
}

// CatchUp asks for the present state of every collection, as a late joiner must.
// Each other World answers in its next Send.
func (w *World[T]) CatchUp(ctx context.Context) error {
	for _, c := range w.collections {
		if !c.common().inWorld {
			continue
		}
		if err := w.mb.RequestValues(ctx, fullPath(c.common().class)); err != nil {
			return err
		}
	}
	return nil
}

func (w *World[T]) find(class string) collection {
	for _, c := range w.collections {
		if c.common().class.Path == class && c.common().inWorld {
			return c
		}
	}
	return nil
}
