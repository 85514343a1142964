package ambassador_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/rti"
)

// hesitant is a state that is ready every other time.
type hesitant struct {
	ready bool
	saved []string
}

func (h *hesitant) Save(label string) ([]byte, error) {
	if h.ready = !h.ready; h.ready {
		return nil, ambassador.ErrStateNotReady
	}
	h.saved = append(h.saved, label)
	return nil, nil
}

func (*hesitant) Restore([]byte) error { return nil }

func TestASaveIsRepeatedAfterFinishSave(t *testing.T) {
	s, state := newAirfield(t, rti.Options{}), &hesitant{}
	a := s.untimed(floatConfig{Name: "a", State: state})
	for range 2 {
		s.fails(a.Save(s.ctx, "one"), ambassador.ErrStateNotReady)
		s.ok(errors.Join(a.FinishSave(s.ctx), a.FinishSave(s.ctx), a.Save(s.ctx, "one")))
	}
	s.equal(state.saved, []string{"one", "one"})

	// One that has gone on to another wait does not repeat.
	s.fails(a.Save(s.ctx, "one"), ambassador.ErrStateNotReady)
	s.ok(a.FinishSave(s.ctx))
	_, err := a.Poll(s.ctx, 0)
	s.ok(err)
	s.fails(a.Save(s.ctx, "one"), ambassador.ErrStateNotReady)
}

func TestAnotherRequestDoesNotGetTheOutcomeOfASave(t *testing.T) {
	s, state := newAirfield(t, rti.Options{}), &hesitant{}
	a := s.untimed(floatConfig{Name: "a", State: state})
	s.fails(a.Save(s.ctx, "one"), ambassador.ErrStateNotReady)
	s.fails(a.Save(s.ctx, "two"), ambassador.ErrStateNotReady)
	s.fails(a.Restore(s.ctx, "three"), ambassador.ErrRTIUnable, `the save "three" cannot be restored`, "no such save")
	s.equal(state.saved, []string{"one", "two"})
	s.ok(a.Restore(s.ctx, "two"))
}

// clockwatcher notes the time of each save.
type clockwatcher struct {
	now   func() float64
	times []float64
}

func (c *clockwatcher) Save(string) ([]byte, error) {
	c.times = append(c.times, c.now())
	return nil, nil
}

func (*clockwatcher) Restore([]byte) error { return nil }

func TestTheHorizonSkipsNoCheckpoint(t *testing.T) {
	s, state := newAirfield(t, rti.Options{}), &clockwatcher{}
	_, err := s.server.Create(rti.FederationOptions{Name: "depot", Modules: s.fom, Until: "500", Checkpoints: &rti.Checkpoints{Every: "100"}})
	s.ok(err)
	a := openBox(s.stage, floatConfig{Name: "a", Lookahead: 1, State: state})
	for state.now = a.Now; !a.Done(); {
		s.ok(advanceErr(a.Advance(s.ctx, a.Now()+1)))
	}
	s.equal(fmt.Sprint(state.times), "[100 200 300 400]")
}

// savedBy advances to t, and returns the outcomes of timed saves.
func savedBy(s *stage, a *ambassador.Mailbox[float64], t float64) (outcomes []string) {
	_, messages, err := a.Advance(s.ctx, t)
	s.ok(err)
	for _, m := range messages {
		outcomes = append(outcomes, fmt.Sprint(m.Name, ": ", m.Err))
	}
	return outcomes
}

func TestATimedSaveThatIsReplacedSaysSo(t *testing.T) {
	s := newAirfield(t, rti.Options{})
	a := openBox(s.stage, floatConfig{Name: "a", Lookahead: 1})
	s.ok(errors.Join(a.SaveAt(s.ctx, "one", 5), a.SaveAt(s.ctx, "two", 6)))
	s.equal(savedBy(s.stage, a.Mailbox, 10), []string{`one: a request for the save "two" has replaced it`, "two: <nil>"})
	s.ok(errors.Join(a.SaveAt(s.ctx, "three", 15), a.Save(s.ctx, "four")))
	s.equal(savedBy(s.stage, a.Mailbox, 20), []string{`three: a request for the save "four" has replaced it`})
}

func TestATimedSaveIsNotDisturbedByCheckpoints(t *testing.T) {
	data := t.TempDir()
	for _, resume := range []bool{false, true} {
		s := newAirfield(t, rti.Options{Data: data})
		_, err := s.server.Create(rti.FederationOptions{
			Name: "depot", Modules: s.fom, Federates: []string{"a"}, Until: "15", Checkpoints: &rti.Checkpoints{Every: "10"}, Resume: resume,
		})
		s.ok(err)
		a := openBox(s.stage, floatConfig{Name: "a", Lookahead: 1, State: &walker{}})
		if !resume {
			s.ok(advanceErr(a.Advance(s.ctx, 10))) // the checkpoint begins with this grant
			s.ok(a.SaveAt(s.ctx, "mine", 12))
		}
		s.equal(savedBy(s.stage, a.Mailbox, 15), []string{"mine: <nil>"})
		s.ok(errors.Join(a.Resign(s.ctx), s.server.Close()))
	}
}
