package oracle

import (
	"fmt"
	"maps"
)

// account is what an audit knows of one federate.
type account struct {
	hears       [Topics]bool
	regulating  bool
	constrained bool
	request     Op
	owed        map[int]debt // the messages sent to it that it has not had
	open        Time         // the earliest timestamp that is not in its past
	last        *message     // the last in timestamp order, since an Available grant left an instant open
}

type debt struct {
	topic   int
	time    Time
	ordered bool
}

// Audit checks a run: no message comes in a federate's past, none is lost or
// doubled, ties keep their order, and nobody waits for ever.
func Audit(steps []Step) error {
	accounts := map[int]*account{}
	for i, s := range steps {
		if s.Answer.Exception == "" {
			book(accounts, s, i)
		}
		for _, e := range s.Events {
			if err := accounts[e.To].check(e, steps); err != nil {
				return fmt.Errorf("step %d, federate %d: %w", i, e.To, err)
			}
		}
	}
	if len(accounts) > 0 {
		return fmt.Errorf("%d federates wait for ever", len(accounts))
	}
	return nil
}

func book(accounts map[int]*account, s Step, index int) {
	switch a := accounts[s.Who]; s.Op {
	case Join:
		accounts[s.Who] = &account{owed: map[int]debt{}}
	case Resign:
		delete(accounts, s.Who)
	case Subscribe, Unsubscribe:
		a.hears[s.Topic] = s.Op == Subscribe
		maps.DeleteFunc(a.owed, func(_ int, d debt) bool { return !a.hears[d.topic] })
	case DisableRegulation:
		a.regulating = false
	case DisableConstraint:
		a.constrained = false
	case TAR, TARA, NMR, NMRA:
		a.request = s.Op
	case Send, SendAt:
		for _, b := range accounts {
			if b != a && b.hears[s.Topic] {
				b.owed[index] = debt{s.Topic, s.Time, s.Op == SendAt && a.regulating && b.constrained}
			}
		}
	}
}

func (a *account) check(e Event, steps []Step) error {
	switch e.Kind {
	case Regulating:
		a.regulating, a.open, a.last = true, max(a.open, e.Time), nil
	case Constrained:
		a.constrained, a.open, a.last = true, e.Time, nil
	case Grant:
		return a.granted(e.Time)
	default:
		return a.received(e, message{id: e.Message, time: e.Time, sender: steps[e.Message].Name})
	}
	return nil
}

func (a *account) granted(t Time) error {
	for id, d := range a.owed {
		if !d.ordered || d.time <= t {
			return fmt.Errorf("granted %d without message %d", t, id)
		}
	}
	if a.last != nil && a.last.time > t {
		return fmt.Errorf("granted %d after a message stamped %d", t, a.last.time)
	}
	if a.open = max(a.open, t); a.request.Plain() {
		a.open = t + 1
	} else {
		a.last = nil
	}
	return nil
}

func (a *account) received(e Event, m message) error {
	d, owed := a.owed[m.id]
	delete(a.owed, m.id)
	switch {
	case !owed || d.time != m.time:
		return fmt.Errorf("message %d is doubled, or was never sent to it", m.id)
	case (e.Kind == Ordered) != (d.ordered && a.constrained):
		return fmt.Errorf("message %d came in the wrong order type", m.id)
	case e.Kind == Unordered:
		return nil
	case m.time < a.open:
		return fmt.Errorf("message %d, stamped %d, is in its past", m.id, m.time)
	case a.last != nil && m.compare(*a.last) < 0:
		return fmt.Errorf("message %d came after message %d", m.id, a.last.id)
	}
	a.last = &m
	return nil
}
