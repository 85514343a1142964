package core

import (
	"math"

	"github.com/tactus-rti/tactus/internal/wire"
)

// The limits keep a status report small.
const (
	maxMeasures    = 10_000
	maxMeasureName = 256
)

// measure records one of the federate's results. The last value for a name stands.
func (f *federate) measure(call *wire.Message) error {
	value := math.Float64frombits(call.Limit)
	switch _, known := f.measures[call.Name]; {
	case call.Name == "" || len(call.Name) > maxMeasureName:
		return IllegalName.With("a measure needs a name of 1 to %d bytes", maxMeasureName)
	case math.IsNaN(value) || math.IsInf(value, 0):
		return BadRequest.With("the measure %q is %v; give a finite number, or leave it out of this run", call.Name, value)
	case !known && len(f.measures) >= maxMeasures:
		return BadRequest.With("%s has reported %d measures, which is the limit", f.name, maxMeasures)
	case f.measures == nil:
		f.measures = map[string]float64{}
	}
	f.measures[call.Name] = value
	return nil
}
