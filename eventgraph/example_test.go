package eventgraph_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
)

type Arrivals struct {
	*eventgraph.Entity
	Count   *eventgraph.Var[int]
	arrival eventgraph.Event
}

func NewArrivals(e *eventgraph.Entity, gap random.Variate) *Arrivals {
	a := &Arrivals{Entity: e, Count: eventgraph.State(e, "count", 0)}
	eventgraph.On(e, "Run", func() { a.arrival.Schedule(gap.Generate()) })
	a.arrival = eventgraph.On(e, "Arrival", func() {
		a.Count.Set(a.Count.Value + 1)
		a.arrival.Schedule(gap.Generate())
	})
	return a
}

// Each gap is -1.25 ln U, for Simkit's first three uniform numbers.
func Example() {
	var streams random.Streams
	sim := eventgraph.Sim{Output: os.Stdout, Verbose: true}
	NewArrivals(sim.NewEntity("door"), random.Must(streams.Shared(), "Exponential", 1.25))
	if err := sim.Run(context.Background(), 0.28); err != nil {
		log.Fatal(err)
	}
	// Output:
	// time 0.0000: door.Run, priority highest
	//     event list:
	//           0.2521  door.Arrival
	// time 0.2521: door.Arrival
	//     event list:
	//           0.2533  door.Arrival
	// time 0.2533: door.Arrival
	//     event list:
	//           1.0941  door.Arrival
}

func ExampleEvent1_Cancel() {
	var sim eventgraph.Sim
	e := sim.NewEntity("shop")
	leave := eventgraph.On1(e, "Leave", func(customer int) { fmt.Println("customer", customer, "leaves at", e.Now()) })
	eventgraph.On(e, "Run", func() {
		leave.Schedule(1, 7)
		leave.Schedule(2, 8)
		leave.Cancel(7)
	})
	if err := sim.Run(context.Background(), 10); err != nil {
		log.Fatal(err)
	}
	// Output: customer 8 leaves at 2
}

func ExampleEntity_Adapt() {
	var sim eventgraph.Sim
	door, bell := NewArrivals(sim.NewEntity("door"), random.Must(nil, "Constant", 2)), sim.NewEntity("bell")
	eventgraph.On(bell, "Ring", func() { fmt.Println("ring at", bell.Now()) })
	bell.Adapt(door, "Arrival", "Ring")
	sim.StopAfter(2, door, "Arrival")
	if err := sim.Run(context.Background(), 100); err != nil {
		log.Fatal(err)
	}
	// Output:
	// ring at 2
	// ring at 4
}
