// Command control is the federate that watches the machines' wear, and has each
// serviced before it breaks down.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"

	"github.com/tactus-rti/tactus/ambassador"
)

// reaction is the minutes until an order reaches the plant, and so the lookahead.
const reaction = 1.0

type machine struct {
	State string
	Wear  float64
}

type service struct{ Machine string }

func main() {
	log.SetFlags(0)
	limit := flag.Float64("wear", 0.5, "the wear at which to order a service; a machine breaks down at 1")
	flag.Parse()
	ctx := context.Background()
	mb, err := ambassador.Join(ctx, ambassador.Config[float64]{
		Lookahead: reaction, Publish: []string{"Service"}, Subscribe: []string{"Machine"},
	})
	if err != nil {
		log.Fatal(err)
	}
	orders, err := control(ctx, mb, *limit)
	if err := mb.Finish(ctx, err); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d services ordered\n", orders)
}

func control(ctx context.Context, mb *ambassador.Mailbox[float64], limit float64) (orders int, err error) {
	ordered := map[string]bool{} // a machine goes on reporting its wear until the service is done
	for !mb.Done() {
		now, messages, err := mb.Next(ctx, mb.Until())
		if err != nil {
			return orders, err
		}
		for _, m := range messages {
			if m.Kind != ambassador.Reflect {
				continue
			}
			var seen machine
			if err := m.Decode(&seen); err != nil {
				return orders, err
			}
			switch {
			case seen.Wear < limit:
				ordered[m.Object] = false
			case !ordered[m.Object] && seen.State != "Broken":
				if err := mb.SendAt(ctx, "Service", service{m.Object}, now+reaction); err != nil {
					return orders, err
				}
				ordered[m.Object] = true
				orders++
			}
		}
	}
	return orders, nil
}
