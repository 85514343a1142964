package host_test

import (
	"log/slog"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/timemgmt"
)

func routes(t *testing.T) *omt.Module {
	t.Helper()
	module, err := omt.Parse("routes.fed", []byte(`(FED (Federation routes) (FEDversion v1.3)
		(interactions (class InteractionRoot reliable receive
			(class Route0 reliable receive) (class Route1 reliable receive) (class Route2 reliable receive))))`))
	if err != nil {
		t.Fatal(err)
	}
	return module
}

const queueLimit = 1 << 30 // more than any backlog here

// stage is a host whose log can be read.
type stage struct {
	*host.Host
	t   *testing.T
	log strings.Builder
}

func newStage(t *testing.T) *stage {
	s := &stage{t: t}
	s.Host = host.New(host.Settings{Log: slog.New(slog.NewTextHandler(&s.log, nil)), QueueLimit: queueLimit, Grace: time.Minute})
	return s
}

// wantLogged checks how many lines of the log hold all the parts.
func (s *stage) wantLogged(want int, parts ...string) {
	s.t.Helper()
	got := 0
	for line := range strings.Lines(s.log.String()) {
		if !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(line, part) }) {
			got++
		}
	}
	if got != want {
		s.t.Fatalf("%d lines hold %q, want %d:\n%s", got, parts, want, &s.log)
	}
}

func (s *stage) wantFederations(want ...string) {
	s.t.Helper()
	var got []string
	for _, f := range s.Federations() {
		got = append(got, f.Name())
	}
	if !slices.Equal(got, want) {
		s.t.Fatalf("the federations are %q, want %q", got, want)
	}
}

func (s *stage) join(federation, name string) *federate {
	s.t.Helper()
	f := &federate{t: s.t, name: name}
	var err error
	f.Member, err = s.Join(host.Application{
		Applicant:  core.Applicant{Name: name, Modules: []*omt.Module{routes(s.t)}},
		Federation: federation, Time: timemgmt.Integer64, Create: true,
	}, f)
	if err != nil {
		s.t.Fatal(err)
	}
	return f
}

// federate is a member and its outlet.
type federate struct {
	*host.Member
	t    *testing.T
	name string

	backlog int  // what Flush reports
	faulty  bool // Put panics
	silence time.Duration

	last     wire.Message
	owed     int // bytes sent, less the credit given
	closings []string
}

func (f *federate) Put(m *wire.Message) {
	if f.faulty {
		panic("broken outlet")
	}
	f.last = wire.Message{Op: m.Op, Text: m.Text}
}

func (f *federate) Flush() int       { return f.backlog }
func (f *federate) Credit(bytes int) { f.owed -= bytes }
func (f *federate) Close(why string) { f.closings = append(f.closings, why) }

type batch []*wire.Message

func (b *batch) Next() (call *wire.Message) {
	if len(*b) > 0 {
		call, *b = (*b)[0], (*b)[1:]
	}
	return call
}

const callSize = 100

func (f *federate) serve(call wire.Message) {
	f.last = wire.Message{}
	f.owed += callSize
	f.Serve(&batch{&call}, callSize)
}

// call serves a call that must succeed.
func (f *federate) call(call wire.Message) {
	f.t.Helper()
	if f.serve(call); f.last.Op != wire.Reply {
		f.t.Fatalf("%s: op %d was answered by op %d %q", f.name, call.Op, f.last.Op, f.last.Text)
	}
}

func (f *federate) advance(to uint64) {
	f.t.Helper()
	f.call(wire.Message{Op: wire.Advance, Code: uint32(timemgmt.TimeAdvanceRequest), Time: to})
}

func (f *federate) resign() {
	f.t.Helper()
	f.call(wire.Message{Op: wire.Resign})
}

var departures = map[string]func(*federate){
	"resigns": (*federate).resign,
	"is lost": func(f *federate) { f.Lose("its link broke") },
}

func (f *federate) Silence() (time.Duration, bool) { return f.silence, false }
