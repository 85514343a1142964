package viskit

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

const seedPattern = `(?:simkit\.random\.)?CongruentialSeeds\.SEED\s*\[\s*(\d{1,9})\s*\]`

var (
	// variatePattern matches Gamma(2, 1.5), and a call of the factory.
	variatePattern = regexp.MustCompile(`(?s)^([\w.]+)\s*\((.*)\)$`)
	boxPattern     = regexp.MustCompile(`^new\s+(?:java\.lang\.)?Long\s*\(\s*(\S+?)\s*\)$`)
	// streamPattern matches the last of a list or of an array's elements, perhaps boxed.
	streamPattern = regexp.MustCompile(`(?:^|,)\s*(?:` + seedPattern + `|new\s+(?:java\.lang\.)?Long\s*\(\s*` + seedPattern + `\s*\))\s*(\}?)\s*$`)
)

func variate(line int, distribution string, parameters []*model.Argument, stream model.Stream) *model.Argument {
	if slices.Contains(parameters, nil) {
		return nil
	}
	if len(parameters) == 1 && parameters[0].Type.Same(anyType.ArrayOf()) { // they may come in one Object[]
		if array := parameters[0]; array.Constant == nil {
			parameters = array.Elements
		} else if array.Constant.Op == lang.ArrayOf {
			parameters = nil
			for _, e := range array.Constant.Args {
				parameters = append(parameters, argumentChecker{}.constant(array.Line, array.Text, e, anyType))
			}
		}
	}
	return &model.Argument{Type: lang.VariateType, Line: line, Variate: &model.Variate{Distribution: distribution, Parameters: parameters, Stream: stream}}
}

// cutStream takes a last parameter that picks a stream off a list of them.
func cutStream(text string) (string, model.Stream) {
	found := streamPattern.FindStringSubmatch(text)
	if found == nil {
		return text, model.Stream{}
	}
	number, _ := strconv.ParseInt(found[1]+found[2], 10, 64) // one of them, of nine digits at most
	return strings.TrimSuffix(text, found[0]) + found[3], model.Stream{Method: "Stream", Number: number}
}

// cutNestedStream is cutStream for a MultiParameter, which may be an array or a box. It
// returns a copy, or nil if the stream was all that n had.
func cutNestedStream(n *Node) (*Node, model.Stream) {
	children := n.Elements(strings.Fields(argumentElements)...)
	if n.local() != "MultiParameter" || len(children) == 0 {
		if rest, stream := cutStream(n.Get("value")); rest == "" && stream.Method != "" {
			return nil, stream
		}
		return n, model.Stream{}
	}
	last, stream := cutNestedStream(children[len(children)-1])
	if last != nil {
		return n, model.Stream{}
	} else if len(children) == 1 {
		return nil, stream
	}
	rest := *n
	rest.Children = children[:len(children)-1]
	return &rest, stream
}

// list reads parameters with commas between them. It has a nil after a fault.
func (c argumentChecker) list(line int, text string) (parameters []*model.Argument, stream model.Stream) {
	rest, stream := cutStream(text)
	args, err := lang.NewScope(false).Arguments(rest)
	if err != nil {
		return []*model.Argument{c.wrong(line, text, err.Error())}, stream
	}
	for _, e := range args {
		parameters = append(parameters, c.constant(line, text, e, anyType))
	}
	return parameters, stream
}

func (c argumentChecker) variateCall(line int, name, list string) *model.Argument {
	parameters, stream := c.list(line, list)
	if strings.HasSuffix(name, "RandomVariateFactory.getInstance") && len(parameters) > 0 && parameters[0] != nil {
		name, _ = parameters[0].Constant.Value.(string)
		parameters = parameters[1:]
	}
	return variate(line, name, parameters, stream)
}

// seed reads a long that starts a private generator, or picks a stream.
func (c argumentChecker) seed(line int, text string) (model.Stream, bool) {
	if rest, stream := cutStream(text); rest == "" && text != "" {
		return stream, true
	}
	seed, err := strconv.ParseInt(strings.TrimRight(boxPattern.ReplaceAllString(text, "$1"), "lL"), 10, 64)
	if err != nil || seed == 0 {
		c.wrong(line, text, "a seed must be a whole number other than 0, or simkit.random.CongruentialSeeds.SEED[i]")
	}
	return model.Stream{Method: "Seeded", Number: seed}, err == nil && seed != 0
}

func (c argumentChecker) factory(n *Node) *model.Argument {
	c.known(n, "name type factory", argumentElements)
	if class := cmp.Or(n.Get("factory"), "RandomVariateFactory"); strings.TrimPrefix(class, "simkit.random.") != "RandomVariateFactory" {
		return c.wrong(n.Line, "", lang.Outside(class))
	}
	children := n.Elements(strings.Fields(argumentElements)...)
	if len(children) == 0 {
		return c.wrong(n.Line, "", "a variate needs the name of its distribution")
	}
	before := len(*c.problems)
	name := strings.Trim(c.text(children[0]), `" `)
	var parameters []*model.Argument
	var stream model.Stream
	for i, child := range children[1:] {
		if inner := child.Elements("TerminalParameter"); child.local() == "MultiParameter" && isLong(child) && len(inner) == 1 && isLong(inner[0]) {
			child = inner[0] // it is only boxed
		}
		source := child
		if child.local() == "TerminalParameter" {
			source, _ = c.linked(child)
		}
		switch last := i == len(children)-2; {
		case source == nil:
		case strings.HasSuffix(child.Get("type"), "...") || streamPattern.MatchString(source.Get("value")):
			var more []*model.Argument
			if more, stream = c.list(source.Line, source.Get("value")); stream.Method != "" && !last {
				c.wrong(source.Line, source.Get("value"), "a stream must be a variate's last parameter")
			}
			parameters = append(parameters, more...)
		case last && i > 0 && child.local() == "TerminalParameter" && isLong(child) && !c.takes(name, parameters):
			stream, _ = c.seed(source.Line, source.Get("value"))
		case last:
			if child, stream = cutNestedStream(child); child != nil {
				parameters = append(parameters, c.argument(child, anyType))
			}
		default:
			parameters = append(parameters, c.argument(child, anyType))
		}
	}
	if (*c.problems)[before:].faults() > 0 {
		return nil
	}
	return variate(n.Line, name, parameters, stream)
}

func isLong(n *Node) bool {
	return strings.EqualFold(strings.TrimPrefix(n.Get("type"), "java.lang."), "long")
}

// takes reports whether a distribution needs one more parameter, which is then no seed.
func (c argumentChecker) takes(name string, parameters []*model.Argument) bool {
	d, _ := c.variates.Distribution(name) // an unknown one is reported when it is built
	has := func(n int) bool {
		return slices.ContainsFunc(d.Forms, func(form []string) bool { return len(form) == n })
	}
	packed := len(parameters) == 1 && parameters[0] != nil && parameters[0].Type.Same(anyType.ArrayOf())
	return !packed && !has(len(parameters)) && has(len(parameters)+1)
}

// standalone reads a RandomVariate element. Its class and seed are text, or an attribute.
func (c argumentChecker) standalone(n *Node) *model.Argument {
	c.known(n, "name", "class parameter seed")
	value := func(n *Node) string { return cmp.Or(strings.TrimSpace(n.content()), n.Get("value"), n.Get("name")) }
	classes := n.Elements("class")
	if len(classes) != 1 {
		return c.wrong(n.Line, "", "<RandomVariate> needs one <class>, with the name of its distribution")
	}
	var parameters []*model.Argument
	var stream model.Stream
	for i, p := range n.Elements("parameter") {
		if rest, picked := cutStream(value(p)); rest == "" && picked.Method != "" && i == len(n.Elements("parameter"))-1 {
			stream = picked
			break
		}
		t, _, err := lang.NewScope(false).Type(p.Get("class"))
		if err != nil || t.Kind != lang.Array {
			t = anyType
		}
		parameters = append(parameters, c.expression(p.Line, cmp.Or(p.Get("value"), strings.TrimSpace(p.content())), t))
	}
	for _, seed := range n.Elements("seed") {
		var ok bool
		if stream, ok = c.seed(seed.Line, value(seed)); !ok {
			return nil
		}
	}
	return variate(n.Line, value(classes[0]), parameters, stream)
}
