package main

import (
	"fmt"

	"github.com/tactus-rti/tactus/cmd/rtid/internal/fomreport"
	"github.com/tactus-rti/tactus/internal/cli"
)

type fomCmd struct {
	Check fomCheckCmd `cmd:"" help:"Load and merge object model files, and count what they define."`
	Show  fomShowCmd  `cmd:"" help:"List the merged classes, members and datatypes."`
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
