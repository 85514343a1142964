package cluster

import "testing"

func TestADaemonIsReadyOnlyWhileJetStreamAnswers(t *testing.T) {
	c, proxy := start(t)
	proxy.SetDown(true)
	await(t, "it not to be ready", func() bool { return c.Ready() != nil })
	proxy.SetDown(false)
	await(t, "it to be ready again", func() bool { return c.Ready() == nil })
}
