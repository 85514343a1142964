package ambassador

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// mailboxState is what a mailbox puts in a save. The names of the fields are the format, whose
// version follows a first line. Classes and members go by name, as their handles may differ.
type mailboxState[T Time] struct {
	Model    []byte
	HasModel bool
	Parts    map[string][]byte

	Objects  []savedObject[T]
	Messages []savedMessage[T]
	Regions  map[string]region
	Scoped   bool
	LastSent Retraction
	Events   []savedEvent[T]
	Serial   uint64
	Planned  *string // the timed save that is still to come

	Service                            timemgmt.Service
	Requested, End, From               timemgmt.Time
	Granted, Last, InPhase, PhaseEnded bool
	Announced, Achieved                map[string]bool
}

const stateHeader = "tactus mailbox 1\n"

type savedField struct {
	Name string
	Data []byte
}

type savedObject[T Time] struct {
	Handle            ObjectHandle
	Name, Class, From string
	Fields            []savedField
	Own, Named        bool
	Deletion          uint64 // if that can be retracted
	DeletedAt         T
}

type savedMessage[T Time] struct {
	Kind                      Kind
	Class, Object, From, Name string
	Time                      T
	Timestamped               bool
	Order                     omt.Order
	Fields                    []savedField
	Tag, Args                 []byte
	Priority                  float64
	Retraction                Retraction
	Err                       string
}

type savedEvent[T Time] struct {
	Key            uint32
	Name, Identity string
	Args           []byte
	Time           T
	Priority       float64
	Serial         uint64
}

func (s *mailboxState[T]) encode() ([]byte, error) {
	data := bytes.NewBufferString(stateHeader)
	encoder := msgpack.NewEncoder(data)
	encoder.SetOmitEmpty(true)
	err := encoder.Encode(s)
	return data.Bytes(), err
}

func decodeState[T Time](data []byte) (*mailboxState[T], error) {
	body, ok := bytes.CutPrefix(data, []byte(stateHeader))
	if !ok {
		return nil, errors.New("its state was not saved by a mailbox, or was by one of a later release")
	}
	s := &mailboxState[T]{}
	return s, msgpack.Unmarshal(body, s)
}

func saveFields(fields Fields) (saved []savedField) {
	for _, f := range fields {
		saved = append(saved, savedField{f.Name, f.Data})
	}
	return saved
}

func (m *Mailbox[T]) capture() *mailboxState[T] {
	s := &mailboxState[T]{
		Regions: m.regions, Scoped: m.scoped, LastSent: m.lastSent, Serial: m.agenda.serial, Service: m.standing.service, Requested: m.standing.t, End: m.standing.end, From: m.standing.from,
		Granted: m.granted, Last: m.last, InPhase: m.inPhase, PhaseEnded: m.phaseEnded, Announced: m.announced, Achieved: m.achieved,
	}
	if m.saver.checkpoint { // any other save is the planned one, or has replaced it
		s.Planned = m.saver.planned
	}
	object := func(o *Object) savedObject[T] {
		return savedObject[T]{Handle: o.handle, Name: o.Name, Class: o.Class, From: o.From, Fields: saveFields(o.Fields), Own: o.own, Named: m.named[o.Name] == o || m.own[o.Name] == o}
	}
	for _, o := range m.objects {
		s.Objects = append(s.Objects, object(o))
	}
	for _, g := range m.graves {
		saved := object(g.object)
		saved.Deletion, saved.DeletedAt = g.number, g.time
		s.Objects = append(s.Objects, saved)
	}
	for _, message := range m.messages {
		saved := savedMessage[T]{
			message.Kind, message.Class, message.Object, message.From, message.Name, message.Time, message.Timestamped, message.Order,
			saveFields(message.Fields), message.Tag, message.Args, message.Priority, message.Retraction, "",
		}
		if message.Err != nil {
			saved.Err = message.Err.Error()
		}
		s.Messages = append(s.Messages, saved)
	}
	for _, p := range m.agenda.byKey {
		s.Events = append(s.Events, savedEvent[T]{p.key, p.name, p.identity, p.args, p.time, p.priority, p.serial})
	}
	return s
}

// bind finds the class of an object or a message, and the datatypes of its fields.
func bind(model *omt.Model, path string, interaction bool, saved []savedField) (c class, fields Fields, err error) {
	if c.model = model; interaction {
		c.interaction, err = model.InteractionClass(path)
	} else if path != "" {
		c.object, err = model.ObjectClass(path)
	}
	for i := 0; err == nil && i < len(saved); i++ {
		f := Field{Name: saved[i].Name, Data: saved[i].Data}
		if !interaction {
			var a *omt.Attribute
			if a, err = c.object.Attribute(f.Name); err == nil {
				f.Datatype = a.Datatype
			}
		} else if p, missing := c.interaction.Parameter(f.Name); missing == nil {
			f.Datatype = p.Datatype
		}
		fields = append(fields, f)
	}
	return c, fields, err
}

func (m *Mailbox[T]) reinstate(s *mailboxState[T]) error {
	model := m.Model()
	m.holdings, m.agenda = newHoldings[T](), agenda[T]{}
	maps.Copy(m.regions, s.Regions)
	maps.Copy(m.announced, s.Announced)
	maps.Copy(m.achieved, s.Achieved)
	m.scoped, m.lastSent, m.standing, m.saver.planned = s.Scoped, s.LastSent, request{s.Service, s.Requested, s.End, s.From, s.Service != 0}, s.Planned
	m.granted, m.last, m.inPhase, m.phaseEnded = s.Granted, s.Last, s.InPhase, s.PhaseEnded
	for _, saved := range s.Objects {
		c, fields, err := bind(model, saved.Class, false, saved.Fields)
		if err != nil {
			return fmt.Errorf("object %q: %w", saved.Name, err)
		}
		o := &Object{Name: saved.Name, Class: saved.Class, From: saved.From, Fields: fields, class: c, handle: saved.Handle, own: saved.Own}
		switch {
		case saved.Deletion != 0:
			m.graves = append(m.graves, grave[T]{saved.Deletion, saved.DeletedAt, o})
		case saved.Named:
			m.add(o)
		default:
			m.objects[o.handle] = o
		}
	}
	for _, saved := range s.Messages {
		c, fields, err := bind(model, saved.Class, saved.Kind == Interaction, saved.Fields)
		if err != nil {
			return err
		}
		message := Message[T]{
			Kind: saved.Kind, Class: saved.Class, Object: saved.Object, From: saved.From, Time: saved.Time, Timestamped: saved.Timestamped, Order: saved.Order,
			Fields: fields, Tag: saved.Tag, Retraction: saved.Retraction, Name: saved.Name, Args: saved.Args, Priority: saved.Priority, class: c,
		}
		if saved.Err != "" {
			message.Err = errors.New(saved.Err)
		}
		m.messages = append(m.messages, message)
	}
	slices.SortFunc(s.Events, func(a, b savedEvent[T]) int { return cmp.Compare(a.Serial, b.Serial) })
	for _, e := range s.Events {
		m.agenda.serial = e.Serial
		m.agenda.add(&pending[T]{key: e.Key, name: e.Name, identity: e.Identity, args: e.Args, time: e.Time, priority: e.Priority})
	}
	m.agenda.serial = s.Serial
	return nil
}
