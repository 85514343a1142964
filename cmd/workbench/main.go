// Command workbench edits, checks and runs Viskit's event graphs and assemblies, and writes them as Go.
package main

import (
	"fmt"

	"github.com/tactus-rti/tactus/eventgraph/viskit"
	"github.com/tactus-rti/tactus/internal/cli"
)

type commands struct {
	Launch runCmd   `cmd:"" name:"run" help:"Run an assembly, and report its statistics."`
	Check  checkCmd `cmd:"" help:"Verify models without running them."`
	Gen    genCmd   `cmd:"" help:"Write a model as Go source."`
	Edit   editCmd  `cmd:"" help:"Edit event graphs and assemblies in a browser."`
}

func program() cli.Program {
	return cli.Program{Name: "workbench", Summary: "The Tactus workbench for event-graph models.", Commands: &commands{}}
}

func main() { program().Main() }

type libraryFlags struct {
	Path []string `placeholder:"DIR" sep:"none" help:"Look for event graphs in and below this folder too. May be repeated."`
}

// open shows the model's warnings.
func (f libraryFlags) open(env *cli.Env, path string) (*viskit.Model, error) {
	m, err := (&viskit.Library{Path: f.Path}).Open(path)
	if err == nil && len(m.Warnings) > 0 {
		_, _ = fmt.Fprintln(env.Stderr, m.Warnings)
	}
	return m, err
}
