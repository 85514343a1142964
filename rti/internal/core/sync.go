package core

import (
	"bytes"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
)

// syncPoint is a synchronization point that has been announced.
type syncPoint struct {
	label    string
	tag      []byte
	everyone bool // so late joiners are added

	members  []*federate
	achieved set
	failed   []uint32 // those that achieved it without success
}

func (x *Federation) syncPoint(label string) *syncPoint {
	for _, p := range x.syncPoints {
		if p.label == label {
			return p
		}
	}
	return nil
}

func (f *federate) registerSyncPoint(call *wire.Message) error {
	x := f.x
	for _, h := range call.Handles {
		if err := x.checkFederateHandle(h); err != nil {
			return err
		}
	}
	if err := x.checkRoom("synchronization points", len(x.syncPoints), maxSyncPoints); err != nil {
		return err
	}
	result := wire.Message{Op: wire.SyncPointRegistered, Name: call.Name}
	switch {
	case x.syncPoint(call.Name) != nil:
		result.Code = wire.LabelNotUnique
	case slices.ContainsFunc(call.Handles, func(h uint32) bool { return x.byHandle[h] == nil }):
		result.Code = wire.SetMemberNotJoined
	default:
		result.Flags = wire.Yes
	}
	f.tell(result)
	if !result.Has(wire.Yes) {
		return nil
	}
	p := &syncPoint{label: call.Name, tag: bytes.Clone(call.Tag), everyone: len(call.Handles) == 0}
	x.syncPoints = append(x.syncPoints, p)
	for _, g := range x.federates {
		if p.everyone || slices.Contains(call.Handles, g.handle) {
			p.announce(g)
		}
	}
	return nil
}

func (p *syncPoint) announce(f *federate) {
	p.members = append(p.members, f)
	f.tell(wire.Message{Op: wire.AnnounceSyncPoint, Name: p.label, Tag: p.tag})
}

func (f *federate) enterSyncPoints() {
	for _, p := range f.x.syncPoints {
		if p.everyone {
			p.announce(f)
		}
	}
}

func (f *federate) achieveSyncPoint(call *wire.Message) error {
	p := f.x.syncPoint(call.Name)
	if p == nil || !slices.Contains(p.members, f) {
		return SynchronizationPointLabelNotAnnounced.With("%q has not been announced to %s", call.Name, f.name)
	}
	if !p.achieved.has(f.handle) && !call.Has(wire.Yes) {
		p.failed = append(p.failed, f.handle)
	}
	p.achieved.add(f.handle)
	f.time.Park(call.Has(wire.All))
	f.x.checkSyncPoint(p)
	return nil
}

func (x *Federation) leaveSyncPoint(p *syncPoint, f *federate) {
	p.members, p.failed = without(p.members, f), without(p.failed, f.handle)
	p.achieved.remove(f.handle)
	x.checkSyncPoint(p)
}

// checkSyncPoint ends the point once all its members have achieved it.
func (x *Federation) checkSyncPoint(p *syncPoint) {
	if p.achieved.len() < len(p.members) {
		return
	}
	x.syncPoints = without(x.syncPoints, p)
	slices.Sort(p.failed)
	for _, f := range p.members {
		for _, h := range p.failed {
			f.meet(x.byHandle[h])
		}
		f.time.Park(false)
		f.tell(wire.Message{Op: wire.Synchronized, Name: p.label, Handles: p.failed})
	}
}

// syncWait returns the first point at which f waits, and those it waits for.
func (f *federate) syncWait() (*syncPoint, []string) {
	for _, p := range f.x.syncPoints {
		if p.achieved.has(f.handle) {
			return p, p.late()
		}
	}
	return nil, nil
}

func (p *syncPoint) late() (names []string) {
	for _, f := range p.members {
		if !p.achieved.has(f.handle) {
			names = append(names, f.name)
		}
	}
	return names
}
