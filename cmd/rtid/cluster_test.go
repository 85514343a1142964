package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/status"
)

// site is some daemons that share their federations, and the test's way to them.
type site struct {
	t    *testing.T
	ctx  context.Context
	keys keys
}

// openAndSecured runs both at once, whatever -parallel allows, as they mostly wait for NATS.
func openAndSecured(t *testing.T, test func(site)) {
	var both sync.WaitGroup
	for name, k := range map[string]keys{"open": "", "secured": makeKeys(t, "--mutual")} {
		both.Go(func() {
			t.Run(name, func(t *testing.T) {
				ctx, cancel := context.WithTimeout(t.Context(), deadline)
				defer cancel()
				test(site{t, ctx, k})
			})
		})
	}
	both.Wait()
}

// freeAddress is for a server whose address others must know before it starts. It leaves the
// port in TIME_WAIT, so that for a minute the system gives it only to one who asks for it.
func freeAddress(t *testing.T) string {
	listener := listen(t)
	client, err := net.Dial("tcp", listener.Addr().String())
	must(t, err)
	accepted, err := listener.Accept()
	must(t, err)
	must(t, errors.Join(accepted.Close(), client.Close(), listener.Close()))
	return listener.Addr().String()
}

func (s site) await(what string, done func() bool) {
	s.t.Helper()
	for poll := time.Tick(4 * pollInterval); !done(); <-poll {
		if s.ctx.Err() != nil {
			s.t.Fatal("waited in vain for", what)
		}
	}
}

func (s site) awaitHealth(daemons ...daemon) {
	s.t.Helper()
	client, scheme := http.Client{Transport: &http.Transport{DisableKeepAlives: true, TLSClientConfig: s.keys.load(s.t, "admin").TLS("localhost")}}, "http://"
	if s.keys != "" {
		scheme = "https://"
	}
	for _, d := range daemons {
		s.await("health", func() bool {
			response, err := client.Get(scheme + d.http + "/healthz")
			must(s.t, err)
			return response.Body.Close() == nil && response.StatusCode == http.StatusOK
		})
	}
}

// operate runs a command of rtid against a daemon.
func (s site) operate(d daemon, args ...string) outcome {
	return rtid(s.t, "", append(args, "--http", d.http, "--credentials="+s.keys.of("admin"))...)
}

func (s site) status(d daemon) status.Report {
	return decode[status.Report](s.t, s.operate(d, "status", "--json").wantStatus(0).stdout)
}

func (s site) connect(url string) *ambassador.Conn {
	conn, err := ambassador.Connect(s.ctx, url, ambassador.WithCredentials(s.keys.of("admin")))
	must(s.t, err)
	s.t.Cleanup(func() { must(s.t, conn.Close()) })
	return conn
}

func (s site) tryJoin(url, federation, name string, federates int) (*ambassador.Mailbox[float64], error) {
	module, err := omt.Parse("ping.xml", []byte(pingFOM))
	if err != nil {
		return nil, err
	}
	mb, err := ambassador.Join(s.ctx, ambassador.Config[float64]{
		RTI: url, Credentials: s.keys.of("cars"), Federation: federation, Name: name, Federates: federates,
		FOM: []*omt.Module{module}, Lookahead: 1, Publish: []string{"Ping"}, Subscribe: []string{"Ping"},
	})
	if err == nil {
		s.t.Cleanup(func() { _ = mb.Resign(s.ctx) }) // disconnects, even where it fails
	}
	return mb, err
}

// create makes the federation "f" anew, and returns which of the daemons owns it.
func (s site) create(daemons ...daemon) int {
	conn := s.connect(daemons[0].url)
	if err := conn.DestroyFederationExecution(s.ctx, "f"); !errors.Is(err, ambassador.ErrFederationExecutionDoesNotExist) {
		must(s.t, err)
	}
	must(s.t, conn.CreateFederationExecution(s.ctx, "f", ambassador.HLAfloat64Time))
	report := s.status(daemons[0])
	for _, d := range report.Daemons {
		if len(report.Federations) == 1 && d.ID == report.Federations[0].Daemon {
			return slices.IndexFunc(daemons, func(e daemon) bool { return e.http == d.HTTP })
		}
	}
	s.t.Fatalf("no one owner in %+v", report)
	return -1
}

const steps = 40

// play runs the federation "f" with a federate at each address, and returns all that they
// got. The first calls midway when the run is half done.
func (s site) play(midway func(), urls ...string) []string {
	s.t.Helper()
	traces, errs := make([]string, len(urls)), make([]error, len(urls))
	var playing sync.WaitGroup
	half, resume := make(chan struct{}), make(chan struct{}, 1)
	ctx, giveUp := context.WithCancel(s.ctx)
	defer giveUp()
	s.ctx = ctx
	for i, url := range urls {
		playing.Go(func() {
			mb, err := s.tryJoin(url, "f", fmt.Sprint(i), len(urls))
			for step, sum := 0, int64(i); step < steps && err == nil; step++ {
				if i == 0 && step == steps/2 {
					half <- struct{}{}
					select {
					case <-resume:
					case <-ctx.Done(): // midway has failed
					}
				}
				sum, err = playStep(s.ctx, mb, float64(step), sum, &traces[i])
			}
			if errs[i] = err; err == nil {
				errs[i] = mb.Resign(s.ctx)
			} else {
				giveUp() // or the others wait for it
			}
			if i == 0 {
				close(half)
			}
		})
	}
	if _, running := <-half; running {
		midway()
		resume <- struct{}{}
	}
	playing.Wait()
	must(s.t, errors.Join(errs...))
	for _, trace := range traces {
		wantEqual(s.t, strings.Count(trace, "\n"), steps*(len(urls)-1))
	}
	return traces
}

// playStep sends a sum of all that has come, so that one loss would change the rest.
func playStep(ctx context.Context, mb *ambassador.Mailbox[float64], now float64, sum int64, trace *string) (int64, error) {
	sendErr := mb.SendAt(ctx, "Ping", struct{ Seed int64 }{sum}, now+1)
	granted, messages, err := mb.Advance(ctx, now+1)
	for _, m := range messages {
		var ping struct{ Seed int64 }
		err = errors.Join(err, m.Decode(&ping))
		sum = 31*sum + ping.Seed + 1
		*trace += fmt.Sprintln(granted, m.Time, m.From, ping.Seed)
	}
	return sum, errors.Join(sendErr, err)
}

// wantOneOwner creates federations at every address at the same moment.
func (s site) wantOneOwner(d daemon, urls ...string) {
	var conns []*ambassador.Conn
	for _, url := range urls {
		conns = append(conns, s.connect(url))
	}
	var names, listed []string
	for n := range 10 {
		names = append(names, fmt.Sprint("a.> *", n))
		errs := make([]error, len(conns))
		var creating sync.WaitGroup
		for i, conn := range conns {
			creating.Go(func() { errs[i] = conn.CreateFederationExecution(s.ctx, names[n], ambassador.HLAfloat64Time) })
		}
		creating.Wait()
		wantEqual(s.t, slices.DeleteFunc(errs, func(err error) bool { return errors.Is(err, ambassador.ErrFederationExecutionAlreadyExists) }), []error{nil})
	}
	for _, f := range s.status(d).Federations {
		listed = append(listed, f.Name)
	}
	wantEqual(s.t, listed, names)
	for n, name := range names {
		must(s.t, conns[n%len(conns)].DestroyFederationExecution(s.ctx, name))
	}
}

func (d daemon) kill() {
	must(d.t, d.cmd.Process.Kill())
	d.wait()
}

func TestACluster(t *testing.T) {
	t.Parallel()
	openAndSecured(t, func(s site) {
		t := s.t
		peers, folders := []string{freeAddress(t), freeAddress(t), freeAddress(t)}, []string{t.TempDir(), t.TempDir(), t.TempDir()}
		node := func(i int) daemon {
			return serve(t, "--grace", "3s", "--security="+string(s.keys), "--cluster", peers[i], "--peers", strings.Join(peers, ","), "--data", folders[i])
		}
		nodes := []daemon{node(0), node(1), node(2)}
		all := slices.Clone(nodes)
		wantIn(t, startServe(t, "", "--cluster", "127.0.0.1:0", "--peers", peers[0], "--data", folders[0]).wait().wantStatus(1).stderr, "another daemon uses the folder")
		s.awaitHealth(nodes...)
		s.wantOneOwner(nodes[0], nodes[0].url, nodes[1].url, nodes[2].url)

		// Of the three, a is the owner and b is the node numbered next.
		var a, b, c daemon
		create := func() (next int) {
			i := s.create(nodes...)
			a, b, c = nodes[i], nodes[(i+1)%3], nodes[(i+2)%3]
			return (i + 1) % 3
		}
		create()
		calm := s.play(func() {
			wantIn(t, s.operate(c, "status").wantStatus(0).stdout, "Federation f (HLAfloat64Time, on daemon ", a.http, b.http, c.http)
			wantIn(t, s.operate(c, "step", "f").wantStatus(1).stderr, "is running; pause it first")
			wantIn(t, s.operate(c, "pause", "g").wantStatus(1).stderr, `the federation "g" was not found`)
		}, a.url, b.url, c.url)

		// Of the two federates on the node that dies, one was given no other address.
		dead := create()
		wantEqual(t, s.play(b.kill, a.url, b.url, b.url+","+c.url), calm)
		nodes[dead] = node(dead)
		s.awaitHealth(nodes[dead])

		create()
		wantIn(t, s.operate(b, "pause", "f").wantStatus(0).stdout, "f is paused")
		wantIn(t, s.operate(c, "resume", "f").wantStatus(0).stdout, "f is running")
		near, err := s.tryJoin(a.url, "f", "near", 0)
		must(t, err)
		far, err := s.tryJoin(b.url, "f", "far", 0)
		must(t, err)
		a.kill()
		for _, mb := range []*ambassador.Mailbox[float64]{near, far} {
			_, _, err := mb.Advance(s.ctx, 10)
			wantIn(t, fmt.Sprint(err), "NotConnected: the RTI at", "3s")
		}
		wantEqual(t, s.play(func() {}, b.url, c.url, a.url+","+c.url), calm)
		for _, d := range append(all, nodes[dead]) {
			s.keys.wantNoSecret(t, d.stderr.String())
		}
	})
}

func TestServeRefusesHalfACluster(t *testing.T) {
	t.Parallel()
	taken := listen(t).Addr().String()
	for flags, want := range map[string]string{
		"--cluster 127.0.0.1:0 --data d":                         "needs all of an address for its peers (--cluster)",
		"--cluster 127.0.0.1:0 --peers " + taken:                 "needs all of",
		"--cluster 127.0.0.1:0 --data d --peers nats://" + taken: `--peers: "nats://` + taken + `" is not HOST:PORT`,
		"--data d --peers " + taken + " --cluster " + taken:      "cannot listen for other nodes on " + taken,
		"--leaf " + taken:   "cannot listen for other nodes on " + taken,
		"--nats " + taken:   "listens for no federates",
		"--security absent": "rtid secure makes such a folder",
	} {
		wantIn(t, startServe(t, t.TempDir(), strings.Fields(flags)...).wait().wantStatus(1).stderr, want)
	}
}
