package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/internal/tuning"
)

type serveCmd struct {
	common
	Listen string        `default:"tcp://127.0.0.1:8517" help:"Where simulators connect: tcp://HOST:PORT, unix://PATH or http://HOST:PORT. With port 0 the system chooses."`
	FOMDir string        `name:"fom-dir" placeholder:"DIR" help:"The only folder in which clients' FOM paths resolve. Without it, they can join only federations that exist."`
	Idle   time.Duration `default:"5m" help:"How long an HTTP session may go without a request before it is resigned."`
}

func (*serveCmd) Help() string {
	return "Example:\n\n\tgatewayd serve --listen tcp://127.0.0.1:8517 --fom-dir foms"
}

func (c *serveCmd) Validate() error {
	if c.Idle <= 0 {
		return fmt.Errorf("--idle is %v: give a time above zero, such as 5m", c.Idle)
	}
	return nil
}

func (c *serveCmd) Run(ctx context.Context, env *cli.Env) error {
	tuning.RelaxTimers()
	if info, err := os.Stat(c.FOMDir); c.FOMDir != "" && (err != nil || !info.IsDir()) {
		return fmt.Errorf("--fom-dir: there is no folder %s", c.FOMDir)
	}
	scheme, address, _ := strings.Cut(c.Listen, "://")
	if scheme != "tcp" && scheme != "unix" && scheme != "http" || address == "" {
		return fmt.Errorf("--listen: cannot listen on %q; give tcp://HOST:PORT, unix://PATH or http://HOST:PORT", c.Listen)
	}
	options, err := c.options(ctx, env)
	if err != nil {
		return cleanEnd(ctx, err)
	}
	options.Dir, options.Log = c.FOMDir, env.Logger()
	listener, err := listen(scheme, address)
	if errors.Is(err, syscall.EADDRINUSE) {
		return fmt.Errorf("cannot listen on %s: %w; stop the program that has it, or choose another", c.Listen, syscall.EADDRINUSE)
	} else if err != nil {
		return fmt.Errorf("cannot listen on %s: %w", c.Listen, err)
	}
	actual := scheme + "://" + listener.Addr().String()
	options.Log.Info("ready", "listen", actual)
	if env.JSON {
		if err := env.PrintJSON(map[string]string{"listen": actual}); err != nil {
			return errors.Join(err, listener.Close())
		}
	}
	if scheme == "http" {
		return gateway.ServeHTTP(ctx, listener, c.Idle, options)
	}
	return gateway.Serve(ctx, listener, options)
}

func listen(scheme, address string) (net.Listener, error) {
	if scheme != "unix" {
		return net.Listen("tcp", strings.TrimSuffix(address, "/"))
	}
	// A gateway that was killed has left its socket behind.
	if info, err := os.Lstat(address); err == nil && info.Mode()&os.ModeSocket != 0 {
		conn, err := net.Dial("unix", address)
		if err == nil {
			_ = conn.Close()
		} else if errors.Is(err, syscall.ECONNREFUSED) {
			_ = os.Remove(address) // or Listen says that it is in use
		}
	}
	return net.Listen("unix", address)
}
