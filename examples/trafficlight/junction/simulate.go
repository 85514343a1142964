package junction

// Simulate runs the three models in one process, with no RTI.
func Simulate(controller *Controller, cars *Cars, people *Pedestrians, until float64) {
	type message struct {
		at      float64
		deliver func()
	}
	var queue []message // in order of time, since every message takes as long
	for now := 0.0; now <= until; {
		for ; len(queue) > 0 && queue[0].at == now; queue = queue[1:] {
			queue[0].deliver()
		}
		send := func(deliver func()) { queue = append(queue, message{now + Delay, deliver}) }
		if controller.Step(now) {
			signal := controller.Signal()
			send(func() { cars.SeeSignal(signal); people.SeeSignal(signal) })
		}
		events, reports := cars.Step(now)
		for _, event := range events {
			if event.Move == Pass {
				send(func() { people.SeeCarPass(event.Name) })
			} else {
				send(func() { people.SeeCar(event.Name, event.Car) })
			}
		}
		for _, report := range reports {
			send(func() { controller.Detect(report) })
		}
		if people.Step(now) {
			send(controller.Press)
		}
		now = min(controller.Next(), cars.Next(), people.Next())
		if len(queue) > 0 {
			now = min(now, queue[0].at)
		}
	}
}
