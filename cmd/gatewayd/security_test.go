package main

import (
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/access/accesstest"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

// The refusal comes before the gateway listens, or even looks for its RTI.
func TestServeRefusesToListenBeyondLoopback(t *testing.T) {
	t.Parallel()
	for _, listen := range []string{"tcp://0.0.0.0:0", "tcp://:0", "http://[::]:0/"} {
		start(t, "serve", "--rti", "nats://127.0.0.1:0", "--listen", listen).end(1, "--security DIR", "--insecure")
	}
	start(t, "serve", "--rti", "nats://127.0.0.1:0", "--security", t.TempDir()).end(1, "rtid secure makes such a folder")
}

func TestASecuredRTIIsReachedWithCredentials(t *testing.T) {
	t.Parallel()
	keys := accesstest.Folder(t, true)
	url := rtitest.StartWith(t, rti.Options{Security: keys}).URL()
	start(t, "stdio", "--rti", url).end(1, "TACTUS_CREDENTIALS")
	p := start(t, "stdio", "--rti", url, "--credentials", accesstest.File(keys, "admin"))
	ask(t, p.stdin, p.stdout, strings.Replace(join, "rally.xml", rally+"/rally.xml", 1), joined)
	must(t, p.stdin.Close())
	p.end(0)
}
