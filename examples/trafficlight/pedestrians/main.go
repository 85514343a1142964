// Command pedestrians is the federate for the people on foot. It watches the
// Signal and the Car objects, and presses the PushButton.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/examples/trafficlight/junction"
)

func main() {
	log.SetFlags(0)
	ctx := context.Background()
	people := new(junction.Pedestrians)
	mb, err := ambassador.Join(ctx, ambassador.Config[float64]{
		Lookahead: junction.Delay,
		Publish:   []string{"PushButton"},
		Subscribe: []string{"Signal", "Car"},
		State:     junction.StateOf(people), // for checkpoints
	})
	if err != nil {
		log.Fatal(err)
	}
	if !mb.Restored() {
		*people = *junction.NewPedestrians(mb.Seed())
	}
	if err := mb.Finish(ctx, walk(ctx, mb, people)); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("crossing:    %4d people, %v\n", people.Waits.Count, people.Waits)
	fmt.Printf("%d of them crossed against the lights\n", people.Jaywalkers)
}

func walk(ctx context.Context, mb *ambassador.Mailbox[float64], people *junction.Pedestrians) error {
	for !mb.Done() {
		now, messages, err := mb.Next(ctx, people.Next())
		if err != nil {
			return err
		}
		for _, m := range messages {
			if err := show(people, m); err != nil {
				return err
			}
		}
		if people.Step(now) {
			if err := mb.SendAt(ctx, "PushButton", nil, now+junction.Delay); err != nil {
				return err
			}
		}
	}
	return nil
}

func show(people *junction.Pedestrians, m ambassador.Message[float64]) error {
	switch {
	case !m.Timestamped:
		// Discoveries, and the removals when a federate resigns, come at a moment
		// that varies from run to run. A repeatable model does not act on them.
	case m.Kind == ambassador.Remove:
		people.SeeCarPass(m.Object)
	case m.Class == "Car":
		var car junction.Car
		if err := m.Decode(&car); err != nil {
			return err
		}
		if car.Road != "" { // or it is only a position, for drawing
			people.SeeCar(m.Object, car)
		}
	case m.Class == "Signal":
		var signal junction.Signal
		if err := m.Decode(&signal); err != nil {
			return err
		}
		people.SeeSignal(signal)
	}
	return nil
}
