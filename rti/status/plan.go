package status

// Plan says what the console draws on its plan view. The axis x runs to the right, and y up.
type Plan struct {
	Objects []Marker    `json:"objects"`
	Lines   [][]float64 `json:"lines,omitempty"` // the background: each is x, y, x, y, ...
}

// Marker puts the objects of a class and its subclasses on a [Plan]. A value is named by
// its attribute, and then by any fields or indexes, as in "position.x".
type Marker struct {
	Class string `json:"class"`
	// X and Y each name a value, or are a decimal number.
	X string `json:"x"`
	Y string `json:"y"`
	// Colour, if set, names a value that chooses the colour.
	Colour string `json:"colour,omitempty"`
}
