package viskit_test

import (
	"context"
	"errors"
	"fmt"
	"html"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/experiment"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/viskit"
)

const everything = "testdata/everything/Everything.xml"

func TestAnEventDoesItsWorkInOrder(t *testing.T) {
	const want = `L1 1.5
func.level[0]: 1
func.level[1]: 1.5
func.lines[0]: []
func.lines[1]: []
func.name: 1
func.name: 1
func.kind[1]: true
func.jobs: [token of 0.0000]
func.seen: 1
func.lines[1]: [8]
func.level[0]: 9
L12.0 at 3.0
func.jobs: []
10.0 9.0
1.0 truefalse
func.lines[1]: []
`
	e := once(t, new(viskit.Library), everything, 10)
	e.Replications = 3
	got, p := outcome(t, e)
	if got != want {
		t.Errorf("got\n%s", got)
	}
	// Run adds 1 to the name, so that carries over.
	for name, want := range map[string]string{"func.name": "3", "func.type": "8", "func.level": "[9,1.5]", "1st door.numberArrivals": "2", "build.1:numberServed": "2"} {
		if got := string(p.State[name]); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

func TestListenersAreServedByTheirFirstConnections(t *testing.T) {
	const graph = `<Parameter name="first" type="boolean"/><Event name="Run"><Schedule event="E" condition="first"/></Event>
		<Event name="E"><Code>System.out.print(getName());</Code></Event>`
	assembly := entity("a", "examples.G", terminals("boolean", "true"))
	for _, name := range []string{"b", "c", "d"} {
		assembly += entity(name, "G", terminals("boolean", "false"))
	}
	for _, pair := range []string{"dc", "ab", "ac", "ab", "bd"} {
		assembly += fmt.Sprintf(`<SimEventListenerConnection source="%c" listener="%c"/>`, pair[0], pair[1])
	}
	if got := printed(t, project(t, graph, assembly+`<Adapter from="a" to="d" eventHeard="E" eventSent="E"/>`)); got != "adcb" {
		t.Errorf("got %s", got)
	}
}

func TestEachFormOfVariateDrawsFromItsStream(t *testing.T) {
	const graph = `<Parameter name="v" type="RandomVariate"/><Event name="Run"><Code>System.out.print((long) v.generate() + " ");</Code></Event>`
	const high, seed = "4294967296.0", "simkit.random.CongruentialSeeds.SEED[3]"
	loose, packed := terminals("double", "0", "java.lang.Double", "new Double("+high+")"), terminals("java.lang.Object[]", "new Object[] {0, "+high+"}")
	alone := `<RandomVariate><class>simkit.random.UniformVariate</class><parameter name="a" class="java.lang.Double" value="0"/>` +
		`<parameter name="b" class="java.lang.Double" value="` + high + `"/>%s</RandomVariate>`
	stream := new(random.Streams).Stream(3)
	shared, private := "3510405877 4290933890 ", "3510405877 3510405877 "
	numbered := fmt.Sprint(int64(stream.Float64()*(1<<32)), int64(stream.Float64()*(1<<32)), " ")
	for form, want := range map[string]string{
		factory("Uniform", loose):  shared,
		factory("Uniform", packed): shared,
		factory("Uniform", `<MultiParameter type="Object[]">`+loose+"</MultiParameter>"):       shared,
		factory("Uniform", terminals("int", "0", "long", "4294967296L")):                       shared,
		terminals("RandomVariate", `RandomVariateFactory.getInstance("Uniform", 0, `+high+")"): shared,
		fmt.Sprintf(alone, ""):                                                                                   shared,
		factory("Uniform", packed+terminals("long", "4357L")):                                                    private,
		factory("Uniform", loose+terminals("long", "4357")):                                                      private,
		fmt.Sprintf(alone, "<seed>4357</seed>"):                                                                  private,
		factory("Uniform", packed+terminals("long", seed)):                                                       numbered,
		factory("Uniform", terminals("Object...", "0, "+high+", "+seed)):                                         numbered,
		factory("Uniform", terminals("Object[]", "new Object[] {0, "+high+", new Long("+seed+")}")):              numbered,
		factory("Uniform", loose+`<MultiParameter type="Long">`+terminals("long", seed)+"</MultiParameter>"):     numbered,
		fmt.Sprintf(alone, `<parameter name="seed" class="long" value="`+seed+`"/>`):                             numbered,
		fmt.Sprintf(alone, `<seed value="`+seed+`"/>`):                                                           numbered,
		factory("Uniform", `<MultiParameter type="Object[]">`+loose+terminals("long", seed)+"</MultiParameter>"): numbered,
	} {
		if got := printed(t, project(t, graph, entity("a", "G", form)+entity("b", "G", form))); got != want {
			t.Errorf("%s: got %s, want %s", form, got, want)
		}
	}
	m, err := new(viskit.Library).Check("v.xml", parse(t, fmt.Sprintf(alone, "<seed>4357</seed>")))
	if err != nil {
		t.Fatal(err)
	}
	if v, err := m.NewVariate(new(random.Streams)); err != nil || v.Generate() != 3510405877 {
		t.Errorf("a variate in a file of its own: %v", err)
	}
}

func TestTheNearestEventGraphIsUsed(t *testing.T) {
	graph := func(says string) string {
		return `<SimEntity name="H" package="p">` + onRun(`System.out.print("`+says+`");`) + "</SimEntity>"
	}
	path := project(t, "", entity("h", "p.H", ""))
	folder, library := filepath.Dir(path), &viskit.Library{Path: []string{t.TempDir()}}
	write(t, filepath.Join(folder, "broken.xml"), "<")
	for _, file := range []string{folder + "/Other.xml", library.Path[0] + "/H.xml", folder + "/a/b/H.xml", folder + "/z/h.XML", folder + "/H.xml"} {
		write(t, file, graph(filepath.ToSlash(file)))
		if got, _ := outcome(t, once(t, library, path, 0)); got != filepath.ToSlash(file) {
			t.Errorf("got %s, want %s", got, file)
		}
	}
	if got := printed(t, project(t, "", `<EventGraph fileName="H.xml">`+html.EscapeString(graph("embedded"))+"</EventGraph>"+entity("h", "p.H", ""))); got != "embedded" {
		t.Errorf("got %s", got)
	}
}

func TestSettings(t *testing.T) {
	const graph = `<Parameter name="n" type="int"/><Parameter name="s" type="String"/><Parameter name="a" type="double[]"/><Parameter name="v" type="RandomVariate"/>
		<Event name="Run"><Code>System.out.print(n + s + a[0] + " " + v.generate());</Code></Event>`
	path := project(t, graph, `<TerminalParameter link="top" type="int" value="1"/>`+entity("g", "G", `<TerminalParameter linkRef="top"/>`+
		terminals("String", "s")+`<MultiParameter type="double[]">`+terminals("double", "2")+"</MultiParameter>"+factory("Constant", terminals("double", "3"))))
	for settings, want := range map[string]string{
		"top=2 * 3;g.s= a b ":       "6 a b 2.0 3.0",
		"g.a=[4, 5];g.v.value=.5":   "1s4.0 0.5",
		"g.a.0=7;g.v=Uniform(8, 8)": "1s7.0 8.0",
		"g.n=1.5":                   "g.n cannot be 1.5: the type is double",
		"g.m=1":                     `there is no parameter "g.m"`,
		"g.v=2":                     "write a variate as in",
		"g.v=Gamma(-1, 1)":          "shape must be above 0",
		"g.a=[1];g.a.0=2":           "keep one",
		"top=2;g.n=3":               "keep one",
	} {
		e := once(t, new(viskit.Library), path, 0)
		for setting := range strings.SplitSeq(settings, ";") {
			name, value, _ := strings.Cut(setting, "=")
			e.Sweep = append(e.Sweep, experiment.Axis{Name: name, Values: []string{value}})
		}
		if got, _ := outcome(t, e); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", settings, got, want)
		}
	}
	m, _ := new(viskit.Library).Open(path)
	if got := m.Settings(); !slices.Equal(got, strings.Fields("g.a g.a.0 g.n g.s g.v g.v.value top")) {
		t.Errorf("got %v", got)
	}
}

func TestXMLAndGoMixFreely(t *testing.T) {
	library := &viskit.Library{Variates: new(random.Catalog)}
	library.Variates.AddDistribution("Fixed", library.Variates.Distributions()["ConstantInteger"])
	library.Register("my.Source", func(e *eventgraph.Entity, sizes []int, extra random.Discrete) error {
		eventgraph.On(e, "Run", func() { eventgraph.On1[int](e, "Order", nil).Schedule(1, sizes[0]+extra.GenerateInt()) })
		if len(sizes) == 0 {
			return errors.New("it needs a size")
		}
		return nil
	}, "sizes", "extra")
	const graph = `<Event name="Order"><Argument name="n" type="Integer"/><Code>System.out.print(n);</Code></Event>`
	source := func(sizes, distribution string) string {
		return project(t, graph, oneEntity+`<SimEventListenerConnection source="s" listener="g"/>`+
			entity("s", "my.Source", terminals("int[]", sizes)+factory(distribution, terminals("int", "2"))))
	}
	if got, _ := outcome(t, once(t, library, source("{5}", "Fixed"), 1)); got != "7" {
		t.Errorf("got %s", got)
	}
	for path, want := range map[string]string{source("{}", "Fixed"): `A.xml:2: entity "s": it needs a size`, source("{5}", "Constant"): "a variate of whole numbers"} {
		if _, err := library.Open(path); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

type cancelOnWrite context.CancelFunc

func (cancel cancelOnWrite) Write(text []byte) (int, error) { cancel(); return len(text), nil }

func TestAnEndlessLoopCanBeInterrupted(t *testing.T) {
	for _, loop := range []string{"while (true) {}", "for (;;) continue;", "do {} while (1 > 0);"} {
		ctx, cancel := context.WithCancel(t.Context())
		e := once(t, new(viskit.Library), project(t, onRun("System.out.println();"+loop), oneEntity), 1)
		e.Output = cancelOnWrite(cancel)
		if _, err := e.Run(ctx); !errors.Is(err, context.Canceled) || !strings.Contains(err.Error(), "event Run") {
			t.Errorf("%s: got %v", loop, err)
		}
	}
}

func ExampleModel_Instantiate() {
	source, err := new(viskit.Library).Open("../../examples/tandem/Source.xml")
	if err != nil {
		log.Fatal(err)
	}
	var sim eventgraph.Sim
	orders := sim.NewEntity("orders")
	if err := source.Instantiate(orders, random.Must(nil, "Constant", 4)); err != nil {
		log.Fatal(err)
	}
	orders.Hear("Arrival", func(n eventgraph.Notice) { fmt.Println(n, "at", n.Time) })
	if err := sim.Run(context.Background(), 10); err != nil {
		log.Fatal(err)
	}
	// Output:
	// orders.Arrival(token of 4.0000) at 4
	// orders.Arrival(token of 8.0000) at 8
}

func ExampleDocument() {
	d, err := viskit.ParseDocument("G.xml", []byte(`<SimEntity name='G'> <!-- kept --> <Event name='Go'/> </SimEntity>`))
	if err != nil {
		log.Fatal(err)
	}
	d.Root().Elements("Event")[0].Set("name", "Stop")
	_, _ = os.Stdout.Write(d.Bytes())
	// Output: <SimEntity name='G'> <!-- kept --> <Event name="Stop"/> </SimEntity>
}

func TestASeedMayBeBoxed(t *testing.T) {
	draw := func(seed string) string {
		return printed(t, project(t, `<Parameter name="v" type="RandomVariate"/>`+onRun("System.out.print(v.generate());"),
			entity("g", "examples.G", factory("Uniform", terminals("double", "0", "double", "1")+seed))))
	}
	// The first output of Simkit's generator from its default seed.
	want := fmt.Sprint(3510405877.0 / (1 << 32))
	for _, seed := range []string{
		terminals("long", "4357L"), terminals("java.lang.Long", "4357"), terminals("Long", "new Long(4357L)"),
		`<MultiParameter type="java.lang.Long">` + terminals("long", "4357") + "</MultiParameter>",
	} {
		if got, other := draw(seed), draw(strings.Replace(seed, "4357", "4358", 1)); got != want || other == want {
			t.Errorf("%s: got %s, and from the next seed %s; want %s from the first alone", seed, got, other, want)
		}
	}
}
