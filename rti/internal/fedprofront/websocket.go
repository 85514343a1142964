package fedprofront

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"strings"

	"github.com/coder/websocket"
)

// serveWebSocket upgrades a connection that has begun with an HTTP request.
func (f *Front) serveWebSocket(c *conn) error {
	head := &io.LimitedReader{R: c.in, N: maxGreeting}
	w := &upgrade{stream: c.stream, in: bufio.NewReader(head), header: http.Header{}}
	request, err := http.ReadRequest(w.in)
	if err != nil {
		return wrong("it speaks neither the Federate Protocol nor HTTP: %.100v", err)
	}
	head.N = 1<<63 - 1
	// Web pages are kept out: by their host here, and by their origin in Accept.
	var socket *websocket.Conn
	policy := f.Policy
	if c.guest != nil { // its port asks for no credentials
		policy = nil
	}
	if err := policy.CheckHost(c.socket.LocalAddr().String(), request.Host); err != nil {
		http.Error(w, err.Error(), http.StatusForbidden)
	} else {
		socket, _ = websocket.Accept(w, request, nil) // it has answered with the reason
	}
	if socket == nil {
		reason := strings.TrimSpace(w.body.String())
		response := http.Response{StatusCode: w.status, ProtoMajor: 1, ProtoMinor: 1, Header: w.header, Close: true, Body: io.NopCloser(strings.NewReader(reason + "\n"))}
		return errors.Join(wrong("its HTTP request is refused: %.200s", reason), response.Write(c.stream))
	}
	defer func() { _ = socket.CloseNow() }() // it may have closed already
	c.stream, c.plain, c.webSocket = websocket.NetConn(context.Background(), socket, websocket.MessageBinary), nil, socket
	c.in = bufio.NewReaderSize(unmasked{c.stream}, c.in.Size())
	return f.converse(c)
}

// unmasked drops the bytes that come with a fault. Of a frame that is cut short, the library
// returns them with their mask still on.
type unmasked struct{ io.Reader }

func (u unmasked) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	if err != nil {
		return 0, err
	}
	return n, nil
}

// upgrade is the [http.ResponseWriter] of that request.
type upgrade struct {
	stream net.Conn
	in     *bufio.Reader
	header http.Header
	status int
	body   strings.Builder
}

func (u *upgrade) Header() http.Header         { return u.header }
func (u *upgrade) WriteHeader(status int)      { u.status = status }
func (u *upgrade) Write(p []byte) (int, error) { return u.body.Write(p) }

func (u *upgrade) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	out := bufio.NewWriter(u.stream)
	_, _ = out.WriteString("HTTP/1.1 101 Switching Protocols\r\n") // Flush returns any fault
	_ = u.header.Write(out)
	_, _ = out.WriteString("\r\n")
	rest := buffered{u.stream, u.in}
	return rest, bufio.NewReadWriter(bufio.NewReader(rest), out), out.Flush()
}
