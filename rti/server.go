// Package rti is the Tactus run-time infrastructure, as a server that a program
// can embed. The command rtid is little more than a call of [Start].
//
// Federates do not import this package: they link package ambassador. For an
// RTI inside a test, see package rtitest.
package rti

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"syscall"
	"time"

	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/rti/internal/httpfront"
	"github.com/tactus-rti/tactus/rti/internal/natsfront"
	"github.com/tactus-rti/tactus/rti/status"
)

// Options configure a [Server]. The zero Options give a silent, private RTI.
type Options struct {
	// Listen is the HOST:PORT for federates. The default is a port of
	// 127.0.0.1 that the system chooses.
	Listen string
	// HTTP is the HOST:PORT for health, status, metrics and run control. The
	// default is not to serve them.
	HTTP string
	// Grace is how long a federate may be disconnected before it is resigned,
	// how long federates wait for an RTI that has gone, and how long they have to
	// leave a federation that is stopped. The default is 10s.
	Grace time.Duration
	// QueueLimit is how many bytes may wait for one federate before sends to it
	// are refused. The default is 256 MiB.
	QueueLimit int
	// Logger gets joins and resignations at level Info, and overdue grants and
	// lost federates at level Warn. The default is no log.
	Logger *slog.Logger
}

// Server is a running RTI. It hosts any number of federations.
type Server struct {
	host  *host.Host
	nats  *natsfront.Embedded
	front *natsfront.Front
	url   string

	http     *http.Server
	httpAddr string

	stop    chan struct{}
	running sync.WaitGroup
	close   func() error
}

// Start starts an RTI. When it returns, federates can join.
func Start(options Options) (*Server, error) {
	if options.Grace < 0 || options.QueueLimit < 0 {
		return nil, errors.New("the grace period and the queue limit cannot be negative")
	}
	log := cmp.Or(options.Logger, slog.New(slog.DiscardHandler))
	grace, listen := cmp.Or(options.Grace, 10*time.Second), cmp.Or(options.Listen, "127.0.0.1:0")
	s := &Server{host: host.New(log, cmp.Or(options.QueueLimit, 256<<20), grace), stop: make(chan struct{})}
	s.close = sync.OnceValue(s.shutDown)

	var err error
	if s.nats, err = natsfront.Embed(listen, log); err != nil {
		return nil, listenError("federates", listen, err)
	}
	if s.front, err = natsfront.Start(s.nats, s.host, grace); err != nil {
		s.nats.Close()
		return nil, err
	}
	s.url = "nats://" + s.nats.Addr()
	if options.HTTP != "" {
		if err := s.serveHTTP(options.HTTP, log); err != nil {
			return nil, errors.Join(listenError("HTTP", options.HTTP, err), s.Close())
		}
	}
	s.running.Go(func() { s.tick(link.TickEvery(grace)) })
	return s, nil
}

func listenError(what, address string, err error) error {
	if errors.Is(err, syscall.EADDRINUSE) {
		return fmt.Errorf("cannot listen for %s on %s: %w; stop the program that has the port, or choose another",
			what, address, syscall.EADDRINUSE)
	}
	return fmt.Errorf("cannot listen for %s on %s: %w", what, address, err)
}

func (s *Server) serveHTTP(address string, log *slog.Logger) error {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	s.httpAddr = listener.Addr().String()
	s.http = &http.Server{Handler: httpfront.Handler(s.Status, s.control), ReadHeaderTimeout: 10 * time.Second}
	s.running.Go(func() {
		if err := s.http.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			log.Error("HTTP has stopped", "error", err)
		}
	})
	return nil
}

func (s *Server) tick(every time.Duration) {
	ticker := time.NewTicker(every)
	defer ticker.Stop()
	for {
		select {
		case now := <-ticker.C:
			s.host.Tick(now)
			if links := s.front.Tick(now); links == 0 {
				ticker.Stop() // an idle daemon is not woken
			}
		case <-s.front.Opened():
			ticker.Reset(every)
		case <-s.stop:
			return
		}
	}
}

// URL returns the address that federates connect to, as nats://HOST:PORT.
func (s *Server) URL() string { return s.url }

// HTTPAddr returns the HOST:PORT of the HTTP routes, or "" if they are not served.
func (s *Server) HTTPAddr() string { return s.httpAddr }

// Status reports on every federation.
func (s *Server) Status() status.Report { return s.host.Status() }

func (s *Server) control(federation, control string) (status.Federation, error) {
	f, err := s.host.Control(federation, control)
	if err != nil {
		return status.Federation{}, err
	}
	return f.Status(), nil
}

// Close tells the federates that the RTI is going, and stops it. It returns
// any fault in writing a trace.
func (s *Server) Close() error { return s.close() }

func (s *Server) shutDown() error {
	const why = "the RTI has shut down"
	var httpErr error
	if s.http != nil {
		httpErr = s.http.Close()
	}
	close(s.stop)
	s.running.Wait()
	s.front.Close(why)
	err := s.host.Close(why)
	s.nats.Close()
	return errors.Join(httpErr, err)
}
