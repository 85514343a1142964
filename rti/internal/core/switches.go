package core

import (
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// switches has a bit for each switch that is on.
type switches uint16

func (s switches) has(which uint32) bool { return s&(1<<which) != 0 }

func (s *switches) set(which uint32, on bool) {
	if *s &^= 1 << which; on {
		*s |= 1 << which
	}
}

// conveyProducer is a switch that only 1516-2010 has. That API has one discovery callback with
// the producer and one without, and a program may override just one.
const conveyProducer = wire.Switches

func (f *federate) hidesProducer() bool { return f.evolved && !f.switches.has(conveyProducer) }

// switchNames are those of a model's switches table.
var switchNames = [wire.Switches]string{
	"objectClassRelevanceAdvisory", "attributeRelevanceAdvisory", "attributeScopeAdvisory", "interactionRelevanceAdvisory",
	"conveyRegionDesignatorSets", "serviceReporting", "exceptionReporting", "sendServiceReportsToFile",
	"autoProvide", "delaySubscriptionEvaluation", "advisoriesUseKnownClass", "allowRelaxedDDM", "nonRegulatedGrant",
}

var resignActionNames = []string{"UnconditionallyDivestAttributes", "DeleteObjects", "CancelPendingOwnershipAcquisitions",
	"DeleteObjectsThenDivest", "CancelThenDeleteThenDivest", "NoAction"}

// declaredSwitches returns the settings of a model. The two switches that are on unless it
// says otherwise are those whose behaviour 1516-2010 has without a switch.
func declaredSwitches(model *omt.Model) (s switches, automaticResign uint32) {
	s, automaticResign = 1<<wire.AdvisoriesUseKnownClass|1<<wire.NonRegulatedGrant, wire.CancelThenDeleteThenDivest
	for _, declared := range model.Switches() {
		if which := slices.Index(switchNames[:], declared.Name); which >= 0 {
			s.set(uint32(which), declared.Value == "Enabled")
		} else if declared.Name == "conveyProducingFederate" {
			s.set(conveyProducer, declared.Value == "Enabled")
		}
		action := slices.IndexFunc(resignActionNames, func(name string) bool { return strings.EqualFold(name, declared.Value) })
		if declared.Name == "automaticResignAction" && action >= 0 {
			automaticResign = uint32(action)
		}
	}
	return s, automaticResign
}

func (f *federate) getSwitch(call *wire.Message) error {
	switch which := call.Code; {
	case which >= wire.Switches:
		return RTIinternalError.With("%d is not a switch", which)
	case which >= wire.AutoProvide:
		f.x.reply.Flags = wire.Yes.If(f.x.switches.has(which))
	default:
		f.x.reply.Flags = wire.Yes.If(f.switches.has(which))
	}
	return nil
}

// setSwitch gives, for an advisory that it turns on, the callbacks that are true now.
func (f *federate) setSwitch(call *wire.Message) error {
	which, on := call.Code, call.Has(wire.Yes)
	switch {
	case which >= wire.AutoProvide:
		return RTIinternalError.With("%d is not a switch that a federate can set", which)
	case which == wire.ServiceReporting && on && f.heardInteractions.has(f.x.mom.serviceReport):
		return ReportServiceInvocationsAreSubscribed.With("%s subscribes to HLAreportServiceInvocation, so its reports would never end", f.name)
	case f.switches.has(which) == on:
		return nil
	}
	f.switches.set(which, on)
	switch which {
	case wire.ObjectClassRelevance:
		f.relevantClasses = nil
		f.adviseRegistration(nil)
	case wire.InteractionRelevance:
		f.relevantInteractions = nil
		f.adviseInteractions(nil)
	case wire.AttributeScope:
		for _, v := range inOrder(f.known) {
			v.inScope = nil
			v.adviseScope()
		}
	case wire.AttributeRelevance:
		for _, v := range inOrder(f.known) {
			for i, a := range v.object.attributes {
				if a.owner == f {
					v.object.attributes[i].advised = updatesOff
				}
			}
			f.x.adviseOwners(v.object)
		}
	}
	return nil
}

func (f *federate) getResignAction(*wire.Message) error {
	f.x.reply.Code = f.automaticResign
	return nil
}

func (f *federate) setResignAction(call *wire.Message) error {
	if call.Code > wire.NoAction {
		return RTIinternalError.With("%d is not a resign action", call.Code)
	}
	f.automaticResign = call.Code
	return nil
}
