// Command gatewayd joins simulators that link nothing to a federation.
package main

import (
	"cmp"
	"context"
	"errors"
	"log/slog"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping"
	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/internal/tuning"
)

type commands struct {
	Stdio  stdioCmd  `cmd:"" help:"Serve the parent process, on standard input and output."`
	Exec   execCmd   `cmd:"" help:"Run a simulator, and serve it on its standard input and output."`
	Serve  serveCmd  `cmd:"" help:"Serve the clients of a socket or a web service."`
	Files  filesCmd  `cmd:"" help:"Serve a simulator that writes one file or FIFO and reads another."`
	Play   playCmd   `cmd:"" help:"Send the timestamped rows of a CSV file."`
	Record recordCmd `cmd:"" help:"Record a federation to a CSV file."`
}

func main() {
	tuning.ForRelaying()
	cli.Program{
		Name:     "gatewayd",
		Summary:  "Joins simulators that link nothing to a Tactus federation. Flags such as --rti go after the command.",
		Commands: &commands{},
	}.Main()
}

// common holds the flags of every command.
type common struct {
	RTI         string `name:"rti" placeholder:"URL" help:"The RTI. The default is that of the rtid run that started gatewayd, or else nats://127.0.0.1:4222."`
	Credentials string `placeholder:"FILE" help:"For an RTI that asks for them. The default is the file in TACTUS_CREDENTIALS."`
	Mapping     string `placeholder:"FILE" help:"A mapping file: the tool's own names, units, clock and records."`

	mapping *mapping.Mapping // set by options
}

// options fails at once if there is no RTI, rather than when a simulator joins.
func (c *common) options(ctx context.Context, env *cli.Env) (gateway.Options, error) {
	options := gateway.OptionsFromEnvironment()
	if c.RTI != "" && c.RTI != options.RTI {
		options = gateway.Options{RTI: c.RTI}
	}
	options.Credentials = c.Credentials
	options.Log = slog.New(cli.PlainLog(env.Stderr, "gatewayd: "))
	if c.Mapping != "" {
		var err error
		if c.mapping, err = mapping.Load(c.Mapping); err != nil {
			return options, err
		}
		options.Dialect = c.mapping.Dialect()
	}
	conn, err := ambassador.Connect(ctx, cmp.Or(options.RTI, ambassador.DefaultRTI), ambassador.WithCredentials(c.Credentials))
	if err != nil {
		return options, err
	}
	return options, conn.Close()
}

// cleanEnd makes an end by SIGINT or SIGTERM no failure, for a command that runs until it is told to end.
func cleanEnd(ctx context.Context, err error) error {
	if ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx))) {
		return nil
	}
	return err
}
