// Command rtid is the Tactus run-time infrastructure and the tools around it.
package main

import "github.com/tactus-rti/tactus/internal/cli"

type commands struct {
	FOM fomCmd `cmd:"" name:"fom" help:"Check and show object models."`
}

func main() {
	cli.Program{
		Name:     "rtid",
		Summary:  "The Tactus run-time infrastructure for HLA federations.",
		Commands: &commands{},
	}.Main()
}
