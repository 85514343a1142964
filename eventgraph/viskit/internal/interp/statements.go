package interp

import (
	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
)

// flow is how a statement ended.
type flow uint8

const (
	onward flow = iota
	broke
	continued
	returned
)

// ends says whether a loop is over when its body has ended so, and then how the loop ends.
// A loop may be endless, so this is also where a run can be interrupted.
func (f flow) ends(sim *eventgraph.Sim) (after flow, over bool) {
	if sim.CheckInterrupt(); f == returned {
		return returned, true
	}
	return onward, f == broke
}

type step func() flow

func (c *compiler) block(body []*lang.Stmt) step {
	steps := make([]step, len(body))
	for i, s := range body {
		steps[i] = c.stmt(s)
	}
	if len(steps) == 1 {
		return steps[0]
	}
	return func() flow {
		for _, step := range steps {
			if f := step(); f != onward {
				return f
			}
		}
		return onward
	}
}

func (c *compiler) stmt(s *lang.Stmt) step {
	switch s.Action {
	case lang.Block:
		return c.block(s.Body)
	case lang.If:
		condition, then, otherwise := as[bool](c, s.Expr), c.block(s.Body), c.block(s.Else)
		return func() flow {
			if condition() {
				return then()
			}
			return otherwise()
		}
	case lang.While, lang.DoWhile:
		return c.loop(s)
	case lang.Each:
		return elementsOf(*s.Expr.Type.Elem).each(c, s)
	case lang.Switch:
		return c.choice(s)
	case lang.Break, lang.Continue, lang.Return:
		f := map[lang.Action]flow{lang.Break: broke, lang.Continue: continued, lang.Return: returned}[s.Action]
		return func() flow { return f }
	case lang.Schedule, lang.Cancel:
		return c.edge(s)
	}
	if s.Expr.Type.Kind == lang.Void {
		call := c.expr(s.Expr).(func())
		return func() flow { call(); return onward }
	}
	return opsOf(s.Expr.Type).stmt(c, s)
}

func (c *compiler) loop(s *lang.Stmt) step {
	init, condition, body, next, sim := c.block(s.Init), as[bool](c, s.Expr), c.block(s.Body), c.block(s.Next), c.entity.Sim()
	return func() flow {
		init()
		for again := s.Action == lang.DoWhile || condition(); again; again = condition() {
			if after, over := body().ends(sim); over {
				return after
			}
			next()
		}
		return onward
	}
}

func (c *compiler) choice(s *lang.Stmt) step {
	value, cases, entries, otherwise := c.value(s.Expr), make([]step, len(s.Body)), map[any]int{}, len(s.Body)
	for i, one := range s.Body {
		if cases[i] = c.block(one.Body); one.Args == nil {
			otherwise = i
		}
		for _, label := range one.Args {
			entries[label.Value] = i
		}
	}
	return func() flow {
		entry, ok := entries[value().Any()]
		if !ok {
			entry = otherwise
		}
		for _, run := range cases[entry:] {
			if f := run(); f == broke {
				break
			} else if f != onward {
				return f
			}
		}
		return onward
	}
}

func (c *compiler) edge(s *lang.Stmt) step {
	e, sources, args := c.entity, make([]func() eventgraph.Value, len(s.Args)), make([]eventgraph.Value, len(s.Args))
	for i, arg := range s.Args {
		sources[i] = c.value(arg)
	}
	evaluate := func() []eventgraph.Value {
		for i, source := range sources {
			args[i] = source()
		}
		return args
	}
	if s.Action == lang.Cancel {
		return func() flow { e.Cancel(s.Name, evaluate()...); return onward }
	}
	delay, priority := as[float64](c, s.Delay), as[float64](c, s.Priority)
	return func() flow {
		e.Schedule(s.Name, delay(), eventgraph.Priority(priority()), evaluate()...)
		return onward
	}
}
