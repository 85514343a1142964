package model

// Schedule runs a lift alone, and returns its arrivals in order.
func Schedule(lift *Lift, stepsPerDay, until float64) (schedule []Planned) {
	for step, day, to := 1.0, 1.0, 0.0; to < until; step++ {
		to = min(step/stepsPerDay, until) // a sum of steps would drift from the federation's times
		for _, ship := range lift.Step(to) {
			schedule = append(schedule, Planned{Day: to, Ship: ship.Name, Port: ship.Port, Tonnes: ship.Tonnes})
			ship.State = ShipState_Empty // with no port model, it must assume that a berth was free
		}
		for ; day <= to; day++ {
			schedule = append(schedule, Planned{Day: to, Tonnes: lift.Fly()})
		}
	}
	return schedule
}

// Replay runs a theatre alone, on a schedule that nothing in it can change.
func Replay(theatre *Theatre, schedule []Planned, until float64) Outcome {
	for _, p := range schedule {
		if p.Day > until { // the run was stopped early
			break
		}
		theatre.RunTo(p.Day)
		if p.Ship == "" {
			theatre.Land(p.Tonnes)
		} else {
			theatre.Arrive(&Ship{Name: p.Ship, State: ShipState_Waiting, Port: p.Port, Tonnes: p.Tonnes})
		}
	}
	theatre.RunTo(until)
	return theatre.Outcome()
}
