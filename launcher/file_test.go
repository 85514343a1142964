package launcher

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Parts of a good file. The program "go" is on the PATH wherever tests run.
const (
	header    = "federation: f\n"
	federates = "federates:\n  - name: a\n    run: [go]\n"
)

// enterProject changes to a folder with some files to refer to.
func enterProject(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	const model = "<objectModel><objects><objectClass><name>HLAobjectRoot</name></objectClass></objects>%s</objectModel>"
	writeFile(t, "plain.xml", fmt.Sprintf(model, ""))
	writeFile(t, "whole.xml", fmt.Sprintf(model, "<time><timeStamp><dataType>HLAinteger64Time</dataType></timeStamp></time>"))
	writeFile(t, "broken.xml", "<objectModel>\n<objects>\n</objectModel>")
	writeFile(t, "cars.xml", string(fom.Traffic().Source()))
	writeFile(t, "notes.txt", "")
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, text string) (*File, error) {
	t.Helper()
	writeFile(t, "f.yaml", text)
	return Load("f.yaml")
}

func mustLoad(t *testing.T, text string) *File {
	t.Helper()
	file, err := load(t, text)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestLoad(t *testing.T) {
	enterProject(t)
	got := mustLoad(t, `%YAML 1.2
---
federates:
  - &first
    name: 007
    run: [go, 1.50, true, "two words", '']
  - <<: *first
    name: b
  - {name: c, run: go}
seed: -5
until: 1.5e3 # seconds
fom: plain.xml
federation: no
`)
	command := []string{"go", "1.50", "true", "two words", ""}
	want := &File{
		Path: "f.yaml", Federation: "no", Time: timemgmt.Float64, Until: "1500", Seed: -5,
		Federates: []Federate{{Name: "007", Command: command}, {Name: "b", Command: command}, {Name: "c", Command: []string{"go"}}},
	}
	if diff := cmp.Diff(want, got, cmpopts.IgnoreUnexported(File{}), cmpopts.IgnoreFields(File{}, "Modules")); diff != "" || len(got.Modules) != 1 {
		t.Errorf("%d modules, and (-want +got):\n%s", len(got.Modules), diff)
	}
}

func TestLoadChoosesTheKindOfTime(t *testing.T) {
	enterProject(t)
	for keys, want := range map[string]string{
		"":                           "HLAfloat64Time ",
		"fom: [plain.xml]\nuntil: 0": "HLAfloat64Time 0",
		"fom: [plain.xml, whole.xml]\nuntil: 1e3":  "HLAinteger64Time 1000",
		"until: 0.5\ntime: float\nfom: whole.xml":  "HLAfloat64Time 0.5",
		"until: 9007199254740993\ntime: integer":   "HLAinteger64Time 9007199254740993",
		"until: '60'\ntime: HLAinteger64Time\n---": "HLAinteger64Time 60",
	} {
		file := mustLoad(t, header+federates+keys)
		if got := fmt.Sprintf("%v %v", file.Time, file.Until); got != want {
			t.Errorf("%q gave %q, want %q", keys, got, want)
		}
	}
}

func TestLoadInAnyEncoding(t *testing.T) {
	enterProject(t)
	const text = "# déjà vu\r\nfederation: café\r\nfederates: [{name: a, run: [go]}]\r\n"
	for _, test := range []struct {
		encoding encoding.Encoding
		warnings string
	}{
		{unicode.UTF8BOM, "[]"},
		{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "[]"},
		{charmap.Windows1252, `[f.yaml:2: the file is not UTF-8, so "café" may be misread; save the file as UTF-8]`},
	} {
		saved, err := test.encoding.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		if file := mustLoad(t, saved); file.Federation != "café" || fmt.Sprint(file.Warnings) != test.warnings {
			t.Errorf("%v gave %q with the warnings %v", test.encoding, file.Federation, file.Warnings)
		}
	}
}

func TestLoadComposesNamesButNotArguments(t *testing.T) {
	enterProject(t)
	got := mustLoad(t, header+"federates: [{name: Zu\u0308rich, run: [go, u\u0308, '1\u00a0m']}]").Federates
	if diff := cmp.Diff([]Federate{{Name: "Z\u00fcrich", Command: []string{"go", "u\u0308", "1\u00a0m"}}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestLoadFaults(t *testing.T) {
	enterProject(t)
	const good = header + federates // four lines
	const federate = header + "federates:\n  - name: a\n"
	tests := []struct{ text, want string }{ // want is the start of each line of the error
		{"", "1: the file is empty"},
		{"# nothing yet\n", "1: the file is empty"},
		{"- a\n", "1: a federation file needs keys"},
		{"<objectModel/>\n", "1: a federation file needs keys"},
		{"federation: [f\n" + federates, "2: not valid YAML"},
		{header + "federates:\n\t- name: a\n", "3: not valid YAML: the line is indented with a tab"},
		{"```yaml\n" + good + "```\n", "1: not valid YAML: the line is a Markdown code fence"},
		{"federation:\u00a0f\n" + federates, "1: not valid YAML: the line has a no-break space"},
		{federate + "    run: [go,\u00a0run]\n", "4: the line has a no-break space"},
		{good + "---\n" + good, "6: a second YAML document"},
		{good + "fom: *.xml\n", "5: *.xml refers to no earlier &.xml"},
		{good + "seed: 1\nseed: 2\n", `6: the key "seed" is already given on line 5`},
		{good + "step: 0\n", `5: step: "0" is not a positive interval`},
		{good + "time: integer\nstep: 0.5\n", `6: step: "0.5" is not a whole number`},
		{federate + "    run: [go]\n    step: -1\n", `5: step: "-1" is not a positive interval`},
		{good + "pace: fast\n", "5: pace needs the logical time that passes in a second"},
		{good + "phases: -1\n", "5: phases needs a whole number"},
		{good + "turns: maybe\n", "5: turns needs true or false"},
		{good + "join_timeout: 5\n", "5: join_timeout needs a time above zero, with its unit"},
		{good + "loop_limit: 99\n", "5: loop_limit is for a shared event queue"},
		{federate + "    run: [go]\n    listens: {to: a}\n", "5: listens is for a shared event queue"},
		{federate + "    run: [go]\n    listens: {to: a}\nturns: true\n", `5: "a" listens to itself`},
		{federate + "    run: [go]\n    listens: [{to: nobody}]\nturns: true\n", `5: "a" listens to nobody: there is no federate named "nobody"`},
		{federate + "    run: [go]\n    properties: [1]\n", "5: properties needs names and values"},
		{federate + "    run: [go]\n    properties: {n: 1}\nsweep: {a.m: [1]}\n", `6: sweep: there is no property "a.m"`},
		{federate + "    run: [go]\n    properties: {n: 1}\nsweep: {a.n: 1}\n", "6: sweep: a.n needs a list of values"},
		{federate + "    external: true\n    record: out.csv\n", "3: external goes with a program"},
		{good + "untill: 5\n", `5: unknown key "untill"; did you mean "until"?`},
		{good + "colour: red\n", `5: unknown key "colour"; the keys of a federation file are federation, fom,`},
		{"Federation: f\n" + federates, `1: unknown key "Federation"; did you mean "federation"?`},
		{federates, `1: a federation file lacks the key "federation"`},
		{header, `1: a federation file lacks the key "federates"`},
		{"federation:\n" + federates, "1: federation needs a name on one line, as in `federation: traffic`, but has nothing"},
		{"federation: \"a\\nb\"\n" + federates, "1: federation needs a name on one line"},
		{good + "until: .nan\n", `5: until: ".nan" is not a time`},
		{good + "until: NaN\n", `5: until: "NaN" is not a time`},
		{good + "until: -1\n", `5: until: "-1" is not a time`},
		{good + "until: 3,600\n", `5: until: "3,600" is not a time`},
		{good + "until: [1]\n", "5: until needs a time, as in `until: 3600`, but has a list"},
		{good + "until: 1.5\ntime: integer\n", `5: until: "1.5" is not an HLAinteger64Time`},
		{good + "time: double\n", "5: time needs float or integer"},
		{good + "seed: 1.5\n", "5: seed needs a whole number"},
		{good + "seed: 9223372036854775808\n", "5: seed needs a whole number"},
		{good + "fom:\n  - plain.xml\n  - gone.xml\n", "7: the FOM file gone.xml does not exist"},
		{good + "fom: broken.xml\n", "5: broken.xml:3: "},
		{good + "fom: {a: b}\n", "5: fom needs a list of files"},
		{header + "federates: []\n", "2: the list of federates is empty"},
		{header + "federates:\n  name: a\n", "3: federates needs a list"},
		{header + "federates: [a]\n", "2: a federate needs keys"},
		{good + "  - name: a\n    run: [go]\n", `5: the federate on line 3 is named "a" too`},
		{federate, `3: a federate lacks the key "run"`},
		{federate + "    rnu: [go]\n", `4: unknown key "rnu"; did you mean "run"?`},
		{federate + "    run: []\n", "4: run names no program"},
		{federate + "    run: [go, [a]]\n", "4: run needs a list of words"},
		{federate + "    run: go run ./a\n", `4: there is no program "go run ./a"; no shell splits a command, so list its words: [go, run, ./a]`},
		{federate + "    run: [no-such-program]\n", `4: the program "no-such-program" is not on the PATH; install it`},
		{federate + "    run: [notes.txt]\n", `4: the program "notes.txt" is not on the PATH; for the one in this file's folder, write ./notes.txt`},
		{federate + "    run: [./gone]\n", "4: cannot find the program gone"},
		{federate + "    run: [./notes.txt]\n", "4: notes.txt is not an executable file"},
		{good + "plan: {objects: []}\n", "5: objects needs a list of classes"},
		{good + "plan: {objects: [{class: Car, x: 0}], lines: [[0, 1, 2, x], [0, 1]]}\n", "5: an object of the plan lacks the key \"y\"\n5: lines needs\n5: lines needs"},
		{good + "fom: cars.xml\nplan: {objects: [{class: Cart, x: 0, y: 0}]}\n", "6: class: "},
		{good + "fom: cars.xml\nplan: {objects: [{class: Car, x: place, y: place.z, colour: hue}]}\n", "6: x: place is not a number\n6: y: place has no part \"z\"\n6: colour: "},
		{"seed: x\n" + good + "sead: 1\nuntil: y\n", "1: seed needs\n6: unknown key\n7: until: "},
	}
	for _, test := range tests {
		_, err := load(t, test.text)
		if _, ok := errors.AsType[*FileError](err); !ok {
			t.Errorf("%q gave %v, want a FileError", test.text, err)
			continue
		}
		starts := func(got, want string) bool { return strings.HasPrefix(got, "f.yaml:"+want) }
		if !slices.EqualFunc(strings.Split(err.Error(), "\n"), strings.Split(test.want, "\n"), starts) {
			t.Errorf("%q gave\n%v\nwant\nf.yaml:%s...", test.text, err, test.want)
		}
	}
}

func TestLoadUnreadable(t *testing.T) {
	enterProject(t)
	writeFile(t, "huge.yaml", strings.Repeat("#", 4<<20+1))
	writeFile(t, "binary.yaml", "\x7fELF\x02\x01\x01\x00\x00\x00\x03")
	for path, want := range map[string]string{
		"gone.yaml":   "gone.yaml: cannot read the federation file: ",
		".":           ".: this is a folder",
		"huge.yaml":   "huge.yaml: a federation file may have at most 4 MiB",
		"binary.yaml": "binary.yaml: not a text file",
	} {
		if _, err := Load(path); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s gave %v, want %s...", path, err, want)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(header + federates + "until: 1e3\ntime: integer\nseed: 4\n")
	f.Add("? federation\n: !!str f\nfederates: [&a {name: a, run: go}, {<<: *a, name: b}]\nuntil: |\n  4\n")
	path := filepath.Join(f.TempDir(), "f.yaml")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "fom") {
			t.Skip("it could name any file on this machine")
		}
		writeFile(t, path, text)
		file, err := Load(path)
		if _, ok := errors.AsType[*FileError](err); !ok && (err != nil || len(file.Federates) == 0) {
			t.Errorf("got %+v, %v", file, err)
		}
	})
}

// The values were computed by another implementation, and must never change.
func TestFederateSeed(t *testing.T) {
	got := []int64{federateSeed(1, 0, "cars"), federateSeed(1, 0, "lights"), federateSeed(-2, 3, "cars")}
	if want := []int64{1723596155, 750187054, 1381028930}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
