package host_test

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/timemgmt"
)

func TestARecordingLastsWhileItIsLookedAt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // whose sleeps take no time
		s := newStage(t)
		s.join("f", "a")
		f := s.Find("f")
		first := f.Watch().Recording()
		for range 3 {
			if time.Sleep(9 * time.Second); f.Watch().Recording() != first {
				t.Fatal("the recording ended under its lease")
			}
		}
		if time.Sleep(11 * time.Second); f.Watch().Recording() == first {
			t.Error("the recording outlasted its lease")
		}
	})
}

func TestTheBlockedShareLeavesOutPauses(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newStage(t)
		a, b := s.join("f", "a"), s.join("f", "b")
		b.call(wire.Message{Op: wire.EnableRegulation, Limit: 1})
		a.call(wire.Message{Op: wire.EnableConstraint})
		control := func(name string) {
			if _, err := s.Control(host.Order{Federation: "f", Control: name}); err != nil {
				t.Fatal(err)
			}
		}
		time.Sleep(time.Second)
		a.advance(100)
		time.Sleep(time.Second)
		control("pause")
		time.Sleep(time.Hour)
		control("resume")
		time.Sleep(2 * time.Second)
		got := s.Find("f").Status()
		if got.Holder != "b" || got.Federates[0].BlockedShare != 0.75 || got.Federates[1].BlockedShare != 0 {
			t.Errorf("the status is %+v", got)
		}
	})
}

func TestARecordingOutlastsItsLeaseOnlyInAPause(t *testing.T) {
	for _, pace := range []float64{0, 1} {
		synctest.Test(t, func(t *testing.T) {
			s := newStage(t)
			f, err := s.Create(host.Spec{Config: core.Config{Name: "f", Time: timemgmt.Integer64}, Watched: true, Paused: true, Pace: pace})
			if err != nil {
				t.Fatal(err)
			}
			s.join("f", "a")
			first := f.Watch().Recording()
			if time.Sleep(time.Hour); f.Watch().Recording() != first {
				t.Fatalf("at the pace %v, the recording of a paused federation ended", pace)
			}
			time.Sleep(time.Hour)
			if _, err := s.Control(host.Order{Federation: "f", Control: "resume"}); err != nil {
				t.Fatal(err)
			}
			if time.Sleep(11 * time.Second); f.Watch().Recording() == first {
				t.Errorf("at the pace %v, the recording outlasted the pause and its lease", pace)
			}
		})
	}
}
