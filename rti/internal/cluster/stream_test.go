package cluster

import (
	"testing"
	"time"
)

func TestADaemonIsReadyOnlyWhileJetStreamAnswers(t *testing.T) {
	c, proxy := start(t)
	proxy.SetDown(true)
	await(t, "it not to be ready", func() bool { return c.Ready() != nil })
	proxy.SetDown(false)
	await(t, "it to be ready again", func() bool { return c.Ready() == nil })
}

// One that is restarted finds the records at once, and the others only at their next heartbeats.
func TestADaemonIsNotReadyBeforeItCanHaveHeardTheOthers(t *testing.T) {
	c, _ := startWith(t, 4*time.Second)
	if listened := time.Since(c.started); listened < time.Second {
		t.Errorf("it is ready after %v, and heartbeats are a second apart", listened)
	}
}
