package stats

import (
	"fmt"

	"github.com/tactus-rti/tactus/eventgraph"
)

// Dumper is a watcher that prints each change to the Sim's Output.
type Dumper struct{ _ byte } // it has a size so that two dumpers are two watchers

// Changed prints a change.
func (*Dumper) Changed(c eventgraph.Change) {
	sim := c.Source.Sim()
	if sim.Output == nil {
		return
	}
	if c.Index >= 0 {
		c.Name = fmt.Sprintf("%s[%d]", c.Name, c.Index)
	}
	sim.Print(fmt.Sprintf("%s.%s: %v\n", c.Source.Name(), c.Name, c.Value))
}
