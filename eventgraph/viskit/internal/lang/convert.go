package lang

// convert applies the conversions that an assignment allows.
func (p *parser) convert(e *Expr, to Type) *Expr {
	converted := conversion(e, to, false)
	switch {
	case converted != nil:
	case to.Kind == Invalid:
		panic(&Error{Follows: true})
	case conversion(e, to, true) != nil:
		p.failf("the type is %v where %v is needed; if that is meant, cast it with (%[2]v)", e.Type, to)
	default:
		p.failf("the type is %v where %v is needed", e.Type, to)
	}
	return converted
}

func (p *parser) cast(e *Expr, to Type) *Expr {
	converted := conversion(e, to, true)
	if converted == nil {
		p.failf("%v cannot be cast to %v", e.Type, to)
	}
	return converted
}

// conversion returns nil if there is none.
func conversion(e *Expr, to Type, cast bool) *Expr {
	from := e.Type
	switch {
	case from.Kind == Void || from.Kind == Char || to.Kind == Invalid:
		return nil
	case from.Kind == Variate && to.Discrete && !from.Discrete && !cast:
		return nil
	case from.Same(to), from.Kind == Null && to.Kind >= Object, from.Kind == Object && to.Same(ObjectType):
		return retyped(e, to)
	case e.Op == NewList && to.Kind == List && (from.raw() || to.raw()): // as in new LinkedList<>()
		return retyped(e, to)
	case e.Op == NewArray && from.Elem.Held().raw() && to.Kind == Array && to.Elem.Held().Kind == List: // Java has no new LinkedList<T>[n]
		return retyped(e, to)
	case from.Kind == Object && from.Elem != nil:
		return conversion(unwrapped(e), to, cast)
	case to.Kind == Object && to.Elem != nil && from.Kind != Object:
		if e = conversion(e, *to.Elem, cast); e == nil {
			return nil
		}
	case to.Kind == Object && from.Kind == Object && cast:
		return retyped(e, to)
	case to.Kind == Object && from.Kind != Object, from.Kind == Object && cast:
	case from.Numeric() && to.Numeric() && (cast || from.Kind < to.Kind):
	default:
		return nil
	}
	return &Expr{Op: Convert, Type: to, Args: []*Expr{e}}
}

func retyped(e *Expr, t Type) *Expr {
	changed := *e
	changed.Type = t
	return &changed
}

// unwrapped takes out what an Object is known to hold.
func unwrapped(e *Expr) *Expr {
	if e.Type.Kind != Object || e.Type.Elem == nil {
		return e
	}
	return &Expr{Op: Convert, Type: *e.Type.Elem, Args: []*Expr{e}}
}

// argument gives an event's argument the type by which its handler is chosen.
func (p *parser) argument(e *Expr) *Expr {
	if e.Type.Kind < Boolean {
		return p.convert(e, ObjectType)
	}
	return unwrapped(e)
}

// text is what + makes of an operand when the other is a String.
func (p *parser) text(e *Expr) *Expr {
	if e.Type.Kind == String || e.Type.Kind == Char {
		return retyped(e, StringType)
	}
	return p.call("String.valueOf", e)
}
