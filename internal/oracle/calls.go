package oracle

import "slices"

// refusal returns the exception for a step, or "".
func (f *federate) refusal(s *Step) string {
	advancing, setsLookahead := f.request != "", s.Op == EnableRegulation || s.Op == ModifyLookahead
	switch op := s.Op; {
	case op == EnableRegulation && f.regulating:
		return "TimeRegulationAlreadyEnabled"
	case (op == DisableRegulation || op == ModifyLookahead || op == QueryLookahead) && !f.regulating:
		return "TimeRegulationIsNotEnabled"
	case op == EnableConstraint && f.constrained:
		return "TimeConstrainedAlreadyEnabled"
	case op == DisableConstraint && !f.constrained:
		return "TimeConstrainedIsNotEnabled"
	case (op == EnableConstraint || op.Advances()) && f.wantsConstraint:
		return "RequestForTimeConstrainedPending"
	case (op == EnableConstraint || op.Advances() || setsLookahead) && advancing:
		return "InTimeAdvancingState"
	case op.Advances() && s.Time < f.now:
		return "LogicalTimeAlreadyPassed"
	case setsLookahead && s.Time < 0:
		return "InvalidLookahead"
	case op == SendAt && (s.Time < 0 || f.regulating && s.Time < f.sendsFrom()):
		return "InvalidLogicalTime"
	case op == EnableAsync && f.async:
		return "AsynchronousDeliveryAlreadyEnabled"
	case op == DisableAsync && !f.async:
		return "AsynchronousDeliveryAlreadyDisabled"
	}
	return ""
}

// call takes the step with the given index, and fills in what comes of it.
func (w *world) call(f *federate, s *Step, index int) {
	if s.Answer.Exception = f.refusal(s); s.Answer.Exception != "" {
		return
	}
	switch s.Op {
	case Join:
		w.federates = append(w.federates, f)
	case Resign:
		w.federates = slices.DeleteFunc(w.federates, func(g *federate) bool { return g == f })
	case Subscribe:
		f.hears[s.Topic] = true
	case Unsubscribe:
		f.hears[s.Topic] = false
		ofTopic := func(m message) bool { return m.topic == s.Topic }
		f.queue, f.held = slices.DeleteFunc(f.queue, ofTopic), slices.DeleteFunc(f.held, ofTopic)
	case Send, SendAt:
		w.send(f, message{index, s.Topic, s.Time, f.name}, s.Op == SendAt && f.regulating)
	case TAR, TARA, NMR, NMRA:
		f.request, f.to = s.Op, s.Time
		w.releaseHeld(f)
	case EnableRegulation:
		w.regulate(f, s.Time)
	case DisableRegulation:
		f.regulating = false
	case ModifyLookahead:
		f.promise, f.lookahead = max(f.promise, f.now+f.lookahead), s.Time
		f.floor = min(max(f.floor, f.now+f.lookahead), Final+1)
	case EnableConstraint:
		f.wantsConstraint = true
	case DisableConstraint:
		f.constrained = false
		w.releaseHeld(f)
		w.dequeue(f, Unordered, Final)
	case EnableAsync:
		f.async = true
		w.releaseHeld(f)
	case DisableAsync:
		f.async = false
	case QueryGALT, QueryLITS, QueryLookahead:
		if t, defined := w.query(f, s.Op); defined {
			s.Answer = Answer{Defined: true, Time: min(t, Final) / w.unit * w.unit}
		}
	}
	w.settle()
	s.Events, w.events = w.events, nil
}

func (w *world) send(from *federate, m message, ordered bool) {
	for _, f := range w.federates {
		switch {
		case f == from || !f.hears[m.topic]:
		case f.constrained && ordered:
			f.queue = append(f.queue, m)
			slices.SortFunc(f.queue, message.compare)
		case f.constrained && !f.async && f.request == "":
			f.held = append(f.held, m)
		default:
			w.deliver(f, Unordered, m)
		}
	}
}

// regulate moves f up to the furthest constrained federate.
func (w *world) regulate(f *federate, lookahead Time) {
	f.floor = f.open()
	for _, g := range w.federates {
		if g.constrained {
			f.floor = max(f.floor, g.open())
		}
		if g.constrained && g.now > f.now {
			f.now, f.closed = g.now, false
		}
	}
	f.regulating, f.lookahead, f.promise = true, lookahead, 0
	f.floor = min(max(f.floor, f.now+lookahead), Final+1)
	w.releaseHeld(f)
	w.dequeue(f, Ordered, f.now)
	w.events = append(w.events, Event{To: f.who, Kind: Regulating, Time: f.now})
}

func (w *world) query(f *federate, op Op) (Time, bool) {
	if op == QueryLookahead {
		return max(f.lookahead, f.promise-f.now), true
	}
	galt := w.galts()[slices.Index(w.federates, f)]
	if op == QueryLITS && len(f.queue) > 0 {
		return min(galt, f.queue[0].time), true
	}
	return galt, slices.ContainsFunc(w.federates, func(g *federate) bool { return g != f && g.regulating })
}
