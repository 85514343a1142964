package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/internal/tuning"
	"github.com/tactus-rti/tactus/rti"
)

type serveCmd struct {
	Listen string        `default:"127.0.0.1:4222" help:"The HOST:PORT for federates. With port 0 the system chooses."`
	HTTP   string        `name:"http" default:"127.0.0.1:8516" help:"The HOST:PORT for health, status and metrics."`
	Fedpro string        `default:"off" help:"This version has no Federate Protocol listener, and takes only \"off\"."`
	Data   string        `placeholder:"DIR" help:"A folder for the daemon. It is created; this version stores nothing in it."`
	Grace  time.Duration `default:"10s" help:"How long a disconnected federate stays joined."`
}

func (*serveCmd) Help() string {
	return "Example:\n\n\trtid serve --listen 127.0.0.1:4222 --http 127.0.0.1:8516"
}

func (c *serveCmd) Validate() error {
	if c.Grace <= 0 {
		return fmt.Errorf("--grace is %v: give a time above zero, such as 10s", c.Grace)
	}
	return nil
}

func (c *serveCmd) Run(ctx context.Context, env *cli.Env) error {
	if c.Fedpro != "off" {
		return errors.New("this version has no Federate Protocol listener; give --fedpro off, or leave the flag out")
	}
	if err := errors.Join(checkAddress("--listen", c.Listen), checkAddress("--http", c.HTTP)); err != nil {
		return err
	}
	if c.Data != "" {
		if err := os.MkdirAll(c.Data, 0o700); err != nil {
			return fmt.Errorf("--data: %w; name a folder that you can write to", err)
		}
	}
	tuning.RelaxTimers()
	tuning.ForRelaying()
	log := env.Logger()
	server, err := rti.Start(rti.Options{Listen: c.Listen, HTTP: c.HTTP, Grace: c.Grace, Logger: log})
	if err != nil {
		return err
	}
	log.Info("ready", "rti", server.URL(), "http", server.HTTPAddr())
	if env.JSON {
		if err := env.PrintJSON(map[string]string{"rti": server.URL(), "http": server.HTTPAddr()}); err != nil {
			return errors.Join(err, server.Close())
		}
	}
	<-ctx.Done()
	log.Info("shutting down")
	return server.Close()
}
