//go:build unix

package main

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
	"github.com/tactus-rti/tactus/rti/status"
)

const mappingData = "../../gateway/mapping/testdata/"

func wantRecording(t *testing.T, path, want string) {
	t.Helper()
	got, err := os.ReadFile(path)
	if strings.TrimPrefix(string(got), "\uFEFF") != want {
		t.Errorf("recorded %q (%v), want %q", got, err, want)
	}
}

func TestPlayAndRecord(t *testing.T) {
	t.Parallel()
	log := filepath.Join(t.TempDir(), "log.csv")
	flags := []string{"--rti", rtitest.Start(t).URL(), "--federation", "f", "--fom", mappingData + "road.xml", "--federates", "2"}
	recorder := start(t, append([]string{"record", log, "--json"}, flags...)...)
	if got := start(t, append([]string{"play", mappingData + "trip.csv"}, flags...)...).end(0); got != "played 6 rows of trip.csv, up to time 5\n" {
		t.Errorf("play printed %q", got)
	}
	if got := recorder.end(0); !strings.Contains(got, `"rows": 6`) {
		t.Errorf("record printed %q", got)
	}
	trip, err := os.ReadFile(mappingData + "trip.csv")
	must(t, err)
	wantRecording(t, log, string(trip))
}

func TestRecordNeedsNoFOMAndLeavesAWholeFileOnASignal(t *testing.T) {
	t.Parallel()
	server, log := rtitest.Start(t), filepath.Join(t.TempDir(), "log.csv")
	road, err := omt.ReadFile(mappingData + "road.xml")
	must(t, err)
	federation, err := server.Create(rti.FederationOptions{Name: "road", Modules: []*omt.Module{road}, Federates: []string{"trucks", "log"}})
	must(t, err)
	tool := start(t, "stdio", "--rti", server.URL(), "--mapping", mappingData+"truck.yaml")
	recorder := start(t, "record", log, "--rti", server.URL(), "--federation", "road", "--name", "log")
	_, err = io.WriteString(tool.stdin, "POS 2 t1 1000 0 2\n")
	must(t, err)
	ask(t, tool.stdin, tool.stdout, "WAIT 9", "NOW 9")
	granted := func(f status.Federate) bool { return f.Name == "log" && f.Time == "120" }
	for tick := time.Tick(time.Millisecond); !slices.ContainsFunc(federation.Status().Federates, granted); {
		<-tick
	}
	must(t, recorder.cmd.Process.Signal(os.Interrupt))
	if got := recorder.end(0); !strings.Contains(got, "interrupted") {
		t.Errorf("record printed %q", got)
	}
	wantRecording(t, log, "time,class,object,position.x,position.y,speed,state\n120,Vehicle,t1,304.8,0,0,Moving\n")
}
