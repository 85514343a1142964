package rti

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/rti/internal/store"
	"github.com/tactus-rti/tactus/rti/status"
	"github.com/tactus-rti/tactus/timemgmt"
)

// FederationOptions describe a federation that the embedding program creates.
// Federates can also create their own, through the ambassador.
type FederationOptions struct {
	Name    string
	Modules []*omt.Module // the management model is added
	Time    timemgmt.Kind

	// Federates names those of a common start. No time advances until each has
	// joined and declared what it publishes and subscribes to.
	Federates []string
	// NeedsAll makes the loss or failure of one of those a [Federation.Abort], before
	// anyone has been granted a time that it held back.
	NeedsAll bool

	// Phases is how many rounds of initial data they then exchange.
	Phases int

	// Until is the end of the run, if it has one.
	Until json.Number
	// Pace, if above zero, is how much logical time passes in a second.
	Pace float64
	// Turns, if set, makes the federation one shared event queue, on which ties go to
	// the federates in the order of Federates.
	Turns *Turns

	// Paused makes it begin as after an operator's pause.
	Paused bool
	// Watched keeps its values for the console from the start, if that opens within 10 s
	// of when time first runs.
	Watched bool
	// Plan, if set, is what the console's plan view shows.
	Plan *status.Plan

	// Trace, if set, gets a JSON line for each message sent in timestamp order.
	Trace io.Writer

	// Checkpoints, if set, has the RTI save the federation at intervals.
	Checkpoints *Checkpoints
	// Resume restores the last of those in place of the common start, which then waits only
	// for the federates that it has. If Trace is a file that is open for reading too, and begins
	// with that checkpoint's trace, it is continued from there. Any other file is emptied.
	Resume bool
}

// Checkpoints are saves under the label "checkpoint", each of which replaces the last.
type Checkpoints struct {
	// Every is an interval of logical time: a decimal number, or a fraction such as "1/24".
	Every string
	// Finished, if set, is asked whether the federates that have resigned ended well. If it
	// says no, the checkpoint is left out, as a resumed run would go on without them. Otherwise
	// the checkpoint keeps the note, which may be nil. No time advances meanwhile.
	Finished func(resigned []string) (note []byte, ok bool)
}

// Checkpoint describes the last checkpoint of a federation.
type Checkpoint struct {
	Time json.Number // of its furthest constrained federate
	Note []byte      // from [Checkpoints].Finished
}

// ErrNoSave means that there is no such save.
var ErrNoSave = store.ErrNotFound

// Checkpoint reads a federation's last checkpoint. It fails if that is damaged, and with
// [ErrNoSave]. The error begins with the checkpoint's place.
func (s *Server) Checkpoint(federation string) (Checkpoint, error) {
	save, err := s.host.Load(federation, core.CheckpointLabel)
	if err != nil {
		return Checkpoint{}, err
	}
	kind := timemgmt.Float64
	if save.TimeType != kind.String() {
		kind = timemgmt.Integer64
	}
	return Checkpoint{json.Number(kind.Format(save.Time())), save.Note}, nil
}

// Turns describes a shared event queue.
type Turns struct {
	Listeners []Listener // in the order in which they hear
	// LoopLimit is how many turns of one instant may each cause the next, before
	// the federation is ended for a zero-delay loop. Zero means 10,000.
	LoopLimit int
}

// Listener says that one federate hears the scheduled events of another.
type Listener struct {
	Federate, To string
	Events       []string // their names; none for all
}

// Federation is a federation that [Server.Create] made.
type Federation struct{ hosted *host.Federation }

// Create starts a federation.
func (s *Server) Create(options FederationOptions) (*Federation, error) {
	config := core.Config{Name: options.Name, Modules: options.Modules, Time: options.Time, Expect: slices.Clone(options.Federates), Phases: options.Phases}
	if options.Phases < 0 || !(options.Pace >= 0) || options.Turns != nil && options.Turns.LoopLimit < 0 {
		return nil, errors.New("the phases, the pace and the loop limit cannot be negative")
	}
	if options.Until != "" {
		until, err := options.Time.Parse(options.Until.String())
		if err != nil {
			return nil, fmt.Errorf("until: %w", err)
		}
		config.Until = &until
	}
	if options.Turns != nil {
		config.Turns = &core.Turns{LoopLimit: options.Turns.LoopLimit}
		for _, l := range options.Turns.Listeners {
			config.Turns.Listeners = append(config.Turns.Listeners, core.Listener(l))
		}
	}
	spec := host.Spec{Config: config, Supervised: true, NeedsAll: options.NeedsAll, Trace: options.Trace, Pace: options.Pace, Resume: options.Resume}
	spec.Paused, spec.Watched, spec.Plan = options.Paused, options.Watched, options.Plan
	if c := options.Checkpoints; c != nil {
		every, err := options.Time.ParseStep(c.Every)
		if err != nil {
			return nil, fmt.Errorf("the interval of the checkpoints: %w", err)
		}
		spec.Checkpoints, spec.Finished = every, c.Finished
	}
	var hosted *host.Federation
	owner, err := s.cluster.IfOwner(options.Name, true, func() (err error) {
		hosted, err = s.host.Create(spec)
		return err
	})
	if owner != "" {
		err = core.FederationExecutionAlreadyExists.With("the daemon %s has a federation named %q", owner, options.Name)
	}
	if err != nil {
		return nil, err
	}
	if s.run != nil {
		s.newest.Store(hosted)
	}
	return &Federation{hosted}, nil
}

// Status reports on the federation, also after it has ended.
func (f *Federation) Status() status.Federation { return f.hosted.Status() }

// Abort asks the federates to finish, as an operator's stop does, for a run that has
// failed. The trace keeps all that they have sent.
func (f *Federation) Abort() { f.hosted.Abort() }

// AbortedFor names the federate whose loss has stopped a federation that needs all, or is empty.
func (f *Federation) AbortedFor() string { return f.hosted.AbortedFor() }

// Halted is closed when the federation has been stopped, or a fault has ended it.
// After a stop its federates have been asked to finish, and it lasts until it is closed.
func (f *Federation) Halted() <-chan struct{} { return f.hosted.Halted() }

// Fault returns what has ended the federation, such as a zero-delay loop, or nil.
func (f *Federation) Fault() error { return f.hosted.Fault() }

// Close ends the federation, whoever is still joined, and writes the rest of
// the trace. It returns the first fault in writing that.
func (f *Federation) Close() error { return f.hosted.Close("the federation was ended") }
