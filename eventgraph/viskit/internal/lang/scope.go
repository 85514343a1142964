package lang

import (
	"regexp"
	"slices"
)

// Scope has the variables that a text can name. The error of each method is an [*Error].
type Scope struct {
	outer    *Scope
	vars     map[string]*Var
	nullable bool
}

var nullPattern = regexp.MustCompile(`\b(null|poll|pollFirst|peek|peekFirst)\b`)

// MayMakeNull reports whether a text could give a variable the value null.
func MayMakeNull(text string) bool { return nullPattern.MatchString(text) }

// NewScope returns a model's outermost scope. Unless it is nullable, as few models need,
// an Integer or a String in a variable is a plain value.
func NewScope(nullable bool) *Scope { return &Scope{vars: map[string]*Var{}, nullable: nullable} }

// Inner returns a scope within s.
func (s *Scope) Inner() *Scope {
	return &Scope{outer: s, vars: map[string]*Var{}, nullable: s.nullable}
}

// Lookup returns nil for a name that is not in scope.
func (s *Scope) Lookup(name string) *Var {
	for ; s != nil; s = s.outer {
		if v := s.vars[name]; v != nil {
			return v
		}
	}
	return nil
}

func (s *Scope) outermost() *Scope {
	for s.outer != nil {
		s = s.outer
	}
	return s
}

func (s *Scope) names() (names []string) {
	for ; s != nil; s = s.outer {
		for name := range s.vars {
			names = append(names, name)
		}
	}
	return names
}

// Holding returns the type of a variable that is declared as t, and may be assigned.
func (s *Scope) Holding(t Type) Type {
	if s.nullable && (t.Boxed || t.Kind == String) {
		return t.orNull()
	}
	return t
}

// parse gives all of a text to read.
func (s *Scope) parse(text string, read func(*parser)) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			fault, ours := cause.(*Error)
			if !ours {
				panic(cause)
			}
			err = fault
		}
	}()
	p := &parser{scope: s}
	p.scan(text)
	if read(p); p.peek(0).kind != end {
		p.failExpected("the end")
	}
	return nil
}

// Declare adds a variable. After a fault it returns one that is in no scope.
func (s *Scope) Declare(name string, t Type, role Role) (v *Var, err error) {
	v = &Var{Name: name, Type: t, Role: role}
	err = s.parse(name, func(p *parser) { v = p.declare(p.identifier(), t, role) })
	return v, err
}

func (p *parser) declare(name string, t Type, role Role) *Var {
	// As in Java, a local variable may hide a field, but not another local one.
	if other := p.scope.Lookup(name); other != nil && (other.Role == Local || role != Local) {
		p.failf("%q is declared twice", name)
	}
	p.scope.vars[name] = &Var{Name: name, Type: t, Role: role}
	return p.scope.vars[name]
}

// Type reads a type. That of an array may have its length, as in int[sizes.length], and then
// the expression makes such an array.
func (s *Scope) Type(text string) (t Type, array *Expr, err error) {
	err = s.parse(text, func(p *parser) {
		if t = p.baseType(); p.at("[") && p.peek(1).text != "]" {
			array = p.sizedArray(t)
			t = array.Type
		} else {
			t = p.brackets(t)
		}
	})
	if err != nil {
		t = Type{}
	}
	return t, array, err
}

// Expr reads an expression that can be assigned to a variable of type t.
func (s *Scope) Expr(text string, t Type) (e *Expr, err error) {
	err = s.parse(text, func(p *parser) { e = p.initializer(t); p.accept(";") })
	return e, err
}

// Initial is Expr for a LocalVariable, where older Viskits cast an Object without being told.
// The variable is to have the type of the result.
func (s *Scope) Initial(text string, t Type) (e *Expr, err error) {
	err = s.parse(text, func(p *parser) {
		if p.at("{") {
			e = p.initializer(t)
		} else if e = p.expression(); e.Type.Same(ObjectType) && t.Kind != Invalid {
			e = p.cast(e, t)
		} else {
			e = p.first(e, t)
		}
	})
	return e, err
}

// CutStatement parts a value from the statements that Viskit lets follow it, after a semicolon.
func CutStatement(text string) (value, rest string) {
	value = text
	_ = NewScope(false).parse(text, func(p *parser) { // a fault shows when the value is read
		if i := slices.IndexFunc(p.tokens, func(t token) bool { return t.text == ";" }); i >= 0 {
			value, rest = text[:p.tokens[i].offset], text[p.tokens[i].offset+1:]
		}
	})
	return value, rest
}

// Operation reads a call on a receiver, as in "add(customer)".
func (s *Scope) Operation(receiver *Expr, text string) (e *Expr, err error) {
	err = s.parse(text, func(p *parser) { e = p.postfix(p.member(receiver, p.identifier())) })
	return e, err
}

// Assign reads a variable's name, and returns the assignment of a value to it.
func (s *Scope) Assign(name string, value *Expr) (e *Expr, err error) {
	err = s.parse(name, func(p *parser) { e = p.assign(p.conditional(), value) })
	return e, err
}

// Arguments reads expressions with commas between them, as the arguments of an event or a call.
func (s *Scope) Arguments(text string) (args []*Expr, err error) {
	err = s.parse(text, func(p *parser) {
		for more := p.peek(0).kind != end; more; more = p.accept(",") {
			args = append(args, p.argument(p.expression()))
		}
	})
	return args, err
}

// Statements reads a code block. What it declares stays in s.
func (s *Scope) Statements(text string) (body []*Stmt, err error) {
	err = s.parse(text, func(p *parser) { body = p.statements() })
	return body, err
}

// Priority reads the name of a priority, or a number.
func (s *Scope) Priority(text string) (e *Expr, err error) {
	err = s.parse(text, func(p *parser) {
		if e = statics["Priority."+p.peek(0).text]; e != nil {
			p.next()
		} else if name := p.peek(0); name.kind == word && p.peek(1).kind == end && s.Lookup(name.text) == nil {
			p.failUnknown("unknown priority", name.text, membersOf("Priority"))
		} else {
			e = p.initializer(DoubleType)
		}
	})
	return e, err
}

// Assignable converts e as an assignment to a variable of type t would.
func Assignable(e *Expr, t Type) (converted *Expr, err error) {
	err = NewScope(false).parse("", func(p *parser) { converted = p.convert(e, t) })
	return converted, err
}
