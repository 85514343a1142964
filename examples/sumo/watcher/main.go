// Command watcher is a passive federate that counts SUMO's vehicles. It subscribes
// to the traffic-light model's Car, and so needs to know nothing of SUMO.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/examples/trafficlight/junction"
)

type tally struct {
	discovered, removed int
	stopped             map[string]bool
}

func main() {
	log.SetFlags(0)
	ctx := context.Background()
	mb, err := ambassador.Join(ctx, ambassador.Config[float64]{Unregulated: true, Subscribe: []string{"Car"}})
	if err != nil {
		log.Fatal(err)
	}
	cars := tally{stopped: map[string]bool{}}
	if err := mb.Finish(ctx, cars.watch(ctx, mb)); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d vehicles came, %d had to stop, %d left\n", cars.discovered, len(cars.stopped), cars.removed)
}

func (t *tally) watch(ctx context.Context, mb *ambassador.Mailbox[float64]) error {
	for !mb.Done() {
		_, messages, err := mb.Next(ctx, mb.Until())
		if err != nil {
			return err
		}
		for _, m := range messages {
			switch m.Kind {
			case ambassador.Discover:
				t.discovered++
			case ambassador.Reflect:
				var car junction.Car
				if err := m.Decode(&car); err != nil {
					return err
				}
				if car.Stopped {
					t.stopped[m.Object] = true
				}
			case ambassador.Remove:
				if m.Timestamped { // the rest go only because SUMO resigns
					t.removed++
				}
			}
		}
	}
	return nil
}
