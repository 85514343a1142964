package viskit_test

import (
	"context"
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/viskit"
)

const fuzzedGraph = `<SimEntity name="G">
	<Parameter name="v" type="RandomVariate"/>
	<StateVariable name="n" type="int"/><StateVariable name="x" type="double"/><StateVariable name="o" type="Object"/>
	<StateVariable name="a" type="int[3]"/><StateVariable name="q" type="LinkedList&lt;Entity&gt;"/>
	<Event name="Run"><Code>;</Code></Event>
</SimEntity>`

// largeArray keeps the fuzzer from the memory that a model may rightly ask for.
var largeArray = regexp.MustCompile(`new[^;({]*\[\s*([^\d\]\s]|\d[^\]])`)

// FuzzJava checks a text as statements and as an expression, and then generates and runs what is sound.
func FuzzJava(f *testing.F) {
	for _, c := range javaCases(f) {
		f.Add(c.code)
	}
	f.Add(`q.isEmpty() ? v.generate() * a[n] : q.getFirst().getAge() + ((DiscreteRandomVariate) v).generateInt()`)
	f.Add(`q.add(new Entity()); o = q.poll(); firePropertyChange("p", x, getA(1)); waitDelay("Run", 1, Priority.LOW, o); interrupt("Run");`)
	f.Add("n > 0" + strings.Repeat(" != true == x < 1", 60)) // a rewriting that reads twice would never end
	f.Fuzz(func(t *testing.T, text string) {
		for _, java := range []string{text, "o = " + text} {
			d := parse(t, fuzzedGraph)
			d.Root().Elements("Event")[0].Children[0].Children[0].Text = java
			m, err := new(viskit.Library).Check("G.xml", d)
			if err != nil {
				continue
			} else if _, err := m.Go(""); err != nil {
				t.Fatal(err)
			}
			var sim eventgraph.Sim
			if err := m.Instantiate(sim.NewEntity("g"), random.Must(random.PCG(1), "Poisson", 1)); err != nil {
				t.Fatal(err)
			} else if largeArray.MatchString(java) {
				continue
			}
			ctx, cancel := context.WithCancel(t.Context())
			cancel() // so that a loop ends after one pass
			_, err = sim.Step(ctx)
			if fault, ok := errors.AsType[*eventgraph.Fault](err); !ok || strings.Contains(fault.Error(), "interface conversion") || strings.Contains(fault.Error(), "reflect") {
				t.Fatalf("the interpreter has failed: %v", err)
			}
		}
	})
}
