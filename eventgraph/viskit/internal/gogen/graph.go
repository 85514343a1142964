package gogen

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

// maxTyped is the most arguments that the kit's typed events have.
const maxTyped = 2

// component is a graph that is being written as a struct.
type component struct {
	*file
	*model.Graph
	name, constructor string
	fields            map[*lang.Var]string
	handlers          map[*model.Event]string
	edges             map[*model.Event]string // the fields of the events that are scheduled by their types
}

// graph returns the name of the constructor.
func (f *file) graph(g *model.Graph) string {
	c := &component{file: f, Graph: g, fields: map[*lang.Var]string{}, handlers: map[*model.Event]string{}, edges: map[*model.Event]string{}}
	c.name = f.globals.take(exported(g.Name))
	c.constructor = f.globals.take("New" + c.name)
	members := namer{"Entity": true, "entity": true, "reset": true}
	for method := range reflect.TypeFor[*eventgraph.Entity]().Methods() {
		members[method.Name] = true
	}
	for _, field := range slices.Concat(g.Parameters, g.State) {
		c.fields[field.Var] = members.take(exported(field.Name))
	}
	for _, e := range g.Events {
		c.handlers[e] = members.take("do" + exported(e.Name))
	}
	g.Walk(func(s *lang.Stmt) {
		if e := c.typedTarget(s); e != nil && c.edges[e] == "" {
			c.edges[e] = members.take(unexported(e.Name))
		}
	})
	c.writeStruct()
	c.writeConstructor()
	if len(g.Reset) > 0 {
		f.linef("\n// reset applies the transitions of Run before each replication.\nfunc (m *%s) reset() {", c.name)
		c.function().block(g.Reset)
		f.linef("}")
	}
	for _, e := range g.Events {
		c.writeHandler(e)
	}
	return c.constructor
}

// typedTarget returns the event whose typed methods an edge can use, or nil.
func (c *component) typedTarget(s *lang.Stmt) *model.Event {
	if s.Action != lang.Schedule && s.Action != lang.Cancel || len(s.Args) > maxTyped {
		return nil
	}
	return c.Handler(s.Name, s.Args)
}

func argumentTypes(e *model.Event, format string) (types []string) {
	for _, v := range e.Arguments {
		types = append(types, fmt.Sprintf(format, goType(v.Type)))
	}
	return types
}

// arity is the digit in Event1 and On1.
func arity(e *model.Event) string { return strings.TrimPrefix(strconv.Itoa(len(e.Arguments)), "0") }

func (c *component) writeStruct() {
	c.linef("")
	c.comment(c.name + " is an event graph. " + c.Description)
	c.linef("type %s struct {\n*eventgraph.Entity\n", c.name)
	for _, p := range c.Parameters {
		c.comment(p.Description)
		c.linef("%s %s", c.fields[p.Var], goType(p.Type))
	}
	c.linef("")
	for _, s := range c.State {
		c.comment(s.Description)
		c.linef("%s *eventgraph.Var[%s]", c.fields[s.Var], goType(s.Type))
	}
	c.linef("")
	for _, e := range c.Events {
		if c.edges[e] != "" {
			c.linef("%s eventgraph.Event%s", c.edges[e], strings.TrimSuffix(arity(e)+"["+strings.Join(argumentTypes(e, "%s"), ", ")+"]", "[]"))
		}
	}
	c.linef("}")
}

func (c *component) writeConstructor() {
	fn, parameters, values := c.function(), "", ""
	fn.names["e"], fn.names["args"] = true, true
	for _, p := range c.Parameters {
		name := fn.names.take(unexported(p.Name))
		parameters += fmt.Sprintf(", %s %s", name, goType(p.Type))
		values += fmt.Sprintf(", %s: %s", c.fields[p.Var], name)
	}
	c.linef("\n// %s makes a new entity an instance of %s.", c.constructor, c.name)
	c.linef("func %s(e *eventgraph.Entity%s) *%s {\nm := &%[3]s{Entity: e%s}", c.constructor, parameters, c.name, values)
	for _, s := range c.State {
		c.linef("m.%s = eventgraph.NewVar[%s](e, %q)", c.fields[s.Var], goType(s.Type), s.Name)
	}
	if fn.block(c.Create); len(c.Reset) > 0 {
		c.linef("e.OnReset(m.reset)")
	}
	for _, e := range c.Events {
		if len(e.Arguments) > maxTyped {
			args := argumentTypes(e, "eventgraph.As[%s](args[")
			for i := range args {
				args[i] += fmt.Sprint(i, "])")
			}
			c.linef("e.Handle(%q, []reflect.Type{%s}, func(args []eventgraph.Value) {\nm.%s(%s)\n})",
				e.Name, strings.Join(argumentTypes(e, "reflect.TypeFor[%s]()"), ", "), c.handlers[e], strings.Join(args, ", "))
			continue
		}
		if c.edges[e] != "" {
			c.WriteString("m." + c.edges[e] + " = ")
		}
		c.linef("eventgraph.On%s(e, %q, m.%s)", arity(e), e.Name, c.handlers[e])
	}
	c.linef("return m\n}")
}

func (c *component) writeHandler(e *model.Event) {
	fn, arguments := c.function(), argumentTypes(e, "%s")
	for i, v := range e.Arguments {
		arguments[i] = fn.variable(v) + " " + arguments[i]
	}
	c.linef("")
	c.comment(c.handlers[e] + " handles the event " + e.Name + ". " + e.Description)
	c.linef("func (m *%s) %s(%s) {", c.name, c.handlers[e], strings.Join(arguments, ", "))
	fn.block(e.Body)
	c.linef("}")
}
