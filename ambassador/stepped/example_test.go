package stepped_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/ambassador/stepped"
	"github.com/tactus-rti/tactus/rti"
)

// tank loses a tenth of its water in each step.
type tank struct{ level, now float64 }

func (t *tank) Initialize(context.Context, *ambassador.Mailbox[float64], int, []ambassador.Message[float64]) error {
	t.level = 100
	return nil
}

func (t *tank) Execute(_ context.Context, to float64, _ []ambassador.Message[float64]) error {
	t.level, t.now = t.level*0.9, to
	return nil
}

func (t *tank) Terminate(context.Context, []ambassador.Message[float64]) error { return nil }

func ExampleRun() {
	server, err := rti.Start(rti.Options{}) // rtid run does this, and gives the step and the end
	if err != nil {
		log.Fatal(err)
	}
	t := &tank{}
	daily := stepped.Period[float64]{Length: "1", Complete: func(_ context.Context, day int64) error {
		fmt.Printf("day %d ends at %v with %.1f litres\n", day, t.now, t.level)
		return nil
	}}
	config := ambassador.Config[float64]{RTI: server.URL(), Federation: "tank", Step: "0.05", Until: new(2.0)}
	fmt.Println(stepped.Run(context.Background(), config, t, daily), server.Close())
	// Output:
	// day 1 ends at 1 with 12.2 litres
	// day 2 ends at 2 with 1.5 litres
	// <nil> <nil>
}
