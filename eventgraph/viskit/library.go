package viskit

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/stock"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

// Library is where an assembly's components and distributions come from. The zero Library
// has the stock ones, and the event graphs in the assembly's folder and below it.
type Library struct {
	// Path has further folders of event graphs.
	Path []string
	// Variates has the distributions. Nil has the standard ones.
	Variates *random.Catalog

	registered map[string]*model.Component
}

// Register lets assemblies name a component that is written in Go. An event graph of the
// same name is preferred to it.
//
// The constructor is a function that takes a new *eventgraph.Entity and then the
// component's parameters. If its last result is an error, that is reported before the run. A
// parameter is a bool, int, int32, int64, float32, float64, string, random.Variate,
// random.Discrete, or a slice of one of those. Their names are for settings and messages.
//
// It panics if the constructor is anything else, or the names are not one for each parameter.
func (l *Library) Register(name string, constructor any, parameters ...string) {
	f := reflect.ValueOf(constructor)
	if f.Kind() != reflect.Func || f.Type().IsVariadic() || f.Type().NumIn() != len(parameters)+1 || f.Type().In(0) != reflect.TypeFor[*eventgraph.Entity]() {
		panic(fmt.Sprintf("viskit: the constructor of %s must take an *eventgraph.Entity and %d parameters", name, len(parameters)))
	}
	component := &model.Component{Constructor: f}
	for i, parameter := range parameters {
		t, ok := lang.TypeOf(f.Type().In(i + 1))
		if !ok {
			panic(fmt.Sprintf("viskit: an assembly cannot give %s its %s, of type %v", name, parameter, f.Type().In(i+1)))
		}
		component.Parameters = append(component.Parameters, &lang.Var{Name: parameter, Type: t})
	}
	if l.registered == nil {
		l.registered = map[string]*model.Component{}
	}
	l.registered[name] = component
}

// components returns those in Go.
func (l *Library) components() map[string]*model.Component {
	var all Library
	all.Register("simkit.examples.ArrivalProcess", stock.NewArrivalProcess, "interarrivalTime")
	all.Register("simkit.examples.Server", stock.NewServer, "totalNumberServers", "serviceTime")
	all.Register("simkit.examples.SimpleServer", stock.NewServer, "totalNumberServers", "serviceTime")
	all.Register("simkit.examples.ServerWithReneges", stock.NewServerWithReneges, "totalNumberServers", "serviceTime", "renegeTime")
	all.Register("simkit.examples.TandemLine", stock.NewTandemLine, "totalNumberServers", "serviceTime")
	all.Register("simkit.Bridge", eventgraph.NewBridge, "heard", "sent")
	maps.Copy(all.registered, l.registered)
	return all.registered
}

// Open reads and checks a file: an assembly with all that it names, an event graph, or a
// variate that stands alone. The error is [Problems].
func (l *Library) Open(path string) (*Model, error) {
	document, err := ReadDocument(path)
	if err != nil {
		return nil, Problems{asProblem(path, err)}
	}
	return l.Check(path, document)
}

func asProblem(path string, err error) *Problem {
	if p, ok := err.(*Problem); ok {
		return p
	}
	return &Problem{File: path, Message: err.Error()}
}

// Check is Open for a document that is, or is to be, at a path.
func (l *Library) Check(path string, document *Document) (*Model, error) {
	m := &Model{Files: []string{path}, variates: l.Variates}
	c, root := checker{problems: &m.Warnings, file: path}, cmp.Or(document.Root(), &Node{})
	switch m.Name = root.Get("name"); root.local() {
	case "SimkitAssembly":
		m.Kind = Assembly
		checkAssembly(c, l, m, root)
	case "SimEntity":
		m.Kind, m.graph = EventGraph, checkGraph(c, root)
	case "RandomVariate":
		m.Kind, m.variate = Variate, argumentChecker{checker: c}.argument(root, lang.VariateType)
		if _, err := m.NewVariate(new(random.Streams)); m.variate != nil && err != nil {
			m.Warnings = append(m.Warnings, asProblem(path, err))
		}
	default:
		c.faultf(root.Line, "it is no model: its root is <%s>, and not <SimEntity> or <SimkitAssembly>", root.Name)
	}
	if m.Warnings.sort(); m.Warnings.faults() > 0 {
		return nil, m.Warnings
	}
	return m, nil
}
