package main

import "errors"

// saveFlags are the flags of "rtid run" for saves and checkpoints.
type saveFlags struct {
	Data   string  `placeholder:"DIR" help:"Keep the federation's saves and its checkpoint in this folder. It is created if need be."`
	Every  *string `name:"checkpoint-every" placeholder:"T" help:"Make a checkpoint at each multiple of this logical time, in place of the last. Every federate must save its state."`
	Resume bool    `help:"Go on from the checkpoint, and continue the trace and the logs."`
}

func (c *runCmd) checkSaveFlags() error {
	switch f := &c.Saves; {
	case *f == saveFlags{}:
	case c.isStudy():
		return errors.New("--data, --checkpoint-every and --resume are for one run: a study that is started again goes on by itself, " +
			"from the replications that it has finished")
	case f.Data == "":
		return errors.New("--checkpoint-every and --resume need a folder for the checkpoint: add --data DIR")
	case f.Every != nil && *f.Every == "":
		return errors.New("--checkpoint-every is empty: give a logical time, such as 600")
	case f.Resume && c.Study.Fresh:
		return errors.New("--resume goes on from the checkpoint, and --fresh replaces it: leave one out")
	}
	return nil
}
