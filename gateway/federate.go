package gateway

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// federate carries out requests on a mailbox.
type federate[T ambassador.Time] struct {
	*ambassador.Mailbox[T]
	values ambassador.Values // scratch
	told   T                 // the end of the run, as the simulator last heard
	keeper *keeper[T]

	regulating  bool
	retractions bool // the simulator has asked to hear of them
}

func (f *federate[T]) do(ctx context.Context, r *Request) (reply Reply, err error) {
	t, timed := ambassador.Final[T](), r.Time != ""
	if timed {
		if t, err = parseTime[T](r.Time); err != nil {
			return reply, refuse(ambassador.ErrInvalidLogicalTime, "time: %v", err)
		}
	}
	if r.Op == "advance" && !timed {
		var stepped bool
		if t, stepped = f.NextStep(); !stepped {
			return reply, errors.New(`advance needs the key "time", unless the federation file gives the federate a step`)
		}
	}
	// The step has been found first, since the grant may come with the end of a save.
	if err = f.finishSave(ctx, r); err == nil {
		reply, err = f.carryOut(ctx, r, t)
	}
	return f.cutShort(reply, err)
}

func (f *federate[T]) carryOut(ctx context.Context, r *Request, t T) (reply Reply, err error) {
	switch op := r.Op; {
	case op == "next" && r.Available:
		return f.granted(f.NextAvailable(ctx, t))
	case op == "next":
		return f.granted(f.Next(ctx, t))
	case op == "advance" && r.Available:
		return f.granted(f.AdvanceAvailable(ctx, t))
	case op == "advance":
		return f.granted(f.Advance(ctx, t))
	case op == "poll":
		return f.poll(ctx, r.Wait)
	case op == "update", op == "send", op == "delete":
		err = f.send(ctx, r, t)
	case op == "retract":
		return f.retract(ctx, r.ID)
	case op == "register" && r.Region != "":
		err = f.RegisterIn(ctx, r.Region, r.Class, r.Object)
	case op == "register":
		err = f.Register(ctx, r.Class, r.Object)
	case op == "publish":
		err = f.Publish(ctx, r.Class, r.Attributes...)
	case op == "subscribe" && r.Region != "":
		err = f.SubscribeIn(ctx, r.Region, r.Class, r.Attributes...)
	case op == "subscribe":
		err = f.Subscribe(ctx, r.Class, r.Attributes...)
	case op == "request":
		err = f.RequestValues(ctx, r.Class, r.Attributes...)
	case op == "sync":
		err = f.Sync(ctx, r.Label)
	case op == "save" && r.Time != "":
		err = f.SaveAt(ctx, r.Label, t)
	case op == "save":
		err = f.Save(ctx, r.Label)
	case op == "restore":
		err = f.Restore(ctx, r.Label)
	case op == "state":
		err = f.keeper.give(r)
	case op == "phase", op == "schedule", op == "cancel", op == "stop", op == "measure":
		return f.doForRun(ctx, r, t)
	default:
		err = f.share(ctx, r)
	}
	return reply, err
}

// share carries out the requests of ownership and regions.
func (f *federate[T]) share(ctx context.Context, r *Request) error {
	switch op := r.Op; {
	case op == "acquire" && r.IfAvailable:
		return f.AcquireIfAvailable(ctx, r.Object, r.Attributes...)
	case op == "acquire":
		return f.Acquire(ctx, r.Object, r.Attributes...)
	case op == "cancel_acquire":
		return f.CancelAcquire(ctx, r.Object, r.Attributes...)
	case op == "divest":
		return f.Divest(ctx, r.Object, r.Attributes...)
	case op == "offer":
		return f.Offer(ctx, r.Object, r.Attributes...)
	case op == "cancel_offer":
		return f.CancelOffer(ctx, r.Object, r.Attributes...)
	case op == "deny":
		return f.Deny(ctx, r.Object, r.Attributes...)
	case op == "region":
		return f.SetRegion(ctx, r.Region, r.Ranges)
	case op == "delete_region":
		return f.DeleteRegion(ctx, r.Region)
	case op == "unsubscribe":
		return f.UnsubscribeIn(ctx, r.Region, r.Class, r.Attributes...)
	case op == "associate":
		return f.Associate(ctx, r.Region, r.Object, r.Attributes...)
	case op == "unassociate":
		return f.Unassociate(ctx, r.Region, r.Object, r.Attributes...)
	}
	return unknownOp(r.Op)
}

// doForRun carries out the requests that are not HLA's own.
func (f *federate[T]) doForRun(ctx context.Context, r *Request, t T) (reply Reply, err error) {
	var args any
	if len(r.Args) > 0 {
		args = r.Args
	}
	switch r.Op {
	case "phase":
		messages, err := f.EndPhase(ctx)
		return Reply{Events: f.events(messages)}, err
	case "schedule":
		if r.Time == "" {
			return reply, errors.New(`schedule needs the key "time"`)
		}
		err = f.Schedule(ctx, ambassador.Event[T]{Name: r.Name, Time: t, Priority: r.Priority, Args: args})
	case "cancel":
		reply.Cancelled = new(bool)
		*reply.Cancelled, err = f.Cancel(ctx, r.Name, args)
	case "stop":
		if err = f.SetStopTime(ctx, t); err == nil {
			reply.Until = f.until()
		}
	case "measure":
		err = f.Measure(ctx, r.Name, r.Value)
	}
	return reply, err
}

// until returns the end of the run, for a reply.
func (f *federate[T]) until() json.Number {
	if f.told = f.Until(); f.told == ambassador.Final[T]() {
		return ""
	}
	return formatTime(f.Until())
}

func (f *federate[T]) granted(now T, messages []ambassador.Message[T], err error) (Reply, error) {
	reply := Reply{Events: f.events(messages), Time: formatTime(now), Done: f.Done()}
	if err == nil && f.Until() != f.told {
		reply.Until = f.until()
	}
	return reply, err
}

func (f *federate[T]) poll(ctx context.Context, seconds float64) (Reply, error) {
	const longest = 1e9 // seconds that a Duration holds
	if seconds < 0 || math.IsNaN(seconds) {
		return Reply{}, fmt.Errorf("wait: want seconds, zero or more, got %v", seconds)
	}
	// A simulator cannot tell what is on its way, so a poll first lets all that the
	// RTI has already sent arrive. Any call that waits for its reply does that.
	if _, _, err := f.Federate().QueryGALT(ctx); err != nil {
		return Reply{}, err
	}
	messages, err := f.Poll(ctx, time.Duration(min(seconds, longest)*float64(time.Second)))
	return Reply{Events: f.events(messages), Done: f.Done()}, err
}

func (f *federate[T]) events(messages []ambassador.Message[T]) []Event {
	list := make([]Event, 0, len(messages))
	for _, m := range messages {
		if m.Kind == ambassador.Retracted && !f.retractions {
			continue
		}
		e := Event{Kind: m.Kind, Class: m.Class, Object: m.Object, From: m.From, Name: m.Name, Args: m.Args, Priority: m.Priority}
		if m.Timestamped {
			e.Time = formatTime(m.Time)
		}
		if f.retractions {
			e.Message = m.Retraction.Number
		}
		if m.Err != nil {
			e.Failure = m.Err.Error()
		}
		if m.Kind == ambassador.Reflect || m.Kind == ambassador.Interaction {
			e.Values = appendFields(make([]byte, 0, 128), m.Fields)
		} else {
			for _, field := range m.Fields {
				e.Attributes = append(e.Attributes, field.Name)
			}
		}
		list = append(list, e)
	}
	return list
}

func appendFields(b []byte, fields ambassador.Fields) []byte {
	b = append(b, '{')
	for i, f := range fields {
		if i > 0 {
			b = append(b, ',')
		}
		b = append(appendString(b, f.Name), ':')
		var err error
		if b, err = f.Datatype.AppendJSON(b, f.Data); err != nil {
			// The sender's bytes do not fit the datatype. Untyped, nothing is lost.
			b, _ = (*omt.Datatype)(nil).AppendJSON(b, f.Data)
		}
	}
	return append(b, '}')
}

// parseValues returns values that are valid until its next call.
func (f *federate[T]) parseValues(text json.RawMessage) (ambassador.Values, error) {
	if len(text) == 0 {
		return nil, nil
	}
	if text = bytes.TrimSpace(text); !json.Valid(text) || text[0] != '{' {
		return nil, fmt.Errorf(`values: want an object such as {"speed":3.5}, got %s`, excerpt(text))
	}
	clear(f.values)
	return decodeObject(f.values, text), nil
}

// parseTime lets a negative time through, as its exception depends on the service.
// Infinity is the final time.
func parseTime[T ambassador.Time](number json.Number) (T, error) {
	if v, err := strconv.ParseFloat(number.String(), 64); err == nil && math.IsInf(v, 1) {
		return ambassador.Final[T](), nil
	}
	digits, negative := strings.CutPrefix(number.String(), "-")
	bits, err := timemgmt.KindOf[T]().Parse(digits)
	t := timemgmt.ValueOf[T](bits)
	if negative {
		t = -t
	}
	return t, err
}

func formatTime[T ambassador.Time](t T) json.Number {
	if timemgmt.KindOf[T]() == timemgmt.Integer64 {
		return json.Number(timemgmt.Integer64.Format(timemgmt.Time(t)))
	}
	return json.Number(timemgmt.Float64.Format(timemgmt.FromFloat(float64(t))))
}
