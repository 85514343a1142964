package mapping_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/translate"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/units"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
	"github.com/tactus-rti/tactus/timemgmt"
)

// queue is a shared event queue on which b listens to a.
func queue() rti.FederationOptions {
	return rti.FederationOptions{Until: "600", Turns: &rti.Turns{Listeners: []rti.Listener{{Federate: "b", To: "a"}}}}
}

const (
	plain = "version: 1"
	guns  = `
time: {unit: min}
events:
  FIRE: {name: Strike, args: {KM: {name: range, unit: km, federation_unit: nmi}, AT: target.name}}
`
	join = `{"op":"join"}` + "\n"
	next = `{"op":"next"}` + "\n"
)

func TestEventsAreTranslatedBothWays(t *testing.T) {
	same(t, exchangeIn(t, queue(), tool(t, guns, join+`{"op":"schedule","name":"FIRE","time":1.5,"priority":2,"args":{"KM":[3.704],"AT":"x","n":1}}
{"op":"schedule","name":"FIRE","time":2,"args":{"KM":0.1}}
{"op":"schedule","name":"Rest","time":3,"args":[1]}
{"op":"cancel","name":"FIRE","args":{"KM":0.10000000000000001}}
`+next+next), tool(t, plain, join+next+next)), `{"ok":true,"time":0,"until":600,"turns":true,"name":"b"}
{"event":"scheduled","name":"Strike","args":{"n":1,"range":[2],"target":{"name":"x"}},"priority":2,"time":90,"from":"a"}
{"ok":true,"time":90}
{"event":"scheduled","name":"Rest","args":[1],"time":180,"from":"a"}
{"ok":true,"time":180}
`)
	same(t, exchangeIn(t, queue(), tool(t, plain, join+`{"op":"schedule","name":"Strike","time":30,"args":{"range":10,"target":{"name":"x"}}}
{"op":"schedule","name":"Strike","time":60,"args":{"range":"far"}}
`), tool(t, guns, join+next+next+`{"op":"schedule","name":"FIRE","time":2,"args":{"KM":"far"}}`)), `{"ok":true,"time":0,"until":10,"turns":true,"name":"b"}
{"event":"scheduled","name":"FIRE","args":{"AT":"x","KM":18.52},"time":0.5,"from":"a"}
{"ok":true,"time":0.5}
{"event":"scheduled","name":"FIRE","args":{"range":"far"},"time":1,"from":"a"}
{"ok":true,"time":1}
{"ok":false,"error":"BadRequest","message":"args: KM: want a number, got \"far\""}
`)
}

// A conversion there and back may give the next float, which would be after the end.
func TestNowAndTheEndAreExactInstants(t *testing.T) {
	for _, at := range []string{"1", "7", "11", "100", "250", "599"} {
		options := queue()
		options.Until = json.Number(at)
		options.Turns.Listeners = append(options.Turns.Listeners, rti.Listener{Federate: "a", To: "b"})
		hours := number.Float(must(json.Number(at).Float64()) / 3600).String()
		got := exchangeIn(t, options,
			tool(t, "time: {unit: h}", join+next+`{"op":"schedule","name":"Answer","time":`+hours+"}\n"+next),
			tool(t, plain, join+`{"op":"schedule","name":"Ask","time":`+at+"}\n"+next+next))
		contains(t, got, `{"event":"scheduled","name":"Answer","time":`+at+`,"from":"a"}`)
	}
}

// The tool keeps its own list beside the queue, and the two must agree.
func TestOwnEventsComeBackAsTheyWere(t *testing.T) {
	server := rtitest.Start(t)
	km, nmi := must(units.Parse("km")), must(units.Parse("nmi"))
	for seed := range uint64(60) {
		w := &wanderer{random: rand.New(rand.NewPCG(seed, 0))}
		w.pickScale(w.random)
		kind, name := pick(w.random, timemgmt.Float64, timemgmt.Integer64), fmt.Sprint("f", seed)
		must(server.Create(rti.FederationOptions{Name: name, Time: kind, Turns: &rti.Turns{}}))
		s := gateway.NewSession(gateway.Options{RTI: server.URL()})
		events := []translate.Event{{Tool: "A", Federation: "B", Args: []translate.Field{{Tool: "x", Federation: "y", Unit: &km, FederationUnit: &nmi}}}}
		if err := w.keepList(t, translate.New(&translate.Rules{Time: &w.scale, Events: events}, s), name, kind); err != nil {
			t.Errorf("seed %d, %s time, %v: %v", seed, kind, w.scale, err)
		}
		_ = s.Close()
	}
}

func (w *wanderer) keepList(t *testing.T, tool *translate.Translator, federation string, kind timemgmt.Kind) error {
	now := tool.Do(t.Context(), gateway.Request{Op: "join", Federation: federation}).Time
	// Two of the tool's times tie if they are one instant of the federation's.
	due := func(time json.Number) float64 {
		f, _ := w.exact(time).Float64()
		if kind == timemgmt.Integer64 {
			return math.Ceil(f - 1e-7)
		}
		return f
	}
	var list []gateway.Request
	for step := 0; step < 200 || len(list) > 0; step++ {
		// The last two are one float in nautical miles, and B is also the federation's name for A.
		r := gateway.Request{Name: pick(w.random, "A", "B"), Args: []byte(`{"x":` + pick(w.random, "0.1", "7", "1.9000000000000004", "1.9000000000000006") + "}")}
		match := func(e gateway.Request) bool { return e.Name == r.Name && string(e.Args) == string(r.Args) }
		switch r.Op = pick(w.random, "schedule", "schedule", "cancel", "next"); {
		case step >= 200 || r.Op == "next" && len(list) > 0:
			reply := tool.Do(t.Context(), gateway.Request{Op: "next"})
			if len(reply.Events) != 1 {
				return fmt.Errorf("at %s, next gave %+v", now, reply)
			}
			e := reply.Events[0]
			r.Name, r.Args = e.Name, e.Args
			i := slices.IndexFunc(list, func(o gateway.Request) bool { return match(o) && o.Time == e.Time })
			if i != 0 || reply.Time != e.Time && (reply.Time != now || before(now, e.Time)) {
				return fmt.Errorf("at %s, next gave %+v, and the list is %+v", now, reply, list)
			}
			now, list = reply.Time, slices.Delete(list, i, i+1)
		case r.Op == "cancel":
			i := slices.IndexFunc(list, match)
			if reply := tool.Do(t.Context(), r); reply.Error != "" || *reply.Cancelled != (i >= 0) {
				return fmt.Errorf("cancel %s %s gave %+v", r.Name, r.Args, reply)
			} else if i >= 0 {
				list = slices.Delete(list, i, i+1)
			}
		case r.Op == "schedule":
			r.Time, r.Priority = pick(w.random, now, w.add(now, w.span(9)), w.add(now, w.span(9))), pick(w.random, 0.0, 1, -1)
			if reply := tool.Do(t.Context(), r); reply.Error != "" {
				return fmt.Errorf("at %s, an event at %s was refused: %s", now, r.Time, reply.Message)
			}
			list = append(list, r)
			slices.SortStableFunc(list, func(a, b gateway.Request) int {
				return cmp.Or(cmp.Compare(due(a.Time), due(b.Time)), cmp.Compare(b.Priority, a.Priority))
			})
		}
	}
	if reply := tool.Do(t.Context(), gateway.Request{Op: "next"}); !reply.Done || len(reply.Events) > 0 || before(reply.Time, now) {
		return fmt.Errorf("at %s, the empty queue gave %+v", now, reply)
	}
	return nil
}

const gunCards = guns + `
records:
  format: blanks
  from_tool:
    - {op: schedule, name: FIRE, columns: [{text: FIRE}, time, priority, KM, AT]}
    - {op: schedule, columns: [{text: PLAN}, name, time]}
    - {op: cancel, name: FIRE, columns: [{text: HOLD}, KM, AT]}
    - {op: stop, columns: [{text: STOP}, time]}
    - {op: measure, columns: [{text: RESULT}, name, value]}
    - {op: phase, columns: [{text: READY}]}
    - {op: next, columns: [{text: NEXT}]}
  to_tool:
    - {event: start, columns: [{text: START}, phases]}
    - {event: interaction, class: Honk, columns: [{text: HONK}, volume]}
    - {event: phase, columns: [{text: GO}]}
    - {event: scheduled, name: FIRE, columns: [{text: FIRE}, time, priority, {name: KM, decimals: 2}, AT, from]}
    - {event: scheduled, columns: [{text: DUE}, name, time]}
    - {event: cancelled, columns: [{text: HELD}, found]}
    - {event: end, columns: [{text: END}, time]}
    - {event: error, columns: [{text: BAD}, message]}
`

func TestRecordsOnTheQueue(t *testing.T) {
	options := queue()
	options.Phases = 1
	same(t, exchangeIn(t, options, tool(t, plain, `{"op":"join","publish":"Honk"}
{"op":"send","class":"Honk","values":{"volume":4}}
{"op":"schedule","name":"Strike","time":60,"args":{"range":10,"target":{"name":"x"}}}`), tool(t, gunCards, `READY
FIRE 1 5 .15D+01 'the mill'
FIRE 2 0 3.0 y
FIRE 2 high 3.0 y
HOLD 3 y
HOLD 3 y
PLAN Rest 2.1
PLAN Late 3
STOP 2.3
RESULT shots 1D0
RESULT shots 1e999
`+strings.Repeat("NEXT\n", 4))), `START 1
HONK 4
GO
BAD "priority: ""high"" is not a number"
HELD T
HELD F
BAD "value: 1e999 is too large"
FIRE 1 5 1.50 "the mill" b
FIRE 1 0 18.52 x a
DUE Rest 2.1
END 2.3
shots = 1
`)
	const fixed = `
records:
  format: fixed
  from_tool:
    - {op: schedule, columns: [{text: S, width: 1}, {name: name, width: 4}, {name: time, width: 4}, {name: priority, width: 2}, armed]}
    - {op: next, columns: [{text: N}]}
  to_tool:
    - {event: scheduled, columns: [{name: name, width: 4}, {name: time, width: 5}, {name: armed, width: 2}]}
`
	same(t, exchangeIn(t, queue(), tool(t, plain, join), tool(t, fixed, "SGO   2.5  T\nN")), "GO    2.5 T\n")
}

func TestFaultsInEventsHaveTheirLines(t *testing.T) {
	const record = "records:\n  format: tab\n  from_tool:\n    - "
	for yaml, want := range map[string]string{
		"events:\n  A: X\n  B: X":                              "m.yaml:3: the event A stands for X already",
		"events:\n  A:\n    args: {a: x, b: x}":                "m.yaml:3: the argument a gives x already",
		"events:\n  A:\n    args: {a: {unit: km}}":             "m.yaml:3: a needs both unit and federation_unit",
		"events:\n  A:\n    args: {a: {local: true}}":          `m.yaml:3: `,
		record + "{op: schedule, columns: [time]}":             `m.yaml:4: the schedule record needs either the key "name" or a column name`,
		record + "{op: measure, name: x, columns: [time]}":     "m.yaml:4: the measure record lacks the column value",
		record + "{op: stop, name: x, columns: [time]}":        "m.yaml:4: the stop record has no name",
		record + "{op: cancel, name: x, columns: [name, arg]}": "m.yaml:4: the cancel record needs either",
	} {
		_, err := mapping.Load(file(t, "m.yaml", yaml))
		contains(t, fmt.Sprint(err), want)
	}
}
