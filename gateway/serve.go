package gateway

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"sync"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/direct"
)

// Serve serves one federate on each connection, until ctx ends. Those still
// joined then fail, and it closes the listener. Whatever the options say, FOM paths are confined.
// With [Options.Security], a client's first line is a login, and TCP carries TLS.
func Serve(ctx context.Context, listener net.Listener, options Options) error {
	ctx, cancel := context.WithCancel(ctx)
	var serving sync.WaitGroup
	defer serving.Wait()
	defer cancel()
	defer closeAll(listener)
	defer context.AfterFunc(ctx, func() { closeAll(listener) })()
	d, err := newDoor(listener, &options)
	if err != nil {
		return err
	}
	config := d.policy.TLS()
	for n := 1; ; n++ {
		conn, err := listener.Accept()
		switch {
		case err == nil:
			if config != nil && listener.Addr().Network() != "unix" {
				conn = tls.Server(conn, config)
			}
			client, full := options, d.enter(conn)
			client.Log = options.log().With("connection", n)
			serving.Go(func() {
				defer d.leave()
				serveConn(ctx, conn, full, client)
			})
		case ctx.Err() != nil:
			return nil
		case errors.Is(err, net.ErrClosed):
			return err
		default: // out of descriptors, say, which is no reason to end the others
			options.log().Warn("cannot accept a connection", "error", err)
			pause(ctx, time.Hour)
		}
	}
}

func serveConn(ctx context.Context, conn net.Conn, full error, options Options) {
	defer closeAll(conn)
	lines := newLineReader(&screen{in: direct.Reader(conn)})
	admitted := context.AfterFunc(ctx, func() { closeAll(conn) })
	user, err := admit(conn, lines, full, &options)
	if err != nil {
		turnAway(conn, err)
	}
	if admitted(); err == nil {
		options.setUser(user)
		c := conversation{options: options, lines: lines, out: conn}
		if err = c.run(ctx); errors.Is(err, errNotLines) {
			turnAway(conn, errNotLines)
		}
	}
	if unexpected("", err) != nil && ctx.Err() == nil {
		options.Log.Warn(err.Error())
	}
}

// admit does all that comes before a conversation, and returns who the client is.
// An error in setting a deadline shows in the read that follows.
func admit(conn net.Conn, lines *lineReader, full error, options *Options) (*access.User, error) {
	_ = conn.SetDeadline(time.Now().Add(loginTime))
	defer func() { _ = conn.SetDeadline(time.Time{}) }()
	if secure, ok := conn.(*tls.Conn); ok {
		if err := secure.Handshake(); err != nil {
			return nil, fmt.Errorf("this gateway speaks only TLS, and the handshake failed: %w", err)
		}
	}
	switch {
	case full != nil:
		return nil, refuse(ambassador.ErrConnectionFailed, "%v", full)
	case options.policy != nil:
		return logIn(conn, lines, options.policy)
	case options.Dialect != nil:
		// It may join before the first line, which a browser must not set off.
		_ = conn.SetDeadline(time.Now().Add(browserTime))
		if _, err := lines.in.Peek(1); errors.Is(err, errNotLines) {
			return nil, err
		}
	}
	return nil, nil
}

// maxLogin is the limit on a line from a client that is not yet known.
const maxLogin = 4 << 10

// logIn quotes nothing of the line, since any part of it may be a secret.
func logIn(out io.Writer, lines *lineReader, policy *access.Policy) (*access.User, error) {
	lines.limit = maxLogin
	line, err := lines.next()
	lines.limit = MaxLine
	var r Request
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, refuse(ambassador.ErrUnauthorized, "no login has come within the limit of %v", loginTime)
	case err != nil:
		return nil, err
	case line.Err != nil:
		return nil, refuse(ambassador.ErrUnauthorized, "the first line is longer than the limit of %d KiB for a login", maxLogin>>10)
	case r.parse(line.Text) != nil || r.Op != "login":
		return nil, refuse(ambassador.ErrUnauthorized, `the first line must be {"op":"login","user":"...","secret":"..."}, as your credentials file has them`)
	}
	user, known := policy.Authenticate(r.user, r.secret)
	if !known {
		return nil, refuse(ambassador.ErrUnauthorized, "the user or the secret is wrong; the credentials may be for another gateway")
	}
	_, err = out.Write(appendReply(nil, &Reply{}))
	return user, err
}

// turnAway tells a client why its connection ends. A failure to do so is left unsaid.
func turnAway(conn net.Conn, why error) {
	if _, refused := errors.AsType[*ambassador.Error](why); !refused && !errors.Is(why, errNotLines) {
		plain, ok := errors.AsType[tls.RecordHeaderError](why)
		if !ok || plain.Conn == nil {
			return
		}
		conn, why = plain.Conn, refuse(ambassador.ErrUnauthorized, "this gateway speaks only TLS; connect with that, and log in")
	}
	text := appendReply(nil, new(Refusal(why)))
	if errors.Is(why, errNotLines) {
		text = []byte("HTTP/1.0 400 Bad Request\r\n\r\n" + why.Error() + "\n")
	}
	_ = conn.SetDeadline(time.Now().Add(time.Second))
	_, _ = conn.Write(text)
	// To close with input unread would reset the connection, and could lose the text.
	if half, ok := conn.(interface{ CloseWrite() error }); ok && half.CloseWrite() == nil {
		_, _ = io.Copy(io.Discard, conn)
	}
}
