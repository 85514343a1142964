package main

import (
	"errors"
	"fmt"
)

// studyFlags are the flags of "rtid run" that only a study has.
type studyFlags struct {
	Replications *int     `placeholder:"N" help:"Make N runs with different seeds, and give the means of their measures with 95% intervals."`
	Sweep        []string `placeholder:"FEDERATE.PROPERTY=V1,V2" sep:"none" help:"Make the replications at each of these values. May be repeated, for every combination."`
	Workers      *int     `placeholder:"N" help:"How many replications run at once. The default is one for each CPU. Results do not depend on it."`
	CSV          string   `name:"csv" placeholder:"FILE" help:"Write the results to this file too, as CSV."`
	Folder       string   `name:"study" placeholder:"DIR" help:"Where results and logs are kept. The default for port.yaml is port.study, beside it."`
	Fresh        bool     `help:"Start a new study even if there is one to resume. The old one is kept. With --checkpoint-every, start a run that replaces the checkpoint."`
}

// studyFlag names one of those flags that are on the line, if any is.
func (c *runCmd) studyFlag() string {
	switch f := &c.Study; {
	case f.Replications != nil:
		return "--replications"
	case len(f.Sweep) > 0:
		return "--sweep"
	case f.Workers != nil:
		return "--workers"
	case f.CSV != "":
		return "--csv"
	case f.Folder != "":
		return "--study"
	case f.Fresh && c.Saves.Every == nil:
		return "--fresh"
	}
	return ""
}

func (c *runCmd) isStudy() bool {
	inFile := c.loadErr == nil && (c.file.Replications > 0 || len(c.file.Sweep) > 0)
	return c.Replication == nil && (inFile || c.Study.Replications != nil || len(c.Study.Sweep) > 0)
}

func (c *runCmd) checkStudyFlags() error {
	f := &c.Study
	switch {
	case f.Replications != nil && *f.Replications < 1:
		return fmt.Errorf("--replications is %d: give 1 or more, such as 30", *f.Replications)
	case f.Workers != nil && *f.Workers < 1:
		return fmt.Errorf("--workers is %d: give 1 or more, or leave it out for one on each CPU", *f.Workers)
	case c.Replication != nil && c.studyFlag() != "":
		return fmt.Errorf("--replication K makes one run, and %s is for a study: leave one out; for a study of N runs, write --replications N", c.studyFlag())
	case !c.isStudy() && c.loadErr == nil && c.studyFlag() != "":
		return fmt.Errorf("%s is for a study: add --replications N", c.studyFlag())
	case c.isStudy() && c.Paused:
		return errors.New("--paused is for one run, and a study has many: to watch one, use --replication K in place of the study's flags")
	case c.isStudy() && c.Logs != "":
		return errors.New("--logs is for one run: a study keeps each replication's logs in its own folder, which --study DIR moves")
	}
	swept := map[string]bool{}
	for _, sweep := range f.Sweep {
		axis, err := parseSweep(sweep)
		if err != nil {
			return fmt.Errorf("--sweep: %w", err)
		}
		if swept[axis.Property] {
			return fmt.Errorf("--sweep names %s twice: give all its values in one, as in %[1]s=2,3,4", axis.Property)
		}
		swept[axis.Property] = true
	}
	return nil
}
