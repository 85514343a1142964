package translate

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/timemgmt"
)

// agenda is a session that translates scheduled events. It keeps the tool's own as the
// tool gave them, since a conversion there and back may not give the same number.
type agenda struct {
	*gateway.Session
	rules *Rules
	warn  func(string)

	federate string
	pending  map[string][]*entry // by the federation's name, in the order of the queue

	restoredUntil json.Number // the end of the run after the last restore, before a clock converts it
}

type entry struct {
	tool, federation spelling
	priority         float64
	due              timemgmt.Time
}

// spelling is an event as one side has it.
type spelling struct {
	name     string
	time     json.Number
	args     json.RawMessage
	identity string
}

func (s spelling) matches(name, identity string) bool {
	return s.name == name && (identity == "" || s.identity == identity)
}

// Do is [gateway.Session.Do]. Times are the federation's, but for those of the tool's own events.
func (a *agenda) Do(ctx context.Context, r gateway.Request) gateway.Reply {
	switch {
	case a.Model() == nil:
	case r.Op == "schedule":
		return a.Schedule(ctx, r, r.Time)
	case r.Op == "cancel":
		return a.cancel(ctx, r)
	}
	reply := a.Session.Do(ctx, r)
	if r.Op == "join" && reply.Error == "" {
		a.federate, a.pending = reply.Name, map[string][]*entry{}
	}
	if reply.State != nil {
		a.restoredUntil = reply.Until
	}
	for i := range reply.Events {
		if e := &reply.Events[i]; a.Own(*e) {
			tool := a.remove(e.Name, 0).tool
			e.Name, e.Time, e.Args = tool.name, tool.time, tool.args
		} else if e.Kind == ambassador.Scheduled {
			if err := a.rules.eventInward(e); err != nil {
				a.warn(fmt.Sprintf("the arguments of %s: %v, so the tool gets them as they are", e.Name, err))
			}
		}
	}
	return reply
}

// Own reports whether an event is one that the tool has scheduled.
func (a *agenda) Own(e gateway.Event) bool {
	return e.Kind == ambassador.Scheduled && e.From == a.federate
}

// Schedule carries out a schedule, whose event is to come back with the tool's time.
func (a *agenda) Schedule(ctx context.Context, r gateway.Request, toolTime json.Number) gateway.Reply {
	var mapped gateway.Request
	var err error
	if r.Args, err = compact(r.Args); err == nil {
		mapped, err = a.rules.eventOutward(r)
	}
	if err != nil {
		return gateway.Refusal(fmt.Errorf("args: %w", err))
	}
	e := &entry{
		tool:       spelling{r.Name, toolTime, r.Args, identity(r.Args)},
		federation: spelling{mapped.Name, r.Time, mapped.Args, identity(mapped.Args)},
		priority:   r.Priority,
	}
	kind, _ := timemgmt.KindNamed(string(a.TimeType()))
	if e.due, err = kind.Parse(strings.TrimPrefix(r.Time.String(), "-")); err != nil {
		e.due = kind.Final() // it is infinite, or will be refused
	}
	return a.add(ctx, e)
}

func (a *agenda) add(ctx context.Context, e *entry) gateway.Reply {
	f := e.federation
	reply := a.Session.Do(ctx, gateway.Request{Op: "schedule", Name: f.name, Time: f.time, Args: f.args, Priority: e.priority})
	if reply.Error == "" {
		list := a.pending[f.name]
		i := sort.Search(len(list), func(i int) bool {
			return list[i].due > e.due || list[i].due == e.due && list[i].priority < e.priority
		})
		a.pending[f.name] = slices.Insert(list, i, e)
	}
	return reply
}

func (a *agenda) remove(name string, i int) *entry {
	list := a.pending[name]
	e := list[i]
	switch {
	case len(list) == 1:
		delete(a.pending, name)
	case i == 0: // the usual case, which moves nothing
		list[0], a.pending[name] = nil, list[1:]
	default:
		a.pending[name] = slices.Delete(list, i, i+1)
	}
	return e
}

// cancel finds the event in the tool's terms. The queue takes off the first that matches
// in its own, so any that a conversion has made look the same are taken off and put back.
func (a *agenda) cancel(ctx context.Context, r gateway.Request) gateway.Reply {
	mapped, _ := a.rules.eventOutward(gateway.Request{Name: r.Name}) // only arguments can fail
	name, asked := mapped.Name, identity(r.Args)
	i := slices.IndexFunc(a.pending[name], func(e *entry) bool { return e.tool.matches(r.Name, asked) })
	if i < 0 {
		return gateway.Reply{Cancelled: new(false)}
	}
	wanted := a.pending[name][i]
	var twins []*entry
	for {
		reply := a.Session.Do(ctx, gateway.Request{Op: "cancel", Name: name, Args: wanted.federation.args})
		if reply.Error != "" {
			return reply
		}
		first := slices.IndexFunc(a.pending[name], func(e *entry) bool { return e.federation.matches(name, wanted.federation.identity) })
		if e := a.remove(name, first); e != wanted {
			twins = append(twins, e)
			continue
		}
		for _, e := range twins {
			if failed := a.add(ctx, e); failed.Error != "" {
				return failed
			}
		}
		return reply
	}
}
