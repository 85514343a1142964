package rti

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/rti/status"
	"github.com/tactus-rti/tactus/timemgmt"
)

// FederationOptions describe a federation that the embedding program creates.
// Federates can also create their own, through the ambassador.
type FederationOptions struct {
	Name    string
	Modules []*omt.Module // the management model is added
	Time    timemgmt.Kind

	// Federates names those of a common start. No time advances until each has
	// joined and declared what it publishes and subscribes to.
	Federates []string

	// Trace, if set, gets a JSON line for each message sent in timestamp order,
	// up to the time Until if that is given.
	Trace io.Writer
	Until json.Number
}

// Federation is a federation that [Server.Create] made.
type Federation struct{ hosted *host.Federation }

// Create starts a federation.
func (s *Server) Create(options FederationOptions) (*Federation, error) {
	until := options.Time.Final()
	if options.Until != "" {
		var err error
		if until, err = options.Time.Parse(options.Until.String()); err != nil {
			return nil, fmt.Errorf("until: %w", err)
		}
	}
	hosted, err := s.host.Create(host.Spec{
		Name: options.Name, Modules: options.Modules, Time: options.Time,
		Expect: slices.Clone(options.Federates), Trace: options.Trace, Until: until,
	})
	if err != nil {
		return nil, err
	}
	return &Federation{hosted}, nil
}

// Status reports on the federation, also after it has ended.
func (f *Federation) Status() status.Federation { return f.hosted.Status() }

// Close ends the federation, whoever is still joined, and writes the rest of
// the trace. It returns the first fault in writing that.
func (f *Federation) Close() error { return f.hosted.Close("the federation was ended") }
