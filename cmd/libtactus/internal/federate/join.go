package federate

import (
	"cmp"
	"context"
	"encoding/json"
	"strconv"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/values"
	"github.com/tactus-rti/tactus/gateway"
)

// Federate is what a handle stands for. It is not safe for concurrent use.
type Federate struct {
	ctx              context.Context // ends when the program does
	rti, credentials string
	options          gateway.Request // of the join
	draft            values.Draft
	membership
}

// membership is what lasts from a join to the resignation.
type membership struct {
	session *gateway.Session
	joined  gateway.Reply
	now     json.Number
	mailbox
}

// Option sets a key of the coming join. A list grows with each call, and the
// empty value restores a key's default.
func (f *Federate) Option(key, value string) error {
	if f.isJoined() {
		return fault.Exception("FederateAlreadyExecutionMember", "the option %.40q comes too late; give options before the join", key)
	}
	o := &f.options
	switch key {
	case "rti":
		f.rti = value
	case "credentials":
		f.credentials = value
	case "federation":
		o.Federation = value
	case "name":
		o.Name = value
	case "time_type":
		o.TimeType = value
	case "fom":
		o.FOM = extend(o.FOM, value)
	case "publish":
		o.Publish = extend(o.Publish, value)
	case "subscribe":
		o.Subscribe = extend(o.Subscribe, value)
	case "federates":
		n, err := strconv.ParseUint(cmp.Or(value, "0"), 10, 31)
		if err != nil {
			return fault.New(fault.BadArgument, "federates: want a whole number, got %.40q", value)
		}
		o.Federates = int(n)
	case "constrained":
		switch value {
		case "true", "false":
			o.Constrained = new(value == "true")
		case "":
			o.Constrained = nil
		default:
			return fault.New(fault.BadArgument, "constrained: want true or false, got %.40q", value)
		}
	case "turns":
		if value != "" && value != "true" && value != "false" {
			return fault.New(fault.BadArgument, "turns: want true or false, got %.40q", value)
		}
		o.Turns = value == "true"
	default:
		return fault.New(fault.BadArgument, "there is no option %.40q; the options are "+
			"rti, credentials, federation, name, fom, federates, time_type, turns, constrained, publish and subscribe", key)
	}
	return nil
}

func extend(list []string, value string) []string {
	if value == "" {
		return nil
	}
	return append(list, value)
}

// Join joins as the options say, unless rtid run has decided otherwise.
func (f *Federate) Join(lookahead json.Number) error {
	request := f.options
	request.Op, request.Lookahead = "join", lookahead
	if f.isJoined() {
		_, err := f.do(request) // for the session's refusal
		return err
	}
	options := gateway.OptionsFromEnvironment()
	if options.Launch == nil {
		options.RTI = cmp.Or(f.rti, options.RTI, ambassador.DefaultRTI)
		options.Credentials = f.credentials
	}
	session := gateway.NewSession(options)
	reply := session.Do(f.ctx, request)
	if reply.Error != "" {
		return fault.Exception(reply.Error, "%s", reply.Message)
	}
	f.membership = membership{session: session, joined: reply, now: reply.Time}
	return nil
}

// Resign leaves the federation. The options stay, and the federate can join again.
func (f *Federate) Resign() error {
	_, err := f.do(gateway.Request{Op: "resign"})
	f.membership = membership{}
	return err
}

func (f *Federate) leave() error {
	if !f.isJoined() {
		return nil
	}
	return f.Resign()
}

// isJoined is false also when the session has lost its RTI.
func (f *Federate) isJoined() bool { return f.session != nil && f.session.Model() != nil }

func errNotJoined() error {
	return fault.Exception(ambassador.ErrFederateNotExecutionMember, "the federate has not joined; call tactus_join first")
}

func (f *Federate) do(request gateway.Request) (gateway.Reply, error) {
	if f.session == nil {
		return gateway.Reply{}, errNotJoined()
	}
	reply := f.session.Do(f.ctx, request)
	if reply.Error != "" {
		return reply, fault.Exception(reply.Error, "%s", reply.Message)
	}
	f.joined.Until = cmp.Or(reply.Until, f.joined.Until)
	return reply, nil
}
