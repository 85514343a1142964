package stepped_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/ambassador/stepped"
	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

type messages = []ambassador.Message[float64]

// diarist sends in each phase and step, and notes each call with the times of its messages.
type diarist struct {
	mb    *ambassador.Mailbox[float64]
	diary []string
	after func(entry string) error
}

func (d *diarist) note(entry string, ms messages) error {
	for _, m := range ms {
		if m.Timestamped {
			entry += fmt.Sprint(" <", m.Time)
		} else {
			entry += " <data"
		}
	}
	if d.diary = append(d.diary, entry); d.after != nil {
		return d.after(entry)
	}
	return nil
}

func (d *diarist) Initialize(ctx context.Context, mb *ambassador.Mailbox[float64], phase int, ms messages) (err error) {
	if d.mb = mb; mb.Phases() > 0 {
		err = mb.Send(ctx, "PushButton", nil)
	}
	return errors.Join(err, d.note(fmt.Sprint("phase ", phase), ms))
}

func (d *diarist) Execute(ctx context.Context, to float64, ms messages) error {
	return errors.Join(d.mb.SendAt(ctx, "PushButton", nil, to), d.note(fmt.Sprint("to ", to), ms))
}

func (d *diarist) Terminate(_ context.Context, ms messages) error { return d.note("end", ms) }
func (d *diarist) Pause()                                         { _ = d.note("pause", nil) }
func (d *diarist) Resume()                                        { _ = d.note("resume", nil) }

func create(t *testing.T, options rti.FederationOptions) *rti.Server {
	server := rtitest.StartWith(t, rti.Options{HTTP: "127.0.0.1:0"})
	options.Name, options.Modules = "f", []*omt.Module{fom.Traffic()}
	if _, err := server.Create(options); err != nil {
		t.Fatal(err)
	}
	return server
}

func (d *diarist) run(t *testing.T, server *rti.Server, name, step string, periods ...stepped.Period[float64]) error {
	return stepped.Run(t.Context(), ambassador.Config[float64]{
		RTI: server.URL(), Federation: "f", Name: name, Step: step, Publish: []string{"PushButton"}, Subscribe: []string{"PushButton"},
	}, d, periods...)
}

func (d *diarist) want(t *testing.T, diary string) {
	t.Helper()
	if diff := cmp.Diff(diary, strings.Join(d.diary, ", ")); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func TestWhatEachStepSees(t *testing.T) {
	for _, test := range []struct {
		turns         *rti.Turns
		first, second string
	}{
		{nil,
			"phase 1, phase 2 <data, to 0.1 <data, to 0.2, to 0.25 <0.2, end <0.25",
			"phase 1, phase 2 <data, to 0.2 <data, to 0.25 <0.1 <0.2, end <0.25"},
		{&rti.Turns{},
			"phase 1, phase 2 <data, to 0.1 <data, to 0.2, to 0.25 <0.2, end",
			"phase 1, phase 2 <data, to 0.2 <data <0.1 <0.2, to 0.25 <0.25, end"},
	} {
		server := create(t, rti.FederationOptions{Federates: []string{"z", "a"}, Phases: 2, Until: "0.25", Turns: test.turns})
		first, second, done := &diarist{}, &diarist{}, make(chan error)
		go func() { done <- first.run(t, server, "z", "0.1") }()
		if err := errors.Join(second.run(t, server, "a", "1/5"), <-done); err != nil {
			t.Fatal(err)
		}
		first.want(t, test.first)
		second.want(t, test.second)
	}
}

func TestPeriods(t *testing.T) {
	d := &diarist{}
	period := func(name, length string) stepped.Period[float64] {
		return stepped.Period[float64]{Length: length, Complete: func(_ context.Context, n int64) error { return d.note(fmt.Sprint(name, n), nil) }}
	}
	if err := d.run(t, create(t, rti.FederationOptions{Until: "0.6"}), "a", "0.1", period("day", "0.3"), period("shift", "0.25")); err != nil {
		t.Fatal(err)
	}
	d.want(t, "phase 1, to 0.1, to 0.2, to 0.3, day1, shift1, to 0.4, to 0.5, shift2, to 0.6, day2, end")
}

func TestPauseResumeAndStop(t *testing.T) {
	server := create(t, rti.FederationOptions{Turns: &rti.Turns{}})
	controls := map[string][]string{"to 2": {"pause"}, "pause": {"resume"}, "to 3": {"stop"}}
	d := &diarist{after: func(entry string) error {
		for _, control := range controls[entry] {
			request, _ := http.NewRequest(http.MethodPost, "http://"+server.HTTPAddr()+"/api/federations/f/"+control, nil)
			request.Close = true
			response, err := http.DefaultClient.Do(request)
			if err != nil {
				return err
			}
			_ = response.Body.Close()
		}
		return nil
	}}
	if err := d.run(t, server, "a", "1"); err != nil {
		t.Fatal(err)
	}
	d.want(t, "phase 1, to 1, to 2, pause, resume, to 3, end")
}

func TestFaults(t *testing.T) {
	server := create(t, rti.FederationOptions{Until: "5"})
	failing := &diarist{after: func(entry string) error { return map[string]error{"to 2": errors.New("no fuel")}[entry] }}
	for want, err := range map[string]error{
		"in the step to 2: no fuel":     failing.run(t, server, "a", "1"),
		"the federate has no step":      new(diarist).run(t, server, "a", ""),
		`"-1" is not a positive`:        new(diarist).run(t, server, "a", "-1"),
		`the length of a period: "day"`: new(diarist).run(t, server, "a", "1", stepped.Period[float64]{Length: "day"}),
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	failing.want(t, "phase 1, to 1, to 2")
}
