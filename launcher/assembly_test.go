package launcher

import (
	"fmt"
	"io"
	"maps"
	"os"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph/experiment"
	"github.com/tactus-rti/tactus/eventgraph/viskit"
)

// enterTandem changes to a copy of the example.
func enterTandem(t *testing.T) {
	t.Helper()
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("../examples/tandem")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
}

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func measuresOf(t *testing.T, file *File, replication int) map[string]float64 {
	t.Helper()
	report, err := Run(t.Context(), file, Options{Log: io.Discard, Replication: replication})
	if err != nil {
		t.Fatal(err)
	}
	defer report.Close()
	all := map[string]float64{}
	for _, f := range report.Federates {
		maps.Copy(all, f.Measures)
	}
	return all
}

func TestTheSplitTandemEqualsTheWhole(t *testing.T) {
	enterTandem(t)
	example := strings.Replace(readText(t, "federation.yaml"), "until: 1000", "until: 100", 1)
	for name, c := range map[string]struct {
		text        string
		until       float64
		replication int
		sweep       []experiment.Axis
	}{
		"lookahead":           {example, 100, 0, nil},
		"zero lookahead":      {strings.Replace(example, "lookahead: 0.5", "lookahead: 0", 1), 100, 0, nil},
		"turns":               {strings.Replace(readText(t, "turns.yaml"), "until: 1000", "until: 100", 1), 100, 0, nil},
		"their own stop time": {strings.Replace(example, "until: 100", "", 1), 1000, 0, nil},
		"another replication": {example, 100, 2, nil},
		"a property":          {example + "    properties: {painting.servers: 3}\n", 100, 0, []experiment.Axis{{Name: "painting.servers", Values: []string{"3"}}}},
	} {
		line, err := new(viskit.Library).Open("Line.xml")
		if err != nil {
			t.Fatal(err)
		}
		whole := experiment.Experiment{Build: line.Build, Until: c.until, Replications: 1, First: c.replication, Seed: new(int64(1)), Sweep: c.sweep}
		report, err := whole.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		want := map[string]float64{}
		for _, s := range report.Points[0].Statistics {
			want[s.Name] = s.Mean
		}
		if got := measuresOf(t, mustLoad(t, c.text), c.replication); !maps.Equal(got, want) || len(got) != 3 {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestAnAssemblyUsesAClassOfTheFilesFOM(t *testing.T) {
	enterTandem(t)
	parameter := func(name, datatype string) string {
		return "<parameter><name>" + name + "</name><dataType>" + datatype + "</dataType></parameter>"
	}
	writeFile(t, "fom.xml", "<objectModel><interactions><interactionClass><name>HLAinteractionRoot</name><interactionClass><name>Order</name><order>TimeStamp</order>"+
		parameter("price", "HLAfloat32BE")+parameter("note", "HLAASCIIstring")+parameter("count", "HLAinteger16LE")+"</interactionClass></interactionClass></interactions></objectModel>")
	writeFile(t, "Till.xml", `<SimEntity name="Till"><Event name="Order"><Argument name="count" type="int"/><Argument name="price" type="double"/>
		<Code>firePropertyChange("sum", price * 100 + count);</Code></Event></SimEntity>`)
	writeFile(t, "Shop.xml", `<SimkitAssembly><SimEntity name="till" type="examples.Till"/>
		<PropertyChangeListener name="sum" type="SimpleStatsTally"><TerminalParameter type="String" value="sum"/></PropertyChangeListener>
		<PropertyChangeListenerConnection source="till" listener="sum"/></SimkitAssembly>`)
	writeFile(t, "orders.csv", "time,class,price,count\n1,Order,1.5,4\n2,Order,2.5,\n")
	file := mustLoad(t, header+"fom: fom.xml\nfederates: [{name: p, play: orders.csv}, {name: shop, assembly: Shop.xml, hears: [till.Order]}]")
	if got := measuresOf(t, file, 0)["sum"]; got != (154+250)/2 {
		t.Errorf("got %v", got)
	}
}

func TestAStringThatMayBeNullIsPublished(t *testing.T) {
	enterTandem(t)
	writeFile(t, "Sign.xml", `<SimEntity name="Sign"><StateVariable name="text" type="String"/>
		<Event name="Run"><StateTransition state="text"><Assignment value='"open"'/></StateTransition><Schedule event="Turn" delay="1"/><Schedule event="Turn" delay="2"/></Event>
		<Event name="Turn"><StateTransition state="text"><Assignment value='text == null ? "closed" : null'/></StateTransition></Event></SimEntity>`)
	writeFile(t, "Shop.xml", `<SimkitAssembly><SimEntity name="sign" type="examples.Sign"/></SimkitAssembly>`)
	measuresOf(t, mustLoad(t, header+"until: 3\nfederates: [{name: shop, assembly: Shop.xml, lookahead: 0.5, publishes: [sign.text]}, {name: r, record: signs.csv}]"), 0)
	if got := readText(t, "signs.csv"); strings.Count(got, "\n") != 3 || !strings.Contains(got, "open") || !strings.Contains(got, "closed") {
		t.Errorf("the record is\n%s", got)
	}
}

func TestAFaultInAnAssemblyFailsItsFederate(t *testing.T) {
	enterTandem(t)
	report, err := Run(t.Context(), mustLoad(t, strings.Replace(readText(t, "federation.yaml"), "lookahead: 0.5", "lookahead: 2", 1)), Options{Log: io.Discard})
	if report != nil {
		report.Close()
	}
	for _, want := range []string{"front", `entity "cutting", event StartService, at time`, "needs the lookahead of 2"} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAnAssemblysKeysAreChecked(t *testing.T) {
	enterTandem(t)
	writeFile(t, "Bad.xml", "<SimkitAssembly>\n<SimEntity name=\"s\" type=\"tandem.Source\"/></SimkitAssembly>")
	const front = "assembly: Front.xml, "
	for keys, want := range map[string]string{
		"assembly: None.xml":                                      "f.yaml:2: cannot find None.xml",
		"assembly: Station.xml":                                   "must be a Viskit assembly",
		"assembly: Bad.xml, sends: [s.Arrival]":                   `Bad.xml:2: entity "s": wrong number of parameters`,
		"run: [go], sends: [a.B]":                                 "f.yaml:2: sends goes with assembly",
		front + "run: [go]":                                       "the keys",
		front + "lookahead: -1":                                   "a time of 0 or more",
		front + "lookahead: .inf":                                 "a time of 0 or more",
		front + "sends: [cutting]":                                "as in ENTITY.EVENT",
		front + "sends: [cutting.EndService, cutting.EndService]": "twice",
		front + "sends: {cutting.EndServce: X}":                   `did you mean "EndService"?`,
		front + "sends: {cutting.EndService: }":                   "f.yaml:2:",
		front + "hears: {X: cuting.Arrival}":                      `did you mean "cutting"?`,
		front + "hears: {cutting.Arrival: Order}":                 `"Order" must name an entity and its event`,
		front + "publishes: [cutting.servers]":                    `no state variable "servers"`,
		front + "publishes: {cutting: idle}":                      "a list of state variables",
		front + "properties: {cutting.server: 2}":                 `no parameter "cutting.server"`,
		front + "properties: {cutting.serviceTime.low: 9}":        "low must not be above high",
		front + "lookahead: 1}]\ntime: integer\nuntil: 1\n#":      "write `time: float`",
	} {
		if _, err := load(t, header+"federates: [{name: a, "+keys+"}]"); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", keys, err, want)
		}
	}
	file := mustLoad(t, strings.Replace(readText(t, "federation.yaml"), "{Handoff:", "{Handof:", 1))
	if got := fmt.Sprint(file.Warnings); !strings.Contains(got, `"back" hears Handof, which nobody sends`) {
		t.Errorf("the warnings are %s", got)
	}
}
