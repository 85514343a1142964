package host

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/status"
	"github.com/tactus-rti/tactus/timemgmt"
)

// controls are what an operator can do to a federation, by name.
var controls = map[string]func(*core.Federation) error{
	"pause":  (*core.Federation).Pause,
	"resume": (*core.Federation).Resume,
	"step":   (*core.Federation).Step,
	"stop":   func(x *core.Federation) error { x.Stop(); return nil },
}

// ErrNotFound means that there is no such federation or control.
var ErrNotFound = errors.New("not found")

// Order is an operator's: to pause, resume, step or stop a federation, or to evict a federate.
type Order struct {
	Federation, Control string
	Federate            string // to evict
}

// Control carries out an order, and reports on its federation.
func (h *Host) Control(o Order) (status.Federation, error) {
	if controls[o.Control] == nil && o.Control != "evict" {
		return status.Federation{}, fmt.Errorf("the control %q was %w; there are pause, resume, step, stop and evict", o.Control, ErrNotFound)
	}
	f, err := h.lock(o.Federation)
	if err != nil {
		return status.Federation{}, NoSuchFederation(o.Federation)
	}
	func() {
		defer f.mu.Unlock()
		defer f.survive()
		if o.Control == "evict" {
			err = f.evict(o.Federate)
		} else {
			err = f.control(o.Control)
		}
	}()
	return f.Status(), err
}

// NoSuchFederation returns the [ErrNotFound] for a federation.
func NoSuchFederation(name string) error {
	return fmt.Errorf("the federation %q was %w; rtid status lists those that exist", name, ErrNotFound)
}

// Abort stops a run that has failed. Its trace is not cut at the stop, since what was
// sent beyond may show why.
func (f *Federation) Abort() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.ended && f.stoppedAt.IsZero() {
		f.plannedEnd = new(f.core.End())
		_ = f.control("stop") // it is never refused
	}
}

// noteLoss aborts a run that needs the federate. It must come while that still holds the
// others back, or they would run on until the stop reached them.
func (f *Federation) noteLoss(name, why string, now time.Time) {
	if !slices.Contains(f.expect, name) {
		return
	}
	f.reasons[name] = why
	if f.needsAll && f.stoppedAt.IsZero() {
		f.abortedFor, f.plannedEnd, f.stoppedAt = name, new(f.core.End()), now
		f.core.Stop()
		f.pacer.follow(f.core, now)
		f.halt()
	}
}

// AbortedFor names the federate whose loss has stopped the run, if one's has.
func (f *Federation) AbortedFor() string {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.abortedFor
}

func (f *Federation) traceEnd() timemgmt.Time {
	if f.plannedEnd != nil {
		return *f.plannedEnd
	}
	return f.core.End()
}

func (f *Federation) control(control string) error {
	defer f.survive()
	if err := controls[control](f.core); err != nil {
		return err
	}
	f.log.Info("run control", "control", control)
	now := time.Now()
	if control == "stop" && f.stoppedAt.IsZero() {
		f.stoppedAt = now
		f.halt()
	}
	f.pacer.follow(f.core, now)
	f.distribute(now)
	f.flush()
	f.enforceStop(now)
	return nil
}

// enforceStop ends a stopped federation once its federates have left, or have had the
// grace period to. That of an embedding program is left to the program.
func (f *Federation) enforceStop(now time.Time) {
	if !f.stoppedAt.IsZero() && !f.supervised && (len(f.members) == 0 || now.Sub(f.stoppedAt) >= f.host.Grace) {
		f.end("an operator has stopped the federation")
	}
}

// Halted is closed when an operator has stopped the federation, or a fault has ended it.
func (f *Federation) Halted() <-chan struct{} { return f.halted }

// Fault returns what has ended the federation against its will, if anything has.
func (f *Federation) Fault() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.fault
}

func (f *Federation) fail(why string) {
	if !f.ended {
		f.fault = errors.New(why)
		f.host.faults.Add(1)
		f.halt()
		if f.needsAll { // or every federate would repeat it in the one log
			why = "a fault has ended the run, whose log gives the cause"
		}
		f.end(why)
	}
}
