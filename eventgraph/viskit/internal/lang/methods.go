package lang

import (
	"maps"
	"slices"
	"strings"
)

// member reads what follows the dot after a value.
func (p *parser) member(e *Expr, name string) *Expr {
	t := e.Type.Held()
	if t.Kind == Array && name == "length" && !p.at("(") {
		return &Expr{Op: Length, Type: IntType, Args: []*Expr{unwrapped(e)}}
	} else if !p.at("(") {
		p.failf("%v has no field %q; a method needs its parentheses", t, name)
	}
	args := p.arguments()
	number, isValue := namedTypes[strings.TrimSuffix(name, "Value")]
	class := map[Kind]string{String: "String", Token: "Entity", Variate: "RandomVariate"}[t.Kind]
	if t.Number {
		class = "Number"
	}
	switch {
	case !t.mayBeNull() || t.Kind == Null:
		p.failf("%v has no methods", t)
	case name == "equals" && len(args) == 1 && (t.Kind == List || t.Kind == Object && args[0].Type.Held().Kind == List):
		return p.call("List.equals", e, args[0])
	case name == "equals" && len(args) == 1:
		return p.call("Object.equals", e, args[0])
	case name == "toString" && len(args) == 0:
		return p.text(e)
	case t.Boxed && isValue && strings.HasSuffix(name, "Value") && len(args) == 0:
		return p.cast(e, number)
	case t.Boxed && functions[t.String()+"."+name] != nil && strings.HasPrefix(name, "is"): // as isNaN
		return p.call(t.String()+"."+name, append([]*Expr{e}, args...)...)
	case t.Boxed && name == "compareTo" && functions[t.String()+".compare"] != nil:
		return p.call(t.String()+".compare", append([]*Expr{e}, args...)...)
	case t.Kind == Array && name == "clone" && len(args) == 0:
		return &Expr{Op: ArrayCall, Type: t, Name: "Clone", Args: []*Expr{unwrapped(e)}}
	case t.Kind == List:
		return p.listMethod(unwrapped(e), name, args)
	case name == "generateInt" && t.Kind == Variate && !t.Discrete:
		p.failf("generateInt needs a DiscreteRandomVariate; cast the variate, as in ((DiscreteRandomVariate) demand).generateInt()")
	case functions[class+"."+name] == nil:
		p.failUnknown(t.String()+" has no supported method", name, membersOf(class))
	}
	return p.call(class+"."+name, append([]*Expr{e}, args...)...)
}

// listMethods gives each of Java's by its name and number of arguments, as a [ListCall]:
// its name, its arguments and its result. An argument is the index i, the element e, a list l, or 0.
var listMethods = map[string]struct{ name, args, result string }{
	"size/0": {"Len", "", "int"}, "isEmpty/0": {"Len", "", "zero"}, "clear/0": {"Clear", "", ""},
	"get/1": {"At", "i", "element"}, "set/2": {"Replace", "ie", "element"},
	"getFirst/0": {"At", "0", "element"}, "element/0": {"At", "0", "element"}, "firstElement/0": {"At", "0", "element"},
	"getLast/0": {"Last", "", "element"}, "lastElement/0": {"Last", "", "element"},
	"peek/0": {"Peek", "", "nullable"}, "peekFirst/0": {"Peek", "", "nullable"},
	"poll/0": {"Poll", "", "nullable"}, "pollFirst/0": {"Poll", "", "nullable"},
	"peekLast/0": {"PeekLast", "", "nullable"}, "pollLast/0": {"PollLast", "", "nullable"},
	"clone/0": {"Copy", "", "list"}, "addAll/1": {"AddAll", "l", "boolean"}, "offerLast/1": {"Add", "e", "boolean"},
	"add/1": {"Add", "e", "boolean"}, "addLast/1": {"Add", "e", "boolean"}, "offer/1": {"Add", "e", "boolean"},
	"add/2": {"Insert", "ie", ""}, "addFirst/1": {"Insert", "0e", ""}, "push/1": {"Insert", "0e", ""},
	"remove/0": {"RemoveAt", "0", "element"}, "removeFirst/0": {"RemoveAt", "0", "element"}, "pop/0": {"RemoveAt", "0", "element"},
	"removeLast/0": {"RemoveLast", "", "element"}, "remove/1": {"Remove", "e", "boolean"},
	"indexOf/1": {"Index", "e", "int"}, "contains/1": {"Index", "e", "found"},
}

func (p *parser) listMethod(list *Expr, name string, args []*Expr) *Expr {
	method, ok := listMethods[name+"/"+string(rune('0'+min(len(args), 9)))]
	if !ok {
		var known []string
		for key := range maps.Keys(listMethods) {
			known = append(known, key[:len(key)-2])
		}
		if slices.Contains(known, name) {
			p.failf("a list's %s does not take %d arguments", name, len(args))
		}
		p.failUnknown("a list has no supported method", name, known)
	}
	if method.name == "Remove" && args[0].Type == IntType && !list.Type.NoIndex { // and not Integer
		method.name, method.args, method.result = "RemoveAt", "i", "element"
	}
	element, zero := *list.Type.Elem, Constant(IntType, int32(0))
	// These take any Object, so an int is never found among doubles.
	if (method.name == "Remove" || method.name == "Index") && element.Kind != Object && !args[0].Type.Same(element) {
		method.name, element = method.name+"Object", ObjectType
	}
	e := &Expr{Op: ListCall, Name: method.name, Args: []*Expr{list}}
	for _, arg := range method.args {
		if arg == '0' {
			e.Args = append(e.Args, zero)
		} else {
			e.Args, args = append(e.Args, p.convert(args[0], map[rune]Type{'i': IntType, 'e': element, 'l': list.Type}[arg])), args[1:]
		}
	}
	switch e.Type = IntType; method.result {
	case "zero":
		return p.operate("==", e, zero)
	case "found":
		return p.operate(">=", e, zero)
	case "nullable":
		e.Type = ObjectType
		return p.cast(e, element.orNull())
	}
	e.Type = map[string]Type{"": VoidType, "int": IntType, "boolean": BooleanType, "element": element, "list": list.Type}[method.result]
	return e
}
