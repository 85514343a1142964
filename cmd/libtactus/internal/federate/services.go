package federate

import (
	"encoding/json"
	"strings"

	"github.com/tactus-rti/tactus/gateway"
)

// Declare carries out a publish, subscribe or request. Commas separate the attributes.
func (f *Federate) Declare(op, class, attributes string) error {
	names := strings.FieldsFunc(attributes, func(c rune) bool { return c == ',' || c == ' ' })
	_, err := f.do(gateway.Request{Op: op, Class: class, Attributes: names})
	return err
}

// Register makes an object.
func (f *Federate) Register(class, object string) error {
	_, err := f.do(gateway.Request{Op: "register", Class: class, Object: object})
	return err
}

// Set gives a value to the next update, send, schedule or cancel, as [values.Draft.Set] does.
func (f *Federate) Set(path string, value any) error { return f.draft.Set(path, value) }

// Clear forgets the values that have been set.
func (f *Federate) Clear() { f.draft.Clear() }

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
	if _, err = f.do(request); err != nil {
		return err
	}
	f.draft.Clear()
	return nil
}

// Delete deletes one of the federate's objects.
func (f *Federate) Delete(object string, t json.Number) error {
	_, err := f.do(gateway.Request{Op: "delete", Object: object, Time: t})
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
