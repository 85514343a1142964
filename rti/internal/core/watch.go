package core

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Watcher is told what the federates do. Nothing comes back from it, so it changes no result.
type Watcher interface {
	Registered(object, class uint32, name, registrar string)
	// Sent must not keep the sighting's bytes.
	Sent(Sighting)
	Delivered(kind Kind, to Party)
}

// Party is a federate.
type Party struct {
	Handle uint32
	Name   string
}

// Kind says who has sent a message, and of what class it is.
type Kind struct {
	From  Party
	Op    wire.Op // the callback that delivers it
	Class uint32  // of its object for Reflect and Remove, and zero for Scheduled
}

// Sighting is a message as it is sent.
type Sighting struct {
	Kind
	Time   timemgmt.Time // its timestamp if Timed, and otherwise its sender's time
	Timed  bool
	Object uint32
	Name   string // of the object, or of a scheduled event
	Values []byte // wire.Values, or a scheduled event's arguments
}

// Watch replaces the watcher, and tells it of the objects that exist. Nil is for none.
func (x *Federation) Watch(w Watcher) {
	if x.watcher = w; w != nil {
		for _, o := range x.instances(x.model.ObjectClasses()[0]) {
			x.show(o)
		}
	}
}

func (x *Federation) show(o *object) {
	if x.watcher != nil && o.registrar != x.rti {
		x.watcher.Registered(o.handle, o.class, o.name, o.registrar.name)
	}
}

func (f *federate) party() Party { return Party{f.handle, f.name} }

func (m *message) kind() Kind {
	if m.op == wire.Reflect || m.op == wire.Remove {
		return Kind{m.sender.party(), m.op, m.object.class}
	}
	return Kind{m.sender.party(), m.op, m.class}
}

func (m *message) sighting() Sighting {
	s := Sighting{Kind: m.kind(), Time: m.time, Timed: m.flags&wire.Timed != 0, Values: m.values}
	if m.op == wire.Scheduled {
		s.Timed, s.Name, s.Values = true, m.event.name, m.tag
	} else if m.object != nil {
		s.Object, s.Name = m.object.handle, m.object.name
	}
	if !s.Timed {
		s.Time = m.sender.clock().Now()
	}
	return s
}
