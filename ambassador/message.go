package ambassador

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/tactus-rti/tactus/omt"
)

// Kind says what a [Message] is. Later releases may add kinds. Their numbers are stored in saves.
type Kind uint8

// The kinds of message.
const (
	Discover    Kind = iota + 1 // another federate has an object of a subscribed class
	Reflect                     // it has updated the object
	Interaction                 // it has sent an interaction
	Remove                      // it has deleted the object
	Provide                     // someone asks for an update of the federate's own object; Fields have no Data
	Lost                        // the federate From has failed, or gone without resigning
	Scheduled                   // an event on the shared queue has come: the federate's own, or one of From that it listens to

	// These name attributes of an object, in Fields that have no Data.
	Acquired    // the federate now owns them
	Unavailable // it has asked for them, and will not get them
	Wanted      // another asks for them; answer with Divest or Deny
	Offered     // it could acquire them
	Divested    // another has taken up its Offer
	InScope     // their regions have come to overlap the federate's
	OutOfScope  // they no longer do, so no updates will come

	Retracted // From has withdrawn the message that had this Retraction
	Saved     // the save Name, which SaveAt asked for, is over; Err says whether it failed
)

// String returns the kind's name in lower case.
func (k Kind) String() string {
	names := [...]string{"discover", "reflect", "interaction", "remove", "provide", "lost", "scheduled",
		"acquired", "unavailable", "wanted", "offered", "divested", "in_scope", "out_of_scope", "retracted", "saved"}
	if k > 0 && int(k) <= len(names) {
		return names[k-1]
	}
	return fmt.Sprintf("Kind(%d)", k)
}

// Message is something that has come to a [Mailbox].
type Message[T Time] struct {
	Kind   Kind
	Class  string // the path, without the root, of the class subscribed to
	Object string // empty for an interaction, unless that is directed at one
	From   string // the sender's name

	// Time is the sender's timestamp, if it gave one.
	Time        T
	Timestamped bool
	// Order is [omt.Timestamp] for a timestamped message from a regulating federate
	// to a constrained one. Those come in order, and the same on every run. The
	// rest, discoveries among them, come whenever they do, even from the past.
	Order omt.Order

	Fields     Fields
	Tag        []byte
	Retraction Retraction // zero unless it was sent in timestamp order
	Err        error

	// Of a scheduled event.
	Name     string
	Args     json.RawMessage // nil if it has none
	Priority float64

	class class
}

// Decode stores the message's values in v, as [Fields.Decode] does. So that a
// slip loses no value, it also fails with [ErrNameNotFound] if a struct field
// stands for no member of the message's class, nor of a subclass.
//
// The arguments of a scheduled event are stored as by [json.Unmarshal].
func (m Message[T]) Decode(v any) error {
	if m.Kind == Scheduled {
		return decodeArgs(m.Name, m.Args, v)
	}
	if m.Kind == Provide {
		return ErrCouldNotDecode.with("a Provide message only names attributes, and has no values; answer it with an update")
	}
	if m.Kind >= Acquired && m.Kind <= OutOfScope {
		return ErrCouldNotDecode.with("a message of the kind %v only names attributes, and has no values", m.Kind)
	}
	return m.Fields.decode(v, m.class)
}

// Object is another federate's object, as the mailbox last heard of it. The
// mailbox keeps it up to date, in place.
type Object struct {
	Name   string
	Class  string // the path, without the root, of the class subscribed to
	From   string // the federate that registered it
	Fields Fields // the latest value of each attribute that has had one

	class  class
	handle ObjectHandle
	own    bool // the mailbox has registered it
}

// Decode stores the object's latest values in v, as [Message.Decode] does.
func (o *Object) Decode(v any) error { return o.Fields.decode(v, o.class) }

// Object returns the object of that name, if it has been discovered and not removed.
func (m *Mailbox[T]) Object(name string) (*Object, bool) {
	o, ok := m.named[name]
	return o, ok
}

// Objects returns the discovered objects of a class and its subclasses, by name.
func (m *Mailbox[T]) Objects(class string) ([]*Object, error) {
	c, err := m.Model().ObjectClass(class)
	if err != nil {
		return nil, nameError(err)
	}
	var objects []*Object
	for _, o := range m.named {
		if o.class.object.Is(c) {
			objects = append(objects, o)
		}
	}
	slices.SortFunc(objects, func(a, b *Object) int { return cmp.Compare(a.Name, b.Name) })
	return objects, nil
}

func (m *Mailbox[T]) add(o *Object) {
	if m.objects[o.handle] = o; o.own {
		m.own[o.Name] = o
	} else {
		m.named[o.Name] = o
	}
}

func (m *Mailbox[T]) forget(o *Object) {
	delete(m.objects, o.handle)
	for _, byName := range []map[string]*Object{m.own, m.named} {
		if byName[o.Name] == o {
			delete(byName, o.Name)
		}
	}
}

// object prefers the mailbox's own, whose name another's may still have for a while.
func (m *Mailbox[T]) object(name string) (*Object, error) {
	if o := m.own[name]; o != nil {
		return o, nil
	} else if o := m.named[name]; o != nil {
		return o, nil
	}
	return nil, ErrObjectInstanceNotKnown.with("%s has no object named %q; register it first, or wait to discover it", m.Name(), name)
}

// classOf returns the class that an object is known as, to which a module may have added.
func (m *Mailbox[T]) classOf(o *Object) *omt.ObjectClass {
	if model := m.Model(); model != o.class.model {
		o.class = class{model: model, object: model.ObjectClassByHandle(o.class.object.Handle)}
	}
	return o.class.object
}
