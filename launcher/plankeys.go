package launcher

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/internal/yamltree"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/status"
)

const markerExample = "{class: Car, x: position.x, y: position.y}"

func (r *reader) readPlan(v yamltree.Value) {
	plan := &status.Plan{}
	r.file.Plan = plan
	r.Map(v.Node, "a plan", []yamltree.Key{
		yamltree.Required("objects", "["+markerExample+"]", func(v yamltree.Value) {
			if len(v.Items) == 0 {
				r.Wrong(v, "a list of classes")
			}
			for _, item := range v.Items {
				plan.Objects = append(plan.Objects, r.readMarker(item))
			}
		}),
		yamltree.Optional("lines", "[[0, 0, 100, 0]]", func(v yamltree.Value) {
			if v.Kind != yamltree.List {
				r.Wrong(v, "a list of lines")
			}
			for _, item := range v.Items {
				plan.Lines = append(plan.Lines, r.readLine(yamltree.Value{Node: item, Key: v.Key}))
			}
		}),
	})
}

func (r *reader) readMarker(item *yamltree.Node) (marker status.Marker) {
	var class *omt.ObjectClass // nil if the federates bring the model
	value := func(to *string, numeric bool) func(yamltree.Value) {
		return func(v yamltree.Value) {
			*to = r.Name(v)
			if _, fixed := finite(*to); class == nil || *to == "" || fixed && numeric {
				return
			}
			if err := checkValue(class, *to, numeric); err != nil {
				r.Faultf(v.Line, "%s: %v", v.Key.Name, err)
			}
		}
	}
	r.Map(item, "an object of the plan", []yamltree.Key{
		yamltree.Required("class", "Car", func(v yamltree.Value) {
			if marker.Class = r.Name(v); marker.Class != "" && r.file.model != nil && len(r.file.Modules) > 0 {
				var err error
				if class, err = r.file.model.ObjectClass(marker.Class); err != nil {
					r.Faultf(v.Line, "class: %v", err)
				}
			}
		}),
		yamltree.Required("x", "position.x", value(&marker.X, true)),
		yamltree.Required("y", "position.y", value(&marker.Y, true)),
		yamltree.Optional("colour", "state", value(&marker.Colour, false)),
	})
	return marker
}

// checkValue follows a name such as position.x through a class's datatypes.
func checkValue(class *omt.ObjectClass, name string, numeric bool) error {
	steps := strings.Split(name, ".")
	attribute, err := class.Attribute(steps[0])
	if err != nil {
		return err
	}
	t := attribute.Datatype
	for i, step := range steps[1:] {
		var fields []omt.Field
		if t != nil {
			fields = t.Fields
		}
		_, notIndex := strconv.ParseUint(step, 10, 31)
		if at := slices.IndexFunc(fields, func(f omt.Field) bool { return f.Name == step }); at >= 0 {
			t = fields[at].Datatype
		} else if t != nil && (t.Kind == omt.Array && notIndex == nil || t.Kind == omt.VariantRecord && step == t.Discriminant) {
			t = t.Base
		} else {
			return fmt.Errorf("%s has no part %q; rtid fom show lists the datatypes", strings.Join(steps[:i+1], "."), step)
		}
	}
	if numeric && (t == nil || t.Kind != omt.Basic && t.Kind != omt.Simple) {
		return fmt.Errorf("%s is not a number; name a part of a record or an array as in position.x or at.0", name)
	}
	return nil
}

func (r *reader) readLine(v yamltree.Value) (line []float64) {
	for _, item := range v.Items {
		if x, ok := finite(item.Text); ok {
			line = append(line, x)
		}
	}
	if len(line) != len(v.Items) || len(line) < 4 || len(line)%2 != 0 {
		r.Wrong(v, "the x and y of two or more points in each line")
	}
	return line
}

func finite(text string) (float64, bool) {
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && !math.IsInf(x, 0) && !math.IsNaN(x)
}
