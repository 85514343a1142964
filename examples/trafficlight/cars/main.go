// Command cars is the federate that drives the traffic. It obeys the Signal,
// owns a Car object for each car, and sends the detectors' reports.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/examples/trafficlight/junction"
)

func main() {
	log.SetFlags(0)
	ctx := context.Background()
	var properties struct{ DrawEvery float64 } // seconds between the cars' positions; zero for none
	if err := ambassador.Properties(&properties); err != nil {
		log.Fatal(err)
	}
	cars := new(junction.Cars)
	mb, err := ambassador.Join(ctx, ambassador.Config[float64]{
		Lookahead: junction.Delay,
		Publish:   []string{"Car", "Detector"},
		Subscribe: []string{"Signal"},
		State:     junction.StateOf(cars), // for checkpoints
	})
	if err != nil {
		log.Fatal(err)
	}
	if !mb.Restored() {
		*cars = *junction.NewCars(mb.Seed())
	}
	if err := mb.Finish(ctx, drive(ctx, mb, cars, properties.DrawEvery)); err != nil {
		log.Fatal(err)
	}
	onMain, onSide := cars.Waits(junction.Main), cars.Waits(junction.Side)
	fmt.Printf("main road:   %4d cars,   %v\n", onMain.Count, onMain)
	fmt.Printf("side street: %4d cars,   %v\n", onSide.Count, onSide)
}

func drive(ctx context.Context, mb *ambassador.Mailbox[float64], cars *junction.Cars, drawEvery float64) error {
	for !mb.Done() {
		frame := math.Inf(1)
		if drawEvery > 0 {
			frame = (math.Floor(mb.Now()/drawEvery+1e-6) + 1) * drawEvery
		}
		now, messages, err := mb.Next(ctx, min(cars.Next(), frame))
		if err != nil {
			return err
		}
		for _, m := range messages {
			if m.Kind == ambassador.Reflect {
				var signal junction.Signal
				if err := m.Decode(&signal); err != nil {
					return err
				}
				cars.SeeSignal(signal)
			}
		}
		events, reports := cars.Step(now)
		for _, event := range events {
			if err := publish(ctx, mb, event, now+junction.Delay); err != nil {
				return err
			}
		}
		for _, report := range reports {
			if err := mb.SendAt(ctx, "Detector", report, now+junction.Delay); err != nil {
				return err
			}
		}
		if now == frame {
			if err := draw(ctx, mb, cars); err != nil {
				return err
			}
		}
	}
	return nil
}

// draw sends the positions that have changed, for the console's plan view.
func draw(ctx context.Context, mb *ambassador.Mailbox[float64], cars *junction.Cars) error {
	for name, position := range cars.Moved(mb.Now()) {
		if err := mb.UpdateAt(ctx, name, map[string]any{"place": position}, mb.Now()+junction.Delay); err != nil {
			return err
		}
	}
	return nil
}

// publish mirrors a car's move in its object.
func publish(ctx context.Context, mb *ambassador.Mailbox[float64], event junction.CarEvent, at float64) error {
	switch event.Move {
	case junction.Arrive:
		if err := mb.Register(ctx, "Car", event.Name); err != nil {
			return err
		}
	case junction.Pass:
		return mb.DeleteAt(ctx, event.Name, at)
	}
	return mb.UpdateAt(ctx, event.Name, event.Car, at)
}
