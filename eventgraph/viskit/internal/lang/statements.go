package lang

import "strings"

// statements reads up to a closing brace or the end.
func (p *parser) statements() (body []*Stmt) {
	for !p.at("}") && p.peek(0).kind != end {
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
		if s.Action = map[string]Action{"break": Break, "continue": Continue, "return": Return}[first]; s.Action != Return && p.loops == 0 {
			p.failf("%s is outside a loop", first)
		}
		p.semicolon()
	case p.accept("switch"), p.accept("try"), p.accept("throw"):
		p.failf("%s is not supported; use if", first)
	default:
		body = p.simple()
		p.semicolon()
		return body
	}
	return []*Stmt{s}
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
			if p.accept("=") {
				value = p.initializer(held)
			}
			body = append(body, &Stmt{Action: Declare, Var: p.declare(name, held, Local), Expr: value})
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
	if e.Op != Assign && e.Op != Call && e.Op != ListCall {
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
