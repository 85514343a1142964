// Command port is the event-driven federate for the theatre's ports and roads.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/ambassador/world"
	"github.com/tactus-rti/tactus/examples/mobility/model"
)

// reportDelay is the days until the lift can know of an event, and so the lookahead.
const reportDelay = 0.01

type mailbox = ambassador.Mailbox[float64]

func main() {
	log.SetFlags(0)
	ctx := context.Background()
	var p model.TheatreProperties
	if err := ambassador.Properties(&p); err != nil {
		log.Fatal(err)
	}
	if p.Berths < 1 || p.SpareBerths < 0 || p.UnloadingDays <= 0 {
		log.Fatal("berths and unloading_days must be above zero, and spare_berths zero or more")
	}
	config := ambassador.Config[float64]{Lookahead: reportDelay, Subscribe: []string{model.LandingClass, model.PlannedClass}}
	world.Declare(&config, model.ShipClass, model.BerthClass)
	mb, err := ambassador.Join(ctx, config)
	if err != nil {
		log.Fatal(err)
	}
	if err := mb.Finish(ctx, run(ctx, mb, p)); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, mb *mailbox, p model.TheatreProperties) error {
	w, theatre := world.New(mb), model.NewTheatre(p, mb.Seed())
	if err := share(ctx, w, theatre); err != nil {
		return err
	}
	schedule, err := start(ctx, mb, w)
	if err != nil {
		return err
	}
	for !mb.Done() {
		if err := advance(ctx, mb, w, theatre); err != nil {
			return err
		}
	}
	return report(ctx, mb, theatre.Outcome(), model.Replay(model.NewTheatre(p, mb.Seed()), schedule, mb.Now()))
}

// share puts the theatre's berths in the World, and has it hear of ships that arrive.
func share(ctx context.Context, w *world.World[float64], theatre *model.Theatre) error {
	ships, err := world.Collect[model.Ship](ctx, w, model.ShipClass)
	if err != nil {
		return err
	}
	ships.OnChange(func(_ string, ship *model.Ship, old model.Ship) {
		if ship.State == model.ShipState_Waiting && old.State != ship.State {
			theatre.Arrive(ship)
		}
	})
	berths, err := world.Collect[model.Berth](ctx, w, model.BerthClass)
	if err != nil {
		return err
	}
	for i, berth := range theatre.Berths {
		if theatre.Berths[i], err = berths.Add(fmt.Sprint("berth", i+1), *berth); err != nil {
			return err
		}
	}
	return nil
}

// start goes through the phases, and returns the schedule that the lift gives alone.
func start(ctx context.Context, mb *mailbox, w *world.World[float64]) (schedule []model.Planned, err error) {
	if err := w.SendInitial(ctx); err != nil {
		return nil, err
	}
	for range mb.Phases() {
		messages, err := mb.EndPhase(ctx)
		if err != nil {
			return nil, err
		}
		if messages, err = w.Apply(messages); err != nil {
			return nil, err
		}
		for _, m := range messages {
			if m.Class == model.PlannedClass {
				var arrival model.Planned
				if err := m.Decode(&arrival); err != nil {
					return nil, err
				}
				schedule = append(schedule, arrival)
			}
		}
	}
	return schedule, nil
}

// advance goes to the theatre's next event, or to a message if one comes sooner.
func advance(ctx context.Context, mb *mailbox, w *world.World[float64], theatre *model.Theatre) error {
	now, messages, err := mb.Next(ctx, theatre.Next())
	if err != nil {
		return err
	}
	theatre.RunTo(now)
	if messages, err = w.Apply(messages); err != nil {
		return err
	}
	for _, m := range messages {
		if m.Class == model.LandingClass {
			var landing model.Landing
			if err := m.Decode(&landing); err != nil {
				return err
			}
			theatre.Land(landing.Tonnes)
		}
	}
	return w.Send(ctx, now+reportDelay)
}
