package core_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/status"
	"github.com/tactus-rti/tactus/timemgmt"
)

// phrase joins the parts that are not empty.
func phrase(parts ...string) string {
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

func onlyIf(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func (n handleNames) list(handles []uint32) string {
	var names []string
	for _, h := range handles {
		names = append(names, n[h])
	}
	return "[" + phrase(names...) + "]"
}

func (s *script) showTime(t uint64) string {
	if timemgmt.Time(t) == s.kind.Final() {
		return "final"
	}
	return s.kind.Format(timemgmt.Time(t))
}

func (s *script) showReply(verb, kind string, reply *wire.Message) string {
	switch {
	case strings.HasPrefix(kind, "#"):
		return s.codeNames(kind)[reply.Code]
	case kind != "":
		return map[string]string{
			"name": reply.Name, "count": fmt.Sprint(reply.Code), "yes": fmt.Sprint(reply.Has(wire.Yes)), "float": fmt.Sprint(math.Float64frombits(reply.Limit)),
			"members": s.objectNames().members.list(reply.Handles), "dimensions": s.dimensionNames().list(reply.Handles),
			"range": fmt.Sprintf("%d..%d", reply.Time, reply.Limit), "action": resignWords[reply.Code%6],
		}[kind]
	case reply.Limit != 0 && s.numbered:
		return fmt.Sprint("message ", reply.Limit)
	case reply.Has(wire.Timed):
		return s.showTime(reply.Time)
	case strings.HasSuffix(verb, "?"):
		return "undefined"
	case reply.Federate != 0:
		return s.federates[reply.Federate]
	}
	return s.objects[reply.Object]
}

func (s *script) showCallback(m *wire.Message) string {
	model, object, federate := s.namesFor(m.Op), s.objects[m.Object], s.federates[m.Federate]
	class, yes, tag := model.classes[m.Class], m.Has(wire.Yes), onlyIf(len(m.Tag) > 0, "tag="+string(m.Tag))
	switch m.Op {
	case wire.Reflect, wire.Receive, wire.Remove, wire.ReceiveDirected:
		verb := map[wire.Op]string{wire.Reflect: "reflect", wire.Receive: "receive", wire.Remove: "remove", wire.ReceiveDirected: "directed at"}[m.Op]
		if m.Text != "" { // the observer's copy
			return phrase(verb, m.Name, class, s.showValues(model, m.Values), tag, "@"+s.showTime(m.Time), "from", m.Text)
		}
		return phrase(verb, object, class, s.showValues(model, m.Values), tag,
			onlyIf(m.Has(wire.Timed), "@"+s.showTime(m.Time)), "from", federate, showOrders(m),
			onlyIf(m.Code > wire.Reliable, transportationNames[m.Code]), onlyIf(m.Limit != 0 && s.numbered, fmt.Sprint("message ", m.Limit)), s.showConveyed(m))
	case wire.Discover:
		if s.objects[m.Object] == "" { // the RTI's own
			object = s.objects.add(m.Object, m.Name)
		}
		return phrase("discover", object, onlyIf(m.Name != object, "named "+m.Name), "as", class, "from", federate)
	case wire.Provide:
		return phrase("provide", object, model.members.list(m.Handles), tag)
	case wire.NameReserved:
		return phrase(m.Name, "is", onlyIf(!yes, "not"), "reserved")
	case wire.Grant:
		return phrase("grant", s.showTime(m.Time), onlyIf(m.Limit != 0, "horizon "+s.showTime(m.Limit)), onlyIf(yes, "last"))
	case wire.Scheduled:
		return phrase("event", onlyIf(m.Object != 0, fmt.Sprint(m.Object)), m.Name, tag, "@"+s.showTime(m.Time), onlyIf(m.Object == 0, "from "+cmp.Or(m.Text, federate)))
	case wire.StopTime:
		return phrase("the run ends at", s.showTime(m.Time), onlyIf(yes, "(stopped)"))
	case wire.Paused:
		return phrase(onlyIf(!yes, "not"), "paused")
	case wire.PhaseEnded:
		return "phase ended"
	case wire.Plan:
		var heard []string
		for _, item := range m.Items {
			heard = append(heard, item.Name)
		}
		return phrase("plan", onlyIf(m.Has(wire.Turns), fmt.Sprint("turns heard=", heard)), onlyIf(m.Has(wire.All), "all"),
			onlyIf(yes, "named"), onlyIf(m.Code > 0, fmt.Sprint("phases=", m.Code)))
	case wire.RegulationEnabled:
		return phrase("regulating at", s.showTime(m.Time), "bound", s.showTime(m.Limit))
	case wire.ConstraintEnabled:
		return phrase("constrained at", s.showTime(m.Time))
	case wire.SyncPointRegistered:
		reason := map[uint32]string{wire.LabelNotUnique: "label not unique", wire.SetMemberNotJoined: "member not joined"}[m.Code]
		return phrase(m.Name, "is", onlyIf(!yes, "not"), "registered", onlyIf(!yes, "("+reason+")"))
	case wire.AnnounceSyncPoint:
		return phrase("announce", m.Name, tag)
	case wire.Synchronized:
		return phrase("synchronized", m.Name, onlyIf(len(m.Handles) > 0, "failed "+s.federates.list(m.Handles)))
	case wire.Started:
		return "started"
	case wire.FederateLost:
		return phrase("lost", federate, "("+m.Text+")")
	case wire.Introduce:
		return phrase("meet", federate, onlyIf(m.Name != federate, "named "+m.Name))
	case wire.ModelChanged:
		sent, err := omt.UnmarshalModel(m.Tag)
		if err != nil {
			s.fatalf("%v", err)
		}
		return fmt.Sprintf("model with %d object classes", len(sent.ObjectClasses()))
	case wire.ObjectRights:
		return phrase("may update", object, "timestamp", model.members.list(m.Handles[:m.Code]), "receive", model.members.list(m.Handles[m.Code:]))
	case wire.InteractionRights:
		return phrase("may", onlyIf(!yes, "not"), "send", class, onlyIf(yes, orderWords[m.Code]))
	case wire.Congested:
		return phrase(onlyIf(!yes, "not"), "congested")
	case wire.Recall:
		return "recall"
	}
	return s.showStandard(m)
}

// showStandard gives a callback under the standard's name, and the notices that go with those.
func (s *script) showStandard(m *wire.Message) string {
	model, name, tag := s.namesFor(m.Op), core.ServiceName(m), onlyIf(len(m.Tag) > 0, "tag="+string(m.Tag))
	failed := onlyIf(!m.Has(wire.Yes), fmt.Sprint("reason ", m.Code, ": ", m.Text))
	var parts []string
	switch m.Op {
	case wire.Saved, wire.Restored:
		return phrase(cmp.Or(onlyIf(m.Flags == 0 && m.Text == "", "restored"), phrase(name, failed)))
	case wire.InitiateSave:
		return phrase(name, m.Name, onlyIf(m.Has(wire.Timed), "@"+s.showTime(m.Time)), onlyIf(m.Has(wire.All), "(a checkpoint)"))
	case wire.InitiateRestore:
		return phrase(name, m.Name, "as", m.Text, fmt.Sprint(m.Federate), tag)
	case wire.SaveStatus, wire.RestoreStatus:
		return phrase(name, fmt.Sprint(m.Handles))
	case wire.FlushGrant:
		return phrase(name, s.showTime(m.Time), "optimistic", s.showTime(m.Limit))
	case wire.Retracted:
		return phrase(name, s.federates[m.Federate], fmt.Sprint(m.Limit+uint64(m.Code)))
	case wire.RegionRights:
		return phrase(onlyIf(!m.Has(wire.Yes), "no"), "region", s.regions[m.Object], s.dimensionNames().list(m.Handles), onlyIf(m.Has(wire.All), "complete"))
	case wire.Rewind:
		return phrase("rewind as", m.Name, fmt.Sprint(m.Federate, " after message ", m.Limit))
	case wire.Perform:
		return phrase("perform", core.ServiceName(&wire.Message{Op: wire.Op(m.Class), Code: m.Code}), s.showTime(m.Time+m.Limit))
	}
	for _, item := range m.Items {
		parts = append(parts, item.Name)
	}
	return phrase(name, s.objects[m.Object], model.classes[m.Class], onlyIf(len(m.Handles) > 0, model.members.list(m.Handles)), m.Name, phrase(parts...),
		onlyIf(m.Federate != 0, s.federates[m.Federate]), transportationNames[m.Code], m.Text, tag)
}

func (s *script) showConveyed(m *wire.Message) (text string) {
	for flat := m.Handles; m.Has(wire.Regional) && len(flat) > 0; {
		var ranges []string
		n := flat[0]
		for flat = flat[1:]; n > 0; n, flat = n-1, flat[3:] {
			ranges = append(ranges, fmt.Sprintf("%s=%d..%d", s.dimensionNames()[flat[0]], flat[1], flat[2]))
		}
		text += " in {" + phrase(ranges...) + "}"
	}
	return text
}

func (s *script) showValues(model modelNames, values wire.Values) (text string) {
	for h, value := range values.All {
		shown := string(value)
		if managed(model.members[h]) {
			shown = s.showManaged(model.datatypes[h], value)
		}
		text += " " + model.members[h] + "=" + shown
	}
	return text
}

func showOrders(m *wire.Message) string {
	switch sent, received := m.Has(wire.SentTimestampOrder), m.Has(wire.ReceivedTimestampOrder); {
	case sent && received:
		return "(TSO)"
	case sent:
		return "(sent TSO, received RO)"
	case received:
		return "(sent RO, received TSO)"
	}
	return "(RO)"
}

func (s *script) showPressure(sender, receiver uint32) string {
	if receiver == 0 {
		return "none"
	}
	return fmt.Sprintf("%d bytes on %s", s.x.Pressure(sender, receiver), s.federates[receiver])
}

func (s *script) showHandles() string {
	objects, interactions := s.namesFor(wire.Update), s.namesFor(wire.Send)
	for _, names := range []handleNames{objects.classes, objects.members, interactions.classes, interactions.members} {
		var parts []string
		for _, h := range slices.Sorted(maps.Keys(names)) {
			parts = append(parts, fmt.Sprint(names[h], "=", h))
		}
		s.below = append(s.below, phrase(parts...))
	}
	return "ok"
}

func (s *script) showStatus() string {
	report := s.x.Status()
	for _, f := range slices.Concat(report.Federates, report.Departed) {
		s.below = append(s.below, showFederateStatus(f))
	}
	if pending := report.Save; pending != nil {
		s.below = append(s.below, fmt.Sprint("save ", *pending))
	}
	for _, pending := range report.SyncPoints {
		s.below = append(s.below, fmt.Sprint("point ", pending))
	}
	for _, pending := range report.Transfers {
		s.below = append(s.below, fmt.Sprintf("transfer %+v", pending))
	}
	for _, name := range report.Missing {
		s.below = append(s.below, name+" missing")
	}
	return fmt.Sprintf("objects=%d messages=%d bytes=%d deliveries=%d grants=%d",
		report.Objects, report.Messages, report.Bytes, report.Deliveries, report.Grants)
}

func showFederateStatus(f status.Federate) string {
	count := func(name string, n uint64) string { return onlyIf(n > 0, fmt.Sprint(name, "=", n)) }
	return phrase(f.Name, f.State, "at", string(f.Time),
		onlyIf(f.Regulating, "regulating"), string(f.Lookahead), onlyIf(f.Constrained, "constrained"),
		f.Request, string(f.RequestedTime), onlyIf(len(f.WaitingFor) > 0, fmt.Sprint("waits for ", f.WaitingFor)),
		count("queued", uint64(f.Queued)), count("queued-bytes", uint64(f.QueuedBytes)),
		count("sent", f.Sent), count("received", f.Received), count("grants", f.Grants), onlyIf(len(f.Measures) > 0, fmt.Sprint(f.Measures)))
}
