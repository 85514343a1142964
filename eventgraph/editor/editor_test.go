package editor_test

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph/editor"
	"github.com/tactus-rti/tactus/eventgraph/viskit"
)

type site struct {
	*httptest.Server
	t   *testing.T
	dir string
}

// serve edits a copy of a folder, or with none an empty one.
func serve(t *testing.T, from string) site {
	dir := t.TempDir()
	if from != "" {
		must(t, os.CopyFS(dir, os.DirFS(from)))
	}
	e, err := editor.Open(dir, new(viskit.Library))
	must(t, err)
	server := httptest.NewServer(e)
	t.Cleanup(func() {
		server.Close()
		must(t, e.Close())
	})
	return site{server, t, dir}
}

const tandem = "../../examples/tandem"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (s site) read(name string) string {
	s.t.Helper()
	text, err := os.ReadFile(filepath.Join(s.dir, name))
	must(s.t, err)
	return string(text)
}

func (s site) write(name, text string) {
	s.t.Helper()
	must(s.t, os.WriteFile(filepath.Join(s.dir, name), []byte(text), 0o666))
}

// call returns the status, and the last line of the answer.
func (s site) call(method, route, path string, body any) (status int, answer map[string]any) {
	s.t.Helper()
	text, _ := json.Marshal(body)
	request, _ := http.NewRequest(method, s.URL+"/api/"+route+"?path="+url.QueryEscape(path), bytes.NewReader(text))
	response, err := s.Client().Do(request)
	must(s.t, err)
	text, err = io.ReadAll(response.Body)
	must(s.t, err)
	must(s.t, response.Body.Close())
	lines := bytes.Split(bytes.TrimSpace(text), []byte("\n"))
	must(s.t, json.Unmarshal(lines[len(lines)-1], &answer))
	return response.StatusCode, answer
}

func TestSavingStaysInsideTheFolder(t *testing.T) {
	s, outside := serve(t, tandem), t.TempDir()
	_, file := s.call("GET", "file", "Source.xml", nil)
	must(t, os.WriteFile(filepath.Join(outside, "There.xml"), []byte(s.read("Source.xml")), 0o666))
	for link, target := range map[string]string{"out": outside, "Link.xml": filepath.Join(outside, "There.xml"), "Dangling.xml": filepath.Join(outside, "New.xml")} {
		if err := os.Symlink(target, filepath.Join(s.dir, link)); err != nil {
			t.Skip(err)
		}
	}
	for _, path := range []string{"../New.xml", filepath.Join(outside, "New.xml"), "out/New.xml", "out/There.xml", "Link.xml", "Dangling.xml", "notes.txt", ""} {
		for _, version := range []any{"", file["version"]} {
			if status, answer := s.call("PUT", "file", path, map[string]any{"document": file["document"], "version": version}); status < 400 || answer["error"] == "" {
				t.Errorf("saving %q gave %d %v", path, status, answer)
			}
		}
		if status, _ := s.call("GET", "file", path, nil); status < 400 {
			t.Errorf("%q could be read", path)
		}
	}
	if entries, _ := os.ReadDir(outside); len(entries) != 1 {
		t.Errorf("outside the folder there is now %v", entries)
	}
	if status, answer := s.call("PUT", "file", "new/folder/Copy.xml", map[string]any{"document": file["document"]}); status != 200 || !strings.Contains(s.read("new/folder/Copy.xml"), `name="Source"`) {
		t.Errorf("a new file gave %d %v", status, answer)
	}
}

func TestBadSavesChangeNothing(t *testing.T) {
	s := serve(t, tandem)
	before := s.read("Source.xml")
	_, file := s.call("GET", "file", "Source.xml", nil)
	of := func(nodes string) map[string]any {
		return map[string]any{"version": file["version"], "document": json.RawMessage(`{"nodes":[` + nodes + `]}`)}
	}
	for name, test := range map[string]struct {
		body   any
		status int
	}{
		"no document":       {map[string]any{"version": file["version"]}, 400},
		"a null node":       {of(`{"name":"SimEntity","children":[null]}`), 400},
		"no model":          {of(`{"name":"html"}`), 400},
		"not XML":           {of(`{"name":"SimEntity","children":[{"name":"a b"}]}`), 400},
		"another version":   {map[string]any{"version": "0", "document": file["document"]}, 409},
		"as if it were new": {map[string]any{"document": file["document"]}, 409},
	} {
		if status, answer := s.call("PUT", "file", "Source.xml", test.body); status != test.status || s.read("Source.xml") != before {
			t.Errorf("%s: %d %v", name, status, answer)
		}
	}
}

func TestARunGivesItsReportPlotsAndTheStartOfItsTrace(t *testing.T) {
	s := serve(t, tandem)
	_, file := s.call("GET", "file", "Line.xml", nil)
	_, result := s.call("POST", "run", "Line.xml", map[string]any{"document": file["document"], "until": 20000, "replications": 2, "seed": "1", "verbose": true})
	if printed := result["printed"].(string); result["cut"] != true || len(printed) > 256<<10 || !strings.HasPrefix(printed, "time 0.0000: orders.Run") {
		t.Errorf("it printed %d bytes, beginning %.40q", len(printed), printed)
	}
	// A plot has far fewer points than the run has changes, and yet each extreme.
	_, result = s.call("POST", "run", "Line.xml", map[string]any{"document": file["document"], "until": 20000, "replications": 1, "seed": "1"})
	queue, most := result["report"].(map[string]any)["statistics"].([]any)[0].(map[string]any), -1.0
	for _, each := range result["series"].([]any) {
		if series := each.(map[string]any); series["name"] == "cutting.queue" && len(series["points"].([]any)) <= 1510 {
			for _, point := range series["points"].([]any) {
				most = max(most, point.([]any)[1].(float64))
			}
		}
	}
	if most != queue["max"] || queue["count"].(float64) < 30000 {
		t.Errorf("the plot reaches %v, and the statistic is %v", most, queue)
	}
}

func TestAFaultIsTheFirstReplicationsIfThatHasOne(t *testing.T) {
	s := serve(t, "")
	s.write("Fuse.xml", `<SimEntity name="Fuse"><Parameter name="gap" type="RandomVariate"/><StateVariable name="n" type="int"/>
		<Event name="Run"><Schedule event="Burn"/></Event>
		<Event name="Burn"><StateTransition state="n"><Assignment value="n + 1 + 0 / (gap.generate() > 0.0001 ? 1 : n - n)"/></StateTransition>
			<Schedule event="Burn" delay="1"/></Event></SimEntity>`)
	s.write("Bomb.xml", `<SimkitAssembly name="Bomb"><SimEntity name="fuse" type="examples.Fuse"><FactoryParameter type="RandomVariate">
		<TerminalParameter type="String" value="Exponential"/><TerminalParameter type="double" value="1.0"/></FactoryParameter></SimEntity></SimkitAssembly>`)
	_, file := s.call("GET", "file", "Bomb.xml", nil)
	for _, seed := range []string{"1", "2", "3", "4", "5", "6"} {
		run := func(replications int) map[string]any {
			_, result := s.call("POST", "run", "Bomb.xml", map[string]any{"document": file["document"], "until": 1e6, "replications": replications, "seed": seed})
			return result
		}
		one, many := run(1), run(8)
		fault, failed := one["error"].(string)
		if one["error"] = "replication 0: " + fault; len(one["series"].([]any)) != 1 || !failed || !reflect.DeepEqual(one, many) {
			t.Errorf("with the seed %s, one replication gives %v, and many give %v", seed, one, many)
		}
	}
}
