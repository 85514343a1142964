package rti_test

import (
	"bufio"
	"context"
	"crypto/tls"
	"encoding/binary"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"
	"google.golang.org/protobuf/proto"
	pr "google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/dynamicpb"
)

const noNumber = 1 << 31

// frame is a message of the Federate Protocol.
type frame struct {
	seq     uint32
	session uint64
	ack     uint32
	kind    uint32
	payload []byte
}

func words(values ...uint32) (data []byte) {
	for _, v := range values {
		data = binary.BigEndian.AppendUint32(data, v)
	}
	return data
}

func (f frame) bytes() []byte {
	return append(words(uint32(24+len(f.payload)), f.seq, uint32(f.session>>32), uint32(f.session), f.ack, f.kind), f.payload...)
}

func readFrame(r io.Reader) (f frame, err error) {
	var h [24]byte
	if _, err := io.ReadFull(r, h[:]); err != nil {
		return f, err
	}
	be := binary.BigEndian
	f = frame{be.Uint32(h[4:]), be.Uint64(h[8:]), be.Uint32(h[16:]), be.Uint32(h[20:]), make([]byte, be.Uint32(h[:])-24)}
	_, err = io.ReadFull(r, f.payload)
	return f, err
}

// dialFedPro connects to a tcp, tls, ws or wss URL. Without settings, TLS checks no certificate.
func dialFedPro(t *testing.T, url string, config *tls.Config) (c net.Conn, err error) {
	if config == nil {
		config = &tls.Config{InsecureSkipVerify: true}
	}
	switch scheme, address, _ := strings.Cut(url, "://"); scheme {
	case "tcp":
		c, err = net.Dial("tcp", address)
	case "tls":
		c, err = tls.Dial("tcp", address, config)
	default:
		var socket *websocket.Conn
		client := &http.Client{Transport: &http.Transport{TLSClientConfig: config, DisableKeepAlives: true}}
		if socket, _, err = websocket.Dial(t.Context(), url, &websocket.DialOptions{HTTPClient: client}); err == nil {
			socket.SetReadLimit(-1)
			c = &wholeMessages{Conn: websocket.NetConn(context.Background(), socket, websocket.MessageBinary), socket: socket}
		}
	}
	if err != nil {
		return nil, err
	}
	t.Cleanup(func() { _ = c.Close() })
	return c, c.SetDeadline(time.Now().Add(time.Minute))
}

// wholeMessages fails unless each WebSocket message is one message of the protocol.
type wholeMessages struct {
	net.Conn
	socket *websocket.Conn
	unread []byte
}

func (w *wholeMessages) Read(p []byte) (n int, err error) {
	if len(w.unread) == 0 {
		ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
		defer cancel()
		if _, w.unread, err = w.socket.Read(ctx); err != nil {
			return 0, err
		} else if int(binary.BigEndian.Uint32(w.unread)) != len(w.unread) {
			return 0, fmt.Errorf("a WebSocket message of %d bytes is not one frame", len(w.unread))
		}
	}
	n = copy(p, w.unread)
	w.unread = w.unread[n:]
	return n, nil
}

// client is a Federate Protocol session.
type client struct {
	*notation
	schema pr.MessageDescriptors
	conn   net.Conn
	in     *bufio.Reader

	id        uint64
	seq       uint32   // of its last message
	received  uint32   // of the last HLA message that it has had
	last      uint32   // of the last of any type, or zero after a resume
	callbacks []string // that have come, and not been taken
}

func openSession(t *testing.T, url string, config *tls.Config) *client {
	t.Helper()
	c := &client{notation: newNotation(t), schema: standardSchema(t), received: noNumber}
	c.dial(url, config)
	c.write(frame{ack: noNumber, kind: 1, payload: words(1)})
	status := c.receive()
	if c.id = status.session; status.kind != 2 || status.seq != 1 || string(status.payload) != string(words(0)) || c.id == 0 {
		t.Fatalf("a new session got %+v", status)
	}
	return c
}

func connectTo(t *testing.T, address string) *client {
	t.Helper()
	c := openSession(t, "tcp://"+address, nil)
	c.must("connect")
	return c
}

func (c *client) dial(url string, config *tls.Config) {
	conn, err := dialFedPro(c.t, url, config)
	check(c.t, err)
	c.conn, c.in = conn, bufio.NewReader(conn)
}

func (c *client) write(f frame) {
	c.t.Helper()
	_, err := c.conn.Write(f.bytes())
	check(c.t, err)
}

func (c *client) frame(kind uint32, payload []byte) frame {
	c.seq = (c.seq + 1) % noNumber
	return frame{c.seq, c.id, c.received, kind, payload}
}

func (c *client) receive() frame {
	c.t.Helper()
	f, err := readFrame(c.in)
	check(c.t, err)
	c.note(f)
	return f
}

func (c *client) note(f frame) {
	if f.seq != noNumber && c.last != 0 && f.seq != c.last+1 || c.id != 0 && f.session != c.id {
		c.t.Fatalf("after message %d of session %x came %+v", c.last, c.id, f)
	}
	if f.seq != noNumber && (c.last != 0 || c.id == 0) {
		c.last = f.seq
	}
	if f.kind >= 20 {
		c.received = f.seq
	}
	if f.kind == 22 {
		name, callback := c.choice("CallbackRequest", f.payload)
		c.callbacks = append(c.callbacks, strings.TrimSpace(name+" "+c.showFields(callback)))
	}
}

func (c *client) choice(message string, data []byte) (string, pr.Message) {
	m := dynamicpb.NewMessage(c.schema.ByName(pr.Name(message)))
	check(c.t, proto.Unmarshal(data, m))
	f := m.WhichOneof(m.Descriptor().Oneofs().Get(0))
	return string(f.Name()), m.Get(f).Message()
}

// request encodes a call: its name, and its arguments in the notation.
func (c *client) request(call string) []byte {
	in := tokens(token.FindAllString(call, -1))
	m := dynamicpb.NewMessage(c.schema.ByName("CallRequest"))
	f := m.Descriptor().Fields().ByName(pr.Name(in.take() + "Request"))
	if f == nil {
		c.t.Fatalf("there is no call %s", call)
	}
	c.readFields(m.Mutable(f).Message(), &in)
	data, err := proto.Marshal(m)
	check(c.t, err)
	return data
}

// await returns what follows the number in the next message of a type, which must answer seq.
func (c *client) await(kind, seq uint32) []byte {
	c.t.Helper()
	for {
		if f := c.receive(); f.kind == kind && binary.BigEndian.Uint32(f.payload) == seq {
			return f.payload[4:]
		} else if f.kind != 22 {
			c.t.Fatalf("got %+v in place of an answer to %d", f, seq)
		}
	}
}

// outcome is "ok", the result, or "!" with the exception and its details.
func (c *client) outcome(call string, response []byte) string {
	name, m := c.choice("CallResponse", response)
	if fields := m.Descriptor().Fields(); name == "exceptionData" {
		return "!" + m.Get(fields.Get(0)).String() + " " + m.Get(fields.Get(1)).String()
	} else if asked, _, _ := strings.Cut(call, " "); name != asked+"Response" {
		c.t.Errorf("%s was answered with %s", asked, name)
	} else if fields.Len() > 0 {
		return c.showFields(m)
	}
	return "ok"
}

func (c *client) call(format string, args ...any) string {
	c.t.Helper()
	call := fmt.Sprintf(format, args...)
	c.write(c.frame(20, c.request(call)))
	return c.outcome(call, c.await(21, c.seq))
}

func (c *client) must(format string, args ...any) string {
	c.t.Helper()
	outcome := c.call(format, args...)
	if outcome[0] == '!' {
		c.t.Fatalf("%.200s: %s", fmt.Sprintf(format, args...), outcome)
	}
	return outcome
}

// name makes a call, and gives the handle in its result a name.
func (c *client) name(name, format string, args ...any) {
	c.t.Helper()
	c.next = name
	c.must(format, args...)
}

func (c *client) refused(exception, format string, args ...any) (details string) {
	c.t.Helper()
	outcome := c.call(format, args...)
	details, ok := strings.CutPrefix(outcome, "!"+exception+" ")
	if !ok {
		c.t.Errorf("%.200s gave %s, want %s", fmt.Sprintf(format, args...), outcome, exception)
	}
	return details
}

// arrived returns the callbacks that the federation has given so far. The call goes all the way
// there and back, and the heartbeat flushes out what has waited for its response.
func (c *client) arrived() (callbacks []string) {
	c.t.Helper()
	c.call("getOrderName")
	c.write(c.frame(3, nil))
	c.await(4, c.seq)
	callbacks, c.callbacks = c.callbacks, nil
	return callbacks
}

func (c *client) nextCallback() (callback string) {
	c.t.Helper()
	for len(c.callbacks) == 0 {
		c.receive()
	}
	callback, c.callbacks = c.callbacks[0], c.callbacks[1:]
	return callback
}

// resume asks on a new connection, and returns the status and the last call that was taken in.
func (c *client) resume(url string, oldest uint32) (status, taken uint32) {
	c.t.Helper()
	c.dial(url, nil)
	c.last = 0
	c.write(frame{noNumber, c.id, c.received, 10, words(c.received, oldest)})
	f := c.receive()
	if f.kind != 11 || f.seq != noNumber || len(f.payload) != 8 {
		c.t.Fatalf("a resume got %+v", f)
	}
	return binary.BigEndian.Uint32(f.payload), binary.BigEndian.Uint32(f.payload[4:])
}

// wantClosed reads to the end of the connection.
func (c *client) wantClosed() {
	c.t.Helper()
	for {
		f, err := readFrame(c.in)
		if timeout, ok := err.(net.Error); ok && timeout.Timeout() {
			c.t.Fatal("the connection is still open")
		} else if err != nil {
			return
		}
		c.note(f)
	}
}

// joinHarbour joins the federation "f", which it creates if need be, and names the model's handles.
func (c *client) joinHarbour(name string) *client {
	c.t.Helper()
	c.call(`createFederationExecution "f" harbour.xml`)
	c.name(name, `joinFederationExecutionWithName %q "test" "f"`, name)
	c.name("Signal", `getInteractionClassHandle "Signal"`)
	c.name("text", `getParameterHandle Signal "text"`)
	c.must("publishInteractionClass Signal")
	c.must("subscribeInteractionClass Signal")
	return c
}
