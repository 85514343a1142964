package gogen

import (
	"cmp"
	"fmt"
	"reflect"
	"runtime"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/interp"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

const program = `
func main() {
	e := Experiment()
	flag.Float64Var(&e.Until, "until", e.Until, "the stop time")
	flag.IntVar(&e.Replications, "replications", e.Replications, "how many runs to make")
	flag.BoolVar(&e.Verbose, "verbose", false, "print each event of the first replication")
	flag.Func("seed", "a whole number", func(text string) error {
		seed, err := strconv.ParseInt(text, 10, 64)
		e.Seed = &seed
		return err
	})
	asJSON := flag.Bool("json", false, "print the result as JSON")
	flag.Parse()

	e.Output = os.Stderr
	report, err := e.Run(context.Background())
	if err == nil && *asJSON {
		err = report.WriteJSON(os.Stdout)
	} else if err == nil {
		err = report.WriteText(os.Stdout)
	}
	if err != nil {
		log.Fatal(err)
	}
}
`

// Assembly returns the source of an assembly and its event graphs.
func Assembly(a *model.Assembly, packageName string) ([]byte, error) {
	f, constructors := newFile(), map[*model.Component]string{}
	if packageName = cmp.Or(packageName, "main"); packageName == "main" {
		f.WriteString(program)
	}
	for _, e := range a.Entities {
		var err error
		if c := e.Component; constructors[c] == "" && c.Graph != nil {
			constructors[c] = f.graph(c.Graph)
		} else if constructors[c] == "" {
			constructors[c], err = f.imported(c.Constructor)
		}
		if err != nil {
			return nil, fmt.Errorf("entity %q: %w", e.Name, err)
		}
	}
	f.linef("")
	f.comment(fmt.Sprintf("Experiment returns the assembly %s, ready to run. %s", a.Name, a.Description))
	carry := ""
	if names := a.CarriedOver(); len(names) > 0 {
		carry = ", CarryOver: true"
	}
	f.linef("func Experiment() *experiment.Experiment {\nreturn &experiment.Experiment{Name: %q, Build: build, Until: %s, Replications: %d%s}\n}",
		a.Name, literal(a.Until), a.Replications, carry)
	f.build(a, constructors)
	return f.source(a.Name, packageName)
}

// imported returns the name of a registered constructor.
func (f *file) imported(constructor reflect.Value) (string, error) {
	full := runtime.FuncForPC(constructor.Pointer()).Name()
	slash := strings.LastIndex(full, "/") + 1
	base, name, _ := strings.Cut(full[slash:], ".")
	if base == "main" || name != exported(name) {
		return "", fmt.Errorf("its constructor %s is not one that another package can call", full)
	}
	path, alias := full[:slash]+base, identifier(base)
	for f.packages[alias] != "" && f.packages[alias] != path {
		alias += "2"
	}
	f.packages[alias] = path
	return alias + "." + name, nil
}

func (f *file) build(a *model.Assembly, constructors map[*model.Component]string) {
	f.linef("\nfunc build(sim *eventgraph.Sim, streams *random.Streams, _ map[string]string) ([]experiment.Statistic, error) {")
	names, entities := f.locals("sim", "streams", "err"), map[*model.Entity]string{}
	for _, e := range a.Entities {
		entities[e] = names.take(unexported(e.Name))
		f.entity(e, entities[e], constructors[e.Component])
	}
	f.linef("")
	for _, adapter := range a.Adapters {
		f.linef("%s.Adapt(%s, %q, %q)", entities[adapter.Target], entities[adapter.Source], adapter.Heard, adapter.Sent)
	}
	for _, l := range a.Listeners {
		f.linef("%s.Listen(%s)", entities[l.Target], entities[l.Source])
	}
	f.linef("")
	watchers, statistics := map[*model.Watcher]string{}, ""
	for _, w := range a.Watchers {
		if w.Kind != "Dumper" {
			watchers[w] = names.take(unexported(w.Name))
			f.linef("%s := stats.New%s(sim)", watchers[w], w.Kind)
			statistics += fmt.Sprintf("\n{Name: %q, Property: %q, Statistic: %s},", w.Name, w.Property, watchers[w])
		}
	}
	for _, w := range a.Watches {
		if watchers[w.Watcher] == "" {
			watchers[w.Watcher] = names.take(unexported(w.Watcher.Name))
			f.linef("%s := new(stats.Dumper)", watchers[w.Watcher])
		}
		f.linef("%s.Watch(%q, %s)", entities[w.Source], w.Property, watchers[w.Watcher])
	}
	f.linef("return []experiment.Statistic{%s\n}, nil\n}", statistics)
}

func (f *file) entity(e *model.Entity, name, constructor string) {
	call, fails, results := constructor+"("+name, false, 0
	for i, a := range e.Arguments {
		t := interp.GoType(e.Component.Parameters[i].Type)
		if e.Component.Graph == nil {
			t = e.Component.Constructor.Type().In(i + 1)
		}
		call += ", " + argument(a, t)
	}
	if c := e.Component; c.Graph == nil {
		results = c.Constructor.Type().NumOut()
		fails = results > 0 && c.Constructor.Type().Out(results-1) == reflect.TypeFor[error]()
	}
	if f.linef("%s := sim.NewEntity(%q)", name, e.Name); fails {
		f.linef("if %serr := %s); err != nil {\nreturn nil, err\n}", strings.Repeat("_, ", results-1), call)
	} else {
		f.linef("%s)", call)
	}
}

var anyType = reflect.TypeFor[any]()

func typeName(t reflect.Type) string { return strings.ReplaceAll(t.String(), "interface {}", "any") }

// argument returns a value for a parameter of the Go type t.
func argument(a *model.Argument, t reflect.Type) string {
	if t == anyType && a.Type.Kind == lang.Array {
		t = interp.GoType(a.Type)
	}
	var parts []string
	switch {
	case a.Variate != nil:
		stream := "Shared()"
		if s := a.Variate.Stream; s.Method != "" {
			stream = fmt.Sprintf("%s(%d)", s.Method, s.Number)
		}
		parts = []string{"streams." + stream, strconv.Quote(a.Variate.Distribution)}
		for _, p := range a.Variate.Parameters {
			parts = append(parts, argument(p, anyType))
		}
		return "random.Must(" + strings.Join(parts, ", ") + ")" + map[string]string{"Discrete": ".(random.Discrete)"}[t.Name()]
	case a.Constant == nil:
		for _, element := range a.Elements {
			parts = append(parts, argument(element, t.Elem()))
		}
		return typeName(t) + "{" + strings.Join(parts, ", ") + "}"
	case a.Type.Kind == lang.List && !isNil(a.Constant):
		return "new(" + goType(a.Type)[1:] + ")"
	}
	value, _ := interp.Evaluate(a.Constant) // as the check of the assembly has done
	return constant(value, t)
}

func constant(value any, t reflect.Type) string {
	v := reflect.ValueOf(value)
	switch {
	case v.Kind() == reflect.Slice && !v.IsNil():
		if t == anyType {
			t = v.Type()
		}
		parts := make([]string, v.Len())
		for i := range parts {
			parts[i] = constant(v.Index(i).Interface(), t.Elem())
		}
		return typeName(t) + "{" + strings.Join(parts, ", ") + "}"
	case v.Kind() == reflect.Pointer && !v.IsNil():
		return "new(" + typeName(v.Type().Elem()) + ")"
	case v.Kind() == reflect.Pointer || v.Kind() == reflect.Slice:
		return "nil"
	case t == anyType:
		return typedLiteral(value)
	}
	return literal(value)
}
