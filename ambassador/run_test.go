package ambassador_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/rti"
)

func TestEachPhaseBringsJustItsOwnData(t *testing.T) {
	const phases = 30
	s, names := newStage(t), []string{"c", "a", "b"}
	s.create(rti.FederationOptions{Federates: names, Phases: phases})
	s.ok(s.together(names, floatConfig{Publish: noteClass, Subscribe: noteClass}, func(_ int, mb *ambassador.Mailbox[float64]) error {
		others := strings.Split(strings.Replace("abc", mb.Name(), "", 1), "")
		for phase := range mb.Phases() {
			sendErr := mb.Send(s.ctx, "Note", numbered(phase))
			messages, err := mb.EndPhase(s.ctx)
			got := fmt.Sprint(box[float64]{mb, s}.lines(messages))
			if want := fmt.Sprintf("[interaction Note from=%s n=%d interaction Note from=%s n=%[2]d]", others[0], phase, others[1]); got != want {
				return errors.Join(sendErr, err, fmt.Errorf("%s got %s, want %s", mb.Name(), got, want))
			}
		}
		if _, err := mb.EndPhase(s.ctx); err == nil || mb.Phases() != phases {
			return fmt.Errorf("after %d phases, one more gives %v", mb.Phases(), err)
		}
		return nil
	}))
}

func TestAFederateSetsTheStopTime(t *testing.T) {
	for _, turns := range []*rti.Turns{nil, {}} {
		s, names := newStage(t), []string{"a", "b"}
		var trace strings.Builder
		federation := s.create(rti.FederationOptions{Federates: names, Until: "100", Turns: turns, Trace: &trace})
		var heard []string
		s.ok(s.together(names, floatConfig{Lookahead: 1, Publish: noteClass, Subscribe: noteClass}, func(i int, mb *ambassador.Mailbox[float64]) (err error) {
			if i == 0 {
				err = errors.Join(mb.SendAt(s.ctx, "Note", nil, 7), mb.SendAt(s.ctx, "Note", nil, 8), advanceErr(mb.Advance(s.ctx, 3)), mb.SetStopTime(s.ctx, 7))
			}
			for err == nil && !mb.Done() {
				var messages []ambassador.Message[float64]
				if _, messages, err = mb.Advance(s.ctx, 50); i == 1 {
					heard = append(heard, box[float64]{mb, s}.lines(messages)...)
				}
			}
			if mb.Now() != 7 || mb.Until() != 7 {
				return errors.Join(err, fmt.Errorf("%s ends at %v of %v", mb.Name(), mb.Now(), mb.Until()))
			}
			return err
		}))
		s.ok(federation.Close())
		s.equal(heard, []string{"interaction Note from=a t=7"})
		s.equal(strings.Count(trace.String(), "\n"), 1)
	}
}

func TestProperties(t *testing.T) {
	type settings struct {
		Berths int
		Name   string
	}
	for text, want := range map[string]string{
		``:                 "{2 x} <nil>",
		`{"berths":3}`:     "{3 x} <nil>",
		`{"berths":1e2}`:   "{100 x} <nil>",
		`{"births":3}`:     `{2 x} the model has no property "births"`,
		`{"berths":"few"}`: "{2 x} the property berths is string, and the model wants int",
	} {
		t.Setenv("TACTUS_PROPERTIES", text)
		v := settings{2, "x"}
		err := ambassador.Properties(&v)
		if got := fmt.Sprint(v, err); !strings.HasPrefix(got, want) {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
}

func TestPropertiesMatchFieldsWhateverTheirSpelling(t *testing.T) {
	type crane struct{ LiftRate int }
	type common struct{ MeanGap int }
	type settings struct {
		common
		Cranes []crane
		ByPier map[string]crane
		Limit  int `json:"max_wait"`
	}
	for text, want := range map[string]string{
		`{"mean_gap":1,"cranes":[{"lift-rate":2}],"by_pier":{"north_a":{"lift_rate":3}},"max_wait":4}`: "{{1} [{2}] map[north_a:{3}] 4} <nil>",

		`{"mean_gap":1,"MeanGap":2}`:        `the properties "MeanGap" and "mean_gap" are the same`,
		`{"cranes":[{"lift_rate":"fast"}]}`: "lift_rate is string",
		`{"mean_gaps":1}`:                   `no property "mean_gaps"`,
	} {
		t.Setenv("TACTUS_PROPERTIES", text)
		var v settings
		err := ambassador.Properties(&v)
		if got := fmt.Sprint(v, err); !strings.Contains(got, want) {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
}
