package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"strings"
	"time"

	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/internal/tuning"
	"github.com/tactus-rti/tactus/rti"
)

// securityFlags are those of each command that listens.
type securityFlags struct {
	Security string `placeholder:"DIR" help:"A folder from rtid secure. Clients then need credentials and TLS."`
	Insecure bool   `help:"Let anyone in, also beyond loopback, with no --security."`
}

type serveCmd struct {
	Listen *string       `placeholder:"ADDR" help:"The HOST:PORT for federates (default: 127.0.0.1:4222). With port 0 the system chooses."`
	HTTP   string        `name:"http" default:"127.0.0.1:8516" help:"The HOST:PORT for the console, health, status and metrics."`
	Fedpro *string       `placeholder:"ADDR" help:"The HOST:PORT for Java and C++ federates, which speak the Federate Protocol (default: 127.0.0.1:15164), or off."`
	FOMDir string        `name:"fom-dir" placeholder:"DIR" help:"The one folder in which to look up a module that such a federate gives by name."`
	Data   string        `placeholder:"DIR" help:"A folder for the federations' saves, which then outlast the daemon, and for a cluster node's records. It is created if need be."`
	Grace  time.Duration `default:"10s" help:"How long a disconnected federate stays joined."`

	EvictAfter time.Duration `placeholder:"DURATION" help:"Evict a federate that is silent for this long. The default is never."`
	QueueLimit uint16        `default:"256" placeholder:"MIB" help:"How many MiB may wait for one federate before sends to it are refused (default: ${default})."`
	securityFlags

	Cluster     string   `group:"Clusters" placeholder:"ADDR" help:"Form a cluster, and listen for its other daemons at this HOST:PORT. Needs --peers and --data."`
	Peers       []string `group:"Clusters" placeholder:"ADDR" help:"The --cluster addresses of the other daemons."`
	Leaf        string   `group:"Clusters" placeholder:"ADDR" help:"Listen for NATS leaf nodes at this HOST:PORT."`
	NATS        string   `group:"Clusters" name:"nats" placeholder:"URLS" help:"Use this NATS system, which needs JetStream, in place of the embedded one."`
	Credentials string   `group:"Clusters" placeholder:"FILE" help:"The daemon's own, for --nats."`
}

func (*serveCmd) Help() string {
	return "Example:\n\n\trtid serve --listen 127.0.0.1:4222 --http 127.0.0.1:8516"
}

func (c *serveCmd) Validate() error {
	if c.Grace <= 0 {
		return fmt.Errorf("--grace is %v: give a time above zero, such as 10s", c.Grace)
	}
	switch {
	case c.EvictAfter < 0 || c.QueueLimit == 0:
		return errors.New("--evict-after and --queue-limit must be above zero")
	case c.Credentials != "" && c.NATS == "":
		return errors.New("--credentials goes with --nats; to ask clients for theirs, give --security")
	case c.NATS == "":
		c.Listen = cmp.Or(c.Listen, new("127.0.0.1:4222"))
	}
	return nil
}

func (c *serveCmd) Run(ctx context.Context, env *cli.Env) error {
	if err := c.checkAddresses(); err != nil {
		return err
	}
	if c.Data != "" {
		if err := os.MkdirAll(c.Data, 0o700); err != nil {
			return fmt.Errorf("--data: %w; name a folder that you can write to", err)
		}
	}
	if info, err := os.Stat(c.FOMDir); c.FOMDir != "" && (err != nil || !info.IsDir()) {
		return fmt.Errorf("--fom-dir: %s is not a folder", c.FOMDir)
	}
	tuning.RelaxTimers()
	tuning.ForRelaying()
	log := env.Logger()
	server, err := rti.Start(rti.Options{
		Listen: *cmp.Or(c.Listen, new("")), HTTP: c.HTTP, FedPro: c.fedproAddress(log), FOMDir: c.FOMDir, Security: c.Security, Insecure: c.Insecure,
		Grace: c.Grace, EvictAfter: c.EvictAfter, QueueLimit: int(c.QueueLimit) << 20, Data: c.Data, Logger: log,
		Cluster: rti.Cluster{Listen: c.Cluster, Peers: c.Peers, Leaf: c.Leaf, NATS: c.NATS, Credentials: c.Credentials},
	})
	if err != nil {
		return err
	}
	if c.Insecure && c.Security == "" {
		log.Warn("--insecure: anyone who can reach the daemon can join, read and control its federations")
	}
	log.Info("ready", "rti", server.URL(), "http", server.HTTPAddr(), "fedpro", cmp.Or(server.FedProAddr(), "off"))
	log.Info("the console is at " + server.HTTPURL())
	if env.JSON {
		if err := env.PrintJSON(map[string]string{"rti": server.URL(), "http": server.HTTPAddr(), "fedpro": server.FedProAddr()}); err != nil {
			return errors.Join(err, server.Close())
		}
	}
	<-ctx.Done()
	log.Info("shutting down")
	return server.Close()
}

// fedproAddress does without the default port if that is taken, as by another daemon of a cluster.
func (c *serveCmd) fedproAddress(log *slog.Logger) string {
	const usual = "127.0.0.1:15164"
	if c.Fedpro != nil && *c.Fedpro == "off" {
		return ""
	} else if c.Fedpro != nil {
		return *c.Fedpro
	}
	trial, err := net.Listen("tcp", usual)
	if err == nil {
		err = trial.Close()
	}
	if err != nil {
		log.Warn("the Federate Protocol is not served; give --fedpro another address, or off", "error", err)
		return ""
	}
	return usual
}

func (c *serveCmd) checkAddresses() error {
	err := checkAddress("--http", c.HTTP)
	if c.Fedpro != nil && *c.Fedpro != "off" {
		err = errors.Join(err, checkAddress("--fedpro", *c.Fedpro))
	}
	if c.Listen != nil {
		err = errors.Join(checkAddress("--listen", *c.Listen), err)
	}
	for _, flag := range [][2]string{{"--cluster", c.Cluster}, {"--leaf", c.Leaf}} {
		if flag[1] != "" {
			err = errors.Join(err, checkAddress(flag[0], flag[1]))
		}
	}
	for i, peer := range c.Peers {
		if c.Peers[i] = strings.TrimSpace(peer); checkAddress("--peers", c.Peers[i]) != nil {
			err = errors.Join(err, fmt.Errorf("--peers: %q is not HOST:PORT; give the --cluster addresses of the others, with commas between", peer))
		}
	}
	return err
}
