// Package core is a federation execution as a state machine: a call goes in,
// and its result and the callbacks for each federate come out.
//
// It has no sockets, clocks or random numbers, never lets the order of a map
// show, and is driven by one goroutine at a time. It checks every rule itself,
// and a service checks all that it needs before it changes anything.
package core

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Config is what a federation is created with.
type Config struct {
	Name  string
	Model *omt.Model
	Time  timemgmt.Kind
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
}

// Output is a callback for a federate.
type Output struct {
	To      uint32
	Message wire.Message
}

// Observer is the [Output.To] of the copies that [Config.Observed] asks for.
// Their Text is the sender's name, their Limit orders those of one time, and
// their Name and Class are those of the object.
const Observer = 0

// Federation is one federation execution.
type Federation struct {
	config      Config
	model       *omt.Model
	packedModel []byte // the model as federates are sent it
	time        *timemgmt.Coordinator[delivery]

	federates  []*federate // in joining order
	byHandle   map[uint32]*federate
	byName     map[string]*federate
	lastHandle uint32
	start      start
	syncPoints []*syncPoint

	// Subscribers by class handle, in order of subscribing.
	objectSubscribers      map[uint32][]*federate
	interactionSubscribers map[uint32][]*federate

	objects      map[uint32]map[uint32]*object // by class handle, then handle
	objectNamed  map[string]*object
	reservations map[string]*federate
	lastObject   uint32

	control control
	shared  sharedQueue

	totals    counters
	exhausted bool // someone was granted the final time, as nothing could arrive

	reply     wire.Message
	outputs   []Output
	underused int                        // calls since outputs last needed its room
	events    []timemgmt.Event[delivery] // scratch
	routes    []route                    // scratch
}

type counters struct{ sent, bytes, received, grants uint64 }

// New returns a federation with no federates.
func New(config Config) *Federation {
	x := &Federation{
		config:                 config,
		model:                  config.Model,
		time:                   timemgmt.NewCoordinator[delivery](config.Time),
		byHandle:               map[uint32]*federate{},
		byName:                 map[string]*federate{},
		objectSubscribers:      map[uint32][]*federate{},
		interactionSubscribers: map[uint32][]*federate{},
		objects:                map[uint32]map[uint32]*object{},
		objectNamed:            map[string]*object{},
		reservations:           map[string]*federate{},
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
	x.expect(config.Expect)
	return x
}

// Model returns the merged object model.
func (x *Federation) Model() *omt.Model { return x.model }

// Frontier returns the earliest timestamp that may still be sent.
func (x *Federation) Frontier() timemgmt.Time { return x.time.Frontier() }

// Exhausted reports whether a constrained federate has been granted the final
// time, because no message could reach it any more.
func (x *Federation) Exhausted() bool { return x.exhausted }

// Call runs one service for a joined federate. The reply is valid until the
// next call, and a refusal is an [*Error].
func (x *Federation) Call(handle uint32, call *wire.Message) (*wire.Message, error) {
	f := x.byHandle[handle]
	if f == nil {
		return nil, ErrNotMember
	}
	service := services[call.Op]
	if service == nil {
		return nil, RTIinternalError.With("this RTI has no service number %d", call.Op)
	}
	if err := checkCall(call); err != nil {
		return nil, err
	}
	x.reply = wire.Message{Op: wire.Reply}
	if err := service(f, call); err != nil {
		return nil, Refusal(err)
	}
	x.settle()
	return &x.reply, nil
}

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

var services = [256]func(*federate, *wire.Message) error{
	wire.Resign:            (*federate).resign,
	wire.Ready:             (*federate).declareReady,
	wire.RegisterSyncPoint: (*federate).registerSyncPoint,
	wire.AchieveSyncPoint:  (*federate).achieveSyncPoint,
	wire.FindFederate:      (*federate).findFederate,
	wire.EndPhase:          (*federate).endPhase,
	wire.Measure:           (*federate).measure,

	wire.PublishAttributes:      (*federate).publishAttributes,
	wire.UnpublishAttributes:    (*federate).unpublishAttributes,
	wire.SubscribeAttributes:    (*federate).subscribeAttributes,
	wire.UnsubscribeAttributes:  (*federate).unsubscribeAttributes,
	wire.PublishInteraction:     (*federate).publishInteraction,
	wire.UnpublishInteraction:   (*federate).unpublishInteraction,
	wire.SubscribeInteraction:   (*federate).subscribeInteraction,
	wire.UnsubscribeInteraction: (*federate).unsubscribeInteraction,

	wire.ReserveName:         (*federate).reserveName,
	wire.ReleaseName:         (*federate).releaseName,
	wire.Register:            (*federate).register,
	wire.Update:              (*federate).update,
	wire.Send:                (*federate).send,
	wire.Delete:              (*federate).delete,
	wire.RequestObjectValues: (*federate).requestObjectValues,
	wire.RequestClassValues:  (*federate).requestClassValues,

	wire.Advance:                     (*federate).advance,
	wire.Progress:                    (*federate).progress,
	wire.Surrender:                   (*federate).surrender,
	wire.EnableRegulation:            (*federate).enableRegulation,
	wire.DisableRegulation:           (*federate).disableRegulation,
	wire.ModifyLookahead:             (*federate).modifyLookahead,
	wire.EnableConstraint:            (*federate).enableConstraint,
	wire.DisableConstraint:           (*federate).disableConstraint,
	wire.EnableAsynchronous:          (*federate).enableAsynchronous,
	wire.DisableAsynchronous:         (*federate).disableAsynchronous,
	wire.QueryGALT:                   (*federate).queryGALT,
	wire.QueryLITS:                   (*federate).queryLITS,
	wire.QueryTime:                   (*federate).queryTime,
	wire.QueryLookahead:              (*federate).queryLookahead,
	wire.ChangeAttributeOrder:        (*federate).changeAttributeOrder,
	wire.ChangeDefaultAttributeOrder: (*federate).changeDefaultAttributeOrder,
	wire.ChangeInteractionOrder:      (*federate).changeInteractionOrder,
	wire.SetStopTime:                 (*federate).setStopTime,
	wire.Schedule:                    (*federate).schedule,
	wire.Cancel:                      (*federate).cancel,
}
