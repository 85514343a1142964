package lang

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tactus-rti/tactus/internal/suggest"
)

// These keep the depth of a tree, and so of all recursion on it, small.
const (
	maxNesting    = 500
	maxDimensions = 4
)

var reserved = wordSet(`abstract assert break case catch class continue default do else enum extends false finally for if implements import
	instanceof interface new null package private protected public return static super switch synchronized this throw throws true try void while final`)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// Error is a fault in a text.
type Error struct {
	Offset  int // of a byte at or just before it
	Message string
	Follows bool // from another, which has been reported
}

func (e *Error) Error() string { return e.Message }

// Outside says that a model cannot do without a class.
func Outside(class string) string {
	return "it needs the Java class " + class + ", and only self-contained models can be run; write that part in Go, and register it"
}

// parser reads one text. Its methods panic with the first [*Error].
type parser struct {
	scope    *Scope
	tokens   []token // the last is the end
	pos      int
	depth    int
	loops    int // that enclose this place
	switches int // likewise
}

func (p *parser) peek(ahead int) token { return p.tokens[min(p.pos+ahead, len(p.tokens)-1)] }

func (p *parser) at(text string) bool { return p.peek(0).text == text }

func (p *parser) next() token {
	p.pos++
	return p.peek(-1)
}

func (p *parser) accept(text string) bool {
	found := p.at(text)
	if found {
		p.pos++
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.failExpected(fmt.Sprintf("%q", text))
	}
}

func (p *parser) identifier() string {
	if p.peek(0).kind != word || reserved[p.peek(0).text] {
		p.failExpected("a name")
	}
	return p.next().text
}

// deepen counts a level of the tree.
func (p *parser) deepen() {
	if p.depth++; p.depth > maxNesting {
		p.failf("it is nested too deeply; the limit is %d", maxNesting)
	}
}

// nest counts a level, and returns the function that leaves it and any counted since.
func (p *parser) nest() func() {
	depth := p.depth
	p.deepen()
	return func() { p.depth = depth }
}

func (p *parser) failf(format string, args ...any) {
	panic(&Error{Offset: p.tokens[min(max(p.pos-1, 0), len(p.tokens)-1)].offset, Message: fmt.Sprintf(format, args...)})
}

func (p *parser) failExpected(what string) {
	if p.peek(0).kind == end {
		p.failf("it ends where %s is expected", what)
	}
	p.failf("there is %.40q where %s is expected", p.next().text, what)
}

// failUnknown suggests a known name.
func (p *parser) failUnknown(what, name string, known []string) {
	slices.Sort(known)
	if nearest, ok := suggest.Nearest(name, known); ok {
		p.failf("%s %q; did you mean %q?", what, name, nearest)
	}
	p.failf("%s %q", what, name)
}

func (p *parser) failType(name string) {
	if name == "short" || name == "byte" || name == "char" {
		p.failf("the type %s is not supported; use int or String", name)
	} else if !strings.Contains(name, ".") && !capitalized(name) {
		p.failUnknown("unknown type", name, slices.Collect(maps.Keys(namedTypes)))
	}
	p.failf("%s", Outside(name))
}

func capitalized(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first)
}

// Capitalize makes the first letter a capital.
func Capitalize(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	if size == 0 {
		return name
	}
	return string(unicode.ToUpper(first)) + name[size:]
}
