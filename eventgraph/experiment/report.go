package experiment

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/internal/study"
)

// Report is what an experiment has found.
type Report struct {
	Events  uint64  // in all the replications
	Points  []Point // one, if there is no sweep
	Partial bool    // a replication has not finished

	experiment Experiment
}

// Point is the results for one combination of a sweep's values.
type Point struct {
	Settings     map[string]string
	Replications int // that finished
	Statistics   []Result
	// State has the last replication's final values as JSON, by "ENTITY.VARIABLE".
	State map[string]json.RawMessage

	last int
}

// Result is a statistic across the replications. A figure that is missing is NaN.
type Result struct {
	Name, Property string
	Count, Mean    float64 // averaged over the replications
	HalfWidth      float64 // of the 95% interval for Mean; one replication gives none
	Min, Max       float64 // of any value in any replication

	means study.Summary
}

// keep notes a replication that has finished.
func (r *Report) keep(job study.Job, sim *eventgraph.Sim) {
	p := &r.Points[job.Place]
	r.Events += sim.Events()
	if p.Replications++; job.Replication < p.last {
		return
	}
	p.last, p.State = job.Replication, map[string]json.RawMessage{}
	for _, e := range sim.Entities() {
		for name, value := range e.Variables() {
			p.State[e.Name()+"."+name], _ = value.MarshalJSON() // it cannot fail
		}
	}
}

// fill reports whether any replication has finished.
func (r *Report) fill(results *study.Results) (some bool) {
	r.Partial = results.Partial()
	for place, p := range r.Points {
		some = some || p.Replications > 0
		for i := range p.Statistics {
			of := func(figure string) study.Summary { return results.Summary(place, fmt.Sprint(figure, i)) }
			s := &p.Statistics[i]
			s.means = of("mean")
			s.Count, s.Mean, s.HalfWidth = orNaN(of("count").Mean), orNaN(s.means.Mean), orNaN(s.means.HalfWidth)
			s.Min, s.Max = orNaN(of("min").Min), orNaN(of("max").Max)
		}
	}
	return some
}

func orNaN(figure *float64) float64 {
	if figure == nil {
		return math.NaN()
	}
	return *figure
}
