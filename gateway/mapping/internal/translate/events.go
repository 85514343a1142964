package translate

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
)

// Event maps one of the tool's scheduled events. Arguments that it does not list keep
// their names. They have no datatype, so only their names and units count.
type Event struct {
	Line             int
	Tool, Federation string
	Args             []Field
}

// eventOutward returns a schedule in the federation's names and units.
func (r *Rules) eventOutward(request gateway.Request) (_ gateway.Request, err error) {
	if i := slices.IndexFunc(r.Events, func(e Event) bool { return e.Tool == request.Name }); i >= 0 {
		request.Name = r.Events[i].Federation
		request.Args, err = mapArgs(request.Args, r.Events[i].Args)
	}
	return request, err
}

// eventInward translates another federate's event in place. After an error its
// arguments are as they came.
func (r *Rules) eventInward(e *gateway.Event) (err error) {
	if i := slices.IndexFunc(r.Events, func(rule Event) bool { return rule.Federation == e.Name }); i >= 0 {
		var reversed []Field
		for _, f := range r.Events[i].Args {
			reversed = append(reversed, Field{Tool: f.Federation, Federation: f.Tool, Unit: f.FederationUnit, FederationUnit: f.Unit})
		}
		e.Name = r.Events[i].Tool
		e.Args, err = mapArgs(e.Args, reversed)
	}
	return err
}

// mapArgs goes from each rule's Tool side to its Federation side.
func mapArgs(text json.RawMessage, rules []Field) (json.RawMessage, error) {
	if len(text) == 0 || len(rules) == 0 {
		return text, nil
	}
	args, err := Decode(text)
	if err != nil {
		return text, err
	}
	given := make([]any, len(rules))
	for i, f := range rules {
		given[i] = take(args, f.Tool)
	}
	for i, f := range rules {
		value := given[i]
		if value != nil && f.Unit != nil {
			if value, err = convert(value, *f.Unit, *f.FederationUnit, false); err != nil {
				return text, fmt.Errorf("%s: %w", f.Tool, err)
			}
		}
		if value != nil && !put(args, f.Federation, value) {
			return text, fmt.Errorf("%s is given twice, once as %s", f.Federation, f.Tool)
		}
	}
	return Encode(args), nil
}

// SetArg reads text as an argument. With no datatype to go by, its spelling decides.
func SetArg(args Values, name, text string) error {
	var value any = text
	if n, err := number.Clean(text); err == nil {
		value = n
	} else if text == "T" || text == "F" {
		value = text == "T"
	}
	if !put(args, name, value) {
		return fmt.Errorf("%s is given twice", name)
	}
	return nil
}

// compact returns a copy of valid JSON, on one line.
func compact(text json.RawMessage) (json.RawMessage, error) {
	if len(text) == 0 {
		return nil, nil
	}
	var b bytes.Buffer
	err := json.Compact(&b, text)
	return b.Bytes(), err
}

// identity is the same for arguments that the shared queue takes for equal, and empty for none.
func identity(text json.RawMessage) string {
	var args any
	if decode(text, &args) != nil || args == nil {
		return ""
	}
	return string(Encode(respell(args)))
}

// respell gives each number one spelling, without rounding a 64-bit integer.
func respell(value any) any {
	switch value := value.(type) {
	case Values:
		for name, item := range value {
			value[name] = respell(item)
		}
	case []any:
		for i, item := range value {
			value[i] = respell(item)
		}
	case json.Number:
		if f, err := value.Float64(); err == nil && f != math.Trunc(f) {
			return f
		} else if err == nil && strings.ContainsAny(value.String(), ".eE") {
			whole, _ := big.NewFloat(f).Int(nil)
			return whole
		}
	}
	return value
}
