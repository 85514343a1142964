package fomlist

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
)

// page collects indented lines whose cells are set in columns.
type page struct{ strings.Builder }

func (p *page) line(depth int, cells ...string) {
	p.WriteString(strings.Repeat("  ", depth) + strings.TrimRight(strings.Join(cells, "\t"), "\t") + "\n")
}

// section writes a heading and its rows, unless there are none.
func section[T any](p *page, heading string, rows []T, write func(T)) {
	if len(rows) == 0 {
		return
	}
	if p.Len() > 0 {
		p.line(0)
	}
	p.line(0, heading)
	for _, row := range rows {
		write(row)
	}
}

// String returns the listing as indented text.
func (l *Listing) String() string {
	p := &page{}
	section(p, "Object classes", l.ObjectClasses, p.class)
	section(p, "Interaction classes", l.InteractionClasses, p.class)
	section(p, "Datatypes", l.Datatypes, p.datatype)
	section(p, "Dimensions", l.Dimensions, func(d Dimension) {
		bound := "no upper bound"
		if d.UpperBound > 0 {
			bound = fmt.Sprintf("[0..%d)", d.UpperBound)
		}
		p.line(1, d.Name, bound, labelled("default", d.Default))
	})
	section(p, "Transportations", l.Transportations, func(t Transportation) {
		if t.Reliable {
			p.line(1, t.Name, "reliable")
		} else {
			p.line(1, t.Name, "best effort")
		}
	})
	section(p, "Update rates", l.UpdateRates, func(r UpdateRate) { p.line(1, r.Name, fmt.Sprint(r.Rate, " Hz")) })
	section(p, "Switches", l.Switches, func(s Switch) { p.line(1, s.Name, s.Value) })
	section(p, "Time", strings.Fields(l.Time), func(name string) { p.line(1, name) })

	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	_, _ = columns.Write([]byte(p.String())) // a Builder never fails
	_ = columns.Flush()
	return text.String()
}

func (p *page) class(c Class) {
	directed := labelled("directed interactions", strings.Join(c.DirectedInteractions, " "))
	p.line(1, title(c.Name, append(c.cells(), directed)...))
	for _, m := range slices.Concat(c.Attributes, c.Parameters) {
		p.line(2, append([]string{m.Name, cmp.Or(m.Datatype, "untyped")}, m.cells()...)...)
	}
}

func (d Delivery) cells() []string {
	return []string{d.Order, d.Transportation, labelled("dimensions", strings.Join(d.Dimensions, " "))}
}

func (p *page) datatype(t Datatype) {
	base := t.Base
	if t.Discriminant != "" {
		base = ""
	}
	p.line(1, title(t.Name, t.Kind, base, labelled("cardinality", t.Cardinality), t.Encoding, labelled("units", t.Units)))
	if t.Discriminant != "" {
		p.line(2, t.Discriminant, t.Base, "discriminant")
	}
	for _, f := range t.Fields {
		p.line(2, f.Name, cmp.Or(f.Datatype, "no value"), labelled("for", f.Enumerators))
	}
	for _, e := range t.Enumerators {
		p.line(2, e.Name, fmt.Sprint(e.Value))
	}
}

// title returns a name, and after it the details that are not empty.
func title(name string, details ...string) string {
	if details = slices.DeleteFunc(details, func(d string) bool { return d == "" }); len(details) == 0 {
		return name
	}
	return name + " (" + strings.Join(details, ", ") + ")"
}

func labelled(label, value string) string {
	if value == "" {
		return ""
	}
	return label + " " + value
}
