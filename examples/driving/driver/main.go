// Command driver stands for a driving simulator. A script works its pedals.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/ambassador/stepped"
	"github.com/tactus-rti/tactus/ambassador/world"
	"github.com/tactus-rti/tactus/examples/driving/road"
)

type message = ambassador.Message[float64]

type properties struct {
	Speed  float64
	Script []struct{ At, Acceleration float64 } // in order of time
}

// driver is a [stepped.Model]. It never looks at the wall clock: the RTI keeps the pace.
type driver struct {
	properties
	world *world.World[float64]
	car   *road.Vehicle
	now   float64
}

func main() {
	log.SetFlags(0)
	var d driver
	if err := ambassador.Properties(&d.properties); err != nil {
		log.Fatal(err)
	}
	var config ambassador.Config[float64]
	world.Declare(&config, road.Class)
	if err := stepped.Run(context.Background(), config, &d, stepped.Period[float64]{Length: "1", Complete: d.showSpeed}); err != nil {
		log.Fatal(err)
	}
}

func (d *driver) Initialize(ctx context.Context, mb *ambassador.Mailbox[float64], phase int, messages []message) error {
	if phase > 1 {
		_, err := d.world.Apply(messages)
		return err
	}
	d.world = world.New(mb)
	vehicles, err := world.Collect[road.Vehicle](ctx, d.world, road.Class)
	if err != nil {
		return err
	}
	if d.car, err = vehicles.Add(road.Driven, road.Vehicle{Speed: d.Speed}); err != nil {
		return err
	}
	return d.world.SendInitial(ctx)
}

func (d *driver) Execute(ctx context.Context, to float64, messages []message) error {
	// This brings in the traffic, which a real simulator would draw in its mirrors.
	if _, err := d.world.Apply(messages); err != nil {
		return err
	}
	d.car.Move(d.pedals(), to-d.now)
	d.now = to
	return d.world.Send(ctx, to)
}

func (d *driver) pedals() (acceleration float64) {
	for _, line := range d.Script {
		if line.At <= d.now {
			acceleration = line.Acceleration
		}
	}
	return acceleration
}

// showSpeed writes to standard error, which rtid run shows while the run goes on.
func (d *driver) showSpeed(_ context.Context, second int64) error {
	log.Printf("%2d s: %4.1f m/s", second, d.car.Speed)
	return nil
}

func (d *driver) Terminate(context.Context, []message) error {
	fmt.Printf("drove %.0f m, and ended at %.1f m/s\n", d.car.Position, d.car.Speed)
	return nil
}
