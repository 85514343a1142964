package editor

import (
	"bytes"
	"context"
	"encoding/json"
	"net/http"
	"strings"
	"time"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/experiment"
	"github.com/tactus-rti/tactus/eventgraph/random"
)

const (
	maxPrinted    = 256 << 10
	progressEvery = 100 * time.Millisecond
)

// outcome is the last line of a run.
type outcome struct {
	Report  json.RawMessage `json:"report,omitempty"`
	Series  []*series       `json:"series"`
	Printed string          `json:"printed"`
	Cut     bool            `json:"cut"` // more was printed
	Error   string          `json:"error,omitempty"`
}

// run answers with lines of JSON: its progress, and then its outcome. It ends when the page stops listening.
func (e *Editor) run(w http.ResponseWriter, r *http.Request) {
	q, m, err := e.model(r)
	var x *experiment.Experiment
	if err == nil {
		x, err = m.Experiment()
	}
	if err != nil {
		reply(w, nil, err)
		return
	}
	if q.Until != nil {
		x.Until = *q.Until
	}
	if q.Replications != nil {
		x.Replications = *q.Replications
	}
	x.Seed, x.WarmUp, x.Verbose = q.Seed, q.WarmUp, q.Verbose
	x.Progress, x.ProgressWidth = &progress{w: w}, 200
	w.Header().Set("Content-Type", "application/x-ndjson")
	_ = json.NewEncoder(w).Encode(observe(r.Context(), *x)) // the page has gone
}

// observe runs an experiment, and records its first replication.
func observe(ctx context.Context, x experiment.Experiment) outcome {
	plots, printed, build := &recorder{until: x.Until}, &printer{}, x.Build
	x.Output = printed
	x.Build = func(sim *eventgraph.Sim, streams *random.Streams, settings map[string]string) ([]experiment.Statistic, error) {
		statistics, err := build(sim, streams, settings)
		if streams.Replication == 0 {
			printed.sim = sim
			plots.watch(sim, streams)
		}
		return statistics, err
	}
	report, err := x.Run(ctx)
	result := outcome{Series: plots.finish(err == nil), Printed: printed.String(), Cut: printed.cut}
	if err != nil {
		result.Error = err.Error()
	}
	if report != nil {
		var text bytes.Buffer
		_ = report.WriteJSON(&text) // to memory
		result.Report = text.Bytes()
	}
	return result
}

// printer keeps the start of what the first replication prints, and then turns the printing off.
type printer struct {
	bytes.Buffer
	sim *eventgraph.Sim
	cut bool
}

func (p *printer) WriteString(text string) (int, error) { return p.Write([]byte(text)) }

func (p *printer) Write(text []byte) (int, error) {
	if p.Len()+len(text) > maxPrinted {
		p.cut, p.sim.Output, p.sim.Verbose = true, nil, false
		return len(text), nil
	}
	return p.Buffer.Write(text)
}

// progress turns a terminal's line into lines of JSON.
type progress struct {
	w    http.ResponseWriter
	sent time.Time
}

func (p *progress) Write(line []byte) (int, error) {
	if text := strings.TrimPrefix(string(line), "\r\x1b[K"); text != "" && time.Since(p.sent) > progressEvery {
		p.sent = time.Now()
		_ = json.NewEncoder(p.w).Encode(map[string]string{"progress": text}) // the request's context says if the page has gone
		_ = http.NewResponseController(p.w).Flush()
	}
	return len(line), nil
}
