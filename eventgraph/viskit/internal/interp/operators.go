package interp

import (
	"cmp"
	"reflect"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/java"
)

type number interface {
	int32 | int64 | float32 | float64
}

// operands returns the one operand twice for a unary operator.
func operands[T any](c *compiler, e *lang.Expr) (a, b func() T) {
	if a = as[T](c, e.Args[0]); e.Op == lang.Unary {
		return a, a
	}
	return a, as[T](c, e.Args[1])
}

func (c *compiler) operator(e *lang.Expr) code {
	switch e.Args[0].Type.Kind {
	case lang.Int:
		return wholeOperator[int32](c, e)
	case lang.Long:
		return wholeOperator[int64](c, e)
	case lang.Float:
		a, b := operands[float32](c, e)
		return numberOperator(e, a, b)
	case lang.Double:
		a, b := operands[float64](c, e)
		return numberOperator(e, a, b)
	case lang.String:
		a, b := operands[string](c, e)
		return orderedOperator(e.Name, a, b)
	}
	a, b := operands[bool](c, e)
	return map[string]code{
		"!":  func() bool { return !a() },
		"&&": func() bool { return a() && b() },
		"||": func() bool { return a() || b() },
		"==": func() bool { return a() == b() },
		"!=": func() bool { return a() != b() },
	}[e.Name]
}

func wholeOperator[T int32 | int64](c *compiler, e *lang.Expr) code {
	a, b := operands[T](c, e)
	switch {
	case e.Name == "^" && e.Op == lang.Unary:
		return func() T { return ^a() }
	case e.Name == "^":
		return func() T { return a() ^ b() }
	case e.Name == "&":
		return func() T { return a() & b() }
	case e.Name == "|":
		return func() T { return a() | b() }
	case e.Name == "%":
		return func() T { return a() % b() }
	}
	return numberOperator(e, a, b)
}

func numberOperator[T number](e *lang.Expr, a, b func() T) code {
	switch {
	case e.Op == lang.Unary && e.Name == "+":
		return a
	case e.Op == lang.Unary:
		return func() T { return -a() }
	case e.Name == "-":
		return func() T { return a() - b() }
	case e.Name == "*":
		return func() T { return a() * b() }
	case e.Name == "/":
		return func() T { return a() / b() }
	}
	return orderedOperator(e.Name, a, b)
}

func orderedOperator[T cmp.Ordered](name string, a, b func() T) code {
	return map[string]code{
		"+":  func() T { return a() + b() },
		"==": func() bool { return a() == b() },
		"!=": func() bool { return a() != b() },
		"<":  func() bool { return a() < b() },
		"<=": func() bool { return a() <= b() },
		">":  func() bool { return a() > b() },
		">=": func() bool { return a() >= b() },
	}[name]
}

func (c *compiler) convert(e *lang.Expr) code {
	switch from := e.Args[0]; {
	case e.Type.Kind == lang.Object:
		return opsOf(from.Type).box(c.expr(from))
	case from.Type.Kind == lang.Object:
		return opsOf(e.Type).unbox(as[any](c, from))
	case from.Type.Kind == lang.Int:
		return convertNumber(as[int32](c, from), e.Type.Kind, false)
	case from.Type.Kind == lang.Long:
		return convertNumber(as[int64](c, from), e.Type.Kind, false)
	case from.Type.Kind == lang.Float:
		return convertNumber(as[float32](c, from), e.Type.Kind, true)
	default:
		return convertNumber(as[float64](c, from), e.Type.Kind, true)
	}
}

func convertNumber[T number](f func() T, to lang.Kind, fraction bool) code {
	switch {
	case to == lang.Int && fraction:
		return func() int32 { return java.Int(float64(f())) }
	case to == lang.Long && fraction:
		return func() int64 { return java.Long(float64(f())) }
	case to == lang.Int:
		return func() int32 { return int32(f()) }
	case to == lang.Long:
		return func() int64 { return int64(f()) }
	case to == lang.Float:
		return func() float32 { return float32(f()) }
	}
	return func() float64 { return float64(f()) }
}

func call1[A, R any](c *compiler, e *lang.Expr, f func(A) R) func() R {
	a := as[A](c, e.Args[0])
	return func() R { return f(a()) }
}

func call2[A, R any](c *compiler, e *lang.Expr, f func(A, A) R) func() R {
	a, b := operands[A](c, e)
	return func() R { return f(a(), b()) }
}

// call has direct code for the signatures that models use often, and reflects on the rest.
func (c *compiler) call(e *lang.Expr) code {
	entity := c.entity
	switch f := e.Func.Impl.(type) {
	case func(random.Variate) float64:
		return call1(c, e, f)
	case func(random.Variate) int32:
		return call1(c, e, f)
	case func(float64) float64:
		return call1(c, e, f)
	case func(any) string:
		return call1(c, e, f)
	case func(int32, int32) int32:
		return call2(c, e, f)
	case func(float64, float64) float64:
		return call2(c, e, f)
	case func(any, any) bool:
		return call2(c, e, f)
	case func(*eventgraph.Entity) float64:
		return func() float64 { return f(entity) }
	case func(*eventgraph.Entity) *eventgraph.Token:
		return func() *eventgraph.Token { return f(entity) }
	case func(*eventgraph.Entity, *eventgraph.Token) float64:
		return call1(c, e, func(t *eventgraph.Token) float64 { return f(entity, t) })
	case func(*eventgraph.Entity, *eventgraph.Token):
		token := as[*eventgraph.Token](c, e.Args[0])
		return func() { f(entity, token()) }
	case func(*eventgraph.Entity, string):
		text := as[string](c, e.Args[0])
		return func() { f(entity, text()) }
	}
	return c.reflectedCall(e)
}

func (c *compiler) reflectedCall(e *lang.Expr) code {
	f := reflect.ValueOf(e.Func.Impl)
	var args []reflect.Value // each is a function
	if f.Type().NumIn() > len(e.Args) {
		args = append(args, reflect.ValueOf(func() *eventgraph.Entity { return c.entity }))
	}
	for _, arg := range e.Args {
		args = append(args, reflect.ValueOf(c.expr(arg)))
	}
	var results []reflect.Type
	if e.Type.Kind != lang.Void {
		results = append(results, GoType(e.Type))
	}
	return reflect.MakeFunc(reflect.FuncOf(nil, results, false), func([]reflect.Value) []reflect.Value {
		given := make([]reflect.Value, len(args))
		for i, arg := range args {
			given[i] = arg.Call(nil)[0]
		}
		return f.Call(given)
	}).Interface()
}
