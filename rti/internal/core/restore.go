package core

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/savefile"
)

// A restore builds the whole of the saved state beside the present one, and freezes as a
// save does. Only when every federate has restored does the one replace the other, so a
// restore that fails changes nothing in the RTI.

func (f *federate) requestRestore(call *wire.Message) error {
	x := f.x
	if err := x.checkIdle(); err != nil {
		return err
	}
	x.saves.Plan, x.saves.requester = savefile.Plan{Label: call.Name}, f
	x.sendOn(&Errand{Label: call.Name}, loading)
	return nil
}

func (x *Federation) loaded(s *savefile.Save, err error) {
	if err == nil {
		x.saves.successor, err = x.rebuild(s)
	}
	answer := wire.Message{Op: wire.RestoreRequested, Name: x.saves.Label, Flags: wire.Yes.If(err == nil)}
	if err != nil {
		x.log(true, "the save %q cannot be restored: %v", x.saves.Label, err)
		x.saves.phase, answer.Text = idle, err.Error()
	}
	if x.saves.requester.tell(answer); err == nil {
		x.initiateRestore()
	}
}

// resume takes the place of the common start.
func (x *Federation) resume() {
	s := &x.saves
	s.Plan, s.resuming, s.resumed = savefile.Plan{Label: x.config.Resume.Label}, true, true
	var err error
	if s.successor, err = x.rebuild(x.config.Resume); err != nil {
		s.fault = fmt.Sprintf("cannot resume from the checkpoint: %v", err)
		return
	}
	x.initiateRestore()
}

func (x *Federation) initiateRestore() {
	x.freeze(restoring)
	for _, f := range x.federates {
		g := x.saves.successor.byPort.at(f.port)
		f.part = part{step: wire.Restoring}
		f.tell(wire.Message{Op: wire.RestoreBegun})
		f.tell(wire.Message{Op: wire.InitiateRestore, Name: x.saves.Label, Text: g.name, Federate: g.handle, Tag: g.part.state, Code: x.saves.serial})
	}
}

// match returns who is to be each saved federate: one of its name and type, or else any of its type.
func (x *Federation) match(saved []savefile.Federate) ([]*federate, error) {
	matches, spare := make([]*federate, len(saved)), slices.Clone(x.federates)
	var missing, extra []string
	for i, s := range saved {
		if f := x.byName[s.Name]; f != nil && f.kind == s.Type {
			matches[i], spare = f, without(spare, f)
		}
	}
	for i, s := range saved {
		if matches[i] != nil {
			continue
		}
		// One with no type, as a mailbox is, could be any program at all.
		if j := slices.IndexFunc(spare, func(f *federate) bool { return f.kind == s.Type && s.Type != "" }); j >= 0 {
			matches[i] = spare[j]
			spare = without(spare, spare[j])
		} else {
			missing = append(missing, s.Name)
		}
	}
	for _, f := range spare {
		extra = append(extra, f.name)
	}
	if missing != nil {
		return nil, fmt.Errorf("it has %s, for whom no federate of the same name or type is joined", list(missing))
	} else if extra != nil {
		return nil, fmt.Errorf("it was made without %s", list(extra))
	}
	return matches, nil
}

func (f *federate) completeRestore(call *wire.Message) error {
	switch x := f.x; {
	case f.part.late == restoring:
		f.part.late = idle
	case !f.at(restoring, wire.Restoring, call):
		return RestoreNotRequested.With("%s has not been told to restore, or has answered already", f.name)
	case !call.Has(wire.Yes):
		f.part.step = wire.WaitingForRestore
		x.failRestore(wire.FederateFailed, fmt.Sprintf("%s could not restore: %s", f.name, cmp.Or(call.Text, "it has not said why")))
	default:
		if f.part.step = wire.WaitingForRestore; x.allFinished() {
			x.succeed()
		}
	}
	return nil
}

func (x *Federation) failRestore(reason uint32, why string) {
	if x.saves.resuming && !x.saves.ended {
		x.saves.fault = "cannot resume from the checkpoint: " + why
	} else {
		x.log(true, "the restore of %q has failed: %s", x.saves.Label, why)
	}
	x.saves.resuming = false
	x.conclude(wire.Message{Op: wire.Restored, Code: reason, Text: why})
}

// succeed puts the restored state in the place of the present one.
func (x *Federation) succeed() {
	old := x.state
	x.state, x.saves.resuming, x.saves.checkpointDue = x.saves.successor.state, false, false
	x.rti.x = x
	if old.time.Paused() {
		x.time.Pause()
	}
	if x.control.stopped {
		x.time.EndAt(old.time.End())
	}
	for _, f := range x.federates {
		before := old.byPort.at(f.port)
		f.x, f.presence = x, before.presence
		f.rewind()
		if before.awaiting > 0 && f.awaiting == 0 { // it still waits for a start that the save is past
			f.part.deferred = slices.Insert(f.part.deferred, 0, wire.Message{Op: wire.Started})
		}
	}
	x.outputs = append(x.outputs, Output{Observer, wire.Message{Op: wire.Restored, Time: uint64(x.time.Furthest())}})
	x.conclude(wire.Message{Op: wire.Restored, Flags: wire.Yes})
	x.checkStart()
}

// rewind tells an ambassador all that it keeps of its federate's standing.
func (f *federate) rewind() {
	if f.fastPath {
		clock, _ := msgpack.Marshal(f.clock().State()) // it always can be
		f.tell(wire.Message{Op: wire.Rewind, Federate: f.handle, Name: f.name, Tag: clock, Limit: f.outbox.last})
		f.tell(f.plan())
		f.tellAllRights()
		known := f.met
		f.met = nil
		for _, m := range f.part.deferred {
			known.add(m.Federate)
		}
		for h := range known.all {
			if g := cmp.Or(f.x.byHandle[h], f.x.strangers[h]); g != nil {
				f.meet(g)
			}
		}
	}
	f.tellEnd()
}

func (f *federate) abortRestore(*wire.Message) error {
	switch x := f.x; x.saves.phase {
	case loading:
		x.saves.errand = nil
		x.loaded(nil, fmt.Errorf("%s has aborted it", f.name))
	case restoring:
		x.failRestore(wire.RestoreAborted, f.name+" has aborted it")
	default:
		return RestoreNotInProgress.With("no restore is in progress")
	}
	return nil
}

func (f *federate) queryRestore(*wire.Message) error {
	s, answer := &f.x.saves, wire.Message{Op: wire.RestoreStatus}
	for _, g := range f.x.federates {
		after, step := uint32(0), wire.NoRestore // only a restore gives it a handle for afterwards
		if s.phase == restoring {
			after, step = s.successor.byPort.at(g.port).handle, g.part.step
		} else if s.phase == loading && s.requester == g {
			step = wire.RestorePending
		}
		answer.Handles = append(answer.Handles, f.meet(g), after, step)
	}
	f.tell(answer)
	return nil
}
