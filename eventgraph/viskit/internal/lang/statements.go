package lang

import (
	"slices"
	"strings"
)

// statements reads up to a closing brace, the next case or the end.
func (p *parser) statements() (body []*Stmt) {
	for !p.at("}") && !p.at("case") && !p.at("default") && p.peek(0).kind != end {
		body = append(body, p.statement()...)
	}
	return body
}

// within reads in a scope of its own.
func (p *parser) within(read func() []*Stmt) []*Stmt {
	defer func(outer *Scope) { p.scope = outer }(p.scope)
	p.scope = p.scope.Inner()
	return read()
}

// branch reads the body of an if or a loop.
func (p *parser) branch() []*Stmt {
	body := p.within(p.statement)
	if len(body) == 1 && body[0].Action == Block {
		return body[0].Body
	}
	return body
}

func (p *parser) loopBody() []*Stmt {
	p.loops++
	defer func() { p.loops-- }()
	return p.branch()
}

// semicolon lets the last one be left out, as in an attribute.
func (p *parser) semicolon() {
	if p.peek(0).kind != end {
		p.expect(";")
	}
}

func (p *parser) condition() *Expr {
	p.expect("(")
	e := p.initializer(BooleanType)
	p.expect(")")
	return e
}

func (p *parser) statement() (body []*Stmt) {
	defer p.nest()()
	s := &Stmt{}
	switch first := p.peek(0).text; {
	case p.accept(";"):
		return nil
	case p.accept("{"):
		s.Action, s.Body = Block, p.within(p.statements)
		p.expect("}")
	case p.accept("if"):
		s.Action, s.Expr = If, p.condition()
		if s.Body = p.branch(); p.accept("else") {
			s.Else = p.branch()
		}
	case p.accept("while"):
		s.Action, s.Expr = While, p.condition()
		s.Body = p.loopBody()
	case p.accept("do"):
		s.Action, s.Body = DoWhile, p.loopBody()
		p.expect("while")
		s.Expr = p.condition()
		p.semicolon()
	case p.accept("for"):
		return p.within(p.forLoop)
	case p.accept("break"), p.accept("continue"), p.accept("return"):
		if s.Action = map[string]Action{"break": Break, "continue": Continue, "return": Return}[first]; s.Action == Break && p.loops+p.switches == 0 ||
			s.Action == Continue && p.loops == 0 {
			p.failf("%s is outside a loop", first)
		}
		p.semicolon()
	case p.accept("switch"):
		s = p.choice()
	case p.accept("throw"):
		s.Expr = p.call("throw", p.exception())
		p.semicolon()
	case p.accept("try"):
		p.failf("try is not supported; use if")
	case p.peek(0).kind == word && !reserved[first] && p.peek(1).text == ":":
		p.failf("a label is not supported; use a boolean")
	default:
		body = p.simple()
		p.semicolon()
		return body
	}
	return []*Stmt{s}
}

// exception reads what follows throw, and returns its text.
func (p *parser) exception() *Expr {
	p.expect("new")
	text, args := Constant(StringType, simpleName(p.qualifiedName())), p.arguments()
	if len(args) == 0 {
		return text
	}
	return p.operate("+", p.operate("+", text, Constant(StringType, ": ")), args[0])
}

// choice reads what follows switch. Labels that stand together become one case.
func (p *parser) choice() *Stmt {
	p.expect("(")
	s := &Stmt{Action: Switch, Expr: unwrapped(p.expression())}
	if kind := s.Expr.Type.Kind; kind != Int && kind != String {
		p.failf("switch needs an int or a String, not %v", s.Expr.Type)
	}
	p.expect(")")
	p.expect("{")
	p.switches++
	defer func() { p.switches-- }()
	for seen := map[any]bool{}; !p.accept("}"); {
		c := &Stmt{Action: Case, Args: p.labels(s.Expr.Type, seen)}
		for p.at(":") && (p.peek(1).text == "case" || p.peek(1).text == "default") {
			p.next()
			c.Args = append(c.Args, p.labels(s.Expr.Type, seen)...)
		}
		if slices.Contains(c.Args, nil) {
			c.Args = nil
		}
		if p.accept("-") {
			p.expect(">")
			c.Body = append(p.branch(), &Stmt{Action: Break})
		} else {
			p.expect(":")
			if c.Body = p.within(p.statements); len(c.Body) == 1 && c.Body[0].Action == Block {
				c.Body = c.Body[0].Body
			}
		}
		s.Body = append(s.Body, c)
	}
	return s
}

// labels reads the constants of a case, or default as a nil.
func (p *parser) labels(t Type, seen map[any]bool) (labels []*Expr) {
	if !p.at("default") {
		p.expect("case")
	}
	for more := true; more; more = p.accept(",") {
		var label *Expr
		var value any
		if !p.accept("default") {
			if label = p.convert(p.unary(), t); label.Op != Literal {
				p.failf("a case needs a number or a String as it is")
			}
			value = label.Value
		}
		if seen[value] {
			p.failf("the switch has this case twice")
		}
		seen[value], labels = true, append(labels, label)
	}
	return labels
}

func (p *parser) atDeclaration() bool {
	last := p.typeEnd(0)
	return p.at("final") || last > 0 && p.peek(last).kind == word && !reserved[p.peek(last).text]
}

// simple reads declarations, or a call or an assignment.
func (p *parser) simple() (body []*Stmt) {
	if p.atDeclaration() {
		p.accept("final")
		t := p.typ()
		for more := true; more; more = p.accept(",") {
			name := p.identifier()
			held := p.scope.Holding(p.brackets(t))
			value := Zero(held)
			if given := p.accept("="); given && p.at("{") {
				value = p.initializer(held)
			} else if given {
				value = p.first(p.expression(), held)
			}
			body = append(body, &Stmt{Action: Declare, Var: p.declare(name, value.Type, Local), Expr: value})
		}
		return body
	}
	if p.at("this") && p.peek(1).text == "." && entityCalls[p.peek(2).text] {
		p.pos += 2
	}
	if entityCalls[p.peek(0).text] {
		name := p.next().text
		return p.entityCall(name, p.arguments())
	}
	e := p.expression()
	if e.Op == Convert && e.Args[0].Op == ListCall { // as poll gives
		e = e.Args[0]
	}
	if e.Op != Assign && e.Op != Call && e.Op != ListCall && e.Op != ArrayCall {
		p.failf("a value is computed and not used; a statement must assign or call")
	}
	return []*Stmt{{Action: Do, Expr: e}}
}

func (p *parser) forLoop() []*Stmt {
	p.expect("(")
	if p.accept("final"); p.atDeclaration() && p.peek(p.typeEnd(0)+1).text == ":" {
		return p.eachLoop()
	}
	s := &Stmt{Action: While, Expr: Constant(BooleanType, true)}
	for more := !p.at(";"); more; more = p.accept(",") {
		s.Init = append(s.Init, p.simple()...)
	}
	if p.expect(";"); !p.at(";") {
		s.Expr = p.initializer(BooleanType)
	}
	p.expect(";")
	for more := !p.at(")"); more; more = p.accept(",") {
		if p.atDeclaration() {
			p.failExpected("an assignment or a call")
		}
		s.Next = append(s.Next, p.simple()...)
	}
	p.expect(")")
	s.Body = p.loopBody()
	return []*Stmt{s}
}

func (p *parser) eachLoop() []*Stmt {
	t, name := p.typ(), p.identifier()
	p.expect(":")
	s := &Stmt{Action: Each, Expr: unwrapped(p.expression())}
	p.expect(")")
	if s.Expr.Type.Kind == List {
		s.Expr = &Expr{Op: ListCall, Name: "Slice", Type: s.Expr.Type.Elem.ArrayOf(), Args: []*Expr{s.Expr}}
	} else if s.Expr.Type.Kind != Array {
		p.failf("for needs an array or a list, not %v", s.Expr.Type)
	}
	if s.Var = p.declare(name, t, Local); !t.Same(*s.Expr.Type.Elem) {
		element := Temporary("element", *s.Expr.Type.Elem)
		s.Body, s.Var = []*Stmt{{Action: Declare, Var: s.Var, Expr: p.convert(element.Expr(), t)}}, element
	}
	s.Body = append(s.Body, p.loopBody()...)
	return []*Stmt{s}
}

var entityCalls = wordSet("firePropertyChange fireIndexedPropertyChange waitDelay interrupt")

// entityCall makes an announcement or an edge of a call of Simkit's.
func (p *parser) entityCall(method string, args []*Expr) (body []*Stmt) {
	s := &Stmt{}
	if method == "fireIndexedPropertyChange" && len(args) > 0 {
		s.Index, args = p.convert(args[0], IntType), args[1:]
	}
	if len(args) == 0 || args[0].Op != Literal || args[0].Type.Kind != String {
		p.failf("%s needs a name in quotes", method)
	}
	s.Name, args = args[0].Value.(string), args[1:]
	switch {
	case method == "interrupt":
		s.Action = Cancel
	case method == "waitDelay" && len(args) > 0:
		s.Action, s.Delay, s.Priority, args = Schedule, p.convert(args[0], DoubleType), statics["Priority.DEFAULT"], args[1:]
		if len(args) > 0 && args[0].Op == Literal && strings.HasPrefix(args[0].Name, "eventgraph.") {
			s.Priority, args = args[0], args[1:]
		}
	case method == "waitDelay":
		p.failf("waitDelay needs a delay")
	case len(args) == 2: // nobody is told the old value, but it may have an effect, as in n++
		body, args = []*Stmt{{Action: Do, Expr: p.convert(args[0], ObjectType)}}, args[1:]
		fallthrough
	case len(args) == 1:
		if s.Action, s.Expr = Announce, args[0]; s.Expr.Type.Kind < Boolean {
			s.Expr = p.convert(s.Expr, ObjectType)
		}
		return append(body, s)
	default:
		p.failf("%s takes a name, perhaps the old value, and the new one", method)
	}
	for _, arg := range args {
		s.Args = append(s.Args, p.argument(arg))
	}
	return []*Stmt{s}
}
