package lang

import "strings"

var precedence = map[string]int{
	"||": 1, "&&": 2, "|": 3, "^": 4, "&": 5, "==": 6, "!=": 6,
	"<": 7, "<=": 7, ">": 7, ">=": 7, "instanceof": 7, "<<": 8, ">>": 8, ">>>": 8, "+": 9, "-": 9, "*": 10, "/": 10, "%": 10,
}

func (p *parser) expression() *Expr {
	defer p.nest()()
	e := p.conditional()
	if op, tokens := p.operator(); strings.HasSuffix(op, "=") && precedence[op] == 0 {
		if p.pos += tokens; op == "=" {
			return p.assign(e, p.expression())
		}
		return p.update(e, strings.TrimSuffix(op, "="), p.expression())
	}
	return e
}

func (p *parser) assign(e, value *Expr) *Expr {
	return Assignment(p.target(e, false), p.convert(value, e.Type)).Expr
}

// target checks what is assigned to.
func (p *parser) target(e *Expr, read bool) *Expr {
	switch {
	case e.Op == Variable && e.Var.Role == Parameter:
		p.failf("%s is a parameter, which cannot change; make it a state variable", e.Var.Name)
	case e.Op == Variable && e.Type == e.Var.Type:
		if e.Var.Assigned = true; !read {
			e.Var.Reads--
		}
	case e.Op != Index || e.Type != *e.Args[0].Type.Elem:
		p.failf("only a variable or an element of an array can be assigned")
	}
	return e
}

// update is += and its like, which cast their result.
func (p *parser) update(e *Expr, op string, operand *Expr) *Expr {
	target := p.target(e, true)
	old := Temporary("old", target.Type)
	value := p.cast(p.operate(op, old.Expr(), operand), target.Type)
	return &Expr{Op: Assign, Type: target.Type, Var: old, Args: []*Expr{target, value}}
}

func (p *parser) increment(e *Expr, op string, after bool) *Expr {
	if !e.Type.Held().Numeric() {
		p.failf("%s needs a number, not %v", op, e.Type)
	}
	e = p.update(e, op[:1], Constant(IntType, int32(1)))
	e.After = after
	return e
}

func (p *parser) conditional() *Expr {
	defer p.nest()()
	e := p.binary(1)
	if !p.accept("?") {
		return e
	}
	condition, a := p.convert(e, BooleanType), p.expression()
	p.expect(":")
	b := p.conditional()
	t := a.Type
	switch x, y := a.Type.Held(), b.Type.Held(); {
	case a.Type.Same(b.Type) && a.Type.Kind > Char:
		t.Boxed, t.Discrete = t.Boxed && b.Type.Boxed, t.Discrete && b.Type.Discrete
	case x.Numeric() && y.Numeric():
		t = Type{Kind: max(x.Kind, y.Kind)}
	case x.Kind == Null && y.Kind > Char:
		t = b.Type.orNull()
	case y.Kind == Null && x.Kind > Char, x.Same(y) && x.Kind > Char:
		t = x.orNull()
	default:
		t = ObjectType
	}
	return &Expr{Op: Conditional, Type: t, Args: []*Expr{condition, p.convert(a, t), p.convert(b, t)}}
}

// operator returns the binary operator that is next, if any, and its number of tokens.
func (p *parser) operator() (op string, tokens int) {
	op, tokens = p.peek(0).text, 1
	for (op == ">" || op == ">>") && strings.HasPrefix(p.peek(tokens).text, ">") && p.peek(tokens).offset == p.peek(0).offset+tokens {
		op, tokens = op+p.peek(tokens).text, tokens+1
	}
	return op, tokens
}

func (p *parser) binary(least int) *Expr {
	defer p.nest()()
	e := p.unary()
	for op, tokens := p.operator(); precedence[op] >= least; op, tokens = p.operator() {
		p.pos += tokens
		if p.deepen(); op == "instanceof" {
			e = p.instanceOf(p.convert(e, ObjectType), p.typ())
		} else {
			e = p.operate(op, e, p.binary(precedence[op]+1))
		}
	}
	return e
}

// instanceOf has a function for each class that is not one type of Go's.
func (p *parser) instanceOf(e *Expr, t Type) *Expr {
	if name := "instanceof " + t.String(); functions[name] != nil {
		return p.call(name, e)
	}
	return &Expr{Op: InstanceOf, Type: BooleanType, Args: []*Expr{e}, Value: t}
}

func (p *parser) operate(op string, a, b *Expr) *Expr {
	x, y := a.Type.Held(), b.Type.Held()
	of := func(operands, result Type, op string) *Expr {
		return &Expr{Op: Binary, Type: result, Name: op, Args: []*Expr{p.convert(a, operands), p.convert(b, operands)}}
	}
	numbers, wide := x.Numeric() && y.Numeric(), Type{Kind: max(x.Kind, y.Kind)}
	booleans, equality := x.Kind == Boolean && y.Kind == Boolean, op == "==" || op == "!="
	switch {
	case op == "+" && (x.Kind == String || y.Kind == String):
		a, b = p.text(a), p.text(b)
		return of(StringType, StringType, op)
	case equality && (x.Kind == Null && startsZero(b) || y.Kind == Null && startsZero(a)):
		p.failf("an array of boxes or of strings cannot hold null; make it an Object[]")
	case equality && comparedAsObjects(a.Type, b.Type):
		if op == "!=" {
			return Not(p.call("Object.equals", a, b))
		}
		return p.call("Object.equals", a, b)
	case equality && (numbers || booleans || x.Kind == String && y.Kind == String), numbers && precedence[op] == precedence["<"]:
		return of(wide, BooleanType, op)
	case booleans && (op == "&&" || op == "||"):
		return of(BooleanType, BooleanType, op)
	case booleans && op == "^":
		return of(BooleanType, BooleanType, "!=")
	case booleans && (op == "&" || op == "|"), numbers && op == "%" && !wide.whole():
		return p.call(op, a, b)
	case numbers && wide.whole() && precedence[op] == precedence["<<"]:
		return p.call(op, a, p.cast(b, IntType))
	case numbers && strings.Contains("+-*/%", op), numbers && wide.whole() && strings.Contains("&^|", op):
		return of(wide, wide, op)
	}
	p.failf("%s cannot be applied to %v and %v", op, a.Type, b.Type)
	return nil
}

// startsZero reports whether e is an element that in Java would start as null, and here does not.
func startsZero(e *Expr) bool {
	return e.Op == Index && (e.Type.Boxed || e.Type.Kind == String) && (e.Args[0].Op != Variable || e.Args[0].Var.Role != Parameter)
}

func comparedAsObjects(a, b Type) bool {
	x, y := a.Held(), b.Held()
	if x.Kind == Null || y.Kind == Null {
		return x.mayBeNull() && y.mayBeNull()
	} else if x.Numeric() && y.Numeric() && (!x.Boxed || !y.Boxed) {
		return false // the box is opened
	}
	return max(a.Kind, b.Kind) >= Object && (x.Kind == y.Kind || x.Kind == Object || y.Kind == Object)
}

// Not returns the negation of a condition.
func Not(e *Expr) *Expr { return &Expr{Op: Unary, Type: BooleanType, Name: "!", Args: []*Expr{e}} }

func (p *parser) unary() *Expr {
	defer p.nest()()
	switch op := p.peek(0).text; {
	case op == "-" && p.peek(1).kind == number:
		p.next()
		return p.numberLiteral("-")
	case p.accept("!"):
		return Not(p.convert(p.unary(), BooleanType))
	case p.accept("++"), p.accept("--"):
		return p.increment(p.unary(), op, false)
	case p.accept("-"), p.accept("+"), p.accept("~"):
		e := unwrapped(p.unary())
		if !e.Type.Numeric() || op == "~" && !e.Type.whole() {
			p.failf("%s cannot be applied to %v", op, e.Type)
		}
		return &Expr{Op: Unary, Type: Type{Kind: e.Type.Kind}, Name: strings.Replace(op, "~", "^", 1), Args: []*Expr{e}}
	case p.atCast():
		p.next()
		t := p.typ()
		p.expect(")")
		e := p.unary()
		if e.Type.Kind == Object || e.Type.Kind == Null {
			t = p.scope.Holding(t)
		}
		return p.cast(e, t)
	}
	return p.postfix(p.primary())
}

// atCast tells "(int) -x" from "(n) - x" as Java does: only a primitive's operand can have a sign.
func (p *parser) atCast() bool {
	if !p.at("(") {
		return false
	}
	last := p.typeEnd(1)
	if last == 0 || p.peek(last).text != ")" {
		return false
	}
	after, name := p.peek(last+1), p.peek(1).text
	if _, known := namedTypes[name]; known && !capitalized(name) {
		return true
	}
	return after.kind != end && after.kind != mark && after.text != "instanceof" || after.text == "(" || after.text == "!" || after.text == "~"
}
