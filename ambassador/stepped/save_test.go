package stepped_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/ambassador/stepped"
	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

// keeper is a diarist whose diary is saved.
type keeper struct {
	diarist
	restores int
}

func (k *keeper) Save(string) ([]byte, error) { return json.Marshal(k.diary) }
func (k *keeper) Restore(state []byte) error  { return json.Unmarshal(state, &k.diary) }

func (k *keeper) Restored(_ context.Context, mb *ambassador.Mailbox[float64]) error {
	k.mb = mb
	k.restores++
	return nil
}

func (k *keeper) run(t *testing.T, server *rti.Server, name, step string) error {
	return stepped.Run(t.Context(), ambassador.Config[float64]{
		RTI: server.URL(), Federation: "f", Name: name, Step: step, State: k, Publish: []string{"PushButton"}, Subscribe: []string{"PushButton"},
	}, k, stepped.Period[float64]{Length: "0.7", Complete: func(_ context.Context, n int64) error { return k.note(fmt.Sprint("week", n), nil) }})
}

// pair runs two keepers on a new RTI. The first has a hook.
func pair(t *testing.T, data string, options rti.FederationOptions, after func(k *keeper, entry string) error) (a, b *keeper, err error) {
	server := rtitest.StartWith(t, rti.Options{Data: data})
	options.Name, options.Modules, options.Federates, options.Phases, options.NeedsAll = "f", []*omt.Module{fom.Traffic()}, []string{"a", "b"}, 2, true
	if _, err := server.Create(options); err != nil {
		t.Fatal(err)
	}
	a, b = &keeper{}, &keeper{}
	if after != nil {
		a.after = func(entry string) error { return after(a, entry) }
	}
	done := make(chan error)
	go func() { done <- b.run(t, server, "b", "0.25") }()
	err = errors.Join(a.run(t, server, "a", "0.1"), <-done)
	return a, b, errors.Join(err, server.Close())
}

func bothWays(t *testing.T, test func(t *testing.T, options rti.FederationOptions, wantSame func(a, b *keeper, err error))) {
	for name, turns := range map[string]*rti.Turns{"side by side": nil, "turns": {}} {
		t.Run(name, func(t *testing.T) {
			options := rti.FederationOptions{Turns: turns, Until: "3.05"}
			calmA, calmB, err := pair(t, "", options, nil)
			if err != nil || !slices.Contains(calmA.diary, "week4") {
				t.Fatal(err, calmA.diary)
			}
			test(t, options, func(a, b *keeper, err error) {
				t.Helper()
				if err != nil || a.restores != 1 || b.restores != 1 {
					t.Fatalf("%v, after %d and %d restores", err, a.restores, b.restores)
				}
				a.want(t, strings.Join(calmA.diary, ", "))
				b.want(t, strings.Join(calmB.diary, ", "))
			})
		})
	}
}

func TestAResumedModelRepeatsAndSkipsNothing(t *testing.T) {
	bothWays(t, func(t *testing.T, options rti.FederationOptions, wantSame func(a, b *keeper, err error)) {
		for _, test := range []struct{ every, failsAt string }{{"0.1", "to 0.3"}, {"0.7", "to 1.7"}, {"0.25", "week3"}, {"1/3", "to 2.9"}} {
			data, options := t.TempDir(), options
			options.Checkpoints = &rti.Checkpoints{Every: test.every}
			_, _, err := pair(t, data, options, func(_ *keeper, entry string) error {
				return map[bool]error{true: errors.New("killed")}[strings.HasPrefix(entry, test.failsAt)]
			})
			if !strings.Contains(fmt.Sprint(err), "killed") {
				t.Fatal(err)
			}
			options.Resume = true
			wantSame(pair(t, data, options, nil))
		}
	})
}

func TestAModelGoesBackToASave(t *testing.T) {
	bothWays(t, func(t *testing.T, options rti.FederationOptions, wantSame func(a, b *keeper, err error)) {
		for _, savesAt := range []string{"phase 1", "phase 2", "to 0.6"} {
			wantSame(pair(t, "", options, func(k *keeper, entry string) error {
				switch {
				case k.restores > 0:
				case strings.HasPrefix(entry, savesAt):
					return k.mb.Federate().RequestFederationSave(t.Context(), "s") // which does not wait
				case entry == "week2":
					return k.mb.Restore(t.Context(), "s")
				}
				return nil
			}))
		}
	})
}

func TestWhatCannotBeSavedIsRefused(t *testing.T) {
	_, _, inStep := pair(t, "", rti.FederationOptions{Until: "1"}, func(k *keeper, _ string) error { return k.mb.Save(t.Context(), "s") })
	noRestorer := stepped.Run(t.Context(), ambassador.Config[float64]{State: &keeper{}}, &diarist{})
	for want, err := range map[string]error{"saved only between its steps": inStep, "*stepped_test.diarist needs the method Restored": noRestorer} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
