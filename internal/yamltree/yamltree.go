// Package yamltree reads YAML as a plain tree that keeps line numbers, and
// keeps every scalar as it was written, so that no number is ever rounded.
package yamltree

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

// Kind is the shape of a node.
type Kind uint8

// The shapes.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

// Node is a value. An alias shares the node of its anchor.
type Node struct {
	Kind   Kind
	Line   int
	Text   string  // of a Scalar
	Plain  bool    // a Scalar that has no quotes and no tag, so that it may be a number or a boolean; a Null that is spelt out
	Items  []*Node // of a List
	Fields []Field // of a Map, in order, each key once
}

// Field is an entry of a Map.
type Field struct {
	Key   string
	Line  int // of the key
	Value *Node
}

// Error is a fault at a place in a file.
type Error struct {
	File    string
	Line    int // from 1; 0 when the fault is the whole file's
	Message string
}

// Error returns "file:line: message".
func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Message
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
}

// String describes the node for an error message.
func (n *Node) String() string {
	switch n.Kind {
	case Scalar:
		return fmt.Sprintf("%.60q", n.Text)
	case List:
		return "a list"
	case Map:
		return "keys and values"
	default:
		return "nothing"
	}
}

// parse reads the one document in text, which is UTF-8 with "\n" for line ends.
// With no document, the node is Null.
func parse(text []byte) (*Node, *Error) {
	tokens := lexer.Tokenize(string(text))
	if fault := checkLimits(tokens); fault != nil {
		return nil, fault
	}
	file, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if err != nil {
		return nil, syntaxError(string(text), err)
	}
	var body ast.Node
	for _, doc := range file.Docs {
		if doc.Body == nil || doc.Body.Type() == ast.DirectiveType {
			continue
		}
		if body != nil {
			return nil, &Error{"", line(doc.Body), "a second YAML document starts here; a file holds only one"}
		}
		body = doc.Body
	}
	return anchors{}.convert(body)
}

// Text copied from a web page has no-break spaces, which look like spaces but
// are letters to YAML.
const (
	noBreakSpace      = "\u00a0"
	noBreakSpaceFault = "the line has a no-break space (U+00A0); type a plain space in its place"
)

func syntaxError(source string, err error) *Error {
	fault := &Error{Line: 1, Message: err.Error()}
	if syntax, ok := errors.AsType[yaml.Error](err); ok && syntax.GetToken() != nil {
		fault.Line, fault.Message = syntax.GetToken().Position.Line, syntax.GetMessage()
	}
	lines := strings.Split(source, "\n")
	if i := fault.Line - 1; i >= 0 && i < len(lines) {
		switch text := strings.TrimLeft(lines[i], " "); {
		case strings.HasPrefix(text, "\t"):
			fault.Message = "the line is indented with a tab; use spaces"
		case strings.HasPrefix(text, "```"):
			fault.Message = "the line is a Markdown code fence; remove it"
		case strings.Contains(text, noBreakSpace):
			fault.Message = noBreakSpaceFault
		}
	}
	// The parser may notice only at the next line that is not blank.
	for i, seen := min(fault.Line, len(lines))-1, 0; i >= 0 && seen < 2; i-- {
		if hint := colonHint(lines[i]); hint != "" {
			fault.Line, fault.Message = i+1, hint
			break
		} else if text := strings.TrimSpace(lines[i]); text != "" && text[0] != '#' {
			seen++
		}
	}
	fault.Message = "not valid YAML: " + fault.Message
	return fault
}

var tightColon = regexp.MustCompile(`^ *(?:- +)?([\pL_][\pL\d_.-]*):([^\s\x{a0}/\\].{0,40})`)

// colonHint is empty unless text looks like a key whose colon has no space after it.
func colonHint(text string) string {
	if m := tightColon.FindStringSubmatch(text); m != nil {
		return fmt.Sprintf("put a space after the colon, as in `%s: %s`", m[1], strings.TrimSpace(m[2]))
	}
	return ""
}

// hint follows the node in a message that says that it has the wrong shape.
func (n *Node) hint() string {
	if hint := colonHint(n.Text); n.Plain && hint != "" {
		return "; " + hint
	}
	return ""
}

func line(n ast.Node) int { return n.GetToken().Position.Line }

// anchors holds the nodes named so far. A name is added only once its node is
// complete, so the tree has no cycles.
type anchors map[string]*Node

func (a anchors) convert(from ast.Node) (*Node, *Error) {
	switch from := from.(type) {
	case nil:
		return &Node{Line: 1}, nil
	case *ast.NullNode:
		return &Node{Line: line(from), Plain: from.Token.Type != token.ImplicitNullType}, nil
	case *ast.TagNode:
		node, err := a.convert(from.Value)
		if err == nil && from.Start.Value == "!!str" {
			node.Plain = false
		}
		return node, err
	case *ast.MappingKeyNode:
		return a.convert(from.Value)
	case *ast.AnchorNode:
		node, err := a.convert(from.Value)
		a[from.Name.GetToken().Value] = node
		return node, err
	case *ast.AliasNode:
		name := from.Value.GetToken().Value
		if a[name] == nil {
			return nil, &Error{"", line(from), fmt.Sprintf("*%s refers to no earlier &%[1]s; put quotes around text that starts with *", name)}
		}
		return a[name], nil
	case *ast.SequenceNode:
		return a.convertList(from)
	case *ast.MappingNode:
		return a.convertMap(from)
	case *ast.LiteralNode:
		return &Node{Kind: Scalar, Line: line(from), Text: from.Value.Value}, nil
	default:
		word := from.GetToken()
		if word.Type == token.StringType && strings.Contains(word.Value, noBreakSpace) { // not in quotes
			return nil, &Error{"", line(from), noBreakSpaceFault + ", or put the text in quotes"}
		}
		return &Node{Kind: Scalar, Line: line(from), Text: word.Value, Plain: word.Type != token.SingleQuoteType && word.Type != token.DoubleQuoteType}, nil
	}
}

func (a anchors) convertList(from *ast.SequenceNode) (*Node, *Error) {
	list := &Node{Kind: List, Line: line(from)}
	for _, value := range from.Values {
		item, err := a.convert(value)
		if err != nil {
			return nil, err
		}
		list.Items = append(list.Items, item)
	}
	return list, nil
}

func (a anchors) convertMap(from *ast.MappingNode) (*Node, *Error) {
	node := &Node{Kind: Map, Line: line(from)}
	var merged []Field // from "<<: *anchor"; the map's own keys win
	lines := map[string]int{}
	for _, entry := range from.Values {
		key, err := a.convert(entry.Key)
		if err != nil {
			return nil, err
		}
		value, err := a.convert(entry.Value)
		if err != nil {
			return nil, err
		}
		if entry.Key.IsMergeKey() && value.Kind == Map {
			merged = append(merged, value.Fields...)
			continue
		}
		if first, seen := lines[key.Text]; seen {
			return nil, &Error{"", key.Line, fmt.Sprintf("the key %q is already given on line %d; keep one of them", key.Text, first)}
		}
		lines[key.Text] = key.Line
		node.Fields = append(node.Fields, Field{key.Text, key.Line, value})
	}
	merged = slices.DeleteFunc(merged, func(f Field) bool {
		_, seen := lines[f.Key]
		lines[f.Key] = f.Line
		return seen
	})
	node.Fields = append(node.Fields, merged...)
	return node, nil
}
