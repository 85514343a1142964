package lang

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph/viskit/java"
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
	if name == "getEventList" && p.at("(") && p.peek(1).text == ")" && p.peek(2).text == "." && scope.Lookup("eventList") == nil {
		p.pos, name = p.pos+2, "eventList"
	} else if p.at("(") {
		return p.ownMethod(name, p.arguments())
	}
	if v := scope.Lookup(name); v != nil {
		return read(v)
	} else if name == "eventList" { // the entity's own, for which Schedule stands
		name = "Schedule"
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
	} else if name == "String.format" {
		return p.format(p.arguments())
	} else if name == "Arrays.fill" || name == "Arrays.toString" {
		return p.arrayFunction(member, p.arguments())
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
	if method == "printf" || method == "format" {
		return p.call("print", p.format(args))
	} else if method != "print" && method != "println" || len(args) > 1 {
		p.failf("System.out has printf, and print and println with one value; join several with +")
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

// format is String.format. A format that is a literal is tried now, on values of the arguments' types.
func (p *parser) format(args []*Expr) *Expr {
	if len(args) == 0 {
		p.failf("a format is needed, as in \"%%.2f\"")
	}
	values, samples := &Expr{Op: ArrayOf, Type: ObjectType.ArrayOf()}, make([]any, len(args)-1)
	for i, arg := range args[1:] {
		if arg.Type.Kind == Char {
			arg = p.text(arg)
		}
		values.Args, samples[i] = append(values.Args, p.convert(arg, ObjectType)), Zero(arg.Type.Held()).Value
	}
	if format, ok := args[0].Value.(string); ok {
		if err := java.CheckFormat(format, samples); err != nil {
			p.failf("%v", err)
		}
	}
	return p.call("String.format", args[0], values)
}

// arrayFunction is one of the class Arrays.
func (p *parser) arrayFunction(name string, args []*Expr) *Expr {
	switch isArray := len(args) > 0 && args[0].Type.Held().Kind == Array; {
	case isArray && name == "toString" && len(args) == 1:
		return p.text(args[0])
	case isArray && name == "fill" && len(args) == 2:
		array := unwrapped(args[0])
		return &Expr{Op: ArrayCall, Type: VoidType, Name: "Fill", Args: []*Expr{array, p.convert(args[1], *array.Type.Elem)}}
	}
	p.failf("Arrays.%s cannot be applied to (%s)", name, TypeList(args))
	return nil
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
	case t.Kind == List && len(args) == 1 && args[0].Type.Held().Kind == List && (t.raw() || t.Same(args[0].Type.Held())):
		copied := p.listMethod(unwrapped(args[0]), "clone", nil)
		copied.Type.NoIndex = t.NoIndex
		return copied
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
	e := &Expr{Op: NewArray}
	for p.at("[") && p.peek(1).text != "]" {
		if p.next(); len(e.Args) == maxDimensions {
			p.failf("an array has too many dimensions")
		}
		e.Args = append(e.Args, p.convert(p.expression(), IntType))
		p.expect("]")
	}
	e.Type = p.brackets(element)
	for range e.Args {
		e.Type = e.Type.ArrayOf()
	}
	return e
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

// first converts a local variable's first value, whose type the variable is to have. One that is
// declared as a list of anything takes the element type of the list that it is given.
func (p *parser) first(e *Expr, t Type) *Expr {
	if given := e.Type.Held(); t.raw() && given.Kind == List && e.Op != NewList {
		t.Elem = given.Elem
	}
	return p.convert(e, t)
}

// initializer reads a value for a variable, where an array needs no new.
func (p *parser) initializer(t Type) *Expr {
	if p.at("{") && t.Held().Kind == Array {
		return p.convert(p.arrayLiteral(t.Held()), t)
	}
	return p.convert(p.expression(), t)
}
