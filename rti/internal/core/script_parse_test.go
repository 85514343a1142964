package core_test

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/timemgmt"
)

// handleNames are a script's names for handles.
type handleNames map[uint32]string

func (n handleNames) find(name string) (uint32, bool) {
	for h := range n {
		if n[h] == name {
			return h, true
		}
	}
	return 0, false
}

// add names a handle. A name that is used again gets a prime, as in car'.
func (n handleNames) add(h uint32, name string) string {
	if _, used := n.find(name); used {
		return n.add(h, name+"'")
	}
	n[h] = name
	return name
}

// modelNames names the classes and members of one half of the model.
type modelNames struct {
	classes, members handleNames
	datatypes        map[uint32]*omt.Datatype
}

// namesFor returns the half of the model that op is about.
func (s *script) namesFor(op wire.Op) modelNames {
	if core.OfInteraction(op) {
		return s.interactionNames()
	}
	return s.objectNames()
}

func (s *script) interactionNames() modelNames {
	n := modelNames{handleNames{}, handleNames{}, map[uint32]*omt.Datatype{}}
	for _, c := range s.x.Model().InteractionClasses() {
		n.classes[uint32(c.Handle)] = c.Name
		for _, p := range c.Parameters {
			n.members[uint32(p.Handle)], n.datatypes[uint32(p.Handle)] = p.Name, p.Datatype
		}
	}
	return n
}

func (s *script) objectNames() modelNames {
	n := modelNames{handleNames{}, handleNames{}, map[uint32]*omt.Datatype{}}
	for _, c := range s.x.Model().ObjectClasses() {
		n.classes[uint32(c.Handle)] = c.Name
		for _, a := range c.Attributes {
			n.members[uint32(a.Handle)], n.datatypes[uint32(a.Handle)] = a.Name, a.Datatype
		}
	}
	return n
}

func (s *script) dimensionNames() handleNames {
	n := handleNames{}
	for i, d := range s.x.Model().Dimensions() {
		n[uint32(i+1)] = d.Name
	}
	return n
}

var transportationNames = handleNames{1: "reliable", 2: "best-effort", 3: "pigeon"}

// class also takes a path, where names repeat.
func (s *script) class(op wire.Op, word string) uint32 {
	if c, err := s.x.Model().InteractionClass(word); err == nil && core.OfInteraction(op) {
		return uint32(c.Handle)
	}
	return s.handle(s.namesFor(op).classes, word)
}

// member prefers one of the call's class, where names repeat.
func (s *script) member(call *wire.Message, word string) uint32 {
	if core.OfInteraction(call.Op) {
		if c := s.x.Model().InteractionClassByHandle(omt.InteractionClassHandle(call.Class)); c != nil {
			if p, err := c.Parameter(word); err == nil {
				return uint32(p.Handle)
			}
		}
	} else if c := s.x.Model().ObjectClassByHandle(omt.ObjectClassHandle(call.Class)); c != nil {
		if a, err := c.Attribute(word); err == nil {
			return uint32(a.Handle)
		}
	}
	return s.handle(s.namesFor(call.Op).members, word)
}

// The enumerations, in the order of their numbers.
var (
	orderWords  = []string{"receive", "timestamp"}
	switchWords = []string{"ObjectClassRelevanceAdvisory", "AttributeRelevanceAdvisory", "AttributeScopeAdvisory", "InteractionRelevanceAdvisory",
		"ConveyRegionDesignatorSets", "ServiceReporting", "ExceptionReporting", "SendServiceReportsToFile",
		"AutoProvide", "DelaySubscriptionEvaluation", "AdvisoriesUseKnownClass", "AllowRelaxedDDM", "NonRegulatedGrant"}
	resignWords = []string{"divest", "delete", "cancel", "delete-divest", "cancel-delete-divest", "no-action"}
)

func (s *script) parseCall(v scriptVerb, args []string) *wire.Message {
	call, kinds := v.call, strings.Fields(v.args)
	var regions []uint32
	for _, word := range args {
		if t, ok := strings.CutPrefix(word, "@"); ok {
			call.Flags, call.Time = call.Flags|wire.Timed, s.parseTime(t)
		} else if tag, ok := strings.CutPrefix(word, "tag="); ok {
			call.Tag = []byte(tag)
		} else if flag := map[string]wire.Flags{"quiet": wire.Quiet, "passive": wire.Passive, "on": wire.Yes}[word]; flag != 0 || word == "off" {
			call.Flags |= flag
		} else if rate, ok := strings.CutPrefix(word, "rate="); ok {
			call.Text = rate
		} else if names, ok := strings.CutPrefix(word, "in="); ok {
			call.Flags |= wire.Regional
			for _, name := range strings.FieldsFunc(names, func(r rune) bool { return r == ',' }) {
				regions = append(regions, s.handle(s.regions, name))
			}
		} else if len(kinds) == 0 {
			s.fatalf("unexpected argument %q", word)
		} else if s.parseArgument(&call, kinds[0], word); len(kinds) > 1 {
			kinds = kinds[1:]
		}
	}
	if call.Has(wire.Regional) {
		for _, a := range call.Handles {
			call.Values = call.Values.AppendRegions(a, regions)
		}
		call.Handles = regions
	}
	return &call
}

func (s *script) parseArgument(call *wire.Message, kind, word string) {
	switch model := s.namesFor(call.Op); kind {
	case "name":
		call.Name = word
	case "class":
		call.Class = s.class(call.Op, word)
	case "object":
		call.Object = s.handle(s.objects, word)
	case "member":
		call.Handles = append(call.Handles, s.member(call, word))
	case "names":
		call.Items = append(call.Items, wire.Item{Name: word})
	case "interaction":
		call.Handles = append(call.Handles, s.class(wire.Send, word))
	case "dimension":
		call.Handles = append(call.Handles, s.handle(s.dimensionNames(), word))
	case "region":
		call.Object = s.handle(s.regions, word)
	case "regions":
		call.Handles = append(call.Handles, s.handle(s.regions, word))
	case "range": // as X=0..10
		name, bounds, _ := strings.Cut(word, "=")
		lower, upper, _ := strings.Cut(bounds, "..")
		call.Code, call.Time, call.Limit = s.handle(s.dimensionNames(), name), uint64(s.number(lower)), uint64(s.number(upper))
	case "sender":
		call.Federate = s.handle(s.federates, word)
	case "number":
		call.Limit = uint64(s.number(word))
	case "switch":
		call.Code = s.enumerator(switchWords, word)
	case "#member":
		call.Code = s.member(call, word)
	case "#class", "#interaction", "#object", "#federate", "#dimension", "#transportation":
		call.Code = s.handle(s.codeNames(kind), word)
	case "federate":
		call.Handles = append(call.Handles, s.handle(s.federates, word))
	case "value":
		name, value, _ := strings.Cut(word, "=")
		h, data := s.member(call, name), []byte(value)
		if managed(name) {
			data = s.parseManaged(model.datatypes[h], value)
		}
		call.Values = call.Values.Append(h, data)
	case "time":
		call.Time = s.parseTime(word)
	case "lookahead":
		call.Limit = s.parseTime(word)
	case "float":
		v, err := strconv.ParseFloat(word, 64)
		if err != nil {
			s.fatalf("%v", err)
		}
		call.Limit = math.Float64bits(v)
	case "count":
		call.Code = s.number(word)
	case "order":
		call.Code = s.enumerator(orderWords, word)
	case "action":
		call.Code = s.enumerator(resignWords, word)
	}
}

// codeNames returns the names for a kind of handle that goes in Code.
func (s *script) codeNames(kind string) handleNames {
	return map[string]handleNames{
		"#class": s.objectNames().classes, "#interaction": s.interactionNames().classes, "#object": s.objects, "#federate": s.federates,
		"#dimension": s.dimensionNames(), "#transportation": transportationNames, "#attribute": s.objectNames().members, "#parameter": s.interactionNames().members,
	}[kind]
}

// handle and enumerator also take a number, for one that has no name.
func (s *script) handle(names handleNames, word string) uint32 {
	if h, ok := names.find(word); ok {
		return h
	}
	return s.number(word)
}

func (s *script) enumerator(names []string, word string) uint32 {
	if i := slices.Index(names, word); i >= 0 {
		return uint32(i)
	}
	return s.number(word)
}

func (s *script) number(word string) uint32 {
	n, err := strconv.ParseUint(word, 10, 32)
	if err != nil {
		s.fatalf("%q is neither a known name nor a number", word)
	}
	return uint32(n)
}

// parseTime also reads times that are not valid, for the core to refuse.
func (s *script) parseTime(word string) uint64 {
	if word == "final" {
		return uint64(s.kind.Final())
	}
	if n, err := strconv.ParseInt(word, 10, 64); err == nil && s.kind == timemgmt.Integer64 {
		return uint64(n)
	}
	v, err := strconv.ParseFloat(word, 64)
	if err != nil || s.kind != timemgmt.Float64 {
		s.fatalf("%q is not an %v", word, s.kind)
	}
	return uint64(timemgmt.FromFloat(v))
}
