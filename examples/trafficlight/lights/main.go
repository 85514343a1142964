// Command lights is the federate that controls the signal. It hears the
// detectors and the push button, and owns the Signal object.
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
	var controller junction.Controller
	// "rtid run" puts the RTI's address, our name and the end time in the environment.
	mb, err := ambassador.Join(ctx, ambassador.Config[float64]{
		Lookahead: junction.Delay,
		Publish:   []string{"Signal"},
		Subscribe: []string{"Detector", "PushButton"},
		State:     junction.StateOf(&controller), // for checkpoints
	})
	if err != nil {
		log.Fatal(err)
	}
	if err := mb.Finish(ctx, control(ctx, mb, &controller)); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d greens for the side street, %d for the crossing\n", controller.SideGreens, controller.Walks)
}

func control(ctx context.Context, mb *ambassador.Mailbox[float64], controller *junction.Controller) error {
	if !mb.Restored() { // a run that resumes has the object already
		if err := mb.Register(ctx, "Signal", "signal"); err != nil {
			return err
		}
	}
	for !mb.Done() {
		// Wait for the end of the phase, or for a message if one comes sooner.
		now, messages, err := mb.Next(ctx, controller.Next())
		if err != nil {
			return err
		}
		for _, m := range messages {
			switch m.Class {
			case "Detector":
				var report junction.Detector
				if err := m.Decode(&report); err != nil {
					return err
				}
				controller.Detect(report)
			case "PushButton":
				controller.Press()
			}
		}
		if controller.Step(now) {
			if err := mb.UpdateAt(ctx, "signal", controller.Signal(), now+junction.Delay); err != nil {
				return err
			}
		}
	}
	return nil
}
