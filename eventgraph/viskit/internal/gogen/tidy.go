package gogen

import (
	"slices"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
)

// These find the habits of Java's authors that Go's linter objects to.

var opposites = map[string]string{"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">", "&&": "||", "||": "&&"}

// plainCondition drops a comparison with true or false, and takes a negation inwards.
func plainCondition(e *lang.Expr) *lang.Expr {
	if e.Op == lang.Unary && e.Name == "!" {
		return negated(folded(e.Args[0]))
	} else if e.Op != lang.Binary || e.Name != "==" && e.Name != "!=" {
		return e
	}
	args := []*lang.Expr{folded(e.Args[0]), folded(e.Args[1])}
	for i, arg := range args {
		if constant, ok := arg.Value.(bool); ok && constant == (e.Name == "==") {
			return args[1-i]
		} else if ok {
			return negated(args[1-i])
		}
	}
	return e
}

// negated takes what is [folded] already. To fold it again would double the work at each level.
func negated(e *lang.Expr) *lang.Expr {
	switch {
	case e.Op == lang.Literal:
		return lang.Constant(lang.BooleanType, e.Value == false)
	case e.Op == lang.Unary:
		return e.Args[0]
	case e.Op != lang.Binary, isFloat(e.Args[0].Type) && e.Name != "==" && e.Name != "!=": // NaN is neither less nor more
		return lang.Not(e)
	}
	opposite := *e
	if opposite.Name = opposites[e.Name]; e.Name == "&&" || e.Name == "||" {
		opposite.Args = []*lang.Expr{lang.Not(e.Args[0]), lang.Not(e.Args[1])}
	}
	return &opposite
}

// overwritten reports whether the first statement to name a variable assigns it without reading it.
func overwritten(v *lang.Var, body []*lang.Stmt) bool {
	names := func(e *lang.Expr) bool { return e != nil && e.Any(func(e *lang.Expr) bool { return e.Var == v }) }
	for _, s := range body {
		if e := s.Expr; s.Action == lang.Do && assigns(e) && e.Var == nil && e.Args[0].Var == v {
			return !names(e.Args[1])
		}
		named := false
		lang.Walk([]*lang.Stmt{s}, func(s *lang.Stmt) { named = named || slices.ContainsFunc(expressions(s), names) })
		if named {
			break
		}
	}
	return false
}

// cases returns a chain of ifs that compare one variable with different constants, if a switch can replace it.
func cases(s *lang.Stmt) (chain []*lang.Stmt) {
	breaks, seen := false, map[any]bool{}
	lang.Walk([]*lang.Stmt{s}, func(s *lang.Stmt) { breaks = breaks || s.Action == lang.Break })
	for rest := []*lang.Stmt{s}; len(rest) == 1 && rest[0].Action == lang.If; rest = rest[0].Else {
		e := rest[0].Expr
		if breaks || e.Op != lang.Binary || e.Name != "==" || e.Args[0].Op != lang.Variable || e.Args[0].Type.Kind == lang.Boolean || e.Args[0].Var != s.Expr.Args[0].Var {
			return nil
		}
		value := folded(e.Args[1])
		if value.Op != lang.Literal || seen[value.Value] {
			return nil
		}
		seen[value.Value], chain = true, append(chain, rest[0])
	}
	if len(chain) < 2 {
		return nil
	}
	return chain
}
