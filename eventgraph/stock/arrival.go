// Package stock has ready-made components. Their events and properties have the names that
// Simkit's examples give them. Each constructor fills in a new entity.
package stock

import (
	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
)

// ArrivalProcess schedules the event Arrival again and again, until it hears StopArrivals.
type ArrivalProcess struct {
	*eventgraph.Entity
	NumberArrivals *eventgraph.Var[int]
}

// NewArrivalProcess returns an arrival process with these times between arrivals.
func NewArrivalProcess(e *eventgraph.Entity, interarrivalTime random.Variate) *ArrivalProcess {
	p := &ArrivalProcess{Entity: e, NumberArrivals: eventgraph.State(e, "numberArrivals", 0)}
	var arrival eventgraph.Event
	arrival = eventgraph.On(e, "Arrival", func() {
		p.NumberArrivals.Set(p.NumberArrivals.Value + 1)
		arrival.Schedule(interarrivalTime.Generate())
	})
	eventgraph.On(e, "Run", func() { arrival.Schedule(interarrivalTime.Generate()) })
	eventgraph.On(e, "StopArrivals", func() { arrival.Cancel() })
	return p
}
