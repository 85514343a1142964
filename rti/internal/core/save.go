package core

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/savefile"
	"github.com/tactus-rti/tactus/timemgmt"
)

// A save is a consistent cut. Time is frozen, and each federate is told to save. That
// callback is a marker: those before it are in the federate's own state, and those after it
// are deferred, which makes them part of the RTI's. The snapshot is taken when all have
// answered, so it also holds every call that a federate made before it saw the marker.
//
// Those on the fast path make such calls without waiting, so they are refused only once they
// have answered. Their ambassadors refuse them from the marker on. Any other federate is refused
// from the marker on, unless its front end knows that it has not yet been given that.

// CheckpointLabel is that of the saves that [Config.Checkpoints] asks for.
const CheckpointLabel = "checkpoint"

type phase uint8

const (
	idle phase = iota
	saving
	storing // the host has the snapshot
	loading // the host looks for the save; the federates go on meanwhile
	restoring
)

// saves is the save or restore that is under way, and those to come.
type saves struct {
	phase  phase
	serial uint32
	savefile.Plan
	checkpoint bool
	errand     *Errand
	handedOut  bool

	requester *federate   // of a restore
	successor *Federation // the state that it leads to
	resuming  bool        // it is the one that the run starts with
	resumed   bool
	fault     string // why that has failed

	checkpointDue bool
	failing       bool // the log has warned of a checkpoint, and none has been made since
	ended         bool // the run has been stopped, or has lost a federate, so no checkpoint is to be trusted
}

// part is one federate's part in that.
type part struct {
	step     uint32 // a status of the wire's, of a save or of a restore; zero for neither
	state    []byte // its own
	deferred []wire.Message
	// late lets it answer for a save or a restore that another has already failed.
	late phase
}

// Errand is work on storage that the federation waits for: to store a save, or if that is
// nil to fill it in. [Federation.Finish] ends the wait.
type Errand struct {
	Label      string
	Checkpoint bool
	Save       *savefile.Save
}

// Errand returns the next errand, once, or nil.
func (x *Federation) Errand() *Errand {
	if x.saves.handedOut {
		return nil
	}
	x.saves.handedOut = true
	return x.saves.errand
}

func (x *Federation) sendOn(e *Errand, p phase) {
	x.saves.errand, x.saves.handedOut, x.saves.phase = e, false, p
}

// Finish takes the outcome of an errand, unless that is no longer waited for.
func (x *Federation) Finish(e *Errand, err error) {
	if e != x.saves.errand {
		return
	}
	switch x.saves.errand = nil; {
	case x.saves.phase == loading:
		x.loaded(e.Save, err)
	case err != nil:
		x.failSave(wire.RTIUnable, err.Error())
	default:
		x.lastSave, x.saves.failing = new(x.saves.Plan), x.saves.failing && !e.Checkpoint
		x.conclude(wire.Message{Op: wire.Saved, Name: x.saves.Label, Flags: wire.Yes})
	}
	x.settle()
}

// checkBusy refuses a call from a federate that is saving or restoring.
func (f *federate) checkBusy(s *service, call *wire.Message) error {
	x, allowed, answered := f.x, inSave, f.part.step >= wire.Saving
	if x.saves.phase == restoring {
		allowed, answered = inRestore, f.part.step == wire.WaitingForRestore
	}
	if s.traits&allowed != 0 || (f.fastPath || call.Has(wire.Unaware)) && !answered || call.Op == wire.Send && x.mom.commands.has(call.Class) {
		return nil
	}
	return x.checkIdle()
}

func (x *Federation) checkIdle() error {
	switch x.saves.phase {
	case saving, storing:
		return SaveInProgress.With("the save %q is in progress; wait for its outcome", x.saves.Label)
	case loading, restoring:
		return RestoreInProgress.With("the restore of %q is in progress; wait for its outcome", x.saves.Label)
	}
	return nil
}

// deferCallback keeps a callback until the save or restore is over, if it must wait. The
// management model's news of it need not.
func (f *federate) deferCallback(m *wire.Message) bool {
	fromRTI := (m.Op == wire.Reflect || m.Op == wire.Receive) && m.Federate == rtiHandle && len(f.part.deferred) == 0
	if m.Op < wire.FirstCallback || services[m.Op].traits&anyTime != 0 || fromRTI {
		return false
	}
	kept := *m
	kept.Tag, kept.Values, kept.Handles, kept.Items = bytes.Clone(m.Tag), bytes.Clone(m.Values), slices.Clone(m.Handles), nil
	for _, item := range m.Items {
		kept.Items = append(kept.Items, wire.Item{Name: item.Name})
	}
	f.part.deferred = append(f.part.deferred, kept)
	f.queuedBytes += kept.Size()
	return true
}

func (f *federate) requestSave(call *wire.Message) error {
	x, t := f.x, timemgmt.Time(call.Time)
	// No model can foresee a checkpoint, so a plan made before the marker is seen goes in it.
	early := call.Has(wire.Timed) && x.saves.phase == saving && x.saves.checkpoint && f.part.step == wire.InstructedToSave
	if err := x.checkIdle(); err != nil && !early {
		return err
	}
	if call.Name == CheckpointLabel && (x.config.Checkpoints != nil || x.config.Resume != nil) {
		return RTIinternalError.With("the label %q is kept for this run's checkpoints; choose another", call.Name)
	}
	if !call.Has(wire.Timed) {
		x.plan(nil)
		x.initiateSave(savefile.Plan{Label: call.Name}, false)
		return nil
	}
	if err := f.checkSaveTime(t); err != nil {
		return err
	}
	x.plan(&savefile.Plan{Label: call.Name, Time: &t})
	return nil
}

// checkSaveTime takes a time that no constrained federate can have passed.
func (f *federate) checkSaveTime(t timemgmt.Time) error {
	c, show := f.clock(), f.x.config.Time.Format
	galt, defined := f.x.time.GALT(f.time)
	switch regulating := c.Regulation() == timemgmt.On; {
	case c.CheckTime(t) != nil:
		return c.CheckTime(t)
	case t < c.Now():
		return LogicalTimeAlreadyPassed.With("time %s is before the federate's time %s", show(t), show(c.Now()))
	case regulating && t < c.Bound():
		return FederateUnableToUseTime.With("time %s is before %s, the earliest that %s could stamp a message with", show(t), show(c.Bound()), f.name)
	case !regulating && (defined && t < galt || f.x.time.Passed(t)):
		return FederateUnableToUseTime.With("others may be past time %s, as %s does not regulate; ask for a time after its GALT", show(t), f.name)
	}
	return nil
}

// plan sets the one timed save that is to come, or none.
func (x *Federation) plan(p *savefile.Plan) {
	if x.planned = p; p != nil {
		x.time.Bar(*p.Time)
	} else {
		x.time.Unbar()
	}
}

// followSaves starts a save whose time has come, and reports whether there is more to announce.
func (x *Federation) followSaves() bool {
	switch p := x.planned; {
	case x.saves.phase != idle || len(x.federates) == 0:
	case p != nil && x.time.Passed(*p.Time):
		x.plan(nil)
		x.saves.Plan, x.saves.checkpoint = *p, false
		x.failSave(wire.SaveTimePassed, "a federate was already past its time")
		return true
	case p != nil && len(x.time.Barring()) == 0:
		x.planned = nil
		x.time.Cross()
		x.time.Freeze(true)
		x.announce()
		x.initiateSave(*p, false)
	case x.saves.checkpointDue && !x.saves.ended:
		x.initiateSave(savefile.Plan{Label: CheckpointLabel}, true)
	}
	return false
}

// noteTime makes a checkpoint due when a federate that keeps in step has reached its time.
func (f *federate) noteTime() {
	x, c := f.x, f.clock()
	if every := x.config.Checkpoints; every != nil && c.Now() >= x.nextCheckpoint && c.Constraint() == timemgmt.On && c.Now() < x.End() {
		x.saves.checkpointDue, x.nextCheckpoint = true, every.After(c.Now())
	}
}

// freeze starts a save or a restore. Each horizon is recalled ahead of the marker.
func (x *Federation) freeze(p phase) {
	x.saves.phase = p
	x.saves.serial++
	x.time.Freeze(true)
	x.announce()
}

func (x *Federation) initiateSave(p savefile.Plan, checkpoint bool) {
	x.saves.Plan, x.saves.checkpoint = p, checkpoint
	x.saves.checkpointDue = x.saves.checkpointDue && !checkpoint
	x.freeze(saving)
	marker := wire.Message{Op: wire.InitiateSave, Name: p.Label, Code: x.saves.serial, Flags: wire.All.If(checkpoint)}
	if p.Time != nil {
		marker.Flags, marker.Time = wire.Timed, uint64(*p.Time)
	}
	for _, f := range x.federates {
		f.part = part{step: wire.InstructedToSave}
		f.tell(marker)
	}
}

// at reports whether f is at a step of the phase that a call answers for.
func (f *federate) at(p phase, step uint32, call *wire.Message) bool {
	return f.x.saves.phase == p && f.part.step == step && (call.Code == 0 || call.Code == f.x.saves.serial)
}

func (f *federate) beginSave(call *wire.Message) error {
	if f.at(saving, wire.InstructedToSave, call) {
		f.part.step = wire.Saving
	} else if f.part.late != saving {
		return SaveNotInitiated.With("%s has not been told to save, or has begun already", f.name)
	}
	return nil
}

func (f *federate) completeSave(call *wire.Message) error {
	switch {
	case f.part.late == saving:
		f.part.late = idle
	case !f.at(saving, wire.Saving, call):
		return FederateHasNotBegunSave.With("%s has not begun a save", f.name)
	case call.Has(wire.Yes):
		f.part.step, f.part.state = wire.WaitingForSave, bytes.Clone(call.Tag)
		f.x.checkSaved()
	default:
		f.part.step = wire.WaitingForSave
		f.x.failSave(wire.FederateFailed, fmt.Sprintf("%s could not save: %s", f.name, cmp.Or(call.Text, "it has not said why")))
	}
	return nil
}

// unfinished names those that a save or a restore waits for.
func (x *Federation) unfinished() (names []string) {
	for _, f := range x.federates {
		if f.part.step != 0 && !f.finished() {
			names = append(names, f.name)
		}
	}
	slices.Sort(names)
	return names
}

func (f *federate) finished() bool {
	if f.x.saves.phase == restoring {
		return f.part.step == wire.WaitingForRestore
	}
	return f.part.step == wire.WaitingForSave
}

func (x *Federation) allFinished() bool {
	return !slices.ContainsFunc(x.federates, func(f *federate) bool { return !f.finished() })
}

func (x *Federation) checkSaved() {
	if x.allFinished() {
		x.announce() // what calls have set going since time was frozen
		x.sendOn(&Errand{Label: x.saves.Label, Checkpoint: x.saves.checkpoint, Save: x.snapshot()}, storing)
	}
}

func (x *Federation) failSave(reason uint32, why string) {
	switch s := &x.saves; {
	case s.checkpoint && !s.ended && !s.failing && reason != wire.FederateResigned:
		s.failing = true
		x.log(true, "no checkpoint can be made, and the run goes on without: %s", why)
	default:
		x.log(!s.checkpoint, "the save %q has failed: %s", s.Label, why)
	}
	x.conclude(wire.Message{Op: wire.Saved, Name: x.saves.Label, Code: reason, Text: why})
}

// conclude gives every federate the outcome, and then what has waited for it.
func (x *Federation) conclude(outcome wire.Message) {
	aborted := outcome.Op == wire.Saved && outcome.Code == wire.SaveAborted || outcome.Op == wire.Restored && outcome.Code == wire.RestoreAborted
	for _, f := range x.federates {
		deferred, late := f.part.deferred, idle
		if f.part.step != 0 && !f.finished() && !aborted {
			late = x.saves.phase
		}
		f.part = part{late: late}
		f.tell(outcome)
		for _, m := range deferred {
			f.queuedBytes -= m.Size()
			f.tell(m)
		}
	}
	x.saves.phase, x.saves.errand, x.saves.successor = idle, nil, nil
	x.time.Freeze(false)
}

// abortSave also calls off a timed save that is still to come. One that is being stored goes through.
func (f *federate) abortSave(*wire.Message) error {
	switch x := f.x; {
	case x.saves.phase == saving:
		x.failSave(wire.SaveAborted, f.name+" has aborted it")
	case x.saves.phase == idle && x.planned != nil:
		x.saves.Plan, x.saves.checkpoint = *x.planned, false
		x.plan(nil)
		x.failSave(wire.SaveAborted, f.name+" has aborted it")
	case x.saves.phase != storing:
		return SaveNotInProgress.With("no save is in progress")
	}
	return nil
}

func (f *federate) querySave(*wire.Message) error {
	answer := wire.Message{Op: wire.SaveStatus}
	for _, g := range f.x.federates {
		step := g.part.step
		if f.x.saves.phase == restoring {
			step = wire.NoSave
		}
		answer.Handles = append(answer.Handles, f.meet(g), step)
	}
	f.tell(answer)
	return nil
}

// leaveSaves follows a federate's leaving. A checkpoint goes on without it, as the cut
// still holds.
func (x *Federation) leaveSaves(f *federate) {
	switch s := &x.saves; {
	case s.phase == saving && s.checkpoint && !s.ended && len(x.federates) > 0:
		x.checkSaved()
	case s.phase == saving:
		x.failSave(wire.FederateResigned, f.name+" has left")
	case s.phase == restoring:
		x.failRestore(wire.FederateResigned, f.name+" has left")
	case s.phase == loading && s.requester == f:
		s.phase, s.errand = idle, nil
	}
	if len(x.federates) == 0 {
		x.plan(nil)
	}
}

// endSaves keeps a save or a restore from holding up a run that is stopped.
func (x *Federation) endSaves() {
	const why = "the run has been stopped"
	x.saves.ended = true
	switch x.plan(nil); x.saves.phase {
	case saving:
		x.failSave(wire.SaveAborted, why)
	case restoring:
		x.failRestore(wire.RestoreAborted, why)
	}
}
