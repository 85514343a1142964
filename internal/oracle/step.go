// Package oracle is a second, naive account of HLA time management, for tests.
// It shares no code with the RTI, and favours being plainly right over speed.
//
// [Schedule] makes a random run, and says what each step must lead to. [Audit]
// checks the promises made to users on what really happened, and does not rely
// on the oracle's rules.
package oracle

import "fmt"

// Time counts ticks, the least differences that a time type can show.
type Time int64

// Final is the last time.
const Final Time = 1 << 61

// FloatUnit is the step of the times in a schedule for float time, in which
// there are always further times between two that federates use.
const FloatUnit Time = 1 << 10

// Topics is the number of interaction classes.
const Topics = 2

// Op is a call.
type Op string

// The calls.
const (
	Join              Op = "join" // and publish every topic
	Resign            Op = "resign"
	Subscribe         Op = "subscribe"
	Unsubscribe       Op = "unsubscribe"
	Send              Op = "send"
	SendAt            Op = "sendAt"
	TAR               Op = "timeAdvanceRequest"
	TARA              Op = "timeAdvanceRequestAvailable"
	NMR               Op = "nextMessageRequest"
	NMRA              Op = "nextMessageRequestAvailable"
	EnableRegulation  Op = "enableTimeRegulation"
	DisableRegulation Op = "disableTimeRegulation"
	ModifyLookahead   Op = "modifyLookahead"
	EnableConstraint  Op = "enableTimeConstrained"
	DisableConstraint Op = "disableTimeConstrained"
	EnableAsync       Op = "enableAsynchronousDelivery"
	DisableAsync      Op = "disableAsynchronousDelivery"
	QueryGALT         Op = "queryGALT"
	QueryLITS         Op = "queryLITS"
	QueryLookahead    Op = "queryLookahead"
)

// Plain reports whether op is an advance service that closes its instant.
func (op Op) Plain() bool { return op == TAR || op == NMR }

// Advances reports whether op is one of the four advance services.
func (op Op) Advances() bool { return op.Plain() || op == TARA || op == NMRA }

// Step is one call, and what came of it. A message is known by the index of the
// step that sent it.
type Step struct {
	Who   int    // federates are numbered as they join
	Name  string // used again after a resignation
	Op    Op
	Time  Time // or lookahead
	Topic int

	Answer Answer
	Events []Event // of each federate in order, and the federates by number
}

func (s Step) String() string {
	return fmt.Sprintf("%d/%s %s time=%d topic=%d -> %+v %+v", s.Who, s.Name, s.Op, s.Time, s.Topic, s.Answer, s.Events)
}

// Answer is the result of a call.
type Answer struct {
	Exception string
	Defined   bool // a query has a Time
	Time      Time // rounded down to the schedule's unit
}

// Kind is a callback.
type Kind string

// The callbacks.
const (
	Ordered     Kind = "ordered"   // a message in timestamp order
	Unordered   Kind = "unordered" // one in receive order
	Grant       Kind = "grant"
	Regulating  Kind = "regulating"
	Constrained Kind = "constrained"
)

// Event is a callback to a federate.
type Event struct {
	To      int
	Kind    Kind
	Time    Time
	Message int
}
