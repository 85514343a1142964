package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/internal/cli"
)

type execCmd struct {
	common
	Command []string `arg:"" help:"The simulator and its arguments, after --."`
}

func (*execCmd) Help() string {
	return "Example:\n\n\tgatewayd exec --rti nats://127.0.0.1:4222 -- python3 cars.py"
}

func (c *execCmd) Run(ctx context.Context, env *cli.Env) error {
	options, err := c.options(ctx, env)
	if err == nil {
		err = gateway.Exec(ctx, child(c.Command), options)
	}
	return nameChild(ctx, c.Command, err)
}

type filesCmd struct {
	common
	In      string   `required:"" placeholder:"PATH" help:"The file or FIFO that the simulator writes."`
	Out     string   `required:"" placeholder:"PATH" help:"The file or FIFO that it reads. A file is emptied first."`
	Command []string `arg:"" optional:"" help:"A simulator to run, after --. Then --in is emptied too, and the simulator's end resigns it."`
}

func (*filesCmd) Help() string {
	return "Example:\n\n\tgatewayd files --in requests.txt --out replies.txt -- ./legacy"
}

func (c *filesCmd) Run(ctx context.Context, env *cli.Env) error {
	options, err := c.options(ctx, env)
	if err == nil {
		err = gateway.Files(ctx, c.In, c.Out, child(c.Command), options)
	}
	if len(c.Command) == 0 {
		return cleanEnd(ctx, err)
	}
	return nameChild(ctx, c.Command, err)
}

func child(words []string) *exec.Cmd {
	if len(words) == 0 {
		return nil
	}
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	return cmd
}

func nameChild(ctx context.Context, words []string, err error) error {
	if err != nil && ctx.Err() != nil {
		return fmt.Errorf("the simulator %s was interrupted", words[0])
	}
	if _, failed := errors.AsType[*exec.ExitError](err); failed {
		return fmt.Errorf("the simulator %s failed (%w)", words[0], err)
	}
	return err
}
