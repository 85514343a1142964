package host_test

import (
	"slices"
	"testing"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/timemgmt"
)

func TestPanicEndsOnlyItsOwnFederation(t *testing.T) {
	for name, provoke := range map[string]func(faulty, peer *federate){
		"in a call": func(faulty, _ *federate) { faulty.serve(wire.Message{Op: wire.QueryTime}) },
		"in a loss": func(_, peer *federate) { peer.Lose("its link broke") },
	} {
		t.Run(name, func(t *testing.T) {
			s := newStage(t)
			faulty, peer, outsider := s.join("road", "faulty"), s.join("road", "peer"), s.join("rail", "outsider")
			faulty.faulty = true
			provoke(faulty, peer)

			s.wantFederations("rail")
			s.wantLogged(1, "level=ERROR", "federation=road", "broken outlet", "stack=")
			want := []string{"an internal fault of the RTI ended the federation: broken outlet"}
			for _, f := range []*federate{faulty, peer} {
				if !slices.Equal(f.closings, want) {
					t.Errorf("%s was closed with %q, want %q", f.name, f.closings, want)
				}
			}
			if peer.serve(wire.Message{Op: wire.QueryTime}); peer.last.Op != 0 {
				t.Errorf("the ended federation answered with op %d", peer.last.Op)
			}
			if outsider.advance(1); outsider.closings != nil {
				t.Errorf("the outsider was closed with %q", outsider.closings)
			}
			s.join("road", "faulty").advance(1)
		})
	}
}

func TestPanicInAJoinRefusesIt(t *testing.T) {
	s := newStage(t)
	s.join("road", "faulty").faulty = true
	module := routes(t)
	_, err := s.Join(host.Application{
		Applicant: core.Applicant{Name: "late", Modules: []*omt.Module{module}}, Federation: "road", Time: timemgmt.Integer64,
	}, &federate{t: t, faulty: true})
	if err == nil {
		t.Error("the join succeeded")
	}
	s.wantFederations()
}

func TestTransientFederationEndsWithItsLastMember(t *testing.T) {
	for name, leave := range departures {
		t.Run(name, func(t *testing.T) {
			s := newStage(t)
			first, last := s.join("road", "first"), s.join("road", "last")
			leave(first)
			s.wantFederations("road")
			leave(last)
			s.wantFederations()
			s.wantLogged(1, "federation ended", "its last federate left")

			// A link that closes late must not end the next federation of that name.
			s.join("road", "last")
			last.Lose("its link closed")
			s.wantFederations("road")
		})
	}
}

func TestCreatedFederationOutlastsItsMembers(t *testing.T) {
	s := newStage(t)
	if _, err := s.Create(host.Spec{Config: core.Config{Name: "road", Time: timemgmt.Integer64}}); err != nil {
		t.Fatal(err)
	}
	s.join("road", "only").resign()
	s.wantFederations("road")
}
