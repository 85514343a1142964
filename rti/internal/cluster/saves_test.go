package cluster

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"log/slog"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/natsdial"
	"github.com/tactus-rti/tactus/internal/proxytest"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/rti/internal/store"
	"github.com/tactus-rti/tactus/rti/status"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for poll, began := time.Tick(5*time.Millisecond), time.Now(); !done(); <-poll {
		if time.Since(began) > 30*time.Second {
			t.Fatal("waited in vain for", what)
		}
	}
}

// start returns a daemon's part that is ready, on a NATS server of its own behind the proxy.
func start(t *testing.T) (*Cluster, *proxytest.Proxy) { return startWith(t, time.Second) }

func startWith(t *testing.T, grace time.Duration) (*Cluster, *proxytest.Proxy) {
	t.Parallel()
	nats, err := server.NewServer(&server.Options{Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true, JetStream: true, StoreDir: t.TempDir()})
	must(t, err)
	nats.Start()
	t.Cleanup(func() {
		nats.Shutdown()
		nats.WaitForShutdown()
	})
	log, proxy := slog.New(slog.DiscardHandler), proxytest.New(t, nats.ClientURL())
	c, err := Join(Config{
		Self: status.Daemon{ID: "one"}, Target: natsdial.Target{Address: proxy.URL(), Credentials: &access.Credentials{}},
		Host: host.New(host.Settings{Log: log}), Grace: grace, Log: log,
	})
	must(t, err)
	t.Cleanup(c.Leave)
	await(t, "the cluster", func() bool { return c.Ready() == nil })
	return c, proxy
}

func wantSave(t *testing.T, c *Cluster, label string, want []byte) {
	t.Helper()
	if got, err := c.Get("f", label); err != nil || !bytes.Equal(got, want) {
		t.Fatalf("the save %q has %d bytes (%v), want %d", label, len(got), err, len(want))
	}
}

func savesOf(t *testing.T, c *Cluster) *jetstream.StreamInfo {
	stream, err := c.js.Stream(t.Context(), savesStream)
	must(t, err)
	return stream.CachedInfo()
}

// A limit on size refuses a save's pieces and takes what would follow them, as a change of leader can.
func TestASaveThatFailsMidwayLeavesTheOlderOne(t *testing.T) {
	c, _ := start(t)
	must(t, c.Put("f", "noon", []byte("old")))
	config := savesOf(t, c).Config
	config.MaxMsgSize = 4 << 10
	_, err := c.js.UpdateStream(t.Context(), config)
	must(t, err)
	if c.Put("f", "noon", make([]byte, 8<<10)) == nil {
		t.Fatal("the save was stored")
	}
	wantSave(t, c, "noon", []byte("old"))
}

func TestASaveThatIsMissing(t *testing.T) {
	c, _ := start(t)
	for range 2 { // without the stream, and with it
		if _, err := c.Get("f", "dusk"); !errors.Is(err, store.ErrNotFound) {
			t.Errorf("got %v", err)
		}
		must(t, c.Put("f", "noon", []byte("x")))
	}
}

// forgetful loses the answer to every other write.
type forgetful struct {
	jetstream.JetStream
	writes int
}

func (f *forgetful) Publish(ctx context.Context, subject string, data []byte, options ...jetstream.PublishOpt) (*jetstream.PubAck, error) {
	ack, err := f.JetStream.Publish(ctx, subject, data, options...)
	if f.writes++; f.writes%2 == 1 {
		return nil, context.DeadlineExceeded
	}
	return ack, err
}

func TestLostAnswersLeaveASaveWholeAndNothingBehind(t *testing.T) {
	c, _ := start(t)
	must(t, c.Put("f", "dawn", []byte("other")))
	data := make([]byte, 2*savePieceSize+1)
	_, _ = rand.Read(data) // it never fails
	unlucky := &Cluster{ctx: c.ctx, js: &forgetful{JetStream: c.js}}
	unlucky.setRecords(c.records())
	must(t, unlucky.Put("f", "noon", data))
	wantSave(t, c, "noon", data)

	must(t, c.Put("f", "noon", []byte("new")))
	wantSave(t, c, "noon", []byte("new"))
	wantSave(t, c, "dawn", []byte("other"))
	if n := savesOf(t, c).State.Msgs; n != 4 {
		t.Errorf("two saves of one piece take %d messages", n)
	}
}
