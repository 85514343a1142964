package federate

import (
	"cmp"
	"encoding/json"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/values"
	"github.com/tactus-rti/tactus/gateway"
)

// Save saves the federation: now, or at a time.
func (f *Federate) Save(label string, t json.Number) error {
	_, err := f.do(gateway.Request{Op: "save", Label: label, Time: t})
	return err
}

// Restore takes the federation back to a save. If it succeeds, the code is [fault.Restored].
func (f *Federate) Restore(label string) error {
	_, err := f.do(gateway.Request{Op: "restore", Label: label})
	return err
}

// GiveState gives a save the values that have been set since it asked.
func (f *Federate) GiveState() error {
	state, err := f.draft.Marshal()
	if err != nil {
		return err
	}
	return f.answerSave(gateway.Request{Op: "state", State: state})
}

// RefuseState fails the save that has asked.
func (f *Federate) RefuseState(reason string) error {
	return f.answerSave(gateway.Request{Op: "state", Failure: cmp.Or(reason, noReason)})
}

func (f *Federate) answerSave(request gateway.Request) error {
	_, err := f.do(request)
	if err == nil {
		f.outgoing, f.aside = *f.aside, nil
	}
	return err
}

// followSaves returns the code for a reply that a save or a restore has cut short.
func (f *Federate) followSaves(reply gateway.Reply) error {
	switch {
	case reply.Save != nil:
		if f.aside == nil {
			f.aside, f.outgoing = new(f.outgoing), outgoing{}
		}
		e := gateway.Event{Kind: ambassador.Saved, Name: *reply.Save}
		f.selected = &entry{e, valuesOf(e)}
		return fault.New(fault.StateWanted, "the save %q wants the federate's state; set its values, call tactus_give_state, and repeat this call", *reply.Save)
	case reply.State != nil:
		f.now, f.joined.Until, f.outgoing = reply.Time, reply.Until, f.keeper.outgoing
		f.mailbox = mailbox{model: f.session.Model(), objects: f.keeper.objects, selected: &entry{values: values.New(reply.State)}}
		return fault.New(fault.Restored, "the federation has gone back to a save, at time %s; the state is selected", reply.Time)
	}
	return nil
}

// keeper puts the library's own state in a save. What it has read back waits here for the
// reply that tells of the restore, which may be that of the join.
type keeper struct {
	f *Federate
	outgoing
	objects map[string]*entry
}

// savedState is that state. The names of the fields are the format.
type savedState struct {
	Objects    []savedObject
	Values, ID string
	Ranges     ambassador.Ranges
}

type savedObject struct {
	Name, Class, From, Values string
	Time                      json.Number
}

func (k *keeper) Save(string) ([]byte, error) {
	draft, err := k.f.draft.Marshal()
	if err != nil {
		return nil, err
	}
	saved := savedState{Values: string(draft), ID: k.f.id, Ranges: k.f.ranges}
	for name, o := range k.f.objects {
		text, err := o.values.JSON()
		if err != nil {
			return nil, err
		}
		saved.Objects = append(saved.Objects, savedObject{name, o.Class, o.From, text, o.Time})
	}
	return msgpack.Marshal(saved)
}

func (k *keeper) Restore(data []byte) error {
	var saved savedState
	if err := msgpack.Unmarshal(data, &saved); err != nil {
		return err
	}
	k.outgoing, k.objects = outgoing{ranges: saved.Ranges, id: saved.ID}, map[string]*entry{}
	for _, o := range saved.Objects {
		e := gateway.Event{Kind: ambassador.Discover, Object: o.Name, Class: o.Class, From: o.From, Time: o.Time}
		k.objects[o.Name] = &entry{e, values.New([]byte(o.Values))}
	}
	return k.draft.Set("", values.JSON(saved.Values))
}
