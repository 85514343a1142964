package main

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/load"
	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

func TestMain(m *testing.M) {
	playIfAsked()
	m.Run()
}

// play plays two rounds, and returns the operations of the second.
func play(s *stage, c *crew.Crew, units int) int {
	s.play(c, 1)
	return s.play(c, units).Operations
}

func TestBothSidesDoTheSameWork(t *testing.T) {
	server := rtitest.StartWith(t, rti.Options{FedPro: "127.0.0.1:0"})
	d := &daemon{RTI: server.URL(), FedPro: server.FedProAddr()}
	const units = 20
	want := map[string]int{"lockstep": units, "fedpro": units, "ring": 4 * units, "sparse": 400 * units, "stream": units, "pingpong": units}
	for _, w := range workloads {
		if w.processes > 8 || w.native != nil || w.queue != nil {
			continue
		}
		s := &stage{ctx: t.Context()}
		got, baseline := play(s, s.federation(d, w.role, w.processes, 0), units), play(s, s.baseline(w), units)
		if err := s.strike(); err != nil || got == 0 || got != baseline || want[w.role] != 0 && got != want[w.role] {
			t.Errorf("%s: %d operations, and %d through the relay (%v)", w.name, got, baseline, err)
		}
	}
	s := &stage{ctx: t.Context()}
	crowd, objects := play(s, s.federation(d, "crowd", 2, 11), units), play(s, s.federation(d, "objects", 2, 0), units)
	if err := s.strike(); err != nil || crowd != 11*units || objects != units {
		t.Errorf("%d grants and %d objects (%v)", crowd, objects, err)
	}
}

func TestRegions(t *testing.T) {
	s := &stage{ctx: t.Context()}
	got := play(s, s.federation(&daemon{RTI: rtitest.Start(t).URL()}, "regions", 4, 300), 5000)
	if err := s.strike(); err != nil || got != 5000 {
		t.Errorf("%d updates (%v)", got, err)
	}
}

func TestWrongArrivalsAreFaults(t *testing.T) {
	var p load.Payload
	data := p.Set(1, 2)
	if err := (load.Arrival{Sender: 1, Number: 2, Time: 3}).Check(data, 3); err != nil {
		t.Error(err)
	}
	for _, want := range []load.Arrival{{Sender: 0, Number: 2, Time: 3}, {Sender: 1, Number: 1, Time: 3}, {Sender: 1, Number: 2, Time: 4}} {
		if want.Check(data, 3) == nil {
			t.Errorf("%+v passed", want)
		}
	}
	alone := load.NewPhold(0, 2) // it never hears from the other
	if _, err := alone.Run(10, func(load.Event) error { return nil }); err != nil || alone.Verify(10) == nil {
		t.Errorf("a PHOLD run that lost messages passed (%v)", err)
	}
}

func TestAPlayersFaultEndsTheMeasurement(t *testing.T) {
	s := &stage{ctx: t.Context()}
	s.federation(&daemon{RTI: "nats://127.0.0.1:0"}, "ring", 4, 0)
	if err := s.strike(); err == nil || errors.Is(err, context.Canceled) || !strings.Contains(err.Error(), "ConnectionFailed") {
		t.Errorf("got %v", err)
	}
}

func TestCommand(t *testing.T) {
	run := func(args ...string) (status int, stdout, stderr string) {
		var out, log strings.Builder
		c := &command{bench: bench{rounds: 1, round: time.Millisecond}}
		status = cli.Program{Name: "benchmarks", Commands: c}.Run(t.Context(), args, &out, &log)
		return status, out.String(), log.String()
	}
	if status, _, stderr := run("--only", "ring,rnig"); status != 2 || !strings.Contains(stderr, `"rnig"`) {
		t.Errorf("status %d: %s", status, stderr)
	}
	status, stdout, stderr := run("--only", "stream,gateway-lockstep", "--json")
	var r struct{ Workloads []map[string]any }
	if err := json.Unmarshal([]byte(stdout), &r); status != 0 || err != nil || len(r.Workloads) != 2 {
		t.Fatalf("status %d (%v): %s%s", status, err, stdout, stderr)
	}
	if w := r.Workloads[0]; w["name"] != "stream" || w["rate"].(float64) <= 0 || w["baseline"].(float64) <= 0 || w["against"] != "lockstep-2" {
		t.Errorf("got %v", w)
	}
}
