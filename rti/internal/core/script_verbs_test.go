package core_test

import (
	"cmp"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/timemgmt"
)

// scriptVerb is how a script asks for a service.
type scriptVerb struct {
	service string // the standard's name; empty for a call of our own
	call    wire.Message
	args    string // the kind of each argument; the last may repeat
	answer  string // the kind of its reply
}

func verbFor(service string, op wire.Op, args string) scriptVerb {
	return scriptVerb{service: service, call: wire.Message{Op: op}, args: args}
}

func (v scriptVerb) with(flags wire.Flags) scriptVerb {
	v.call.Flags = flags
	return v
}

func (v scriptVerb) giving(kind string) scriptVerb {
	v.answer = kind
	return v
}

func advanceVerb(s timemgmt.Service) scriptVerb {
	return scriptVerb{service: s.String(), call: wire.Message{Op: wire.Advance, Code: uint32(s)}, args: "time"}
}

var scriptVerbs = map[string]scriptVerb{
	"resign":    verbFor("resignFederationExecution", wire.Resign, "action"),
	"find":      verbFor("getFederateHandle", wire.FindFederate, "name"),
	"sync":      verbFor("registerFederationSynchronizationPoint", wire.RegisterSyncPoint, "name federate"),
	"achieve":   verbFor("synchronizationPointAchieved", wire.AchieveSyncPoint, "name").with(wire.Yes),
	"fail":      verbFor("synchronizationPointAchieved", wire.AchieveSyncPoint, "name"),
	"wait":      verbFor("synchronizationPointAchieved", wire.AchieveSyncPoint, "name").with(wire.Yes | wire.All),
	"end-phase": verbFor("", wire.EndPhase, ""),
	"measure":   verbFor("", wire.Measure, "name float"),
	"ready":     verbFor("", wire.Ready, "count"),

	"publish":                 verbFor("publishObjectClassAttributes", wire.PublishAttributes, "class member"),
	"unpublish":               verbFor("unpublishObjectClassAttributes", wire.UnpublishAttributes, "class member"),
	"unpublish-class":         verbFor("unpublishObjectClass", wire.UnpublishAttributes, "class").with(wire.All),
	"subscribe":               verbFor("subscribeObjectClassAttributes", wire.SubscribeAttributes, "class member"),
	"unsubscribe":             verbFor("unsubscribeObjectClassAttributes", wire.UnsubscribeAttributes, "class member"),
	"unsubscribe-class":       verbFor("unsubscribeObjectClass", wire.UnsubscribeAttributes, "class").with(wire.All),
	"publish-interaction":     verbFor("publishInteractionClass", wire.PublishInteraction, "class"),
	"unpublish-interaction":   verbFor("unpublishInteractionClass", wire.UnpublishInteraction, "class"),
	"subscribe-interaction":   verbFor("subscribeInteractionClass", wire.SubscribeInteraction, "class"),
	"unsubscribe-interaction": verbFor("unsubscribeInteractionClass", wire.UnsubscribeInteraction, "class"),

	"reserve":           verbFor("reserveObjectInstanceName", wire.ReserveName, "name"),
	"release":           verbFor("releaseObjectInstanceName", wire.ReleaseName, "name"),
	"register":          verbFor("reserveObjectInstanceName+registerObjectInstanceWithName", wire.Register, "class name member").with(wire.Yes),
	"register-reserved": verbFor("registerObjectInstanceWithName", wire.Register, "class name member"),
	"register-unnamed":  verbFor("registerObjectInstance", wire.Register, "class member"),
	"update":            verbFor("updateAttributeValues", wire.Update, "object value"),
	"send":              verbFor("sendInteraction", wire.Send, "class value"),
	"delete":            verbFor("deleteObjectInstance", wire.Delete, "object"),
	"request":           verbFor("requestInstanceAttributeValueUpdate", wire.RequestObjectValues, "object member"),
	"request-class":     verbFor("requestClassAttributeValueUpdate", wire.RequestClassValues, "class member"),

	"order":             verbFor("changeAttributeOrderType", wire.ChangeAttributeOrder, "order object member"),
	"order-default":     verbFor("changeDefaultAttributeOrderType", wire.ChangeDefaultAttributeOrder, "order class member"),
	"order-interaction": verbFor("changeInteractionOrderType", wire.ChangeInteractionOrder, "order class"),

	"tar":              advanceVerb(timemgmt.TimeAdvanceRequest),
	"tara":             advanceVerb(timemgmt.TimeAdvanceRequestAvailable),
	"nmr":              advanceVerb(timemgmt.NextMessageRequest),
	"nmra":             advanceVerb(timemgmt.NextMessageRequestAvailable),
	"regulate":         verbFor("enableTimeRegulation", wire.EnableRegulation, "lookahead"),
	"unregulate":       verbFor("disableTimeRegulation", wire.DisableRegulation, ""),
	"constrain":        verbFor("enableTimeConstrained", wire.EnableConstraint, ""),
	"unconstrain":      verbFor("disableTimeConstrained", wire.DisableConstraint, ""),
	"async-on":         verbFor("enableAsynchronousDelivery", wire.EnableAsynchronous, ""),
	"async-off":        verbFor("disableAsynchronousDelivery", wire.DisableAsynchronous, ""),
	"modify-lookahead": verbFor("modifyLookahead", wire.ModifyLookahead, "lookahead"),
	"lookahead?":       verbFor("queryLookahead", wire.QueryLookahead, ""),
	"time?":            verbFor("queryLogicalTime", wire.QueryTime, ""),
	"galt?":            verbFor("queryGALT", wire.QueryGALT, ""),
	"lits?":            verbFor("queryLITS", wire.QueryLITS, ""),
	"progress":         verbFor("", wire.Progress, "time count").with(wire.Yes),
	"stop-at":          verbFor("", wire.SetStopTime, "time"),
	"schedule":         verbFor("", wire.Schedule, "object time float name"),
	"cancel":           verbFor("", wire.Cancel, "object"),
	"flush":            advanceVerb(timemgmt.FlushQueueRequest),
	"retract":          verbFor("retract", wire.Retract, "sender number"),
	"surrender":        verbFor("", wire.Surrender, ""),

	"save":           verbFor("requestFederationSave", wire.RequestSave, "name"),
	"save-begun":     verbFor("federateSaveBegun", wire.BeginSave, "count"),
	"save-done":      verbFor("federateSaveComplete", wire.CompleteSave, "count").with(wire.Yes),
	"save-failed":    verbFor("federateSaveNotComplete", wire.CompleteSave, ""),
	"abort-save":     verbFor("abortFederationSave", wire.AbortSave, ""),
	"save-status":    verbFor("queryFederationSaveStatus", wire.QuerySave, ""),
	"restore":        verbFor("requestFederationRestore", wire.RequestRestore, "name"),
	"restore-done":   verbFor("federateRestoreComplete", wire.CompleteRestore, "count").with(wire.Yes),
	"restore-failed": verbFor("federateRestoreNotComplete", wire.CompleteRestore, ""),
	"abort-restore":  verbFor("abortFederationRestore", wire.AbortRestore, ""),
	"restore-status": verbFor("queryFederationRestoreStatus", wire.QueryRestore, ""),

	"publish-directed":         verbFor("publishObjectClassDirectedInteractions", wire.PublishDirected, "class interaction"),
	"unpublish-directed":       verbFor("unpublishObjectClassDirectedInteractionsWithSet", wire.UnpublishDirected, "class interaction"),
	"unpublish-all-directed":   verbFor("unpublishObjectClassDirectedInteractions", wire.UnpublishDirected, "class").with(wire.All),
	"subscribe-directed":       verbFor("subscribeObjectClassDirectedInteractions", wire.SubscribeDirected, "class interaction"),
	"subscribe-universally":    verbFor("subscribeObjectClassDirectedInteractionsUniversally", wire.SubscribeDirected, "class interaction").with(wire.Yes),
	"unsubscribe-directed":     verbFor("unsubscribeObjectClassDirectedInteractionsWithSet", wire.UnsubscribeDirected, "class interaction"),
	"unsubscribe-all-directed": verbFor("unsubscribeObjectClassDirectedInteractions", wire.UnsubscribeDirected, "class").with(wire.All),
	"direct":                   verbFor("sendDirectedInteraction", wire.SendDirected, "class object value"),

	"reserve-all":                 verbFor("reserveMultipleObjectInstanceNames", wire.ReserveNames, "names"),
	"release-all":                 verbFor("releaseMultipleObjectInstanceNames", wire.ReleaseNames, "names"),
	"forget":                      verbFor("localDeleteObjectInstance", wire.LocalDelete, "object"),
	"transport":                   verbFor("requestAttributeTransportationTypeChange", wire.ChangeAttributeTransportation, "#transportation object member"),
	"transport-default":           verbFor("changeDefaultAttributeTransportationType", wire.ChangeDefaultAttributeTransportation, "#transportation class member"),
	"transport-query":             verbFor("queryAttributeTransportationType", wire.QueryAttributeTransportation, "object member"),
	"transport-interaction":       verbFor("requestInteractionTransportationTypeChange", wire.ChangeInteractionTransportation, "#transportation class"),
	"transport-interaction-query": verbFor("queryInteractionTransportationType", wire.QueryInteractionTransportation, "sender class"),

	"divest":               verbFor("unconditionalAttributeOwnershipDivestiture", wire.Divest, "object member"),
	"offer":                verbFor("negotiatedAttributeOwnershipDivestiture", wire.NegotiateDivestiture, "object member"),
	"confirm":              verbFor("confirmDivestiture", wire.ConfirmDivestiture, "object member"),
	"acquire":              verbFor("attributeOwnershipAcquisition", wire.Acquire, "object member"),
	"acquire-if-available": verbFor("attributeOwnershipAcquisitionIfAvailable", wire.AcquireIfAvailable, "object member"),
	"deny":                 verbFor("attributeOwnershipReleaseDenied", wire.DenyRelease, "object member"),
	"divest-if-wanted":     verbFor("attributeOwnershipDivestitureIfWanted", wire.DivestIfWanted, "object member").giving("members"),
	"cancel-offer":         verbFor("cancelNegotiatedAttributeOwnershipDivestiture", wire.CancelDivestiture, "object member"),
	"cancel-acquire":       verbFor("cancelAttributeOwnershipAcquisition", wire.CancelAcquisition, "object member"),
	"owners":               verbFor("queryAttributeOwnership", wire.QueryOwnership, "object member"),
	"owns":                 verbFor("isAttributeOwnedByFederate", wire.IsOwned, "object member").giving("yes"),

	"create-region":     verbFor("createRegion", wire.CreateRegion, "name dimension"),
	"commit":            verbFor("commitRegionModifications", wire.CommitRegions, "regions"),
	"delete-region":     verbFor("deleteRegion", wire.DeleteRegion, "region"),
	"associate":         verbFor("associateRegionsForUpdates", wire.AssociateRegions, "object member"),
	"unassociate":       verbFor("unassociateRegionsForUpdates", wire.UnassociateRegions, "object member"),
	"region-dimensions": verbFor("getDimensionHandleSet", wire.RegionDimensions, "region").giving("dimensions"),
	"get-range":         verbFor("getRangeBounds", wire.GetRange, "region #dimension").giving("range"),
	"set-range":         verbFor("setRangeBounds", wire.SetRange, "region range"),

	"federate-name":          verbFor("getFederateName", wire.FederateName, "#federate").giving("name"),
	"find-class":             verbFor("getObjectClassHandle", wire.FindObjectClass, "name").giving("#class"),
	"class-name":             verbFor("getObjectClassName", wire.ObjectClassName, "#class").giving("name"),
	"known-class":            verbFor("getKnownObjectClassHandle", wire.KnownClass, "object").giving("#class"),
	"find-object":            verbFor("getObjectInstanceHandle", wire.FindObject, "name").giving("#object"),
	"object-name":            verbFor("getObjectInstanceName", wire.ObjectName, "#object").giving("name"),
	"find-attribute":         verbFor("getAttributeHandle", wire.FindAttribute, "class name").giving("#attribute"),
	"attribute-name":         verbFor("getAttributeName", wire.AttributeName, "class #member").giving("name"),
	"find-rate":              verbFor("getUpdateRateValue", wire.FindUpdateRate, "name").giving("float"),
	"attribute-rate":         verbFor("getUpdateRateValueForAttribute", wire.AttributeUpdateRate, "object member").giving("float"),
	"find-interaction":       verbFor("getInteractionClassHandle", wire.FindInteractionClass, "name").giving("#interaction"),
	"interaction-name":       verbFor("getInteractionClassName", wire.InteractionClassName, "#interaction").giving("name"),
	"find-parameter":         verbFor("getParameterHandle", wire.FindParameter, "class name").giving("#parameter"),
	"parameter-name":         verbFor("getParameterName", wire.ParameterName, "class #member").giving("name"),
	"find-order":             verbFor("getOrderType", wire.FindOrder, "name").giving("count"),
	"order-name":             verbFor("getOrderName", wire.OrderName, "order").giving("name"),
	"find-transportation":    verbFor("getTransportationTypeHandle", wire.FindTransportation, "name").giving("#transportation"),
	"transportation-name":    verbFor("getTransportationTypeName", wire.TransportationName, "#transportation").giving("name"),
	"class-dimensions":       verbFor("getAvailableDimensionsForObjectClass", wire.ObjectClassDimensions, "#class").giving("dimensions"),
	"interaction-dimensions": verbFor("getAvailableDimensionsForInteractionClass", wire.InteractionClassDimensions, "#interaction").giving("dimensions"),
	"find-dimension":         verbFor("getDimensionHandle", wire.FindDimension, "name").giving("#dimension"),
	"dimension-name":         verbFor("getDimensionName", wire.DimensionName, "#dimension").giving("name"),
	"dimension-bound":        verbFor("getDimensionUpperBound", wire.DimensionBound, "#dimension").giving("count"),
	"normalize-group":        verbFor("normalizeServiceGroup", wire.NormalizeServiceGroup, "count").giving("count"),
	"normalize-federate":     verbFor("normalizeFederateHandle", wire.NormalizeFederate, "#federate").giving("count"),
	"normalize-class":        verbFor("normalizeObjectClassHandle", wire.NormalizeObjectClass, "#class").giving("count"),
	"normalize-interaction":  verbFor("normalizeInteractionClassHandle", wire.NormalizeInteractionClass, "#interaction").giving("count"),
	"normalize-object":       verbFor("normalizeObjectInstanceHandle", wire.NormalizeObject, "#object").giving("count"),
	"get-switch":             verbFor("getSwitch", wire.GetSwitch, "switch").giving("yes"),
	"switch":                 verbFor("setSwitch", wire.SetSwitch, "switch"),
	"get-automatic":          verbFor("getAutomaticResignDirective", wire.GetResignAction, "").giving("action"),
	"automatic":              verbFor("setAutomaticResignDirective", wire.SetResignAction, "action"),
}

// overload returns the standard's name for the form of a service that a call is.
func overload(service string, call *wire.Message) string {
	regional, rated := call.Has(wire.Regional), call.Text != ""
	switch op := call.Op; {
	case op == wire.GetSwitch || op == wire.SetSwitch:
		return core.ServiceName(call)
	case op == wire.RegisterSyncPoint:
		return service + onlyIf(call.Handles != nil, "WithSet")
	case op == wire.Register && regional:
		return strings.Replace(service+"WithRegions", "NameWith", "NameAnd", 1)
	case op == wire.RequestClassValues && regional:
		return "requestAttributeValueUpdateWithRegions"
	case op == wire.AssociateRegions || op == wire.UnassociateRegions:
		return service
	case regional:
		return service + "WithRegions" + onlyIf(rated, "AndRate") + onlyIf(call.Has(wire.Timed), "AndTime")
	}
	return service + onlyIf(call.Has(wire.Passive), "Passively") + onlyIf(rated, "WithRate") + onlyIf(call.Has(wire.Timed), "WithTime")
}

// perform does what a verb says, and returns the standard's name for that.
func (s *script) perform(who, verb string, args []string) (service, result string, err error) {
	switch verb {
	case "join":
		return s.join(who, args)
	case "enter": // as a mailbox does, with the lookahead given
		for _, words := range [][]string{{"join", "stops"}, {"constrain"}, {"regulate", args[0]}, {"publish-interaction", "Event"}, {"subscribe-interaction", "Event"}} {
			s.must(who, words[0], words[1:]...)
		}
		s.x.Outputs()
		return "", "ok", nil
	case "region":
		return s.setRegion(who, args[0], args[1:])
	case "lost":
		s.x.Lose(s.handle(s.ports, who), strings.Join(args, " "))
		return "", "ok", nil
	case "backlog":
		s.x.ReportBacklog(s.handle(s.ports, who), int(s.number(args[0])))
		return "", "ok", nil
	case "pressure?":
		sender := s.handle(s.ports, who)
		return "", s.showPressure(sender, s.x.Burdened(sender)), nil
	}
	v, ok := scriptVerbs[verb]
	if !ok {
		s.fatalf("unknown verb %q", verb)
	}
	call := s.parseCall(v, args)
	reply, err := s.x.Call(s.handle(s.ports, who), call)
	if service = overload(v.service, call); err != nil {
		return service, "", err
	}
	switch call.Op {
	case wire.Register:
		s.objects.add(reply.Object, reply.Name)
	case wire.CreateRegion:
		s.regions[reply.Object] = call.Name
		return service, "ok", nil
	}
	return service, cmp.Or(s.showReply(verb, v.answer, reply), "ok"), nil
}

// setRegion stands for the calls that make a region, or move it, and commit it.
func (s *script) setRegion(who, name string, ranges []string) (service, result string, err error) {
	if _, exists := s.regions.find(name); !exists {
		dimensions := []string{name}
		for _, r := range ranges {
			dimension, _, _ := strings.Cut(r, "=")
			dimensions = append(dimensions, dimension)
		}
		s.must(who, "create-region", dimensions...)
	}
	for _, r := range ranges {
		s.must(who, "set-range", name, r)
	}
	return s.perform(who, "commit", []string{name})
}

func (s *script) must(who, verb string, args ...string) {
	if _, _, err := s.perform(who, verb, args); err != nil {
		s.fatalf("%v", err)
	}
}

func (s *script) join(who string, args []string) (service, result string, err error) {
	a := core.Applicant{Name: strings.TrimPrefix(who, "-")}
	for _, arg := range args {
		switch word, value, _ := strings.Cut(arg, "="); word {
		case "fast":
			a.FastPath = true
		case "stops":
			a.Stops = true
		case "2010":
			a.Evolved = true
		case "type":
			a.Type = value
		default:
			a.Modules = append(a.Modules, roadModule(s.t, arg))
		}
	}
	service = "joinFederationExecutionWithName"
	if a.Modules != nil {
		service += "AndModules"
	}
	handle, name, err := s.x.Join(a)
	if err != nil {
		return service, "", err
	}
	if result = s.ports.add(handle, name); result == who {
		result = "ok"
	}
	s.federates[handle] = s.ports[handle]
	return service, result, nil
}
