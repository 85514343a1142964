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

	Phase              phase
	Since              float64 // when the phase began
	MainBusy, SideBusy bool
	Pressed            bool
}

// Detect takes a detector's report.
func (c *Controller) Detect(d Detector) {
	if d.Road == Main {
		c.MainBusy = d.Occupied
	} else {
		c.SideBusy = d.Occupied
	}
}

// Press takes a push of the pedestrians' button.
func (c *Controller) Press() { c.Pressed = c.Phase != walk }

// Next returns when the phase ends, unless a call changes that. It is +Inf at
// rest, and may be in the past just after a call: then Step is due at once.
func (c *Controller) Next() float64 {
	switch c.Phase {
	case mainGreen:
		if !c.SideBusy && !c.Pressed {
			return never
		}
		return c.Since + green(c.MainBusy, maxMainGreen)
	case sideGreen:
		return c.Since + green(c.SideBusy, maxSideGreen)
	case mainAmber, sideAmber:
		return c.Since + amberTime
	case afterMain, afterSide:
		return c.Since + allRedTime
	case walk:
		return c.Since + walkTime
	case afterWalk:
		return c.Since + crossingTime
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
	c.Phase, c.Since = c.following(), now
	switch c.Phase {
	case sideGreen:
		c.SideGreens++
	case walk:
		c.Walks++
		c.Pressed = false
	}
	return true
}

func (c *Controller) following() phase {
	switch c.Phase {
	case mainGreen, mainAmber, sideGreen, sideAmber, walk:
		return c.Phase + 1
	case afterMain:
		if c.SideBusy {
			return sideGreen
		}
		fallthrough
	case afterSide:
		if c.Pressed {
			return walk
		}
	}
	return mainGreen
}

// Signal returns what the lights show.
func (c *Controller) Signal() Signal {
	signal := Signal{Main: Red, Side: Red, Walk: c.Phase == walk}
	switch c.Phase {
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
