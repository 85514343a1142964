package core

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/rti/internal/savefile"
	"github.com/tactus-rti/tactus/timemgmt"
)

// snapshotter writes a federation's state as a save. The save shares only bytes that never
// change, so it can be encoded while the federation goes on.
type snapshotter struct {
	x         *Federation
	save      *savefile.Save
	messages  map[*message]int
	objects   map[uint32]*object // those that something refers to
	strangers map[uint32]*federate
}

func (x *Federation) snapshot() *savefile.Save {
	departed, _ := json.Marshal(x.start.departed) // it always can be
	s := &savefile.Save{
		Federation: x.config.Name, Label: x.saves.Label, TimeType: x.config.Time.String(), Model: x.packedModel,
		LastFederate: x.lastHandle, LastObject: x.lastObject, LastRegion: x.regions.last,
		Switches: uint16(x.switches), StopTime: x.stopTime, Totals: x.totals.saved(), Planned: x.planned, Last: new(x.saves.Plan),
		Start: savefile.Start{Ready: x.start.ready, Phase: x.start.phase, Unready: slices.Sorted(maps.Keys(x.start.unready)), Departed: departed},
	}
	w := snapshotter{x, s, map[*message]int{}, map[uint32]*object{}, map[uint32]*federate{}}
	s.Management, s.Clocks = w.object(x.mom.object), timemgmt.Save(x.time, w.delivery)
	for _, f := range x.federates {
		s.Federates = append(s.Federates, w.saveFederate(f))
	}
	for _, r := range inOrder(x.regions.byHandle) {
		s.Regions = append(s.Regions, savefile.Region{Handle: r.handle, Owner: r.owner.handle, Draft: slices.Clone(r.draft), Box: slices.Clone(r.box), Committed: r.committed})
	}
	for _, o := range x.objectNamed {
		w.object(o)
	}
	for _, o := range inOrder(w.objects) {
		s.Objects = append(s.Objects, w.saveObject(o))
	}
	for _, p := range x.syncPoints {
		s.SyncPoints = append(s.SyncPoints, savefile.SyncPoint{
			Label: p.label, Tag: p.tag, Everyone: p.everyone, Members: w.federates(p.members), Achieved: p.achieved.list(), Failed: slices.Clone(p.failed),
		})
	}
	for _, f := range inOrder(w.strangers) {
		s.Strangers = append(s.Strangers, savefile.Stranger{Handle: f.handle, Name: f.name})
	}
	return s
}

func (c counters) saved() savefile.Counters {
	return savefile.Counters{Sent: c.sent, Bytes: c.bytes, Received: c.received, Grants: c.grants}
}

func (w *snapshotter) federate(f *federate) uint32 {
	if f.x == nil {
		w.strangers[f.handle] = f
	}
	return f.handle
}

func (w *snapshotter) federates(list []*federate) (handles []uint32) {
	for _, f := range list {
		handles = append(handles, w.federate(f))
	}
	return handles
}

func (w *snapshotter) object(o *object) uint32 {
	if o == nil {
		return 0
	}
	w.objects[o.handle] = o
	return o.handle
}

func (w *snapshotter) message(m *message) int {
	if m != nil && w.messages[m] == 0 {
		saved := savefile.Message{
			Op: uint32(m.op), Flags: uint32(m.flags), Transportation: uint32(m.transportation), Class: m.class, Object: w.object(m.object),
			Sender: w.federate(m.sender), Time: m.time, Number: m.number, Retractable: m.retractable, Values: m.values, Tag: m.tag, Regions: m.regions,
		}
		if e := m.event; e != nil {
			saved.Event = &savefile.Event{Key: e.key, Priority: e.priority, Name: e.name, Heard: e.heard}
		}
		w.save.Messages = append(w.save.Messages, saved)
		w.messages[m] = len(w.save.Messages)
	}
	return w.messages[m]
}

func (w *snapshotter) delivery(d delivery) savefile.Delivery {
	saved := savefile.Delivery{Message: w.message(d.message)}
	if d.view != nil {
		saved.Object = d.view.object.handle
	}
	return saved
}

func (w *snapshotter) deliveries(list []delivery) (saved []savefile.Delivery) {
	for _, d := range list {
		if d.view == nil || !d.view.gone {
			saved = append(saved, w.delivery(d))
		}
	}
	return saved
}

func (w *snapshotter) saveFederate(f *federate) savefile.Federate {
	s := savefile.Federate{
		Handle: f.handle, Name: f.name, Type: f.kind, State: f.part.state,
		Ready: f.ready, InPhase: f.inPhase, Asynchronous: f.asynchronous, Awaiting: f.awaiting, Phases: f.phases, Named: f.named,
		Switches: uint16(f.switches), AutomaticResign: f.automaticResign,
		Reserved: slices.Sorted(maps.Keys(f.reserved)), Met: f.met.list(),
		Held: w.deliveries(f.held), Shelf: w.deliveries(f.shelf), LastNumber: f.outbox.last,
		Counters: f.saved(), Tallies: f.tallies.saved(), Avatar: w.object(f.avatar), Period: int64(f.period), Reports: f.reports,
		Granted: int64(f.timeGranted()), Advancing: int64(f.timeAdvancing()),
	}
	saveDeclarations(f, &s)
	for _, v := range inOrder(f.known) {
		saved := savefile.View{
			Object: w.object(v.object), Class: v.class, Discovered: v.discovered, Leaving: f.leaving[v.object.name] == v,
			Updated: v.updated, Reflected: v.reflected, Removal: w.message(v.removal), InScope: v.inScope.list(), Offered: v.offered.list(),
		}
		if v.heir != nil && !v.heir.gone {
			saved.Heir = v.heir.object.handle
		}
		s.Views = append(s.Views, saved)
	}
	var deferred pack.Writer
	for _, m := range f.part.deferred {
		if m.Pack(&deferred); w.x.strangers[m.Federate] != nil {
			w.federate(w.x.strangers[m.Federate])
		}
	}
	s.Deferred = deferred.Bytes()
	for _, r := range f.outbox.records {
		if f.clock().Retractable(r.time) {
			s.Records = append(s.Records, savefile.Record{Number: r.number, Time: r.time, Retracted: r.retracted, Reached: w.federates(r.reached), Grave: w.grave(r.grave)})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(f.measures)) {
		s.Measures = append(s.Measures, savefile.Measure{Name: name, Value: f.measures[name]})
	}
	return s
}

func saveDeclarations(f *federate, s *savefile.Federate) {
	for _, class := range sortedKeys(f.publications) {
		p := f.publications[class]
		s.Publications = append(s.Publications, savefile.Publication{Class: class, Attributes: p.attributes.list(), NamedPrivilege: p.namedPrivilege})
	}
	for _, class := range sortedKeys(f.subscriptions) {
		for a := range f.subscriptions[class].attributes.all {
			s.Interests = f.subscriptions[class].interests[a].appendSaved(s.Interests, class, a)
		}
	}
	for class := range f.heardInteractions.all {
		s.Heard = f.heard[class].appendSaved(s.Heard, class, 0)
	}
	s.Sendable, s.RelevantClasses, s.RelevantInteractions = f.publishedInteractions.list(), f.relevantClasses.list(), f.relevantInteractions.list()
	s.Directed, s.DirectedInterests = pairSettings(f.directed.published, oneIf), pairSettings(f.directed.subscribed, oneIf)
	s.AttributeOrders, s.InteractionOrders = pairSettings(f.attributeOrders, widen), classSettings(f.interactionOrders)
	s.AttributeTransportations, s.InteractionTransportations = pairSettings(f.attributeTransportations, widen), classSettings(f.interactionTransportations)
}

func (list interests) appendSaved(saved []savefile.Interest, class, attribute uint32) []savefile.Interest {
	for _, in := range list {
		s := savefile.Interest{Class: class, Attribute: attribute, Passive: in.passive, Rate: in.rate.Name}
		if in.region != nil {
			s.Region = in.region.handle
		}
		saved = append(saved, s)
	}
	return saved
}

func oneIf(yes bool) uint32 {
	if yes {
		return 1
	}
	return 0
}

func widen[N ~uint8 | ~uint16](n N) uint32 { return uint32(n) }

func pairSettings[V any](m map[[2]uint32]V, number func(V) uint32) (saved []savefile.Setting) {
	for key, value := range m {
		saved = append(saved, savefile.Setting{Class: key[0], Member: key[1], Value: number(value)})
	}
	slices.SortFunc(saved, func(a, b savefile.Setting) int {
		return cmp.Or(cmp.Compare(a.Class, b.Class), cmp.Compare(a.Member, b.Member))
	})
	return saved
}

func classSettings[N ~uint8 | ~uint16](m map[uint32]N) (saved []savefile.Setting) {
	for _, class := range sortedKeys(m) {
		saved = append(saved, savefile.Setting{Class: class, Value: uint32(m[class])})
	}
	return saved
}

func (w *snapshotter) grave(g *grave) *savefile.Grave {
	if g == nil {
		return nil
	}
	saved := &savefile.Grave{Object: w.object(g.object), Attributes: w.attributes(g.attributes), Regions: w.pairs(g.regions)}
	for _, k := range g.knowers {
		saved.Knowers = append(saved.Knowers, savefile.Setting{Class: k.class, Member: w.federate(k.federate)})
	}
	return saved
}

func (w *snapshotter) pairs(list []pair) (saved []savefile.Setting) {
	for _, p := range list {
		if w.x.regions.byHandle[p.region.handle] != nil {
			saved = append(saved, savefile.Setting{Member: p.attribute, Value: p.region.handle})
		}
	}
	return saved
}

func (w *snapshotter) attributes(list []attribute) (saved []savefile.Attribute) {
	for _, a := range list {
		s := savefile.Attribute{Handle: a.handle, Owner: w.federate(a.owner), Order: uint32(a.order), Transportation: uint32(a.transportation), Relevant: a.advised != updatesOff}
		if a.advised >= updatesAtRate {
			s.Rate = w.x.model.UpdateRates()[a.advised-updatesAtRate].Name
		}
		saved = append(saved, s)
	}
	return saved
}

func (w *snapshotter) saveObject(o *object) savefile.Object {
	s := savefile.Object{
		Handle: o.handle, Class: o.class, Registrar: w.federate(o.registrar), Name: o.name, Deleted: o.deleted,
		Attributes: w.attributes(o.attributes), Regions: w.pairs(o.pairs()), Orphans: o.orphans.list(), OrphanTag: o.orphanTag,
	}
	for _, a := range sortedKeys(o.transfers) {
		t := o.transfers[a]
		saved := savefile.Transfer{Attribute: a, Divesting: t.divesting, Tag: t.tag}
		for _, c := range t.claims {
			saved.Claims = append(saved.Claims, savefile.Claim{Federate: c.by.handle, Insistent: c.insistent, Tag: c.tag})
		}
		s.Transfers = append(s.Transfers, saved)
	}
	return s
}
