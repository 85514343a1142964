package viskit

import (
	"regexp"
	"slices"
	"strings"
)

// Document is an XML file with all that it says: comments, white space, and elements and
// attributes that mean nothing to a run.
type Document struct {
	Nodes []*Node `json:"nodes"`
	CRLF  bool    `json:"crlf,omitempty"` // its lines end as on Windows
}

// Node is an element if it has a Name. Otherwise it is Text, or Markup.
type Node struct {
	Name       string      `json:"name,omitempty"`
	Attributes []Attribute `json:"attributes,omitempty"`
	Children   []*Node     `json:"children,omitempty"`
	Text       string      `json:"text,omitempty"`
	Markup     string      `json:"markup,omitempty"`   // a comment, a declaration or the like, with its brackets
	Line       int         `json:"line,omitempty"`     // where it was read
	Spelling   *Spelling   `json:"spelling,omitempty"` // nil if it was written in the usual form
}

// Spelling is how a node's text or its tags were written. It is written back for as long as
// the node has the same usual form, so an editor need only pass it on.
type Spelling struct {
	Start string `json:"start"`
	End   string `json:"end,omitempty"`
	Usual string `json:"usual"` // of Start
}

// Attribute is one of an element's.
type Attribute struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Root returns the document's element, or nil.
func (d *Document) Root() *Node {
	if elements := (&Node{Children: d.Nodes}).Elements(); len(elements) > 0 {
		return elements[0]
	}
	return nil
}

// local returns the name without a namespace's prefix.
func (n *Node) local() string { return n.Name[strings.IndexByte(n.Name, ':')+1:] }

// Elements returns the children that have one of the names, or with none given, any name.
func (n *Node) Elements(names ...string) (elements []*Node) {
	for _, child := range n.Children {
		if child.Name != "" && (len(names) == 0 || slices.Contains(names, child.local())) {
			elements = append(elements, child)
		}
	}
	return elements
}

// Get returns an attribute's value without surrounding space, or "".
func (n *Node) Get(attribute string) string { return strings.TrimSpace(n.exactly(attribute)) }

func (n *Node) exactly(attribute string) string {
	for _, a := range n.Attributes {
		if a.Name == attribute {
			return a.Value
		}
	}
	return ""
}

// Set changes or adds an attribute.
func (n *Node) Set(attribute, value string) {
	if i := slices.IndexFunc(n.Attributes, func(a Attribute) bool { return a.Name == attribute }); i >= 0 {
		n.Attributes[i].Value = value
	} else {
		n.Attributes = append(n.Attributes, Attribute{attribute, value})
	}
}

// content returns the text that is directly in an element.
func (n *Node) content() string {
	var text strings.Builder
	for _, child := range n.Children {
		text.WriteString(child.Text)
	}
	return text.String()
}

// lineOf returns the line of a byte of the content, which comments may interrupt.
func (n *Node) lineOf(offset int) int {
	for _, child := range n.Children {
		if offset < len(child.Text) {
			return child.Line + strings.Count(child.Text[:offset], "\n")
		}
		offset -= len(child.Text)
	}
	return n.Line
}

var (
	textEscapes      = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;")
	attributeEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;", "\n", "&#10;", "\t", "&#9;", `"`, "&quot;")
	encodingPattern  = regexp.MustCompile(`^(<\?xml\s[^>]*encoding\s*=\s*["'])([^"']*)`)
)

// Bytes returns the document in UTF-8. What has not changed is as it was read.
func (d *Document) Bytes() []byte {
	var text strings.Builder
	for _, n := range d.Nodes {
		n.write(&text)
	}
	if d.CRLF {
		return []byte(strings.ReplaceAll(text.String(), "\n", "\r\n"))
	}
	return []byte(text.String())
}

func (n *Node) write(text *strings.Builder) {
	start, end := n.spell(), n.spellEnd()
	if n.Spelling != nil && n.Spelling.Usual == start {
		start, end = n.Spelling.Start, n.Spelling.End
	}
	text.WriteString(start)
	for _, child := range n.Children {
		child.write(text)
	}
	text.WriteString(end)
}

// keepSpelling notes how a node that is complete was written.
func (n *Node) keepSpelling(start, end string) {
	if usual := n.spell(); start != usual || end != n.spellEnd() {
		n.Spelling = &Spelling{start, end, usual}
	}
}

// spellEnd returns the closing tag in the usual form, if the node has one.
func (n *Node) spellEnd() string {
	if n.Name == "" || len(n.Children) == 0 {
		return ""
	}
	return "</" + n.Name + ">"
}

// spell returns the node's text or its opening tag, in the usual form.
func (n *Node) spell() string {
	if found := encodingPattern.FindStringSubmatch(n.Markup); found != nil && !strings.EqualFold(found[2], "UTF-8") {
		return found[1] + "UTF-8" + n.Markup[len(found[0]):]
	} else if n.Name == "" {
		return n.Markup + textEscapes.Replace(n.Text)
	}
	var tag strings.Builder
	tag.WriteString("<" + n.Name)
	for _, a := range n.Attributes {
		tag.WriteString(" " + a.Name + `="` + attributeEscapes.Replace(a.Value) + `"`)
	}
	if len(n.Children) == 0 {
		tag.WriteString("/")
	}
	return tag.String() + ">"
}
