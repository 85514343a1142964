package rti_test

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/tactus-rti/tactus/internal/proxytest"
	"github.com/tactus-rti/tactus/rti"
)

// pair is two daemons on one NATS server. The owner has the federation "f", and reaches
// NATS through the proxy.
type pair struct {
	owner, other *rti.Server
	proxy        *proxytest.Proxy
}

func startPair(t *testing.T, grace time.Duration) (context.Context, pair) {
	return startPairWith(t, rti.Options{Grace: grace, FedPro: anyPort})
}

func startPairWith(t *testing.T, options rti.Options) (context.Context, pair) {
	nats, err := server.NewServer(&server.Options{Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true, JetStream: true, StoreDir: t.TempDir()})
	check(t, err)
	nats.Start()
	t.Cleanup(func() {
		nats.Shutdown()
		nats.WaitForShutdown()
	})
	p := pair{proxy: proxytest.New(t, nats.ClientURL())}
	options.Cluster.NATS = p.proxy.URL()
	ctx, owner := startServer(t, options)
	_, err = owner.Create(rti.FederationOptions{Name: "f"})
	check(t, err)
	p.owner = owner
	options.HTTP, options.Cluster.NATS = anyPort, nats.ClientURL()
	_, p.other = startServer(t, options)
	until(ctx, t, func() bool { return len(p.other.Status().Federations) == 1 })
	return ctx, p
}

func until(ctx context.Context, t *testing.T, done func() bool) {
	t.Helper()
	for poll := time.Tick(5 * time.Millisecond); !done(); <-poll {
		check(t, ctx.Err())
	}
}

func TestAnOwnerThatIsCutOffLosesTheName(t *testing.T) {
	t.Parallel()
	ctx, p := startPair(t, 2*time.Second)
	p.proxy.SetDown(true)
	var joining sync.WaitGroup
	errs := make([]error, 8)
	for i := range errs { // they all wait for the grace period, and then one of them creates it
		joining.Go(func() { _, errs[i] = joinAs(ctx, t, p.other.URL(), "", "f", fmt.Sprint(i)) })
	}
	joining.Wait()
	check(t, errors.Join(errs...))

	p.proxy.SetDown(false)
	until(ctx, t, func() bool {
		report := p.owner.Status()
		return len(report.Federations) == 1 && len(report.Federations[0].Federates) == len(errs)
	})
}

func TestAnOwnerKeepsTheNameThroughAShortOutageAndFreesItAtClose(t *testing.T) {
	t.Parallel()
	ctx, p := startPair(t, time.Hour)
	p.proxy.SetDown(true)
	created := make(chan error, 1)
	go func() {
		_, err := p.other.Create(rti.FederationOptions{Name: "f"})
		created <- err
	}()
	until(ctx, t, func() bool { return len(p.other.Status().Federations) == 0 })
	wantPart(t, fetch(t, p.other, "", "POST /api/federations/f/stop"), `which may own the federation \"f\": it does not answer`)
	p.proxy.SetDown(false)
	wantError(t, <-created, `has a federation named "f"`)

	check(t, p.owner.Close())
	_, err := joinAs(ctx, t, p.other.URL(), "", "f", "a")
	check(t, err)
}
