package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/internal/tuning"
	"github.com/tactus-rti/tactus/launcher"
)

type runCmd struct {
	File  string  `arg:"" help:"The federation file."`
	Until *string `placeholder:"T" help:"The logical time at which the run ends, in place of the file's."`
	Seed  *int64  `placeholder:"N" help:"The seed, in place of the file's."`
	Trace string  `placeholder:"FILE" help:"Write each timestamped message to this file, as a line of JSON."`
	HTTP  string  `name:"http" placeholder:"ADDR" help:"Serve status and metrics at this HOST:PORT during the run."`
}

func (*runCmd) Help() string {
	return "Example:\n\n\trtid run federation.yaml --until 600 --seed 7 --trace run.jsonl"
}

func (c *runCmd) Run(ctx context.Context, env *cli.Env) error {
	if c.HTTP != "" {
		if err := checkAddress("--http", c.HTTP); err != nil {
			return err
		}
	}
	file, err := launcher.Load(c.File)
	if err != nil {
		return err
	}
	if c.Until != nil {
		if err := file.SetUntil(*c.Until); err != nil {
			return fmt.Errorf("--until: %w", err)
		}
	}
	if c.Seed != nil {
		file.Seed = *c.Seed
	}
	tuning.ForRelaying()
	report, err := launcher.Run(ctx, file, launcher.Options{
		Trace: c.Trace, HTTP: c.HTTP, Log: env.Stderr, ProgressWidth: env.TerminalWidth(),
	})
	if report == nil {
		return err
	}
	defer report.Close()
	if env.JSON {
		return errors.Join(err, report.WriteJSON(env.Stdout))
	}
	return errors.Join(err, report.WriteText(env.Stdout))
}
