package watch

import (
	"fmt"
	"strconv"

	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/status"
)

// Plan is where the objects are now.
type Plan struct {
	Lines  [][]float64 `json:"lines"`
	Layers []Layer     `json:"layers"`
}

// Layer has the objects of one [status.Marker], but for those whose place is not known.
type Layer struct {
	status.Marker
	Total  int     `json:"total"`
	Places []Place `json:"places"`
}

// Place is an object on the plan.
type Place struct {
	Name   string  `json:"name"`
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Colour string  `json:"colour,omitempty"` // the value that chooses it
}

// Plan places up to limit objects for each marker.
func (v View) Plan(plan *status.Plan, limit int) (Plan, error) {
	result := Plan{[][]float64{}, []Layer{}}
	if plan == nil {
		return result, nil
	}
	result.Lines = append(result.Lines, plan.Lines...)
	for _, marker := range plan.Objects {
		layer, err := v.layer(marker, limit)
		if err != nil {
			return Plan{}, fmt.Errorf("the plan does not fit the object model: %w", err)
		}
		result.Layers = append(result.Layers, layer)
	}
	return result, nil
}

func (v View) layer(marker status.Marker, limit int) (Layer, error) {
	class, err := v.Model.ObjectClass(marker.Class)
	if err != nil {
		return Layer{}, err
	}
	var read [3]func(*object) any
	for i, text := range []string{marker.X, marker.Y, marker.Colour} {
		if read[i], err = reader(class, text); err != nil {
			return Layer{}, err
		}
	}
	objects, total := v.find(class, "", 0, limit)
	layer := Layer{marker, total, []Place{}}
	for _, o := range objects {
		x, hasX := asNumber(read[0](o))
		y, hasY := asNumber(read[1](o))
		place := Place{Name: o.name, X: x, Y: y}
		if colour := read[2](o); colour != nil {
			place.Colour = fmt.Sprintf("%.40s", fmt.Sprint(colour))
		}
		if hasX && hasY {
			layer.Places = append(layer.Places, place)
		}
	}
	return layer, nil
}

// reader returns a function that gives a number, or the value that text names, or else nil.
func reader(class *omt.ObjectClass, text string) (func(*object) any, error) {
	if text == "" {
		return func(*object) any { return nil }, nil
	}
	path, err := parsePath(class, text)
	if fixed, notNumber := strconv.ParseFloat(text, 64); err != nil && notNumber == nil {
		return func(*object) any { return fixed }, nil
	}
	return func(o *object) any {
		if data, kept := o.value(uint32(path.attribute.Handle)); kept {
			return path.pick(data)
		}
		return nil
	}, err
}
