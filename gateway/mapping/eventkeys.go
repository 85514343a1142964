package mapping

import (
	"slices"

	"github.com/tactus-rti/tactus/gateway/mapping/internal/translate"
	"github.com/tactus-rti/tactus/internal/yamltree"
)

func (r *reader) readEvents(v yamltree.Value) {
	rules := &r.m.rules
	for _, entry := range r.entries(v) {
		event := translate.Event{Line: entry.Line, Tool: entry.Key}
		r.renamed(entry, "an event", &event.Federation,
			optional("args", "{KM: range}", func(v yamltree.Value) { event.Args = r.readArgs(v) }),
		)
		if i := slices.IndexFunc(rules.Events, func(e translate.Event) bool { return e.Federation == event.Federation }); i >= 0 {
			r.Faultf(event.Line, "the event %s stands for %s already; keep one", rules.Events[i].Tool, event.Federation)
		}
		rules.Events = append(rules.Events, event)
	}
}

func (r *reader) readArgs(v yamltree.Value) (args []translate.Field) {
	for _, entry := range r.entries(v) {
		arg := r.readField(entry, false)
		if i := slices.IndexFunc(args, func(f translate.Field) bool { return f.Federation == arg.Federation }); i >= 0 {
			r.Faultf(arg.Line, "the argument %s gives %s already; keep one", args[i].Tool, arg.Federation)
		}
		args = append(args, arg)
	}
	return args
}
