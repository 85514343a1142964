package lang

import (
	"math"
	"reflect"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/viskit/java"
)

// Func is a function of Java's, for the interpreter and for generated Go.
type Func struct {
	// Impl is a Go function, whose type gives the Java signature. It may take the entity
	// first. A method takes its receiver next.
	Impl any
	// Go is a call of it, with a %s for each argument, and m for the entity.
	Go string
}

type (
	entity = *eventgraph.Entity
	tok    = *eventgraph.Token
)

var goTypes = map[reflect.Type]Type{
	reflect.TypeFor[bool](): BooleanType, reflect.TypeFor[int32](): IntType, reflect.TypeFor[int64](): LongType,
	reflect.TypeFor[float32](): FloatType, reflect.TypeFor[float64](): DoubleType, reflect.TypeFor[string](): StringType,
	reflect.TypeFor[any](): ObjectType, reflect.TypeFor[tok](): TokenType, reflect.TypeFor[random.Variate](): VariateType,
	reflect.TypeFor[int](): IntType, reflect.TypeFor[random.Discrete](): {Kind: Variate, Discrete: true},
	reflect.TypeFor[[]any](): ObjectType.ArrayOf(),
}

// TypeOf returns the Java type that stands for a Go one, if there is one.
func TypeOf(t reflect.Type) (Type, bool) {
	if t.Kind() == reflect.Slice {
		element, ok := TypeOf(t.Elem())
		return element.ArrayOf(), ok
	}
	found, ok := goTypes[t]
	return found, ok
}

func one(impl any, inGo string) []*Func { return []*Func{{impl, inGo}} }

func larger[T int32 | int64 | float32 | float64](a, b T) T  { return max(a, b) }
func smaller[T int32 | int64 | float32 | float64](a, b T) T { return min(a, b) }

// functions has each one's overloads, the narrowest first. It is never changed.
var functions = map[string][]*Func{
	"Math.max": {{larger[int32], "max(%s, %s)"}, {larger[int64], "max(%s, %s)"}, {larger[float32], "max(%s, %s)"}, {larger[float64], "max(%s, %s)"}},
	"Math.min": {{smaller[int32], "min(%s, %s)"}, {smaller[int64], "min(%s, %s)"}, {smaller[float32], "min(%s, %s)"}, {smaller[float64], "min(%s, %s)"}},
	"Math.abs": {
		{java.Abs[int32], "java.Abs[int32](%s)"}, {java.Abs[int64], "java.Abs[int64](%s)"},
		{java.AbsFloat, "java.AbsFloat(%s)"}, {math.Abs, "math.Abs(%s)"},
	},
	"Math.round":    {{java.RoundFloat, "java.RoundFloat(%s)"}, {java.Round, "java.Round(%s)"}},
	"Math.floorMod": {{java.FloorMod[int32], "java.FloorMod[int32](%s, %s)"}, {java.FloorMod[int64], "java.FloorMod[int64](%s, %s)"}},
	"Math.floorDiv": {{java.FloorDiv[int32], "java.FloorDiv[int32](%s, %s)"}, {java.FloorDiv[int64], "java.FloorDiv[int64](%s, %s)"}},
	"Math.floor":    one(math.Floor, "math.Floor(%s)"), "Math.ceil": one(math.Ceil, "math.Ceil(%s)"), "Math.rint": one(math.RoundToEven, "math.RoundToEven(%s)"),
	"Math.sqrt": one(math.Sqrt, "math.Sqrt(%s)"), "Math.cbrt": one(math.Cbrt, "math.Cbrt(%s)"), "Math.pow": one(java.Pow, "java.Pow(%s, %s)"),
	"Math.exp": one(math.Exp, "math.Exp(%s)"), "Math.expm1": one(math.Expm1, "math.Expm1(%s)"), "Math.hypot": one(math.Hypot, "math.Hypot(%s, %s)"),
	"Math.log": one(math.Log, "math.Log(%s)"), "Math.log10": one(java.Log10, "java.Log10(%s)"), "Math.log1p": one(math.Log1p, "math.Log1p(%s)"),
	"Math.sin": one(math.Sin, "math.Sin(%s)"), "Math.cos": one(math.Cos, "math.Cos(%s)"), "Math.tan": one(math.Tan, "math.Tan(%s)"),
	"Math.asin": one(math.Asin, "math.Asin(%s)"), "Math.acos": one(math.Acos, "math.Acos(%s)"), "Math.atan": one(math.Atan, "math.Atan(%s)"),
	"Math.sinh": one(math.Sinh, "math.Sinh(%s)"), "Math.cosh": one(math.Cosh, "math.Cosh(%s)"), "Math.tanh": one(math.Tanh, "math.Tanh(%s)"),
	"Math.atan2": one(math.Atan2, "math.Atan2(%s, %s)"), "Math.copySign": one(math.Copysign, "math.Copysign(%s, %s)"),
	"Math.signum": {{java.SignumFloat, "java.SignumFloat(%s)"}, {java.Signum, "java.Signum(%s)"}}, "Math.toIntExact": one(java.ToIntExact, "java.ToIntExact(%s)"),
	"Math.toRadians": one(java.ToRadians, "java.ToRadians(%s)"), "Math.toDegrees": one(java.ToDegrees, "java.ToDegrees(%s)"),

	"%": {{java.ModFloat, "java.ModFloat(%s, %s)"}, {math.Mod, "math.Mod(%s, %s)"}},
	"&": one(java.And, "java.And(%s, %s)"), "|": one(java.Or, "java.Or(%s, %s)"),
	"<<":  {{java.ShiftLeft[int32], "java.ShiftLeft[int32](%s, %s)"}, {java.ShiftLeft[int64], "java.ShiftLeft[int64](%s, %s)"}},
	">>":  {{java.ShiftRight[int32], "java.ShiftRight[int32](%s, %s)"}, {java.ShiftRight[int64], "java.ShiftRight[int64](%s, %s)"}},
	">>>": {{java.ShiftInZeros[int32], "java.ShiftInZeros[int32](%s, %s)"}, {java.ShiftInZeros[int64], "java.ShiftInZeros[int64](%s, %s)"}},

	"Integer.max": one(larger[int32], "max(%s, %s)"), "Integer.min": one(smaller[int32], "min(%s, %s)"),
	"Double.max": one(larger[float64], "max(%s, %s)"), "Double.min": one(smaller[float64], "min(%s, %s)"),
	"Integer.compare": one(java.Compare[int32], "java.Compare[int32](%s, %s)"), "Double.compare": one(java.Compare[float64], "java.Compare[float64](%s, %s)"),
	"List.equals": one(java.EqualLists, "java.EqualLists(%s, %s)"), "String.format": one(java.Format, "java.Format(%s, %s)"),
	"throw": one(java.Throw, "java.Throw(%s)"),

	"Double.isNaN": one(math.IsNaN, "math.IsNaN(%s)"), "Double.isFinite": one(java.IsFinite, "java.IsFinite(%s)"),
	"Double.isInfinite":  one(func(x float64) bool { return math.IsInf(x, 0) }, "math.IsInf(%s, 0)"),
	"Double.parseDouble": one(java.ParseDouble, "java.ParseDouble(%s)"), "Integer.parseInt": one(java.ParseInt, "java.ParseInt(%s)"),
	"Long.parseLong": one(java.ParseLong, "java.ParseLong(%s)"), "Boolean.parseBoolean": one(java.ParseBoolean, "java.ParseBoolean(%s)"),
	"Number.intValue": one(java.IntValue, "java.IntValue(%s)"), "Number.longValue": one(java.LongValue, "java.LongValue(%s)"),
	"Number.doubleValue": one(java.DoubleValue, "java.DoubleValue(%s)"),
	"instanceof Number":  one(java.IsNumber, "java.IsNumber(%s)"), "instanceof LinkedList": one(java.IsList, "java.IsList(%s)"),
	"instanceof DiscreteRandomVariate": one(java.Is[random.Discrete], "java.Is[random.Discrete](%s)"),
	"Double.toString":                  one(func(x float64) string { return java.Text(x) }, "java.Text(float64(%s))"), "Integer.toString": one(java.Text, "java.Text(%s)"),
	"Object.equals": one(java.Equal, "java.Equal(%s, %s)"), "String.valueOf": one(java.Text, "java.Text(%s)"),
	"String.length": one(java.Length, "java.Length(%s)"), "String.trim": one(strings.TrimSpace, "strings.TrimSpace(%s)"),
	"String.isEmpty":  one(func(s string) bool { return s == "" }, `(%s == "")`),
	"String.contains": one(strings.Contains, "strings.Contains(%s, %s)"), "String.equalsIgnoreCase": one(strings.EqualFold, "strings.EqualFold(%s, %s)"),
	"String.startsWith": one(strings.HasPrefix, "strings.HasPrefix(%s, %s)"), "String.endsWith": one(strings.HasSuffix, "strings.HasSuffix(%s, %s)"),
	"String.toUpperCase": one(strings.ToUpper, "strings.ToUpper(%s)"), "String.toLowerCase": one(strings.ToLower, "strings.ToLower(%s)"),
	"String.substring": {{java.Rest, "java.Rest(%s, %s)"}, {java.Substring, "java.Substring(%s, %s, %s)"}},

	"RandomVariate.generate": one(random.Variate.Generate, "%s.Generate()"), "RandomVariate.generateInt": one(java.GenerateInt, "java.GenerateInt(%s)"),
	"new Entity":             one(entity.NewToken, "m.NewToken()"),
	"Entity.stampTime":       one(func(e entity, t tok) { t.Stamp = e.Now() }, "%s.Stamp = m.Now()"),
	"Entity.getElapsedTime":  one(func(e entity, t tok) float64 { return e.Now() - t.Stamp }, "(m.Now() - %s.Stamp)"),
	"Entity.getAge":          one(func(e entity, t tok) float64 { return e.Now() - t.Created }, "(m.Now() - %s.Created)"),
	"Entity.getTimeStamp":    one(func(t tok) float64 { return t.Stamp }, "%s.Stamp"),
	"Entity.getCreationTime": one(func(t tok) float64 { return t.Created }, "%s.Created"),

	"Schedule.getSimTime":     one(entity.Now, "m.Now()"),
	"Schedule.stopSimulation": one(func(e entity) { e.Sim().Stop() }, "m.Sim().Stop()"),
	"this.getName":            one(entity.Name, "m.Name()"),
	"print":                   one(func(e entity, text string) { e.Sim().Print(text) }, "m.Sim().Print(%s)"),
}

func named(t Type, value any, inGo string) *Expr {
	return &Expr{Op: Literal, Type: t, Value: value, Name: inGo}
}

func priority(p eventgraph.Priority, name string) *Expr {
	return named(DoubleType, float64(p), "eventgraph."+name)
}

// statics are the constants of classes. It is never changed.
var statics = map[string]*Expr{
	"Math.PI": named(DoubleType, math.Pi, "math.Pi"), "Math.E": named(DoubleType, math.E, "math.E"),
	"Integer.MAX_VALUE": Constant(IntType, int32(math.MaxInt32)), "Integer.MIN_VALUE": Constant(IntType, int32(math.MinInt32)),
	"Long.MAX_VALUE": Constant(LongType, int64(math.MaxInt64)), "Long.MIN_VALUE": Constant(LongType, int64(math.MinInt64)),
	"Double.MAX_VALUE": Constant(DoubleType, math.MaxFloat64), "Double.MIN_VALUE": Constant(DoubleType, math.SmallestNonzeroFloat64),
	"Double.POSITIVE_INFINITY": Constant(DoubleType, math.Inf(1)), "Double.NEGATIVE_INFINITY": Constant(DoubleType, math.Inf(-1)),
	"Double.NaN":   Constant(DoubleType, math.NaN()),
	"Boolean.TRUE": Constant(Type{Kind: Boolean, Boxed: true}, true), "Boolean.FALSE": Constant(Type{Kind: Boolean, Boxed: true}, false),

	"Priority.LOWEST": priority(eventgraph.Lowest, "Lowest"), "Priority.LOWER": priority(eventgraph.Lower, "Lower"),
	"Priority.LOW": priority(eventgraph.Low, "Low"), "Priority.DEFAULT": priority(eventgraph.Default, "Default"),
	"Priority.HIGH": priority(eventgraph.High, "High"), "Priority.HIGHER": priority(eventgraph.Higher, "Higher"),
	"Priority.HIGHEST": priority(eventgraph.Highest, "Highest"),
}

// call chooses the first overload that the arguments can be assigned to.
func (p *parser) call(name string, args ...*Expr) *Expr {
overloads:
	for _, f := range functions[name] {
		signature := reflect.TypeOf(f.Impl)
		e := &Expr{Op: Call, Type: VoidType, Func: f}
		for in := range signature.Ins() {
			if t, ok := goTypes[in]; ok {
				if len(e.Args) == len(args) {
					continue overloads
				} else if e.Args = append(e.Args, conversion(args[len(e.Args)], t, false)); e.Args[len(e.Args)-1] == nil {
					continue overloads
				}
			}
		}
		if signature.NumOut() > 0 {
			e.Type = goTypes[signature.Out(0)]
		}
		if len(e.Args) == len(args) {
			return e
		}
	}
	p.failf("%s cannot be applied to (%s)", strings.TrimPrefix(name, "this."), TypeList(args))
	return nil
}

// TypeList names the types of some expressions.
func TypeList(args []*Expr) string {
	types := make([]string, len(args))
	for i, arg := range args {
		types[i] = arg.Type.String()
	}
	return strings.Join(types, ", ")
}
