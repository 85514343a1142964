package rti_test

import (
	"bufio"
	"context"
	"encoding/binary"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/internal/proxytest"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
)

type sharedLog struct {
	sync.Mutex
	text strings.Builder
}

func (l *sharedLog) Write(p []byte) (int, error) {
	l.Lock()
	defer l.Unlock()
	return l.text.Write(p)
}

func (l *sharedLog) has(part string) bool {
	l.Lock()
	defer l.Unlock()
	return strings.Contains(l.text.String(), part)
}

func (l *sharedLog) logger() *slog.Logger { return slog.New(slog.NewTextHandler(l, nil)) }

func harbour(t *testing.T) []*omt.Module {
	module, err := omt.Parse("harbour.xml", testModule(t, "harbour.xml"))
	check(t, err)
	return []*omt.Module{module}
}

func federateNames(server *rti.Server) (names []string) {
	for _, f := range server.Status().Federations[0].Federates {
		names = append(names, f.Name)
	}
	return names
}

// Two federates send to each other, with calls pipelined, over connections that are cut at any byte.
func TestCutsLoseAndDoubleNothing(t *testing.T) {
	t.Parallel()
	const rounds, burst = 40, 25
	_, server := startServer(t, rti.Options{FedPro: anyPort})
	proxy := proxytest.New(t, server.FedProAddr())
	steady, cut := connectTo(t, server.FedProAddr()).joinHarbour("steady"), connectTo(t, proxy.Addr()).joinHarbour("cut")
	var mu sync.Mutex
	random := rand.New(rand.NewPCG(1, 2))
	proxy.CutAt(func() (up, down int64) {
		mu.Lock()
		defer mu.Unlock()
		return 32 + random.Int64N(2500), 32 + random.Int64N(5000)
	})
	proxy.Cut()

	var history []frame
	var answered uint32
	for round := range rounds {
		var batch []byte
		for i := range burst {
			call := fmt.Sprintf(`sendInteraction Signal [{text "%d"}]`, round*burst+i)
			steady.must("%s", call)
			history = append(history, cut.frame(20, cut.request(call)))
			batch = append(batch, history[len(history)-1].bytes()...)
		}
		_, _ = cut.conn.Write(batch) // a read finds the cut
		for len(cut.callbacks) < (round+1)*burst || answered != cut.seq {
			f, err := readFrame(cut.in)
			if err == nil && f.kind == 21 {
				seq := binary.BigEndian.Uint32(f.payload)
				if answered != 0 && seq != answered+1 || cut.outcome("sendInteraction", f.payload[4:]) != "ok" {
					t.Fatalf("after the response to %d came %+v", answered, f)
				}
				answered = seq
			}
			if err == nil {
				cut.note(f)
				continue
			}
			status, taken := cut.resume("tcp://"+proxy.Addr(), history[0].seq)
			wantEqual(t, status, 0)
			for _, f := range history {
				if f.seq > taken {
					_, _ = cut.conn.Write(f.bytes())
				}
			}
		}
	}
	for _, got := range [][]string{cut.callbacks, steady.arrived()} {
		wantEqual(t, len(got), rounds*burst)
		for i, callback := range got {
			wantPart(t, callback, fmt.Sprintf(`receiveInteraction Signal [{text "%d"}]`, i))
		}
	}
	if proxy.Cuts() < rounds/2 {
		t.Errorf("there were only %d cuts", proxy.Cuts())
	}
}

func TestResuming(t *testing.T) {
	t.Parallel()
	ctx, server := startServer(t, rti.Options{FedPro: anyPort, Grace: time.Hour})
	url := "tcp://" + server.FedProAddr()
	c := connectTo(t, server.FedProAddr()).joinHarbour("a")

	// The old connection looks alive, and the last message was a heartbeat.
	last, old := c.seq, &client{notation: c.notation, schema: c.schema, in: c.in}
	c.write(c.frame(3, nil))
	c.await(4, c.seq)
	status, taken := c.resume(url, 1)
	wantEqual(t, [2]uint32{status, taken}, [2]uint32{0, last})
	old.wantClosed()
	c.must("queryLogicalTime")

	check(t, c.conn.Close())
	until(ctx, t, func() bool { return server.Status().Federations[0].Federates[0].Disconnected })
	c.id++
	status, _ = c.resume(url, 1)
	wantEqual(t, status, 1)
	c.wantClosed()

	// Either end may lack what the other needs.
	c.id--
	status, _ = c.resume(url, c.seq+2)
	wantEqual(t, status, 2)
	d := connectTo(t, server.FedProAddr()).joinHarbour("b")
	d.received = 2
	status, _ = d.resume(url, 1)
	wantEqual(t, status, 2)
	until(ctx, t, func() bool { return len(federateNames(server)) == 0 })
}

func TestAFederateThatDoesNotResumeIsResigned(t *testing.T) {
	t.Parallel()
	ctx, server := startServer(t, rti.Options{FedPro: anyPort, Grace: 300 * time.Millisecond})
	c := connectTo(t, server.FedProAddr()).joinHarbour("java")
	c.must("enableTimeRegulation 1")
	c.must(`sendInteractionWithTime Signal [{text "last words"}] "" 3`)
	mb, err := ambassador.Join(ctx, ambassador.Config[float64]{RTI: server.URL(), Federation: "f", Name: "go", Lookahead: 1, Subscribe: []string{"Signal"}})
	check(t, err)
	defer func() { _ = mb.Resign(ctx) }()
	c.must(`sendInteractionWithTime Signal [{text "last words"}] "" 4`)
	check(t, c.conn.Close())

	_, messages, err := mb.Advance(ctx, 10)
	check(t, err)
	var got []string
	for _, m := range messages {
		got = append(got, fmt.Sprint(m.Kind, " ", m.From, " ", m.Time))
	}
	wantEqual(t, got, []string{"lost java 0", "interaction java 4"})
	status, _ := c.resume("tcp://"+server.FedProAddr(), 1)
	wantEqual(t, status, 1)
}

func TestTerminationComesAfterTheCallsBeforeItAndResigns(t *testing.T) {
	t.Parallel()
	_, server := startServer(t, rti.Options{FedPro: anyPort, Grace: time.Hour})
	c := connectTo(t, server.FedProAddr()).joinHarbour("a")
	_, err := c.conn.Write(append(c.frame(20, c.request(`createFederationExecution "g" harbour.xml`)).bytes(), c.frame(5, nil).bytes()...))
	check(t, err)
	c.await(21, c.seq-1)
	wantEqual(t, c.receive().kind, 6)
	c.wantClosed()
	wantEqual(t, federateNames(server), nil)
}

func TestAClientMayNumberAsItLikesAndAnswerCallbacksWithNothing(t *testing.T) {
	t.Parallel()
	_, server := startServer(t, rti.Options{FedPro: anyPort})
	c := connectTo(t, server.FedProAddr()).joinHarbour("a")
	for _, seq := range []uint32{noNumber - 2, noNumber - 1, 7, 7, 3} {
		c.seq = seq
		c.must("listFederationExecutions")
		wantPart(t, c.nextCallback(), "reportFederationExecutions")
		c.write(frame{c.received, c.id, 0, 23, nil})
	}
}

func TestAWrongFrameEndsOnlyItsConnection(t *testing.T) {
	t.Parallel()
	log := &sharedLog{}
	ctx, server := startServer(t, rti.Options{FedPro: anyPort, Grace: time.Hour, Logger: log.logger()})
	url := "tcp://" + server.FedProAddr()
	c := connectTo(t, server.FedProAddr()).joinHarbour("a")
	huge := c.frame(20, nil).bytes()
	binary.BigEndian.PutUint32(huge, 1<<30)
	for reason, data := range map[string][]byte{
		"says that it has 23 bytes": words(23), "says that it has 2147483648 bytes": words(1 << 31),
		"is for another session": frame{9, c.id + 1, 0, 3, nil}.bytes(), "has no number": frame{noNumber, c.id, 0, 3, nil}.bytes(),
		"of type 21": frame{9, c.id, 0, 21, nil}.bytes(), "of type 1 ": frame{9, c.id, 0, 1, words(1)}.bytes(),
		"has 1073741824 bytes, and the limit is": huge,
	} {
		_, err := c.conn.Write(data)
		check(t, err)
		c.wantClosed()
		until(ctx, t, func() bool { return log.has(reason) })
		status, _ := c.resume(url, 1)
		wantEqual(t, status, 0)
		c.must("queryLogicalTime")
	}
	for reason, data := range map[string][]byte{
		"neither opens nor resumes": frame{kind: 20, payload: []byte("\n\x00")}.bytes(), "version 2": frame{kind: 1, payload: words(2)}.bytes(),
		"neither the Federate Protocol nor HTTP": []byte("Good day\r\n"), "HTTP request is refused": []byte("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n"),
		"TLS handshake has failed": []byte("\x16\x09\x09\x09\x09\x09\x09\x09"),
	} {
		conn, err := dialFedPro(t, url, nil)
		check(t, err)
		_, err = conn.Write(data)
		check(t, err)
		if reason == "version 2" {
			f, err := readFrame(bufio.NewReader(conn))
			check(t, err)
			wantEqual(t, f.bytes(), frame{1, 0, noNumber, 2, words(1)}.bytes())
		}
		until(ctx, t, func() bool { return log.has(reason) })
	}
	for reason, payload := range map[string]string{
		"holds no call": "", "no call with the number 179": "\x9a\x0b\x00", "not valid protobuf": "\x62\x05\x0a", "not UTF-8": "\x62\x03\x0a\x01\xff",
	} {
		c.write(c.frame(20, []byte(payload)))
		outcome := c.outcome("", c.await(21, c.seq))
		wantPart(t, outcome, "!RTIinternalError")
		wantPart(t, outcome, reason)
	}
	wantEqual(t, federateNames(server), []string{"a"})
}

func TestAClientThatStopsReadingStallsNobody(t *testing.T) {
	t.Parallel()
	for _, where := range []string{"here", "at another daemon"} {
		t.Run(where, func(t *testing.T) {
			t.Parallel()
			options := rti.Options{FedPro: anyPort, QueueLimit: 8 << 20}
			var owner, other *rti.Server
			var ctx context.Context
			if where == "here" {
				ctx, owner = startServer(t, options)
				other = owner
			} else {
				var p pair
				ctx, p = startPairWith(t, options)
				owner, other = p.owner, p.other
			}
			sender := connectTo(t, owner.FedProAddr())
			sender.call(`joinFederationExecutionWithModules "" "f" [harbour.xml]`)
			sender.call("resignFederationExecution")
			sender.joinHarbour("sender")
			deaf := connectTo(t, other.FedProAddr()).joinHarbour("deaf")

			call, sent := sender.request(fmt.Sprintf("sendInteraction Signal [] %q", strings.Repeat("x", 1<<18))), 0
			for outcome := "ok"; outcome == "ok"; sent++ {
				sender.write(sender.frame(20, call))
				if outcome = sender.outcome("sendInteraction", sender.await(21, sender.seq)); outcome != "ok" {
					wantPart(t, outcome, "deaf")
				} else if sent > 400 {
					t.Fatal("100 MiB wait for a federate, and nothing is refused")
				}
			}
			for range sent - 1 {
				f, err := readFrame(deaf.in)
				if check(t, err); f.kind != 22 || len(f.payload) < 1<<18 {
					t.Fatalf("a message of type %d and %d bytes is not the next interaction", f.kind, len(f.payload))
				}
			}
			until(ctx, t, func() bool { return sender.call("sendInteraction Signal") == "ok" })
		})
	}
}

func TestAnEvictedFederateIsToldAndCannotResume(t *testing.T) {
	t.Parallel()
	_, p := startPair(t, 2*time.Second)
	c := connectTo(t, p.other.FedProAddr())
	c.must(`joinFederationExecutionWithName "a" "" "f"`)
	wantPart(t, fetch(t, p.other, "", "POST /api/federations/f/evict/a"), "200")
	wantPart(t, c.nextCallback(), `connectionLost "the RTI has evicted this federate`)
	c.wantClosed()
	status, _ := c.resume("tcp://"+p.other.FedProAddr(), 1)
	wantEqual(t, status, 1)

	c = connectTo(t, p.other.FedProAddr())
	c.must(`joinFederationExecutionWithName "a" "" "f"`)
	p.proxy.SetDown(true)
	wantPart(t, c.nextCallback(), `connectionLost "the daemon that owns the federation has been gone`)
}
