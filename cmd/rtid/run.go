package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/internal/tuning"
	"github.com/tactus-rti/tactus/internal/yamltree"
	"github.com/tactus-rti/tactus/launcher"
)

type runCmd struct {
	File   string  `arg:"" help:"The federation file."`
	Until  *string `placeholder:"T" help:"The logical time at which the run ends, in place of the file's."`
	Seed   *int64  `placeholder:"N" help:"The seed, in place of the file's."`
	Trace  string  `placeholder:"FILE" help:"Write each timestamped message to this file, as a line of JSON."`
	HTTP   string  `name:"http" placeholder:"ADDR" help:"Serve the console, status, metrics and run control at this HOST:PORT during the run."`
	Paused bool    `help:"Start paused, until the console or rtid resume goes on. Needs --http."`
	Pace   *string `placeholder:"R" help:"The logical time that passes in a second, in place of the file's."`
	securityFlags

	Set         []string      `placeholder:"FEDERATE.PROPERTY=VALUE" sep:"none" help:"A property, in place of the file's. May be repeated."`
	Replication *uint32       `placeholder:"K" help:"Make one run, with the seeds of a study's replication K. They count from 0."`
	Logs        string        `placeholder:"DIR" help:"Keep all that each federate prints in a file of its own in this folder."`
	Grace       time.Duration `default:"3s" help:"How long federates have to finish after a stop or a failure, before they are ended."`

	Saves saveFlags  `embed:"" group:"Checkpoints"`
	Study studyFlags `embed:"" group:"Studies"`

	file    *launcher.File // as Validate has loaded it
	loadErr error
}

func (*runCmd) Help() string {
	return "Example:\n\n\trtid run federation.yaml --until 600 --seed 7 --trace run.jsonl" +
		"\n\trtid run federation.yaml --http 127.0.0.1:8516 --paused --pace 10" +
		"\n\trtid run federation.yaml --data saves --checkpoint-every 600 --resume" +
		"\n\trtid run federation.yaml --replications 30 --sweep port.berths=2,3,4 --csv results.csv"
}

func (c *runCmd) Validate() error {
	if c.Grace <= 0 {
		return fmt.Errorf("--grace is %v: give a time above zero, such as 3s", c.Grace)
	}
	if c.HTTP == "" && (c.Security != "" || c.Insecure) {
		return errors.New("--security and --insecure are for --http; the federates of a run always get secrets of their own")
	}
	if c.HTTP == "" && c.Paused {
		return errors.New("--paused needs --http, through which the run is resumed; add --http 127.0.0.1:8516")
	}
	// Whether the flags make sense depends on whether the file describes a study. A fault
	// in the file is no wrong call, so that waits for Run.
	c.file, c.loadErr = launcher.Load(c.File)
	return cmp.Or(c.checkSaveFlags(), c.checkStudyFlags())
}

func (c *runCmd) Run(ctx context.Context, env *cli.Env) error {
	if c.HTTP != "" {
		if err := checkAddress("--http", c.HTTP); err != nil {
			return err
		}
	}
	file, err := c.file, c.loadErr
	if err != nil {
		return err
	}
	if c.Until != nil {
		if err := file.SetUntil(*c.Until); err != nil {
			return fmt.Errorf("--until: %w", err)
		}
	}
	if c.Pace != nil {
		if err := file.SetPace(*c.Pace); err != nil {
			return fmt.Errorf("--pace: %w", err)
		}
	}
	if c.Seed != nil {
		file.Seed = *c.Seed
	}
	for _, setting := range c.Set {
		if file, err = set(file, setting); err != nil {
			return fmt.Errorf("--set: %w", err)
		}
	}
	if c.isStudy() {
		return c.runStudy(ctx, env, file)
	}
	saves := launcher.Saves{Data: c.Saves.Data, Resume: c.Saves.Resume, Fresh: c.Study.Fresh}
	if c.Saves.Every != nil {
		saves.Every = *c.Saves.Every
		if _, err := file.Time.ParseStep(saves.Every); err != nil {
			return fmt.Errorf("--checkpoint-every: %w", err)
		}
	}
	tuning.ForRelaying()
	report, err := launcher.Run(ctx, file, launcher.Options{
		HTTP: c.HTTP, Security: c.Security, Insecure: c.Insecure, Paused: c.Paused,
		Trace: c.Trace, Logs: c.Logs, Grace: c.Grace, Replication: int(*cmp.Or(c.Replication, new(uint32))),
		Saves: saves, Log: env.Stderr, ProgressWidth: env.TerminalWidth(),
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

// maxValue is the size of all that a federate's properties may take.
const maxValue = 30 << 10

// set applies a setting.
func set(file *launcher.File, setting string) (*launcher.File, error) {
	property, text, ok := strings.Cut(setting, "=")
	if !ok {
		return nil, fmt.Errorf("%q has no value; write FEDERATE.PROPERTY=VALUE", setting)
	}
	value, err := yamltree.FlagValue(text, maxValue)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", property, err)
	}
	return file.With(property, value)
}
