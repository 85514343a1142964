//go:build cgo && unix

package main

import (
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/launcher"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

func (f folder) launch(name string) []launcher.FederateReport {
	f.t.Helper()
	file, err := launcher.Load(filepath.Join(f.path, name))
	if err != nil {
		f.t.Fatal(err)
	}
	report, err := launcher.Run(f.context(), file, launcher.Options{Log: f.t.Output()})
	if report != nil {
		f.t.Cleanup(report.Close)
	}
	if err != nil {
		f.t.Fatal(err)
	}
	return report.Federates
}

func checkOutput(t *testing.T, federate *launcher.FederateReport, want string) {
	t.Helper()
	if got, err := io.ReadAll(federate.Output()); err != nil || string(got) != want {
		t.Errorf("%s wrote (%v):\n%s\nwant:\n%s", federate.Name, err, got, want)
	}
}

func TestCAndFortranTogether(t *testing.T) {
	f := newFolder(t)
	f.buildC("truck")
	f.buildFortran("depot")
	federates := f.launch("freight.yaml")
	checkOutput(t, &federates[0], fmt.Sprintf(`until 20, seed %d
4.5: order 9007199254740993 from depot, 'tea ' to {"x":3.25,"y":-4}, x 3.25, seal 01 00 ff
done at 20
`, federates[0].Seed))
	checkOutput(t, &federates[1], `5.0: kind 1 [Truck   ] [truck1  ]
5.0: kind 2 [Truck   ] [truck1  ]
  Zoë at 12.5
10.0: kind 2 [Truck   ] [truck1  ]
  Zoë at 12.5
  loaded 1, route[1].y -4.0
15.0: kind 4 [Truck   ] [truck1  ]
`)
}

func TestCAndFortranOnTheSharedQueue(t *testing.T) {
	f := newFolder(t)
	f.buildC("crane")
	f.buildFortran("clerk")
	federates := f.launch("quay.yaml")
	checkOutput(t, &federates[0], `order 7
1.5: Lift {"goods":"rice"} from crane, priority 2
1.5: Lift {"goods":"tea"} from crane, priority 0
3: Rest {} from crane, priority 0
4: Bell {"lifts":2} from clerk, priority -1
`)
	checkOutput(t, &federates[1], `2.0: Lift of rice at 1.5
2.0: Lift of tea at 1.5
cancelled 1, until 6.0
`)
	if got := fmt.Sprint(federates[0].Measures, federates[1].Measures); got != "map[end:6] map[lifts:2]" {
		t.Errorf("the measures are %s", got)
	}
}

func TestGuide(t *testing.T) {
	guide := read(t, "../../docs/c-library.md")
	block := func(language string) string {
		match := regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindStringSubmatch(guide)
		if match == nil {
			t.Fatalf("the guide has no %s block", language)
		}
		return match[1]
	}
	f := newFolder(t)
	f.write("relay.c", block("c"))
	f.write("relay.yaml", strings.ReplaceAll(block("yaml"), "cmd/libtactus/testdata/", ""))
	f.buildC("relay")
	checkOutput(t, &f.launch("relay.yaml")[0], block("text"))
}

func TestBadCalls(t *testing.T) {
	f := newFolder(t)
	f.buildC("errors")
	f.run("./errors", rtitest.Start(t).URL())
}

func TestExitWithoutResigning(t *testing.T) {
	f := newFolder(t)
	f.buildC("leave")
	module, err := omt.ReadFile("testdata/freight.xml")
	if err != nil {
		t.Fatal(err)
	}
	for _, how := range []string{"return", "fork", "thread", "signal"} {
		t.Run(how, func(t *testing.T) {
			ctx, url := folder{t, f.path}.context(), rtitest.Start(t).URL()
			cmd := exec.CommandContext(ctx, "./leave", url, how)
			cmd.Dir, cmd.Stderr = f.path, t.Output()
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			mailbox, err := ambassador.Join(ctx, ambassador.Config[float64]{
				RTI: url, Federation: "leave", FOM: []*omt.Module{module},
				Lookahead: 1, Subscribe: []string{"Order"}, Federates: 2,
			})
			if exit := cmd.Wait(); err != nil || exit != nil {
				t.Fatalf("joining: %v; the program: %v", err, exit)
			}
			defer func() { _ = mailbox.Resign(ctx) }()
			if how == "signal" {
				return // the handler may have stopped the very thread that holds the federate
			}
			// One that had not resigned would be reported as lost.
			_, messages, err := mailbox.Advance(ctx, 10)
			if err != nil || len(messages) != 1 || messages[0].Kind != ambassador.Interaction {
				t.Errorf("got %+v, %v; want only the order", messages, err)
			}
		})
	}
}
