package main

import (
	"fmt"

	"github.com/tactus-rti/tactus/cmd/rtid/internal/fomgen"
	"github.com/tactus-rti/tactus/cmd/rtid/internal/fomreport"
	"github.com/tactus-rti/tactus/fom/fomlist"
	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/omt"
)

type fomCmd struct {
	Check fomCheckCmd `cmd:"" help:"Load and merge object model files, and count what they define."`
	Show  fomShowCmd  `cmd:"" help:"List the merged classes, members and datatypes."`
	Gen   fomGenCmd   `cmd:"" help:"Write Go types for the classes and datatypes."`
}

type fomCheckCmd struct {
	Files []string `arg:"" name:"file" help:"IEEE 1516 XML or HLA 1.3 .fed modules, merged in order."`
}

func (*fomCheckCmd) Help() string {
	return "Example:\n\n\trtid fom check base.xml vehicles.xml"
}

func (c *fomCheckCmd) Run(env *cli.Env) error {
	report, err := fomreport.Load(c.Files)
	if err != nil {
		return err
	}
	return printFOMResult(env, report, report.Summary())
}

type fomShowCmd struct {
	Files []string `arg:"" name:"file" help:"IEEE 1516 XML or HLA 1.3 .fed modules, merged in order."`
	All   bool     `help:"Also list the management classes and the standard datatypes."`
}

func (*fomShowCmd) Help() string {
	return "Example:\n\n\trtid fom show base.xml vehicles.xml"
}

func (c *fomShowCmd) Run(env *cli.Env) error {
	report, err := fomreport.Load(c.Files)
	if err != nil {
		return err
	}
	listing, err := report.Listing(c.All)
	if err != nil {
		return err
	}
	return printFOMResult(env, report, listing)
}

func printFOMResult(env *cli.Env, report *fomreport.Report, result fmt.Stringer) error {
	if err := report.WriteWarnings(env.Stderr); err != nil {
		return err
	}
	if env.JSON {
		return env.PrintJSON(result)
	}
	_, err := fmt.Fprint(env.Stdout, result)
	return err
}

type fomGenCmd struct {
	Files   []string `arg:"" name:"file" help:"IEEE 1516 XML or HLA 1.3 .fed modules, merged in order."`
	Out     string   `placeholder:"FILE" help:"Write to this file, not to standard output. Only a file from this command is replaced."`
	Package string   `placeholder:"NAME" default:"model" help:"The name of the Go package (default: ${default})."`
	Class   []string `placeholder:"NAME" help:"Write only these classes, with their superclasses and datatypes."`
}

func (*fomGenCmd) Help() string {
	return "Example:\n\n\trtid fom gen base.xml vehicles.xml --class Car,Crash --package traffic --out traffic/fom.go"
}

func (c *fomGenCmd) Run(env *cli.Env) error {
	modules := make([]*omt.Module, len(c.Files))
	for i, path := range c.Files {
		var err error
		if modules[i], err = omt.ReadFile(path); err != nil {
			return err
		}
	}
	out, err := fomgen.Generate(modules, fomgen.Options{Package: c.Package, Classes: c.Class})
	if err != nil {
		return err
	}
	warnings := []fomlist.Warning{}
	for _, w := range out.Warnings {
		warnings = append(warnings, fomlist.Warning{File: w.File, Line: w.Line, Message: w.Message})
		if _, err := fmt.Fprintf(env.Stderr, "warning: %v\n", w); err != nil {
			return err
		}
	}
	if c.Out != "" {
		if err := fomgen.WriteFile(c.Out, out.Source); err != nil {
			return err
		}
		out.Source = "" // it goes to one place only
	}
	if env.JSON {
		return env.PrintJSON(struct {
			File string `json:"file,omitempty"`
			*fomgen.Output
			Warnings []fomlist.Warning `json:"warnings"`
		}{c.Out, out, warnings})
	}
	_, err = fmt.Fprint(env.Stdout, out.Source)
	return err
}
