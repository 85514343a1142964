// Package cli gives every Tactus command the same manners: its exit statuses,
// --help, --version, --json, and a clean end on SIGINT and SIGTERM.
//
// A program is a kong grammar. Each command has a Run method that returns an
// error and may take a [*Env] and a [context.Context], and a Help method whose
// text ends with "Example:" and an indented call.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/tactus-rti/tactus/internal/version"
)

// The exit statuses.
const (
	exitOK     = 0
	exitFailed = 1 // the work failed, or an input was bad
	exitUsage  = 2 // the call was wrong
)

// Program describes one executable.
type Program struct {
	Name     string
	Summary  string
	Commands any // a pointer to the kong grammar
}

// globalFlags are accepted anywhere on the line.
type globalFlags struct {
	JSON    bool             `name:"json" help:"Print the result as one JSON document."`
	Version kong.VersionFlag `help:"Print the version."`
}

// earlyExit unwinds the parser after --help or --version, since kong expects
// its exit function not to return.
type earlyExit int

// Main runs the program on the process's own arguments and streams, and exits.
// The first SIGINT or SIGTERM cancels the command's context; a second ends the
// process at once.
func (p Program) Main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	os.Exit(p.Run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// Run runs the command that args name and returns the exit status.
func (p Program) Run(ctx context.Context, args []string, stdout, stderr io.Writer) (status int) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case earlyExit:
			status = int(cause)
		default:
			p.complain(stderr, fmt.Errorf("internal error in version %s, please report it: %v", version.String(), cause))
			status = exitFailed
		}
	}()

	if len(args) > 0 && args[0] == "help" {
		args = append(slices.Clone(args[1:]), "--help")
	}
	var global globalFlags
	parser := kong.Must(p.Commands,
		kong.Name(p.Name),
		kong.Description(p.Summary),
		kong.Embed(&global),
		kong.Vars{"version": p.Name + " " + version.String()},
		kong.Writers(stdout, stderr),
		kong.Exit(func(status int) { panic(earlyExit(status)) }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}),
		kong.PostBuild(gatherExamples),
		kong.BindTo(ctx, (*context.Context)(nil)),
		// So that "--seed -1" is judged as a value, and not as an unknown flag.
		kong.WithHyphenPrefixedParameters(true),
	)
	call, err := parser.Parse(args)
	if parse, ok := errors.AsType[*kong.ParseError](err); ok {
		call = parse.Context
	} else if err == nil {
		err = checkValues(call, args)
	}
	if err != nil {
		p.complain(stderr, fmt.Errorf("%w\nRun %q for the usage and an example", err, p.helpCommand(call)))
		return exitUsage
	}
	if err := call.Run(&Env{Stdout: stdout, Stderr: stderr, JSON: global.JSON}); err != nil {
		p.complain(stderr, err)
		return exitFailed
	}
	return exitOK
}

func (p Program) complain(stderr io.Writer, err error) {
	_, _ = fmt.Fprintf(stderr, "%s: %v\n", p.Name, err) // nowhere is left to report a failure
}

// helpCommand returns the call that explains as much of the line as was understood.
func (p Program) helpCommand(call *kong.Context) string {
	if call != nil && call.Selected() != nil {
		return call.Selected().FullPath() + " --help"
	}
	return p.Name + " --help"
}

// checkValues refuses a flag that has taken the next flag for its value. Since
// values may start with a hyphen, "--trace --json" would name a file "--json".
func checkValues(call *kong.Context, args []string) error {
	for i := 0; i+1 < len(args) && args[i] != "--"; i++ {
		for _, flag := range call.Flags() {
			if args[i] == "--"+flag.Name && !flag.IsBool() && strings.HasPrefix(args[i+1], "--") {
				return fmt.Errorf("%s needs a value, but %s follows it", args[i], args[i+1])
			}
		}
	}
	return nil
}
