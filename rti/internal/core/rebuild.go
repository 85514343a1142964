package core

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/savefile"
	"github.com/tactus-rti/tactus/timemgmt"
)

// rebuilder makes a federation from a save. It trusts the checksum, and so panics at a
// reference to nothing.
type rebuilder struct {
	*renaming
	x        *Federation
	objects  map[uint32]*object
	messages []*message
}

// rebuild returns a federation in a saved state, whose federates have the ports of x's.
func (x *Federation) rebuild(s *savefile.Save) (y *Federation, err error) {
	if err := x.checkKind(s); err != nil {
		return nil, err
	}
	names, err := x.renamingFrom(s.Model)
	if err != nil {
		return nil, err
	}
	matches, err := x.match(s.Federates)
	if err != nil {
		return nil, err
	}
	defer func() {
		if fault := recover(); fault != nil {
			y, err = nil, fmt.Errorf("it is damaged: %v", fault)
		}
	}()
	config := x.config
	config.Resume = nil
	b := rebuilder{renaming: names, x: New(config), objects: map[uint32]*object{}}
	b.x.adopt(x.model)
	b.x.now = x.now
	b.federation(s, matches)
	x.lastHandle = max(x.lastHandle, s.LastFederate) // no later federate gets a handle of the save's
	return b.x, nil
}

func (b *rebuilder) federation(s *savefile.Save, matches []*federate) {
	x := b.x
	x.lastObject, x.regions.last, x.switches, x.totals, x.lastSave = s.LastObject, s.LastRegion, switches(s.Switches), countersOf(s.Totals), s.Last
	x.stopTime = s.StopTime
	x.time.EndAt(s.StopTime)
	x.expect(s.Start.Unready)
	x.start.ready, x.start.phase = s.Start.Ready, s.Start.Phase
	if err := json.Unmarshal(s.Start.Departed, &x.start.departed); err != nil {
		panic(err)
	}
	for _, f := range s.Strangers {
		x.strangers[f.Handle] = &federate{handle: f.Handle, name: f.Name, time: x.time.Stranger(f.Name)}
	}
	for i, f := range s.Federates {
		x.admitFederate(matches[i].presence, f.Handle, f.Name, f.Type)
	}
	for _, saved := range s.Regions {
		r := &region{handle: saved.Handle, owner: b.federate(saved.Owner), draft: b.box(saved.Draft), box: b.box(saved.Box), committed: saved.Committed}
		x.regions.byHandle[r.handle], r.owner.regions[r.handle] = r, r
	}
	for i := range s.Objects {
		b.loadObject(&s.Objects[i])
	}
	for i := range s.Messages {
		b.messages = append(b.messages, b.loadMessage(&s.Messages[i]))
	}
	for i := range s.Federates {
		b.loadFederate(x.federates[i], &s.Federates[i])
	}
	b.loadTime(s)
	for _, p := range s.SyncPoints {
		point := &syncPoint{label: p.Label, tag: p.Tag, everyone: p.Everyone, members: b.federates(p.Members), failed: slices.Clone(p.Failed)}
		point.achieved.add(p.Achieved...)
		x.syncPoints = append(x.syncPoints, point)
	}
	x.mom.object = b.objects[s.Management]
	x.saves.phase = restoring
	x.noteFacts()
}

func (b *rebuilder) loadTime(s *savefile.Save) {
	x := b.x
	events := timemgmt.Restore(x.time, s.Clocks, func(to *timemgmt.Federate[delivery], saved savefile.Delivery) delivery {
		if to == nil || b.messages[saved.Message-1].op == wire.Scheduled {
			return delivery{message: b.messages[saved.Message-1]}
		}
		f := x.byName[to.Name()]
		return f.charge(b.delivery(f, saved))
	})
	for _, e := range events {
		m := e.Message().message
		if x.shared.bytes += m.weight(); m.sender.x != nil {
			m.sender.agenda.keep(m.event.key, e)
		}
	}
	for _, f := range x.federates {
		if f.stops {
			x.time.StopWithRun(f.time)
		}
		if every := x.config.Checkpoints; every != nil && f.clock().Constraint() == timemgmt.On {
			x.nextCheckpoint = max(x.nextCheckpoint, every.After(f.clock().Now()))
		}
	}
	x.plan(s.Planned)
}

func countersOf(c savefile.Counters) counters { return counters{c.Sent, c.Bytes, c.Received, c.Grants} }

func must[T any](found *T, what string, h uint32) *T {
	if found == nil {
		panic(fmt.Sprintf("it has no %s %d", what, h))
	}
	return found
}

func (b *rebuilder) federate(h uint32) *federate {
	return must(cmp.Or(b.x.byHandle[h], b.x.strangers[h]), "federate", h)
}

func (b *rebuilder) federates(handles []uint32) (list []*federate) {
	for _, h := range handles {
		list = append(list, b.federate(h))
	}
	return list
}

func (b *rebuilder) object(h uint32) *object { return must(b.objects[h], "object", h) }
func (b *rebuilder) region(h uint32) *region { return must(b.x.regions.byHandle[h], "region", h) }

func (b *rebuilder) delivery(f *federate, saved savefile.Delivery) delivery {
	d := delivery{message: b.messages[saved.Message-1]}
	if saved.Object != 0 {
		d.view = must(f.known[saved.Object], "view of object", saved.Object)
	}
	return d
}

func (b *rebuilder) rate(name string) int {
	return slices.IndexFunc(b.x.model.UpdateRates(), func(r omt.UpdateRate) bool { return r.Name == name })
}

func (b *rebuilder) attributes(saved []savefile.Attribute) (list []attribute) {
	for _, s := range saved {
		a := attribute{handle: b.attribute.of(s.Handle), order: omt.Order(s.Order), transportation: uint16(b.transportation.of(s.Transportation)), owner: b.federate(s.Owner)}
		if s.Relevant {
			a.advised = uint8(min(updatesAtRate+b.rate(s.Rate), math.MaxUint8))
		}
		list = append(list, a)
	}
	slices.SortFunc(list, func(a, b attribute) int { return cmp.Compare(a.handle, b.handle) })
	return list
}

func (b *rebuilder) pairs(saved []savefile.Setting) (list []pair) {
	for _, s := range saved {
		list = append(list, pair{b.attribute.of(s.Member), b.region(s.Value)})
	}
	return list
}

func (b *rebuilder) loadObject(s *savefile.Object) {
	o := &object{
		handle: s.Handle, class: b.objectClass.of(s.Class), name: s.Name, registrar: b.federate(s.Registrar), deleted: s.Deleted,
		attributes: b.attributes(s.Attributes), orphans: b.attribute.set(s.Orphans), orphanTag: s.OrphanTag,
	}
	if b.objects[o.handle] = o; !o.deleted {
		b.x.enter(o)
	}
	for _, p := range b.pairs(s.Regions) {
		o.associate(p)
	}
	for _, saved := range s.Transfers {
		t := o.transfer(b.attribute.of(saved.Attribute))
		t.divesting, t.tag, b.x.contested[o.handle] = saved.Divesting, saved.Tag, o
		for _, c := range saved.Claims {
			t.claims = append(t.claims, claim{b.federate(c.Federate), c.Insistent, c.Tag})
		}
	}
}

func (b *rebuilder) loadMessage(s *savefile.Message) *message {
	m := &message{
		op: wire.Op(s.Op), flags: wire.Flags(s.Flags), transportation: uint16(b.transportation.of(s.Transportation)), class: b.interaction.of(s.Class),
		sender: b.federate(s.Sender), time: s.Time, number: s.Number, retractable: s.Retractable, tag: s.Tag, regions: b.conveyed(s.Regions),
	}
	if s.Object != 0 {
		m.object = b.object(s.Object)
	}
	if m.class != 0 {
		m.values = b.parameter.values(s.Values)
	} else {
		m.values = b.attribute.values(s.Values)
	}
	if e := s.Event; e != nil {
		m.event = &event{e.Key, e.Priority, e.Name, e.Heard}
	}
	return m
}

func (b *rebuilder) loadFederate(f *federate, s *savefile.Federate) {
	f.ready, f.inPhase, f.asynchronous, f.awaiting, f.phases, f.named = s.Ready, s.InPhase, s.Asynchronous, s.Awaiting, s.Phases, s.Named
	f.switches, f.automaticResign, f.counters = switches(s.Switches), s.AutomaticResign, countersOf(s.Counters)
	f.avatar, f.period, f.reports = b.objects[s.Avatar], time.Duration(s.Period), s.Reports
	f.advancing, f.askedAt, f.nextReport = time.Duration(s.Advancing), b.x.now, b.x.now+f.period
	f.joinedAt = b.x.now - f.advancing - time.Duration(s.Granted)
	f.part = part{step: wire.WaitingForRestore, state: s.State}
	f.met.add(s.Met...)
	b.loadDeclarations(f, s)
	b.loadViews(f, s.Views)
	for _, name := range s.Reserved {
		f.reserved[name], b.x.reservations[name] = true, f
	}
	for _, d := range s.Held {
		f.held = append(f.held, f.charge(b.delivery(f, d)))
	}
	for _, d := range s.Shelf {
		f.putOnShelf(b.delivery(f, d))
	}
	var reader pack.Reader
	for reader.Reset(s.Deferred); reader.Len() > 0; {
		var m wire.Message
		if err := m.Unpack(&reader); err != nil {
			panic(err)
		}
		b.callback(&m)
		f.part.deferred, f.queuedBytes = append(f.part.deferred, m), f.queuedBytes+m.Size()
	}
	f.outbox.last = s.LastNumber
	for _, r := range s.Records {
		f.outbox.records = append(f.outbox.records, record{r.Number, r.Time, r.Retracted, b.federates(r.Reached), b.grave(r.Grave)})
	}
	for _, t := range s.Tallies {
		class := b.objectClass
		if tally(t.Kind).ofInteractions() {
			class = b.interaction
		}
		f.tallies.addMany(tally(t.Kind).key(uint16(b.transportation.of(t.Transportation)), class.of(t.Class)), t.Count)
	}
	for _, m := range s.Measures {
		_ = f.measure(&wire.Message{Name: m.Name, Limit: math.Float64bits(m.Value)}) // it was taken before
	}
}

func (b *rebuilder) loadDeclarations(f *federate, s *savefile.Federate) {
	for _, p := range s.Publications {
		f.publications[b.objectClass.of(p.Class)] = &publication{b.attribute.set(p.Attributes), p.NamedPrivilege}
	}
	for _, in := range s.Interests {
		class, a := b.objectClass.of(in.Class), b.attribute.of(in.Attribute)
		f.setInterests(class, a, f.subscription(class).interests[a].with(b.interest(in)))
	}
	for _, in := range s.Heard {
		class := b.interaction.of(in.Class)
		f.setHeard(class, f.heard[class].with(b.interest(in)))
	}
	f.publishedInteractions = b.interaction.set(s.Sendable)
	f.relevantClasses, f.relevantInteractions = b.objectClass.set(s.RelevantClasses), b.interaction.set(s.RelevantInteractions)
	key := func(s savefile.Setting, member translation) [2]uint32 {
		return [2]uint32{b.objectClass.of(s.Class), member.of(s.Member)}
	}
	for _, d := range s.Directed {
		f.directed.published[key(d, b.interaction)] = true
	}
	for _, d := range s.DirectedInterests {
		f.directed.subscribed[key(d, b.interaction)] = d.Value == 1
	}
	for _, o := range s.AttributeOrders {
		f.attributeOrders[key(o, b.attribute)] = omt.Order(o.Value)
	}
	for _, t := range s.AttributeTransportations {
		f.attributeTransportations[key(t, b.attribute)] = uint16(b.transportation.of(t.Value))
	}
	for _, o := range s.InteractionOrders {
		setIn(&f.interactionOrders, b.interaction.of(o.Class), omt.Order(o.Value))
	}
	for _, t := range s.InteractionTransportations {
		setIn(&f.interactionTransportations, b.interaction.of(t.Class), uint16(b.transportation.of(t.Value)))
	}
}

func (b *rebuilder) interest(s savefile.Interest) interest {
	in := interest{passive: s.Passive}
	if s.Region != 0 {
		in.region = b.region(s.Region)
	}
	if i := b.rate(s.Rate); i >= 0 {
		in.rate = b.x.model.UpdateRates()[i]
	}
	return in
}

func (b *rebuilder) loadViews(f *federate, saved []savefile.View) {
	for _, s := range saved {
		v := f.know(b.object(s.Object), b.objectClass.of(s.Class))
		v.discovered, v.updated, v.reflected = s.Discovered, s.Updated, s.Reflected
		v.inScope, v.offered = b.attribute.set(s.InScope), b.attribute.set(s.Offered)
		if v.place(); s.Removal != 0 {
			v.removal = b.messages[s.Removal-1]
		}
		if s.Leaving {
			f.leaving[v.object.name] = v
		}
	}
	for _, s := range saved {
		f.known[s.Object].heir = f.known[s.Heir]
	}
}

func (b *rebuilder) grave(s *savefile.Grave) *grave {
	if s == nil {
		return nil
	}
	g := &grave{object: b.object(s.Object), attributes: b.attributes(s.Attributes), regions: b.pairs(s.Regions)}
	for _, k := range s.Knowers {
		g.knowers = append(g.knowers, knower{b.federate(k.Member), b.objectClass.of(k.Class)})
	}
	return g
}
