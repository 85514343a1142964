package federate

import (
	"encoding/json"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
	"github.com/tactus-rti/tactus/gateway"
)

// These are Tactus's own services: phases, the shared event queue, the end and measures.

// Phase ends a round of initial data, and fills the mailbox with what was sent in it.
func (f *Federate) Phase() error { return f.collect(gateway.Request{Op: "phase"}) }

// Schedule puts an event on the shared queue, with the values that have been set as its arguments.
func (f *Federate) Schedule(name string, t json.Number, priority float64) error {
	if t == "" {
		return fault.Exception(ambassador.ErrInvalidLogicalTime, "an event needs a time")
	}
	_, err := f.withArgs(gateway.Request{Op: "schedule", Name: name, Time: t, Priority: priority})
	return err
}

// Cancel takes off the first event with that name and the values that have been set,
// if any have. It returns 1 if there was one.
func (f *Federate) Cancel(name string) (int, error) {
	reply, err := f.withArgs(gateway.Request{Op: "cancel", Name: name})
	if err != nil || !*reply.Cancelled {
		return 0, err
	}
	return 1, nil
}

func (f *Federate) withArgs(request gateway.Request) (reply gateway.Reply, err error) {
	if request.Args, err = f.draft.Marshal(); err != nil {
		return reply, err
	}
	if string(request.Args) == "{}" {
		request.Args = nil
	}
	if reply, err = f.do(request); err == nil {
		f.draft.Clear()
	}
	return reply, err
}

// Stop brings the end of the run forward.
func (f *Federate) Stop(t json.Number) error {
	if t == "" {
		return fault.Exception(ambassador.ErrInvalidLogicalTime, "a stop needs a time")
	}
	_, err := f.do(gateway.Request{Op: "stop", Time: t})
	return err
}

// Measure reports a result of the run.
func (f *Federate) Measure(name string, value float64) error {
	_, err := f.do(gateway.Request{Op: "measure", Name: name, Value: value})
	return err
}
