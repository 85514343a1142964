package viskit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/internal/suggest"
)

// Problem is a fault or a doubt at a place in a file.
type Problem struct {
	File       string `json:"file"`
	Line       int    `json:"line"`
	Event      string `json:"event,omitempty"`
	Entity     string `json:"entity,omitempty"` // of an assembly
	Expression string `json:"expression,omitempty"`
	Message    string `json:"message"`
	Warning    bool   `json:"warning"` // the model can run
}

func (p *Problem) Error() string {
	text := p.File
	if p.Line > 0 {
		text += fmt.Sprint(":", p.Line)
	}
	if p.Warning {
		text += ": warning"
	}
	if p.Event != "" {
		text += ": event " + p.Event
	}
	if p.Entity != "" {
		text += fmt.Sprintf(": entity %q", p.Entity)
	}
	if p.Expression != "" {
		text += fmt.Sprintf(": in `%s`", p.Expression)
	}
	return text + ": " + p.Message
}

// Problems is the error of a model that cannot run. It has its warnings too.
type Problems []*Problem

func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.Error()
	}
	return strings.Join(lines, "\n")
}

func (ps Problems) faults() (n int) {
	for _, p := range ps {
		if !p.Warning {
			n++
		}
	}
	return n
}

// checker notes the problems of one file, or of one event or entity in it.
type checker struct {
	problems            *Problems
	file, event, entity string
}

func (c checker) note(line int, expression, message string, warning bool) {
	const width = 120
	if runes := []rune(strings.Join(strings.Fields(expression), " ")); len(runes) > width {
		expression = string(runes[:width]) + "..."
	} else {
		expression = string(runes)
	}
	p := Problem{c.file, line, c.event, c.entity, expression, message, warning}
	// A Run event's variables are read twice.
	if !slices.ContainsFunc((*c.problems)[max(len(*c.problems)-100, 0):], func(other *Problem) bool { return *other == p }) {
		*c.problems = append(*c.problems, &p)
	}
}

func (c checker) faultf(line int, format string, args ...any) {
	c.note(line, "", fmt.Sprintf(format, args...), false)
}

func (c checker) warnf(line int, format string, args ...any) {
	c.note(line, "", fmt.Sprintf(format, args...), true)
}

// sound reports whether err, from reading an expression, is nil, and otherwise notes it.
func (c checker) sound(line int, expression string, err error) bool {
	if fault, ok := errors.AsType[*lang.Error](err); err != nil && (!ok || !fault.Follows) {
		c.note(line, expression, err.Error(), false)
	}
	return err == nil
}

// required returns "" after noting that the attribute is missing.
func (c checker) required(n *Node, attribute string) string {
	value := n.Get(attribute)
	if value == "" {
		c.faultf(n.Line, "<%s> needs the attribute %s", n.Name, attribute)
	}
	return value
}

// known looks for slips in the names of an element's attributes and children, which would
// otherwise change a model in silence. What is like no known name may be of a later Viskit.
func (c checker) known(n *Node, attributes, children string) {
	names := strings.Fields(attributes + " description")
	for _, a := range n.Attributes {
		if nearest, ok := suggest.Nearest(a.Name, names); ok && nearest != a.Name && n.Get(nearest) == "" {
			c.warnf(n.Line, "<%s> has the attribute %s, which is ignored; did you mean %s?", n.Name, a.Name, nearest)
		}
	}
	names = strings.Fields(children + " Comment Description Coordinate Head head")
	for _, child := range n.Elements() {
		if nearest, ok := suggest.Nearest(child.local(), names); ok && !slices.Contains(names, child.local()) {
			c.faultf(child.Line, "<%s> cannot have a <%s>; did you mean <%s>?", n.Name, child.Name, nearest)
		} else if !ok {
			c.warnf(child.Line, "the <%s> in <%s> is ignored", child.Name, n.Name)
		}
	}
}

// noSuch names what is missing, and what may have been meant.
func noSuch(what, name string, known []string) string {
	if nearest, ok := suggest.Nearest(name, known); ok {
		return fmt.Sprintf("there is no %s %q; did you mean %q?", what, name, nearest)
	} else if len(known) > 0 && len(known) <= 20 {
		return fmt.Sprintf("there is no %s %q; there are %s", what, name, strings.Join(known, ", "))
	}
	return fmt.Sprintf("there is no %s %q", what, name)
}

// sort keeps the files in the order of their first problems.
func (ps Problems) sort() {
	order := map[string]int{}
	for _, p := range ps {
		order[p.File] = cmp.Or(order[p.File], len(order)+1)
	}
	slices.SortStableFunc(ps, func(a, b *Problem) int { return cmp.Or(order[a.File]-order[b.File], a.Line-b.Line) })
}
