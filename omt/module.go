package omt

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tactus-rti/tactus/internal/textfile"
)

// Module is one parsed object model file.
type Module struct {
	name   string
	source []byte
	format string
	digest [sha256.Size]byte
	schema schema
}

// Name returns the name that the module was parsed under.
func (m *Module) Name() string { return m.name }

// Source returns the bytes that the module was parsed from.
func (m *Module) Source() []byte { return m.source }

// Text returns the source as UTF-8, whatever its own encoding.
func (m *Module) Text() string {
	text, _ := textfile.Decode(m.source) // Parse has done that before
	return string(text)
}

// Format returns the module's edition: "1.3", "1516-2000", "1516-2010" or "1516-2025".
func (m *Module) Format() string { return m.format }

// ReadFile parses the file at path, which becomes the module's name.
func ReadFile(path string) (*Module, error) {
	data, err := readLimited(path)
	if err != nil {
		reason := err
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			reason = pathErr.Err
		}
		return nil, &Error{File: path, Message: "cannot read it: " + reason.Error(), cause: err}
	}
	return Parse(path, data)
}

func readLimited(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(f, maxFileSize+1))
	return data, errors.Join(err, f.Close())
}

// Parse reads a module in any edition and text encoding, both known by the
// content. The name is only for messages. The module keeps data, which must not
// change afterwards. No DTD, schema or other file is opened. A failure is an [*Error].
func Parse(name string, data []byte) (*Module, error) {
	whole := position{file: name}
	if len(name) > maxFileName {
		return nil, position{file: briefly("%s", name)}.errorf("the file's name is longer than the limit of %d bytes", maxFileName)
	}
	if len(data) > maxFileSize {
		return nil, whole.errorf("the file is larger than the limit of %d MiB", maxFileSize>>20)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, whole.errorf("%v", err)
	}
	r := newReader(name, textfile.Guessed(data))
	m := &Module{name: name, source: data, digest: sha256.Sum256(data)}
	switch content := bytes.TrimSpace(text); {
	case len(content) == 0:
		return nil, whole.errorf("the file is empty")
	case content[0] == '<':
		m.format, err = r.readXML(text)
	case content[0] == '(' || content[0] == ';':
		m.format, err = "1.3", r.readFED(string(text))
	default:
		line := 1 + bytes.Count(text[:bytes.IndexByte(text, content[0])], []byte("\n"))
		err = r.at(line).errorf(`not an object model: expected XML, or an HLA 1.3 file that starts with "(FED"`)
	}
	if err = cmp.Or(r.err, err); err != nil {
		return nil, err
	}
	m.schema = r.schema
	return m, nil
}

// reader collects one module's rows. Repeated definitions stay repeated until they are merged.
type reader struct {
	schema
	file            string
	guessedEncoding bool
	parts           int
	err             error // the first limit that was passed
}

func newReader(file string, guessedEncoding bool) *reader {
	r := &reader{file: file, guessedEncoding: guessedEncoding}
	r.objects.classes = []classDef{{name: objectRoot, parent: noParent}}
	r.interactions.classes = []classDef{{name: interactionRoot, parent: noParent}}
	return r
}

func (r *reader) at(line int) position { return position{r.file, line} }

func (s *schema) warnf(at position, format string, args ...any) {
	s.warnings.addf(at, format, args...)
}

// count adds to the parts of the file, and reports whether they are within the limit.
func (r *reader) count(parts, line int) bool {
	if r.parts += parts; r.parts > maxParts && r.err == nil {
		r.err = r.at(line).errorf("the file passes the limit of %d parts (elements, attributes, lists and their items)", maxParts)
	}
	return r.err == nil
}

// split splits a list at commas and white space.
func (r *reader) split(list string, line int) (items []string) {
	for item := range strings.FieldsFuncSeq(list, func(c rune) bool { return c == ',' || unicode.IsSpace(c) }) {
		if !r.count(1, line) {
			return nil
		}
		items = append(items, item)
	}
	return items
}

// addClass returns the index of the new class. The parent of a class at the top of its table is noParent.
func (r *reader) addClass(t *tree, c classDef) int {
	r.checkName(c.name, c.at)
	if root := &t.classes[0]; c.parent <= 0 && isRoot(c.name, root.name) {
		c.name, c.parent = root.name, noParent
		*root = c
		return 0
	}
	if c.parent == noParent {
		r.warnf(c.at, "class %s stands outside %s; it is read as its subclass", c.name, t.classes[0].name)
		c.parent = 0
	}
	t.classes = append(t.classes, c)
	return len(t.classes) - 1
}

func (r *reader) addMember(t *tree, m memberDef) {
	r.checkName(m.name, m.at)
	if t == &r.objects && m.class == 0 && isPrivilege(m.name) {
		m.name = privilegeName
	}
	t.members = append(t.members, m)
}

// checkName refuses a name that is too long. It warns, once, when one depends on which
// code page the file is in.
func (r *reader) checkName(name string, at position) {
	if len(name) > maxName && r.err == nil {
		r.err = at.errorf("the name %.40q... is longer than the limit of %d bytes", name, maxName)
	}
	if r.guessedEncoding && !isASCII(name) {
		r.warnf(at, "the file is not valid UTF-8, so the name %q is a guess; if it is wrong, save the file as UTF-8", name)
		r.guessedEncoding = false
	}
}

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

var separators = strings.NewReplacer("_", "", " ", "", "-", "")

// fold removes the differences between spellings of one keyword.
func fold(word string) string { return separators.Replace(strings.ToLower(word)) }

// newDelivery gives an order and a transportation their present names. Either may be empty.
func newDelivery(transportation, order string, at position) (delivery, error) {
	d := delivery{transportation: transportationName(transportation)}
	switch fold(order) {
	case "":
	case "receive", "receiveorder", "ro":
		d.order = Receive.String()
	case "timestamp", "timestamped", "timestamporder", "tso":
		d.order = Timestamp.String()
	default:
		return d, at.errorf("unknown order %q; write Receive or TimeStamp", order)
	}
	return d, nil
}

func transportationName(name string) string {
	switch strings.TrimPrefix(fold(name), "hla") {
	case "reliable":
		return reliable
	case "besteffort":
		return bestEffort
	}
	return name
}
