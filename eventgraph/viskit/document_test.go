package viskit_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/tactus-rti/tactus/eventgraph/viskit"
)

// odd is written in ways that a program would not choose.
const odd = `<?xml version='1.1' encoding='utf-8'?>
<!DOCTYPE SimEntity SYSTEM "none.dtd">
<!-- before -->
<v:SimEntity   xmlns:v="urn:v"
    name='G' note="a > b &#38; &apos;c&apos;">
	<?keep this?><Comment></Comment >
	<Event name="Run"><Code><![CDATA[if (1 < 2) {}]]> &#32;</Code><Coordinate x="1" y="2" /></Event>
</v:SimEntity>
<!-- after -->`

func parse(t *testing.T, text string) *viskit.Document {
	t.Helper()
	d, err := viskit.ParseDocument("f.xml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func throughJSON(t *testing.T, d *viskit.Document) (again *viskit.Document) {
	t.Helper()
	if err := json.Unmarshal([]byte(asJSON(d)), &again); err != nil {
		t.Fatal(err)
	}
	return again
}

func checkWrittenBack(t *testing.T, name, text string) {
	t.Helper()
	d := parse(t, text)
	if string(d.Bytes()) != text {
		t.Errorf("%s is written back as\n%s", name, d.Bytes())
	} else if got := throughJSON(t, d).Bytes(); string(got) != text {
		t.Errorf("%s comes through JSON as\n%.600s", name, got)
	}
}

func TestADocumentIsWrittenBackByteForByte(t *testing.T) {
	checkWrittenBack(t, "LF", odd)
	checkWrittenBack(t, "CRLF", strings.ReplaceAll(odd, "\n", "\r\n"))
	for _, path := range sharedFiles(t) {
		checkWrittenBack(t, path, read(t, path))
	}
}

func TestAnEditChangesOnlyWhatItTouches(t *testing.T) {
	const value = "a<\"&\n\tb"
	want := strings.NewReplacer(
		`<Coordinate x="1" y="2" />`, `<Coordinate x="9" y="2" z="a&lt;&quot;&amp;&#10;&#9;b"><New/></Coordinate>`,
		`<Comment></Comment >`, `<Comment>]]&gt;</Comment>`, `<Code><![CDATA[if (1 < 2) {}]]> &#32;</Code>`, `<Code/>`,
	).Replace(odd)
	for _, d := range []*viskit.Document{parse(t, odd), throughJSON(t, parse(t, odd))} {
		event := d.Root().Elements("Event")[0]
		place := event.Elements("Coordinate")[0]
		place.Set("x", "9")
		place.Set("z", value)
		place.Children, event.Elements("Code")[0].Children = []*viskit.Node{{Name: "New"}}, nil
		d.Root().Elements("Comment")[0].Children = []*viskit.Node{{Text: "]]>"}}
		if got := string(d.Bytes()); got != want {
			t.Errorf("got\n%s", got)
		} else if got := parse(t, got).Root().Elements("Event")[0].Elements("Coordinate")[0].Get("z"); got != value {
			t.Errorf("it is read back as %q", got)
		}
	}
}

func TestEveryEncodingLoadsTheSame(t *testing.T) {
	const text = "<?xml version=\"1.0\" encoding=%q?>\n<SimEntity name=\"G\" description=\"§ ±\"/>\n"
	for _, c := range []struct {
		name string
		encoding.Encoding
	}{
		{"UTF-8", unicode.UTF8BOM}, {"UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)}, {"UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		{"UTF-32", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)}, {"ISO-8859-1", charmap.ISO8859_1}, {"Shift_JIS", japanese.ShiftJIS},
		{"UTF-8", charmap.Windows1252}, {"UTF-16", unicode.UTF8},
	} {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			text := strings.ReplaceAll(text, "\n", lineEnd)
			data, err := c.NewEncoder().String(fmt.Sprintf(text, c.name))
			if got := parse(t, data).Bytes(); err != nil || string(got) != fmt.Sprintf(text, "UTF-8") {
				t.Errorf("%s: got %q, %v", c.name, got, err)
			}
		}
	}
}

func TestNoSchemaOrEntityIsOpened(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { t.Errorf("%s was fetched", r.URL) }))
	defer server.Close()
	text := fmt.Sprintf(`<!DOCTYPE SimEntity SYSTEM "%s/dtd" [<!ENTITY e SYSTEM "%[1]s/e">]>
		<SimEntity name="G" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="%[1]s/xsd"></SimEntity>`, server.URL)
	if m, err := new(viskit.Library).Check("f.xml", parse(t, text)); err != nil || len(m.Warnings) > 0 {
		t.Error(m, err)
	}
	if _, err := viskit.ParseDocument("f.xml", []byte(strings.Replace(text, "></Sim", ">&e;</Sim", 1))); err == nil {
		t.Error("an external entity was accepted")
	}
}

func TestMalformedXMLIsRefusedWithItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                                 "f.xml:1: malformed XML: the file has no element",
		"<a>\n<b>\n</a>":                   "f.xml:3: malformed XML: there is </a> while the <b> of line 2 is open",
		"<?xml version=\"1.0\"\n?>\n<a>\n": "f.xml:4: malformed XML: the file ends inside the <a> of line 3",
		"<a>\n<b c=\"1 < 2\"/></a>":        "f.xml:2: malformed XML: unescaped < inside quoted string; write < as &lt;",
		"<a b=\"1\" b=\"2\"/>":             "the attribute b twice",
		"<a/>\n<b/>":                       "f.xml:2: malformed XML: <b> follows the end",
		"<a/></a>":                         "closes nothing",
		strings.Repeat("<a>", 200):         "the limit of 100",
		"<a>" + strings.Repeat(" ", 16<<20) + "/": "the limit of 16 MiB",
	} {
		if _, err := viskit.ParseDocument("f.xml", []byte(text)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}
