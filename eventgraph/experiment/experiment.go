// Package experiment runs a model many times, in parallel, at each value of some of its
// parameters, and gives its statistics with 95% intervals.
package experiment

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"sync"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/stats"
	"github.com/tactus-rti/tactus/internal/study"
)

// progressSteps is how often a replication says how far it is.
const progressSteps = 100

// Statistic is one that is to be reported.
type Statistic struct {
	Name     string
	Property string // that it watches; only shown
	stats.Statistic
}

// Build puts a model into an empty Sim, and returns its statistics. All its variates must
// draw from streams. The settings have a value for each [Axis] of a sweep. Several
// calls may run at once.
type Build func(sim *eventgraph.Sim, streams *random.Streams, settings map[string]string) ([]Statistic, error)

// Axis is something that an experiment varies, and the values that it takes.
type Axis struct {
	Name   string
	Values []string
}

// Experiment is a model, and the replications to make of it. Its results do not depend
// on the number of workers.
type Experiment struct {
	Name  string
	Build Build
	// Until is the stop time. If it is infinite, the model must stop itself.
	Until  float64
	WarmUp float64 // see [eventgraph.Sim.WarmUp]

	Replications int    // at each point of the sweep; at least 1
	First        int    // the number of the first, which decides its random numbers
	Sweep        []Axis // every combination of their values is a point
	// Seed and Generator are as in [random.Streams]. A replication has the same streams at every point.
	Seed      *int64
	Generator func(seed uint64) random.Generator

	// Workers is how many replications run at once. The default is one for each CPU.
	Workers int
	// CarryOver makes the replications of a point one after another on one model, so that
	// each starts with whatever state the last one left and a reset does not set.
	CarryOver bool

	// Output and Verbose are the Sim's in the first replication. The others print nothing.
	Output  io.Writer
	Verbose bool
	// Progress is a terminal of ProgressWidth columns, or nil.
	Progress      io.Writer
	ProgressWidth int
}

// model is one that has been built.
type model struct {
	sim        *eventgraph.Sim
	streams    *random.Streams
	statistics []Statistic
}

// trial is an experiment under way.
type trial struct {
	*Experiment
	kept []*model // by point, with CarryOver

	mu     sync.Mutex
	report *Report
	fault  error // of a replication that was interrupted
}

// Run makes the replications. The lowest that fails ends it. Beside an error, the report
// is nil, or is partial and has the replications that had finished.
func (e *Experiment) Run(ctx context.Context) (*Report, error) {
	if e.Build == nil {
		return nil, errors.New("the experiment has no model; set its Build")
	} else if !(e.Until >= 0) || !(e.WarmUp >= 0) || e.WarmUp > 0 && e.WarmUp >= e.Until {
		return nil, fmt.Errorf("the stop time is %v and the warm-up %v; neither may be negative, and the warm-up must end first", e.Until, e.WarmUp)
	}
	t := &trial{Experiment: e}
	s := study.Study{
		Name: e.Name, Axes: e.axes(), Replications: e.Replications, Replicate: t.replicate,
		Workers: cmp.Or(e.Workers, runtime.GOMAXPROCS(0)), Log: io.Discard,
	}
	if e.Progress != nil {
		s.Log, s.ProgressWidth = e.Progress, e.ProgressWidth
	}
	if e.CarryOver {
		s.Workers = 1
	}
	if err := t.prepare(s.Axes); err != nil {
		return nil, err
	}
	results, err := s.Run(ctx)
	if err != nil && ctx.Err() != nil && t.fault != nil {
		err = t.fault // it says where the model was
	}
	if results == nil || !t.report.fill(results) {
		return nil, err
	}
	return t.report, err
}

func (e *Experiment) axes() (axes []study.Axis) {
	for _, axis := range e.Sweep {
		values := make([]json.RawMessage, len(axis.Values))
		for i, value := range axis.Values {
			values[i], _ = json.Marshal(value) // text always encodes
		}
		axes = append(axes, study.Axis{Name: axis.Name, Values: values})
	}
	return axes
}

// prepare builds the model at each point, so that a bad value is found before the run.
func (t *trial) prepare(axes []study.Axis) error {
	points, err := study.Points(axes, t.Replications)
	if err != nil {
		return err
	}
	t.report = &Report{Points: make([]Point, len(points)), experiment: *t.Experiment}
	for i, point := range points {
		p := &t.report.Points[i]
		p.Settings = map[string]string{}
		for _, setting := range point {
			var value string
			_ = json.Unmarshal(setting.Value, &value) // as axes encoded it
			p.Settings[setting.Name] = value
		}
		m, err := t.build(p.Settings, 0)
		if err != nil {
			return err
		}
		for _, s := range m.statistics {
			p.Statistics = append(p.Statistics, Result{Name: s.Name, Property: s.Property})
		}
		if t.CarryOver {
			t.kept = append(t.kept, m)
		}
	}
	return nil
}

func (t *trial) build(settings map[string]string, replication int) (m *model, err error) {
	m = &model{sim: &eventgraph.Sim{WarmUp: t.WarmUp}, streams: &random.Streams{Seed: t.Seed, Replication: t.First + replication, New: t.Generator}}
	m.statistics, err = t.Build(m.sim, m.streams, settings)
	return m, err
}

func (t *trial) replicate(ctx context.Context, job study.Job) (map[string]float64, error) {
	m, err := t.start(job)
	for step := 1; err == nil && step <= progressSteps && !m.sim.Stopped(); step++ {
		share := float64(step) / progressSteps
		err = m.sim.Run(ctx, t.Until*share)
		job.Progress(share)
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if err != nil {
		if job.Replication += t.First; t.Replications > 1 || len(job.Point) > 0 {
			err = fmt.Errorf("%s: %w", job.Title(), err)
		}
		if errors.Is(err, context.Cause(ctx)) {
			t.fault = cmp.Or(t.fault, err)
		}
		return nil, err
	}
	t.report.keep(job, m.sim)
	return measure(m.statistics), nil
}

func (t *trial) start(job study.Job) (m *model, err error) {
	if t.CarryOver {
		m = t.kept[job.Place]
	} else if m, err = t.build(t.report.Points[job.Place].Settings, job.Replication); err != nil {
		return nil, err
	}
	m.sim.Output, m.sim.Verbose = nil, false
	if job.Place == 0 && job.Replication == 0 {
		m.sim.Output, m.sim.Verbose = t.Output, t.Verbose
	}
	if t.CarryOver && job.Replication > 0 {
		m.streams.Restart(t.First + job.Replication)
		return m, m.sim.Reset()
	}
	return m, m.sim.Start()
}

// measure leaves out what a statistic does not have, so that it is not averaged.
func measure(statistics []Statistic) map[string]float64 {
	measures := map[string]float64{}
	for i, s := range statistics {
		for figure, value := range map[string]float64{"count": float64(s.Count()), "mean": s.Mean(), "min": s.Min(), "max": s.Max()} {
			if !math.IsNaN(value) && !math.IsInf(value, 0) {
				measures[fmt.Sprint(figure, i)] = value
			}
		}
	}
	return measures
}
