package rti_test

import (
	"testing"
	"time"

	"github.com/tactus-rti/tactus/rti"
)

// evoke takes the next callback, which must be the last that has come, and responds to it.
func (c *client) evoke(want string) {
	c.t.Helper()
	wantPart(c.t, c.nextCallback(), want)
	c.write(c.frame(23, append(words(c.received), 0x0a, 0)))
}

// A program that evokes its callbacks may make many calls while one waits in its client.
func TestASaveOrARestoreRefusesNoCallBeforeTheFederateKnowsOfIt(t *testing.T) {
	t.Parallel()
	_, server := startServer(t, rti.Options{FedPro: anyPort})
	a, late := connectTo(t, server.FedProAddr()).joinHarbour("a"), connectTo(t, server.FedProAddr()).joinHarbour("late")
	const send = `sendInteraction Signal [] ""`
	a.must(`requestFederationSave "one"`)
	a.evoke("initiateFederateSave")
	a.refused("SaveInProgress", send)
	late.must(send)
	late.must(send)
	late.must("federateSaveBegun") // from inside the handler, so before its response
	late.refused("SaveInProgress", send)
	late.must("federateSaveComplete")
	a.must("federateSaveBegun")
	a.must("federateSaveComplete")
	for _, want := range []string{"federationSaved", "receiveInteraction", "receiveInteraction"} {
		wantPart(t, a.nextCallback(), want)
	}
	wantPart(t, late.nextCallback(), "initiateFederateSave")
	wantPart(t, late.nextCallback(), "federationSaved")

	a.must(`requestFederationRestore "one"`)
	wantPart(t, late.nextCallback(), "federationRestoreBegun")
	late.must(send)
	late.write(late.frame(23, words(late.received))) // the first response is missing, as after a panic
	late.refused("RestoreInProgress", send)
}

func TestAWebSocketStaysOpenAfterItsLastMessage(t *testing.T) {
	t.Parallel()
	_, server := startServer(t, rti.Options{FedPro: anyPort})
	c := openSession(t, "ws://"+server.FedProAddr(), nil)
	began := time.Now()
	c.write(c.frame(5, nil))
	wantEqual(t, c.receive().kind, 6)
	if c.wantClosed(); time.Since(began) < time.Second/2 {
		t.Error("the client had no time to read the message")
	}
}

func TestADaemonThatShutsDownRefusesTheResumeThatFollows(t *testing.T) {
	t.Parallel()
	_, server := startServer(t, rti.Options{FedPro: anyPort})
	address := server.FedProAddr()
	clients := []*client{connectTo(t, address).joinHarbour("joined"), connectTo(t, address)}
	closed := make(chan error)
	go func() { closed <- server.Close() }()
	for _, c := range clients {
		wantPart(t, c.nextCallback(), `connectionLost "the RTI has shut down`)
		c.wantClosed()
		status, _ := c.resume("tcp://"+address, 1)
		wantEqual(t, status, 1)
	}
	check(t, <-closed)
}

// Java sends a message again if it could not write all of it, whatever the resume says.
func TestAnOversizedCallThatComesAgainIsSkipped(t *testing.T) {
	t.Parallel()
	_, server := startServer(t, rti.Options{FedPro: anyPort})
	c := connectTo(t, server.FedProAddr()).joinHarbour("a")
	huge := c.frame(20, make([]byte, 66<<20)).bytes()
	_, err := c.conn.Write(huge[:24])
	check(t, err)
	wantPart(t, c.outcome("", c.await(21, c.seq)), "!RTIinternalError a message has")
	c.wantClosed()
	status, _ := c.resume("tcp://"+server.FedProAddr(), 1)
	wantEqual(t, status, 0)
	_, err = c.conn.Write(huge)
	check(t, err)
	c.must("queryLogicalTime")
}
