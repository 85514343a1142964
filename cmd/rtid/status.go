package main

import (
	"context"

	"github.com/tactus-rti/tactus/cmd/rtid/internal/statusview"
	"github.com/tactus-rti/tactus/internal/cli"
)

type statusCmd struct {
	HTTP string `name:"http" default:"127.0.0.1:8516" help:"The HTTP address of rtid serve, or of rtid run --http."`
}

func (*statusCmd) Help() string { return "Example:\n\n\trtid status --http 127.0.0.1:8516" }

func (c *statusCmd) Run(ctx context.Context, env *cli.Env) error {
	answer, err := statusview.Fetch(ctx, c.HTTP)
	if err != nil {
		return err
	}
	if env.JSON {
		return env.PrintJSON(answer.JSON)
	}
	return statusview.Write(env.Stdout, answer.Status)
}
