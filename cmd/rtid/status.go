package main

import (
	"context"

	"github.com/tactus-rti/tactus/cmd/rtid/internal/statusview"
	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/launcher"
)

// daemonFlags are those of each command that asks something of a running RTI.
type daemonFlags struct {
	HTTP        string `name:"http" default:"127.0.0.1:8516" help:"The HTTP address of rtid serve, or of rtid run --http."`
	Credentials string `placeholder:"FILE" help:"For an RTI that asks for them. The default is those of your own run at that address, or the file in TACTUS_CREDENTIALS."`
}

func (f *daemonFlags) client() (*statusview.Client, error) {
	path := f.Credentials
	// A run's own come before the environment's, which in a debugger's shell are a federate's.
	if inherited, err := access.LoadCredentials(""); path == "" && (err != nil || !inherited.NeedsTLS()) {
		path = launcher.OperatorCredentials(f.HTTP)
	}
	return statusview.NewClient(f.HTTP, path)
}

type statusCmd struct{ daemonFlags }

func (*statusCmd) Help() string { return "Example:\n\n\trtid status --http 127.0.0.1:8516" }

func (c *statusCmd) Run(ctx context.Context, env *cli.Env) error {
	client, err := c.client()
	if err != nil {
		return err
	}
	answer, err := client.Fetch(ctx)
	if err != nil {
		return err
	}
	if env.JSON {
		return env.PrintJSON(answer.JSON)
	}
	return statusview.Write(env.Stdout, answer.Status)
}
