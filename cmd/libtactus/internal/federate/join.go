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
	outgoing
	membership
}

// outgoing is what has been set for a coming call.
type outgoing struct {
	draft  values.Draft
	ranges ambassador.Ranges
	id     string
}

// membership is what lasts from a join to the resignation.
type membership struct {
	session *gateway.Session
	keeper  *keeper
	joined  gateway.Reply
	now     json.Number
	aside   *outgoing // while the values that are set are the state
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
	case "turns", "saves", "retractions":
		if value != "" && value != "true" && value != "false" {
			return fault.New(fault.BadArgument, "%s: want true or false, got %.40q", key, value)
		}
		*map[string]*bool{"turns": &o.Turns, "saves": &o.Saves, "retractions": &o.Retractions}[key] = value == "true"
	default:
		return fault.New(fault.BadArgument, "there is no option %.40q; the options are "+
			"rti, credentials, federation, name, fom, federates, time_type, turns, saves, retractions, constrained, publish and subscribe", key)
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
	k := &keeper{f: f}
	session.Keep("the C library", k)
	reply := session.Do(f.ctx, request)
	if reply.Error != "" {
		return fault.Exception(reply.Error, "%s", reply.Message)
	}
	f.membership = membership{session: session, keeper: k, joined: reply, now: reply.Time}
	return f.followSaves(reply)
}

// Resign leaves the federation. The options stay, and the federate can join again.
func (f *Federate) Resign() error { return f.resign("") }

// Fail is Resign for a federate that could not do its work.
func (f *Federate) Fail(reason string) error { return f.resign(cmp.Or(reason, noReason)) }

const noReason = "it has not said why"

func (f *Federate) resign(failure string) error {
	_, err := f.do(gateway.Request{Op: "resign", Failure: failure})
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
	return reply, f.followSaves(reply)
}
