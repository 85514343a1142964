package lang

import "strings"

// Kind is a type's representation. The numbers are in the order of widening.
type Kind uint8

// The kinds.
const (
	Invalid Kind = iota // of a variable whose type has been reported as wrong
	Void
	Null
	Char // of a literal, which can only be joined to a String
	Boolean
	Int
	Long
	Float
	Double
	String
	Object
	Token
	Variate
	List
	Array
)

// Type is a type of Java's.
//
// An Integer or a String is kept as a plain Go value, which cannot be null. Where it may
// be, it is an Object whose Elem says what it holds. So is a list or an array inside another.
type Type struct {
	Kind     Kind
	Boxed    bool  // Integer and not int
	Discrete bool  // DiscreteRandomVariate
	Number   bool  // an Object that is declared as Number
	NoIndex  bool  // a List that is declared as a Queue or the like, whose remove takes no position
	Elem     *Type // of a List or an Array, or what an Object holds, if that is known
}

// The types that have no parts.
var (
	VoidType    = Type{Kind: Void}
	BooleanType = Type{Kind: Boolean}
	IntType     = Type{Kind: Int}
	LongType    = Type{Kind: Long}
	FloatType   = Type{Kind: Float}
	DoubleType  = Type{Kind: Double}
	StringType  = Type{Kind: String}
	ObjectType  = Type{Kind: Object}
	TokenType   = Type{Kind: Token}
	VariateType = Type{Kind: Variate}
)

var namedTypes = map[string]Type{
	"boolean": BooleanType, "int": IntType, "long": LongType, "float": FloatType, "double": DoubleType,
	"Boolean": {Kind: Boolean, Boxed: true}, "Integer": {Kind: Int, Boxed: true}, "Long": {Kind: Long, Boxed: true},
	"Float": {Kind: Float, Boxed: true}, "Double": {Kind: Double, Boxed: true},
	"String": StringType, "Object": ObjectType, "Number": {Kind: Object, Number: true}, "Entity": TokenType,
	"RandomVariate": VariateType, "DiscreteRandomVariate": {Kind: Variate, Discrete: true},
	"LinkedList": rawList, "ArrayList": rawList, "List": rawList, "Vector": rawList,
	"Collection": rawQueue, "Queue": rawQueue, "Deque": rawQueue, "ArrayDeque": rawQueue,
}

var (
	rawList  = Type{Kind: List, Elem: &ObjectType}
	rawQueue = Type{Kind: List, NoIndex: true, Elem: &ObjectType}
)

// simpleName drops a package of Java's or Simkit's that has classes which we know.
func simpleName(name string) string {
	for _, prefix := range []string{"java.lang.", "java.util.", "simkit.random.", "simkit."} {
		if rest, ok := strings.CutPrefix(name, prefix); ok && !strings.Contains(rest, ".") {
			return rest
		}
	}
	return name
}

// ArrayOf returns the type of an array of t.
func (t Type) ArrayOf() Type { return Type{Kind: Array, Elem: new(t.asElement())} }

func (t Type) asElement() Type {
	if t.Kind == List || t.Kind == Array {
		return t.orNull()
	}
	return t
}

// orNull returns the type that can hold t or null.
func (t Type) orNull() Type {
	if t.Kind == Object || t.Kind == Token || t.Kind == Variate {
		return t
	}
	t.Boxed = t.Kind < String
	return Type{Kind: Object, Elem: &t}
}

// Held returns what an Object is known to hold, and for any other type itself.
func (t Type) Held() Type {
	if t.Kind == Object && t.Elem != nil {
		return *t.Elem
	}
	return t
}

// Numeric reports whether t is a number.
func (t Type) Numeric() bool { return t.Kind >= Int && t.Kind <= Double }

func (t Type) mayBeNull() bool { return t.Boxed || t.Kind >= String || t.Kind == Null }

func (t Type) whole() bool { return t.Kind == Int || t.Kind == Long }

// raw reports whether t is a list with no element type.
func (t Type) raw() bool { return t.Kind == List && t.Elem.Same(ObjectType) }

// Same reports whether two types have the same representation, and hold the same.
func (t Type) Same(other Type) bool {
	return t.Kind == other.Kind && (t.Elem == nil) == (other.Elem == nil) && (t.Elem == nil || t.Elem.Same(*other.Elem))
}

// String gives the type as Java does.
func (t Type) String() string {
	switch t = t.Held(); {
	case t.Kind == Array:
		return t.Elem.String() + "[]"
	case t.raw():
		return "LinkedList"
	case t.Kind == List:
		return "LinkedList<" + t.Elem.String() + ">"
	}
	for name, named := range namedTypes {
		if named == t {
			return name
		}
	}
	return map[Kind]string{Invalid: "invalid", Void: "nothing", Null: "null", Char: "char"}[t.Kind]
}

// qualifiedName reads a.b.c.
func (p *parser) qualifiedName() string {
	name := p.identifier()
	for p.at(".") && p.peek(1).kind == word {
		p.next()
		name += "." + p.identifier()
	}
	return name
}

// baseType reads a type up to any brackets.
func (p *parser) baseType() Type {
	defer p.nest()()
	name := p.qualifiedName()
	t, ok := namedTypes[simpleName(name)]
	if !ok {
		p.failType(name)
	}
	if t.Kind == List && p.accept("<") {
		if wild := p.accept("?"); !p.at(">") && (!wild || p.accept("extends")) {
			elem := p.typ()
			elem.Boxed = elem.Kind < String
			t.Elem = new(elem.asElement())
		}
		p.expect(">")
	}
	return t
}

func (p *parser) typ() Type { return p.brackets(p.baseType()) }

func (p *parser) brackets(t Type) Type {
	for depth := 0; p.at("[") && p.peek(1).text == "]"; depth++ {
		if p.pos += 2; depth == maxDimensions {
			p.failf("an array has too many dimensions")
		}
		t = t.ArrayOf()
	}
	return t
}

// typeEnd returns how many tokens ahead a type that starts there would end, or 0 if none starts.
func (p *parser) typeEnd(i int) int {
	if p.peek(i).kind != word || reserved[p.peek(i).text] {
		return 0
	}
	for i++; p.peek(i).text == "." && p.peek(i+1).kind == word; {
		i += 2
	}
	if p.peek(i).text == "<" {
		for open := 1; open > 0; {
			switch i++; {
			case p.peek(i).text == "<":
				open++
			case p.peek(i).text == ">":
				open--
			case open > maxNesting, p.peek(i).kind != word && !strings.Contains(" . , [ ] ? ", " "+p.peek(i).text+" "), p.peek(i).kind == end:
				return 0
			}
		}
		i++
	}
	for p.peek(i).text == "[" && p.peek(i+1).text == "]" {
		i += 2
	}
	return i
}
