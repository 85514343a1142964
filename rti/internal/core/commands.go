package core

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/mimcode"
	"github.com/tactus-rti/tactus/timemgmt"
)

// command is an interaction of the management model that the RTI acts on: a request, an
// adjustment, or a service to call for a federate.
type command struct {
	x       *Federation
	class   *omt.InteractionClass
	values  wire.Values
	evolved bool      // its sender's edition, which decides some encodings
	target  *federate // nil for the federation
	fault   error     // the first in its parameters
}

// commands are by their paths below HLAmanager.
var commands = map[string]func(*command) error{}

func listCommands() {
	for prefix, table := range map[string]map[string]func(*command) error{
		"HLAfederate.HLAadjust.": {
			"HLAsetTiming": (*command).setTiming, "HLAmodifyAttributeState": (*command).modifyAttributeState, "HLAsetSwitches": (*command).setSwitches,
			"HLAsetServiceReporting":   func(c *command) error { return c.setSwitch(wire.ServiceReporting, "HLAreportingState") },
			"HLAsetExceptionReporting": func(c *command) error { return c.setSwitch(wire.ExceptionReporting, "HLAreportingState") },
		},
		"HLAfederation.HLAadjust.":  {"HLAsetSwitches": (*command).setAutoProvide},
		"HLAfederate.HLArequest.":   federateRequests(),
		"HLAfederation.HLArequest.": federationRequests(),
	} {
		for name, do := range table {
			commands["HLAmanager."+prefix+name] = do
		}
	}
	for name, call := range proxyCalls() {
		commands[proxyPrefix+name] = func(c *command) error { return c.perform(call(c)) }
	}
}

const proxyPrefix = "HLAmanager.HLAfederate.HLAservice.HLA"

// commandFor finds the command that a class is, or extends.
func commandFor(class *omt.InteractionClass) (*omt.InteractionClass, func(*command) error) {
	for ; class != nil; class = class.Parent {
		if do := commands[class.Path]; do != nil {
			return class, do
		}
	}
	return nil, nil
}

func (x *Federation) takeCommand(sender *federate, class *omt.InteractionClass, values wire.Values) {
	class, do := commandFor(class)
	c, blamed := &command{x: x, class: class, values: bytes.Clone(values), evolved: sender.evolved}, sender.handle
	x.later(func() {
		var err error
		if strings.HasPrefix(class.Path, "HLAmanager.HLAfederate.") {
			h := read(c, "HLAfederate", mimcode.ReadHandle)
			if c.target = x.byHandle[h]; c.target != nil {
				blamed = h
			} else if c.fault == nil {
				c.fault = fmt.Errorf("no joined federate has the handle %d", h)
			}
		}
		if c.fault == nil {
			err = do(c)
		}
		if c.fault != nil {
			x.reportMOMException(blamed, class.Path, c.fault, true)
		} else if err != nil {
			x.reportMOMException(blamed, class.Path, err, false)
		}
	})
}

func (c *command) data(name string) (data []byte, given bool) {
	p, err := c.class.Parameter(name)
	for h, value := range c.values.All {
		if err == nil && h == uint32(p.Handle) {
			return value, true
		}
	}
	return nil, false
}

func (c *command) has(name string) bool {
	_, given := c.data(name)
	return given
}

// read returns a parameter. A command changes nothing once that has found a fault.
func read[T any](c *command, name string, decode func([]byte) (T, bool)) T {
	data, given := c.data(name)
	value, ok := decode(data)
	if c.fault == nil && !given {
		c.fault = fmt.Errorf("the parameter %s is missing", name)
	} else if c.fault == nil && !ok {
		c.fault = fmt.Errorf("the parameter %s is not encoded as its datatype", name)
	}
	return value
}

// enumerator returns one of so many, counted from zero, where the wire counts from first.
func (c *command) enumerator(name string, first, count uint32) uint32 {
	return read(c, name, func(data []byte) (uint32, bool) {
		n, ok := mimcode.ReadNumber(data)
		return n - first, ok && n-first < count
	})
}

func (c *command) yes(name string) bool { return c.enumerator(name, 0, 2) == 1 }

func (c *command) resignAction(name string) uint32 {
	return c.enumerator(name, oneIf(c.evolved), wire.NoAction+1)
}

func (c *command) setTiming() error {
	if seconds := c.enumerator("HLAreportPeriod", 0, 1<<31); c.fault == nil {
		c.target.period = time.Duration(seconds) * time.Second
		c.target.nextReport = c.x.now + c.target.period
	}
	return nil
}

func (c *command) setSwitch(which uint32, name string) error {
	if on := c.yes(name); c.fault == nil {
		return c.target.setSwitch(&wire.Message{Code: which, Flags: wire.Yes.If(on)})
	}
	return nil
}

func (c *command) setSwitches() (err error) {
	for which, name := range switchAttributes {
		if c.has(name) {
			err = errors.Join(err, c.setSwitch(uint32(which), name))
		}
	}
	if c.has("HLAconveyProducingFederate") {
		if on := c.yes("HLAconveyProducingFederate"); c.fault == nil {
			c.target.switches.set(conveyProducer, on)
		}
	}
	if c.has("HLAautomaticResignAction") {
		if action := c.resignAction("HLAautomaticResignAction"); c.fault == nil {
			c.target.automaticResign = action
		}
	}
	return err
}

func (c *command) setAutoProvide() error {
	if on := c.yes("HLAautoProvide"); c.fault == nil {
		c.x.switches.set(wire.AutoProvide, on)
	}
	return nil
}

// modifyAttributeState tells neither the old owner nor the new.
func (c *command) modifyAttributeState() error {
	f, a := c.target, read(c, "HLAattribute", mimcode.ReadHandle)
	call := &wire.Message{Object: read(c, "HLAobjectInstance", mimcode.ReadHandle), Handles: []uint32{a}}
	owned := c.yes("HLAattributeState")
	v, err := f.viewOf(call)
	if err != nil || c.fault != nil || v.owns(a) == owned {
		return err
	}
	if !owned {
		f.overruled = true
		return v.hand(call, (*handover).release)
	}
	if err := v.checkPublished(call); err != nil {
		return err
	}
	if v.object.deleted || c.x.ownsItself(v.object, a) {
		return AttributeNotOwned.With("%s of object %q can have no federate as its owner", c.x.attributeName(a), v.object.name)
	}
	if old := v.object.attribute(a); old != nil {
		old.owner.overruled = true
	}
	return v.hand(call, func(h *handover, a uint32) {
		h.assign(a, f)
		h.askAgain(a)
	})
}

// perform calls a service as the target. One that changes a clock goes by way of an
// ambassador that keeps a copy of that.
func (c *command) perform(call wire.Message) error {
	f := c.target
	switch call.Flags |= wire.Proxy; {
	case c.fault != nil:
	case f.fastPath && call.Op >= wire.Advance && call.Op <= wire.DisableConstraint:
		f.tell(wire.Message{Op: wire.Perform, Class: uint32(call.Op), Code: call.Code, Time: call.Time, Limit: call.Limit})
	default:
		f.overruled = true
		port := f.port
		if c.x.run(f, &call) == nil && call.Op == wire.Resign { // a refusal has been reported
			c.x.outputs = append(c.x.outputs, Output{port, wire.Message{Op: wire.Resigned, Text: "another federate has resigned it through the management model"}})
		}
	}
	return nil
}

func (f *federate) decline(call *wire.Message) error {
	declined := wire.Message{Op: wire.Op(call.Class), Code: call.Code}
	f.x.reportMOMException(f.handle, proxyPrefix+serviceName(&declined), &Error{Exception(call.Name), call.Text}, false)
	return nil
}

func proxyCalls() map[string]func(*command) wire.Message {
	calls := map[string]func(*command) wire.Message{}
	add := func(op wire.Op, parameters ...string) {
		name, _, _ := strings.Cut(services[op].name, "|")
		calls[name] = func(c *command) wire.Message { return c.callOf(wire.Message{Op: op}, parameters) }
	}
	add(wire.Resign, "HLAresignAction")
	add(wire.AchieveSyncPoint, "HLAlabel")
	add(wire.BeginSave)
	add(wire.CompleteSave, "HLAsuccessIndicator")
	add(wire.CompleteRestore, "HLAsuccessIndicator")
	add(wire.PublishAttributes, "HLAobjectClass", "HLAattributeList")
	add(wire.UnpublishAttributes, "HLAobjectClass", "HLAattributeList")
	add(wire.SubscribeAttributes, "HLAobjectClass", "HLAattributeList", "HLAactive")
	add(wire.UnsubscribeAttributes, "HLAobjectClass", "HLAattributeList")
	add(wire.PublishInteraction, "HLAinteractionClass")
	add(wire.UnpublishInteraction, "HLAinteractionClass")
	add(wire.SubscribeInteraction, "HLAinteractionClass", "HLAactive")
	add(wire.UnsubscribeInteraction, "HLAinteractionClass")
	for op := wire.PublishDirected; op <= wire.UnsubscribeDirected; op++ {
		add(op, "HLAobjectClass", "HLAinteractionClassList")
	}
	add(wire.Delete, "HLAobjectInstance", "HLAtag", "HLAtimeStamp")
	add(wire.LocalDelete, "HLAobjectInstance")
	add(wire.ChangeAttributeTransportation, "HLAobjectInstance", "HLAattributeList", "HLAtransportation")
	add(wire.ChangeInteractionTransportation, "HLAinteractionClass", "HLAtransportation")
	add(wire.Divest, "HLAobjectInstance", "HLAattributeList")
	add(wire.EnableRegulation, "HLAlookahead")
	add(wire.ModifyLookahead, "HLAlookahead")
	for _, op := range []wire.Op{wire.DisableRegulation, wire.EnableConstraint, wire.DisableConstraint, wire.EnableAsynchronous, wire.DisableAsynchronous} {
		add(op)
	}
	add(wire.ChangeAttributeOrder, "HLAobjectInstance", "HLAattributeList", "HLAsendOrder")
	add(wire.ChangeInteractionOrder, "HLAinteractionClass", "HLAsendOrder")
	for s := timemgmt.TimeAdvanceRequest; s <= timemgmt.FlushQueueRequest; s++ {
		calls[s.String()] = func(c *command) wire.Message {
			return c.callOf(wire.Message{Op: wire.Advance, Code: uint32(s)}, []string{"HLAtimeStamp"})
		}
	}
	return calls
}

// callOf fills a call in from the command's parameters.
func (c *command) callOf(call wire.Message, parameters []string) wire.Message {
	for _, name := range parameters {
		if optional := call.Op == wire.Delete && name != "HLAobjectInstance"; optional && !c.has(name) {
			continue
		}
		switch name {
		case "HLAobjectClass", "HLAinteractionClass":
			call.Class = read(c, name, mimcode.ReadHandle)
		case "HLAobjectInstance":
			call.Object = read(c, name, mimcode.ReadHandle)
		case "HLAattributeList", "HLAinteractionClassList":
			call.Handles = read(c, name, mimcode.ReadHandles)
		case "HLAlabel":
			call.Name, call.Flags = read(c, name, mimcode.ReadText), wire.Yes
		case "HLAtag":
			call.Tag = read(c, name, mimcode.ReadOpaque)
		case "HLAtimeStamp":
			call.Time, call.Flags = read(c, name, mimcode.ReadTime), wire.Timed
		case "HLAlookahead":
			call.Limit = read(c, name, mimcode.ReadTime)
		case "HLAactive":
			call.Flags = wire.Passive.If(!c.yes(name))
		case "HLAsuccessIndicator":
			call.Flags = wire.Yes.If(c.yes(name))
		case "HLAresignAction":
			call.Code = c.resignAction(name)
		case "HLAsendOrder":
			call.Code = c.enumerator(name, oneIf(!c.evolved), 2)
		case "HLAtransportation":
			call.Code = read(c, name, c.transportation)
		}
	}
	return call
}

// transportation takes the handle of 1516-2025, or the name of 1516-2010.
func (c *command) transportation(data []byte) (uint32, bool) {
	if h, ok := mimcode.ReadHandle(data); ok {
		return h, true
	}
	name, ok := mimcode.ReadText(data)
	return c.x.terms.transportation(name), ok
}
