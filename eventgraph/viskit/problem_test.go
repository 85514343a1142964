package viskit_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph/viskit"
)

// checkProblem wants one problem, which starts with a text.
func checkProblem(t *testing.T, graph, assembly, want string) {
	t.Helper()
	path := project(t, graph, assembly)
	m, err := new(viskit.Library).Open(path)
	if (err == nil) != strings.Contains(want, ": warning") {
		t.Errorf("got the error %v, want %s", err, want)
		return
	} else if err == nil {
		err = m.Warnings
	}
	if got := strings.ReplaceAll(err.Error(), filepath.Dir(path)+string(filepath.Separator), ""); !strings.HasPrefix(got, want) || strings.Contains(got, "\n") {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

const fields = `<Parameter name="k" type="int"/><StateVariable name="count" type="int"/><StateVariable name="queue" type="LinkedList&lt;Entity&gt;"/>`

var withK = entity("g", "examples.G", terminals("int", "1"))

func TestProblemsOfAnEvent(t *testing.T) {
	for content, want := range map[string]string{
		`<StateTransition state="count"><Assignment value="cuont + 1"/></StateTransition>`: "event Go: in `cuont + 1`: unknown name \"cuont\"; did you mean \"count\"?",
		`<StateTransition state="count"><Assignment value="0.5"/></StateTransition>`:       "event Go: in `0.5`: the type is double where int is needed",
		`<StateTransition state="queue"><Operation method="add(1)"/></StateTransition>`:    "event Go: in `add(1)`: the type is int where Entity is needed",
		`<StateTransition state="queue"><Operation method="size(1)"/></StateTransition>`:   "event Go: in `size(1)`: a list's size does not take 1 arguments",
		`<StateTransition state="k"><Assignment value="1"/></StateTransition>`:             "event Go: k is a parameter",
		`<StateTransition state="cont"><Assignment value="1"/></StateTransition>`:          `event Go: there is no state variable "cont"; did you mean "count"?`,
		`<StateTransition state="count"/>`:                                                 "event Go: the transition of count needs one",
		`<Schedule event="Go" condition="count"/>`:                                         "event Go: in `count`: the type is int where boolean is needed",
		`<Schedule event="Go" delay="k.generate()"/>`:                                      "event Go: in `k.generate()`: int has no methods",
		`<Schedule event="Go" delay="(1 +"/>`:                                              "event Go: in `(1 +`: it ends where a value is expected",
		`<Schedule event="Go" priority="HIHG"/>`:                                           "event Go: in `HIHG`: unknown priority \"HIHG\"; did you mean \"HIGH\"?",
		`<Schedule delay="1"/>`:                                                            "event Go: <Schedule> needs the attribute event",
		`<Shedule event="Go"/>`:                                                            "event Go: <Event> cannot have a <Shedule>",
		`<LocalVariable name="p" type="java.awt.Point" value="null"/>`:                     "event Go: in `java.awt.Point`: it needs the Java class java.awt.Point",
		`<Argument name="a" type="int"/><LocalVariable name="a" type="int"/>`:              "event Go: in `a`: \"a\" is declared twice",
		code("count = (int) my.Tables.size();"):                                            "event Go: in `count = (int) my.Tables.size();`: it needs the Java class my.Tables",
		code("k++;"):                                                                       "event Go: in `k++;`: k is a parameter",
		code(`System.out.printf("%d", 0.5);`):                                              "event Go: in `System.out.printf(\"%d\", 0.5);`: the format's %d needs an int",
		code("switch (k) { case 1: case 1: }"):                                             "event Go: in `switch (k) { case 1: case 1: }`: the switch has this case twice",
		code("switch (k) { case 1: continue; }"):                                           "event Go: in `switch (k) { case 1: continue; }`: continue is outside a loop",
		code("if ((new Long[k])[0] == null);"):                                             "event Go: in `if ((new Long[k])[0] == null);`: an array of boxes or of strings cannot hold null",
		code("count + 1;"):                                                                 "event Go: in `count + 1;`: a value is computed and not used",
		code("break;"):                                                                     "event Go: in `break;`: break is outside a loop",
		code("count = 2147483648;"):                                                        "event Go: in `count = 2147483648;`: 2147483648 does not fit",
		code("double x = Math.random();"):                                                  "event Go: in `double x = Math.random();`: Math.random would make the run unrepeatable",
		code("count = " + strings.Repeat("(", 100000)):                                     "event Go: in `count = " + strings.Repeat("(", 112) + "...`: it is nested too deeply",
		`<Schedule event="Go"><EdgeParameter value="1"/></Schedule>`:                       "warning: event Go: the edge to Go(int) matches no event",
		`<Cancel event="Stop"/>`:                                                           "warning: event Go: the edge to Stop() matches no event",
		`<Schedule event="Go" dealy="1"/>`:                                                 "warning: event Go: <Schedule> has the attribute dealy",
	} {
		checkProblem(t, fields+"\n<Event name=\"Go\">\n"+content+"</Event>", withK, "G.xml:4: "+want)
	}
}

func TestProblemsOfAnEventGraph(t *testing.T) {
	for content, want := range map[string]string{
		"<Event name=\"Run\"><Code>\nint n = 1;\nn = m;\n</Code></Event>":    "G.xml:4: event Run: in `n = m;`: unknown name",
		"<Event name=\"Run\"><Code><!-- a\nb -->\nint n = m;</Code></Event>": "G.xml:4: event Run: in `int n = m;`: unknown name",
		"<Event name=\"Go_1\"/>\n<Event name=\"Go_2\"/>":                     "G.xml:3: event Go_2: there is already an event Go()",
		code("int helper() { return 1; }"):                                   "G.xml:2: in `int helper() { return 1; }`: a code block outside any event",
		`<StateVariable name="m" type="HashMap"/>` + onRun("m.clear();"):     "G.xml:2: in `HashMap`: it needs the Java class HashMap",
		`<StateVariable name="a" type="int[-1]"/>`:                           `A.xml:2: entity "g": an array cannot have the length -1`,
		`<StateVariable name="a" type="int[1 / 0]"/>`:                        `A.xml:2: entity "g": division by zero`,
		"<Event>": "G.xml:3: malformed XML",
	} {
		checkProblem(t, content, oneEntity, want)
	}
}

func TestProblemsOfAnAssembly(t *testing.T) {
	door := func(variate string) string { return entity("d", "simkit.examples.ArrivalProcess", variate) }
	good := door(factory("Constant", terminals("int", "1")))
	tally := `<PropertyChangeListener name="t" type="simkit.stat.SimpleStatsTally">` + terminals("String", "count") + "</PropertyChangeListener>"
	for content, want := range map[string]string{
		entity("h", "examples.G", ""):                                                          `entity "h": wrong number of parameters: examples.G takes 1 (int k), and is given 0`,
		entity("h", "examples.G", terminals("double", "1.5")):                                  "entity \"h\": in `1.5`: parameter k: the type is double",
		entity("h", "examples.G", terminals("int", "1 / 0")):                                   "entity \"h\": in `1 / 0`: division by zero",
		entity("h", "examples.G", `<TerminalParameter linkRef="x"/>`):                          `entity "h": parameter k: there is no link "x"`,
		entity("h", "examples.G", factory("Constant", "")):                                     `entity "h": parameter k: it is given a variate`,
		entity("h", "diskit.Mover", ""):                                                        `entity "h": there is no event graph diskit.Mover`,
		withK:                                                                                  `the name "g" is used twice`,
		door(factory("Gamma", terminals("Object...", "0, 1"))):                                 `entity "d": Gamma(0, 1): shape must be above 0`,
		door(factory("Gamma", terminals("double", "1"))):                                       `entity "d": Gamma(1): wrong number of parameters`,
		door(factory("Gama", "")):                                                              `entity "d": there is no distribution "Gama"`,
		door(factory("Constant", terminals("int", "1", "long", "0"))):                          "entity \"d\": in `0`: parameter interarrivalTime: a seed must be",
		door(terminals("RandomVariate", "null")):                                               "entity \"d\": in `null`: parameter interarrivalTime: a variate cannot be null",
		door(`<FactoryParameter factory="my.Factory"/>`):                                       `entity "d": parameter interarrivalTime: it needs the Java class my.Factory`,
		`<SimEventListenerConnection source="g" listener="nobody"/>`:                           `there is no entity "nobody"`,
		`<PropertyChangeListener name="p" type="my.Plot"/>`:                                    `the listener "p" cannot be made: it needs the Java class my.Plot`,
		`<PropertyChangeListenerConnection source="g" listener="p"/>`:                          `there is no property-change listener "p"`,
		`<Schedule stopTime="-1"/>`:                                                            "stopTime is -1",
		`<Schedule numberReplications="1.5"/>`:                                                 `numberReplications is "1.5"`,
		`<Schedule numberReplications="99999999999999999999"/>`:                                `numberReplications is "9999`,
		good + `<SimEventListenerConnection source="d" listener="g"/>`:                         "warning: g will hear nothing from d",
		good + `<Adapter from="d" eventHeard="Arival" to="g" eventSent="Go"/>`:                 "warning: the adapter will hear nothing",
		good + `<Adapter from="d" eventHeard="Arrival" to="g" eventSent="No"/>`:                "warning: the adapter will do nothing: in g",
		good + `<Adapter from="d" eventHeard="Arrival" to="g" eventSent="Go"/>`:                "warning: the adapter will do nothing: d.Arrival and g.Go have different arguments",
		tally + `<PropertyChangeListenerConnection source="g" listener="t"/>`:                  `warning: "t" will get nothing`,
		tally + `<PropertyChangeListenerConnection source="g" listener="t" property="queue"/>`: `warning: the statistic "t" will get nothing here`,
	} {
		checkProblem(t, fields+`<Event name="Go"><Argument name="n" type="int"/></Event>`, withK+"\n"+content, "A.xml:3: "+want)
	}
}

func TestWhatIsNoAssemblyIsRefused(t *testing.T) {
	var library viskit.Library
	folder := filepath.Dir(project(t, "", ""))
	write(t, filepath.Join(folder, "other.xml"), "<html/>")
	for name, want := range map[string]string{"none.xml": "cannot read it", "": "cannot read it", "other.xml": "its root is <html>", "G.xml": "must be a Viskit assembly"} {
		m, err := library.Open(filepath.Join(folder, name))
		if err == nil {
			_, err = m.Experiment()
		}
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}
