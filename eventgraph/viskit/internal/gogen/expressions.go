package gogen

import (
	"fmt"
	"go/token"
	"math"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/interp"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
)

var precedence = map[string]int{"||": 1, "&&": 2, "==": 3, "!=": 3, "<": 3, "<=": 3, ">": 3, ">=": 3, "+": 4, "-": 4, "|": 4, "^": 4, "*": 5, "/": 5, "%": 5, "&": 5}

// folded computes what Go would take for a constant, since Go's constants are exact and Java's are not.
// It also puts a condition in its plainest form.
func folded(e *lang.Expr) *lang.Expr {
	varies := func(e *lang.Expr) bool {
		builtin := e.Op == lang.Call && (strings.HasPrefix(e.Func.Go, "max(") || strings.HasPrefix(e.Func.Go, "min("))
		return e.Type.Kind > lang.String || !builtin && e.Op != lang.Literal && e.Op != lang.Unary && e.Op != lang.Binary && e.Op != lang.Convert
	}
	if e.Op != lang.Literal && !e.Any(varies) {
		if value, err := interp.Evaluate(e); err == nil { // or else it divides by zero, as it then will in Go
			return lang.Constant(e.Type, value)
		}
	}
	return plainCondition(e)
}

func isNil(e *lang.Expr) bool { return e.Op == lang.Literal && e.Value == nil }

func isFloat(t lang.Type) bool { return t.Kind == lang.Float || t.Kind == lang.Double }

// isProduct finds what some processors would fuse with a sum, unless it is converted.
func isProduct(e *lang.Expr) bool { return e.Op == lang.Binary && e.Name == "*" && isFloat(e.Type) }

// literal returns a value as an untyped constant, where Go has one for it.
func literal(value any) string {
	switch v := value.(type) {
	case nil:
		return "nil"
	case string:
		return strconv.Quote(v)
	case float32:
		if text := literal(float64(v)); strings.HasPrefix(text, "math.") {
			return "float32(" + text + ")"
		}
	case float64:
		switch {
		case math.IsNaN(v):
			return "math.NaN()"
		case math.IsInf(v, 0):
			return fmt.Sprintf("math.Inf(%v)", math.Copysign(1, v))
		case v == 0 && math.Signbit(v):
			return "math.Copysign(0, -1)"
		}
	}
	return fmt.Sprint(value)
}

// typedLiteral is literal where nothing else gives the type.
func typedLiteral(value any) string {
	switch text := literal(value); value.(type) {
	case int32, int64, float32:
		return fmt.Sprintf("%T(%s)", value, text)
	case float64:
		if !strings.ContainsAny(text, ".e") {
			return text + ".0"
		}
	}
	return literal(value)
}

// typed is expr where nothing else gives the type.
func (fn *function) typed(e *lang.Expr) string {
	if e = folded(e); isNil(e) {
		return "(" + goType(e.Type) + ")(nil)"
	} else if e.Op == lang.Literal && e.Name == "" {
		return typedLiteral(e.Value)
	}
	return fn.expr(e)
}

// argument is expr where the type is given, so that an Object needs no conversion.
func (fn *function) argument(e *lang.Expr) string {
	if e.Op == lang.Convert && e.Type.Kind == lang.Object {
		return fn.typed(e.Args[0])
	}
	return fn.expr(e)
}

func (fn *function) arguments(args []*lang.Expr) (texts []any) {
	for _, arg := range args {
		texts = append(texts, fn.argument(arg))
	}
	return texts
}

func list(texts []any) string {
	return fmt.Sprintf(strings.TrimPrefix(strings.Repeat(", %s", len(texts)), ", "), texts...)
}

// index returns a position as an int.
func (fn *function) index(e *lang.Expr) string {
	if e = folded(e); e.Op == lang.Literal {
		return fn.expr(e)
	}
	return "int(" + fn.expr(e) + ")"
}

// place returns a variable or an element, as something to assign to.
func (fn *function) place(e *lang.Expr) string {
	if e.Op == lang.Variable {
		return fn.variable(e.Var)
	}
	array, index := fn.typed(e.Args[0]), fn.expr(e.Args[1])
	if i := folded(e.Args[1]); i.Op == lang.Literal && i.Value.(int32) < 0 {
		index = "java.Value(" + index + ")" // so that it fails when it runs
	}
	return array + "[" + index + "]"
}

func (fn *function) expr(e *lang.Expr) string {
	switch e = folded(e); e.Op {
	case lang.Literal:
		if strings.HasPrefix(e.Name, "eventgraph.") {
			return "float64(" + e.Name + ")"
		} else if e.Name != "" {
			return e.Name
		}
		return literal(e.Value)
	case lang.Variable, lang.Index:
		if fn.ordered {
			return "java.Value(" + fn.place(e) + ")"
		}
		return fn.place(e)
	case lang.Length:
		return "int32(len(" + fn.typed(e.Args[0]) + "))"
	case lang.Unary:
		return fn.unary(e)
	case lang.Binary:
		if isProduct(e) {
			return goType(e.Type) + "(" + fn.binary(e) + ")"
		}
		return fn.binary(e)
	case lang.Conditional:
		return fmt.Sprintf("func() %s {\nif %s {\nreturn %s\n}\nreturn %s\n}()", append([]any{goType(e.Type)}, fn.arguments(e.Args)...)...)
	case lang.Convert:
		return fn.convert(e)
	case lang.InstanceOf:
		return fmt.Sprintf("java.Is[%s](%s)", goType(e.Value.(lang.Type)), fn.argument(e.Args[0]))
	case lang.Assign:
		if e.Var == nil {
			return fmt.Sprintf("java.Assign[%s](&%s, %s)", goType(e.Type), fn.place(e.Args[0]), fn.argument(e.Args[1]))
		}
		return fmt.Sprintf("java.Update%s(&%s, func(%s %s) %[4]s { return %s })",
			map[bool]string{true: "After"}[e.After], fn.place(e.Args[0]), fn.variable(e.Var), goType(e.Type), fn.argument(e.Args[1]))
	case lang.Call:
		return fn.call(e)
	case lang.ListCall:
		return fn.listCall(e)
	case lang.NewList:
		return "new(" + goType(e.Type)[1:] + ")"
	case lang.ArrayCall:
		return fmt.Sprintf("java.%s[%s](%s)", e.Name, goType(*e.Args[0].Type.Elem), list(fn.arguments(e.Args)))
	case lang.NewArray:
		if len(e.Args) > 1 {
			return fmt.Sprintf("java.Arrays[%s](%s)", goType(e.Innermost()), list(fn.arguments(e.Args)))
		}
		return fmt.Sprintf("java.Array[%s](%s)", goType(*e.Type.Elem), fn.expr(e.Args[0]))
	}
	return goType(e.Type) + "{" + list(fn.arguments(e.Args)) + "}"
}

// operand puts an expression in parentheses if it binds less tightly than least.
func (fn *function) operand(e *lang.Expr, least int) string {
	e = folded(e)
	text, binding := fn.expr(e), token.HighestPrec
	if e.Op == lang.Binary && !isProduct(e) {
		binding = precedence[e.Name]
	} else if identity(e) != nil || e.Op == lang.Unary && identity(e.Args[0]) != nil {
		binding = precedence["=="]
	} else if e.Op == lang.Unary || strings.HasPrefix(text, "-") {
		binding = token.UnaryPrec
	}
	if binding < least {
		return "(" + text + ")"
	}
	return text
}

func (fn *function) unary(e *lang.Expr) string {
	if pair := identity(e.Args[0]); pair != nil {
		return fn.typed(pair[0]) + " != " + fn.expr(pair[1])
	}
	return e.Name + fn.operand(e.Args[0], token.HighestPrec)
}

func (fn *function) binary(e *lang.Expr) string {
	return fn.operand(e.Args[0], precedence[e.Name]) + " " + e.Name + " " + fn.right(e, precedence[e.Name]+1)
}

// right returns a second operand. Go would refuse to compile a division by the constant 0.
func (fn *function) right(e *lang.Expr, least int) string {
	text := fn.operand(e.Args[1], least)
	if text == "0" && (e.Name == "/" || e.Name == "%") {
		return "java.Value[" + goType(e.Type) + "](0)"
	}
	return text
}

func (fn *function) convert(e *lang.Expr) string {
	switch from := e.Args[0]; {
	case from.Type.Kind == lang.Object:
		return fmt.Sprintf("java.Cast[%s](%s)", goType(e.Type), fn.argument(from))
	case from.Type.Kind == lang.Double && !isFloat(e.Type) && e.Type.Kind != lang.Object:
		return map[lang.Kind]string{lang.Int: "java.Int(", lang.Long: "java.Long("}[e.Type.Kind] + fn.expr(from) + ")"
	case from.Type.Kind == lang.Float && !isFloat(e.Type) && e.Type.Kind != lang.Object:
		return fn.convert(&lang.Expr{Type: e.Type, Args: []*lang.Expr{{Op: lang.Convert, Type: lang.DoubleType, Args: e.Args}}})
	default:
		return goType(e.Type) + "(" + fn.typed(from) + ")"
	}
}

// identity returns the operands of a call of Equal that Go's == can do, or nil.
func identity(e *lang.Expr) []*lang.Expr {
	if e.Op != lang.Call || !strings.HasPrefix(e.Func.Go, "java.Equal(") || e.Args[0].Op != lang.Convert {
		return nil
	}
	a, b := e.Args[0].Args[0], e.Args[1]
	if a.Type.Kind != lang.Token && a.Type.Kind != lang.List || isNil(a) {
		return nil
	} else if isNil(b) {
		return []*lang.Expr{a, b}
	} else if b.Op == lang.Convert && b.Args[0].Type.Same(a.Type) {
		return []*lang.Expr{a, b.Args[0]}
	}
	return nil
}

func (fn *function) call(e *lang.Expr) string {
	if pair := identity(e); pair != nil {
		return fn.typed(pair[0]) + " == " + fn.expr(pair[1])
	}
	args := fn.arguments(e.Args)
	if len(args) > 0 && e.Args[0].Type.Kind > lang.Object {
		args[0] = fn.typed(e.Args[0])
	}
	return fmt.Sprintf(e.Func.Go, args...)
}

func (fn *function) listCall(e *lang.Expr) string {
	receiver, args := fn.typed(e.Args[0]), fn.arguments(e.Args[1:])
	if e.TakesIndex() {
		args[0] = fn.index(e.Args[1])
	}
	switch text := receiver + "." + e.Name + "(" + list(args) + ")"; e.Name {
	case "Last", "RemoveLast", "Peek", "Poll", "PeekLast", "PollLast", "Copy":
		return "java." + e.Name + "(" + receiver + ")"
	case "IndexObject", "RemoveObject", "AddAll":
		return "java." + e.Name + "(" + receiver + ", " + list(args) + ")"
	case "Add":
		return "java.Add[" + goType(*e.Args[0].Type.Elem) + "](" + receiver + ", " + list(args) + ")"
	case "Len", "Index":
		return "int32(" + text + ")"
	default:
		return text
	}
}
