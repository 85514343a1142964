package watch

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// Tail is the newest interactions that fit a filter, newest first.
type Tail struct {
	Last         uint64        `json:"last"` // the number of the newest of all
	Interactions []Interaction `json:"interactions"`
}

// Interaction is one that was sent, or a scheduled event that was heard.
type Interaction struct {
	Number uint64          `json:"number"`
	Time   json.Number     `json:"time,omitempty"`
	From   string          `json:"from"`
	Class  string          `json:"class,omitempty"`
	Object string          `json:"object,omitempty"` // of a directed interaction
	Event  string          `json:"event,omitempty"`
	Values json.RawMessage `json:"values"`
}

// Interactions returns those of a class and its subclasses that are numbered above after, and
// have some text in their sender, class, object or values.
func (v View) Interactions(className, text string, after uint64, limit int) (Tail, error) {
	var class *omt.InteractionClass
	if className != "" {
		var err error
		if class, err = v.Model.InteractionClass(className); err != nil {
			return Tail{}, err
		}
	}
	most := limit
	if text = strings.ToLower(text); text != "" {
		most = maxInteractions // only decoding shows which fit
	}
	numbers, slots, last := v.newest(class, after, most)
	tail := Tail{last, []Interaction{}}
	for i := 0; i < len(slots) && len(tail.Interactions) < limit; i++ {
		shown := v.interaction(numbers[i], &slots[i])
		has := func(s string) bool { return strings.Contains(strings.ToLower(s), text) }
		if slices.ContainsFunc([]string{shown.From, shown.Class, shown.Object, shown.Event, string(shown.Values)}, has) {
			tail.Interactions = append(tail.Interactions, shown)
		}
	}
	return tail, nil
}

func (v View) newest(class *omt.InteractionClass, after uint64, most int) (numbers []uint64, slots []slot, last uint64) {
	v.r.mu.Lock()
	defer v.r.mu.Unlock()
	ring := &v.r.interactions
	for n := ring.added; n > after && n >= ring.oldest() && len(slots) < most; n-- {
		s := *ring.at(n)
		sent := v.Model.InteractionClassByHandle(omt.InteractionClassHandle(s.Class))
		if class == nil && s.Op == wire.Scheduled || sent != nil && (class == nil || sent.Is(class)) {
			s.Values = bytes.Clone(s.Values)
			numbers, slots = append(numbers, n), append(slots, s)
		}
	}
	return numbers, slots, ring.added
}

func (v View) interaction(number uint64, s *slot) Interaction {
	shown := Interaction{Number: number, From: s.From.Name, Object: s.Name}
	if _, shown.Class, _ = v.describe(s.Kind); s.Timed {
		shown.Time = v.number(s.Time)
	}
	if s.Op == wire.Scheduled {
		shown.Object, shown.Event = "", s.Name
	}
	switch {
	case len(s.Values) < s.size:
		shown.Values = omitted(s.size)
	case s.Op == wire.Scheduled && json.Valid(s.Values):
		shown.Values = s.Values
	case s.Op == wire.Scheduled && s.size > 0:
		shown.Values = decode(nil, s.Values)
	default:
		values := map[string]json.RawMessage{}
		for handle, data := range wire.Values(s.Values).All {
			if p := v.Model.ParameterByHandle(omt.ParameterHandle(handle)); p != nil {
				values[p.Name] = decode(p.Datatype, data)
			}
		}
		var text bytes.Buffer
		encoder := json.NewEncoder(&text)
		encoder.SetEscapeHTML(false) // or a filter would miss such characters
		_ = encoder.Encode(values)   // they are JSON already
		shown.Values = bytes.TrimSpace(text.Bytes())
	}
	return shown
}
