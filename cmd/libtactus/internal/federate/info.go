package federate

import (
	"strconv"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/values"
)

// Item is a fact about the federate, or about what is selected. The numbers are
// those of tactus.h.
type Item int

// The items.
const (
	ItemName Item = iota + 1
	ItemNow
	ItemUntil
	ItemSeed
	ItemClass
	ItemObject
	ItemSender
	ItemTime
	ItemStep
	ItemPhases
	ItemTurns
	ItemEvent
	ItemPriority
	ItemMessage
	ItemLabel
	ItemFailure
)

var items = map[Item]struct {
	name               string
	numeric, selection bool
	read               func(*Federate) string
}{
	ItemName:   {"name", false, false, func(f *Federate) string { return f.joined.Name }},
	ItemNow:    {"time", true, false, func(f *Federate) string { return f.now.String() }},
	ItemUntil:  {"end of the run", true, false, func(f *Federate) string { return f.joined.Until.String() }},
	ItemSeed:   {"seed", true, false, func(f *Federate) string { return f.joined.Seed.String() }},
	ItemClass:  {"class", false, true, func(f *Federate) string { return f.selected.Class }},
	ItemObject: {"object", false, true, func(f *Federate) string { return f.selected.Object }},
	ItemSender: {"sender", false, true, func(f *Federate) string { return f.selected.From }},
	ItemTime:   {"timestamp", true, true, func(f *Federate) string { return f.selected.Time.String() }},

	ItemStep:     {"step", true, false, func(f *Federate) string { return f.joined.Step.String() }},
	ItemPhases:   {"number of phases", true, false, func(f *Federate) string { return strconv.Itoa(f.joined.Phases) }},
	ItemTurns:    {"turns", true, false, func(f *Federate) string { return map[bool]string{false: "0", true: "1"}[f.joined.Turns] }},
	ItemEvent:    {"event's name", false, true, func(f *Federate) string { return f.selected.nameIf(ambassador.Scheduled) }},
	ItemPriority: {"priority", true, true, func(f *Federate) string { return f.selected.priority() }},

	ItemMessage: {"message's number", true, true, func(f *Federate) string { return f.selected.message() }},
	ItemLabel:   {"label", false, true, func(f *Federate) string { return f.selected.nameIf(ambassador.Saved) }},
	ItemFailure: {"failure", false, true, func(f *Federate) string { return f.selected.Failure }},
}

func (e *entry) nameIf(kind ambassador.Kind) string {
	if e.Kind != kind {
		return ""
	}
	return e.Name
}

func (e *entry) message() string {
	if e.Message == 0 {
		return ""
	}
	return strconv.FormatUint(e.Message, 10)
}

func (e *entry) priority() string {
	if e.Kind != ambassador.Scheduled {
		return ""
	}
	return values.Number(e.Priority).String()
}

// Info returns any item as text.
func (f *Federate) Info(item Item) (string, error) {
	about, known := items[item]
	switch {
	case !known:
		return "", fault.New(fault.BadArgument, "%d is not an item, such as TACTUS_NOW", item)
	case f.session == nil:
		return "", errNotJoined()
	case about.selection && f.selected == nil:
		return "", errNoSelection()
	}
	text := about.read(f)
	if text == "" {
		return "", fault.New(fault.Absent, "there is no %s", about.name)
	}
	return text, nil
}

// InfoNumber reads a numeric item with a method of [values.Value].
func InfoNumber[T any](f *Federate, item Item, as func(*values.Value) (T, error)) (result T, err error) {
	text, err := f.Info(item)
	if err != nil {
		return result, err
	}
	if !items[item].numeric {
		return result, fault.New(fault.WrongType, "the %s is a string", items[item].name)
	}
	return as(values.New([]byte(text)))
}
