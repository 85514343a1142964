package cluster

import (
	"testing"

	"github.com/nats-io/nats-server/v2/server"
)

func TestADaemonIsReadyOnlyWhileJetStreamAnswers(t *testing.T) {
	c, nats := start(t)
	config := server.JetStreamConfig{StoreDir: t.TempDir()}
	must(t, nats.DisableJetStream())
	await(t, "it not to be ready", func() bool { return c.Ready() != nil })
	must(t, nats.EnableJetStream(&config))
	await(t, "it to be ready again", func() bool { return c.Ready() == nil })
	nats.Shutdown() // before its folder goes
	nats.WaitForShutdown()
}
