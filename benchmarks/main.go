// Command benchmarks measures Tactus beside a bare TCP relay. docs/performance.md
// gives its method.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/federates"
	"github.com/tactus-rti/tactus/benchmarks/internal/relay"
	"github.com/tactus-rti/tactus/internal/cli"
)

// The prefixes of roles, and the relay's own.
const (
	throughRTI   = "rti/"
	throughRelay = "relay/"
	relayRole    = "relay"
)

func main() {
	playIfAsked()
	cli.Program{
		Name:     "benchmarks",
		Summary:  "Measures Tactus beside a bare TCP relay.\n\nExample:\n\n\tgo run ./benchmarks --only lockstep-2,ring",
		Commands: &command{bench: bench{rounds: 15, round: 250 * time.Millisecond}},
	}.Main()
}

// playIfAsked plays and exits, in a process that a crew has started.
func playIfAsked() {
	if os.Getenv(crew.Env) == "" {
		return
	}
	err := crew.Serve(func(role string) crew.Role {
		if name, ok := strings.CutPrefix(role, throughRTI); ok {
			return federates.Roles[name]
		}
		if name, ok := strings.CutPrefix(role, throughRelay); ok {
			return relay.Roles[name]
		}
		return relay.Serve
	})
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

type command struct {
	Only  []string `placeholder:"NAME" help:"Run only these workloads or trials."`
	Quick bool     `help:"Take shorter rounds, and leave out TLS, PHOLD and the trials of scale."`

	bench bench
}

func (c *command) Validate() error {
	var names []string
	for _, w := range workloads {
		names = append(names, w.name)
	}
	for _, t := range trials {
		names = append(names, t.name)
	}
	for _, name := range c.Only {
		if !slices.ContainsFunc(names, func(known string) bool { return matches(name, known) }) {
			return fmt.Errorf("--only: no workload is named %q; choose from %s", name, strings.Join(names, ", "))
		}
	}
	return nil
}

// matches lets "phold" stand for phold-4 and phold-16.
func matches(asked, name string) bool { return name == asked || strings.HasPrefix(name, asked+"-") }

func (c *command) wants(name string, quick bool) bool {
	if len(c.Only) == 0 {
		return quick || !c.Quick
	}
	return slices.ContainsFunc(c.Only, func(asked string) bool { return matches(asked, name) })
}

func (c *command) Run(ctx context.Context, env *cli.Env) (err error) {
	b := &c.bench
	if c.Quick {
		b.rounds, b.round = 7, 100*time.Millisecond
	}
	if b.dir, err = os.MkdirTemp("", "tactus-benchmarks"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.dir)) }()
	progress := func(name string) {
		if env.TerminalWidth() > 0 {
			_, _ = fmt.Fprintf(env.Stderr, "\r\x1b[K%s", name) // progress can be done without
		}
	}
	progress("building rtid")
	if b.rtid, err = b.build(ctx, "cmd/rtid"); err != nil {
		return err
	}

	r := report{Workloads: []result{}}
	for _, w := range workloads {
		if c.wants(w.name, w.target > 0 || w.leastRate > 0) {
			progress(w.name)
			measured, err := b.measure(ctx, w)
			if err != nil {
				return fmt.Errorf("%s: %w", w.name, err)
			}
			r.Workloads = append(r.Workloads, measured)
		}
	}
	for _, t := range trials {
		if c.wants(t.name, false) {
			progress(t.name)
			figures, err := t.run(b, ctx)
			if err != nil {
				return fmt.Errorf("%s: %w", t.name, err)
			}
			for _, f := range figures {
				f.Trial = t.name
				r.Scale = append(r.Scale, f)
			}
		}
	}
	progress("")
	if env.JSON {
		return env.PrintJSON(r)
	}
	return r.writeText(env.Stdout)
}
