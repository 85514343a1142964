package natsfront

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"strconv"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// Embedded is a NATS server in this process.
type Embedded struct {
	server *server.Server
}

// Embed starts a NATS server that listens on address.
func Embed(address string, log *slog.Logger) (*Embedded, error) {
	host, portText, err := net.SplitHostPort(address)
	port, portErr := strconv.ParseUint(portText, 10, 16)
	if err != nil || portErr != nil {
		return nil, errors.New("give the address as HOST:PORT, such as 127.0.0.1:4222")
	}
	options := &server.Options{
		Host: host, Port: int(port), NoSigs: true,
		// A federate in a debugger answers no ping and reads nothing, yet it is
		// not lost. The link's window bounds what waits for it.
		PingInterval: time.Hour, MaxPingsOut: 1 << 20, WriteDeadline: 365 * 24 * time.Hour,
		MaxPending: 1 << 40, // the daemon's own connection carries every link's window
	}
	if port == 0 {
		options.Port = server.RANDOM_PORT
	}
	s, err := server.NewServer(options)
	if err != nil {
		return nil, err
	}
	logger := &natsLogger{log: log, fatal: make(chan error, 1)}
	s.SetLogger(logger, false, false)
	e := &Embedded{server: s}
	s.Start() // returns once it listens, or has failed to
	select {
	case err = <-logger.fatal:
		e.Close()
		return nil, err
	default:
		return e, nil
	}
}

// Dial connects within the process, whatever the address.
func (e *Embedded) Dial(_, _ string) (net.Conn, error) { return e.server.InProcessConn() }

// Addr returns the address that the server listens on.
func (e *Embedded) Addr() string { return e.server.Addr().String() }

// Close stops the server.
func (e *Embedded) Close() {
	e.server.Shutdown()
	e.server.WaitForShutdown()
}

// natsLogger passes the server's complaints to our log. Its own logger would
// end the process on a fatal one.
type natsLogger struct {
	log   *slog.Logger
	fatal chan error
}

func (l *natsLogger) Fatalf(format string, args ...any) {
	err := fmt.Errorf(format, args...)
	for _, arg := range args {
		if cause, ok := arg.(error); ok {
			err = cause
		}
	}
	select {
	case l.fatal <- err:
	default:
	}
}

func (l *natsLogger) Errorf(format string, args ...any) {
	l.log.Warn("nats: " + fmt.Sprintf(format, args...))
}

func (l *natsLogger) Warnf(format string, args ...any) { l.Errorf(format, args...) }
func (*natsLogger) Noticef(string, ...any)             {}
func (*natsLogger) Debugf(string, ...any)              {}
func (*natsLogger) Tracef(string, ...any)              {}
