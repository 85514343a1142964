package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// counterGraph has the event Tick at each multiple of its step, which adds to its count.
const counterGraph = `<SimEntity name="Counter">
<Parameter name="step" type="double"/><Parameter name="amount" type="RandomVariate"/>
<StateVariable name="count" type="double"/><StateVariable name="sizes" type="int[2]"/>
<Event name="Run"><Code>System.out.println("hello");</Code><Schedule event="Tick" delay="step"/>
  <StateTransition state="count"><Assignment value="0"/></StateTransition><StateTransition state="sizes"><Assignment value="7"/></StateTransition></Event>
<Event name="Tick"><StateTransition state="count"><Assignment value="count + amount.generate()"/></StateTransition><Schedule event="Tick" delay="step"/></Event>
</SimEntity>`

const counterAssembly = `<SimkitAssembly name="A">
<SimEntity name="c" type="examples.Counter"><TerminalParameter type="double" value="1"/><TerminalParameter type="RandomVariate" value="Constant(1)"/></SimEntity>
<PropertyChangeListener name="s" type="simkit.stat.SimpleStatsTally"><TerminalParameter type="String" value="count"/></PropertyChangeListener>
<PropertyChangeListenerConnection source="c" listener="s"/><Schedule stopTime="4" numberReplications="2"/>
</SimkitAssembly>`

func saveModel(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	} else if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// enterCounter changes to a folder with A.xml and Counter.xml.
func enterCounter(t *testing.T) {
	t.Chdir(t.TempDir())
	saveModel(t, "Counter.xml", counterGraph)
	saveModel(t, "A.xml", counterAssembly)
}

// command takes the words of a command line, and wants an exit status.
func command(t *testing.T, status int, line string) (stdout, stderr string) {
	t.Helper()
	var out, log strings.Builder
	if got := program().Run(t.Context(), strings.Fields(line), &out, &log); got != status {
		t.Errorf("%s: the status is %d, want %d\n%s", line, got, status, &log)
	}
	return out.String(), log.String()
}

func wantParts(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), part) {
			t.Errorf("there is no %q in\n%s", part, text)
		}
	}
}

func decoded(t *testing.T, text string) (document map[string]any) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &document); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return document
}

func TestRunGivesJSON(t *testing.T) {
	enterCounter(t)
	stdout, stderr := command(t, 0, "run A.xml --json")
	want := decoded(t, `{"name":"A","seed":null,"until":4,"replications":2,"partial":false,"events":10,"state":{"c.count":4,"c.sizes":[7,7]},
		"statistics":[{"name":"s","property":"count","count":5,"mean":2,"half_width":0,"min":0,"max":4}]}`)
	if diff := cmp.Diff(want, decoded(t, stdout)); diff != "" || stderr != "hello\n" {
		t.Error(diff, stderr)
	}
	stdout, stderr = command(t, 0, "run A.xml --json --verbose --replications 1 --until 1 --seed=-3")
	wantParts(t, fmt.Sprint(decoded(t, stdout)), "half_width:<nil>", "seed:-3", "events:2")
	wantParts(t, stderr, "time 1.0000: c.Tick event list: 2.0000 c.Tick")
}

func TestRunFlags(t *testing.T) {
	enterCounter(t)
	for flags, want := range map[string][]string{
		"":                               {"s count 5 0 4 2", "c.sizes [7,7]", "A finished: 2 replications, 10 events, until 4"},
		"--until 6 --warm-up 4":          {"s count 3 4 6 5", "warm-up 4, until 6"},
		"--replication 7 --seed 2":       {"1 replication, 5 events, seed 2"},
		"--set c.amount.value=2":         {"c.count 8"},
		"--set c.step=1/0.0 --until inf": {"2 events, until the end"},
		"--verbose":                      {"time 0.0000: c.Run, priority highest hello"},
		"--sweep c.step=1,2 --sweep c.amount=Uniform(1,1),Constant(3) --workers 3": {"s count 2 Uniform(1,1) 3 0 2 1", "s count 1 Constant(3) 5 0 12 6", "at each of 4 points"},
	} {
		stdout, _ := command(t, 0, "run A.xml "+flags)
		wantParts(t, stdout, want...)
	}
	if _, stderr := command(t, 0, "run A.xml --quiet --csv out.csv --sweep c.step=2"); stderr != "" {
		t.Errorf("it prints %s", stderr)
	}
	table, _ := os.ReadFile("out.csv")
	wantParts(t, string(table), "statistic,property,c.step,replications,count,mean,half_width,low,high,min,max s,count,2,2,3,1,0,1,1,0,2")
}

func TestRunFindsEventGraphsOnThePath(t *testing.T) {
	enterCounter(t)
	saveModel(t, "apart/A.xml", counterAssembly)
	_, stderr := command(t, 1, "run apart/A.xml")
	wantParts(t, stderr, "there is no event graph examples.Counter", "--path")
	command(t, 0, "run apart/A.xml --path .")
}

func TestWrongCallsAndBadInput(t *testing.T) {
	enterCounter(t)
	for status, cases := range map[int]map[string]string{
		2: {
			"run": "assembly", "check": "file", "gen": "file", "run A.xml --until=-1": "--until is -1", "run A.xml --until NaN": "--until is NaN",
			"run A.xml --replications 0": "1 or more", "run A.xml --workers 0": "1 or more", "run A.xml --seed x": "--seed", "run A.xml --warm-up inf": "--warm-up",
			"run A.xml --quiet --verbose": "at odds", "run A.xml --replication 1 --replications 2": "leave one out",
			"run A.xml --set c.step": "sets nothing", "run A.xml --set c.step=1 --sweep c.step=2": "given twice",
		},
		1: {
			"run None.xml": "None.xml: cannot read it", "run Counter.xml": "must be a Viskit assembly", "run A.xml --path none": "none is on the path",
			"run A.xml --warm-up 4": "the warm-up must end first", "run A.xml --sweep c.step=1,x": "c.step cannot be x", "run A.xml --set c.stp=1": `did you mean "c.step"?`,
			"run A.xml --set c.step=-1 --replications 1": `entity "c", event Run, at time 0: it schedules Tick with the negative delay -1`,
			"run A.xml --csv none/a.csv":                 "there is no folder none", "run A.xml --csv .": "it is a folder", "run A.xml --csv Counter.xml": "a part of the model",
			"gen A.xml -o A.xml": "a part of the model", "gen A.xml --package a-b": "cannot be the name",
		},
	} {
		for line, want := range cases {
			stdout, stderr := command(t, status, line)
			if wantParts(t, stderr, want); stdout != "" || strings.Contains(stderr, "goroutine") {
				t.Errorf("%s prints %s%s", line, stdout, stderr)
			}
		}
	}
}

func TestAFaultLeavesPartialResults(t *testing.T) {
	enterCounter(t)
	saveModel(t, "Counter.xml", strings.Replace(counterGraph, `<Event name="Run"><Code>`, `<StateVariable name="runs" type="int"/><Event name="Run"><Code>sizes[runs++] = 1;`, 1))
	stdout, stderr := command(t, 1, "run A.xml --replications 5 --json")
	wantParts(t, fmt.Sprint(decoded(t, stdout)), "partial:true", "c.runs:2")
	wantParts(t, stderr, "what the last left in c.runs", `replication 2: entity "c", event Run, at time 0: index out of range`)
}

func TestCheck(t *testing.T) {
	enterCounter(t)
	saveModel(t, "Bad.xml", strings.NewReplacer(`"Counter"`, `"Bad"`, "count + amount", "count + amout").Replace(counterGraph))
	if stdout, stderr := command(t, 0, "check A.xml Counter.xml"); stdout != "A.xml: the assembly is sound\nCounter.xml: the event graph is sound\n" || stderr != "" {
		t.Errorf("got %s%s", stdout, stderr)
	}
	stdout, stderr := command(t, 1, "check --json A.xml Bad.xml")
	wantParts(t, fmt.Sprint(decoded(t, stdout)), "ok:true", "settings:[c.amount c.amount.value c.step]", "event:Tick expression:count + amout.generate() file:Bad.xml line:6")
	wantParts(t, stderr, "Bad.xml:6: event Tick: in `count + amout.generate()`: unknown name \"amout\"; did you mean \"amount\"?", "1 of 2 cannot run")
}

func TestGen(t *testing.T) {
	enterCounter(t)
	source, _ := command(t, 0, "gen A.xml")
	wantParts(t, source, "package main", "func main()", "func NewCounter(")
	stdout, _ := command(t, 0, "gen A.xml -o main.go")
	if written, _ := os.ReadFile("main.go"); string(written) != source || stdout != "" {
		t.Errorf("it prints %q, and writes %s", stdout, written)
	}
	stdout, _ = command(t, 0, "gen Counter.xml --package parts --json")
	wantParts(t, fmt.Sprint(decoded(t, stdout)["source"]), "package parts", "type Counter struct")
}

func TestSplitValues(t *testing.T) {
	want := []string{"1", "Gamma(2, 0.8)", "[1, 2]", `"a,(b"`, `"\","`, "{3,4}", ""}
	if got := splitValues(strings.Join(want, ", ")); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAModelsLineClearsTheLineOfProgress(t *testing.T) {
	var terminal strings.Builder
	o := newOutput(&terminal)
	_, _ = fmt.Fprint(progressLine{o}, "50%")
	_, _ = fmt.Fprint(o, "a")
	_, _ = fmt.Fprint(o, "b\n")
	if err := o.Flush(); err != nil || terminal.String() != "50%\r\x1b[Kab\n" {
		t.Errorf("got %q, %v", &terminal, err)
	}
}
