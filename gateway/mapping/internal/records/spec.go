package records

import (
	"slices"

	"github.com/tactus-rti/tactus/gateway/mapping/internal/translate"
	"github.com/tactus-rti/tactus/internal/yamltree"
)

// Spec describes a tool's records.
type Spec struct {
	File             string
	Format           Format
	FromTool, ToTool []Layout
}

// Shape says what a kind of record holds.
type Shape struct {
	Class      translate.Kind // Either if it has no class
	Fields     bool           // those of its class
	Args       bool           // those of a scheduled event
	Needs, May []string       // the columns that are not fields
}

// Ops are the kinds of record that a tool writes.
var Ops = map[string]Shape{
	"register": {Class: translate.Object, Needs: []string{"object"}},
	"update":   {Class: translate.Object, Fields: true, Needs: []string{"object"}, May: []string{"time"}},
	"send":     {Class: translate.Interaction, Fields: true, May: []string{"time"}},
	"delete":   {Needs: []string{"object"}, May: []string{"time"}},
	"next":     {May: []string{"time"}},
	"advance":  {May: []string{"time"}},
	"phase":    {},
	"schedule": {Args: true, Needs: []string{"time"}, May: []string{"name", "priority"}},
	"cancel":   {Args: true, May: []string{"name"}},
	"stop":     {Needs: []string{"time"}},
	"measure":  {Needs: []string{"value"}, May: []string{"name"}},
	"resign":   {},
	"ignore":   {},
}

// Events are the kinds of record that a tool reads.
var Events = map[string]Shape{
	"start":       {May: []string{"time", "until", "seed", "federate", "step", "phases"}},
	"discover":    {Class: translate.Object, May: []string{"object", "time", "from"}},
	"reflect":     {Class: translate.Object, Fields: true, May: []string{"object", "time", "from"}},
	"remove":      {Class: translate.Object, May: []string{"object", "time", "from"}},
	"interaction": {Class: translate.Interaction, Fields: true, May: []string{"time", "from"}},
	"scheduled":   {Args: true, May: []string{"name", "time", "priority", "from"}},
	"cancelled":   {May: []string{"time", "found"}},
	"phase":       {May: []string{"time"}},
	"grant":       {May: []string{"time"}},
	"end":         {May: []string{"time"}},
	"error":       {May: []string{"time", "line", "message"}},
}

// Own reports whether a column is the record's own, and not a field.
func (s Shape) Own(name string) bool {
	return slices.Contains(s.Needs, name) || slices.Contains(s.May, name)
}

// Check checks the layouts' classes and fields against the FOM.
func (s *Spec) Check(b *translate.Binding) error {
	faults := &yamltree.Reader{Path: s.File}
	check := func(l Layout, shape Shape) {
		if l.Class == "" {
			return
		}
		class, err := b.Class(l.Class, shape.Class)
		if err != nil {
			faults.Faultf(l.Line, "%v", err)
		}
		for _, c := range l.Columns {
			if class != nil && c.Name != "" && !shape.Own(c.Name) {
				if _, err := class.Path(c.Name); err != nil {
					faults.Faultf(c.Line, "%v", err)
				}
			}
		}
	}
	for _, l := range s.FromTool {
		check(l, Ops[l.Kind])
	}
	for _, l := range s.ToTool {
		check(l, Events[l.Kind])
	}
	return faults.Err()
}

func classesOf(layouts []Layout) (classes []string) {
	for _, l := range layouts {
		if l.Class != "" && !slices.Contains(classes, l.Class) {
			classes = append(classes, l.Class)
		}
	}
	return classes
}
