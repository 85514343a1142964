package natsdial

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
)

// dialer makes the socket, with TLS if either end needs it. It also lets a context end an
// attempt to connect, for which nats.go has only a timeout.
type dialer struct {
	target  Target
	ctx     context.Context
	cancel  func()
	detach  func() bool           // from the caller's context, which has no say in reconnects
	reached atomic.Bool           // something accepted a connection
	fault   atomic.Pointer[error] // of TLS, which nats.go would take for no answer
}

func newDialer(caller context.Context, target Target) *dialer {
	ctx, cancel := context.WithCancel(context.Background())
	return &dialer{target: target, ctx: ctx, cancel: cancel, detach: context.AfterFunc(caller, cancel)}
}

// Abandon closes a connection that is down. Its own Close would wait out any attempt to
// reconnect, for nats.go holds its lock throughout one.
func Abandon(nc *nats.Conn) {
	nc.Opts.CustomDialer.(secured).own.cancel()
	nc.Close()
}

func (d *dialer) Dial(network, address string) (net.Conn, error) {
	if d.target.Dialer != nil {
		return d.target.Dialer.Dial(network, address)
	}
	conn, err := (&net.Dialer{Timeout: Timeout}).DialContext(d.ctx, network, address)
	if err != nil {
		return nil, err
	}
	d.reached.Store(true)
	release := context.AfterFunc(d.ctx, func() { _ = conn.Close() })
	s := &socket{Conn: newSpool(conn), release: release, dialer: d}
	if err := d.secure(s, address); err != nil {
		release()
		_ = conn.Close()
		return nil, err
	}
	return s, nil
}

// secure reads the server's first line, which NATS sends in the clear, and acts on it.
func (d *dialer) secure(s *socket, address string) (err error) {
	_ = s.SetDeadline(time.Now().Add(Timeout)) // if it fails, so does the read
	if s.info, err = readInfo(s.Conn); err != nil {
		return err
	}
	var offer struct {
		Required  bool `json:"tls_required"`
		Available bool `json:"tls_available"`
	}
	if text, ok := bytes.CutPrefix(s.info, []byte("INFO ")); !ok || json.Unmarshal(text, &offer) != nil {
		return errors.New("it does not begin with INFO")
	}
	credentials := d.target.Credentials
	switch wanted := credentials.NeedsTLS() || strings.Contains(d.target.Address, "tls://"); {
	case offer.Required || offer.Available && wanted:
		host, _, _ := net.SplitHostPort(address) // it has been dialled
		secure := tls.Client(s.Conn, credentials.TLS(d.target.certified(host)))
		s.Conn, err = secure, d.noteTLS(secure.Handshake())
	case wanted && !credentials.NeedsTLS():
		err = d.note(fmt.Errorf("%s offers no TLS", address))
	default:
		err = d.note(credentials.CheckPlain(address))
	}
	_ = s.SetDeadline(time.Time{}) // likewise
	return err
}

func readInfo(conn net.Conn) ([]byte, error) {
	info := make([]byte, 0, 16<<10)
	for !bytes.Contains(info, []byte("\n")) && len(info) < cap(info) {
		n, err := conn.Read(info[len(info):cap(info)])
		if info = info[:len(info)+n]; err != nil {
			return nil, err
		}
	}
	return info, nil
}

func (d *dialer) note(err error) error {
	if err != nil {
		d.fault.Store(new(fmt.Errorf("%w: %w", ErrUnsafe, err)))
	}
	return err
}

func (d *dialer) noteTLS(err error) error {
	if err == nil || wasCut(err) || errors.Is(err, os.ErrDeadlineExceeded) {
		return err
	}
	advice := "its certificate must come from the CA in your credentials, and name this host (rtid secure --host)"
	if _, theirs := errors.AsType[*tls.CertificateVerificationError](err); !theirs {
		advice = "if it asks for mutual TLS, your credentials need a certificate from its CA"
	} else if d.target.Credentials.User == "" {
		advice = "name your credentials in TACTUS_CREDENTIALS"
	}
	_ = d.note(fmt.Errorf("%w; %s", err, advice))
	return err
}

// socket gives the server's first line again, and then the rest.
type socket struct {
	net.Conn
	info    []byte
	release func() bool
	dialer  *dialer
}

func (s *socket) Read(p []byte) (n int, err error) {
	if len(s.info) > 0 {
		n = copy(p, s.info)
		s.info = s.info[n:]
		return n, nil
	}
	if n, err = s.Conn.Read(p); err != nil {
		// In TLS 1.3, a client's certificate is refused only after the handshake.
		if op, ok := errors.AsType[*net.OpError](err); ok && op.Op == "remote error" {
			return n, s.dialer.noteTLS(err)
		}
	}
	return n, err
}

func (s *socket) Close() error {
	s.release()
	return s.Conn.Close()
}
