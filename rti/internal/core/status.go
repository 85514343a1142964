package core

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"github.com/tactus-rti/tactus/rti/status"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Status reports on the federation, but for wall-clock figures.
func (x *Federation) Status() status.Federation {
	s := status.Federation{
		Name: x.config.Name, State: x.RunState(), TimeType: x.config.Time.String(), Federates: []status.Federate{},
		Turns: x.config.Turns != nil, Objects: len(x.objectNamed) - x.managedObjects(), Explanation: x.Explain(),
		Messages: x.totals.sent, Bytes: x.totals.bytes, Deliveries: x.totals.received, Grants: x.totals.grants,
	}
	if ceiling, placed := x.time.Ceiling(); placed {
		s.PausedAt = json.Number(x.config.Time.Format(ceiling))
	}
	if end := x.End(); end != x.config.Time.Final() {
		s.Until = json.Number(x.config.Time.Format(end))
	}
	if hindmost := x.time.Hindmost(); hindmost != nil && s.Explanation != "" && x.Live() && x.HoldsTime(x.byName[hindmost.Name()].port) &&
		slices.ContainsFunc(x.federates, func(f *federate) bool { return f.request() != "" }) {
		s.Holder = hindmost.Name()
	}
	s.SyncPoints, s.Save, s.Transfers = x.pendingSyncPoints(), x.pendingSave(), x.pendingTransfers()
	for _, f := range x.federates {
		s.Federates = append(s.Federates, f.status())
	}
	slices.SortFunc(s.Federates, func(a, b status.Federate) int { return cmp.Compare(a.Name, b.Name) })
	for _, name := range x.config.Expect {
		switch last, left := x.start.departed[name]; {
		case x.byName[name] != nil:
		case left:
			s.Departed = append(s.Departed, last)
		default:
			s.Missing = append(s.Missing, name)
		}
	}
	return s
}

func (f *federate) status() status.Federate {
	c := f.clock()
	number := func(t timemgmt.Time) json.Number { return json.Number(f.x.config.Time.Format(t)) }
	state, names := f.wait()
	s := status.Federate{
		Name: f.name, Type: f.kind, State: state, Time: number(c.Now()), Request: f.request(),
		Regulating: c.Regulation() == timemgmt.On, Constrained: c.Constraint() == timemgmt.On,
		WaitingFor: append([]string{}, names[:min(len(names), status.MaxWaitingFor)]...),
		Queued:     f.time.Queued() + len(f.held), QueuedBytes: f.load(),
		Sent: f.sent, Received: f.received, Grants: f.grants, Measures: maps.Clone(f.measures),
	}
	if lookahead, err := c.Lookahead(); err == nil {
		s.Lookahead = number(lookahead)
	}
	if service, t := c.Request(); service != 0 {
		s.RequestedTime = number(t)
	}
	return s
}

// request names the time service that f has pending, if any.
func (f *federate) request() string {
	switch c := f.clock(); {
	case c.Regulation() == timemgmt.Pending:
		return "enableTimeRegulation"
	case c.Constraint() == timemgmt.Pending:
		return "enableTimeConstrained"
	default:
		service, _ := c.Request()
		return service.String()
	}
}

// wait returns f's state, and the names of those it waits for.
func (f *federate) wait() (state string, names []string) {
	if f.part.step != 0 {
		if state = status.Saving; f.x.saves.phase == restoring {
			state = status.Restoring
		}
		if f.finished() {
			names = f.x.unfinished()
		}
		return state, names
	}
	service, _ := f.clock().Request()
	if unready := f.x.start.unready; f.awaiting > 0 || service != 0 && len(unready) > 0 {
		return status.Starting, slices.Sorted(maps.Keys(unready))
	}
	if f.inPhase || service != 0 && !f.x.Begun() {
		return status.Starting, f.x.inPhaseStill()
	}
	state = status.Working
	if f.request() != "" {
		state = status.Advancing
		for _, g := range f.x.time.WaitsFor(f.time) {
			names = append(names, g.Name())
		}
	} else if p, late := f.syncWait(); p != nil {
		state, names = status.Synchronizing, late
	}
	slices.Sort(names)
	return state, names
}
