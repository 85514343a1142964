package ambassador

import (
	"cmp"
	"fmt"
	"os"
	"strconv"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Config says how a [Mailbox] joins.
//
// Under rtid run, and if RTI is empty, the federation file decides RTI,
// Federation, Name, Until, Step and Seed, and the federation has its FOM already. So a
// federate can give those for when it runs alone, or leave them out.
type Config[T Time] struct {
	RTI         string // see [Connect]
	Credentials string // see [WithCredentials]
	Federation  string
	Name        string
	// FOM holds the modules that the federate needs. If the federation does not
	// exist, they create it, and it lasts until its last federate leaves.
	FOM []*omt.Module

	// Lookahead is how far ahead of its own time the federate stamps what it
	// sends, at the least. More lets the others run further in parallel.
	Lookahead T
	// An Unregulated federate holds nobody back, and all that it sends goes in
	// receive order. An Unconstrained one waits for nobody, and all that it gets
	// comes in receive order. A passive recorder is Unregulated.
	Unregulated, Unconstrained bool

	// Publish and Subscribe name object and interaction classes, as for
	// [Mailbox.Publish].
	Publish, Subscribe []string
	// Federates is how many federates must have joined and declared, this one
	// included, before Join returns.
	Federates int

	// Turns asks for a federation that is one shared event queue. One that this
	// federate creates is, with ties going by name. One that exists must be.
	Turns bool

	// Step is the interval of [Mailbox.NextStep], as a decimal number or a fraction
	// such as "1/24". It is text so that its multiples are exact.
	Step string
	// Paused, if set, is told when a pause has taken hold, and when it is over. It
	// runs inside the call that waits, and must not use the mailbox.
	Paused func(paused bool)

	// State, if set, goes into each save, and lets the federate be restored from one.
	State State

	Until *T    // the end of the run, such as new(100.0); nil for none
	Seed  int64 // for [Mailbox.Seed] to return
}

// resolved returns c with its defaults, and with what rtid run has decided.
func (c Config[T]) resolved() (Config[T], error) {
	c.Until = new(min(*cmp.Or(c.Until, new(Final[T]())), Final[T]()))
	if toBits(*c.Until) > timemgmt.KindOf[T]().Final() {
		return c, ErrInvalidLogicalTime.with("Until is %v: give a number, zero or more", *c.Until)
	}
	if c.RTI == "" {
		c.Federation = cmp.Or(os.Getenv(wire.EnvFederation), c.Federation)
		c.Name = cmp.Or(os.Getenv(wire.EnvFederate), c.Name)
		c.Step = cmp.Or(os.Getenv(wire.EnvStep), c.Step)
		if text := os.Getenv(wire.EnvUntil); text != "" {
			until, err := timemgmt.KindOf[T]().Parse(text)
			if err != nil {
				return c, ErrInvalidLogicalTime.with("%s: %v", wire.EnvUntil, err)
			}
			*c.Until = timemgmt.ValueOf[T](until)
		}
		if text := os.Getenv(wire.EnvSeed); text != "" {
			var err error
			if c.Seed, err = strconv.ParseInt(text, 10, 64); err != nil {
				return c, fmt.Errorf("%s: %q is not a whole number", wire.EnvSeed, text)
			}
		}
	}
	if c.Federation == "" {
		return c, ErrFederationExecutionDoesNotExist.with("no federation is named: " +
			"start this federate with rtid run, or set Federation in its Config")
	}
	return c, nil
}
