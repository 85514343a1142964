package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

// startNATS starts a NATS server of the user's own.
func (s site) startNATS(config string) *server.Server {
	dir := s.t.TempDir()
	writeFile(s.t, dir, "nats.conf", "listen: \"127.0.0.1:-1\"\n"+config)
	options, err := server.ProcessConfigFile(filepath.Join(dir, "nats.conf"))
	must(s.t, err)
	options.NoSigs = true
	started, err := server.NewServer(options)
	must(s.t, err)
	started.Start()
	s.t.Cleanup(func() {
		started.Shutdown()
		started.WaitForShutdown()
	})
	s.await("NATS", func() bool { return started.ReadyForConnections(pollInterval) })
	return started
}

// documented returns a block of NATS's settings from the manual, with its words replaced.
func (s site) documented(block string, oldNew ...string) string {
	found := regexp.MustCompile("(?s)```conf\n(" + block + ".*?)```").FindStringSubmatch(readFile(s.t, "../../docs", "operating.md"))
	if found == nil {
		s.t.Fatal("the manual has no block", block)
	}
	return strings.NewReplacer(oldNew...).Replace(found[1])
}

func (s site) file(name string) string { return filepath.ToSlash(filepath.Join(string(s.keys), name)) }

func (s site) certificate() string {
	return fmt.Sprintf("cert_file: %q, key_file: %q", s.file("server.pem"), s.file("server-key.pem"))
}

// guard returns the settings by which a NATS server checks its own clients. The daemon's user is admin.
func (s site) guard() string {
	if s.keys == "" {
		return ""
	}
	return "tls {" + s.certificate() + ", timeout: 10}\n" +
		s.documented("authorization", "user: rtid", "user: admin", "RTID_SECRET", s.keys.load(s.t, "admin").Secret, "CARS_SECRET", s.keys.load(s.t, "cars").Secret)
}

// wantLimited checks that cars keeps its limits where another server lets it in.
func (s site) wantLimited(url string) {
	if s.keys == "" {
		return
	}
	_, err := s.tryJoin(url, "g", "a", 0)
	wantIn(s.t, fmt.Sprint(err), `the credentials of cars are not for the federation "g"`)
	cars := s.keys.load(s.t, "cars")
	nc, err := nats.Connect(url, nats.UserInfo(cars.User, cars.Secret), nats.Secure(cars.TLS("localhost")), nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}))
	must(s.t, err)
	defer nc.Close()
	must(s.t, errors.Join(nc.Publish("tactus.open.any.admin.x", nil), nc.Flush()))
	wantIn(s.t, fmt.Sprint(nc.LastError()), `Violation for Publish to "tactus.open.any.admin.x"`)
	_, err = nc.SubscribeSync("tactus.down.>")
	must(s.t, errors.Join(err, nc.Flush()))
	wantIn(s.t, fmt.Sprint(nc.LastError()), `Violation for Subscription to "tactus.down.>"`)
}

func (s site) serveOn(url string) *process {
	return startRTID(s.t, "", "serve", "--http", "127.0.0.1:0", "--fedpro", "127.0.0.1:0", "--nats", url, "--security="+string(s.keys), "--credentials="+s.keys.of("admin"))
}

func TestAnExistingNATSCluster(t *testing.T) {
	t.Parallel()
	openAndSecured(t, func(s site) {
		t := s.t
		peers := []string{freeAddress(t), freeAddress(t), freeAddress(t)}
		var nodes []*server.Server
		var urls []string
		for i, peer := range peers {
			nodes = append(nodes, s.startNATS(s.guard()+fmt.Sprintf("server_name: n%d\njetstream {store_dir: %q}\ncluster {name: theirs, listen: %q, routes: [%q, %q]}\n",
				i, t.TempDir(), peer, "nats://"+peers[(i+1)%3], "nats://"+peers[(i+2)%3])))
			urls = append(urls, nodes[i].ClientURL())
		}
		a, b := ready(s.serveOn(urls[0])), ready(s.serveOn(urls[1]))
		s.awaitHealth(a, b)
		s.wantOneOwner(b, urls...)
		s.wantLimited(urls[2])

		calm := s.play(func() { wantIn(t, s.operate(b, "status").stdout, "Federation f", a.http, b.http) }, urls...)
		owners := nodes[s.create(a, b)] // the node by which the owner is connected
		wantEqual(t, s.play(owners.Shutdown, urls...), calm)
	})
}

func TestAnExistingNATSServerNeedsJetStream(t *testing.T) {
	t.Parallel()
	s := site{t: t, ctx: t.Context()}
	wantIn(t, s.serveOn(s.startNATS("").ClientURL()).wait().wantStatus(1).stderr, "start nats-server with --jetstream")
}

func TestALeafNode(t *testing.T) {
	t.Parallel()
	openAndSecured(t, func(s site) {
		t, address := s.t, freeAddress(s.t)
		d := serve(t, "--leaf", address, "--security="+string(s.keys))
		remote := fmt.Sprintf("leafnodes {remotes: [{url: %q}]}\n", "nats://"+address)
		if s.keys != "" {
			with := func(secret string) string {
				return s.documented("leafnodes", "CLUSTER_SECRET", secret, "rti.example.org:7422", address, `"keys/ca.pem"`, fmt.Sprintf("%q, %s", s.file("ca.pem"), s.certificate()))
			}
			stranger := s.startNATS(with(s.keys.load(t, "admin").Secret))
			d.awaitLog("(?i)authentication error")
			stranger.Shutdown()
			remote = with(s.keys.clusterSecret(t))
		}
		leaf := s.startNATS(s.guard() + remote)
		s.await("the daemon's subjects", func() bool { return leaf.GlobalAccount().SubscriptionInterest("tactus.open.any.cars.x") })
		s.wantLimited(leaf.ClientURL())
		wantEqual(t, s.play(func() {}, leaf.ClientURL(), d.url, leaf.ClientURL()), s.play(func() {}, d.url, d.url, d.url))
		s.keys.wantNoSecret(t, d.stderr.String())
	})
}
