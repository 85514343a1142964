package viskit

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

// checkEvent puts an event's work in its order, wherever it stands in the file. It reports
// whether the event's signature is sound.
func (g *graphChecker) checkEvent(n *Node) bool {
	g.known(n, "name", "Argument LocalVariable Code SourceCodeBlock StateTransition Schedule Cancel")
	e, scope := &model.Event{Name: eventName(g.required(n, "name")), Description: description(n)}, g.fields.Inner()
	var args []*lang.Expr
	for _, arg := range n.Elements("Argument") {
		t, _ := g.declaredType(scope, arg)
		e.Arguments = append(e.Arguments, g.declare(scope, arg, t, lang.Local))
		args = append(args, &lang.Expr{Type: t})
	}
	sound := !slices.ContainsFunc(e.Arguments, func(v *lang.Var) bool { return v.Type.Kind == lang.Invalid })
	if other := g.graph.Handler(e.Name, args); other != nil && sound {
		g.faultf(n.Line, "there is already an event %s; a name is cut at its first underscore, and overloads must differ in their arguments", signature(other))
	}
	g.graph.Events = append(g.graph.Events, e)
	for _, local := range n.Elements("LocalVariable") {
		e.Body = append(e.Body, g.local(scope, local)...)
	}
	for _, code := range n.Elements("Code", "SourceCodeBlock") {
		body, ok := g.code(scope, code)
		if e.Body = append(e.Body, body...); !ok {
			return sound // what it would have declared is unknown
		}
	}
	if e.Name == "Run" && len(e.Arguments) == 0 {
		e.Body = append(e.Body, g.runTransitions(n)...)
	} else {
		for _, transition := range n.Elements("StateTransition") {
			e.Body = append(e.Body, g.transition(scope, transition)...)
		}
	}
	for _, edge := range n.Elements("Schedule", "Cancel") {
		e.Body = append(e.Body, g.edge(scope, edge)...)
	}
	return sound
}

func (g *graphChecker) local(scope *lang.Scope, n *Node) (then []*lang.Stmt) {
	g.known(n, "name type value", "")
	t, value := g.declaredType(scope, n)
	if t = scope.Holding(t); value == nil {
		value = lang.Zero(t)
	}
	s := &lang.Stmt{Action: lang.Declare, Expr: value}
	// Statements after the value may name the variable, and the value may name a field that it hides.
	text, rest := lang.CutStatement(n.Get("value"))
	if text != "" {
		var err error
		if s.Expr, err = scope.Initial(text, t); g.sound(n.Line, text, err) {
			t = s.Expr.Type
		}
	}
	s.Var = g.declare(scope, n, t, lang.Local)
	return append([]*lang.Stmt{s}, g.statements(scope, n, rest)...)
}

// statements reads those of an attribute.
func (g *graphChecker) statements(scope *lang.Scope, n *Node, text string) []*lang.Stmt {
	body, err := scope.Statements(text)
	g.sound(n.Line, text, err)
	return body
}

// code names the line of a fault within the block.
func (g *graphChecker) code(scope *lang.Scope, n *Node) ([]*lang.Stmt, bool) {
	text := n.content()
	body, err := scope.Statements(text)
	if fault, ok := errors.AsType[*lang.Error](err); ok {
		return nil, g.sound(n.lineOf(fault.Offset), strings.Split(text, "\n")[strings.Count(text[:fault.Offset], "\n")], err)
	}
	lang.Walk(body, func(s *lang.Stmt) {
		if s.Action == lang.Schedule || s.Action == lang.Cancel {
			*g.edges = append(*g.edges, edge{g.checker, n.Line, s})
		}
	})
	return body, true
}

// expr reads an attribute, or its default. It returns nil after a fault.
func (g *graphChecker) expr(scope *lang.Scope, n *Node, attribute, otherwise string, t lang.Type) *lang.Expr {
	text := cmp.Or(n.Get(attribute), otherwise)
	if e, err := scope.Expr(text, t); g.sound(n.Line, text, err) {
		return e
	}
	return nil
}

func (g *graphChecker) edge(scope *lang.Scope, n *Node) []*lang.Stmt {
	s := &lang.Stmt{Action: lang.Cancel, Name: eventName(g.required(n, "event"))}
	condition := g.expr(scope, n, "condition", "true", lang.BooleanType)
	if g.known(n, "event condition delay priority", "EdgeParameter"); n.local() == "Schedule" {
		s.Action, s.Delay = lang.Schedule, g.expr(scope, n, "delay", "0", lang.DoubleType)
		var err error
		s.Priority, err = scope.Priority(cmp.Or(n.Get("priority"), "DEFAULT"))
		g.sound(n.Line, n.Get("priority"), err)
	}
	sound := s.Name != ""
	for _, parameter := range n.Elements("EdgeParameter") {
		text := g.required(parameter, "value")
		args, err := scope.Arguments(text)
		sound = g.sound(parameter.Line, text, err) && sound
		s.Args = append(s.Args, args...)
	}
	if sound {
		*g.edges = append(*g.edges, edge{g.checker, n.Line, s})
	}
	if condition != nil && condition.Op == lang.Literal && condition.Value == true {
		return []*lang.Stmt{s}
	}
	return []*lang.Stmt{{Action: lang.If, Expr: condition, Body: []*lang.Stmt{s}}}
}
