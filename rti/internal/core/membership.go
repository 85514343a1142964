package core

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/status"
)

// Applicant is a federate that asks to join.
type Applicant struct {
	Name    string // empty for one that the RTI picks
	Type    string
	Modules []*omt.Module
	// FastPath says that the federate checks its own sends and grants itself
	// time below a horizon, and so needs the notices that make this possible.
	FastPath bool
	// Stops says that its requests may be cut short at the end of the run.
	Stops bool
	// Evolved says that it is written to 1516-2010, and Host where it runs.
	Evolved bool
	Host    string
}

// Join adds a federate, and returns its handle and name.
func (x *Federation) Join(a Applicant) (handle uint32, name string, err error) {
	if x.saves.phase != loading {
		if err := x.checkIdle(); err != nil {
			return 0, "", err
		}
	}
	if x.byName[a.Name] != nil {
		return 0, "", FederateNameAlreadyInUse.With("federation %q already has a federate named %q; if that one has just died, "+
			"its name is free after the RTI's grace period", x.config.Name, a.Name)
	}
	if err := cmp.Or(CheckName(a.Name), CheckName(a.Type), x.checkRoom("federates", len(x.federates), maxFederates)); err != nil {
		return 0, "", err
	}
	if err := x.extendModel(a.Modules); err != nil {
		return 0, "", err
	}
	x.lastHandle++
	for n := x.lastHandle; a.Name == "" || x.byName[a.Name] != nil; n++ {
		a.Name = fmt.Sprint("HLAfederate", n)
	}
	p := presence{port: x.lastHandle, fastPath: a.FastPath, stops: a.Stops, evolved: a.Evolved, host: a.Host, modules: a.Modules}
	f := x.admitFederate(p, x.lastHandle, a.Name, a.Type)
	if f.switches, f.automaticResign = declaredSwitches(x.model); f.fastPath {
		f.tell(wire.Message{Op: wire.ModelChanged, Tag: x.packedModel})
	}
	f.enterRun()
	f.enterSyncPoints()
	f.enterManagement()
	x.settle()
	return f.handle, f.name, nil
}

// extendModel merges the modules that a federate brings.
func (x *Federation) extendModel(modules []*omt.Module) error {
	model, err := x.model.Extend(modules...)
	if err != nil {
		return ModelRefusal(err)
	}
	if model == x.model && x.packedModel != nil {
		return nil
	}
	packed, err := model.MarshalBinary()
	if err != nil {
		return ModelRefusal(err)
	}
	for _, added := range modules {
		if !slices.ContainsFunc(x.modules, func(m *omt.Module) bool { return bytes.Equal(m.Source(), added.Source()) }) {
			x.modules = append(x.modules, added)
		}
	}
	if x.packedModel = packed; model != x.model {
		x.earlierModels = append(x.earlierModels, x.model)
		x.adopt(model)
	}
	for _, f := range x.federates {
		if f.fastPath {
			f.tell(wire.Message{Op: wire.ModelChanged, Tag: packed})
		}
	}
	return nil
}

// Members returns the name and type of each federate, in joining order.
func (x *Federation) Members() (members []wire.Item) {
	for _, f := range x.federates {
		members = append(members, wire.Item{Name: f.name, Data: []byte(f.kind)})
	}
	return members
}

// Lose resigns a federate that can no longer speak for itself, and tells the
// others. What it had sent is still delivered.
func (x *Federation) Lose(handle uint32, why string) {
	f := x.byPort.at(handle)
	if f == nil {
		return
	}
	for _, g := range x.federates {
		if g != f {
			g.tell(wire.Message{Op: wire.FederateLost, Federate: g.meet(f), Text: why})
		}
	}
	x.reportLoss(f, why)
	x.saves.ended = true
	deletes, _, _ := resignEffects(f.automaticResign) // whatever the action, it can keep no attribute or claim
	f.leave(deletes, status.Lost)
	x.settle()
}

func resignEffects(action uint32) (deletes, divests, cancels bool) {
	switch action {
	case wire.CancelThenDeleteThenDivest:
		return true, true, true
	case wire.DeleteObjectsThenDivest:
		return true, true, false
	}
	return action == wire.DeleteObjects, action == wire.UnconditionallyDivestAttributes, action == wire.CancelPendingOwnershipAcquisitions
}

func (f *federate) resign(call *wire.Message) error {
	if call.Code > wire.NoAction {
		return InvalidResignAction.With("%d is not a resign action", call.Code)
	}
	deletes, divests, cancels := resignEffects(call.Code)
	views := inOrder(f.known)
	for i := 0; !cancels && i < len(views); i++ {
		if err := views[i].checkNoClaim(every); err != nil {
			return err
		}
	}
	for _, v := range views {
		if o := v.object; !divests && !o.deleted && o.ownedInPartBy(f) && (!deletes || !v.mayDelete()) {
			return FederateOwnsAttributes.With("%s still owns attributes of object %q; "+
				"resign with an action that deletes or divests", f.name, o.name)
		}
	}
	if call.Has(wire.Yes) {
		f.leave(deletes, withdrawn)
	} else {
		f.leave(deletes, status.Resigned)
	}
	return nil
}

// leave takes f out of every part of the federation.
func (f *federate) leave(deletes bool, state string) {
	x := f.x
	x.recordDeparture(f, state)
	f.fastPath, f.switches = false, 0 // it has no use for its rights now, or for advice
	f.unsubscribeAll()
	for _, v := range inOrder(f.known) {
		if deletes && v.mayDelete() {
			f.deleteObject(v.object, &message{op: wire.Remove, sender: f})
		} else {
			v.withdraw(nil)
		}
	}
	for _, r := range f.regions {
		f.dropRegion(r)
	}
	f.leaveManagement()
	for name := range f.reserved {
		delete(x.reservations, name)
	}
	x.federates = without(x.federates, f)
	x.byPort.remove(f.port)
	delete(x.byHandle, f.handle)
	delete(x.byName, f.name)
	x.time.Resign(f.time)
	f.leaveAgenda()
	for _, p := range slices.Clone(x.syncPoints) {
		x.leaveSyncPoint(p, f)
	}
	// Queued messages and objects still point here, for the name and the seat alone.
	if *f = (federate{handle: f.handle, name: f.name, time: f.time}); x.saves.phase != idle {
		x.strangers[f.handle] = f
	}
	x.leaveSaves(f)
	x.checkStart()
}
