// Command rtid is the Tactus run-time infrastructure and the tools around it.
package main

import "github.com/tactus-rti/tactus/internal/cli"

type commands struct {
}

func main() {
	cli.Program{
		Name:     "rtid",
		Summary:  "The Tactus run-time infrastructure for HLA federations.",
		Commands: &commands{},
	}.Main()
}
