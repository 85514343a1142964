package viskit_test

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph/experiment"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/viskit"
	"github.com/tactus-rti/tactus/internal/sharedtest"
)

// figures names a replication's results as expected.tsv does.
func figures(p experiment.Point) map[string]float64 {
	all := map[string]float64{}
	for _, s := range p.Statistics {
		all[s.Name+".count"], all[s.Name+".mean"] = s.Count, s.Mean
	}
	for name, text := range p.State {
		var number float64
		var list []any
		if json.Unmarshal(text, &number) == nil {
			all[name] = number
		} else if json.Unmarshal(text, &list) == nil {
			all[name+".size"] = float64(len(list))
		}
		for i, element := range list {
			all[fmt.Sprintf("%s[%d]", name, i)], _ = element.(float64)
		}
	}
	return all
}

func TestExpectedResults(t *testing.T) {
	t.Parallel()
	folder := sharedtest.Path(t, "eventgraphs")
	runs := map[string]map[string]float64{}
	for _, line := range strings.Split(strings.TrimSpace(read(t, filepath.Join(folder, "expected.tsv"))), "\n")[1:] {
		row := strings.Split(line, "\t")
		number := func(column int) float64 {
			x, err := strconv.ParseFloat(row[column], 64)
			if err != nil {
				t.Fatal(err)
			}
			return x
		}
		generators := []func(uint64) random.Generator{nil}
		if strings.Contains(row[5], "any generator") {
			generators = append(generators, random.PCG)
		}
		for i, generator := range generators {
			key := fmt.Sprint(row[:2], i)
			if runs[key] == nil {
				e := once(t, new(viskit.Library), filepath.Join(folder, row[0]), number(1))
				e.Generator = generator
				report, err := e.Run(t.Context())
				if err != nil {
					t.Fatal(err)
				}
				runs[key] = figures(report.Points[0])
			}
			if got, ok := runs[key][row[2]]; !ok || !(math.Abs(got-number(3)) <= number(4)) {
				t.Errorf("with generator %d, got %v for %s", i, got, line)
			}
		}
	}
	if len(runs) == 0 {
		t.Error("there are no rows")
	}
}

func TestSharedFilesHaveOnlyTheKnownProblems(t *testing.T) {
	want := map[string]string{
		"unsupported/PathMover.xml":              "diskit.DISMover3D",
		"unsupported/RandomVariatePlotter.xml":   "diskit.random.Histogram",
		"simple-server-2008/SimpleServer.xml":    "warning: event EndService: the edge to StartService() matches no event",
		"simple-server-2008/ServerAssembly3.xml": "warning: event EndService: the edge to StartService() matches no event",
	}
	for _, path := range sharedFiles(t) {
		name := filepath.Base(filepath.Dir(path)) + "/" + filepath.Base(path)
		m, err := new(viskit.Library).Open(path)
		if (err != nil) != strings.HasPrefix(name, "unsupported/") {
			t.Fatalf("%s: %v", name, err)
		} else if err == nil {
			err = m.Warnings
		}
		if !strings.Contains(err.Error(), want[name]) || want[name] == "" && err.Error() != "" {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func sharedFiles(t *testing.T) []string {
	paths, _ := filepath.Glob(filepath.Join(sharedtest.Path(t, "eventgraphs"), "*", "*.xml"))
	if len(paths) == 0 {
		t.Fatal("there are no shared models")
	}
	return paths
}
