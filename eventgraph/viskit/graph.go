package viskit

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

const defaultPackage = "examples"

// graphChecker makes a [model.Graph] of a SimEntity.
type graphChecker struct {
	checker
	graph  *model.Graph
	fields *lang.Scope
	edges  *[]edge
}

// edge is kept until every event is known.
type edge struct {
	checker
	line int
	*lang.Stmt
}

// graphName returns the name by which assemblies know an event graph.
func graphName(root *Node) string {
	return cmp.Or(root.Get("package"), defaultPackage) + "." + root.Get("name")
}

// checkGraph returns a graph that must not be used if it has noted a fault.
func checkGraph(c checker, root *Node) *model.Graph {
	g := graphChecker{checker: c, fields: lang.NewScope(mayMakeNull(root)), edges: new([]edge), graph: &model.Graph{
		Name: c.required(root, "name"), Package: cmp.Or(root.Get("package"), defaultPackage), Description: description(root),
	}}
	if !g.checkSelfContained(root) {
		return g.graph // all else would follow from that
	}
	c.known(root, "name package extend version author", "Parameter StateVariable Event Code SourceCodeBlock")
	for _, n := range root.Elements("Parameter") {
		g.graph.Parameters = append(g.graph.Parameters, g.field(n, lang.Parameter))
	}
	for _, n := range root.Elements("StateVariable") {
		g.graph.State = append(g.graph.State, g.field(n, lang.State))
		g.graph.CarriedOver = append(g.graph.CarriedOver, n.Get("name"))
	}
	sound := true
	for _, n := range root.Elements("Event") {
		g.event = n.Get("name")
		sound = g.checkEvent(n) && sound
	}
	if sound {
		g.checkEdges()
	}
	return g.graph
}

func (g *graphChecker) checkSelfContained(root *Node) bool {
	base, _, _ := strings.Cut(root.Get("extend"), " implements ")
	if base = strings.TrimSpace(base); base != "" && strings.TrimPrefix(base, "simkit.") != "SimEntityBase" {
		g.faultf(root.Line, "%s", lang.Outside(base+", which it extends"))
		return false
	}
	for _, n := range root.Elements("Code", "SourceCodeBlock") {
		if members, err := lang.NewScope(false).Statements(n.content()); err != nil || len(members) > 0 {
			g.note(n.Line, n.content(), "a code block outside any event adds Java members, which cannot be run; use state variables and events", false)
		}
	}
	return true
}

func mayMakeNull(n *Node) bool {
	for _, attribute := range []string{"value", "condition", "delay", "method"} {
		if lang.MayMakeNull(n.Get(attribute)) {
			return true
		}
	}
	return strings.Contains(n.Name, "Code") && lang.MayMakeNull(n.content()) || slices.ContainsFunc(n.Elements(), mayMakeNull)
}

func description(n *Node) string {
	text := n.Get("description")
	for _, comment := range n.Elements("Comment", "Description") {
		text += " " + comment.content()
	}
	return strings.Join(strings.Fields(text), " ")
}

// declaredType returns the invalid type after a fault.
func (g *graphChecker) declaredType(scope *lang.Scope, n *Node) (t lang.Type, array *lang.Expr) {
	if text := g.required(n, "type"); text != "" {
		var err error
		t, array, err = scope.Type(text)
		g.sound(n.Line, text, err)
	}
	return t, array
}

func (g *graphChecker) declare(scope *lang.Scope, n *Node, t lang.Type, role lang.Role) *lang.Var {
	v, err := scope.Declare(n.Get("name"), t, role)
	if g.required(n, "name") != "" {
		g.sound(n.Line, v.Name, err)
	}
	return v
}

func (g *graphChecker) field(n *Node, role lang.Role) *model.Field {
	g.known(n, "name type shortName", "")
	t, first := g.declaredType(g.fields, n)
	if role == lang.Parameter {
		return &model.Field{Var: g.declare(g.fields, n, t, role), Description: description(n)}
	}
	v := g.declare(g.fields, n, g.fields.Holding(t), role)
	if t.Kind == lang.List {
		first = lang.Zero(t)
	}
	if first != nil && t.Kind != lang.Invalid {
		g.graph.Create = append(g.graph.Create, lang.Assignment(v.Expr(), first))
		if t.Kind == lang.Array && t.Elem.Held().Kind == lang.List {
			i := lang.Temporary("i", lang.IntType)
			empty, _ := lang.Assignable(lang.Zero(t.Elem.Held()), *t.Elem) // of its own type
			g.graph.Create = append(g.graph.Create, lang.ForIndexes(i, v, []*lang.Stmt{lang.Assignment(lang.Element(v.Expr(), i.Expr()), empty)}))
		}
	}
	return &model.Field{Var: v, Description: description(n)}
}

// eventName drops what tells overloads apart in the file.
func eventName(name string) string {
	if before, _, _ := strings.Cut(name, "_"); before != "" {
		return before
	}
	return name
}

func signature(e *model.Event) string {
	types := make([]string, len(e.Arguments))
	for i, v := range e.Arguments {
		types[i] = v.Type.String()
	}
	return e.Name + "(" + strings.Join(types, ", ") + ")"
}

func (g *graphChecker) checkEdges() {
	var names []string
	for _, e := range g.graph.Events {
		names = append(names, e.Name)
	}
	for _, e := range *g.edges {
		if g.graph.MayHandle(e.Name, e.Args) {
			continue
		}
		why := noSuch("event", e.Name, names)
		if i := slices.Index(names, e.Name); i >= 0 {
			why = "the event is " + signature(g.graph.Events[i])
		}
		e.warnf(e.line, "the edge to %s(%s) matches no event, so only a listener could hear it: %s", e.Name, lang.TypeList(e.Args), why)
	}
}
