package viskit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

const argumentElements = "TerminalParameter MultiParameter FactoryParameter RandomVariate"

// argumentChecker reads the values of an entity's parameters. Its methods return nil after a fault.
type argumentChecker struct {
	checker
	links     []*Node // the assembly's own TerminalParameters
	variates  *random.Catalog
	parameter string // that is being filled
}

// anyType takes a value as it comes, as a variate's parameters do.
var anyType = lang.ObjectType

func (c argumentChecker) wrong(line int, expression, message string) *model.Argument {
	if c.parameter != "" {
		message = "parameter " + c.parameter + ": " + message
	}
	c.note(line, expression, message, false)
	return nil
}

func (c argumentChecker) argument(n *Node, t lang.Type) *model.Argument {
	var a *model.Argument
	switch n.local() {
	case "TerminalParameter":
		return c.terminal(n, t)
	case "MultiParameter":
		return c.multi(n, t)
	case "FactoryParameter":
		a = c.factory(n)
	default:
		a = c.standalone(n)
	}
	if a != nil && t.Kind != lang.Variate && !t.Same(anyType) {
		return c.wrong(n.Line, "", fmt.Sprintf("it is given a variate where %v is needed; parameters are filled by position", t))
	}
	return a
}

// linked returns the TerminalParameter that has n's value, and its link if it has one.
func (c argumentChecker) linked(n *Node) (*Node, string) {
	link := cmp.Or(n.Get("linkRef"), n.Get("nameRef"))
	if link == "" {
		return n, ""
	}
	var names []string
	for _, top := range c.links {
		if names = append(names, cmp.Or(top.Get("link"), top.Get("name"))); top.Get("link") == link || top.Get("name") == link && n.Get("linkRef") == "" {
			return top, link
		}
	}
	if i := slices.Index(names, link); i >= 0 {
		return c.links[i], link
	}
	c.wrong(n.Line, "", noSuch("link", link, names))
	return nil, ""
}

func isString(n *Node) bool { return strings.TrimPrefix(n.Get("type"), "java.lang.") == "String" }

func (c argumentChecker) terminal(n *Node, t lang.Type) (a *model.Argument) {
	c.known(n, "name type value link linkRef nameRef", "DoubleRange IntRange ValueRange Content")
	source, link := c.linked(n)
	switch {
	case source == nil:
	case isString(n) || n.Get("type") == "" && (isString(source) || t.Kind == lang.String):
		a = c.constant(source.Line, source.Get("value"), lang.Constant(lang.StringType, source.exactly("value")), t)
	default:
		// An Object keeps the type that the file gives it, so that 2 can be a double.
		if declared, _, err := lang.NewScope(false).Type(n.Get("type")); err == nil && t.Same(anyType) && (declared.Kind == lang.Double || declared.Kind == lang.Array) {
			t = declared
		}
		a = c.expression(source.Line, source.Get("value"), t)
	}
	if a != nil {
		a.Link = link
	}
	return a
}

// expression reads Java, or a variate as a setting gives it.
func (c argumentChecker) expression(line int, text string, t lang.Type) *model.Argument {
	if text == "" {
		return c.wrong(line, "", "it has no value")
	} else if call := variatePattern.FindStringSubmatch(text); call != nil && t.Kind == lang.Variate {
		return c.variateCall(line, call[1], call[2])
	}
	scope := lang.NewScope(false)
	e, err := scope.Expr(text, t)
	if err != nil && t.Kind == lang.Float { // Viskit casts it
		e, err = scope.Expr("(float) ("+text+")", t)
	}
	if err != nil {
		return c.wrong(line, text, err.Error())
	}
	return c.constant(line, text, e, t)
}

func (c argumentChecker) constant(line int, text string, e *lang.Expr, t lang.Type) *model.Argument {
	if t.Same(anyType) && e.Op == lang.Convert && e.Type.Kind == lang.Object {
		e = e.Args[0]
	} else if !t.Same(anyType) {
		var err error
		if e, err = lang.Assignable(e, t); err != nil {
			return c.wrong(line, text, err.Error())
		}
	}
	if e.Op == lang.Literal && e.Value == nil && t.Kind == lang.Variate {
		return c.wrong(line, text, "a variate cannot be null")
	}
	return &model.Argument{Type: e.Type, Line: line, Text: text, Constant: e}
}

// text returns the value of a parameter that is a name.
func (c argumentChecker) text(n *Node) string {
	if a := c.argument(n, lang.StringType); a != nil && a.Constant != nil && a.Constant.Op == lang.Literal {
		return a.Constant.Value.(string)
	} else if a != nil {
		c.wrong(n.Line, a.Text, "a name must be given as it is")
	}
	return ""
}

// multi reads an array, or a call of a constructor.
func (c argumentChecker) multi(n *Node, t lang.Type) *model.Argument {
	c.known(n, "name type", argumentElements)
	children := n.Elements(strings.Fields(argumentElements)...)
	declared, _, err := lang.NewScope(false).Type(n.Get("type"))
	if err != nil {
		return c.wrong(n.Line, n.Get("type"), err.Error())
	}
	if declared.Kind != lang.Array {
		if len(children) == 1 && (declared.Boxed || declared.Kind == lang.String) {
			a := c.argument(children[0], declared)
			if a == nil {
				return nil
			}
			boxed := c.constant(a.Line, a.Text, a.Constant, t)
			if boxed != nil {
				boxed.Link = a.Link
			}
			return boxed
		} else if len(children) > 0 {
			return c.wrong(n.Line, "", fmt.Sprintf("new %v with %d arguments is not supported", declared, len(children)))
		}
		return c.expression(n.Line, "new "+n.Get("type")+"()", t)
	}
	if t.Held().Kind == lang.Array {
		declared = t.Held()
	} else if !t.Same(anyType) {
		return c.wrong(n.Line, "", fmt.Sprintf("it is given an array where %v is needed; parameters are filled by position", t))
	}
	a := &model.Argument{Type: declared, Line: n.Line}
	for _, child := range children {
		a.Elements = append(a.Elements, c.argument(child, *declared.Elem))
	}
	if slices.Contains(a.Elements, nil) {
		return nil
	}
	return a
}
