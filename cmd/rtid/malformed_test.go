//go:build unix

package main

import (
	"errors"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/status"
)

// faultyClient is a federate written by hand, so that it can get the protocol wrong.
type faultyClient struct {
	t      *testing.T
	nc     *nats.Conn
	place  link.Client
	down   *nats.Subscription
	up     string
	shared string // the subject of all its links
	link   *link.Link
}

func newFaultyClient(t *testing.T, url string) *faultyClient {
	c := &faultyClient{t: t, place: link.ClientOf(access.Anonymous, t.Name())}
	var err error
	c.nc, err = nats.Connect(url, nats.Name(t.Name()), nats.CustomInboxPrefix(c.place.Inbox()))
	must(t, err)
	t.Cleanup(c.nc.Close)
	c.down, err = c.nc.SubscribeSync(c.place.Down("*"))
	must(t, err)
	c.link = link.New(func(frame []byte, _ bool) { must(t, c.nc.Publish(c.up, frame)) })
	return c
}

func (c *faultyClient) greet(hello any) (refusal string) {
	request, err := msgpack.Marshal(hello)
	must(c.t, err)
	answer, err := c.nc.Request(c.place.Open(link.AnyDaemon), request, deadline)
	must(c.t, err)
	var welcome link.Welcome
	must(c.t, msgpack.Unmarshal(answer.Data, &welcome))
	c.up = c.place.Up(welcome.Daemon, "1")
	c.shared = c.place.Up(welcome.Daemon, link.Shared)
	return welcome.Refusal
}

// awaitReply returns the next reply's op, or why the link has ended.
func (c *faultyClient) awaitReply() (wire.Op, error) {
	for {
		m, err := c.down.NextMsg(deadline)
		must(c.t, err)
		_, frame := link.Unwrap([]byte(m.Subject), m.Data)
		batch, err := c.link.Receive(frame)
		if err != nil {
			return 0, err
		}
		var reader pack.Reader
		for reader.Reset(batch); reader.Len() > 0; {
			var m wire.Message
			if must(c.t, m.Unpack(&reader)); m.Op == wire.Reply || m.Op == wire.Exception {
				return m.Op, nil
			}
		}
	}
}

func TestAFaultyClientIsRefusedAlone(t *testing.T) {
	t.Parallel()
	d, gate := serve(t), newGate(t)
	a, b := d.player("a", "join=2 hold="+gate.address+" send=3 resign"), d.player("b", "join=2 advance=5 resign")
	d.awaitFederate("b", inState(status.Advancing))
	gate.await(1)

	for want, hello := range map[string]any{
		"it speaks protocol version 1, and this federate version 2": link.Hello{Version: 2, Link: "1"},
		"and this federate version 3":                               map[string]any{"version": 3, "link": []int{1}},
		"the request is malformed":                                  "hello",
	} {
		t.Run(want, func(t *testing.T) { wantIn(t, newFaultyClient(t, d.url).greet(hello), want) })
	}
	const namesNoLink = "malformed frame: it names no link"
	frames := map[string]string{
		"malformed frame: ":                      "hello",
		"malformed frame: it does not have five": "\x96\x01\x02\x00\x00\xc4\x00\x00",
		"malformed frame: it acknowledges":       "\x95\x00\x01\x7f\x00\xc4\x00",
		"malformed frame: it has an unknown":     "\x95\x41\x02\x00\x00\xc4\x00",
		namesNoLink:                              "hello",
		"malformed message: ":                    "\x95\x01\x02\x00\x00\xc4\x02\xc1\xc1",
	}
	for want, frame := range frames {
		t.Run(want, func(t *testing.T) {
			c := newFaultyClient(t, d.url)
			wantEqual(t, c.greet(link.Hello{Version: link.Version, Link: "1", Federation: "f"}), "")
			c.link.Put(&wire.Message{Op: wire.Join, Name: want})
			c.link.Flush()
			op, err := c.awaitReply()
			must(t, err)
			wantEqual(t, op, wire.Reply)
			if want == namesNoLink {
				c.up = c.shared
			}
			must(t, c.nc.Publish(c.up, []byte(frame)))
			_, err = c.awaitReply()
			if closed, ok := errors.AsType[*link.ClosedError](err); !ok || !strings.Contains(closed.Reason, want) {
				t.Errorf("got %v, want the link closed for %q", err, want)
			}
			d.awaitLog(`msg="federate lost" federation=f federate="` + want + `" reason="` + want)
		})
	}

	gate.release()
	a.wait().wantStatus(0)
	got := b.wait().wantStatus(0).stdout
	wantEqual(t, strings.Count(got, "lost "), len(frames))
	wantIn(t, got, "interaction Parcel from a at 3\ngranted 5\n")
	d.serveAnother()
}
