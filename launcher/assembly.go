package launcher

import (
	"context"
	"encoding/json"
	"io"
	"math"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/experiment"
	"github.com/tactus-rti/tactus/eventgraph/federate"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/viskit"
)

// Assembly is an event-graph model that a run serves itself. Its federate's properties are its settings.
type Assembly struct {
	Path      string // as the file gives it
	Lookahead float64
	federate.Sharing

	model *viskit.Model // nil after a fault
}

type builtAssembly struct {
	sim        *eventgraph.Sim
	statistics []experiment.Statistic
}

// buildAssembly takes nil streams for a model that is only looked at.
func (f *Federate) buildAssembly(streams *random.Streams) (b builtAssembly, err error) {
	settings := map[string]string{}
	for name, value := range f.Properties {
		text := string(value)
		_ = json.Unmarshal(value, &text) // only a string loses its quotes
		settings[name] = text
	}
	if b.sim = new(eventgraph.Sim); streams == nil {
		streams = new(random.Streams)
	}
	b.statistics, err = f.Assembly.model.Build(b.sim, streams, settings)
	return b, err
}

// settings names what a setting or a sweep can change.
func (a *Assembly) settings() []string {
	if a == nil || a.model == nil {
		return nil
	}
	return a.model.Settings()
}

// serveAssembly runs the model, and reports the mean of each statistic as a measure.
func (m *member) serveAssembly(ctx context.Context, r *run) error {
	// The run's seed, and not the federate's, so that a numbered stream is the same wherever its variate is.
	b, err := m.buildAssembly(&random.Streams{Seed: &r.file.Seed, Replication: r.options.Replication, Owner: m.Name})
	if err != nil {
		return err
	}
	if m.log != io.Discard {
		b.sim.Output = m.log
	}
	config := ambassador.Config[float64]{
		RTI: r.rtiURL, Credentials: m.credentials, Federation: r.file.Federation, Name: m.Name, Lookahead: m.Assembly.Lookahead,
	}
	if until, err := r.file.Until.Float64(); err == nil {
		config.Until = &until
	} else if e, _ := m.Assembly.model.Experiment(); e.Until > 0 && !math.IsInf(e.Until, 0) {
		config.Until = &e.Until
	}
	m.Assembly.Declare(&config)
	mb, err := ambassador.Join(ctx, config)
	if err != nil {
		return err
	}
	err = federate.Run(ctx, mb, b.sim, m.Assembly.Sharing)
	for _, s := range b.statistics {
		if mean := s.Mean(); err == nil && !math.IsNaN(mean) && !math.IsInf(mean, 0) {
			err = mb.Measure(ctx, s.Name, mean)
		}
	}
	return mb.Finish(ctx, err)
}
