package lang

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// postfix reads the indexes, calls and increments that follow a value.
func (p *parser) postfix(e *Expr) *Expr {
	defer p.nest()()
	for ; ; p.deepen() {
		switch op := p.peek(0).text; {
		case p.accept("["):
			e = p.element(e, p.expression())
			p.expect("]")
		case p.accept("."):
			e = p.member(e, p.identifier())
		case p.accept("++"), p.accept("--"):
			e = p.increment(e, op, true)
		default:
			return e
		}
	}
}

func (p *parser) element(array, index *Expr) *Expr {
	if array = unwrapped(array); array.Type.Kind != Array {
		p.failf("only an array has an index, and this is %v", array.Type)
	}
	return Element(array, p.convert(index, IntType))
}

func (p *parser) primary() *Expr {
	switch t := p.peek(0); {
	case t.kind == number:
		return p.numberLiteral("")
	case t.kind == quoted:
		return p.quotedLiteral()
	case p.accept("true"), p.accept("false"):
		return Constant(BooleanType, t.text == "true")
	case p.accept("null"):
		return Constant(Type{Kind: Null}, nil)
	case p.accept("new"):
		return p.creation()
	case p.accept("("):
		e := p.expression()
		p.expect(")")
		return e
	case p.accept("this"):
		if !p.accept(".") {
			p.failf("%s", Outside("simkit.SimEntity, for this"))
		}
		return p.named(p.scope.outermost())
	case t.kind != word || reserved[t.text]:
		p.failExpected("a value")
	}
	return p.named(p.scope)
}

// named reads a variable, a method of the entity, or a member of a class.
func (p *parser) named(scope *Scope) *Expr {
	name := p.identifier()
	if p.at("(") {
		return p.ownMethod(name, p.arguments())
	}
	if v := scope.Lookup(name); v != nil {
		return read(v)
	}
	if !p.at(".") {
		p.failUnknown("unknown name", name, scope.names())
	}
	first := name
	for !capitalized(name[strings.LastIndex(name, ".")+1:]) && p.at(".") {
		p.next()
		name += "." + p.identifier()
	}
	if !p.accept(".") {
		p.failUnknown("unknown name", first, scope.names())
	}
	return p.static(name, p.identifier())
}

func read(v *Var) *Expr {
	if v.Type.Kind == Invalid {
		panic(&Error{Follows: true})
	}
	return v.Expr()
}

func (p *parser) static(class, member string) *Expr {
	simple := simpleName(class)
	if simple == "System" && (member == "out" || member == "err") {
		p.expect(".")
		return p.print(p.identifier(), p.arguments())
	}
	name := simple + "." + member
	if e := statics[name]; e != nil {
		return e
	} else if functions[name] != nil {
		return p.call(name, p.arguments()...)
	} else if t := namedTypes[simple]; t.Boxed && member == "valueOf" {
		return p.construct(t, p.arguments())
	} else if name == "Math.random" {
		p.failf("Math.random would make the run unrepeatable; use a Uniform variate")
	}
	known := membersOf(simple)
	if len(known) == 0 {
		p.failf("%s", Outside(class))
	}
	p.failUnknown(simple+" has no supported member", member, known)
	return nil
}

func membersOf(class string) (members []string) {
	for _, name := range slices.AppendSeq(slices.Collect(maps.Keys(functions)), maps.Keys(statics)) {
		if member, ok := strings.CutPrefix(name, class+"."); ok {
			members = append(members, member)
		}
	}
	return members
}

func (p *parser) print(method string, args []*Expr) *Expr {
	if method != "print" && method != "println" || len(args) > 1 {
		p.failf("System.out has print and println, with one value; join several with +")
	}
	text := Constant(StringType, "")
	if len(args) == 1 {
		text = p.text(args[0])
	}
	if method == "println" {
		text = p.operate("+", text, Constant(StringType, "\n"))
	}
	return p.call("print", text)
}

// ownMethod is a call of the entity's own: a getter, or one of the few that it inherits.
func (p *parser) ownMethod(name string, args []*Expr) *Expr {
	known, fields := membersOf("this"), p.scope.outermost()
	for _, field := range slices.Sorted(maps.Keys(fields.vars)) {
		v, getter := fields.vars[field], "get"+Capitalize(field)
		if known = append(known, getter); name != getter && (name != "is"+Capitalize(field) || v.Type.Held().Kind != Boolean) {
			continue
		}
		if len(args) == 1 && v.Type.Kind == Array {
			return p.element(read(v), args[0])
		} else if len(args) > 0 && v.Type.Kind != Invalid {
			p.failf("%s takes no argument, or for an array an index", name)
		}
		return read(v)
	}
	if functions["this."+name] == nil {
		p.failUnknown("unknown method", name, known)
	}
	return p.call("this."+name, args...)
}

func (p *parser) arguments() (args []*Expr) {
	p.expect("(")
	for more := !p.at(")"); more; more = p.accept(",") {
		args = append(args, p.expression())
	}
	p.expect(")")
	return args
}

// creation reads what follows new.
func (p *parser) creation() *Expr {
	t := p.baseType()
	if p.at("[") && p.peek(1).text == "]" {
		return p.arrayLiteral(p.brackets(t))
	} else if p.at("[") {
		return p.sizedArray(t)
	}
	return p.construct(t, p.arguments())
}

func (p *parser) construct(t Type, args []*Expr) *Expr {
	switch {
	case t.Kind == List && (len(args) == 0 || len(args) == 1 && args[0].Type == IntType && args[0].Op == Literal): // its capacity
		return &Expr{Op: NewList, Type: t}
	case t.Kind == Token && (len(args) == 0 || len(args) == 1 && args[0].Op == Literal && args[0].Type.Kind == String): // its name
		return p.call("new Entity")
	case t.Boxed && len(args) == 1 && args[0].Type.Held().Kind == String:
		parse := map[Kind]string{Boolean: "Boolean.parseBoolean", Int: "Integer.parseInt", Long: "Long.parseLong"}[t.Kind]
		return p.cast(p.call(cmp.Or(parse, "Double.parseDouble"), args[0]), t)
	case (t.Boxed || t.Kind == String) && len(args) == 1:
		return p.convert(args[0], t)
	default:
		p.failf("new %v with %d arguments is not supported", t, len(args))
		return nil
	}
}

func (p *parser) sizedArray(element Type) *Expr {
	p.expect("[")
	length := p.convert(p.expression(), IntType)
	p.expect("]")
	if p.at("[") && p.peek(1).text != "]" {
		p.failf("only an array's first dimension can be given a length")
	}
	return &Expr{Op: NewArray, Type: p.brackets(element).ArrayOf(), Args: []*Expr{length}}
}

func (p *parser) arrayLiteral(t Type) *Expr {
	defer p.nest()()
	e := &Expr{Op: ArrayOf, Type: t}
	p.expect("{")
	for more := true; more && !p.at("}"); more = p.accept(",") {
		e.Args = append(e.Args, p.initializer(*t.Elem))
	}
	p.expect("}")
	return e
}

// initializer reads a value for a variable, where an array needs no new.
func (p *parser) initializer(t Type) *Expr {
	if p.at("{") && t.Held().Kind == Array {
		return p.convert(p.arrayLiteral(t.Held()), t)
	}
	return p.convert(p.expression(), t)
}
