package gateway

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/tactus-rti/tactus/ambassador"
)

// Request is one request of the line protocol, under the names of its keys. Times
// are numbers kept as text, so that 64-bit integers stay exact; an empty one is
// absent. Fields that Op does not use are ignored.
type Request struct {
	Op string

	user, secret string // of a login
	flushes      bool   // of a join: silence is not for want of a flush

	Federation, Name   string
	FOM                []string
	TimeType           string // "float" or "integer"
	Lookahead          json.Number
	Constrained        *bool
	Publish, Subscribe []string
	Federates          int
	Turns              bool
	Saves, Retractions bool

	Class, Object string
	Attributes    []string
	Values        json.RawMessage // a JSON object
	ID            string          // the simulator's own for a message, to retract it by
	IfAvailable   bool
	Region        string
	Ranges        ambassador.Ranges
	State         json.RawMessage // any JSON

	Time      json.Number
	Available bool
	Wait      float64 // seconds
	Label     string
	Failure   string // of a resign or a state: why the simulator could not do its work

	// These go with a Name: the first two an event's, and the last a measure's.
	Priority float64
	Args     json.RawMessage
	Value    float64
}

// Reply answers a [Request].
type Reply struct {
	Events []Event // that came before it

	// Error is the name of an HLA exception, or [BadRequest]. If it is set, the
	// request has changed nothing, and Message gives the cause.
	Error, Message string

	Time json.Number // the federate's, after join, next and advance
	Done bool        // nothing can ever arrive, or the run is over

	Cancelled *bool // after a cancel: whether there was such an event
	Retracted *Sent // after a retract

	// Save is the label of a save that wants the simulator's state. Give that, and repeat the request.
	Save *string
	// State is the simulator's, from a save that has been restored. A request that was
	// waiting is void. Time, Done and Until are the restored ones.
	State json.RawMessage

	// After a join: the federate's name, and what the federation file gives it. Until
	// comes again when it has been brought forward.
	Name              string
	Until, Seed, Step json.Number
	Phases            int
	Turns             bool
	Properties        json.RawMessage
}

// CutShort reports whether the request has failed, or a save or a restore has ended its wait.
func (r *Reply) CutShort() bool { return r.Error != "" || r.Save != nil || r.State != nil }

// Sent is what the request for a message said, for a translator to undo its own part. It is saved.
type Sent struct{ Op, Class, Object string }

// BadRequest is the error of a request that is at fault in a way for which HLA has
// no exception.
const BadRequest = "BadRequest"

// Event is something that has come to the federate.
type Event struct {
	Kind       ambassador.Kind
	Class      string // the path, without the root
	Object     string
	From       string
	Values     json.RawMessage // a JSON object, for a reflection or an interaction
	Attributes []string        // that it names without values, as [ambassador.Provide] does
	Time       json.Number     // empty unless it is timestamped

	// Message is the sender's number for one that it may retract, if the join asked for Retractions.
	Message uint64
	Failure string // of a save that was asked for at a time, whose label is the Name

	// Of a scheduled event.
	Name     string
	Args     json.RawMessage
	Priority float64
}

// Refusal returns the reply to a request that has failed with err.
func Refusal(err error) Reply {
	e, ok := errors.AsType[*ambassador.Error](err)
	switch {
	case !ok:
		return Reply{Error: BadRequest, Message: err.Error()}
	case e.Exception == ambassador.ErrCouldNotEncode: // in HLA, the federate's own library finds that
		return Reply{Error: BadRequest, Message: "values: " + e.Message}
	}
	return Reply{Error: string(e.Exception), Message: e.Message}
}

func refuse(exception ambassador.Exception, format string, args ...any) error {
	return &ambassador.Error{Exception: exception, Message: fmt.Sprintf(format, args...)}
}
