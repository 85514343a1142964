// Command lift is the stepped federate that moves cargo by sea and air.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/ambassador/stepped"
	"github.com/tactus-rti/tactus/ambassador/world"
	"github.com/tactus-rti/tactus/examples/mobility/model"
)

type message = ambassador.Message[float64]

// federate is a [stepped.Model].
type federate struct {
	properties model.LiftProperties
	lift       *model.Lift
	steps      int
	now        float64 // the end of the latest step

	mb     *ambassador.Mailbox[float64]
	world  *world.World[float64]
	ships  *world.Collection[model.Ship]
	berths *world.Collection[model.Berth]
}

func main() {
	log.SetFlags(0)
	var f federate
	if err := ambassador.Properties(&f.properties); err != nil {
		log.Fatal(err)
	}
	config := ambassador.Config[float64]{Publish: []string{model.LandingClass, model.PlannedClass}}
	world.Declare(&config, model.ShipClass, model.BerthClass)
	daily := stepped.Period[float64]{Length: "1", Complete: f.fly}
	if err := stepped.Run(context.Background(), config, &f, daily); err != nil {
		log.Fatal(err)
	}
}

func (f *federate) Initialize(ctx context.Context, mb *ambassador.Mailbox[float64], phase int, messages []message) (err error) {
	switch {
	case mb.Phases() != 2 || mb.Until() == ambassador.Final[float64]():
		return errors.New("the federation file needs `phases: 2`, and an end such as `until: 30`")
	case phase == 1:
		f.mb, f.world = mb, world.New(mb)
		if f.ships, err = world.Collect[model.Ship](ctx, f.world, model.ShipClass); err != nil {
			return err
		}
		f.berths, err = world.Collect[model.Berth](ctx, f.world, model.BerthClass)
		return err
	}
	if _, err := f.world.Apply(messages); err != nil {
		return err
	}
	var berths []*model.Berth
	for _, berth := range f.berths.All() {
		berths = append(berths, berth)
	}

	step, _ := mb.NextStep() // the first step's end is its length
	for _, arrival := range model.Schedule(model.NewLift(f.properties, mb.Seed(), berths), 1/step, mb.Until()) {
		if err := mb.Send(ctx, model.PlannedClass, arrival); err != nil {
			return err
		}
	}

	f.lift = model.NewLift(f.properties, mb.Seed(), berths)
	for i, v := range f.lift.Voyages {
		// Add makes a copy, and that is the ship which the World keeps in step.
		if f.lift.Voyages[i].Ship, err = f.ships.Add(v.Name, *v.Ship); err != nil {
			return err
		}
	}
	return f.world.SendInitial(ctx)
}

func (f *federate) Execute(ctx context.Context, to float64, messages []message) error {
	if _, err := f.world.Apply(messages); err != nil {
		return err
	}
	f.steps, f.now = f.steps+1, to
	f.lift.Step(to)
	return f.world.Send(ctx, to)
}

func (f *federate) fly(ctx context.Context, _ int64) error {
	if tonnes := f.lift.Fly(); tonnes > 0 {
		return f.mb.SendAt(ctx, model.LandingClass, model.Landing{Tonnes: tonnes}, f.now)
	}
	return nil
}

func (f *federate) Terminate(ctx context.Context, _ []message) error {
	fmt.Printf("%d steps to day %v\n", f.steps, f.now)
	return f.mb.Measure(ctx, "tonnes_to_come", float64(f.lift.ToCome()))
}
