package junction

// The controller's timings.
const (
	minGreen     = 8.0
	maxMainGreen = 40.0
	maxSideGreen = 16.0
	amberTime    = 3.0
	allRedTime   = 2.0
	walkTime     = 6.0
	crossingTime = 5.0 // for the last pedestrian to reach the other side
)

// phase is a step in the controller's cycle.
type phase int

const (
	starting phase = iota
	mainGreen
	mainAmber
	afterMain
	sideGreen
	sideAmber
	afterSide
	walk
	afterWalk
)

// Controller switches the lights on demand. It rests at green for the main
// road, and serves the side street and then the crossing when they call. A
// green lasts while its cars keep coming, up to a limit. The zero value is ready for use.
type Controller struct {
	SideGreens, Walks int // how many it has given

	phase              phase
	since              float64 // when the phase began
	mainBusy, sideBusy bool
	pressed            bool
}

// Detect takes a detector's report.
func (c *Controller) Detect(d Detector) {
	if d.Road == Main {
		c.mainBusy = d.Occupied
	} else {
		c.sideBusy = d.Occupied
	}
}

// Press takes a push of the pedestrians' button.
func (c *Controller) Press() { c.pressed = c.phase != walk }

// Next returns when the phase ends, unless a call changes that. It is +Inf at
// rest, and may be in the past just after a call: then Step is due at once.
func (c *Controller) Next() float64 {
	switch c.phase {
	case mainGreen:
		if !c.sideBusy && !c.pressed {
			return never
		}
		return c.since + green(c.mainBusy, maxMainGreen)
	case sideGreen:
		return c.since + green(c.sideBusy, maxSideGreen)
	case mainAmber, sideAmber:
		return c.since + amberTime
	case afterMain, afterSide:
		return c.since + allRedTime
	case walk:
		return c.since + walkTime
	case afterWalk:
		return c.since + crossingTime
	default:
		return 0
	}
}

func green(busy bool, limit float64) float64 {
	if busy {
		return limit
	}
	return minGreen
}

// Step begins the next phase if that is due, and reports whether it did.
func (c *Controller) Step(now float64) bool {
	if now < c.Next() {
		return false
	}
	c.phase, c.since = c.following(), now
	switch c.phase {
	case sideGreen:
		c.SideGreens++
	case walk:
		c.Walks++
		c.pressed = false
	}
	return true
}

func (c *Controller) following() phase {
	switch c.phase {
	case mainGreen, mainAmber, sideGreen, sideAmber, walk:
		return c.phase + 1
	case afterMain:
		if c.sideBusy {
			return sideGreen
		}
		fallthrough
	case afterSide:
		if c.pressed {
			return walk
		}
	}
	return mainGreen
}

// Signal returns what the lights show.
func (c *Controller) Signal() Signal {
	signal := Signal{Main: Red, Side: Red, Walk: c.phase == walk}
	switch c.phase {
	case mainGreen:
		signal.Main = Green
	case mainAmber:
		signal.Main = Amber
	case sideGreen:
		signal.Side = Green
	case sideAmber:
		signal.Side = Amber
	}
	return signal
}
