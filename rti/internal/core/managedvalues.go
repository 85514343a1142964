package core

import (
	"hash/fnv"
	"slices"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/mimcode"
	"github.com/tactus-rti/tactus/rti/internal/savefile"
	"github.com/tactus-rti/tactus/timemgmt"
)

// The attributes of the HLAfederate and HLAfederation objects.
var (
	federateProperties   []property[*federate]
	federationProperties []property[*Federation]
)

func static[T any](name string, value func(T) []byte) property[T] {
	return property[T]{name: name, value: value}
}

func conditional[T any](name string, number func(T) uint32) property[T] {
	return property[T]{name: name, value: func(t T) []byte { return mimcode.Number(number(t)) }, fact: func(t T) uint64 { return uint64(number(t)) }}
}

func periodic(name string, value func(*federate) []byte) property[*federate] {
	return property[*federate]{name: name, value: value, periodic: true}
}

func counted(name string, count func(*federate) int) property[*federate] {
	return periodic(name, func(f *federate) []byte { return mimcode.Number(uint32(count(f))) })
}

func timeValue(t timemgmt.Time, defined bool) []byte { return mimcode.Time(uint64(t), defined) }

func designators(modules []*omt.Module) []byte {
	return mimcode.List(modules, func(m *omt.Module) []byte { return mimcode.Text(m.Name()) })
}

// switchAttributes are the management model's names for a federate's switches.
var switchAttributes = [wire.AutoProvide]string{"HLAobjectClassRelevanceAdvisory", "HLAattributeRelevanceAdvisory", "HLAattributeScopeAdvisory",
	"HLAinteractionRelevanceAdvisory", "HLAconveyRegionDesignatorSets", "HLAserviceReporting", "HLAexceptionReporting", "HLAsendServiceReportsToFile"}

func ofFederate() []property[*federate] {
	list := []property[*federate]{
		static("HLAfederateHandle", func(f *federate) []byte { return mimcode.Handle(f.handle) }),
		static("HLAfederateName", func(f *federate) []byte { return mimcode.Text(f.name) }),
		static("HLAfederateType", func(f *federate) []byte { return mimcode.Text(f.kind) }),
		static("HLAfederateHost", func(f *federate) []byte { return mimcode.Text(f.host) }),
		static("HLARTIversion", func(f *federate) []byte { return mimcode.Text(f.x.config.Version) }),
		static("HLAFOMmoduleDesignatorList", func(f *federate) []byte { return designators(f.modules) }),
		static("HLAreportServiceFile", func(*federate) []byte { return mimcode.Text("the RTI's log") }),

		conditional("HLAconveyProducingFederate", func(f *federate) uint32 { return oneIf(!f.hidesProducer()) }),
		conditional("HLAtimeConstrained", func(f *federate) uint32 { return oneIf(f.clock().Constraint() == timemgmt.On) }),
		conditional("HLAtimeRegulating", func(f *federate) uint32 { return oneIf(f.clock().Regulation() == timemgmt.On) }),
		conditional("HLAasynchronousDelivery", func(f *federate) uint32 { return oneIf(f.asynchronous) }),
		conditional("HLAtimeManagerState", func(f *federate) uint32 { return oneIf(f.isAdvancing()) }),
		conditional("HLAautomaticResignAction", func(f *federate) uint32 { return f.automaticResign }),
		conditional("HLAfederateState", func(f *federate) uint32 {
			return [...]uint32{idle: 1, saving: 3, storing: 3, loading: 1, restoring: 5}[f.x.saves.phase]
		}),

		periodic("HLAlogicalTime", func(f *federate) []byte { return timeValue(f.clock().Now(), true) }),
		periodic("HLAGALT", func(f *federate) []byte { return timeValue(f.x.time.GALT(f.time)) }),
		periodic("HLALITS", func(f *federate) []byte { return timeValue(f.x.time.LITS(f.time)) }),
		periodic("HLAlookahead", func(f *federate) []byte {
			lookahead, err := f.clock().Lookahead()
			return timeValue(lookahead, err == nil)
		}),
		counted("HLAROlength", func(f *federate) int { return len(f.held) }),
		counted("HLATSOlength", func(f *federate) int { return f.time.Queued() }),
		counted("HLAobjectInstancesThatCanBeDeleted", func(f *federate) int {
			return len(slices.DeleteFunc(inOrder(f.known), func(v *view) bool { return !v.mayDelete() }))
		}),
		counted("HLAtimeAdvancingTime", func(f *federate) int { return int(f.timeAdvancing().Milliseconds()) }),
		counted("HLAtimeGrantedTime", func(f *federate) int { return int(f.timeGranted().Milliseconds()) }),
	}
	for which, name := range switchAttributes {
		list = append(list, conditional(name, func(f *federate) uint32 { return oneIf(f.switches.has(uint32(which))) }))
	}
	for kind, name := range [tallyKinds]string{"HLAupdatesSent", "HLAreflectionsReceived", "HLAobjectInstancesUpdated", "HLAobjectInstancesReflected",
		"HLAobjectInstancesRegistered", "HLAobjectInstancesDiscovered", "HLAobjectInstancesDeleted", "HLAobjectInstancesRemoved",
		"HLAinteractionsSent", "HLAinteractionsReceived", "HLAdirectedInteractionsSent", "HLAdirectedInteractionsReceived"} {
		list = append(list, counted(name, func(f *federate) int { return int(f.tallies.total(tally(kind))) }))
	}
	return list
}

func (f *federate) isAdvancing() bool {
	service, _ := f.clock().Request()
	return service != 0
}

func (f *federate) timeGranted() time.Duration { return f.x.now - f.joinedAt - f.timeAdvancing() }

func (f *federate) timeAdvancing() time.Duration {
	if f.isAdvancing() {
		return f.advancing + f.x.now - f.askedAt
	}
	return f.advancing
}

func ofFederation() []property[*Federation] {
	modules := func(x *Federation) uint64 { return uint64(len(x.modules)) }
	list := []property[*Federation]{
		static("HLAfederationName", func(x *Federation) []byte { return mimcode.Text(x.config.Name) }),
		static("HLARTIversion", func(x *Federation) []byte { return mimcode.Text(x.config.Version) }),
		static("HLAMIMdesignator", func(*Federation) []byte { return mimcode.Text("HLAstandardMIM") }),
		static("HLAtimeImplementationName", func(x *Federation) []byte { return mimcode.Text(x.config.Time.String()) }),
		{name: "HLAFOMmoduleDesignatorList", value: func(x *Federation) []byte { return designators(x.modules) }, fact: modules},
		{name: "HLAcurrentFDD", value: func(x *Federation) []byte { return mimcode.Text(string(x.model.FDD())) }, fact: modules},
		{name: "HLAfederatesInFederation", fact: func(x *Federation) uint64 { return uint64(x.shared.members)<<32 | uint64(len(x.federates)) },
			value: func(x *Federation) []byte {
				return mimcode.List(x.federates, func(f *federate) []byte { return mimcode.Handle(f.handle) })
			}},
	}
	list = append(list, ofSave("HLAlastSave", func(x *Federation) *savefile.Plan { return x.lastSave })...)
	list = append(list, ofSave("HLAnextSave", func(x *Federation) *savefile.Plan { return x.planned })...)
	for i, name := range []string{"HLAautoProvide", "HLAdelaySubscriptionEvaluation", "HLAadvisoriesUseKnownClass", "HLAallowRelaxedDDM", "HLAnonRegulatedGrant"} {
		list = append(list, conditional(name, func(x *Federation) uint32 { return oneIf(x.switches.has(wire.AutoProvide + uint32(i))) }))
	}
	return list
}

func ofSave(prefix string, plan func(*Federation) *savefile.Plan) []property[*Federation] {
	label := func(x *Federation) string {
		if p := plan(x); p != nil {
			return p.Label
		}
		return ""
	}
	at := func(x *Federation) (timemgmt.Time, bool) {
		if p := plan(x); p != nil && p.Time != nil {
			return *p.Time, true
		}
		return 0, false
	}
	return []property[*Federation]{
		{name: prefix + "Name", value: func(x *Federation) []byte { return mimcode.Text(label(x)) }, fact: func(x *Federation) uint64 {
			sum := fnv.New64a()
			_, _ = sum.Write([]byte(label(x))) // it never fails
			return sum.Sum64()
		}},
		{name: prefix + "Time", value: func(x *Federation) []byte { return timeValue(at(x)) }, fact: func(x *Federation) uint64 {
			t, defined := at(x)
			return uint64(t) + uint64(oneIf(defined))
		}},
	}
}
