package viskit

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
)

var wordPattern = regexp.MustCompile(`[\pL_$][\pL\d_$]*`)

// state returns the variable that a transition changes, or nil after a fault.
func (g *graphChecker) state(n *Node) *lang.Var {
	g.known(n, "state index", "Assignment Operation LocalVariableAssignment LocalVariableInvocation")
	name := g.required(n, "state")
	switch v := g.fields.Lookup(name); {
	case name == "", v != nil && v.Type.Kind == lang.Invalid:
	case v == nil:
		var names []string
		for _, s := range g.graph.State {
			names = append(names, s.Name)
		}
		g.faultf(n.Line, "%s", noSuch("state variable", name, names))
	case v.Role != lang.State:
		g.faultf(n.Line, "%s is a parameter, and a transition can change only a state variable", name)
	case len(n.Elements("Assignment", "Operation")) != 1:
		g.faultf(n.Line, "the transition of %s needs one <Assignment> or one <Operation>", name)
	default:
		return v
	}
	return nil
}

// transition changes a variable, and announces it.
func (g *graphChecker) transition(scope *lang.Scope, n *Node) (body []*lang.Stmt) {
	v := g.state(n)
	if v == nil {
		return nil
	}
	var index *lang.Expr
	if v.Type.Kind == lang.Array && n.Get("index") != "" {
		if index = g.expr(scope, n, "index", "", lang.IntType); index == nil {
			return nil
		} else if index.Op != lang.Literal && index.Op != lang.Variable { // so that it is evaluated once
			i := lang.Temporary("index", lang.IntType)
			body, index = []*lang.Stmt{{Action: lang.Declare, Var: i, Expr: index}}, i.Expr()
		}
	}
	change := g.change(scope, n, v, index)
	if len(change) == 1 && change[0].Expr.Op == lang.Assign && change[0].Expr.Args[0].Var == v {
		change = []*lang.Stmt{{Action: lang.Set, Var: v, Expr: change[0].Expr.Args[1]}}
	} else {
		change = append(change, announcement(v, index))
	}
	if body != nil {
		change = []*lang.Stmt{{Action: lang.Block, Body: append(body, change...)}}
	}
	for _, invocation := range n.Elements("LocalVariableInvocation") {
		change = append(change, g.aside(scope, invocation, invocation.Get("method"))...)
	}
	return change
}

func target(v *lang.Var, index *lang.Expr) *lang.Expr {
	if index == nil {
		return v.Expr()
	}
	return lang.Element(v.Expr(), index)
}

func announcement(v *lang.Var, index *lang.Expr) *lang.Stmt {
	return &lang.Stmt{Action: lang.Announce, Name: v.Name, Index: index, Expr: target(v, index)}
}

// change applies a transition in silence. It returns nil after a fault.
func (g *graphChecker) change(scope *lang.Scope, n *Node, v *lang.Var, index *lang.Expr) []*lang.Stmt {
	how, to := n.Elements("Assignment", "Operation")[0], target(v, index)
	text, rest := lang.CutStatement(g.required(how, map[string]string{"Assignment": "value", "Operation": "method"}[how.local()]))
	var e *lang.Expr
	var err error
	if text == "" && rest == "" {
		return nil
	} else if how.local() == "Operation" {
		e, err = scope.Operation(to, text)
	} else if e, err = scope.Expr(text, to.Type); err == nil {
		e = lang.Assignment(to, e).Expr
	}
	if !g.sound(how.Line, text, err) {
		return nil
	}
	for _, keep := range n.Elements("LocalVariableAssignment") {
		if name := keep.Get("value"); name != "" {
			kept, err := scope.Assign(name, e)
			if !g.sound(keep.Line, name+" = "+text, err) {
				return nil
			}
			e = kept
		}
	}
	return append([]*lang.Stmt{{Action: lang.Do, Expr: e}}, g.aside(scope, how, rest)...)
}

// aside reads statements whose variables are theirs alone.
func (g *graphChecker) aside(scope *lang.Scope, n *Node, text string) []*lang.Stmt {
	body := g.statements(scope.Inner(), n, text)
	if slices.ContainsFunc(body, func(s *lang.Stmt) bool { return s.Action == lang.Declare }) {
		return []*lang.Stmt{{Action: lang.Block, Body: body}}
	}
	return body
}

// runTransitions makes the graph's reset of Run's transitions, and returns their announcements.
func (g *graphChecker) runTransitions(run *Node) (announcements []*lang.Stmt) {
	scope := g.fields.Inner()
	for _, local := range localsOfReset(run) {
		g.graph.Reset = append(g.graph.Reset, g.local(scope, local)...)
	}
	for _, n := range run.Elements("StateTransition") {
		if v := g.state(n); v != nil {
			reset, announce := g.runTransition(scope, n, v)
			g.graph.Reset, announcements = append(g.graph.Reset, reset...), append(announcements, announce)
		}
	}
	return announcements
}

// runTransition repeats that of an array for every index, unless it names one or assigns the whole.
func (g *graphChecker) runTransition(scope *lang.Scope, n *Node, v *lang.Var) (reset []*lang.Stmt, announce *lang.Stmt) {
	name := n.Get("index")
	if v.Type.Kind != lang.Array || name == "" && assignsWhole(scope, n, v) {
		reset = g.change(scope, n, v, nil)
		g.noteReset(v, reset)
		return reset, announcement(v, nil)
	}
	if name != wordPattern.FindString(name) || g.fields.Lookup(name) != nil {
		index := g.expr(g.fields, n, "index", "", lang.IntType)
		if index == nil {
			return nil, nil
		}
		return g.change(scope, n, v, index), announcement(v, index)
	}
	scope, i := scope.Inner(), lang.Temporary("i", lang.IntType)
	if name != "" {
		var err error
		i, err = scope.Declare(name, lang.IntType, lang.Local)
		g.sound(n.Line, name, err)
	}
	reset = g.change(scope, n, v, i.Expr())
	g.noteReset(v, reset)
	j := lang.Temporary("i", lang.IntType)
	return []*lang.Stmt{lang.ForIndexes(i, v, reset)}, lang.ForIndexes(j, v, []*lang.Stmt{announcement(v, j.Expr())})
}

func assignsWhole(scope *lang.Scope, n *Node, v *lang.Var) bool {
	_, err := scope.Expr(n.Elements("Assignment", "Operation")[0].Get("value"), v.Type)
	return err == nil
}

// noteReset knows a variable to start afresh if it is cleared, or set from nothing that carries over.
func (g *graphChecker) noteReset(v *lang.Var, change []*lang.Stmt) {
	carried := func(e *lang.Expr) bool {
		return e.Op == lang.Variable && e.Var.Role == lang.State && slices.Contains(g.graph.CarriedOver, e.Var.Name)
	}
	if len(change) == 0 {
		return
	}
	if e := change[0].Expr; e.Op == lang.ListCall && e.Name == "Clear" || e.Op == lang.Assign && e.Var == nil && !e.Args[1].Any(carried) {
		g.graph.CarriedOver = slices.DeleteFunc(g.graph.CarriedOver, func(name string) bool { return name == v.Name })
	}
}

// localsOfReset returns those of Run's variables that its transitions need. The others are
// left out, as their values may draw random numbers. So are the indexes of arrays.
func localsOfReset(run *Node) (locals []*Node) {
	needed, indexes := map[string]bool{}, map[string]bool{}
	need := func(n *Node) {
		for _, word := range wordPattern.FindAllString(cmp.Or(n.Get("value"), n.Get("method")), -1) {
			needed[word] = true
		}
	}
	for _, n := range run.Elements("StateTransition") {
		indexes[n.Get("index")] = true
		for _, how := range n.Elements() {
			need(how)
		}
	}
	for _, n := range slices.Backward(run.Elements("LocalVariable")) {
		if needed[n.Get("name")] && !indexes[n.Get("name")] {
			need(n)
			locals = append(locals, n)
		}
	}
	slices.Reverse(locals)
	return locals
}
