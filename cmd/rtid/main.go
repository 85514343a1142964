// Command rtid is the Tactus run-time infrastructure and the tools around it.
package main

import "github.com/tactus-rti/tactus/internal/cli"

type commands struct {
	Launch runCmd    `cmd:"" name:"run" help:"Run a federation file on a private RTI."`
	Init   initCmd   `cmd:"" help:"Write a starter federation."`
	Serve  serveCmd  `cmd:"" help:"Run the RTI as a daemon."`
	Status statusCmd `cmd:"" help:"Show each federate's time, and whom it waits for."`
	Pause  pauseCmd  `cmd:"" help:"Stop a federation's logical time, at a point that all its federates reach."`
	Resume resumeCmd `cmd:"" help:"Let a paused federation go on."`
	Step   stepCmd   `cmd:"" help:"Move a paused federation on to its next logical time."`
	Stop   stopCmd   `cmd:"" help:"Ask a federation's federates to finish, and then end it."`
	Evict  evictCmd  `cmd:"" help:"Resign a federate on its behalf."`
	Secure secureCmd `cmd:"" help:"Make a private CA, a certificate and credentials."`
	FOM    fomCmd    `cmd:"" name:"fom" help:"Check and show object models."`
}

func main() {
	cli.Program{
		Name:     "rtid",
		Summary:  "The Tactus run-time infrastructure for HLA federations.",
		Commands: &commands{},
	}.Main()
}
