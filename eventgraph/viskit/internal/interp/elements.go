package interp

import (
	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/java"
)

// elementOps is what can be done with arrays and lists of one type. Their elements are
// never arrays or lists but as Objects, so there are only these few types.
type elementOps interface {
	single() ops
	array() ops
	list() ops
	expr(*compiler, *lang.Expr) code
	each(*compiler, *lang.Stmt) step
}

func elementsOf(t lang.Type) elementOps {
	switch t.Kind {
	case lang.Boolean:
		return elements[bool]{}
	case lang.Int:
		return elements[int32]{}
	case lang.Long:
		return elements[int64]{}
	case lang.Float:
		return elements[float32]{}
	case lang.Double:
		return elements[float64]{}
	case lang.String:
		return elements[string]{}
	case lang.Token:
		return elements[*eventgraph.Token]{}
	case lang.Variate:
		return elements[random.Variate]{}
	}
	return elements[any]{}
}

type elements[T any] struct{}

func (elements[T]) single() ops { return values[T]{} }
func (elements[T]) array() ops  { return values[[]T]{} }
func (elements[T]) list() ops   { return values[*eventgraph.List[T]]{} }

func (el elements[T]) expr(c *compiler, e *lang.Expr) code {
	switch e.Op {
	case lang.Index:
		array, index := as[[]T](c, e.Args[0]), as[int32](c, e.Args[1])
		return func() T { return array()[index()] }
	case lang.Length:
		array := as[[]T](c, e.Args[0])
		return func() int32 { return int32(len(array())) }
	case lang.NewList:
		return func() *eventgraph.List[T] { return new(eventgraph.List[T]) }
	case lang.NewArray:
		if len(e.Args) > 1 {
			lengths := all[int32](c, e.Args)
			return func() []any { return java.Arrays[T](lengths()...) }
		}
		length := as[int32](c, e.Args[0])
		return func() []T { return java.Array[T](length()) }
	case lang.ArrayOf:
		return all[T](c, e.Args)
	case lang.ArrayCall:
		array := as[[]T](c, e.Args[0])
		if e.Name == "Clone" {
			return func() []T { return java.Clone(array()) }
		}
		element := as[T](c, e.Args[1])
		return func() { java.Fill(array(), element()) }
	}
	return el.listCall(c, e)
}

// all compiles expressions of one type into an array of their values.
func all[T any](c *compiler, args []*lang.Expr) func() []T {
	items := make([]func() T, len(args))
	for i, arg := range args {
		items[i] = as[T](c, arg)
	}
	return func() []T {
		array := make([]T, len(items))
		for i, item := range items {
			array[i] = item()
		}
		return array
	}
}

func (elements[T]) listCall(c *compiler, e *lang.Expr) code {
	list := as[*eventgraph.List[T]](c, e.Args[0])
	switch e.Name {
	case "IndexObject":
		object := as[any](c, e.Args[1])
		return func() int32 { return java.IndexObject(list(), object()) }
	case "RemoveObject":
		object := as[any](c, e.Args[1])
		return func() bool { return java.RemoveObject(list(), object()) }
	case "AddAll":
		other := as[*eventgraph.List[T]](c, e.Args[1])
		return func() bool { return java.AddAll(list(), other()) }
	}
	var index func() int32
	var element func() T
	if e.TakesIndex() {
		index = as[int32](c, e.Args[1])
	}
	if last := len(e.Args) - 1; last == 2 || last == 1 && index == nil {
		element = as[T](c, e.Args[last])
	}
	return map[string]code{
		"Len":        func() int32 { return int32(list().Len()) },
		"Clear":      func() { list().Clear() },
		"Slice":      func() []T { return list().Slice() },
		"At":         func() T { return list().At(int(index())) },
		"RemoveAt":   func() T { return list().RemoveAt(int(index())) },
		"Replace":    func() T { return list().Replace(int(index()), element()) },
		"Insert":     func() { list().Insert(int(index()), element()) },
		"Add":        func() bool { list().Add(element()); return true },
		"Remove":     func() bool { return list().Remove(element()) },
		"Index":      func() int32 { return int32(list().Index(element())) },
		"Last":       func() T { return java.Last(list()) },
		"RemoveLast": func() T { return java.RemoveLast(list()) },
		"Peek":       func() any { return java.Peek(list()) },
		"Poll":       func() any { return java.Poll(list()) },
		"PeekLast":   func() any { return java.PeekLast(list()) },
		"PollLast":   func() any { return java.PollLast(list()) },
		"Copy":       func() *eventgraph.List[T] { return java.Copy(list()) },
	}[e.Name]
}

func (elements[T]) each(c *compiler, s *lang.Stmt) step {
	array, p, body, sim := as[[]T](c, s.Expr), c.place(s.Var).(*T), c.block(s.Body), c.entity.Sim()
	return func() flow {
		for _, *p = range array() {
			if after, over := body().ends(sim); over {
				return after
			}
		}
		return onward
	}
}
