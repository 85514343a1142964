// Package rtitest starts an RTI inside a test.
package rtitest

import (
	"log/slog"
	"testing"

	"github.com/tactus-rti/tactus/rti"
)

// Start returns an RTI of the test's own, on a loopback port that the system
// chooses. Give its URL to the federates under test. It stops when the test
// ends, and its warnings, such as who holds up a grant, go to the test's log.
func Start(t testing.TB) *rti.Server {
	t.Helper()
	return StartWith(t, rti.Options{})
}

// StartWith is Start with options, such as a short grace period.
func StartWith(t testing.TB, options rti.Options) *rti.Server {
	t.Helper()
	if options.Logger == nil {
		options.Logger = slog.New(slog.NewTextHandler(t.Output(), &slog.HandlerOptions{Level: slog.LevelWarn}))
	}
	server, err := rti.Start(options)
	if err != nil {
		t.Fatalf("starting an RTI: %v", err)
	}
	t.Cleanup(func() {
		if err := server.Close(); err != nil {
			t.Errorf("stopping the RTI: %v", err)
		}
	})
	return server
}
