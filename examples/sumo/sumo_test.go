package sumo_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/examples/internal/exampletest"
	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/launcher"
)

const (
	step  = 0.5
	until = 300
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// needSUMO returns the path of Python.
func needSUMO(t *testing.T) string {
	t.Helper()
	sharedtest.Tool(t, "sumo")
	sharedtest.Tool(t, "netconvert")
	sharedtest.Watch(t, "*.py", "network/*", "watcher/*.go", "../trafficlight/*/*.go")
	return sharedtest.Python(t, "traci")
}

func TestJunction(t *testing.T) {
	needSUMO(t)
	result := exampletest.Run(t, func(file *launcher.File) { file.Until = json.Number(fmt.Sprint(until)) })
	t.Run("the signal follows the controller", func(t *testing.T) { checkSignal(t, result.Trace) })
	t.Run("vehicles drive through and stop at red", func(t *testing.T) { checkVehicles(t, result) })
}

func checkSignal(t *testing.T, trace []exampletest.Message) {
	show := func(at float64, values map[string]any) string {
		return fmt.Sprint(at, values["main"], " ", values["side"])
	}
	var want, got []string
	sideGreens := 0
	for _, m := range trace {
		switch {
		case m.Class == "Signal" && m.Time+step <= until:
			want = append(want, show(m.Time+step, m.Values)) // it is read back after a step
			if m.Values["side"] == "Green" {
				sideGreens++
			}
		case m.Class == "Lamps" && m.Time > step:
			got = append(got, show(m.Time, m.Values))
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("SUMO showed\n%q\nfor the controller's\n%q", got, want)
	}
	if sideGreens < 2 { // only a call from its detector gets it one
		t.Errorf("the side street had %d greens", sideGreens)
	}
}

type vehicle struct {
	road     string
	position float64
}

func checkVehicles(t *testing.T, result exampletest.Result) {
	var lamps map[string]any
	vehicles, stopped, waitedAtRed, left := map[string]vehicle{}, map[string]bool{}, map[string]int{}, 0
	for _, m := range result.Trace {
		if m.Class == "Lamps" {
			lamps = m.Values
		}
		if m.Class != "Car.Vehicle" {
			continue
		}
		v, known := vehicles[m.Object]
		if m.Event == "remove" {
			if left++; v.position < 40 {
				t.Errorf("%s was removed at %v m, before the end of its road", m.Object, v.position)
			}
			continue
		}
		position := m.Values["position"].(float64)
		if !known {
			v = vehicle{strings.ToLower(m.Values["road"].(string)), position}
		}
		red := lamps[v.road] == "Red"
		if !known && position > -100 || position < v.position || red && v.position <= 0 && position > 0 {
			t.Errorf("at %v, %s went from %v to %v m with the lamps %v", m.Time, m.Object, v.position, position, lamps)
		}
		if m.Values["stopped"] == true {
			stopped[m.Object] = true
			if red && -5 < position && position <= 0 {
				waitedAtRed[v.road]++
			}
		}
		vehicles[m.Object] = vehicle{v.road, position}
	}
	if left < 30 || waitedAtRed["main"] == 0 || waitedAtRed["side"] == 0 {
		t.Errorf("%d vehicles left, and the steps spent at a red light were %v", left, waitedAtRed)
	}
	result.Shows(t, fmt.Sprintf("| %d vehicles came, %d had to stop, %d left\n", len(vehicles), len(stopped), left))
}

// SUMO shares the federate's standard output, so that pipe ends only when both have.
func TestSUMOEndsWhenTheFederateIsKilled(t *testing.T) {
	python := needSUMO(t)
	const script = `
import sys, sumo_process
def wait(*_):
    print("ready", flush=True)
    sys.stdin.read()
if sys.argv[1] == "listening":
    sumo_process._connect = wait
with sumo_process.running(0.5, 1):
    wait()
`
	for _, stage := range []string{"listening", "connected"} {
		t.Run(stage, func(t *testing.T) {
			if stage == "listening" && runtime.GOOS != "linux" {
				t.Skip("only Linux ends a process with its parent")
			}
			output, theirs, err := os.Pipe()
			must(t, err)
			defer func() { _ = output.Close() }()
			cmd := exec.CommandContext(t.Context(), python, "-B", "-c", script, stage)
			cmd.Stdout, cmd.Env = theirs, append(cmd.Environ(), "TMPDIR="+t.TempDir())
			_, err = cmd.StdinPipe()
			must(t, err)
			must(t, cmd.Start())
			defer func() { _ = cmd.Wait() }() // it is killed
			defer func() { _ = cmd.Process.Kill() }()
			must(t, theirs.Close())
			must(t, output.SetReadDeadline(time.Now().Add(time.Minute)))

			lines := bufio.NewScanner(output)
			for lines.Text() != "ready" {
				if !lines.Scan() {
					t.Fatalf("SUMO did not start: %v", lines.Err())
				}
			}
			must(t, cmd.Process.Kill())
			if _, err := io.Copy(io.Discard, output); err != nil {
				t.Errorf("SUMO still runs: %v", err)
			}
		})
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
