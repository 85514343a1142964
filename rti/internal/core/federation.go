// Package core is a federation execution as a state machine: a call goes in,
// and its result and the callbacks for each federate come out.
//
// It has no sockets, clocks or random numbers, never lets the order of a map
// show, and is driven by one goroutine at a time. It checks every rule itself,
// and a service checks all that it needs before it changes anything.
package core

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/savefile"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Config is what a federation is created with.
type Config struct {
	Name    string
	Model   *omt.Model
	Modules []*omt.Module // that it was merged from, but for the management model
	Version string        // of the RTI
	Time    timemgmt.Kind
	// Expect names the federates of a common start: no time advances until
	// each has joined and is ready.
	Expect []string
	// Phases is how many rounds of initial data those federates exchange.
	Phases int
	// Until, if set, is the end of the run.
	Until *timemgmt.Time
	// Turns, if set, makes the federation one shared event queue.
	Turns *Turns
	// Paced says that grants wait for [Federation.Pace].
	Paced bool
	// QueueLimit is how many bytes may wait for one federate before sends to
	// it are refused. Zero means no limit.
	QueueLimit int
	// Observed asks for a copy of each message sent in timestamp order.
	Observed bool
	// Checkpoints, if set, is the interval of logical time at which the RTI asks for a save.
	Checkpoints *timemgmt.Step
	// Resume, if set, is restored in place of the common start, once its federates are ready.
	Resume *savefile.Save
}

// Output is a callback for a federate.
type Output struct {
	To      uint32 // the handle that the federate joined with
	Message wire.Message
}

// Observer is the [Output.To] of the copies that [Config.Observed] asks for. Their Text is
// the sender's name, their Limit orders those of one time, and their Name is the object's.
// Federate and Code identify one that a later [wire.Retracted] may withdraw. Whether or not
// it is observed, a federation sends [wire.Restored] here, with the Time that it is now at.
const Observer = 0

// Logger is the [Output.To] of a line for the log, in Text. Yes makes it a warning.
const Logger = math.MaxUint32

// Federation is one federation execution.
type Federation struct {
	config        Config
	model         *omt.Model
	packedModel   []byte // the model as federates are sent it
	terms         terms
	modules       []*omt.Module
	earlierModels []*omt.Model

	state
	lastHandle uint32
	control    control
	saves      saves
	watcher    Watcher       // nil while nobody looks
	now        time.Duration // by the wall clock
	exhausted  bool          // someone was granted the final time, as nothing could arrive

	discarded bool // messages have left a queue since the last settle
	reply     wire.Message
	outputs   []Output
	work      []func()                   // see later
	underused int                        // calls since outputs last needed its room
	events    []timemgmt.Event[delivery] // scratch
	routes    []route                    // scratch
}

// state is what a restore replaces.
type state struct {
	time     *timemgmt.Coordinator[delivery]
	switches switches
	stopTime timemgmt.Time // as a federate has set it

	federates  []*federate // in joining order
	byPort     table[*federate]
	byHandle   map[uint32]*federate
	byName     map[string]*federate
	rti        *federate
	strangers  map[uint32]*federate // the RTI, and those who have left whom a save may name
	start      start
	syncPoints []*syncPoint

	// Subscribers by class handle.
	objectSubscribers      map[uint32][]*federate
	interactionSubscribers table[audience]

	objects      map[uint32]map[uint32]*object // by class handle, then handle
	objectNamed  map[string]*object
	contested    map[uint32]*object // those with transfers
	reservations map[string]*federate
	lastObject   uint32
	regions      regions

	planned, lastSave *savefile.Plan
	nextCheckpoint    timemgmt.Time

	shared sharedQueue
	mom    management
	totals counters
}

type counters struct{ sent, bytes, received, grants uint64 }

// New returns a federation with no federates.
func New(config Config) *Federation {
	x := &Federation{config: config, modules: slices.Clone(config.Modules), state: state{
		time: timemgmt.NewCoordinator[delivery](config.Time), stopTime: config.Time.Final(),
		byHandle: map[uint32]*federate{}, byName: map[string]*federate{},
		objectSubscribers: map[uint32][]*federate{},
		objects:           map[uint32]map[uint32]*object{}, objectNamed: map[string]*object{}, contested: map[uint32]*object{},
		reservations: map[string]*federate{}, regions: regions{byHandle: map[uint32]*region{}},
	}}
	x.adopt(config.Model)
	x.rti = &federate{x: x, handle: rtiHandle, name: "RTI", regions: map[uint32]*region{}}
	x.strangers = map[uint32]*federate{rtiHandle: x.rti}
	if x.switches, _ = declaredSwitches(config.Model); !x.switches.has(wire.NonRegulatedGrant) {
		x.time.RequireRegulation()
	}
	if config.Turns != nil {
		x.time.TakeTurns(config.Expect, config.Turns.loopLimit())
	}
	if config.Until != nil {
		x.time.EndAt(*config.Until)
	}
	if config.Paced {
		x.time.Pace(0)
	}
	if config.Checkpoints != nil {
		x.nextCheckpoint = config.Checkpoints.After(0)
	}
	if config.Resume == nil {
		x.expect(config.Expect)
		return x
	}
	var names []string
	for _, f := range config.Resume.Federates {
		names = append(names, f.Name)
	}
	x.expect(names)
	_ = json.Unmarshal(config.Resume.Start.Departed, &x.start.departed) // the restore reports a fault
	return x
}

func (x *Federation) adopt(model *omt.Model) {
	x.model, x.terms = model, termsOf(model)
	x.findManagement()
}

// Model returns the merged object model.
func (x *Federation) Model() *omt.Model { return x.model }

// Frontier returns the earliest timestamp that may still be sent.
func (x *Federation) Frontier() timemgmt.Time { return x.time.Frontier() }

// Exhausted reports whether a constrained federate has been granted the final
// time, because no message could reach it any more.
func (x *Federation) Exhausted() bool { return x.exhausted }

// Call runs one service for a joined federate. The reply is valid until the
// next call, and a refusal is an [*Error]. Even that may have outputs, which report it.
func (x *Federation) Call(handle uint32, call *wire.Message) (*wire.Message, error) {
	f := x.byPort.at(handle)
	if f == nil {
		return nil, ErrNotMember
	}
	err := x.run(f, call)
	if err != nil && f.overruled && call.Has(wire.Quiet) {
		x.log(true, "a call of %s is dropped, as the management model had changed its rights meanwhile: %v", f.name, err)
		err = nil
	}
	if err == nil || x.work != nil {
		x.settle()
	}
	if err != nil {
		return nil, err
	}
	return &x.reply, nil
}

func (x *Federation) run(f *federate, call *wire.Message) error {
	s, reporting, handle := &services[call.Op], f.switches, f.handle
	if s.run == nil {
		return RTIinternalError.With("this RTI has no service number %d", call.Op)
	}
	x.reply = wire.Message{Op: wire.Reply}
	err := checkCall(call)
	if err == nil && f.part.step != 0 {
		err = f.checkBusy(s, call)
	}
	if err == nil {
		err = s.run(f, call)
	}
	if err != nil {
		err = Refusal(err)
	}
	if err != nil && call.Has(wire.Proxy) {
		path := proxyPrefix + serviceName(call)
		x.later(func() { x.reportMOMException(handle, path, err, false) })
	} else if reporting.has(wire.ServiceReporting) || err != nil {
		x.reportService(f, reporting, call, &x.reply, err)
	}
	return err
}

func (x *Federation) log(warning bool, format string, args ...any) {
	x.outputs = append(x.outputs, Output{Logger, wire.Message{Flags: wire.Yes.If(warning), Text: fmt.Sprintf(format, args...)}})
}

// Name returns the name that a joined federate has now, which a restore can change.
func (x *Federation) Name(handle uint32) string { return x.byPort.at(handle).name }

// Outputs returns the callbacks caused since it was last called, in order. They
// are valid until the next call, and may share bytes with the last one.
func (x *Federation) Outputs() []Output {
	outputs := x.outputs
	x.outputs = outputs[:0]
	// Let a burst go, and the values that it refers to. But a step of a large
	// federation is a burst too, and must not grow the room afresh each time.
	if x.underused++; len(outputs) > cap(outputs)/4 {
		x.underused = 0
	}
	if cap(outputs) > 1<<18 || cap(outputs) > 1<<12 && x.underused > cap(outputs) {
		x.outputs = nil
	}
	return outputs
}
