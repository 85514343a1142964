// Package fedpro translates the protobuf payloads of the HLA 4 Federate Protocol to and from
// the core's messages. It has no socket, and decides nothing that a service does.
//
// Its tables are the schema. Every message of the protocol numbers its fields from 1 without
// gaps, so a list of fields in order says all that there is to say.
package fedpro

import (
	"errors"
	"fmt"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Party is what a translation must know of the federate.
type Party struct {
	Evolved bool // it is written to 1516-2010
	Time    timemgmt.Kind
	Handle  uint32
}

// The calls that concern the session, which the core has no op for.
const (
	Connect wire.Op = 254 + iota
	Disconnect
)

// Call is a request. Its bytes are those that it was decoded from.
type Call struct {
	wire.Message
	// Number is its field of CallRequest, which the response needs.
	Number int
	// Fault is a bad argument that the message cannot hold. A handle is never one: it becomes
	// a handle that nothing has, so that the core finds the right exception.
	Fault error

	// Of a call about a federation as a whole.
	Federation, TimeName string
	Modules              []Module
	MIM                  *Module

	// Of Connect.
	Settings    string
	Credentials *Credentials

	time      timemgmt.Kind
	malformed bool
}

// Module is a FOM module: a file, a ZIP archive of one, or just a name.
type Module struct {
	Name          string
	File, Archive []byte // nil for the forms that it is not in
}

// Credentials are those of a connect call.
type Credentials struct {
	Type string
	Data []byte
}

// Decode reads a CallRequest into c, whose room it reuses. It fails if that is no call at all.
func (p *Party) Decode(data []byte, c *Call) error {
	*c = Call{time: p.Time, Message: wire.Message{Handles: c.Handles[:0], Values: c.Values[:0]}}
	var request field
	var unknown protowire.Number
	for f := range c.fields(data) {
		if int(f.number) < len(calls) && f.bytes != nil {
			request = f
		} else {
			unknown = f.number
		}
	}
	if c.Number = int(request.number); c.Number > 0 {
		s := &calls[c.Number]
		c.Op, c.Flags, c.Code = s.op, s.flags, s.code
		for i, f := range c.record(request.bytes) {
			if i < len(s.arguments) {
				f.within = request.bytes
				s.arguments[i](c, f)
			}
		}
	}
	switch {
	case c.malformed:
		return errors.New("the call is not valid protobuf, or has text that is not UTF-8")
	case c.Number == 0 && unknown != 0:
		return fmt.Errorf("there is no call with the number %d", unknown)
	case c.Number == 0:
		return errors.New("the request holds no call")
	}
	return nil
}

// AppendResponse appends the CallResponse for a reply to the call with that number.
func (p *Party) AppendResponse(b []byte, number int, reply *wire.Message) []byte {
	w := writer{b, p}
	response := w.begin(number + 1)
	if result := calls[number].result; result != nil {
		w = result(w, 1, reply)
	}
	return w.end(response).b
}

// evolvedNames stand in for the exceptions that a client of 1516-2010 does not know. Where the
// Java and C++ clients differ, which cannot be seen from here, they are Java's.
var evolvedNames = map[core.Exception]core.Exception{
	core.InconsistentFOM: "InconsistentFDD", core.InvalidTransportationTypeHandle: "InvalidTransportationType",
	core.InvalidFOM: core.ErrorReadingFOM, InvalidMIM: ErrorReadingMIM,
}

// The exceptions that only this protocol has a use for.
const (
	AlreadyConnected           core.Exception = "AlreadyConnected"
	CouldNotOpenFOM            core.Exception = "CouldNotOpenFOM"
	CouldNotOpenMIM            core.Exception = "CouldNotOpenMIM"
	DesignatorIsHLAstandardMIM core.Exception = "DesignatorIsHLAstandardMIM"
	ErrorReadingMIM            core.Exception = "ErrorReadingMIM"
	FederateIsExecutionMember  core.Exception = "FederateIsExecutionMember"
	InvalidCredentials         core.Exception = "InvalidCredentials"
	InvalidMIM                 core.Exception = "InvalidMIM"
	NotConnected               core.Exception = "NotConnected"
)

// AppendException appends the CallResponse that refuses the call with that number.
func (p *Party) AppendException(b []byte, number int, name core.Exception, details string) []byte {
	if known := evolvedNames[name]; p.Evolved && known != "" {
		name = known
	} else if p.Evolved && calls[number].op == Connect && (name == core.Unauthorized || name == InvalidCredentials) {
		name = "ConnectionFailed"
	}
	w := writer{b, p}
	exception := w.begin(1)
	return w.text(1, string(name)).text(2, details).end(exception).b
}

// Setting returns the value of one of a connect call's additional settings, or "".
func (c *Call) Setting(name string) string {
	for setting := range strings.FieldsFuncSeq(c.Settings, func(r rune) bool { return r == '\n' || r == ',' }) {
		if key, value, _ := strings.Cut(setting, "="); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
