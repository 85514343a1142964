package timemgmt_test

import (
	"fmt"
	"log"

	"github.com/tactus-rti/tactus/timemgmt"
)

func ExampleCoordinator() {
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	names := []string{"signal", "car"}
	c := timemgmt.NewCoordinator[string](timemgmt.Integer64)
	signal, car := c.Join(0, names[0]), c.Join(1, names[1])
	check(c.EnableRegulation(signal, 1))
	check(c.EnableConstraint(car))
	events := c.Settle(nil)

	check(signal.Clock().CheckSend(5))
	c.Enqueue(signal, car, 5, "green")
	check(c.Advance(car, timemgmt.NextMessageRequest, 60))
	events = c.Settle(events)
	fmt.Println("car waits for", c.WaitsFor(car)[0].Name())

	check(c.Advance(signal, timemgmt.TimeAdvanceRequest, 10))
	for _, e := range c.Settle(events) {
		switch e.Kind {
		case timemgmt.Deliver:
			fmt.Println(names[e.Federate], "receives", e.Message, "at", e.Time)
		case timemgmt.Grant:
			fmt.Println(names[e.Federate], "is granted", e.Time)
		}
	}
	// Output:
	// car waits for signal
	// signal is granted 10
	// car receives green at 5
	// car is granted 5
}
