package omt

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"
)

// element is an XML element, known by its local name alone, since real files
// use several namespaces, or none, or prefixes that they never declare.
type element struct {
	name     string
	line     int
	attrs    []xml.Attr
	text     string
	children []*element
	blank    bool // neither it nor anything in it has a value
}

// parseXML returns the root element of UTF-8 text.
func (r *reader) parseXML(text []byte) (*element, error) {
	// They are reckoned beforehand, as the decoder gathers all of a tag's attributes at once.
	count := func(s string) int { return bytes.Count(text, []byte(s)) }
	if !r.count(count("<")-count("</")+(count(`"`)+count("'"))/2, 0) {
		return nil, r.err
	}
	d := xml.NewDecoder(bytes.NewReader(hideDeclaration(text)))
	d.Entity = xml.HTMLEntity // prose pasted from a web page
	document := &element{}
	open := []*element{document}
	var chars []byte // since the last tag
	for {
		line, _ := d.InputPos()
		token, err := d.RawToken()
		current := open[len(open)-1]
		if errors.Is(err, io.EOF) {
			if current != document {
				return nil, r.at(line).errorf("malformed XML: the file ends inside <%s>, opened on line %d", current.name, current.line)
			}
			if len(document.children) == 0 {
				return nil, r.at(line).errorf("not an object model: there is no <objectModel>")
			}
			return document.children[0], nil
		}
		if err != nil {
			if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
				return nil, r.at(syntax.Line).errorf("malformed XML: %s", syntax.Msg)
			}
			return nil, r.at(line).errorf("malformed XML: %v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(open) > maxNesting {
				return nil, r.at(line).errorf("elements nest deeper than the limit of %d", maxNesting)
			}
			if current == document && len(document.children) > 0 {
				return nil, r.at(line).errorf("malformed XML: <%s> follows the end of the document", token.Name.Local)
			}
			e := &element{name: token.Name.Local, line: line, attrs: token.Attr}
			current.children = append(current.children, e)
			open, chars = append(open, e), chars[:0]
		case xml.EndElement:
			if current == document {
				return nil, r.at(line).errorf("malformed XML: </%s> closes nothing", token.Name.Local)
			}
			if token.Name.Local != current.name {
				return nil, r.at(line).errorf("malformed XML: mismatched tag </%s>; <%s> from line %d is still open",
					token.Name.Local, current.name, current.line)
			}
			current.text = string(bytes.TrimSpace(chars))
			current.blank = current.text == "" && !slices.ContainsFunc(current.attrs, func(a xml.Attr) bool { return a.Value != "" }) &&
				!slices.ContainsFunc(current.children, func(child *element) bool { return !child.blank })
			open, chars = open[:len(open)-1], chars[:0]
		case xml.CharData:
			chars = append(chars, token...)
		}
	}
}

// hideDeclaration drops the XML declaration but keeps its lines. The text is
// already decoded, and encoding/xml refuses other encodings and version 1.1.
func hideDeclaration(text []byte) []byte {
	end := bytes.Index(text, []byte("?>"))
	if end < 0 || !bytes.HasPrefix(bytes.TrimSpace(text), []byte("<?xml")) {
		return text
	}
	lines := bytes.Repeat([]byte("\n"), bytes.Count(text[:end], []byte("\n")))
	return append(lines, text[end+len("?>"):]...)
}

// all yields the descendants at a path of names, leaving out the blank rows that editors write.
func (e *element) all(path ...string) iter.Seq[*element] {
	return func(yield func(*element) bool) { e.visit(path, yield) }
}

func (e *element) visit(path []string, yield func(*element) bool) bool {
	if len(path) == 0 {
		return e.blank || yield(e)
	}
	for _, child := range e.children {
		if child.name == path[0] && !child.visit(path[1:], yield) {
			return false
		}
	}
	return true
}

func (e *element) attr(name string) string {
	for _, a := range e.attrs {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// find returns a property and its line. 1516-2000 writes properties as
// attributes, and later editions as child elements.
func (e *element) find(name string) (string, int) {
	for _, child := range e.children {
		if child.name == name {
			return child.text, child.line
		}
	}
	return e.attr(name), e.line
}

// literal returns a property in which "NA" has no special meaning, such as a name.
func (e *element) literal(name string) string {
	value, _ := e.find(name)
	return value
}

// get returns a property, or "" for "NA".
func (e *element) get(name string) string { return unlessNA(e.literal(name)) }

func unlessNA(value string) string {
	if strings.EqualFold(value, "NA") || strings.EqualFold(value, "N/A") {
		return ""
	}
	return value
}
