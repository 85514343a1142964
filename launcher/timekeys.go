package launcher

import (
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/tactus-rti/tactus/internal/suggest"
	"github.com/tactus-rti/tactus/internal/yamltree"
	"github.com/tactus-rti/tactus/rti"
)

// These read the keys that say how a federation keeps time.

func (r *reader) readCount(v yamltree.Value, least int) int {
	n, err := strconv.Atoi(v.Text)
	if err != nil || n < least || n > math.MaxInt32 {
		r.Wrong(v, "a whole number, "+strconv.Itoa(least)+" or more")
	}
	return n
}

func (r *reader) readPace(v yamltree.Value) {
	if r.file.SetPace(v.Text) != nil {
		r.Wrong(v, "the logical time that passes in a second, above zero")
	}
}

func (r *reader) readJoinTimeout(v yamltree.Value) {
	var err error
	if r.file.JoinTimeout, err = time.ParseDuration(v.Text); err != nil || r.file.JoinTimeout <= 0 {
		r.Wrong(v, "a time above zero, with its unit")
	}
}

func (r *reader) readStep(v yamltree.Value) string {
	if !r.Scalar(v, "an interval above zero") {
		return ""
	}
	if _, err := r.file.Time.ParseStep(v.Text); err != nil {
		r.Faultf(v.Line, "step: %v", err)
	}
	return v.Text
}

func (r *reader) readTurns(v yamltree.Value) {
	if r.Bool(v) {
		r.file.Turns = &rti.Turns{}
	}
}

// needsTurns reports whether the federation takes turns, and is a fault if not.
func (r *reader) needsTurns(v yamltree.Value) bool {
	if r.file.Turns == nil {
		r.Faultf(v.Line, "%s is for a shared event queue; add `turns: true` to the file, or remove it", v.Key.Name)
	}
	return r.file.Turns != nil
}

func (r *reader) readLoopLimit(v yamltree.Value) {
	if r.needsTurns(v) {
		r.file.Turns.LoopLimit = r.readCount(v, 10)
	}
}

// listener is an entry of listens, to be checked once every federate is known.
type listener struct {
	rti.Listener
	line int
}

func (r *reader) readListens(v yamltree.Value, federate *Federate) {
	if !r.needsTurns(v) {
		return
	}
	if federate.playsOrRecords() {
		r.Faultf(v.Line, "a CSV file has no rows for scheduled events, so it cannot listen; --trace has those that a program hears")
	}
	if federate.Assembly != nil {
		r.Faultf(v.Line, "an assembly hears interactions, which its key hears names; listens is for a program")
	}
	items := []*yamltree.Node{v.Node}
	if v.Kind == yamltree.List {
		items = v.Items
	}
	for _, item := range items {
		l := listener{Listener: rti.Listener{Federate: federate.Name}}
		r.Map(item, "an entry of listens", []yamltree.Key{
			yamltree.Required("to", "sea", func(v yamltree.Value) { l.To, l.line = r.Name(v), v.Line }),
			yamltree.Optional("events", "[Strike]", func(v yamltree.Value) {
				names, ok := r.Scalars(v, "a list of events' names")
				if ok && len(names) == 0 {
					r.Faultf(v.Line, "the list of events is empty; name some, or leave the key out to hear all")
				}
				for _, name := range names {
					l.Events = append(l.Events, r.Name(yamltree.Value{Node: name, Key: v.Key}))
				}
			}),
		})
		if l.To != "" {
			r.listeners = append(r.listeners, l)
		}
	}
}

func (r *reader) checkListeners() {
	names := r.file.names()
	for _, l := range r.listeners {
		switch {
		case l.To == l.Federate:
			r.Faultf(l.line, "%q listens to itself; a federate always gets its own events", l.To)
		case !slices.Contains(names, l.To):
			r.Faultf(l.line, "%q listens to nobody: %s", l.Federate, noSuchFederate(l.To, names))
		case r.file.Federates[slices.Index(names, l.To)].playsOrRecords():
			r.Faultf(l.line, "%q listens to %q, which is a CSV file and schedules no events; subscribe to its classes instead", l.Federate, l.To)
		}
		r.file.Turns.Listeners = append(r.file.Turns.Listeners, l.Listener)
	}
}

func noSuchFederate(name string, names []string) string {
	text := "there is no federate named " + strconv.Quote(name)
	if nearest, ok := suggest.Nearest(name, names); ok {
		text += "; did you mean " + strconv.Quote(nearest) + "?"
	}
	return text
}
