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
	values, err := f.parseValues(r.Values)
	if err != nil {
		return reply, err
	}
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
	case op == "update" && timed:
		err = f.UpdateAt(ctx, r.Object, values, t)
	case op == "update":
		err = f.Update(ctx, r.Object, values)
	case op == "send" && timed:
		err = f.SendAt(ctx, r.Class, values, t)
	case op == "send":
		err = f.Send(ctx, r.Class, values)
	case op == "delete" && timed:
		err = f.DeleteAt(ctx, r.Object, t)
	case op == "delete":
		err = f.Delete(ctx, r.Object)
	case op == "register":
		err = f.Register(ctx, r.Class, r.Object)
	case op == "publish":
		err = f.Publish(ctx, r.Class, r.Attributes...)
	case op == "subscribe":
		err = f.Subscribe(ctx, r.Class, r.Attributes...)
	case op == "request":
		err = f.RequestValues(ctx, r.Class, r.Attributes...)
	case op == "sync":
		err = f.Sync(ctx, r.Label)
	default:
		return f.doForRun(ctx, r, t)
	}
	return reply, err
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
		return Reply{Events: events(messages)}, err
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
	reply := Reply{Events: events(messages), Time: formatTime(now), Done: f.Done()}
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
	return Reply{Events: events(messages), Done: f.Done()}, err
}

func events[T ambassador.Time](messages []ambassador.Message[T]) []Event {
	list := make([]Event, len(messages))
	for i, m := range messages {
		e := &list[i]
		*e = Event{Kind: m.Kind, Class: m.Class, Object: m.Object, From: m.From, Name: m.Name, Args: m.Args, Priority: m.Priority}
		if m.Timestamped {
			e.Time = formatTime(m.Time)
		}
		switch m.Kind {
		case ambassador.Reflect, ambassador.Interaction:
			e.Values = appendFields(make([]byte, 0, 128), m.Fields)
		case ambassador.Provide:
			for _, field := range m.Fields {
				e.Attributes = append(e.Attributes, field.Name)
			}
		}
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
