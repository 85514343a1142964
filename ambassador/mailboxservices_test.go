package ambassador_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/rti"
)

var planeClass = []string{"Plane"}

func TestMailboxOwnership(t *testing.T) {
	s := newAirfield(t, rti.Options{})
	a, b := s.untimed(floatConfig{Name: "a", Publish: planeClass, Subscribe: planeClass}), s.untimed(floatConfig{Name: "b", Publish: planeClass, Subscribe: planeClass})
	s.ok(a.Register(s.ctx, "Plane", "p"))
	b.gets("discover Plane p from=a")
	s.ok(b.Acquire(s.ctx, "p", "x", "livery"))
	a.gets("wanted Plane p x livery")
	s.ok(errors.Join(a.Divest(s.ctx, "p", "x"), a.Deny(s.ctx, "p", "livery")))
	b.gets("acquired Plane p x", "unavailable Plane p livery")
	s.equal(b.Owned("p"), []string{"x"})
	s.ok(b.Update(s.ctx, "p", ambassador.Values{"x": 3}))
	a.gets("reflect Plane p from=b x=3")
	s.fails(a.Update(s.ctx, "p", ambassador.Values{"x": 4}), ambassador.ErrAttributeNotOwned)

	s.ok(errors.Join(b.Acquire(s.ctx, "p", "livery"), b.CancelAcquire(s.ctx, "p", "livery"), b.Offer(s.ctx, "p"), b.CancelOffer(s.ctx, "p")))
	a.gets("wanted Plane p livery", "offered Plane p x")
	s.ok(a.Offer(s.ctx, "p"))
	b.gets("offered Plane p HLAprivilegeToDeleteObject livery")
	s.ok(b.AcquireIfAvailable(s.ctx, "p"))
	a.gets("divested Plane p HLAprivilegeToDeleteObject livery")
	b.gets("acquired Plane p HLAprivilegeToDeleteObject livery")
	s.ok(b.Delete(s.ctx, "p"))
	a.gets("remove Plane p from=b")
	s.ok(a.Register(s.ctx, "Plane", "p"))
}

func TestNoNamesStandForAllThatAnOwnershipCallAppliesTo(t *testing.T) {
	s := newAirfield(t, rti.Options{})
	a, b := s.untimed(floatConfig{Name: "a", Publish: planeClass}), s.untimed(floatConfig{Name: "b", Subscribe: planeClass})
	s.ok(errors.Join(a.Register(s.ctx, "Plane", "p"), b.Publish(s.ctx, "Plane", "x")))
	b.gets("discover Plane p from=a")
	s.ok(errors.Join(b.Acquire(s.ctx, "p", "x"), b.CancelAcquire(s.ctx, "p")))
	s.fails(b.CancelAcquire(s.ctx, "p"), ambassador.ErrAttributeAcquisitionWasNotRequested)
	s.ok(errors.Join(a.Offer(s.ctx, "p", "livery"), a.CancelOffer(s.ctx, "p")))
	s.fails(a.CancelOffer(s.ctx, "p"), ambassador.ErrAttributeDivestitureWasNotRequested)
	s.ok(errors.Join(a.Offer(s.ctx, "p", "livery"), a.Offer(s.ctx, "p"), a.CancelOffer(s.ctx, "p", "livery", "x")))
	s.ok(errors.Join(a.Divest(s.ctx, "p"), b.Acquire(s.ctx, "p")))
	for len(b.Owned("p")) < 2 {
		b.take(1)
	}
	s.equal(b.Owned("p"), []string{"HLAprivilegeToDeleteObject", "x"})
}

func TestMailboxRegions(t *testing.T) {
	s := newAirfield(t, rti.Options{})
	a, b := s.untimed(floatConfig{Name: "a", Publish: []string{"Plane", "Radio"}}), s.untimed(floatConfig{Name: "b"})
	at := func(lower, upper uint32) ambassador.Ranges {
		return ambassador.Ranges{"X": {Lower: lower, Upper: upper}}
	}
	s.fails(b.SubscribeIn(s.ctx, "west", "Plane"), ambassador.ErrInvalidRegion, "west")
	s.fails(b.SetRegion(s.ctx, "west", at(5, 5)), ambassador.ErrInvalidRangeBound)
	s.fails(b.SetRegion(s.ctx, "west", ambassador.Ranges{"Z": {Upper: 1}}), ambassador.ErrNameNotFound)
	s.ok(errors.Join(b.SetRegion(s.ctx, "west", at(0, 50)), b.SubscribeIn(s.ctx, "west", "Plane"), b.SubscribeIn(s.ctx, "west", "Radio")))
	s.fails(b.SubscribeIn(s.ctx, "west", "Plane", "livery"), ambassador.ErrInvalidRegionContext, `region "west" has the dimension X`)
	s.fails(b.DeleteRegion(s.ctx, "west"), ambassador.ErrRegionInUseForUpdateOrSubscription, `region "west" is in use`)
	s.ok(errors.Join(a.SetRegion(s.ctx, "p", at(50, 51)), a.RegisterIn(s.ctx, "p", "Plane", "p")))
	for _, x := range []uint32{50, 49, 70} {
		s.ok(errors.Join(a.SetRegion(s.ctx, "p", at(x, x+1)), a.Update(s.ctx, "p", ambassador.Values{"x": x}), a.SendIn(s.ctx, "p", "Radio", numbered(int(x)))))
	}
	b.gets("discover Plane p from=a", "in_scope Plane p x", "reflect Plane p from=a x=49", "interaction Radio from=a n=49", "out_of_scope Plane p x")
	s.ok(errors.Join(a.Unassociate(s.ctx, "p", "p"), a.Associate(s.ctx, "p", "p"), a.SendInAt(s.ctx, "p", "Radio", nil, 1)))
	b.gets("in_scope Plane p x", "out_of_scope Plane p x")
	s.ok(errors.Join(b.UnsubscribeIn(s.ctx, "west", "Plane"), b.UnsubscribeIn(s.ctx, "west", "Radio"), b.DeleteRegion(s.ctx, "west")))
}

func TestMailboxRetraction(t *testing.T) {
	s := newAirfield(t, rti.Options{})
	a := openBox(s.stage, floatConfig{Name: "a", Lookahead: 1, Unconstrained: true, Publish: planeClass})
	b, c := openBox(s.stage, floatConfig{Name: "b", Unregulated: true, Subscribe: planeClass}), s.untimed(floatConfig{Name: "c", Subscribe: planeClass})
	s.ok(errors.Join(a.Register(s.ctx, "Plane", "p"), a.DeleteAt(s.ctx, "p", 5)))
	s.ok(a.Retract(s.ctx, a.LastSent()))
	messages := c.take(4)
	s.equal(c.lines(messages), []string{"discover Plane p from=a", "remove Plane p from=a t=5", "retracted from=a", "discover Plane p from=a"})
	s.equal([]ambassador.Retraction{messages[1].Retraction, messages[2].Retraction}, []ambassador.Retraction{a.LastSent(), a.LastSent()})
	s.ok(a.UpdateAt(s.ctx, "p", ambassador.Values{"x": 1}, 6))
	a.step(a.Advance, 9, 9)
	b.step(b.Advance, 9, 9, "discover Plane p from=a", "reflect Plane p from=a t=6 x=1")
}

func TestTheManagementModelThroughAMailbox(t *testing.T) {
	s := newAirfield(t, rti.Options{})
	a := s.pilot("a")
	m := s.untimed(floatConfig{Name: "m", Publish: []string{"HLAenableTimeRegulation", "HLAresignFederationExecution"}, Subscribe: []string{"HLAreportMOMexception"}})
	s.ok(m.Subscribe(s.ctx, "HLAobjectRoot.HLAmanager.HLAfederate", "HLAfederateName", "HLAtimeRegulating"))
	s.equal(m.lines(m.take(4))[:2], []string{"discover HLAmanager.HLAfederate HLAfederate-a-1 from=RTI",
		"reflect HLAmanager.HLAfederate HLAfederate-a-1 from=RTI HLAfederateName=a HLAtimeRegulating=false"})
	target := binary.BigEndian.AppendUint32(nil, uint32(a.Handle()))
	regulate := ambassador.Values{"HLAfederate": target, "HLAlookahead": []byte{0x40, 0, 0, 0, 0, 0, 0, 0}}
	s.ok(m.Send(s.ctx, "HLAenableTimeRegulation", regulate))
	a.hears("regulating 0")
	s.equal(value(a.QueryLookahead()), 2.0)
	s.ok(m.Send(s.ctx, "HLAenableTimeRegulation", regulate))
	if lines := m.lines(m.take(2)); !strings.Contains(lines[0], "HLAtimeRegulating=true") || !strings.Contains(lines[1], "TimeRegulationAlreadyEnabled") {
		t.Errorf("got %q", lines)
	}
	s.ok(m.Send(s.ctx, "HLAresignFederationExecution", ambassador.Values{"HLAfederate": target, "HLAresignAction": "NoAction"}))
	s.fails(a.Evoke(s.ctx), ambassador.ErrFederateNotExecutionMember, "management model")
	m.gets("remove HLAmanager.HLAfederate HLAfederate-a-1 from=RTI")
}

// walker is a model whose every message depends on all that it has had.
type walker struct {
	Sum, Next int
	Lines     []string
}

func (w *walker) Save(string) ([]byte, error) { return json.Marshal(w) }
func (w *walker) Restore(state []byte) error  { *w = walker{}; return json.Unmarshal(state, w) }

// walk runs until the end, or until it would pass the time at which it is to be killed.
func (w *walker) walk(ctx context.Context, config floatConfig, killedAt float64) error {
	config.State, config.Lookahead, config.Publish, config.Subscribe = w, 1, []string{"Plane", "Note"}, []string{"Plane", "Note"}
	m, err := ambassador.Join(ctx, config)
	if err != nil {
		return err
	}
	if !m.Restored() {
		err = m.Register(ctx, "Plane", config.Name)
	}
	for err == nil && !m.Done() {
		now, messages, failure := m.Next(ctx, float64(w.Next))
		if err = failure; now > killedAt {
			err = errors.New("killed")
		}
		for _, message := range messages {
			if message.Timestamped || message.Kind == ambassador.Scheduled {
				w.Sum = (31*w.Sum + len(message.From) + int(message.Time)) % 1009
				w.Lines = append(w.Lines, fmt.Sprint(message.Kind, message.Object, message.Time, message.Name))
			}
		}
		if err == nil && now == float64(w.Next) && !m.Done() {
			w.Next += 1 + w.Sum%3
			err = errors.Join(m.UpdateAt(ctx, config.Name, ambassador.Values{"x": w.Sum}, now+1), m.SendAt(ctx, "Note", numbered(w.Sum), now+1+float64(w.Sum%9)))
			if err == nil && w.Sum%4 == 1 && w.Sum%9 > 0 {
				err = m.Retract(ctx, m.LastSent())
			}
			if err == nil && m.Turns() {
				err = m.Schedule(ctx, ambassador.Event[float64]{Name: fmt.Sprint(w.Sum), Time: now + 7})
			}
		}
	}
	return m.Finish(ctx, err)
}

// walkers runs three on an RTI of their own, and returns what each has had.
func walkers(t *testing.T, data string, options rti.FederationOptions, killedAt float64) (lines [3][]string) {
	s := newAirfield(t, rti.Options{Data: data})
	trace, err := os.OpenFile(filepath.Join(data, "trace"), os.O_RDWR|os.O_CREATE, 0o600)
	s.ok(err)
	options.Name, options.Modules, options.Federates, options.Until, options.Trace, options.NeedsAll = "depot", s.fom, []string{"a", "bb", "ccc"}, "200", trace, true
	federation, err := s.server.Create(options)
	s.ok(err)
	var waits []func() error
	for i, name := range options.Federates {
		w := &walker{Sum: i}
		waits = append(waits, s.beside(func() error {
			defer func() { lines[i] = w.Lines }()
			return w.walk(s.ctx, staged(s.stage, floatConfig{Name: name}), killedAt)
		}))
	}
	for _, wait := range waits {
		if err := wait(); killedAt >= 200 {
			s.ok(err)
		}
	}
	s.ok(errors.Join(federation.Close(), s.server.Close(), trace.Close()))
	return lines
}

func TestAResumedRunContinuesExactly(t *testing.T) {
	for name, turns := range map[string]*rti.Turns{"lookahead": nil, "turns": {}} {
		t.Run(name, func(t *testing.T) {
			plain, resumed := t.TempDir(), t.TempDir()
			want := walkers(t, plain, rti.FederationOptions{Turns: turns}, 200)
			options := rti.FederationOptions{Turns: turns, Checkpoints: &rti.Checkpoints{Every: "7"}}
			walkers(t, resumed, options, 60)
			options.Resume = true
			walkers(t, resumed, options, 130)
			s := &stage{T: t}
			s.equal(walkers(t, resumed, options, 200), want)
			wantTrace, _ := os.ReadFile(filepath.Join(plain, "trace"))
			gotTrace, _ := os.ReadFile(filepath.Join(resumed, "trace"))
			if s.equal(string(gotTrace), string(wantTrace)); bytes.Count(wantTrace, []byte("\n")) < 300 {
				t.Errorf("the trace is too short to show much: %s", wantTrace)
			}
		})
	}
}

func TestMailboxSaveAndRestore(t *testing.T) {
	data := t.TempDir()
	s := newAirfield(t, rti.Options{Data: data})
	mine, theirs := &walker{Sum: 1}, &walker{Sum: 2}
	a := openBox(s.stage, floatConfig{Name: "a", Lookahead: 1, State: mine, Publish: planeClass})
	b := openBox(s.stage, floatConfig{Name: "b", Lookahead: 1, State: theirs, Subscribe: planeClass})
	s.ok(errors.Join(a.Register(s.ctx, "Plane", "p"), a.Update(s.ctx, "p", ambassador.Values{"livery": 7}), a.UpdateAt(s.ctx, "p", ambassador.Values{"x": 5}, 5)))
	waiting := s.beside(func() error { return advanceErr(b.Next(s.ctx, 50)) })
	s.ok(s.reaches("b", "advancing"))
	s.ok(a.Save(s.ctx, "A/b"))
	mine.Sum = 10
	s.ok(a.Delete(s.ctx, "p"))

	files, _ := filepath.Glob(filepath.Join(data, "saves", "depot", "*"))
	s.equal(len(files), 1)
	whole, err := os.ReadFile(files[0])
	s.ok(errors.Join(err, os.WriteFile(files[0], whole[:len(whole)-1], 0o600)))
	s.fails(a.Restore(s.ctx, "A/b"), ambassador.ErrRTIUnable, files[0], "damaged")
	s.equal(mine.Sum, 10)
	s.ok(errors.Join(os.WriteFile(files[0], whole, 0o600), a.Restore(s.ctx, "A/b")))
	s.fails(waiting(), ambassador.ErrRestored)
	s.equal([]int{mine.Sum, theirs.Sum}, []int{1, 2})

	s.ok(a.SaveAt(s.ctx, "timed", 8))
	waiting = s.beside(func() error {
		_, messages, err := a.Advance(s.ctx, 9)
		if got := fmt.Sprint(a.lines(messages)); err == nil && (got != "[saved]" || messages[0].Err != nil || messages[0].Name != "timed") {
			err = fmt.Errorf("got %+v", messages)
		}
		return err
	})
	b.step(b.Next, 50, 5, "discover Plane p from=a", "reflect Plane p from=a livery=7", "reflect Plane p from=a t=5 x=5")
	b.step(b.Advance, 9, 9)
	s.ok(waiting())
	s.ok(a.Update(s.ctx, "p", ambassador.Values{"livery": 8}))
}

func TestAFederateWithNoStateSavesAndIsNotRestored(t *testing.T) {
	s := newAirfield(t, rti.Options{})
	a, b := s.untimed(floatConfig{Name: "a"}), s.actor("b")
	ctx, cancel := context.WithCancel(s.ctx)
	evoking := s.beside(func() (err error) {
		for err == nil {
			err = b.Evoke(ctx)
		}
		return err
	})
	s.ok(a.Save(s.ctx, "one"))
	s.fails(a.Restore(s.ctx, "one"), ambassador.ErrFederateFailed, "does not save its own state")
	s.ok(a.Publish(s.ctx, "Plane"))
	cancel()
	s.fails(evoking(), context.Canceled)
}

// The file is a checkpoint of the walkers, in format version 1. Never make it again.
func TestARunResumesFromASaveOfVersion1(t *testing.T) {
	s, data := &stage{T: t}, t.TempDir()
	s.ok(os.CopyFS(filepath.Join(data, "saves", "depot"), os.DirFS("testdata/version1")))
	want := walkers(t, t.TempDir(), rti.FederationOptions{Turns: &rti.Turns{}}, 200)
	s.equal(walkers(t, data, rti.FederationOptions{Turns: &rti.Turns{}, Resume: true}, 200), want)
}
