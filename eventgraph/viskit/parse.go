package viskit

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"

	"github.com/tactus-rti/tactus/internal/textfile"
)

const (
	maxFile  = 16 << 20
	maxDepth = 100
)

var (
	declarationPattern = regexp.MustCompile(`^\s*<\?xml\s[^>]*\?>`)
	crlfPattern        = regexp.MustCompile(`\r\x00*\n`) // in UTF-16 and UTF-32 too
)

// ReadDocument reads a file. The error is a [*Problem].
func ReadDocument(path string) (*Document, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	return ParseDocument(path, data)
}

func readFile(path string) (data []byte, err error) {
	file, err := os.Open(path)
	if err == nil {
		defer func() { _ = file.Close() }() // it is only read
		data, err = io.ReadAll(io.LimitReader(file, maxFile+1))
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, &Problem{File: path, Message: "cannot read it: " + pathErr.Err.Error()}
	}
	return data, err
}

// ParseDocument reads XML in any encoding. It opens no schema, DTD or other file. The name is
// for the error, which is a [*Problem].
func ParseDocument(name string, data []byte) (*Document, error) {
	if len(data) > maxFile {
		return nil, &Problem{File: name, Message: fmt.Sprintf("it is larger than the limit of %d MiB", maxFile>>20)}
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, &Problem{File: name, Message: err.Error()}
	}
	// encoding/xml would refuse another encoding, and version 1.1.
	top, declaration := &Node{}, declarationPattern.Find(text)
	if declaration != nil {
		top.Children = []*Node{{Markup: string(bytes.TrimSpace(declaration)), Line: 1}}
	}
	if line, err := parseInto(top, text[len(declaration):], bytes.Count(declaration, []byte("\n"))); err != nil {
		return nil, &Problem{File: name, Line: line, Message: "malformed XML: " + err.Error()}
	}
	return &Document{Nodes: top.Children, CRLF: crlfPattern.Match(data)}, nil
}

func parseInto(top *Node, text []byte, linesBefore int) (line int, err error) {
	d := xml.NewDecoder(bytes.NewReader(text))
	d.Entity = xml.HTMLEntity // prose pasted from a web page
	var tags []string         // as those that are open were written
	for open, rooted := []*Node{top}, false; ; {
		line, _ = d.InputPos()
		line += linesBefore
		from, parent := d.InputOffset(), open[len(open)-1]
		token, err := d.RawToken()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			if strings.Contains(syntax.Msg, "<") || strings.Contains(syntax.Msg, "entity") {
				syntax.Msg += "; write < as &lt; and & as &amp;"
			}
			return syntax.Line + linesBefore, errors.New(syntax.Msg)
		}
		switch {
		case err == nil:
		case !errors.Is(err, io.EOF):
			return line, err
		case parent != top:
			return line, fmt.Errorf("the file ends inside the <%s> of line %d", parent.Name, parent.Line)
		case !rooted:
			return line, errors.New("the file has no element")
		default:
			return line, nil
		}
		n, written := &Node{Line: line}, string(text[from:d.InputOffset()])
		switch token := token.(type) {
		case xml.StartElement:
			if err := n.fill(token); err != nil {
				return line, err
			} else if len(open) > maxDepth {
				return line, fmt.Errorf("elements nest deeper than the limit of %d", maxDepth)
			} else if parent == top && rooted {
				return line, fmt.Errorf("<%s> follows the end of the document", n.Name)
			}
			open, tags, rooted = append(open, n), append(tags, written), true
		case xml.EndElement:
			if name := spellName(token.Name); parent == top {
				return line, fmt.Errorf("</%s> closes nothing", name)
			} else if name != parent.Name {
				return line, fmt.Errorf("there is </%s> while the <%s> of line %d is open", name, parent.Name, parent.Line)
			}
			parent.keepSpelling(tags[len(tags)-1], written)
			open, tags = open[:len(open)-1], tags[:len(tags)-1]
			continue
		case xml.CharData:
			n.Text = string(token)
			n.keepSpelling(written, "")
		default:
			n.Markup = written
		}
		parent.Children = append(parent.Children, n)
	}
}

func (n *Node) fill(tag xml.StartElement) error {
	n.Name = spellName(tag.Name)
	seen := map[xml.Name]bool{}
	for _, a := range tag.Attr {
		if seen[a.Name] {
			return fmt.Errorf("<%s> has the attribute %s twice", n.Name, spellName(a.Name))
		}
		seen[a.Name], n.Attributes = true, append(n.Attributes, Attribute{spellName(a.Name), a.Value})
	}
	return nil
}

func spellName(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}
