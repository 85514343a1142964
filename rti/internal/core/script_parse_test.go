package core_test

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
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
type modelNames struct{ classes, members handleNames }

// namesFor returns the half of the model that op is about.
func (s *script) namesFor(op wire.Op) modelNames {
	n := modelNames{handleNames{}, handleNames{}}
	switch op {
	case wire.PublishInteraction, wire.UnpublishInteraction, wire.SubscribeInteraction, wire.UnsubscribeInteraction,
		wire.ChangeInteractionOrder, wire.InteractionRights, wire.Send, wire.Receive:
		for _, c := range s.x.Model().InteractionClasses() {
			n.classes[uint32(c.Handle)] = c.Name
			for _, p := range c.Parameters {
				n.members[uint32(p.Handle)] = p.Name
			}
		}
	default:
		for _, c := range s.x.Model().ObjectClasses() {
			n.classes[uint32(c.Handle)] = c.Name
			for _, a := range c.Attributes {
				n.members[uint32(a.Handle)] = a.Name
			}
		}
	}
	return n
}

// The enumerations, in the order of their numbers.
var (
	orderWords  = []string{"receive", "timestamp"}
	resignWords = []string{"divest", "delete", "cancel", "delete-divest", "cancel-delete-divest", "no-action"}
)

func (s *script) parseCall(v scriptVerb, args []string) *wire.Message {
	call, kinds := v.call, strings.Fields(v.args)
	for _, word := range args {
		if t, ok := strings.CutPrefix(word, "@"); ok {
			call.Flags, call.Time = call.Flags|wire.Timed, s.parseTime(t)
		} else if tag, ok := strings.CutPrefix(word, "tag="); ok {
			call.Tag = []byte(tag)
		} else if word == "quiet" {
			call.Flags |= wire.Quiet
		} else if len(kinds) == 0 {
			s.fatalf("unexpected argument %q", word)
		} else if s.parseArgument(&call, kinds[0], word); len(kinds) > 1 {
			kinds = kinds[1:]
		}
	}
	return &call
}

func (s *script) parseArgument(call *wire.Message, kind, word string) {
	switch model := s.namesFor(call.Op); kind {
	case "name":
		call.Name = word
	case "class":
		call.Class = s.handle(model.classes, word)
	case "object":
		call.Object = s.handle(s.objects, word)
	case "member":
		call.Handles = append(call.Handles, s.handle(model.members, word))
	case "federate":
		call.Handles = append(call.Handles, s.handle(s.federates, word))
	case "value":
		name, value, _ := strings.Cut(word, "=")
		call.Values = call.Values.Append(s.handle(model.members, name), []byte(value))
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
