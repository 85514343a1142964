package mapping

import (
	"maps"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/records"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/translate"
	"github.com/tactus-rti/tactus/internal/yamltree"
)

func (r *reader) readRecords(v yamltree.Value) {
	spec := &records.Spec{File: r.Path}
	r.m.records = spec
	whole := r.Map(v.Node, "records", []yamltree.Key{
		required("format", "blanks", func(v yamltree.Value) { spec.Format = records.Format(r.choice(v, records.Formats)) }),
		required("from_tool", "[{op: next, columns: [{text: NEXT}, time]}]", func(v yamltree.Value) {
			spec.FromTool = r.readLayouts(v, "op", records.Ops)
		}),
		optional("to_tool", "[{event: grant, columns: [{text: GRANT}, time]}]", func(v yamltree.Value) {
			spec.ToTool = r.readLayouts(v, "event", records.Events)
		}),
	})
	if !whole {
		return
	}
	// Under turns a join has a lookahead by default, and only there can a tool schedule.
	turns := r.m.join.Turns || slices.ContainsFunc(spec.FromTool, func(l records.Layout) bool { return l.Kind == "schedule" })
	for i, l := range spec.FromTool {
		if !slices.ContainsFunc(l.Columns, func(c records.Column) bool { return c.Text != "" }) && i+1 < len(spec.FromTool) && l.Columns != nil {
			r.Faultf(l.Line, "a record with no text column fits every line, so it must be the last")
		}
		if l.Has("time") && r.m.join.Lookahead == "" && !turns && (l.Kind == "send" || l.Kind == "update" || l.Kind == "delete") {
			r.Faultf(l.Line, "a record with a timestamp needs a lookahead; add one, as in `join: {lookahead: 1}`")
		}
	}
}

// choice returns "" after a fault.
func (r *reader) choice(v yamltree.Value, choices []string) string {
	if word := strings.ToLower(v.Text); slices.Contains(choices, word) {
		return word
	}
	r.Faultf(v.Line, "%s cannot be %v%s", v.Key.Name, v.Node, translate.Hint(v.Text, choices))
	return ""
}

func (r *reader) items(v yamltree.Value) []*yamltree.Node {
	if len(v.Items) == 0 {
		r.Wrong(v, "a list that is not empty")
	}
	return v.Items
}

func (r *reader) readLayouts(v yamltree.Value, key string, shapes map[string]records.Shape) (layouts []records.Layout) {
	kinds := slices.Sorted(maps.Keys(shapes))
	for _, item := range r.items(v) {
		l := records.Layout{Line: item.Line}
		whole := r.Map(item, "a record", []yamltree.Key{
			required(key, kinds[0], func(v yamltree.Value) { l.Kind = r.choice(v, kinds) }),
			optional("class", "TRUCK", func(v yamltree.Value) { l.Class = r.Name(v) }),
			optional("name", "FIRE", func(v yamltree.Value) { l.Name = r.Name(v) }),
			required("columns", "[{text: POS}, time, object, X]", func(v yamltree.Value) {
				for i, item := range r.items(v) {
					l.Columns = append(l.Columns, r.readColumn(item, i+1 == len(v.Items)))
				}
			}),
		})
		if whole && l.Kind != "" && l.Columns != nil {
			r.checkLayout(&l, shapes[l.Kind])
		}
		if i := slices.IndexFunc(layouts, func(o records.Layout) bool { return o.Kind == l.Kind && o.Class == l.Class && o.Name == l.Name }); i >= 0 && key == "event" {
			r.Faultf(l.Line, "the record on line %d is for the same event; keep one", layouts[i].Line)
		}
		if key == "event" && l.Class != "" && r.m.rules.Classes != nil {
			r.checkListed(l)
		}
		layouts = append(layouts, l)
	}
	return layouts
}

// checkListed refuses a record that could never be written.
func (r *reader) checkListed(l records.Layout) {
	var names []string
	for _, c := range r.m.rules.Classes {
		names = append(names, c.Tool)
	}
	if !slices.Contains(names, l.Class) {
		r.Faultf(l.Line, "%q is not among the classes%s", l.Class, translate.Hint(l.Class, names))
	}
}

func (r *reader) checkLayout(l *records.Layout, shape records.Shape) {
	if shape.Class != translate.Either && l.Class == "" {
		r.Faultf(l.Line, "the %s record lacks the key \"class\"", l.Kind)
	} else if shape.Class == translate.Either && l.Class != "" {
		r.Faultf(l.Line, "the %s record has no class; remove the key", l.Kind)
	}
	switch named := shape.Own("name"); {
	case !named && l.Name != "":
		r.Faultf(l.Line, "the %s record has no name; remove the key", l.Kind)
	case !named || l.Kind == "scheduled": // which with no name is for all other events
	case (l.Name != "") == l.Has("name"):
		r.Faultf(l.Line, "the %s record needs either the key \"name\" or a column name", l.Kind)
	}
	for _, name := range shape.Needs {
		if !l.Has(name) {
			r.Faultf(l.Line, "the %s record lacks the column %s", l.Kind, name)
		}
	}
	for _, c := range l.Columns {
		switch own := shape.Own(c.Name); {
		case c.Name != "" && !own && !shape.Fields && !shape.Args:
			r.Faultf(c.Line, "the %s record can have no column %q%s", l.Kind, c.Name, translate.Hint(c.Name, slices.Concat(shape.Needs, shape.May)))
		case own && c.Decimals != nil:
			r.Faultf(c.Line, "decimals are only for fields; a clock's are set once, as in `time: {decimals: 2}`")
		}
	}
}

func (r *reader) readColumn(item *yamltree.Node, last bool) records.Column {
	c, whole := records.Column{Line: item.Line, Name: item.Text}, true
	if item.Kind != yamltree.Scalar {
		whole = r.Map(item, "a column", []yamltree.Key{
			optional("name", "time", func(v yamltree.Value) { c.Name = r.Name(v) }),
			optional("text", "POS", func(v yamltree.Value) { c.Text = strings.TrimSpace(r.Name(v)) }),
			optional("width", "8", func(v yamltree.Value) { c.Width = r.whole(v, 1, gateway.MaxLine) }),
			optional("decimals", "2", func(v yamltree.Value) { c.Decimals = new(r.whole(v, 0, maxDecimals)) }),
		})
	}
	switch format := r.m.records.Format; {
	case !whole || format == "":
	case c.Name != "" && c.Text != "":
		r.Faultf(c.Line, "a column has the keys name and text; keep one")
	case format != records.Fixed && c.Width > 0:
		r.Faultf(c.Line, "a column has a width only with `format: fixed`")
	case format == records.Fixed && c.Width == 0 && !last:
		r.Faultf(c.Line, "each fixed column but the last needs a width, as in `{name: time, width: 8}`")
	case c.Width > 0 && len(c.Text) > c.Width:
		r.Faultf(c.Line, "the text %q does not fit its width of %d", c.Text, c.Width)
	}
	return c
}
