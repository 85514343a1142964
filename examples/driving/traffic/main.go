// Command traffic is the stepped federate whose cars follow the driven one.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/ambassador/stepped"
	"github.com/tactus-rti/tactus/ambassador/world"
	"github.com/tactus-rti/tactus/examples/driving/road"
)

// brakeLights come on below this acceleration.
const brakeLights = -0.5

type message = ambassador.Message[float64]

type properties struct {
	Cars int
	style
}

// traffic is a [stepped.Model].
type traffic struct {
	properties
	world     *world.World[float64]
	vehicles  *world.Collection[road.Vehicle]
	followers []*follower // from the front
	now       float64
}

type follower struct {
	name       string
	car, ahead *road.Vehicle
	braked     float64 // when it first did; zero for never
	leastGap   float64
}

func main() {
	log.SetFlags(0)
	var t traffic
	if err := ambassador.Properties(&t.properties); err != nil {
		log.Fatal(err)
	}
	var config ambassador.Config[float64]
	world.Declare(&config, road.Class)
	if err := stepped.Run(context.Background(), config, &t); err != nil {
		log.Fatal(err)
	}
}

func (t *traffic) Initialize(ctx context.Context, mb *ambassador.Mailbox[float64], phase int, messages []message) (err error) {
	switch {
	case mb.Phases() != 2:
		return errors.New("the federation file needs `phases: 2`")
	case phase == 1:
		t.world = world.New(mb)
		t.vehicles, err = world.Collect[road.Vehicle](ctx, t.world, road.Class)
		return err
	}
	if _, err := t.world.Apply(messages); err != nil {
		return err
	}
	if err := t.lineUp(); err != nil {
		return err
	}
	return t.world.SendInitial(ctx)
}

// lineUp puts the cars in a steady line behind the driven one, so that any braking is a reaction.
func (t *traffic) lineUp() error {
	ahead, ok := t.vehicles.Find(road.Driven)
	if !ok {
		return fmt.Errorf("nobody sent the vehicle %q in phase 1", road.Driven)
	}
	if ahead.Speed >= t.DesiredSpeed {
		return fmt.Errorf("desired_speed must be above the driver's speed, %v", ahead.Speed)
	}
	gap := t.steadyGap(ahead.Speed)
	for i := range t.Cars {
		name := fmt.Sprint("car", i+1)
		car, err := t.vehicles.Add(name, road.Vehicle{Position: ahead.Position - road.Length - gap, Speed: ahead.Speed})
		if err != nil {
			return err
		}
		t.followers = append(t.followers, &follower{name: name, car: car, ahead: ahead, leastGap: gap})
		ahead = car
	}
	return nil
}

func (t *traffic) Execute(ctx context.Context, to float64, messages []message) error {
	if _, err := t.world.Apply(messages); err != nil {
		return err
	}
	// From the back, so that each sees the car ahead as it was at the step's start.
	for _, f := range slices.Backward(t.followers) {
		f.leastGap = min(f.leastGap, f.car.Gap(f.ahead))
		f.car.Move(t.acceleration(f.car, f.ahead), to-t.now)
		if f.braked == 0 && f.car.Acceleration < brakeLights {
			f.braked = to
		}
	}
	t.now = to
	return t.world.Send(ctx, to)
}

func (t *traffic) Terminate(context.Context, []message) error {
	for _, f := range t.followers {
		reaction := "did not brake"
		if f.braked > 0 {
			reaction = fmt.Sprintf("braked at %.1f s", f.braked)
		}
		fmt.Printf("%s %s, kept at least %.1f m, and ended at %.1f m/s\n", f.name, reaction, f.leastGap, f.car.Speed)
	}
	return nil
}
