package gogen

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
)

// function is one that is being written.
type function struct {
	*component
	names   namer
	locals  map[string]string    // by their names in Java, whose scopes are Go's too
	spelled map[*lang.Var]string // old values that are written as their targets
	// ordered is set in a statement that assigns within an expression. Go orders only calls,
	// so variables are then read by calls.
	ordered bool
}

func (c *component) function() *function {
	return &function{component: c, names: c.locals("m"), locals: map[string]string{}, spelled: map[*lang.Var]string{}}
}

func (fn *function) variable(v *lang.Var) string {
	switch {
	case fn.spelled[v] != "":
		return fn.spelled[v]
	case v.Role == lang.Parameter:
		return "m." + fn.fields[v]
	case v.Role == lang.State:
		return "m." + fn.fields[v] + ".Value"
	case fn.locals[v.Name] == "":
		fn.locals[v.Name] = fn.names.take(identifier(v.Name))
	}
	return fn.locals[v.Name]
}

func (fn *function) block(body []*lang.Stmt) {
	for i, s := range body {
		fn.stmt(s)
		// Go wants each variable read, and its linter each value but zero.
		if s.Action == lang.Declare && (s.Var.Reads == 0 || !isZero(s.Expr) && overwritten(s.Var, body[i+1:])) {
			fn.linef("_ = %s", fn.variable(s.Var))
		}
	}
}

func isZero(e *lang.Expr) bool { return e.Op == lang.Literal && e.Value == lang.Zero(e.Type).Value }

// expressions returns a statement's own. Some may be nil.
func expressions(s *lang.Stmt) []*lang.Expr {
	return append([]*lang.Expr{s.Expr, s.Index, s.Delay, s.Priority}, s.Args...)
}

func assigns(e *lang.Expr) bool { return e.Op == lang.Assign }

func (fn *function) begin(s *lang.Stmt) {
	parts := expressions(s)
	if s.Action == lang.Do && assigns(s.Expr) {
		parts = s.Expr.Args
	}
	fn.ordered = false
	for _, e := range parts {
		fn.ordered = fn.ordered || e != nil && e.Any(assigns)
	}
}

func (fn *function) stmt(s *lang.Stmt) {
	switch fn.begin(s); s.Action {
	case lang.Block:
		fn.linef("{")
		fn.block(s.Body)
		fn.linef("}")
	case lang.If:
		if chain := cases(s); chain != nil {
			fn.choice(chain)
			return
		}
		fn.linef("if %s {", fn.expr(s.Expr))
		if fn.block(s.Body); len(s.Else) == 1 && s.Else[0].Action == lang.If && cases(s.Else[0]) == nil {
			fn.WriteString("} else ")
			fn.stmt(s.Else[0])
			return
		} else if len(s.Else) > 0 {
			fn.linef("} else {")
			fn.block(s.Else)
		}
		fn.linef("}")
	case lang.While, lang.DoWhile, lang.Each:
		fn.loop(s)
	case lang.Switch:
		fn.switchCases(s)
	case lang.Break, lang.Continue, lang.Return:
		fn.linef("%s", map[lang.Action]string{lang.Break: "break", lang.Continue: "continue", lang.Return: "return"}[s.Action])
	case lang.Declare:
		if name := fn.variable(s.Var); isNil(s.Expr) {
			fn.linef("var %s %s", name, goType(s.Var.Type))
		} else {
			fn.linef("%s", fn.simple(s))
		}
	default:
		fn.linef("%s", fn.simple(s))
	}
}

// choice writes a chain from [cases] as a switch.
func (fn *function) choice(chain []*lang.Stmt) {
	fn.linef("switch %s {", fn.expr(chain[0].Expr.Args[0]))
	for _, s := range chain {
		fn.linef("case %s:", fn.expr(s.Expr.Args[1]))
		fn.block(s.Body)
	}
	if otherwise := chain[len(chain)-1].Else; len(otherwise) > 0 {
		fn.linef("default:")
		fn.block(otherwise)
	}
	fn.linef("}")
}

// switchCases writes a switch, whose cases in Go break unless they are told to fall through.
func (fn *function) switchCases(s *lang.Stmt) {
	fn.linef("switch %s {", fn.typed(s.Expr))
	for i, c := range s.Body {
		if c.Args == nil {
			fn.linef("default:")
		} else {
			fn.linef("case %s:", list(fn.arguments(c.Args)))
		}
		end := slices.IndexFunc(c.Body, func(s *lang.Stmt) bool {
			return s.Action == lang.Break || s.Action == lang.Continue || s.Action == lang.Return
		})
		if end >= 0 && c.Body[end].Action != lang.Break {
			end++
		}
		if end >= 0 {
			fn.block(c.Body[:end])
		} else if fn.block(c.Body); i < len(s.Body)-1 {
			fn.linef("fallthrough")
		}
	}
	fn.linef("}")
}

func (fn *function) loop(s *lang.Stmt) {
	init, condition := s.Init, fn.expr(s.Expr)
	inline := len(init) == 1 && (init[0].Action != lang.Declare || init[0].Var.Reads > 0)
	if len(init) > 0 && !inline {
		fn.linef("{")
		fn.block(init)
		defer fn.linef("}")
		init = nil
	}
	switch {
	case s.Action == lang.Each && s.Var.Reads == 0 && !s.Var.Assigned:
		fn.linef("for range %s {", condition)
	case s.Action == lang.Each && s.Var.Reads == 0:
		fn.linef("for _, %s := range %s {\n_ = %[1]s", fn.variable(s.Var), condition)
	case s.Action == lang.Each:
		fn.linef("for _, %s := range %s {", fn.variable(s.Var), condition)
	case s.Action == lang.DoWhile:
		again := fn.variable(lang.Temporary("again", lang.BooleanType))
		fn.linef("for %s := true; %[1]s; %[1]s = %s {", again, condition)
	case len(init)+len(s.Next) == 0 && condition == "true":
		fn.linef("for {")
	case len(init)+len(s.Next) == 0:
		fn.linef("for %s {", condition)
	default:
		fn.linef("for %s; %s; %s {", fn.inLine(init), condition, fn.inLine(s.Next))
	}
	if s.Action != lang.Each && !s.Bounded {
		fn.linef("m.Sim().CheckInterrupt()")
	}
	fn.block(s.Body)
	fn.linef("}")
}

// inLine returns statements as the one that the head of a loop allows.
func (fn *function) inLine(body []*lang.Stmt) string {
	var texts []string
	for _, s := range body {
		fn.begin(s)
		texts = append(texts, fn.simple(s))
	}
	if len(texts) > 1 {
		return "func() { " + strings.Join(texts, "; ") + " }()"
	}
	return strings.Join(texts, "")
}

// simple returns a statement that has no block.
func (fn *function) simple(s *lang.Stmt) string {
	switch e := s.Expr; {
	case s.Action == lang.Schedule || s.Action == lang.Cancel:
		return fn.edge(s)
	case s.Action == lang.Declare:
		return fn.variable(s.Var) + " := " + fn.typed(e)
	case s.Action == lang.Set:
		return fmt.Sprintf("m.%s.Set(%s)", fn.fields[s.Var], fn.argument(e))
	case s.Action == lang.Announce && s.Index != nil:
		return fmt.Sprintf("eventgraph.AnnounceAt(m, %q, %s, %s)", s.Name, fn.index(s.Index), fn.typed(e))
	case s.Action == lang.Announce && e.Op == lang.Variable && e.Var.Role == lang.State && e.Var.Name == s.Name:
		return fmt.Sprintf("m.%s.Announce()", fn.fields[e.Var])
	case s.Action == lang.Announce:
		return fmt.Sprintf("eventgraph.Announce(m, %q, %s)", s.Name, fn.typed(e))
	case assigns(e):
		return fn.assignment(e)
	case e.Op == lang.ListCall && e.Name == "Add":
		return fn.typed(e.Args[0]) + ".Add(" + fn.argument(e.Args[1]) + ")"
	case e.Type.Kind == lang.Void, e.Op == lang.ListCall && e.Name != "Len" && e.Name != "Index":
		return fn.expr(e)
	case e.Op == lang.Convert && e.Type.Kind == lang.Object:
		return "_ = " + fn.typed(e.Args[0])
	default:
		return "_ = " + fn.typed(e)
	}
}

func (fn *function) assignment(e *lang.Expr) string {
	target, value := fn.place(e.Args[0]), e.Args[1]
	if e.Var == nil {
		return target + " = " + fn.argument(value)
	} else if fn.ordered || e.Args[0].Any(func(e *lang.Expr) bool { return e.Op == lang.Call || e.Op == lang.ListCall || e.Op == lang.ArrayCall }) {
		return fn.expr(e) // its target must be evaluated once
	}
	fn.spelled[e.Var] = target
	if value.Op != lang.Binary || value.Args[0].Op != lang.Variable || value.Args[0].Var != e.Var || isProduct(value) || value.Type.Kind == lang.Boolean {
		return target + " = " + fn.argument(value)
	}
	operand := fn.right(value, 0)
	if operand == "1" && (value.Name == "+" || value.Name == "-") {
		return target + value.Name + value.Name
	}
	return target + " " + value.Name + "= " + operand
}

func (fn *function) edge(s *lang.Stmt) string {
	event, method, args := fn.typedTarget(s), "Cancel", []string{}
	receiver := "m." + fn.edges[event]
	if event == nil {
		receiver, args = "m", append(args, strconv.Quote(s.Name))
	}
	if s.Action == lang.Schedule {
		method, args = "Schedule", append(args, fn.expr(s.Delay))
		if priority := fn.priority(s.Priority); event == nil {
			args = append(args, priority)
		} else if priority != "eventgraph.Default" {
			receiver += ".WithPriority(" + priority + ")"
		}
	}
	for _, arg := range s.Args {
		if event == nil {
			args = append(args, "eventgraph.ValueOf("+fn.typed(arg)+")")
		} else {
			args = append(args, fn.argument(arg))
		}
	}
	return receiver + "." + method + "(" + strings.Join(args, ", ") + ")"
}

func (fn *function) priority(e *lang.Expr) string {
	if e = folded(e); e.Op == lang.Literal && strings.HasPrefix(e.Name, "eventgraph.") {
		return e.Name
	} else if e.Op == lang.Literal && e.Value == 0.0 {
		return "eventgraph.Default"
	}
	return "eventgraph.Priority(" + fn.expr(e) + ")"
}
