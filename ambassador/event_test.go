package ambassador_test

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/rti"
)

type event = ambassador.Event[float64]

// create makes the stage's federation, as a federation file would.
func (s *stage) create(options rti.FederationOptions) *rti.Federation {
	s.Helper()
	options.Name, options.Modules = "depot", s.fom
	federation, err := s.server.Create(options)
	s.ok(err)
	return federation
}

// together runs a mailbox for each name, to its resignation.
func (s *stage) together(names []string, config floatConfig, play func(index int, mb *ambassador.Mailbox[float64]) error) error {
	errs := make([]error, len(names))
	var all sync.WaitGroup
	for i, name := range names {
		all.Go(func() {
			config := config
			config.Name = name
			mb, err := ambassador.Join(s.ctx, staged(s, config))
			if errs[i] = err; err == nil {
				errs[i] = errors.Join(play(i, mb), mb.Resign(s.ctx))
			}
		})
	}
	all.Wait()
	return errors.Join(errs...)
}

// eventList is what a model sees of the shared queue, or of a list of its own.
type eventList interface {
	schedule(event)
	cancel(name string, args any) bool
}

// busyModel schedules and cancels at random, with many ties. One draw out of order
// changes all that follows.
type busyModel struct {
	name   string
	random *rand.Rand
	left   int
}

func (m *busyModel) act(list eventList, now float64) (did string) {
	name := func() string { return []string{"A", "B"}[m.random.IntN(2)] }
	for range m.random.IntN(3) + 1 {
		if m.left--; m.left > 0 {
			list.schedule(event{Name: name(), Time: now + float64(m.random.IntN(3)), Priority: float64(m.random.IntN(3) - 1), Args: m.random.IntN(3)})
		}
	}
	switch m.random.IntN(3) {
	case 0:
		return fmt.Sprint(list.cancel(name(), m.random.IntN(3)))
	case 1:
		return fmt.Sprint(list.cancel(name(), nil))
	}
	return ""
}

type sharedList struct {
	*ambassador.Mailbox[float64]
	s   *stage
	err error
}

func (l *sharedList) schedule(e event) { l.err = cmp.Or(l.err, l.Schedule(l.s.ctx, e)) }

func (l *sharedList) cancel(name string, args any) bool {
	found, err := l.Cancel(l.s.ctx, name, args)
	l.err = cmp.Or(l.err, err)
	return found
}

// ownList is one sorted list for all the models, as in a single program.
type ownList struct {
	events []ownedEvent
	acting int
}

type ownedEvent struct {
	event
	owner int
}

func (l *ownList) schedule(e event) {
	l.events = append(l.events, ownedEvent{e, l.acting})
	slices.SortStableFunc(l.events, func(a, b ownedEvent) int {
		return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(b.Priority, a.Priority), cmp.Compare(a.owner, b.owner))
	})
}

func (l *ownList) cancel(name string, args any) bool {
	i := slices.IndexFunc(l.events, func(e ownedEvent) bool {
		return e.owner == l.acting && e.Name == name && (args == nil || args == e.Args)
	})
	if i >= 0 {
		l.events = slices.Delete(l.events, i, i+1)
	}
	return i >= 0
}

func TestTheSharedQueueEqualsOneEventList(t *testing.T) {
	names := []string{"z", "a", "m"}
	listeners := []rti.Listener{{Federate: "z", To: "m"}, {Federate: "a", To: "m", Events: []string{"A"}}, {Federate: "m", To: "z", Events: []string{"B"}}}
	const until = 12
	for seed := range uint64(20) {
		model := func(i int) *busyModel { return &busyModel{names[i], rand.New(rand.NewPCG(seed, uint64(i))), 150} }

		var want []string
		list, models := &ownList{}, []*busyModel{model(0), model(1), model(2)}
		for list.acting = range models {
			models[list.acting].act(list, 0)
		}
		for len(list.events) > 0 && list.events[0].Time <= until {
			e := list.events[0]
			list.events = list.events[1:]
			audience := []string{names[e.owner]}
			for _, l := range listeners {
				if l.To == names[e.owner] && (l.Events == nil || l.Events[0] == e.Name) {
					audience = append(audience, l.Federate)
				}
			}
			for _, name := range audience {
				list.acting = slices.Index(names, name)
				want = append(want, fmt.Sprintln(name, e.Time, e.Name, e.Args, e.Priority, names[e.owner], models[list.acting].act(list, e.Time)))
			}
		}

		s := newStage(t)
		s.create(rti.FederationOptions{Federates: names, Until: json.Number(fmt.Sprint(until)), Turns: &rti.Turns{Listeners: listeners}})
		var got []string
		var mu sync.Mutex
		s.ok(s.together(names, floatConfig{}, func(i int, mb *ambassador.Mailbox[float64]) error {
			m, list := model(i), &sharedList{Mailbox: mb, s: s}
			for m.act(list, 0); list.err == nil && !mb.Done(); {
				now, messages, err := mb.Next(s.ctx, ambassador.Final[float64]())
				list.err = err
				for _, e := range messages {
					mu.Lock()
					got = append(got, fmt.Sprintln(m.name, now, e.Name, string(e.Args), e.Priority, e.From, m.act(list, e.Time)))
					mu.Unlock()
				}
			}
			return list.err
		}))
		s.equal(got, want)
	}
}

func TestCancelComparesArgumentsAsValues(t *testing.T) {
	s := newStage(t)
	a := openBox(s, floatConfig{Turns: true})
	s.ok(a.Schedule(s.ctx, event{Name: "E", Time: 1, Args: json.RawMessage(`{"b": [1.0, 2.5], "a": 9007199254740993}`)}))
	for _, test := range []struct {
		name string
		args any
		want bool
	}{
		{"F", nil, false},
		{"E", json.RawMessage(`{"a":9007199254740992,"b":[1,2.5]}`), false},
		{"E", ambassador.Values{"a": int64(9007199254740993), "b": []float64{1, 2.5}}, true},
		{"E", nil, false},
	} {
		got, err := a.Cancel(s.ctx, test.name, test.args)
		s.ok(err)
		s.equal(got, test.want)
	}
	a.step(a.Next, ambassador.Final[float64](), 0)
	s.equal(a.Done(), true)
}

func TestScheduleRefusals(t *testing.T) {
	s := newStage(t)
	a := openBox(s, floatConfig{Turns: true})
	a.step(a.Advance, 2, 2)
	s.fails(a.Schedule(s.ctx, event{Name: "E", Time: 1}), ambassador.ErrInvalidLogicalTime, "time 1 is before")
	s.fails(a.Schedule(s.ctx, event{Time: 3}), ambassador.ErrIllegalName)
	s.fails(a.Schedule(s.ctx, event{Name: "E", Time: 3, Args: func() {}}), ambassador.ErrCouldNotEncode, "arguments of E")

	s = newStage(t)
	s.fails(openBox(s, floatConfig{}).Schedule(s.ctx, event{Name: "E"}), ambassador.ErrBadRequest, "turns: true")
	s.fails(errOf(ambassador.Join(s.ctx, staged(s, floatConfig{Turns: true}))), ambassador.ErrBadRequest, "does not take turns")
}

// With its arguments, the second event would not fit in the RTI's queue.
func TestAnEventThatNobodyHearsStaysWithItsOwner(t *testing.T) {
	s := newStageWith(t, rti.Options{QueueLimit: 1000})
	a, cargo := openBox(s, floatConfig{Turns: true}), strings.Repeat("x", 10_000)
	for _, at := range []float64{1, 2} {
		s.ok(a.Schedule(s.ctx, event{Name: "Load", Time: at, Args: cargo}))
	}
	_, messages, err := a.Advance(s.ctx, 2)
	s.ok(err)
	var got string
	s.equal(len(messages), 2)
	s.ok(messages[1].Decode(&got))
	s.equal(got, cargo)
}

func TestAZeroDelayLoopIsNamed(t *testing.T) {
	for branches, want := range map[int]string{1: "a schedules Again; a schedules Knock; b hears Knock from a", 2: "a schedules Again."} {
		s, names := newStage(t), []string{"a", "b"}
		federation := s.create(rti.FederationOptions{
			Federates: names, Turns: &rti.Turns{LoopLimit: 20, Listeners: []rti.Listener{{Federate: "b", To: "a", Events: []string{"Knock"}}}},
		})
		err := s.together(names, floatConfig{}, func(i int, mb *ambassador.Mailbox[float64]) (err error) {
			messages := []ambassador.Message[float64]{{Name: "Again"}}
			for ; err == nil && !mb.Done(); _, messages, err = mb.Next(s.ctx, mb.Until()) {
				if i == 0 && messages[0].Name == "Again" {
					for _, name := range []string{"Again", []string{"Knock", "Again"}[branches-1]} {
						err = cmp.Or(err, mb.Schedule(s.ctx, event{Name: name, Time: 7}))
					}
				}
			}
			return err
		})
		s.fails(err, ambassador.ErrNotConnected, "a zero-delay loop at time 7")
		if fault := fmt.Sprint(federation.Fault()); !strings.Contains(fault, want) {
			t.Errorf("the fault is %q, want %q in it", fault, want)
		}
	}
}
