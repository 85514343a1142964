package watch

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// View answers questions on what a recorder holds. Its results are the JSON of the routes
// below /api/watch, and its errors are faults of the question.
type View struct {
	Model *omt.Model
	Ended bool // it shows the objects that went with their federates
	r     *Recorder
	kind  timemgmt.Kind
}

// View returns a view that decodes by a model. What is of a class that a later module has
// added is left out, until the next view.
func (r *Recorder) View(model *omt.Model, kind timemgmt.Kind) View {
	return View{Model: model, r: r, kind: kind}
}

// Recording differs from one recorder to the next, so that a client knows when its counts are void.
func (v View) Recording() string { return v.r.id }

func (v View) number(t timemgmt.Time) json.Number { return json.Number(v.kind.Format(t)) }

func (v View) objectClass(handle uint32) *omt.ObjectClass {
	return v.Model.ObjectClassByHandle(omt.ObjectClassHandle(handle))
}

// decode gives a value as the trace does.
func decode(datatype *omt.Datatype, data []byte) json.RawMessage {
	text, err := datatype.AppendJSON(nil, data)
	if err != nil {
		text, _ = (*omt.Datatype)(nil).AppendJSON(nil, data) // the RTI carries any bytes, fit or not
	}
	return text
}

func omitted(size int) json.RawMessage { return fmt.Appendf(nil, `{"omitted_bytes":%d}`, size) }

// path leads to a part of an attribute's value.
type path struct {
	attribute *omt.Attribute
	steps     []string
}

func parsePath(class *omt.ObjectClass, text string) (path, error) {
	steps := strings.Split(text, ".")
	attribute, err := class.Attribute(steps[0])
	return path{attribute, steps[1:]}, err
}

// pick returns nil if the data has no such part.
func (p path) pick(data []byte) any {
	part, _ := p.attribute.Datatype.Decode(data)
	for _, step := range p.steps {
		switch whole := part.(type) {
		case map[string]any:
			part = whole[step]
		case []any:
			i, err := strconv.Atoi(step)
			if err != nil || i < 0 || i >= len(whole) {
				return nil
			}
			part = whole[i]
		default:
			return nil
		}
	}
	return part
}

// asNumber takes false as 0 and true as 1.
func asNumber(part any) (float64, bool) {
	switch n := part.(type) {
	case float64:
		return n, !math.IsNaN(n) && !math.IsInf(n, 0)
	case int64:
		return float64(n), true
	case uint64:
		return float64(n), true
	case bool:
		if n {
			return 1, true
		}
		return 0, true
	}
	return 0, false
}
