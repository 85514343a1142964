package natsfront

import (
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// shutDown stops a server. Its last act is to wait for its writers, and one that writes to a
// suspended federate has no deadline. That one is left to end when the federate reads or exits.
func shutDown(s *server.Server) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		s.Shutdown()
	}()
	// It stops listening only when JetStream has closed its files, however long that takes.
	for deaf := false; ; deaf = s.Addr() == nil {
		select {
		case <-done:
			return
		case <-time.After(500 * time.Millisecond):
			if deaf {
				return
			}
		}
	}
}
