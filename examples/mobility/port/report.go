package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/tactus-rti/tactus/examples/mobility/model"
)

// report prints both outcomes, and gives a study its measures of them.
func report(ctx context.Context, mb *mailbox, coupled, sequential model.Outcome) error {
	const row = "%-10s  %9v  %10v  %14v  %11v\n"
	fmt.Printf(row, "", "delivered", "in theatre", "ships diverted", "days waited")
	show := func(name string, o model.Outcome) error {
		fmt.Printf(row, name, fmt.Sprint(o.Delivered, " t"), fmt.Sprint(o.InTheatre, " t"), o.Diverted, fmt.Sprintf("%.1f", o.DaysWaited))
		return errors.Join(
			mb.Measure(ctx, name+"_tonnes_delivered", float64(o.Delivered)),
			mb.Measure(ctx, name+"_days_waited", o.DaysWaited),
		)
	}
	return errors.Join(show("coupled", coupled), show("sequential", sequential))
}
