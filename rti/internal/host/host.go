// Package host runs federations. It is the thin shell around the core that has
// the locks, the wall clock and the log, and it is all that a front end sees.
//
// Locks are taken in this order: a Federation's, then the Host's or an Outlet's.
package host

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/version"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/store"
	"github.com/tactus-rti/tactus/rti/internal/trace"
	"github.com/tactus-rti/tactus/rti/status"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Settings are those of all of a daemon's federations.
type Settings struct {
	Log        *slog.Logger
	Saves      store.Store
	QueueLimit int
	Grace      time.Duration // for the federates of a stopped federation to leave
	EvictAfter time.Duration // of silence; zero for never
}

const maxFederations = 1000

// Host holds the federations of one daemon.
type Host struct {
	Settings
	lost, faults atomic.Uint64
	errands      sync.WaitGroup
	watchNew     atomic.Pointer[time.Time] // until when new federations are recorded

	mu          sync.Mutex
	federations map[string]*Federation
}

// New returns a host with no federations.
func New(settings Settings) *Host {
	if settings.Saves == nil {
		settings.Saves = &store.Memory{}
	}
	return &Host{Settings: settings, federations: map[string]*Federation{}}
}

// Troubles returns how many federates have been lost or evicted, and how many federations
// a fault has ended.
func (h *Host) Troubles() (lost, faults uint64) { return h.lost.Load(), h.faults.Load() }

// Spec describes a federation to create.
type Spec struct {
	core.Config      // of which the host fills in Model, Version, QueueLimit, Observed, Paced and Resume
	Resume      bool // from the last checkpoint
	// Finished reports whether the federates that have left did so for good reason, and gives
	// the checkpoint's note. It may be nil.
	Finished   func(departed []string) (note []byte, ok bool)
	Transient  bool // it ends when its last federate leaves
	Supervised bool // an embedding program ends it, and tells of its fault
	NeedsAll   bool // the loss of an expected federate aborts it
	Trace      io.Writer
	Paused     bool // from the start
	Watched    bool // from the start, for one who has yet to look
	Plan       *status.Plan
	Pace       float64 // logical time in a second; zero for as fast as it can go
}

// Create starts a federation.
func (h *Host) Create(spec Spec) (*Federation, error) {
	if spec.Name == "" {
		return nil, core.RTIinternalError.With("a federation needs a name")
	}
	if err := core.CheckName(spec.Name); err != nil {
		return nil, err
	}
	model, err := fom.Merge(spec.Modules...)
	if err != nil {
		return nil, core.ModelRefusal(err)
	}
	spec.Model, spec.QueueLimit, spec.Observed, spec.Paced = model, h.QueueLimit, spec.Trace != nil || spec.Checkpoints != nil, spec.Pace > 0
	if spec.Version = "Tactus " + version.String(); spec.Resume {
		if spec.Config.Resume, err = h.Load(spec.Name, core.CheckpointLabel); err != nil {
			return nil, fmt.Errorf("cannot resume from %w", err)
		}
	}
	f := &Federation{
		host: h, name: spec.Name, kind: spec.Time, transient: spec.Transient, supervised: spec.Supervised, turns: spec.Turns != nil,
		log: h.Log.With("federation", spec.Name), members: map[uint32]*Member{}, blocked: map[string]waits{},
		expect: spec.Expect, needsAll: spec.NeedsAll, reasons: map[string]string{}, core: core.New(spec.Config), halted: make(chan struct{}),
	}
	f.halt = sync.OnceFunc(func() { close(f.halted) })
	if f.finished, f.created = spec.Finished, time.Now(); spec.Resume {
		if err := f.core.CheckResume(); err != nil {
			return nil, fmt.Errorf("cannot resume from %s: %w", h.Saves.Place(spec.Name, core.CheckpointLabel), err)
		}
		f.resuming, f.restoring = true, spec.Config.Resume.Trace
	}
	if spec.Checkpoints != nil {
		f.trace = trace.New(spec.Trace, spec.Time, spec.Time.Final()) // the run may resume with a later end
	} else if spec.Observed {
		f.trace = trace.New(spec.Trace, spec.Time, f.core.End())
	}
	if spec.Paced {
		f.pacer = &pacer{scale: spec.Pace, kind: spec.Time, timer: time.AfterFunc(time.Hour, f.onPace)}
		f.pacer.stop()
	}
	if f.plan = spec.Plan; spec.Watched || h.watchesNew() {
		f.record()
	}
	if spec.Paused {
		_ = f.core.Pause() // only one that is stopping refuses
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.federations[spec.Name] != nil {
		return nil, core.FederationExecutionAlreadyExists.With("there is already a federation named %q", spec.Name)
	}
	if len(h.federations) >= maxFederations {
		return nil, core.RTIinternalError.With("the RTI has %d federations, which is the limit", maxFederations)
	}
	h.federations[spec.Name] = f
	f.log.Info("federation created", "time_type", spec.Time.String())
	return f, nil
}

// Destroy ends a federation that has no federates.
func (h *Host) Destroy(name string) error {
	f, err := h.lock(name)
	if err != nil {
		return err
	}
	defer f.mu.Unlock()
	if n := len(f.members); n > 0 {
		return core.FederatesCurrentlyJoined.With("federation %q still has federates joined: %d", name, n)
	}
	if missing := f.core.Status().Missing; len(missing) > 0 {
		return core.FederatesCurrentlyJoined.With("federation %q still expects %s", name, missing[0])
	}
	if len(f.expect) == 0 { // a run is ended by the program that has made it
		f.end("the federation was destroyed")
	}
	return nil
}

// Application is a federate's request to join.
type Application struct {
	core.Applicant
	Federation string
	Turns      bool          // it needs a federation that takes turns
	Time       timemgmt.Kind // that the federate keeps
	Create     bool          // the federation, if need be, to last while it has members
}

// Join adds a federate, whose reply and callbacks go to out.
func (h *Host) Join(a Application, out Outlet) (*Member, error) {
	for {
		f, err := h.lock(a.Federation)
		if err == nil {
			defer f.mu.Unlock()
			m, err := f.join(a, out)
			if err != nil && f.transient && len(f.members) == 0 {
				f.end("its first federate was refused") // or nothing would ever end it
			}
			return m, err
		}
		if !a.Create {
			return nil, err
		}
		// Others may be creating it, or leaving it, at this very moment.
		spec := Spec{Config: core.Config{Name: a.Federation, Time: a.Time, Modules: a.Modules}, Transient: true}
		if a.Turns {
			spec.Turns = &core.Turns{}
		}
		_, err = h.Create(spec)
		if err != nil && core.Refusal(err).Exception != core.FederationExecutionAlreadyExists {
			return nil, err
		}
	}
}

// lock returns the named federation, locked.
func (h *Host) lock(name string) (*Federation, error) {
	if f := h.Find(name); f != nil {
		if f.mu.Lock(); !f.ended {
			return f, nil
		}
		f.mu.Unlock()
	}
	return nil, core.FederationExecutionDoesNotExist.With("there is no federation named %q; create it first", name)
}

// Federations returns the federations, by name.
func (h *Host) Federations() []*Federation {
	h.mu.Lock()
	defer h.mu.Unlock()
	var all []*Federation
	for _, name := range slices.Sorted(maps.Keys(h.federations)) {
		all = append(all, h.federations[name])
	}
	return all
}

// Find returns the named federation, or nil.
func (h *Host) Find(name string) *Federation {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.federations[name]
}

// List is Status with only what never changes: each federation's name, time type and turns.
func (h *Host) List() (report status.Report) {
	for _, f := range h.Federations() {
		report.Federations = append(report.Federations, status.Federation{Name: f.name, TimeType: f.kind.String(), Turns: f.turns})
	}
	return report
}

// Members returns the name and type of each federate of a federation.
func (h *Host) Members(federation string) (members []wire.Item, err error) {
	f, err := h.lock(federation)
	if err != nil {
		return nil, err
	}
	defer f.mu.Unlock()
	return f.core.Members(), nil
}

// Status reports on every federation.
func (h *Host) Status() status.Report {
	report := status.Report{Federations: []status.Federation{}}
	for _, f := range h.Federations() {
		report.Federations = append(report.Federations, f.Status())
	}
	return report
}

// Tick does the timed work. Call it a few times a second.
func (h *Host) Tick(now time.Time) {
	for _, f := range h.Federations() {
		f.tick(now)
	}
}

// Close ends every federation, and tells its federates why.
func (h *Host) Close(why string) error {
	var errs []error
	for _, f := range h.Federations() {
		errs = append(errs, f.Close(why))
	}
	h.errands.Wait()
	return errors.Join(errs...)
}
