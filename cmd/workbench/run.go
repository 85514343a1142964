package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/experiment"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/viskit"
	"github.com/tactus-rti/tactus/internal/cli"
)

type runCmd struct {
	File string `arg:"" name:"assembly" help:"The assembly. Its event graphs are found in its folder and below."`
	libraryFlags
	Until        *float64 `placeholder:"T" help:"The stop time, in place of the file's."`
	Replications *int     `placeholder:"N" help:"How many runs to make, in place of the file's number, or else 30."`
	Seed         *int64   `placeholder:"N" help:"The seed. With none, the first replication draws Simkit's own numbers."`
	Verbose      bool     `help:"Print each event of the first replication, with the event list."`
	Quiet        bool     `help:"Leave out what the model prints."`
	WarmUp       float64  `placeholder:"T" help:"Leave what happens before this time out of the statistics."`
	Set          []string `placeholder:"ENTITY.PARAMETER=VALUE" sep:"none" help:"A parameter, in place of the file's. May be repeated."`
	Sweep        []string `placeholder:"ENTITY.PARAMETER=V1,V2" sep:"none" help:"Make the replications at each of these values. May be repeated, for every combination."`
	CSV          string   `name:"csv" placeholder:"FILE" help:"Write the statistics to this file too, as CSV."`
	Replication  *uint32  `placeholder:"K" help:"Make one run, with the random numbers of replication K. They count from 0."`
	Workers      *int     `placeholder:"N" help:"How many replications run at once. The default is one for each CPU. Results do not depend on it."`

	settings map[string]string
	axes     []experiment.Axis
}

func (*runCmd) Help() string {
	return "Example:\n\n\tworkbench run ServerAssembly.xml --until 1000 --replications 30" +
		"\n\tworkbench run ServerAssembly.xml --sweep server.totalNumberServers=2,3 --set 'server.serviceTime=Gamma(2, 0.8)'"
}

func (c *runCmd) Validate() error {
	switch {
	case c.Until != nil && !(*c.Until >= 0):
		return fmt.Errorf("--until is %v: give a time of 0 or more", *c.Until)
	case !(c.WarmUp >= 0) || math.IsInf(c.WarmUp, 1):
		return fmt.Errorf("--warm-up is %v: give a time of 0 or more", c.WarmUp)
	case c.Replications != nil && *c.Replications < 1:
		return fmt.Errorf("--replications is %d: give 1 or more", *c.Replications)
	case c.Workers != nil && *c.Workers < 1:
		return fmt.Errorf("--workers is %d: give 1 or more, or leave it out for one on each CPU", *c.Workers)
	case c.Replication != nil && c.Replications != nil:
		return errors.New("--replication K makes one run, and --replications N makes many: leave one out")
	case c.Quiet && c.Verbose:
		return errors.New("--quiet and --verbose are at odds: leave one out")
	}
	return c.parseSettings()
}

func (c *runCmd) Run(ctx context.Context, env *cli.Env) error {
	m, err := c.open(env, c.File)
	if err != nil {
		return err
	}
	e, err := m.Experiment()
	if err != nil {
		return err
	}
	if c.CSV != "" {
		if err := checkOutput(c.CSV, m); err != nil {
			return err
		}
	}
	c.apply(e, m)
	notes(env.Stderr, e, m)
	// What the model prints is a log, unless the trace is what was asked for.
	printed := env.Stderr
	if c.Verbose && !env.JSON {
		printed = env.Stdout
	}
	output := newOutput(printed)
	if !c.Quiet {
		e.Output = output
	}
	if !c.Verbose {
		e.Progress, e.ProgressWidth = progressLine{output}, env.TerminalWidth()
	}
	report, err := e.Run(ctx)
	if err = errors.Join(err, output.Flush()); report == nil {
		return err
	}
	if c.CSV != "" {
		var table bytes.Buffer
		err = errors.Join(err, report.WriteCSV(&table), os.WriteFile(c.CSV, table.Bytes(), 0o666))
	}
	if env.JSON {
		return errors.Join(err, report.WriteJSON(env.Stdout))
	}
	return errors.Join(err, report.WriteText(env.Stdout))
}

func (c *runCmd) apply(e *experiment.Experiment, m *viskit.Model) {
	e.Seed, e.Verbose, e.WarmUp, e.Sweep = c.Seed, c.Verbose, c.WarmUp, c.axes
	if c.Until != nil {
		e.Until = *c.Until
	}
	if c.Replications != nil {
		e.Replications = *c.Replications
	}
	if c.Replication != nil {
		e.Replications, e.First = 1, int(*c.Replication)
	}
	if c.Workers != nil {
		e.Workers = *c.Workers
	}
	e.Build = func(sim *eventgraph.Sim, streams *random.Streams, swept map[string]string) ([]experiment.Statistic, error) {
		settings := maps.Clone(c.settings)
		maps.Copy(settings, swept)
		return m.Build(sim, streams, settings)
	}
}

// notes tells the user what might surprise them.
func notes(w io.Writer, e *experiment.Experiment, m *viskit.Model) {
	if e.Until == 0 {
		_, _ = fmt.Fprintln(w, "the stop time is 0; give another with --until")
	}
	if names := m.CarriedOver(); len(names) > 0 && e.Replications > 1 {
		_, _ = fmt.Fprintf(w, "replications run one at a time, and each starts with what the last left in %s, which no transition of Run sets\n", strings.Join(names, ", "))
	}
}

// checkOutput finds a fault before the work, and not after it.
func checkOutput(path string, m *viskit.Model) error {
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(path))
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil
	} else if info.IsDir() {
		return fmt.Errorf("cannot write %s: it is a folder", path)
	}
	for _, file := range m.Files {
		if source, err := os.Stat(file); err == nil && os.SameFile(info, source) {
			return fmt.Errorf("%s is a part of the model; name another file", path)
		}
	}
	return nil
}
