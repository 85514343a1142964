package main

import (
	"context"
	"fmt"

	"github.com/tactus-rti/tactus/cmd/rtid/internal/statusview"
	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/rti/status"
)

type controlCmd struct {
	Federation string `arg:"" help:"The federation's name."`
	daemonFlags
}

type (
	pauseCmd  struct{ controlCmd }
	resumeCmd struct{ controlCmd }
	stepCmd   struct{ controlCmd }
	stopCmd   struct{ controlCmd }
)

func (*pauseCmd) Help() string  { return "Example:\n\n\trtid pause traffic" }
func (*resumeCmd) Help() string { return "Example:\n\n\trtid resume traffic" }
func (*stepCmd) Help() string   { return "Example:\n\n\trtid step traffic" }
func (*stopCmd) Help() string   { return "Example:\n\n\trtid stop traffic" }

func (c *pauseCmd) Run(ctx context.Context, env *cli.Env) error  { return c.run(ctx, env, "pause") }
func (c *resumeCmd) Run(ctx context.Context, env *cli.Env) error { return c.run(ctx, env, "resume") }
func (c *stepCmd) Run(ctx context.Context, env *cli.Env) error   { return c.run(ctx, env, "step") }
func (c *stopCmd) Run(ctx context.Context, env *cli.Env) error   { return c.run(ctx, env, "stop") }

func (c *controlCmd) run(ctx context.Context, env *cli.Env, control string) error {
	client, err := c.client()
	if err != nil {
		return err
	}
	federation, err := client.Control(ctx, c.Federation, control)
	switch {
	case err != nil:
	case env.JSON:
		err = env.PrintJSON(federation)
	case federation.State == status.Paused:
		_, err = fmt.Fprintf(env.Stdout, "%s is paused at time %s\n", c.Federation, federation.PausedAt)
	case federation.State == statusview.Ended:
		_, err = fmt.Fprintf(env.Stdout, "%s has reached the end of its run\n", c.Federation)
	case federation.State == status.Stopping:
		_, err = fmt.Fprintf(env.Stdout, "%s has stopped\n", c.Federation)
	default:
		_, err = fmt.Fprintf(env.Stdout, "%s is %s\n", c.Federation, federation.State)
	}
	return err
}

type evictCmd struct {
	controlCmd
	Federate string `arg:"" help:"The federate's name."`
}

func (*evictCmd) Help() string { return "Example:\n\n\trtid evict traffic cars" }

func (c *evictCmd) Run(ctx context.Context, env *cli.Env) error {
	client, err := c.client()
	if err != nil {
		return err
	}
	federation, err := client.Order(ctx, c.Federation, "evict", c.Federate)
	if err != nil {
		return err
	} else if env.JSON {
		return env.PrintJSON(federation)
	}
	_, err = fmt.Fprintf(env.Stdout, "%s has been evicted from %s\n", c.Federate, c.Federation)
	return err
}
