// Command monolith runs the junction's three models in one process, to show what
// federating them costs.
package main

import (
	"flag"
	"fmt"

	"github.com/tactus-rti/tactus/examples/trafficlight/junction"
)

func main() {
	until := flag.Float64("until", 3600, "the end of the run, in seconds")
	seed := flag.Int64("seed", 1, "the seed")
	flag.Parse()
	cars, people := junction.NewCars(*seed), junction.NewPedestrians(*seed+1)
	junction.Simulate(new(junction.Controller), cars, people, *until)
	fmt.Printf("main road:   %v\nside street: %v\ncrossing:    %v\n", cars.Waits(junction.Main), cars.Waits(junction.Side), people.Waits)
}
