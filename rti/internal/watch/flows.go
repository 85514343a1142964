package watch

import (
	"cmp"
	"slices"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
)

// flowKey is of numbers alone, since names would be slow to hash.
type flowKey struct{ from, to, class, op uint32 }

type flow struct {
	core.Kind
	to       string
	number   int // in the order of first sight
	messages uint64
}

func (r *Recorder) count(kind core.Kind, to core.Party) {
	switch kind.Op {
	case wire.Remove:
		kind.Op = wire.Reflect
	case wire.ReceiveDirected:
		kind.Op = wire.Receive
	}
	key := flowKey{kind.From.Handle, to.Handle, kind.Class, uint32(kind.Op)}
	if i, known := r.flowAt[key]; known {
		r.flows[i].messages++
	} else if len(r.flows) < maxFlows {
		r.flowAt[key], r.flows = len(r.flows), append(r.flows, flow{kind, to.Name, len(r.flows), 1})
	}
}

// Flows says who has sent what to whom.
type Flows struct {
	Seconds float64 `json:"seconds"` // since the recording began
	Total   int     `json:"total"`
	Flows   []Flow  `json:"flows"`
}

// Flow counts the messages of one class that have reached one federate from another. With no
// To, it counts those that were sent, whoever got them.
type Flow struct {
	From     string `json:"from"`
	To       string `json:"to,omitempty"`
	Kind     string `json:"kind"`
	Class    string `json:"class,omitempty"`
	Messages uint64 `json:"messages"`
}

// Flows returns the busiest, of one federate if that is named.
func (v View) Flows(federate string, limit int) Flows {
	v.r.mu.Lock()
	flows := slices.Clone(v.r.flows)
	v.r.mu.Unlock()
	flows = slices.DeleteFunc(flows, func(f flow) bool { return federate != "" && f.From.Name != federate && f.to != federate })
	slices.SortFunc(flows, func(a, b flow) int { // equals keep their places, and a sender's stay together
		return cmp.Or(cmp.Compare(b.messages, a.messages), cmp.Compare(a.From.Handle, b.From.Handle), cmp.Compare(a.number, b.number))
	})
	result := Flows{time.Since(v.r.began).Seconds(), len(flows), []Flow{}}
	for _, f := range busiest(flows, limit) {
		if kind, class, known := v.describe(f.Kind); known {
			result.Flows = append(result.Flows, Flow{f.From.Name, f.to, kind, class, f.messages})
		}
	}
	return result
}

// busiest cuts a sorted list. It keeps half its room for deliveries, which are never more than
// what was sent, and would otherwise be crowded out by that.
func busiest(flows []flow, limit int) (kept []flow) {
	deliveries := 0
	for _, f := range flows {
		if f.to != "" {
			deliveries++
		}
	}
	totals := limit - min(deliveries, limit/2)
	for _, f := range flows {
		if len(kept) == limit {
			break
		} else if f.to != "" {
			kept = append(kept, f)
		} else if totals--; totals >= 0 {
			kept = append(kept, f)
		}
	}
	return kept
}

func (v View) describe(k core.Kind) (kind, class string, known bool) {
	switch k.Op {
	case wire.Scheduled:
		return "scheduled", "", true
	case wire.Reflect:
		if c := v.objectClass(k.Class); c != nil {
			return "object", c.Path, true
		}
	default:
		if c := v.Model.InteractionClassByHandle(omt.InteractionClassHandle(k.Class)); c != nil {
			return "interaction", c.Path, true
		}
	}
	return "", "", false
}
