package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/internal/study"
	"github.com/tactus-rti/tactus/internal/tuning"
	"github.com/tactus-rti/tactus/internal/yamltree"
	"github.com/tactus-rti/tactus/launcher"
)

const noMeasures = `no federate reported a measure, so there is nothing to average; report one before resigning:
  in Go:                 mb.Measure(ctx, "wait", 4.2)
  in Python:             federate.measure("wait", 4.2)
  on the line protocol:  {"op":"measure","name":"wait","value":4.2}`

// runStudy takes the file with --until, --seed and --set applied.
func (c *runCmd) runStudy(ctx context.Context, env *cli.Env, file *launcher.File) error {
	if c.Study.Replications != nil {
		file.Replications = *c.Study.Replications
	}
	if err := c.applySweeps(file); err != nil {
		return fmt.Errorf("--sweep: %w", err)
	}
	cpus := runtime.GOMAXPROCS(0) // which heeds a container's limit
	workers := *cmp.Or(c.Study.Workers, &cpus)
	tuning.ForRelaying()
	runtime.GOMAXPROCS(min(workers, cpus)) // a thread for each RTI

	results, err := launcher.RunStudy(ctx, file, launcher.StudyOptions{
		Workers: workers, Folder: c.Study.Folder, Fresh: c.Study.Fresh, CSV: c.Study.CSV, Trace: c.Trace, Grace: c.Grace,
		HTTP: c.HTTP, Security: c.Security, Insecure: c.Insecure,
		Repeat: func(job study.Job) string { return c.repeat(file, job) },
		Log:    env.Stderr, ProgressWidth: env.TerminalWidth(),
	})
	switch {
	case results == nil:
		return err
	case err == nil && !results.Measured():
		_, _ = fmt.Fprintln(env.Stderr, noMeasures)
	case err == nil && file.Replications <= 1:
		_, _ = fmt.Fprintln(env.Stderr, "one replication gives no interval; for one, add --replications 30")
	}
	if env.JSON {
		return errors.Join(err, results.WriteJSON(env.Stdout))
	}
	return errors.Join(err, results.WriteTable(env.Stdout))
}

// applySweeps lets each --sweep replace or add an axis, and each --set remove one.
func (c *runCmd) applySweeps(file *launcher.File) error {
	axisOf := func(flag string) int {
		return slices.IndexFunc(file.Sweep, func(a launcher.Axis) bool { return a.Property == propertyOf(flag) })
	}
	for _, sweep := range c.Study.Sweep {
		axis, err := parseSweep(sweep)
		if err != nil {
			return err
		}
		for _, value := range axis.Values {
			if _, err := file.With(axis.Property, value); err != nil {
				return err
			}
		}
		if i := axisOf(sweep); i >= 0 {
			file.Sweep[i] = axis
		} else {
			file.Sweep = append(file.Sweep, axis)
		}
	}
	for _, setting := range c.Set {
		if i := axisOf(setting); i >= 0 {
			file.Sweep = slices.Delete(file.Sweep, i, i+1)
		}
	}
	return nil
}

func parseSweep(sweep string) (launcher.Axis, error) {
	property, text, _ := strings.Cut(sweep, "=")
	if text == "" {
		return launcher.Axis{}, fmt.Errorf("%q has no values; write FEDERATE.PROPERTY=V1,V2", sweep)
	}
	values, err := yamltree.FlagValues(text, maxValue)
	if err != nil {
		return launcher.Axis{}, fmt.Errorf("%s: %w", property, err)
	}
	return launcher.Axis{Property: property, Values: values}, nil
}

func propertyOf(setting string) string {
	property, _, _ := strings.Cut(setting, "=")
	return property
}

// repeat returns the command that makes one replication, from the same working directory.
func (c *runCmd) repeat(file *launcher.File, job study.Job) string {
	words := []string{programName(), "run", c.File, "--replication", fmt.Sprint(job.Replication), "--seed", fmt.Sprint(file.Seed)}
	if c.Until != nil {
		words = append(words, "--until", *c.Until)
	}
	for _, setting := range c.Set {
		words = append(words, "--set", setting)
	}
	for _, setting := range job.Point {
		words = append(words, "--set", setting.Name+"="+string(setting.Value))
	}
	return cli.Command(words...)
}

// programName is what the user typed, unless that was go run, whose program does not last.
func programName() string {
	if filepath.Base(os.Args[0]) == os.Args[0] || strings.Contains(os.Args[0], "go-build") {
		return "rtid"
	}
	return os.Args[0]
}
