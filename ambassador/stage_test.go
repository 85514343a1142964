package ambassador_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
	"github.com/tactus-rti/tactus/rti/status"
)

// stage is an RTI for one test, whose federates meet in the federation "depot".
type stage struct {
	*testing.T
	ctx    context.Context // its deadline turns a hang into a failure
	server *rti.Server
	fom    []*omt.Module
}

func newStage(t *testing.T) *stage { return newStageWith(t, rti.Options{}) }

func newStageWith(t *testing.T, options rti.Options) *stage {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
	t.Cleanup(cancel)
	s := &stage{T: t, ctx: ctx, server: rtitest.StartWith(t, options)}
	depot, err := omt.ReadFile("testdata/depot.xml")
	s.ok(err)
	s.fom = []*omt.Module{depot}
	return s
}

func (s *stage) ok(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// fails checks that err matches want, and says all the words.
func (s *stage) fails(err, want error, words ...string) {
	s.Helper()
	if !errors.Is(err, want) {
		s.Fatalf("got error %v, want %v", err, want)
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			s.Fatalf("error %q does not say %q", err, word)
		}
	}
}

func (s *stage) equal(got, want any) {
	s.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		s.Fatalf("-want +got:\n%s", diff)
	}
}

// errOf drops the result that comes with an error.
func errOf[V any](_ V, err error) error { return err }

// beside runs work on a goroutine. The function returned waits for its error.
func (s *stage) beside(work func() error) func() error {
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		err = work()
	}()
	return func() error { <-done; return err }
}

// waitUntil polls, for the RTI's status is nothing that one can wait on.
func (s *stage) waitUntil(what string, happened func() bool) error {
	ticker := time.NewTicker(time.Millisecond)
	defer ticker.Stop()
	for !happened() {
		select {
		case <-ticker.C:
		case <-s.ctx.Done():
			return fmt.Errorf("waiting until %s: %w", what, s.ctx.Err())
		}
	}
	return nil
}

// reaches waits until the RTI shows the named federate in a state.
func (s *stage) reaches(name, state string) error {
	return s.waitUntil(name+" is "+state, func() bool { return s.statusOf(name).State == state })
}

// statusOf returns the zero status for a federate that is not joined.
func (s *stage) statusOf(name string) status.Federate {
	for _, federation := range s.server.Status().Federations {
		if i := slices.IndexFunc(federation.Federates, func(f status.Federate) bool { return f.Name == name }); i >= 0 {
			return federation.Federates[i]
		}
	}
	return status.Federate{}
}

// cancelledAt returns a context that ends when the named federate is in a state.
func (s *stage) cancelledAt(name, state string) context.Context {
	ctx, cancel := context.WithCancel(s.ctx)
	wait := s.beside(func() error {
		defer cancel()
		return s.reaches(name, state)
	})
	s.Cleanup(func() { s.ok(wait()) })
	return ctx
}

func (s *stage) cancelled() context.Context {
	ctx, cancel := context.WithCancel(s.ctx)
	cancel()
	return ctx
}

func (s *stage) connect(address string) *ambassador.Conn {
	s.Helper()
	conn, err := ambassador.Connect(s.ctx, address)
	s.ok(err)
	s.Cleanup(func() { s.ok(conn.Close()) })
	return conn
}

// vehicles returns a module that says more about the class Vehicle.
func (s *stage) vehicles(name, inside string) *omt.Module {
	s.Helper()
	module, err := omt.Parse(name, []byte(`<objectModel><objects><objectClass><name>HLAobjectRoot</name>
		<objectClass><name>Vehicle</name>`+inside+`</objectClass></objectClass></objects></objectModel>`))
	s.ok(err)
	return module
}
