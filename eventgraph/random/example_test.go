package random_test

import (
	"fmt"
	"log"

	"github.com/tactus-rti/tactus/eventgraph/random"
)

func ExampleNew() {
	var streams random.Streams
	trace := random.Must(streams.Shared(), "Trace", []float64{1.5, 2})
	fmt.Println(trace.Generate(), trace.Generate(), trace.Generate())
	_, err := random.New(streams.Shared(), "Uniform", 2, 1)
	fmt.Println(err)
	// Output:
	// 1.5 2 NaN
	// Uniform(2, 1): low must not be above high
}

func ExampleCatalog_AddDistribution() {
	var catalog random.Catalog
	catalog.AddDistribution("Die", random.Distribution{
		Forms: [][]string{{"sides"}},
		New: func(g random.Generator, p random.Parameters) (random.Variate, error) {
			return random.DiscreteFunc(func() int { return 1 + int(p.Numbers["sides"]*g.Float64()) }), nil
		},
	})
	die, err := catalog.Variate(new(random.Streams).Shared(), "Die", 6)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(die.Generate(), die.Generate(), die.Generate())
	// Output: 5 6 4
}
