package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/internal/tuning"
)

type stdioCmd struct {
	common
}

func (*stdioCmd) Help() string {
	return "Example:\n\n\tgatewayd stdio --rti nats://127.0.0.1:4222 < requests.jsonl"
}

func (c *stdioCmd) Run(ctx context.Context, env *cli.Env) error {
	tuning.RelaxTimers()
	signal.Ignore(syscall.SIGPIPE) // or the parent's end would end gatewayd before it has resigned
	options, err := c.options(ctx, env)
	if err != nil {
		return cleanEnd(ctx, err)
	}
	in, restoreIn := pollable(os.Stdin)
	defer restoreIn()
	out, restoreOut := pollable(os.Stdout)
	defer restoreOut()
	return cleanEnd(ctx, gateway.Converse(ctx, in, out, options))
}
