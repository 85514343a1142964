package main

import (
	"github.com/tactus-rti/tactus/internal/atomicfile"
	"github.com/tactus-rti/tactus/internal/cli"
)

type genCmd struct {
	File    string `arg:"" help:"An event graph, which becomes a component, or an assembly, which becomes a program."`
	Package string `placeholder:"NAME" help:"The Go package. The default is an event graph's own, and main for an assembly."`
	Output  string `short:"o" placeholder:"FILE" help:"Write to this file, and not to standard output."`
	libraryFlags
}

func (*genCmd) Help() string { return "Example:\n\n\tworkbench gen ServerAssembly.xml -o main.go" }

func (c *genCmd) Run(env *cli.Env) error {
	m, err := c.open(env, c.File)
	if err != nil {
		return err
	}
	source, err := m.Go(c.Package)
	if err == nil && c.Output != "" {
		if err = checkOutput(c.Output, m); err == nil {
			err = atomicfile.Write(c.Output, source, 0o666)
		}
	}
	if err == nil && env.JSON {
		return env.PrintJSON(map[string]string{"source": string(source)})
	} else if err == nil && c.Output == "" {
		_, err = env.Stdout.Write(source)
	}
	return err
}
