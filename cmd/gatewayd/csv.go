package main

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping"
	"github.com/tactus-rti/tactus/internal/cli"
)

// csvFlags are those of play and record, which have no simulator to write a join.
type csvFlags struct {
	common
	File       string   `arg:"" help:"The CSV file."`
	Federation string   `placeholder:"NAME" help:"The federation to join."`
	Name       string   `placeholder:"NAME" help:"The federate's name."`
	FOM        []string `name:"fom" sep:"none" placeholder:"FILE" help:"A FOM module, to create the federation if need be. May be repeated."`
	Federates  uint16   `placeholder:"N" help:"Start once this many federates have joined, this one included."`
	Until      string   `placeholder:"T" help:"Stop at this time, as the file counts it."`
}

func (c *csvFlags) run(ctx context.Context, env *cli.Env, serve func(*mapping.CSV, context.Context, gateway.Options) (mapping.Summary, error)) error {
	options, err := c.options(ctx, env)
	if err != nil {
		return cleanEnd(ctx, err)
	}
	summary, err := serve(&mapping.CSV{
		Path: c.File, Mapping: c.mapping, Until: json.Number(c.Until),
		Join: gateway.Request{Federation: c.Federation, Name: c.Name, FOM: c.FOM, Federates: int(c.Federates)},
	}, ctx, options)
	if err != nil {
		return cleanEnd(ctx, err)
	} else if env.JSON {
		return env.PrintJSON(summary)
	}
	_, err = fmt.Fprintln(env.Stdout, summary)
	return err
}

type playCmd struct{ csvFlags }

func (*playCmd) Help() string {
	return "Example:\n\n\tgatewayd play orders.csv --federation shop --fom shop.xml --federates 2"
}

func (c *playCmd) Run(ctx context.Context, env *cli.Env) error {
	return c.run(ctx, env, (*mapping.CSV).Play)
}

type recordCmd struct{ csvFlags }

func (*recordCmd) Help() string {
	return "Example:\n\n\tgatewayd record log.csv --federation shop --fom shop.xml --federates 2"
}

func (c *recordCmd) Run(ctx context.Context, env *cli.Env) error {
	return c.run(ctx, env, (*mapping.CSV).Record)
}
