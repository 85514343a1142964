package core

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
}

// Join adds a federate, and returns its handle and name.
func (x *Federation) Join(a Applicant) (handle uint32, name string, err error) {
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
	f := &federate{
		x: x, handle: x.lastHandle, name: a.Name, kind: a.Type, fastPath: a.FastPath,
		time:              x.time.Join(x.lastHandle, a.Name),
		publications:      map[uint32]*publication{},
		subscriptions:     map[uint32]*set{},
		attributeOrders:   map[[2]uint32]omt.Order{},
		interactionOrders: map[uint32]omt.Order{},
		known:             map[uint32]*view{},
		leaving:           map[string]*view{},
		reserved:          map[string]bool{},
	}
	x.federates = append(x.federates, f)
	x.shared.members++
	x.byHandle[f.handle], x.byName[f.name] = f, f
	if f.fastPath {
		f.time.AllowHorizon()
		f.tell(wire.Message{Op: wire.ModelChanged, Tag: x.packedModel})
	}
	f.enterRun(a.Stops)
	f.enterSyncPoints()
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
	x.model, x.packedModel = model, packed
	for _, f := range x.federates {
		if f.fastPath {
			f.tell(wire.Message{Op: wire.ModelChanged, Tag: packed})
		}
	}
	return nil
}

func (f *federate) findFederate(call *wire.Message) error {
	g := f.x.byName[call.Name]
	if g == nil {
		return NameNotFound.With("no federate named %q is joined", call.Name)
	}
	f.x.reply.Federate = f.meet(g)
	return nil
}

// Lose resigns a federate that can no longer speak for itself, and tells the
// others. What it had sent is still delivered.
func (x *Federation) Lose(handle uint32, why string) {
	f := x.byHandle[handle]
	if f == nil {
		return
	}
	for _, g := range x.federates {
		if g != f {
			g.tell(wire.Message{Op: wire.FederateLost, Federate: g.meet(f), Text: why})
		}
	}
	f.leave(x.deletesWhenLost(), status.Lost)
	x.settle()
}

// deletesWhenLost reports whether the automatic resign action deletes objects.
// Whatever the action, a lost federate can keep no attribute.
func (x *Federation) deletesWhenLost() bool {
	for _, s := range x.model.Switches() {
		if s.Name == "automaticResignAction" {
			return strings.Contains(strings.ToLower(s.Value), "delete")
		}
	}
	return true
}

func (f *federate) resign(call *wire.Message) error {
	var deletes, divests bool
	switch call.Code {
	case wire.DeleteObjectsThenDivest, wire.CancelThenDeleteThenDivest:
		deletes, divests = true, true
	case wire.DeleteObjects:
		deletes = true
	case wire.UnconditionallyDivestAttributes:
		divests = true
	case wire.CancelPendingOwnershipAcquisitions, wire.NoAction:
	default:
		return InvalidResignAction.With("%d is not a resign action", call.Code)
	}
	if !divests {
		for _, v := range inOrder(f.known) {
			if v.object.ownedInPartBy(f) && (!deletes || !v.object.deletableBy(f)) {
				return FederateOwnsAttributes.With("%s still owns attributes of object %q; "+
					"resign with an action that deletes or divests", f.name, v.object.name)
			}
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
	f.fastPath = false // it has no use for its rights now
	for _, v := range inOrder(f.known) {
		if deletes && v.object.deletableBy(f) {
			f.deleteObject(v, &message{op: wire.Remove, sender: f})
		} else {
			f.divest(v.object, func(uint32) bool { return true })
			v.forget()
		}
	}
	for class := range f.subscriptions {
		x.objectSubscribers[class] = without(x.objectSubscribers[class], f)
	}
	for class := range f.heardInteractions.all {
		x.interactionSubscribers[class] = without(x.interactionSubscribers[class], f)
	}
	for name := range f.reserved {
		delete(x.reservations, name)
	}
	x.federates = without(x.federates, f)
	delete(x.byHandle, f.handle)
	delete(x.byName, f.name)
	x.time.Resign(f.time)
	f.leaveAgenda()
	for _, p := range slices.Clone(x.syncPoints) {
		x.leaveSyncPoint(p, f)
	}
	x.checkStart()
	// Queued messages and objects still point here, for the name alone.
	*f = federate{handle: f.handle, name: f.name}
}
