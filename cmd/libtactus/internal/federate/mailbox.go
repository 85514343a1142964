package federate

import (
	"encoding/json"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/values"
	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/omt"
)

// mailbox keeps what has come, for the caller to ask about.
type mailbox struct {
	model    *omt.Model
	messages []entry
	objects  map[string]*entry // of other federates
	selected *entry
}

// entry is a message, or a discovery with all the object's values since.
type entry struct {
	gateway.Event
	values *values.Value
}

func (m *mailbox) receive(model *omt.Model, events []gateway.Event) {
	m.model, m.messages, m.selected = model, make([]entry, len(events)), nil
	if m.objects == nil {
		m.objects = map[string]*entry{}
	}
	for i, e := range events {
		m.messages[i] = entry{e, valuesOf(e)}
		switch object := m.objects[e.Object]; {
		case e.Kind == ambassador.Discover:
			m.objects[e.Object] = &entry{e, valuesOf(e)}
		case e.Kind == ambassador.Reflect && object != nil:
			object.values.Merge(m.messages[i].values)
			object.Time = e.Time
		case e.Kind == ambassador.Remove:
			delete(m.objects, e.Object)
		}
	}
}

// valuesOf gives each attribute that a message only names, as a Provide does, the value true.
func valuesOf(e gateway.Event) *values.Value {
	if e.Values != nil {
		return values.New(e.Values)
	}
	if e.Args != nil {
		return values.New(e.Args)
	}
	asked := map[string]bool{}
	for _, name := range e.Attributes {
		asked[name] = true
	}
	text, _ := json.Marshal(asked) // such a map cannot fail
	return values.New(text)
}

// Count returns the number of messages.
func (m *mailbox) Count() int { return len(m.messages) }

// SelectMessage chooses a message to read, and returns its kind.
func (m *mailbox) SelectMessage(index int) (int, error) {
	if index < 0 || index >= len(m.messages) {
		return 0, fault.New(fault.BadArgument, "there is no message %d; the mailbox has %d, and indexes start at 0", index, len(m.messages))
	}
	m.selected = &m.messages[index]
	return int(m.selected.Kind), nil
}

// SelectObject chooses to read the latest values of another federate's object.
func (m *mailbox) SelectObject(name string) error {
	object := m.objects[name]
	if object == nil {
		return fault.New(fault.Absent, "no object named %.80q has been discovered, or it has been removed", name)
	}
	m.selected = object
	return nil
}

// SelectProperties chooses to read the federate's properties from the federation file.
// It needs no join, so they can decide that.
func (m *mailbox) SelectProperties() {
	text := json.RawMessage("{}")
	if launch := gateway.OptionsFromEnvironment().Launch; launch != nil && launch.Properties != nil {
		text = launch.Properties
	}
	m.selected = &entry{values: values.New(text)}
}

func errNoSelection() error {
	return fault.New(fault.BadArgument, "nothing is selected; call tactus_select_message, tactus_select_object or tactus_select_properties after each next, advance, poll or phase")
}

// Get reads the value at a path in what is selected, with a method of [values.Value].
func Get[T any](f *Federate, text string, as func(*values.Value) (T, error)) (result T, err error) {
	path, err := values.ParsePath(text)
	if err != nil {
		return result, err
	}
	if f.selected == nil {
		return result, errNoSelection()
	}
	value := f.selected.values.At(path)
	switch {
	case value == nil && f.selected.Class != "" && !path.Fits(f.members()):
		return result, fault.Exception(ambassador.ErrNameNotFound, "the FOM has no %.80q in the class %s", text, f.selected.Class)
	case value == nil:
		return result, fault.New(fault.Absent, "no value has come for %.80q", text)
	}
	if result, err = as(value); err != nil {
		return result, fault.New(fault.WrongType, "%s: %s", text, fault.Of(err).Message)
	}
	return result, nil
}

// members returns the attributes or parameters of the selected class.
func (m *mailbox) members() (members []omt.Field) {
	if m.selected.Kind == ambassador.Interaction {
		if class, err := m.model.InteractionClass(m.selected.Class); err == nil {
			for _, p := range class.Parameters {
				members = append(members, omt.Field{Name: p.Name, Datatype: p.Datatype})
			}
		}
	} else if class, err := m.model.ObjectClass(m.selected.Class); err == nil {
		for _, a := range class.Attributes {
			members = append(members, omt.Field{Name: a.Name, Datatype: a.Datatype})
		}
	}
	return members
}
