package gateway

import (
	"context"
	"errors"
	"io"
	"net"
	"regexp"
	"sync"
	"time"
)

// Serve serves one federate on each connection, until ctx ends. It then resigns
// them all, and closes the listener. Whatever the options say, FOM paths are confined.
func Serve(ctx context.Context, listener net.Listener, options Options) error {
	options.Confined = true
	ctx, cancel := context.WithCancel(ctx)
	var serving sync.WaitGroup
	defer serving.Wait()
	defer cancel()
	defer closeAll(listener)
	defer context.AfterFunc(ctx, func() { closeAll(listener) })()
	for n := 1; ; n++ {
		conn, err := listener.Accept()
		switch {
		case err == nil:
			client := options
			client.Log = options.log().With("connection", n)
			serving.Go(func() { serveConn(ctx, conn, client) })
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

func serveConn(ctx context.Context, conn net.Conn, options Options) {
	defer closeAll(conn)
	options.Dialect = refuseHTTP(options)
	if err := Converse(ctx, conn, conn, options); err != nil && ctx.Err() == nil {
		options.Log.Warn(err.Error())
	}
}

var httpRequest = regexp.MustCompile(`^[A-Z]+ \S+ HTTP/\d`)

// refuseHTTP ends a connection that begins as HTTP does. A web page can have a
// browser post to any port, with requests for the body.
func refuseHTTP(options Options) Dialect {
	return func(ctx context.Context, s *Session, out io.Writer) (Answerer, error) {
		answer, err := options.begin(ctx, s, out)
		return func(ctx context.Context, line Line) error {
			if line.Number > 1 || !httpRequest.Match(line.Text) {
				return answer(ctx, line)
			}
			const why = "this socket takes plain lines; for HTTP, start gatewayd serve with --listen http://ADDR"
			_, _ = io.WriteString(out, "HTTP/1.0 400 Bad Request\r\n\r\n"+why+"\n") // it never fails
			return errors.New(why)
		}, err
	}
}
