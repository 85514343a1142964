// Package rti is the Tactus run-time infrastructure, as a server that a program
// can embed. The command rtid is little more than a call of [Start].
//
// Federates do not import this package: they link package ambassador. For an
// RTI inside a test, see package rtitest.
package rti

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/internal/natsdial"
	"github.com/tactus-rti/tactus/rti/internal/cluster"
	"github.com/tactus-rti/tactus/rti/internal/fedprofront"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/rti/internal/httpfront"
	"github.com/tactus-rti/tactus/rti/internal/lobby"
	"github.com/tactus-rti/tactus/rti/internal/natsfront"
	"github.com/tactus-rti/tactus/rti/internal/store"
	"github.com/tactus-rti/tactus/rti/status"
)

// Server is a running RTI. It hosts any number of federations.
type Server struct {
	host    *host.Host
	nats    *natsfront.Embedded // nil on an existing NATS system
	cluster *cluster.Cluster    // nil when alone
	front   *natsfront.Front
	url     string

	protocol     *fedprofront.Front
	protocolAddr string

	private  *access.Policy
	insecure bool
	admitted atomic.Int64

	http     *http.Server
	httpAddr string
	httpURL  string
	run      http.Handler
	newest   atomic.Pointer[host.Federation]

	stop    chan struct{}
	woken   chan struct{} // by a link or a session that has opened
	running sync.WaitGroup
	close   func() error
}

// Start starts an RTI. When it returns, federates can join. In a cluster they may
// have to wait for most of its nodes to start.
func Start(options Options) (*Server, error) {
	policy, err := access.LoadPolicy(options.Security)
	if err == nil {
		err = options.check(policy)
	}
	if err != nil {
		return nil, err
	}
	s := &Server{stop: make(chan struct{}), woken: make(chan struct{}, 1), insecure: options.Insecure, run: options.Run, host: host.New(host.Settings{
		Log: cmp.Or(options.Logger, slog.New(slog.DiscardHandler)), QueueLimit: cmp.Or(options.QueueLimit, 256<<20),
		Grace: cmp.Or(options.Grace, 10*time.Second), EvictAfter: options.EvictAfter,
	})}
	if options.Data != "" {
		folder := store.Folder(options.Data)
		folder.Sweep()
		s.host.Saves = folder
	}
	s.close = sync.OnceValue(s.shutDown)

	var listener net.Listener
	if options.HTTP != "" {
		if listener, err = net.Listen("tcp", options.HTTP); err != nil {
			return nil, listenError("HTTP", options.HTTP, err)
		}
		s.httpAddr = listener.Addr().String()
	}
	if err := s.serveFederates(&options, policy); err != nil {
		if listener != nil {
			_ = listener.Close() // nothing has used it
		}
		return nil, errors.Join(err, s.Close())
	}
	if listener != nil {
		control := policy
		if policy == nil && !options.Insecure {
			control = s.private
		}
		s.serveHTTP(listener, policy, control)
	}
	s.running.Go(func() { s.tick(link.TickEvery(s.host.Grace)) })
	return s, nil
}

func (s *Server) serveFederates(options *Options, policy *access.Policy) (err error) {
	if options.Private {
		s.private = &access.Policy{}
		policy = s.private
	}
	c, id := options.Cluster, rand.Text()[:8]
	target := natsdial.Target{Address: c.NATS}
	if c.NATS != "" {
		if target.Credentials, err = access.LoadCredentials(c.Credentials); err != nil {
			return err
		}
		s.url = target.String()
	} else {
		listen := cmp.Or(options.Listen, "127.0.0.1:0")
		node := natsfront.Node{Listen: listen, Policy: policy, Leaf: c.Leaf, Cluster: c.Listen, Peers: c.Peers, Data: options.Data}
		if s.nats, err = natsfront.Embed(node, s.host.Log); err != nil {
			return listenError("federates", listen, err)
		}
		target, s.url = s.nats.Target(), "nats://"+s.nats.Addr()
	}
	if c.NATS != "" || c.Listen != "" {
		s.cluster, err = cluster.Join(cluster.Config{
			Self: status.Daemon{ID: id, HTTP: s.httpAddr}, Target: target, Host: s.host, Grace: s.host.Grace, Log: s.host.Log,
		})
		s.host.Saves = s.cluster
	}
	entry := &lobby.Lobby{Host: s.host, Policy: policy, Cluster: s.cluster}
	if err == nil {
		s.front, err = natsfront.Start(natsfront.Config{Daemon: id, Target: target, Lobby: entry, Grace: s.host.Grace, Patient: options.Private, Wake: s.wake})
	}
	if err != nil {
		return fmt.Errorf("cannot use NATS at %s: %w", s.url, err)
	}
	s.protocol = fedprofront.New(fedprofront.Config{
		Lobby: entry.Serve, Relay: s.front.Relay, Policy: policy, Modules: options.FOMDir, Grace: s.host.Grace, Log: s.host.Log, Wake: s.wake,
	})
	if options.FedPro != "" {
		s.protocolAddr, err = s.listenForProtocol(options.FedPro, nil)
	}
	return err
}

func listenError(what, address string, err error) error {
	op, ok := errors.AsType[*net.OpError](err)
	if !ok {
		return err
	}
	if op.Addr != nil && port(op.Addr.String()) != port(address) {
		what, address = "other nodes", op.Addr.String()
	}
	if errors.Is(err, syscall.EADDRINUSE) {
		return fmt.Errorf("cannot listen for %s on %s: %w; stop the program that has the port, or choose another",
			what, address, syscall.EADDRINUSE)
	}
	return fmt.Errorf("cannot listen for %s on %s: %w", what, address, err)
}

func port(address string) string { return address[strings.LastIndexByte(address, ':')+1:] }

func (s *Server) serveHTTP(listener net.Listener, policy, control *access.Policy) {
	s.httpURL = "http://" + s.httpAddr
	if config := policy.TLS(); config != nil {
		listener, s.httpURL = tls.NewListener(listener, config), "https://"+s.httpAddr
	}
	s.http = &http.Server{
		Handler: httpfront.Handler(routes{s}, policy, control, s.httpAddr), ErrorLog: slog.NewLogLogger(s.host.Log.Handler(), slog.LevelDebug),
		ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute,
	}
	s.running.Go(func() {
		if err := s.http.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			s.host.Log.Error("HTTP has stopped", "error", err)
		}
	})
}

// routes is the server as its HTTP routes see it.
type routes struct{ *Server }

func (r routes) Own() status.Report              { return r.host.Status() }
func (r routes) QueueLimit() int                 { return r.host.QueueLimit }
func (r routes) Troubles() (lost, faults uint64) { return r.host.Troubles() }

func (r routes) Run() http.Handler { return r.run }

func (r routes) WatchNew() { r.host.WatchNew() }

func (r routes) Watch(name string) (host.Sight, error) {
	f := r.host.Find(name)
	if newest := r.newest.Load(); f == nil && newest != nil && newest.Name() == name {
		f = newest
	}
	if f == nil {
		return host.Sight{}, host.NoSuchFederation(name)
	}
	return f.Watch(), nil
}

func (r routes) Ready() error {
	if !r.front.Connected() {
		return errors.New("the daemon has lost its connection to NATS")
	}
	return r.cluster.Ready()
}

func (r routes) Control(o host.Order) (status.Federation, error) {
	if r.cluster != nil && r.host.Find(o.Federation) == nil {
		return r.cluster.Forward(o)
	}
	return r.host.Control(o)
}

func (s *Server) wake() {
	select {
	case s.woken <- struct{}{}:
	default:
	}
}

func (s *Server) tick(every time.Duration) {
	ticker := time.NewTicker(every)
	defer ticker.Stop()
	for idle := false; ; {
		select {
		case <-ticker.C:
			now := time.Now() // the ticker's is stale after a suspension
			s.host.Tick(now)
			if idle = s.front.Tick(now)+s.protocol.Tick(now) == 0; idle {
				ticker.Stop() // an idle daemon is not woken
			}
		case <-s.woken:
			if idle {
				idle = false
				ticker.Reset(every)
			}
		case <-s.stop:
			return
		}
	}
}

// URL returns the address that federates connect to, as nats://HOST:PORT.
func (s *Server) URL() string { return s.url }

// HTTPAddr returns the HOST:PORT of the HTTP routes, or "" if they are not served.
func (s *Server) HTTPAddr() string { return s.httpAddr }

// HTTPURL is HTTPAddr as a URL, which begins with https if the routes are secured.
func (s *Server) HTTPURL() string { return s.httpURL }

// Status reports on every federation, also on those of a cluster's other daemons.
func (s *Server) Status() status.Report { return s.cluster.Gather(s.host.Status(), cluster.Status) }

// Admit writes fresh credentials for one federate of a private RTI, to a file that only its
// owner can read. They are good for that federation alone, and no others are for that name.
func (s *Server) Admit(federation, federate, path string) error {
	return s.admit(access.User{Name: fmt.Sprint("f", s.admitted.Add(1)), Federations: []string{federation}, Federates: []string{federate}}, path)
}

// AdmitOperator is [Server.Admit] for the one who may use all the HTTP routes.
func (s *Server) AdmitOperator(path string) error {
	return s.admit(access.User{Name: "operator", Operator: true}, path)
}

func (s *Server) admit(user access.User, path string) error {
	if s.private == nil {
		return errors.New("only a private RTI gives out credentials")
	}
	credentials, err := s.private.Add(user)
	if err != nil {
		return err
	}
	return credentials.Save(path)
}

// Close tells the federates that the RTI is going, and stops it. It returns
// any fault in writing a trace.
func (s *Server) Close() error { return s.close() }

func (s *Server) shutDown() error {
	const why = "the RTI has shut down"
	var httpErr error
	if s.http != nil {
		// The order that has ended a run must still get its answer.
		ctx, cancel := context.WithTimeout(context.Background(), time.Second)
		defer cancel()
		if s.http.Shutdown(ctx) != nil {
			httpErr = s.http.Close()
		}
	}
	close(s.stop)
	s.running.Wait()
	s.cluster.Interrupt()
	if s.front != nil {
		s.front.Close(why)
	}
	// The federations end before their sessions, or the loss of one federate would let the next advance.
	err := s.host.Close(why)
	if s.protocol != nil {
		s.protocol.Close(why)
		err = errors.Join(err, s.host.Close(why)) // any that a session has made meanwhile
	}
	s.cluster.Leave()
	if s.nats != nil {
		s.nats.Close()
	}
	return errors.Join(httpErr, err)
}
