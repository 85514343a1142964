package junction

import "iter"

// The layout, in metres. It is only for drawing, and changes no wait.
const (
	mainSpeed = 13.0 // in a second
	sideSpeed = 5.0
	carLength = 6.0 // with the gap to the next
	stopLine  = 8.0 // from the middle of the junction
	laneAside = 2.0 // from the middle of the road
)

// Position is the FOM's datatype Position. The main road comes from the west, and the side
// street from the south.
type Position struct{ X, Y float64 }

// Moved yields the name and position of each car that is not where it was last yielded.
func (c *Cars) Moved(now float64) iter.Seq2[string, Position] {
	return func(yield func(string, Position) bool) {
		for _, l := range &c.Lanes {
			for i := range l.Queue {
				car := &l.Queue[i]
				back := func(speed float64) float64 { return stopLine + max(speed*(car.AtLine-now), carLength*float64(i)) }
				at := Position{-back(mainSpeed), laneAside}
				if l.Road == Side {
					at = Position{-laneAside, -back(sideSpeed)}
				}
				if at != car.Drawn {
					if car.Drawn = at; !yield(car.Name, at) {
						return
					}
				}
			}
		}
	}
}
