package ambassador

import (
	"errors"
	"maps"
	"slices"
)

// parts are the states that are saved beside the model's, by name.
type parts struct {
	attached  map[string]State
	unclaimed map[string][]byte // restored, and not yet attached
}

// Attach has a further state saved and restored with the model's, under a name of its own. It
// is for a package that keeps state on the model's behalf, as stepped and world do.
//
// If the federate has already been restored from a save with that name in it, so is the state
// now, and Attach reports true. A later restore gives it nil if the save has nothing of it.
func (m *Mailbox[T]) Attach(name string, state State) (restored bool, err error) {
	p := &m.saver.parts
	data, restored := p.unclaimed[name]
	if restored {
		if err := state.Restore(data); err != nil {
			return false, err
		}
	}
	if delete(p.unclaimed, name); p.attached == nil {
		p.attached = map[string]State{}
	}
	p.attached[name] = state
	return restored, nil
}

// PutBack has messages that the model has not dealt with returned again, ahead of any others.
// Meanwhile they are part of the mailbox's state in a save.
func (m *Mailbox[T]) PutBack(messages []Message[T]) {
	if len(messages) > 0 {
		m.messages = slices.Concat(messages, m.messages)
	}
}

func (p *parts) save(label string) (map[string][]byte, error) {
	saved := map[string][]byte{}
	maps.Copy(saved, p.unclaimed)
	for _, name := range slices.Sorted(maps.Keys(p.attached)) {
		data, err := p.attached[name].Save(label)
		if err != nil {
			return nil, err
		}
		if data != nil {
			saved[name] = data
		}
	}
	return saved, nil
}

func (p *parts) restore(saved map[string][]byte) (err error) {
	for _, name := range slices.Sorted(maps.Keys(p.attached)) {
		err = errors.Join(err, p.attached[name].Restore(saved[name]))
		delete(saved, name)
	}
	p.unclaimed = saved
	return err
}
