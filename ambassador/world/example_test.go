package world_test

import (
	"context"
	"errors"
	"fmt"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/ambassador/world"
	"github.com/tactus-rti/tactus/rti"
)

// Two models, which would usually be two programs, share a ship.
func Example() {
	type Ship struct {
		CargoTons int
		Berth     string
	}
	ctx := context.Background()
	server := must(rti.Start(rti.Options{}))
	join := func(name string) (*ambassador.Mailbox[int64], *world.World[int64], *world.Collection[Ship]) {
		config := ambassador.Config[int64]{RTI: server.URL(), Federation: "port", Name: name, FOM: portFOM(), Lookahead: 10}
		world.Declare(&config, "Ship")
		mb := must(ambassador.Join(ctx, config))
		w := world.New(mb)
		return mb, w, must(world.Collect[Ship](ctx, w, "Ship"))
	}
	port, portWorld, portShips := join("port")
	lift, liftWorld, liftShips := join("lift")

	liftShips.OnAdd(func(key string, ship *Ship) {
		fmt.Printf("lift: %s is at berth %s\n", key, ship.Berth)
		ship.CargoTons -= 40
	})
	portShips.OnChange(func(key string, ship *Ship, old Ship) {
		fmt.Printf("port: %s went from %d to %d tons\n", key, old.CargoTons, ship.CargoTons)
	})

	must(portShips.Add("Aurora", Ship{CargoTons: 100, Berth: "north"}))
	succeed(portWorld.Send(ctx, 10))
	succeed(port.Federate().ModifyLookahead(ctx, 20)) // so that the lift can go first

	_, messages, err := lift.Advance(ctx, 10)
	succeed(err)
	must(liftWorld.Apply(messages))
	succeed(liftWorld.Send(ctx, 20))
	succeed(lift.Resign(ctx))

	_, messages, err = port.Advance(ctx, 20)
	succeed(err)
	must(portWorld.Apply(messages))
	succeed(errors.Join(port.Resign(ctx), server.Close()))
	// Output:
	// lift: Aurora is at berth north
	// port: Aurora went from 100 to 60 tons
}
