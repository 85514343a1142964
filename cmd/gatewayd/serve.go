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
	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/internal/tuning"
)

type serveCmd struct {
	common
	Listen string        `default:"tcp://127.0.0.1:8517" help:"Where simulators connect: tcp://HOST:PORT, unix://PATH or http://HOST:PORT. With port 0 the system chooses."`
	FOMDir string        `name:"fom-dir" placeholder:"DIR" help:"The only folder in which clients' FOM paths resolve. Without it, they can join only federations that exist."`
	Idle   time.Duration `default:"5m" help:"How long an HTTP session may go without a request before it is resigned."`

	Security string `placeholder:"DIR" help:"A folder from rtid secure. Clients then log in, over TLS unless the socket is a Unix one."`
	Insecure bool   `help:"Allow listening beyond loopback with no --security, which lets anyone in."`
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
		return fmt.Errorf("--listen: cannot listen on %q; give tcp://HOST:PORT, unix://PATH or http://HOST:PORT, and --security for TLS", c.Listen)
	}
	policy, err := access.LoadPolicy(c.Security)
	if err == nil && scheme != "unix" {
		address = strings.TrimSuffix(address, "/")
		err = policy.CheckListen(address, c.Insecure)
	}
	if err != nil {
		return err
	}
	options, err := c.options(ctx, env)
	if err != nil {
		return cleanEnd(ctx, err)
	}
	options.Dir, options.Log, options.Security, options.Insecure = c.FOMDir, env.Logger(), c.Security, c.Insecure
	listener, err := listen(scheme, address)
	if errors.Is(err, syscall.EADDRINUSE) {
		return fmt.Errorf("cannot listen on %s: %w; stop the program that has it, or choose another", c.Listen, syscall.EADDRINUSE)
	} else if err != nil {
		return fmt.Errorf("cannot listen on %s: %w", c.Listen, err)
	}
	actual := scheme + "://" + listener.Addr().String()
	if policy.TLS() != nil && scheme != "unix" {
		actual = map[string]string{"tcp": "tls://", "http": "https://"}[scheme] + listener.Addr().String()
	}
	if c.Insecure && policy == nil {
		options.Log.Warn("--insecure: anyone who can reach the gateway can join federations, with its credentials")
	}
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
		return net.Listen("tcp", address)
	}
	if strings.HasPrefix(address, "@") {
		return nil, errors.New("an abstract socket has no permissions, so any user could connect; give the path of a file")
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
	return listenPrivately(address)
}
