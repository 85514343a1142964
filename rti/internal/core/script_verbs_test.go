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
}

func verbFor(service string, op wire.Op, args string) scriptVerb {
	return scriptVerb{service, wire.Message{Op: op}, args}
}

func (v scriptVerb) with(flags wire.Flags) scriptVerb {
	v.call.Flags = flags
	return v
}

func advanceVerb(s timemgmt.Service) scriptVerb {
	return scriptVerb{s.String(), wire.Message{Op: wire.Advance, Code: uint32(s)}, "time"}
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
	"register":          verbFor("reserveObjectInstanceName+registerObjectInstanceWithName", wire.Register, "class name").with(wire.Yes),
	"register-reserved": verbFor("registerObjectInstanceWithName", wire.Register, "class name"),
	"register-unnamed":  verbFor("registerObjectInstance", wire.Register, "class"),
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
	"surrender":        verbFor("", wire.Surrender, ""),
}

// perform does what a verb says, and returns the standard's name for that.
func (s *script) perform(who, verb string, args []string) (service, result string, err error) {
	switch verb {
	case "join":
		return s.join(who, args)
	case "enter": // as a mailbox does, with the lookahead given
		for _, words := range [][]string{{"join", "stops"}, {"constrain"}, {"regulate", args[0]}, {"publish-interaction", "Event"}, {"subscribe-interaction", "Event"}} {
			if _, _, err := s.perform(who, words[0], words[1:]); err != nil {
				s.fatalf("%v", err)
			}
		}
		s.x.Outputs()
		return "", "ok", nil
	case "lost":
		s.x.Lose(s.handle(s.federates, who), strings.Join(args, " "))
		return "", "ok", nil
	case "backlog":
		s.x.ReportBacklog(s.handle(s.federates, who), int(s.number(args[0])))
		return "", "ok", nil
	case "pressure?":
		sender := s.handle(s.federates, who)
		return "", s.showPressure(sender, s.x.Burdened(sender)), nil
	}
	v, ok := scriptVerbs[verb]
	if !ok {
		s.fatalf("unknown verb %q", verb)
	}
	call := s.parseCall(v, args)
	if call.Has(wire.Timed) {
		v.service += "WithTime"
	} else if call.Op == wire.RegisterSyncPoint && call.Handles != nil {
		v.service += "WithSet"
	}
	reply, err := s.x.Call(s.handle(s.federates, who), call)
	if err != nil {
		return v.service, "", err
	}
	if call.Op == wire.Register {
		s.objects.add(reply.Object, reply.Name)
	}
	return v.service, cmp.Or(s.showReply(verb, reply), "ok"), nil
}

func (s *script) join(who string, args []string) (service, result string, err error) {
	a := core.Applicant{Name: strings.TrimPrefix(who, "-")}
	for _, arg := range args {
		if arg == "fast" {
			a.FastPath = true
		} else if arg == "stops" {
			a.Stops = true
		} else {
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
	if result = s.federates.add(handle, name); result == who {
		result = "ok"
	}
	return service, result, nil
}
