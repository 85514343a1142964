package federate

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/gateway"
)

// Declare carries out a publish, subscribe or request. Commas separate the attributes.
func (f *Federate) Declare(op, class, attributes string) error {
	_, err := f.do(gateway.Request{Op: op, Class: class, Attributes: split(attributes)})
	return err
}

func split(attributes string) []string {
	return strings.FieldsFunc(attributes, func(c rune) bool { return c == ',' || c == ' ' })
}

// Transfer carries out a request of ownership.
func (f *Federate) Transfer(op, object, attributes string) error {
	_, err := f.do(gateway.Request{Op: op, Object: object, Attributes: split(attributes)})
	return err
}

// AcquireIfAvailable asks no owner to release.
func (f *Federate) AcquireIfAvailable(object, attributes string) error {
	_, err := f.do(gateway.Request{Op: "acquire", Object: object, Attributes: split(attributes), IfAvailable: true})
	return err
}

// Register makes an object.
func (f *Federate) Register(class, object string) error {
	_, err := f.do(gateway.Request{Op: "register", Class: class, Object: object})
	return err
}

// Set gives a value to the next update, send, schedule or cancel, as [values.Draft.Set] does.
func (f *Federate) Set(path string, value any) error { return f.draft.Set(path, value) }

// Clear forgets the values, ranges and id that have been set.
func (f *Federate) Clear() { f.outgoing = outgoing{} }

// Update sends the values that have been set, as an object's attributes.
func (f *Federate) Update(object string, t json.Number) error {
	return f.sendDraft(gateway.Request{Op: "update", Object: object, Time: t})
}

// Send sends the values that have been set, as an interaction.
func (f *Federate) Send(class string, t json.Number) error {
	return f.sendDraft(gateway.Request{Op: "send", Class: class, Time: t})
}

func (f *Federate) sendDraft(request gateway.Request) (err error) {
	if request.Values, err = f.draft.Marshal(); err != nil {
		return err
	}
	request.ID = f.id
	if _, err = f.do(request); err != nil {
		return err
	}
	f.draft.Clear()
	f.id = ""
	return nil
}

// Delete deletes one of the federate's objects, or another's to which it has acquired the right.
func (f *Federate) Delete(object string, t json.Number) error {
	request := gateway.Request{Op: "delete", Object: object, Time: t, ID: f.id}
	if known := f.objects[object]; known != nil {
		request.Class = known.Class // for a retraction to bring it back with
	}
	_, err := f.do(request)
	if err == nil {
		delete(f.objects, object)
		f.id = ""
	}
	return err
}

// SetID gives the next update, send or delete an id to retract it by.
func (f *Federate) SetID(id int64) { f.id = strconv.FormatInt(id, 10) }

// Retract withdraws the last message with that id.
func (f *Federate) Retract(id int64) error {
	reply, err := f.do(gateway.Request{Op: "retract", ID: strconv.FormatInt(id, 10)})
	if sent := reply.Retracted; sent != nil && sent.Op == "delete" && sent.Class != "" {
		e := gateway.Event{Kind: ambassador.Discover, Class: sent.Class, Object: sent.Object}
		f.objects[sent.Object] = &entry{e, valuesOf(e)}
	}
	return err
}

// Poll fills the mailbox without advancing.
func (f *Federate) Poll(seconds float64) error {
	return f.collect(gateway.Request{Op: "poll", Wait: seconds})
}

func (f *Federate) collect(request gateway.Request) error {
	reply, err := f.do(request)
	if err == nil {
		f.receive(f.session.Model(), reply.Events)
	}
	return err
}

// Sync waits for all at a synchronization point.
func (f *Federate) Sync(label string) error {
	_, err := f.do(gateway.Request{Op: "sync", Label: label})
	return err
}
