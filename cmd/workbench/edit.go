package main

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log"
	"net"
	"net/http"
	"time"

	"github.com/tactus-rti/tactus/eventgraph/editor"
	"github.com/tactus-rti/tactus/eventgraph/viskit"
	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/cli"
)

const defaultEditAddress = "127.0.0.1:8517"

type editCmd struct {
	Dir string `arg:"" help:"The folder of the models. Nothing outside it is written."`
	libraryFlags
	HTTP     string `name:"http" placeholder:"ADDR" help:"The HOST:PORT to serve at. The default is 127.0.0.1:8517, or any free port if that is taken."`
	Security string `placeholder:"DIR" help:"Ask for the credentials of an operator, and use TLS, from a folder that rtid secure has made."`
	Insecure bool   `help:"Let in anyone who can reach the address, which may then be other than loopback."`
}

func (*editCmd) Help() string { return "Example:\n\n\tworkbench edit models" }

func (c *editCmd) Run(ctx context.Context, env *cli.Env) (err error) {
	policy, err := access.LoadPolicy(c.Security)
	if err != nil {
		return err
	}
	e, err := editor.Open(c.Dir, &viskit.Library{Path: c.Path})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, e.Close()) }()
	listener, err := c.listen(policy)
	if err != nil {
		return err
	}
	address := listener.Addr().String()
	url := "http://" + address + "/"
	if config := policy.TLS(); config != nil {
		listener, url = tls.NewListener(listener, config), "https://"+address+"/"
	}
	server := &http.Server{
		Handler: policy.Guard(address, c.forItsUser(e)), ReadHeaderTimeout: 10 * time.Second, ErrorLog: log.New(env.Stderr, "", 0),
		BaseContext: func(net.Listener) context.Context { return ctx }, // so that a run ends with the command
		ConnContext: c.noteStranger,
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })() // a save is whole or not there, whenever it is cut
	if env.JSON {
		err = env.PrintJSON(map[string]string{"url": url})
	} else {
		_, err = fmt.Fprintf(env.Stdout, "editing %s at %s (Ctrl-C ends it)\n", c.Dir, url)
	}
	if err != nil {
		return errors.Join(err, listener.Close())
	} else if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (c *editCmd) listen(policy *access.Policy) (net.Listener, error) {
	if c.HTTP == "" {
		if listener, err := net.Listen("tcp", defaultEditAddress); err == nil {
			return listener, nil
		}
		return net.Listen("tcp", "127.0.0.1:0")
	}
	if _, _, err := net.SplitHostPort(c.HTTP); err != nil {
		return nil, fmt.Errorf("--http: cannot listen on %q; give HOST:PORT, such as %s", c.HTTP, defaultEditAddress)
	} else if err := policy.CheckListen(c.HTTP, c.Insecure); err != nil {
		return nil, fmt.Errorf("--http: %w", err)
	}
	listener, err := net.Listen("tcp", c.HTTP)
	if err != nil {
		return nil, fmt.Errorf("--http: %w; choose another, or 127.0.0.1:0 for any free port", err)
	}
	return listener, nil
}

type strangerKey struct{}

// noteStranger keeps out the machine's other users, as the editor writes with this one's rights.
func (c *editCmd) noteStranger(ctx context.Context, conn net.Conn) context.Context {
	if c.Security != "" || c.Insecure {
		return ctx
	}
	same, known := access.SameUser(conn)
	return context.WithValue(ctx, strangerKey{}, known && !same)
}

func (c *editCmd) forItsUser(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch user := access.UserOf(r); {
		case r.Context().Value(strangerKey{}) == true:
			http.Error(w, "this editor is for the user who started it; to share it, start it with --security", http.StatusForbidden)
		case r.URL.Path == "/healthz": // which the guard lets anyone ask for
			_, _ = fmt.Fprintln(w, "ok")
		case !user.SeesAll() || !user.MayOperate(""):
			http.Error(w, "the editor needs the credentials of an operator that are not limited to some federations", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}
